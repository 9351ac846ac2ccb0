"""These result tables show the fatigue tests as they were read."""

from spanlife.core.table_spec import DATASET, Column, Format, TableSpec

_FILE = Column("file", "File", "The file, and its sheet if it is a workbook.", format=Format.NAME)

TESTS = TableSpec(
    "tests",
    "Each fatigue test, as it was read.",
    (
        DATASET,
        Column("stress", "Stress range", "The stress range of the test.", "MPa", Format.STRESS),
        Column("cycles", "Cycles", "The cycles until the specimen failed or the test was stopped."),
        Column("runout", "Run-out", "Whether the test was stopped without a failure.", format=Format.WORD),
        Column(
            "prior_stress",
            "Earlier stress range",
            "The stress range that a retested specimen bore before.",
            "MPa",
            Format.STRESS,
        ),
        Column("prior_cycles", "Earlier cycles", "The cycles that it bore at that range."),
        _FILE,
        Column("row", "Row", "The test's row in that file, from 1."),
    ),
)

READINGS = TableSpec(
    "readings",
    "How each file of fatigue tests was read.",
    (
        DATASET,
        _FILE,
        Column(
            "reading",
            "How it was read",
            "The file's format, the columns and units that were used, and the rows that were left out.",
            format=Format.TEXT,
        ),
    ),
)

TABLES = (TESTS, READINGS)
