"""Castillo's and Stüssi's models describe the scatter by a Weibull distribution."""
