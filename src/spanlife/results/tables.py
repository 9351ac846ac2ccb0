"""Every result table of a study: those that the stages declare, and the warnings and verdicts."""

from spanlife.bridge import tables as bridge
from spanlife.codes import tables as codes
from spanlife.core.table_spec import (
    ADTT,
    BRIDGE,
    CURVE,
    DATASET,
    DETAIL,
    METHOD,
    TRAFFIC,
    Column,
    Format,
    TableSpec,
)
from spanlife.cycles.measured import tables as measured
from spanlife.damage import tables as damage
from spanlife.deck import tables as deck
from spanlife.reliability import tables as reliability
from spanlife.resistance import tables as resistance
from spanlife.resistance.reading import tables as reading
from spanlife.traffic import tables as traffic

VERDICTS = TableSpec(
    "verdicts",
    "One verdict for each detail, from the worst of its sources of cycles, curves and ADTTs.",
    (
        BRIDGE,
        DETAIL,
        Column("verdict", "Verdict", "`passes`, `fails` or `no verdict`.", format=Format.WORD),
        Column(
            "reason",
            "Why",
            "What decides the verdict. For a doubt: its cause, its cure and its code.",
            format=Format.TEXT,
        ),
        Column("life_years", "Life", "The shortest life of the detail's cases.", "years", Format.LIFE),
        Column("remaining_years", "Remaining", "That life less the years served.", "years", Format.LIFE),
        Column(
            "required_life",
            "Needed",
            "The age at which the detail is judged: the design life or today's age, whichever is later.",
            "years",
        ),
        Column(
            "beta",
            "β",
            "The lowest β of the detail's cases: `beta_updated` after inspections, else `beta_exact`.",
            format=Format.INDEX,
        ),
        Column("target", "Target β", "The β that the detail must reach."),
        Column(
            "stress_margin",
            "Stress margin",
            "The factor on the detail's stresses at which it would just meet all its criteria: "
            "0.8 means that they must fall by 20%. Empty if a result is missing.",
            format=Format.TWO_DECIMALS,
        ),
        Column(
            "passes_until",
            "Passes until",
            "The age until which β, the life and any code's remaining life suffice. "
            "Empty if a result is missing, or if only a code check fails.",
            "years",
            Format.LIFE,
        ),
        Column(
            "outlook",
            "What would change that",
            "The margin, that age and any inspection plan, in words.",
            format=Format.TEXT,
        ),
        Column("finding", "Why", "The reason without the texts of the doubts.", format=Format.TEXT),
        Column("rank", "Rank", "1 is the most urgent: by the verdict, then by the stress margin, then by β."),
        Column("beta_exact", "β, exact", "That case's β without the inspections.", format=Format.INDEX),
        Column("beta_updated", "β, inspected", "That case's β given its inspections.", format=Format.INDEX),
        Column("traffic", "Traffic", "The source of the cycles of the shortest life.", format=Format.NAME),
        Column("curve", "Curve", "The curve of the shortest life.", format=Format.NAME),
        Column("adtt", "ADTT", "The ADTT of the shortest life.", "trucks/day"),
        Column("girder", "Girder", "In a deck, the girder of the shortest life."),
        Column("beta_traffic", "Traffic of β", "The source of the cycles of that β.", format=Format.NAME),
        Column("beta_curve", "Curve of β", "The curve of that β.", format=Format.NAME),
        Column("beta_adtt", "ADTT of β", "The ADTT of that β.", "trucks/day"),
        Column("beta_girder", "Girder of β", "In a deck, the girder of that β."),
        Column(
            "low_prestress_life_years",
            "Life at 90% prestress",
            "In a deck, the shortest life with a tenth less prestress.",
            "years",
            Format.LIFE,
        ),
        Column(
            "decompressed_share",
            "Cycles that decompress",
            "In a deck, the share of the cycles that decompress that girder.",
            "%",
            Format.SHARE,
        ),
        Column(
            "doubts",
            "Doubts",
            "The codes of the open doubts on what the detail rests on.",
            format=Format.NAME,
        ),
        Column(
            "accepted", "Accepted", "The codes of the doubts that were accepted for it.", format=Format.NAME
        ),
    ),
)
WARNINGS = TableSpec(
    "warnings",
    "All that must be said beside the results, the gravest first. "
    "A label that is empty does not narrow what a row is about.",
    (
        DATASET,
        TRAFFIC,
        BRIDGE,
        DETAIL,
        Column("warning", "Warning", "The cause, and the cure if there is one.", format=Format.TEXT),
        Column("code", "Code", "The name of the cause, which never changes.", format=Format.WORD),
        Column("severity", "Severity", "`doubt`, `warning` or `note`.", format=Format.WORD),
        METHOD,
        CURVE,
        ADTT,
        Column(
            "accepted",
            "Accepted",
            "For a doubt: whether it is accepted for all that rests on it.",
            format=Format.WORD,
        ),
        Column(
            "accepted_by",
            "Accepted under",
            "The entries whose `accept` lists the doubt's code.",
            format=Format.NAME,
        ),
    ),
)
#: The tables by the heading under which the manual lists them.
GROUPS = {
    "The study as a whole": (VERDICTS, WARNINGS),
    "Lives": damage.TABLES,
    "Reliability": reliability.TABLES,
    "Code checks": codes.TABLES,
    "Crossings": bridge.TABLES,
    "Concrete decks": deck.TABLES,
    "Tests and curves": (*reading.TABLES, *resistance.TABLES),
    "Traffic": traffic.TABLES,
    "Strain gauges": measured.TABLES,
}
TABLES = {table.name: table for group in GROUPS.values() for table in group}
