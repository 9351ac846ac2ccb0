"""The result tables of the code checks, of steel details and of concrete decks alike."""

from spanlife.core.table_spec import ADTT, BRIDGE, CURVE, DETAIL, TRAFFIC, Column, Format, TableSpec
from spanlife.damage.tables import DAMAGE


def _digits(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, format=Format.DIGITS)


def _factor(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, format=Format.TWO_DECIMALS)


_CHECK = Column("check", "Check", "What is checked.", format=Format.WORD)

CODE_CHECKS = TableSpec(
    "code_checks",
    "The codes' checks under their own load models.",
    (
        BRIDGE,
        TRAFFIC,
        DAMAGE.columns["girder"],
        _CHECK,
        DETAIL,
        Column("combination", "Combination", "A deck's combination of actions.", format=Format.WORD),
        _digits("value", "Value", "The factored stress range or moment that acts, or the years that remain."),
        _digits("limit", "Limit", "The most that the code allows, or the years that are needed."),
        Column("unit", "Unit", "The unit of the value and the limit.", format=Format.WORD),
        Column(
            "utilisation",
            "Utilisation",
            "The value over the limit; for a remaining life, the stress over that which would just give it.",
            "%",
            Format.SHARE,
        ),
        Column(
            "passes",
            "Passes",
            "Whether the value meets the limit. It is empty where the check could not be made.",
            format=Format.WORD,
        ),
        _digits("paper_value", "By the paper", "A deck's value by Eq. 12 and 15 of Carneiro et al."),
        _digits("equilibrium_value", "By equilibrium", "A deck's value from its cracked section."),
        CURVE,
        ADTT,
        _factor("stress_margin", "Stress margin", "The factor on stress at which the check is just met."),
        _factor("lambda", "λ", "EN 1993-2's damage-equivalent factor."),
        _factor("site_lambda", "λ of the site", "The λ that the site's own traffic gives by Miner's sum."),
    ),
)

CODE_FACTORS = TableSpec(
    "code_factors",
    "Each value that enters a steel detail's code check, in the order of the calculation.",
    (
        BRIDGE,
        DETAIL,
        TRAFFIC,
        _CHECK,
        CURVE,
        ADTT,
        Column("factor", "Symbol", "The code's symbol.", format=Format.WORD),
        _digits("value", "Value", "Its value."),
        Column("unit", "Unit", "Its unit.", format=Format.WORD),
        Column("description", "Meaning", "What it stands for, and where it comes from.", format=Format.TEXT),
    ),
)

TABLES = (CODE_CHECKS, CODE_FACTORS)
