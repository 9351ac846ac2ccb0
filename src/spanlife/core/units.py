"""Factors between units. A code's own constants stay beside the clause that gives them."""

DAYS_PER_YEAR = 365.25
DAYS_PER_WEEK = 7
KPA_PER_MPA = 1000.0
MM_PER_M = 1000.0
MPA_PER_KSI = 6.894757293168361
M_PER_FT = 0.3048
