"""The result tables of damage and life."""

from spanlife.bridge.tables import COUNTING, CYCLES, PRESENCE
from spanlife.core.table_spec import ADTT, CURVE, DATASET, METHOD, Column, Format, TableSpec
from spanlife.cycles.tables import WHOSE


def _years(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, "years", Format.LIFE)


def _stress(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, "MPa", Format.STRESS)


def _number(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, format=Format.DIGITS)


def _share(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, "%", Format.SHARE)


RECORDED_DAMAGE = _number(
    "recorded_damage",
    "Recorded damage",
    "The record's Miner sum, with the dynamic factor and without partial factors.",
)
LARGEST_STRESS = _stress(
    "largest_stress", "Largest range", "The record's largest range, without partial factors."
)
WARNINGS_COLUMN = Column("warnings", "Warnings", "What must be said beside this life.", format=Format.TEXT)
#: The fields of `Life`, and the largest stress range behind it.
LIFE_COLUMNS = (
    RECORDED_DAMAGE,
    _number("annual_damage", "Damage a year", "A year's damage at today's ADTT, with partial factors."),
    _years(
        "life_years", "Life", "The age at which the damage reaches `allowed_damage`; `inf` if it never does."
    ),
    _years("remaining_years", "Remaining", "That age less `years_served`; negative if it has passed."),
    _years(
        "single_slope_life_years",
        "Life, single slope",
        "The life on the curve's first slope, without knee or cut-off.",
    ),
    Column("design_life", "Design life", "The setting `design_life`.", "years"),
    Column("required_life", "Judged at", "The design life or today's age, whichever is later.", "years"),
    _number("design_life_damage", "Damage at the design life", "The damage at that age."),
    Column(
        "allowed_damage", "Allowed damage", "The Miner sum at which the curve's life ends; 1 on most curves."
    ),
    _stress(
        "equivalent_range",
        "Equivalent range at 2×10⁶",
        "The constant range that does that damage D in 2e6 cycles: `design_strength` · (D / "
        "`allowed_damage`)^(1/m), with m the "
        "slope there. It includes `load_factor`, and can be compared with this curve only.",
    ),
    _stress(
        "design_strength",
        "Strength at 2×10⁶",
        "The constant range that does the allowed damage in 2e6 cycles, over `strength_factor`.",
    ),
    _share(
        "extrapolated_share",
        "Damage below the tests",
        "On a fitted curve, the part of the recorded damage that arises below the lowest tested stress.",
    ),
    LARGEST_STRESS,
)
#: These say what would change a life, and how sure its traffic is.
MARGIN_COLUMNS = (
    Column(
        "stress_margin",
        "Stress margin",
        "The factor on the stresses at which this life would just reach `required_life`.",
        format=Format.TWO_DECIMALS,
    ),
    _number(
        "annual_damage_low",
        "Damage a year, from",
        "The lower end of the annual damage's 90% interval, from resampling the recorded days.",
    ),
    _number("annual_damage_high", "to", "The upper end of that interval."),
    Column(
        "days_to_halve",
        "Days to halve it",
        "The further days of recording that would halve that interval.",
        "days",
        Format.DIGITS,
    ),
    _share(
        "heaviest_1_share", "Heaviest 1% do", "The share of the damage that the heaviest 1% of the trucks do."
    ),
    _share("heaviest_10_share", "Heaviest 10% do", "The share that the heaviest 10% do."),
)
#: These are filled for a concrete deck's steels only.
DECK_COLUMNS = (
    Column("girder", "Girder", "In a deck, the girder's number, from the left."),
    Column(
        "case",
        "Case",
        "In a deck, what governs: `paper` or `equilibrium`; for stirrups the `left` or `right` end.",
        format=Format.WORD,
    ),
    Column("band", "Band", "In a deck, the band of lives that this one lies in.", format=Format.WORD),
    _years(
        "paper_life_years",
        "Life, paper's equations",
        "A deck's tendons' or bars' life by Eq. 12 and 15 of Carneiro et al. (2021).",
    ),
    _years(
        "equilibrium_life_years", "Life, equilibrium", "Their life by the equilibrium of the cracked section."
    ),
    _years(
        "low_prestress_life_years",
        "Life at 90% prestress",
        "A deck's life with 90% of the prestress, EN 1992's lower characteristic value.",
    ),
    _share(
        "decompressed_share",
        "Cycles that decompress",
        "The share of the cycles of moment that decompress the girder's soffit.",
    ),
    _stress("code_range", "Code's range", "In a deck, the stress range under NBR 6118's fatigue load."),
    _stress("code_limit", "Code's limit", "NBR 6118's limit for that range."),
    Column("code_passes", "Code check passes", "Whether the range is within the limit."),
)

