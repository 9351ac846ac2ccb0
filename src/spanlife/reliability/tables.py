"""The result tables of the reliability stage. A deck's steels share them with the details."""

from spanlife.core.table_spec import ADTT, BRIDGE, CURVE, DETAIL, TRAFFIC, Column, Format, TableSpec


def index_column(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, format=Format.INDEX)


def _error(of: Column, meaning: str = "") -> Column:
    meaning = meaning or f"The standard error of `{of.name}`."
    return Column(f"{of.name}_error", "±\N{NO-BREAK SPACE}s.e.", meaning, format=Format.INDEX_ERROR)


def _age(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, "years", Format.LIFE)


def _life(percent: int) -> Column:
    meaning = f"The age by which {percent}% of such details have failed; empty if so many never do."
    return _age(f"life_{percent:02}", f"Life, {percent}%", meaning)


_CASE = (BRIDGE, DETAIL, TRAFFIC, CURVE, ADTT)
GIRDER = Column("girder", "Girder", "A deck's girder, numbered from its left edge.")
YEARS = Column(
    "years", "Years in service", "The bridge's age. In `reliability`, its design life or today if later."
)
TARGET = Column("target", "Target β", "The least β that passes.")
BETA = index_column(
    "beta", "β, lognormal fit", "β by Carneiro et al.: a lognormal fitted to draws of the damage, then FORM."
)
BETA_EXACT = index_column(
    "beta_exact", "β, exact", "β with no distribution assumed for the damage. Empty if it is not determined."
)
BETA_PAPER = index_column(
    "beta_paper",
    "β, paper's settings",
    "`beta` with the paper's settings: 50 draws, no factor on stress, and for decks its Eq. 12 and 15 alone.",
)
BETA_UPDATED = index_column(
    "beta_updated",
    "β, inspected",
    "β given that the inspections found nothing. Where it is given, it decides.",
)
_METHOD = Column("method", "Method", "How the detail is inspected; `own` for a `pod`.", format=Format.WORD)
BETA_ERROR, BETA_EXACT_ERROR = _error(BETA), _error(BETA_EXACT)
BETA_PAPER_ERROR = _error(BETA_PAPER, "The standard deviation of `beta_paper` between sets of 50 draws.")
VERDICT = Column(
    "verdict",
    "Verdict",
    "On β alone: `meets target`, `below target`, `undecided`, `no damage`, `no curve` or `no traffic`.",
    format=Format.WORD,
)
NOTE = Column("note", "Note", "What explains the row's numbers.", format=Format.TEXT)
LN_DAMAGE_STD = Column(
    "ln_damage_std", "ln damage, s.d.", "The fitted lognormal's σ.", format=Format.TWO_DECIMALS
)

RELIABILITY = TableSpec(
    "reliability",
    "The reliability index of each detail and steel, for each traffic, curve and ADTT.",
    (
        *_CASE,
        YEARS,
        Column("damage_mean", "Damage, mean", "The mean Miner sum of the lognormal fit.", "", Format.DIGITS),
        Column("damage_std", "Damage, s.d.", "Its standard deviation.", "", Format.DIGITS),
        BETA,
        BETA_EXACT,
        TARGET,
        BETA_ERROR,
        BETA_EXACT_ERROR,
        BETA_PAPER,
        BETA_PAPER_ERROR,
        VERDICT,
        _age("target_year", "Target crossed after", "The age at which `beta_exact` falls to the target."),
        *map(_life, (5, 50, 95)),
        Column(
            "draws",
            "Draws",
            "The draws that test the lognormal fit. They give `beta` too, unless it is integrated.",
        ),
        Column("zero_share", "Draws without damage", "The share of draws without damage.", "%", Format.SHARE),
        Column("ln_damage_mean", "ln damage, mean", "The fitted lognormal's μ.", "", Format.TWO_DECIMALS),
        LN_DAMAGE_STD,
        Column("design_point", "Design point", "The Miner sum at FORM's design point.", "", Format.DIGITS),
        Column(
            "alpha_capacity",
            "α, capacity",
            "FORM's sensitivity factor of the Miner sum at failure.",
            format=Format.TWO_DECIMALS,
        ),
        Column("alpha_damage", "α, damage", "That of the damage.", format=Format.TWO_DECIMALS),
        Column(
            "fit_statistic",
            "Anderson-Darling A²",
            "How far the draws of the damage depart from a lognormal.",
            format=Format.TWO_DECIMALS,
        ),
        Column("fit_p_value", "p", "The p-value of that test.", format=Format.THREE_DECIMALS),
        Column(
            "capacity_mean", "Capacity, mean", "The mean Miner sum at failure.", format=Format.THREE_DECIMALS
        ),
        Column("capacity_std", "Capacity, s.d.", "Its standard deviation.", format=Format.THREE_DECIMALS),
        NOTE,
        Column("assumed", "Assumed", "The uncertainties that β assumes.", format=Format.TEXT),
        GIRDER,
        BETA_UPDATED,
        Column(
            "stress_margin",
            "Stress margin",
            "The factor on all stresses at which the deciding β just meets its target.",
            format=Format.TWO_DECIMALS,
        ),
        _age(
            "passes_until", "Passes until", "The age at which the deciding β falls to its target, or `inf`."
        ),
    ),
)

