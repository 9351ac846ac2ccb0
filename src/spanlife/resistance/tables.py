"""The result tables of the fits, and of their comparison with code curves."""

from dataclasses import replace

from spanlife.core.table_spec import CURVE, DATASET, METHOD, Column, Format, TableSpec


def _stress(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, "MPa", Format.STRESS)


def _cycles(name: str, heading: str, meaning: str) -> Column:
    return Column(name, heading, meaning, "cycles", Format.CYCLES)


def _change(column: Column) -> Column:
    meaning = f"The change in `{column.name}` from the bounds as set."
    return Column(f"{column.name}_change_percent", "change", meaning, "%", Format.SIGNED)


def _by_the_paper(column: Column) -> Column:
    meaning = f"`{column.name}` of D'Angelo's linearisation, which has a knee whatever the tests say."
    return replace(column, name=f"paper_{column.name}", meaning=meaning)


_STATUS = Column("status", "Status", "`ok`, `weak` or `unfit`.", format=Format.WORD)
_FAILURES = Column("failures", "Failures", "The tests that failed, retests aside.")
_FAILURES_BELOW = Column("failures_below", "Failures below it", "Those that failed before the curve allows.")
_NOTE = Column("note", "Note", "Why a value is missing or extrapolated.", format=Format.TEXT)
_LIFE = Column("cycles", "Cycles", "The life.", format=Format.CYCLES)