DAMAGE = TableSpec(
    "damage",
    "Miner damage and life: a row for each detail, source of cycles, curve and ADTT.",
    (*WHOSE, CURVE, ADTT, *LIFE_COLUMNS, *MARGIN_COLUMNS, *DECK_COLUMNS, WARNINGS_COLUMN),
)
METHOD_LIVES = TableSpec(
    "method_lives",
    "A detail's life on the curve of every method, for each dataset that the detail uses.",
    (
        *WHOSE,
        DATASET,
        METHOD,
        Column("status", "Status", "The fit's status: `ok`, `weak` or `unfit`.", format=Format.WORD),
        ADTT,
        *LIFE_COLUMNS,
        WARNINGS_COLUMN,
    ),
)
SIMPLIFICATIONS = TableSpec(
    "simplifications",
    "What each simpler way of counting would do to a detail's damage, on each curve.",
    (
        *WHOSE,
        CURVE,
        PRESENCE,
        COUNTING,
        Column("governs", "Governs", "Whether this way of counting gives the life."),
        CYCLES,
        LARGEST_STRESS,
        RECORDED_DAMAGE,
        _number("damage_ratio", "Damage ratio", "The damage over that of the most exact count."),
    ),
)
DAMAGE_BY_CLASS = TableSpec(
    "damage_by_class",
    "Each vehicle class's share of a detail's damage, on each curve.",
    (
        *WHOSE,
        CURVE,
        Column("vehicle_class", "Class", "The class of vehicles.", format=Format.NAME),
        Column("vehicles", "Vehicles", "The vehicles of this class in the record."),
        _share("vehicle_share", "Share of vehicles", "Their part of all vehicles."),
        _share("damage_share", "Share of damage", "Their part of the damage, each crossing alone."),
        _number("recorded_damage", "Recorded damage", "That part of the detail's recorded damage."),
    ),
)
LOAD_MODELS = TableSpec(
    "load_models",
    "The traffic against the codes' fatigue load models: a row for each curve, ADTT and model.",
    (
        *WHOSE,
        CURVE,
        ADTT,
        Column("model", "Model", "The load model's short name."),
        Column("title", "Load model", "The load model's name in its code.", format=Format.WORD),
        Column("lane", "Lane", "The lane in which the model loads the detail most; empty if all are alike."),
        Column("effect_range", "Effect range", "The model's largest range of the load effect, in that lane."),
        _stress("stress_range", "Stress range", "The same range as a stress."),
        _years("life_years", "Life", "The life if every truck were the load model, in the truck's own lane."),
        _number("damage_ratio", "Damage ratio", "The traffic's damage over the model's."),
        _number(
            "load_ratio",
            "Load ratio",
            "The factor on the model's loads that gives the traffic's damage on this curve.",
        ),
        _number(
            "equivalence_factor",
            "Equivalence factor λ",
            "The traffic's `equivalent_range` over the model's range times `load_factor`.",
        ),
    ),
)
DAMAGE_BINS = TableSpec(
    "damage_bins",
    "Each detail's record in about ten bins of stress range, with partial factors, on each curve.",
    (
        *WHOSE,
        CURVE,
        _stress("stress_from", "From", "The bin's lowest range."),
        _stress("stress_to", "To", "Its highest range."),
        _stress("stress", "Δσ", "The constant range that does the same damage as the bin's cycles."),
        Column("cycles", "n", "The record's cycles in the bin."),
        Column(
            "cycles_to_failure",
            "N",
            "The curve's life at that range; `inf` below the cut-off.",
            format=Format.CYCLES,
        ),
        _number("damage", "n/N", "The bin's damage. The sum times `annual_factor` is the annual damage."),
    ),
)
CURVE_SEGMENTS = TableSpec(
    "curve_segments",
    "Each detail's curves, with any size effect: N = `through_cycles` · (`through_stress` / Δσ)^`slope`.",
    (
        *WHOSE,
        CURVE,
        Column("slope", "Slope", "The segment's slope m.", format=Format.TWO_DECIMALS),
        Column(
            "through_cycles", "At", "The cycles of a point on the segment's line.", "cycles", Format.CYCLES
        ),
        _stress("through_stress", "Stress", "The stress range of that point."),
        _stress("lowest_stress", "Down to", "The knee or cut-off at which the segment ends, or 0."),
        Column("source", "Source", "Where the curve comes from.", format=Format.TEXT),
    ),
)
LIFE_FACTORS = TableSpec(
    "life_factors",
    "The factors between a record's cycles and a life: a row for each detail, curve and ADTT.",
    (
        *WHOSE,
        CURVE,
        ADTT,
        Column("stress_per_effect", "Stress per effect", "The setting; 1 for a deck's steels."),
        Column("load_factor", "γFf", "The partial factor on the stress ranges."),
        Column("strength_factor", "γMf", "The partial factor on the curve's stresses."),
        Column(
            "size_factor", "Size effect", "The factor on the curve's stresses.", format=Format.THREE_DECIMALS
        ),
        Column("days", "Record", "The time that the record stands for.", "days"),
        Column("recorded_adtt", "Recorded ADTT", "The record's own trucks a day."),
        _number("unweighed_factor", "Unweighed", "All the trucks that passed, over the weighed ones."),
        _number("annual_factor", "To a year", "The annual damage over the record's."),
        Column("years_served", "Served", "The bridge's age today.", "years"),
        _share("past_growth", "Growth so far", "The yearly growth of the traffic until today."),
        _share("traffic_growth", "Growth", "Its yearly growth from today on."),
        Column(
            "equivalent_years",
            "Years of today's traffic",
            "The traffic until `required_life`, in years of today's.",
            "years",
            Format.DIGITS,
        ),
    ),
)
TABLES = (
    DAMAGE,
    DAMAGE_BINS,
    CURVE_SEGMENTS,
    LIFE_FACTORS,
    METHOD_LIVES,
    SIMPLIFICATIONS,
    DAMAGE_BY_CLASS,
    LOAD_MODELS,
)
