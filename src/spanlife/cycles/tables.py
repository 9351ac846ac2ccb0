"""The result table that every source of cycles fills."""

from spanlife.core.table_spec import BRIDGE, DETAIL, TRAFFIC, Column, Format, TableSpec

WHOSE = (BRIDGE, DETAIL, TRAFFIC)
UNIT = Column("unit", "Unit", "The unit of the ranges; empty if a file leaves it open.", format=Format.WORD)

SPECTRA = TableSpec(
    "spectra",
    "The points of each detail's spectrum plot.",
    (
        *WHOSE,
        Column("range", "Range", "A range of the load effect or of the stress, in `unit`."),
        UNIT,
        Column("exceedances", "Exceedances", "The record's cycles at or above that range."),
    ),
)
