"""The result tables of a measurement."""

from spanlife.core.table_spec import BRIDGE, DETAIL, TRAFFIC, Column, Format, TableSpec

GAUGE = Column("gauge", "Gauge", "The gauge's name, as `channel` gives it.", format=Format.NAME)
_FACTOR = (
    "The factor on the damage if the removed samples were counted, or the kept spikes were not, on a slope of"
)

GAUGE_FILES = TableSpec(
    "gauge_files",
    "How each file of a measurement was read, in the order in which they are joined.",
    (
        TRAFFIC,
        Column("file", "File", "The logger's file.", format=Format.TEXT),
        Column("rows", "Rows", "The rows of samples."),
        Column("unreadable", "Unreadable", "The lines that are no row of samples, or have no time."),
        Column("first", "First", "The first time stamp, or else its time in seconds.", format=Format.WORD),
        Column("last", "Last", "The last one.", format=Format.WORD),
        Column("notes", "How it was read", "The format, the columns and their units.", format=Format.TEXT),
    ),
)
GAUGES = TableSpec(
    "gauges",
    "Each gauge of a measurement, whether or not a detail rests on it.",
    (
        TRAFFIC,
        GAUGE,
        Column("position", "Position", "Its position among the gauges, from 1."),
        Column("samples", "Samples", "The samples that are counted."),
        Column("sample_rate", "Rate", "The mean rate of the samples, without gaps.", "Hz", Format.DIGITS),
        Column("recorded_days", "Recorded", "The recorded time, without gaps.", "days", Format.DIGITS),
        Column(
            "days", "Stands for", "The time in service that the damage is divided by.", "days", Format.DIGITS
        ),
        Column("offset", "Offset", "The level at rest, which changes no range.", "MPa", Format.STRESS),
        Column("cycles", "Cycles", "The cycles, with those of noise. A half cycle counts 0.5."),
        Column("largest_range", "Largest range", "The largest range at the gauge.", "MPa", Format.STRESS),
        Column("sum_range_3", "Σ n·range³", "The sum over all cycles of the range cubed, in MPa."),
        Column("sum_range_5", "Σ n·range⁵", "The same sum of the range's fifth power."),
    ),
)
GAUGE_FAULTS = TableSpec(
    "gauge_faults",
    "What is wrong with each gauge, and what was done about it.",
    (
        TRAFFIC,
        GAUGE,
        Column(
            "fault", "Fault", "The code of the caveat that a detail on this gauge gets.", format=Format.NAME
        ),
        Column("severity", "Severity", "That caveat's severity.", format=Format.WORD),
        Column("count", "Count", "The samples, peaks or gaps that have the fault."),
        Column("damage_factor_3", "Damage factor, slope 3", f"{_FACTOR} 3.", format=Format.DIGITS),
        Column("damage_factor_5", "Damage factor, slope 5", f"{_FACTOR} 5.", format=Format.DIGITS),
        Column("note", "Particulars", "The fault, what was done, and the cure.", format=Format.TEXT),
    ),
)
MEASURED_DETAILS = TableSpec(
    "measured_details",
    "The gauge that each measured detail rests on.",
    (
        BRIDGE,
        DETAIL,
        TRAFFIC,
        GAUGE,
        Column("stress_factor", "Stress over the gauge's", "The detail's `stress_per_effect`."),
    ),
)
TABLES = (GAUGE_FILES, GAUGES, GAUGE_FAULTS, MEASURED_DETAILS)
