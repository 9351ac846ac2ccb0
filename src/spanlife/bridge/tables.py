"""The result tables of a crossing."""

from spanlife.core.table_spec import Column, Format, TableSpec
from spanlife.cycles.tables import SPECTRA, UNIT, WHOSE

PRESENCE = Column(
    "presence", "Vehicles cross", "`together`, as recorded, or `one_at_a_time`.", format=Format.WORD
)
COUNTING = Column(
    "counting", "Counting", "`rainflow`, or `maximum` for one cycle a passage.", format=Format.WORD
)
CYCLES = Column("cycles", "Cycles", "The cycles in the record. A half cycle counts 0.5.")

CROSSINGS = TableSpec(
    "crossings",
    "How each detail was crossed and counted: a row for each detail and traffic.",
    (
        *WHOSE,
        Column("effect", "Effect", "The load effect that the detail feels."),
        Column("at", "At", "The section, from the left end.", "m"),
        UNIT,
        Column("spans", "Spans", "The spans, from the left.", "m"),
        Column("dynamic_factor", "Dynamic factor", "The factor on the axle loads, or `almeida`."),
        PRESENCE,
        COUNTING,
        Column("vehicles", "Vehicles", "The vehicles that crossed."),
        CYCLES,
        Column("largest_range", "Largest range", "The record's largest range, in `unit`."),
        Column("sum_range_3", "Σ n·range³", "The sum over all cycles of the range cubed, in `unit`."),
        Column("sum_range_5", "Σ n·range⁵", "The same sum of the range's fifth power."),
        Column("reading", "How it was read", "How the file of ordinates was read.", format=Format.TEXT),
    ),
)
INFLUENCE_LINES = TableSpec(
    "influence_lines",
    "The points of each detail's influence lines, as plotted.",
    (
        *WHOSE,
        Column("lane", "Lane", "The lane; empty if one line serves all lanes."),
        Column("position", "Position", "The load's distance from the left end.", "m"),
        Column("ordinate", "Ordinate", "The effect of 1 kN standing there, with the lane's share."),
    ),
)
WORST_TRUCKS = TableSpec(
    "worst_trucks",
    "The truck that causes each detail's largest range alone, where its effect is greatest: a row for each "
    "axle.",
    (
        *WHOSE,
        Column("lane", "Lane", "The truck's lane."),
        Column("enters_at", "Enters at", "The end of the bridge at which it enters.", format=Format.WORD),
        Column(
            "effect_range",
            "Range",
            "Its range of the load effect, with the dynamic factor.",
            format=Format.DIGITS,
        ),
        Column("axle", "Axle", "The axle's number, from the front."),
        Column("load", "Load", "Its static load.", "kN", Format.ONE_DECIMAL),
        Column("position", "Position", "Its distance from the left end.", "m", Format.TWO_DECIMALS),
        Column(
            "ordinate",
            "Ordinate",
            "The lane's ordinate there; on a surface, at the lane's centre.",
            format=Format.DIGITS,
        ),
    ),
)
TABLES = (CROSSINGS, SPECTRA, INFLUENCE_LINES, WORST_TRUCKS)