FITS = TableSpec(
    "fits",
    "The status of each method's fit to each dataset.",
    (
        DATASET,
        METHOD,
        _STATUS,
        Column(
            "message", "What the tests show", "What the tests determine and leave open.", format=Format.TEXT
        ),
        _FAILURES,
        Column("runouts", "Run-outs", "The tests that were stopped unbroken, retests aside."),
        Column("log_likelihood", "Log-likelihood", "For the density of ln N.", format=Format.TWO_DECIMALS),
        Column("retests", "Retests", "The retests that the method used."),
    ),
)
PARAMETERS = TableSpec(
    "parameters",
    "Each fit's parameters, with their 95% intervals.",
    (
        DATASET,
        METHOD,
        Column("parameter", "Parameter", "Its name in the method's equation.", format=Format.WORD),
        Column("value", "Value", "The estimate."),
        Column("lower", "Lower", "The lower end of the 95% interval."),
        Column("upper", "Upper", "The upper end of the 95% interval."),
    ),
)
DIAGNOSTICS = TableSpec(
    "diagnostics",
    "Figures by which to check a fit, such as the convergence of its Markov chains.",
    (
        DATASET,
        METHOD,
        Column("name", "Name", "The figure, as the method's page explains it.", format=Format.NAME),
        Column("value", "Value", "Its value."),
    ),
)
_SENSITIVE = (
    _stress("limit_5", "5% limit", "The fatigue limit that 5% of specimens fall short of."),
    _stress("stress_2e6", "5% stress at 2×10⁶", "The 5% curve at 2e6 cycles."),
    _stress("stress_1e7", "5% stress at 10⁷", "The 5% curve at 1e7 cycles."),
)
PRIOR_SENSITIVITY = TableSpec(
    "prior_sensitivity",
    "Each sampled bilinear fit, repeated with narrower and wider bounds on the fatigue limit.",
    (
        DATASET,
        METHOD,
        Column("prior", "Prior", "The bounds: `as set`, `narrower` or `wider`.", format=Format.WORD),
        _stress("limit_lower", "Median limit from", "The lower bound of the median fatigue limit."),
        _stress("limit_upper", "to", "Its upper bound."),
        Column("limit_sigma_lower", "Its scatter from", "The lower bound of `limit_sigma`."),
        Column("limit_sigma_upper", "to", "Its upper bound."),
        *_SENSITIVE,
        *map(_change, _SENSITIVE),
    ),
)
QUANTILE_CURVES = TableSpec(
    "quantile_curves",
    "The 5, 50 and 95% curves of each fit, at about 50 lives.",
    (
        DATASET,
        METHOD,
        Column("probability", "Probability", "The share of specimens that fail within the life."),
        _LIFE,
        _stress("stress", "Stress range", "The range at which that share fails."),
        Column(
            "extrapolated", "Extrapolated", "Whether the life lies outside the tests'.", format=Format.WORD
        ),
    ),
)
STRENGTHS = TableSpec(
    "strengths",
    "The 5, 50 and 95% strengths of each fit, at five lives from 1e5 to 1e7 cycles.",
    (*QUANTILE_CURVES.declared, _NOTE),
)
_SLOPE = Column("slope", "Slope", "The slope m above the knee.", format=Format.TWO_DECIMALS)
_LOWER_SLOPE = Column("slope_below_knee", "Slope below the knee", "2m − 1.", format=Format.TWO_DECIMALS)
_KNEE = _cycles("knee_cycles", "Knee", "The life at the knee; empty without a knee.")
_KNEE_STRESS = _stress("knee_stress", "Knee stress", "The stress range at the knee.")
_REFERENCE = _stress(
    "reference_stress", "Reference stress at 2×10⁶", "The first segment, extended to `reference_cycles`."
)
_UNSAFE = Column(
    "unsafe_percent",
    "Above its 5% curve",
    "The most by which the curve's stress exceeds the fit's 5% curve, where tests failed.",
    "%",
    Format.PERCENT,
)
DESIGN_CURVES = TableSpec(
    "design_curves",
    "The straight design curve of each fit, which the lives are calculated on.",
    (
        DATASET,
        METHOD,
        _SLOPE,
        _KNEE,
        _KNEE_STRESS,
        _stress("median_limit", "Median limit", "The median fatigue limit of a new specimen."),
        _STATUS,
        _REFERENCE,
        _UNSAFE,
        _LOWER_SLOPE,
        _cycles("reference_cycles", "Reference life", "The life at which `reference_stress` is taken."),
        _stress("lowest_tested_stress", "Lowest tested stress", "Run-outs count if they support a limit."),
        _cycles("shortest_life", "Shortest life", "The shortest life at which a test failed."),
        _cycles("longest_life", "Longest life", "The longest. Run-outs count if they support a limit."),
        Column("rule", "How it is drawn", "The rule by which the curve was drawn.", format=Format.TEXT),
        _by_the_paper(_SLOPE),
        _by_the_paper(_KNEE),
        _by_the_paper(replace(_KNEE_STRESS, heading="5% limit")),
        _by_the_paper(_REFERENCE),
        _by_the_paper(_UNSAFE),
    ),
)
RECOMMENDATIONS = TableSpec(
    "recommendations",
    "The method that `DATASET/recommended` stands for.",
    (DATASET, METHOD, Column("reason", "Why", "Why this method was chosen.", format=Format.TEXT)),
)
METHOD_SCORES = TableSpec(
    "method_scores",
    "How well each method predicts tests that it has not seen.",
    (
        DATASET,
        METHOD,
        _STATUS,
        Column("calibrated", "Calibrated", "Whether its 5% curve held on real series.", format=Format.WORD),
        Column("held_out", "Tests held out", "The tests that were scored."),
        Column("log_score", "Mean log score", "Higher is better.", format=Format.THREE_DECIMALS),
        Column(
            "lead",
            "Summed lead",
            "The summed score, less the recommended method's.",
            format=Format.THREE_DECIMALS,
        ),
        Column("lead_error", "±\N{NO-BREAK SPACE}s.e.", "Its standard error.", format=Format.THREE_DECIMALS),
        Column("recommended", "Recommended", "Whether this is the recommended method.", format=Format.WORD),
    ),
)
CODE_COMPARISON = TableSpec(
    "code_comparison",
    "Each curve under `compare`, held against each fit's 5% curve and against the failures.",
    (
        DATASET,
        METHOD,
        CURVE,
        _STATUS,
        Column(
            "verdict",
            "Verdict",
            "`below`, `above`, `above beyond the tests` or `no fit`.",
            format=Format.WORD,
        ),
        Column(
            "excess_percent",
            "Largest excess",
            "The most by which its stress exceeds the fit's, where tests failed. Negative is a margin.",
            "%",
            Format.SIGNED,
        ),
        _cycles("excess_cycles", "at", "The life at which it does so."),
        Column(
            "extrapolated_excess_percent",
            "Excess beyond the tests",
            "The same from the longest failure to 1e8 cycles.",
            "%",
            Format.SIGNED,
        ),
        _cycles("above_from", "Above it from", "The shortest life at which the curve lies above the fit's."),
        _cycles("above_to", "to", "The longest."),
        Column("above_at", "Above it at, cycles", "Each range of such lives.", format=Format.NAME),
        _FAILURES,
        _FAILURES_BELOW,
        _stress("curve_stress_5e6", "Curve at 5×10⁶", "The compared curve at 5e6 cycles."),
        _stress("fitted_stress_5e6", "5% stress at 5×10⁶", "The fit's 5% curve at 5e6 cycles."),
        Column("curve_probability", "Probability", "0.05 for a characteristic curve, 0.5 for a median one."),
        Column("source", "Source", "Where the compared curve comes from.", format=Format.TEXT),
    ),
)
PROPOSALS = TableSpec(
    "proposals",
    "The highest curve of each shape under `proposals` that stays below each fit's 5% curve.",
    (
        DATASET,
        METHOD,
        _STATUS,
        _cycles("knee_cycles", "N*", "The life at the knee, as proposed."),
        _SLOPE,
        _LOWER_SLOPE,
        _stress("knee_stress", "Highest Δσ at N*", "The highest Δσ_Rsk that the fit supports."),
        _cycles("touches_at", "Touches the 5% curve at", "The life that holds the curve down."),
        Column("extrapolated", "Extrapolated", "Whether it lies outside the failures'.", format=Format.WORD),
        _FAILURES,
        _FAILURES_BELOW,
        _NOTE,
    ),
)
COMPARISON_CURVES = TableSpec(
    "comparison_curves",
    "Points of each compared curve, which is straight between them on logarithmic axes.",
    (DATASET, CURVE, _LIFE, _stress("stress", "Stress range", "The curve's range at that life.")),
)

TABLES = (
    FITS,
    PARAMETERS,
    DIAGNOSTICS,
    PRIOR_SENSITIVITY,
    STRENGTHS,
    QUANTILE_CURVES,
    DESIGN_CURVES,
    RECOMMENDATIONS,
    METHOD_SCORES,
    CODE_COMPARISON,
    PROPOSALS,
    COMPARISON_CURVES,
)