INSPECTION_PLANS = TableSpec(
    "inspection_plans",
    "How often to inspect, by each method, a welded detail with a `thickness_mm` whose β does not pass.",
    (
        *_CASE,
        _METHOD,
        Column(
            "conditions", "Conditions", "As the method was last used here, or normal.", format=Format.WORD
        ),
        Column(
            "interval_years",
            "Inspect every",
            "The longest interval, counted from today, that keeps β at its target. Empty if none does.",
            "years",
        ),
        index_column("beta", "β with the plan", "β for a failure that no inspection has caught in time."),
        TARGET,
        Column(
            "interval_after_inspection",
            "After a clear inspection today",
            "The interval if an inspection today finds no crack; `inf` if no further one is then needed.",
            "years",
        ),
        NOTE,
    ),
)

INSPECTION_YEARS = TableSpec(
    "inspection_years",
    "The past inspections; and from today on, β year by year with them and with the longest plan.",
    (
        *_CASE,
        YEARS,
        BETA_UPDATED,
        index_column("beta_planned", "β with the plan", "β for an uncaught failure by this age."),
        TARGET,
        Column("inspection", "Inspection", "One at this age: `past` or `planned`.", format=Format.WORD),
        _METHOD,
        GIRDER,
    ),
)

RELIABILITY_YEARS = TableSpec(
    "reliability_years",
    "β against the age of the bridge, up to twice the design life.",
    (*_CASE, YEARS, BETA, BETA_EXACT, BETA_EXACT_ERROR, TARGET, GIRDER),
)

RELIABILITY_SENSITIVITY = TableSpec(
    "reliability_sensitivity",
    "Which random variables drive the damage and the failure, at the highest ADTT.",
    (
        *_CASE,
        Column("variable", "Variable", "The random variable.", format=Format.NAME),
        Column("description", "Meaning", "What the variable stands for.", format=Format.TEXT),
        Column(
            "damage_share",
            "Share of the damage's scatter",
            "Its share of the variance of the damage's normal scores. Interactions make up the rest.",
            "%",
            Format.SHARE,
        ),
        Column(
            "alpha",
            "Sensitivity α",
            "Its part of the direction from the mean failure to the origin; positive for a resistance.",
            format=Format.TWO_DECIMALS,
        ),
        GIRDER,
    ),
)

PROBABILITY_PAPER = TableSpec(
    "probability_paper",
    "Up to 50 draws of the damage at the highest ADTT, beside the lognormal that is fitted to them.",
    (
        *_CASE,
        Column("damage", "Damage", "The draw's Miner sum.", format=Format.DIGITS),
        Column("normal_score", "Normal score", "Φ⁻¹ of the draw's rank.", format=Format.TWO_DECIMALS),
        Column("fitted_damage", "Fitted damage", "The lognormal at that score.", format=Format.DIGITS),
        GIRDER,
    ),
)

UNCERTAINTY = TableSpec(
    "uncertainty",
    "For fitted curves: what more tests could gain, if they confirmed today's estimate.",
    (
        *_CASE,
        BETA_EXACT,
        index_column("beta_known_curve", "β, curve known", "`beta_exact` if the parameters were certain."),
        _life(5),
        _life(95),
        _age("life_05_known_curve", "5%, curve known", "`life_05` if the parameters were certain."),
        _age("life_95_known_curve", "95%, curve known", "`life_95` if the parameters were certain."),
        Column(
            "removable_share",
            "Variance that tests could remove",
            "1 − (w known / w)², where w is the width of the 90% interval of ln life.",
            "%",
            Format.SHARE,
        ),
    ),
)

TABLES = (
    RELIABILITY,
    INSPECTION_PLANS,
    INSPECTION_YEARS,
    RELIABILITY_YEARS,
    RELIABILITY_SENSITIVITY,
    PROBABILITY_PAPER,
    UNCERTAINTY,
)
