"""How the report heads each column of the result tables, and how it writes the column's numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from spanlife.core import numbers
from spanlife.results.step_file import Row

Writer = Callable[[float, Row], str]


def _of_value(write: Callable[[float], str]) -> Writer:
    return lambda value, row: write(value)


def _decimals(count: int) -> Writer:
    return lambda value, row: numbers.fixed(value, count)


PLAIN, DIGITS, CYCLES = _of_value(numbers.plain), _of_value(numbers.significant), _of_value(numbers.cycles)
SIGNED, PERCENT = _of_value(numbers.signed), _of_value(numbers.percent)
SHARE = _of_value(lambda value: numbers.percent(100 * value))
#: Four digits from 100 up, as in 172.6 MPa, and three below.
STRESS = _of_value(lambda value: numbers.significant(value, 4 if 99.95 <= abs(value) < 1e6 else 3))


def _life(value: float, row: Row) -> str:
    return numbers.life(value, row.get("design_life"))


def _index(value: float, row: Row) -> str:
    return numbers.index(value, row.get("target"))


def _error(value: float, row: Row) -> str:
    return "<0.01" if value < 0.005 else numbers.fixed(value, 2)


@dataclass(frozen=True)
class Column:
    """`style` is empty for numbers, "word" for a term that stays on one line, "name" for a
    user's name, and "text" for sentences."""

    heading: str
    unit: str = ""
    write: Writer = PLAIN
    style: str = ""

    @property
    def title(self) -> str:
        return f"{self.heading}, {self.unit}" if self.unit else self.heading


_WORDS = {
    **{
        key: key.capitalize()
        for key in ("method", "status", "verdict", "case", "band", "check", "combination")
    },
    **{
        key: key.capitalize()
        for key in ("unit", "prior", "kind", "change", "level", "format", "first", "last")
    },
    "enters_at": "Enters at",
    "counted": "Vehicles cross",
    "counted_by": "Counting",
    "title": "Load model",
    "shortest_method": "by",
    "longest_method": "by",
    "neutral_axis_in": "Axis lies in",
}
_NAMES = {
    **{key: key.capitalize() for key in ("dataset", "bridge", "detail", "traffic", "curve", "variable")},
    **{key: key.capitalize() for key in ("name", "quantity", "fault", "filter")},
    "action": "What was done",
    "recorded_as": "Recorded as",
    "origin": "Declared as",
    "basis": "Rests on",
    "vehicle_class": "Class",
    "above_at": "Above it at, cycles",
}
_TEXTS = {
    "file": "File",
    "owner": "Input of",
    "message": "What the tests show",
    "reason": "Why",
    "rule": "How it is drawn",
    "reading": "How it was read",
    "description": "Meaning",
    "source": "Source",
    "note": "Note",
    "particulars": "Particulars",
    "removes": "Removes records with",
    "was": "Before",
    "now": "After",
}
_LIVES = {
    "life_years": "Life",
    "remaining_years": "Remaining",
    "single_slope_life_years": "Life, single slope",
    "paper_life_years": "Life, paper's equations",
    "equilibrium_life_years": "Life, equilibrium",
    "shortest": "Shortest life",
    "longest": "Longest life",
    "life_05": "Life, 5%",
    "life_50": "Life, 50%",
    "life_95": "Life, 95%",
    "life_05_known_curve": "5%, curve known",
    "life_95_known_curve": "95%, curve known",
    "target_year": "Target crossed after",
}
_INDEXES = {
    "beta": "β, lognormal fit",
    "beta_exact": "β, exact",
    "beta_paper": "β, paper's settings",
    "beta_known_curve": "β, curve known",
    "beta_more_draws": "with more draws",
    "beta_stress_factor": "and a factor on stress",
    "beta_equilibrium": "and equilibrium",
}
_STRESSES = {
    "stress": "Stress range",
    "stress_range": "Stress range",
    "largest_stress": "Largest range",
    "reference_stress": "Reference stress at 2×10⁶",
    "knee_stress": "Knee stress",
    "median_limit": "Median limit",
    "paper_knee_stress": "5% limit",
    "stress_1e6": "5% stress at 10⁶",
    "stress_2e6": "5% stress at 2×10⁶",
    "stress_1e7": "5% stress at 10⁷",
    "limit_5": "5% limit",
    "limit_lower": "Median limit from",
    "limit_upper": "to",
    "proposed_stress": "Highest Δσ at N*",
    "equivalent_range": "Equivalent range at 2×10⁶",
    "design_strength": "Strength at 2×10⁶",
    "code_range": "Code's range",
    "code_limit": "Code's limit",
}
_SHARES = {
    "extrapolated_share": "Damage below the tests",
    "vehicle_share": "Share of vehicles",
    "damage_share": "Share of damage",
    "variance_share": "Share of the damage's scatter",
    "removable_share": "Variance that tests could remove",
    "zero_share": "Draws without damage",
    "record_share": "Share of records",
    "truck_share": "Share of trucks",
    "multiple_presence": "Multiple presence",
    "side_by_side": "Side by side",
    "traffic_growth": "Yearly growth of traffic",
    "past_growth": "Yearly growth so far",
    "utilisation": "Utilisation",
}
_DIGITS = {
    "recorded_damage": ("Recorded damage", ""),
    "annual_damage": ("Damage a year", ""),
    "damage_mean": ("Damage, mean", ""),
    "damage_std": ("Damage, s.d.", ""),
    "damage_ratio": ("Damage ratio", ""),
    "load_ratio": ("Load ratio", ""),
    "equivalence_factor": ("Equivalence factor λ", ""),
    "factor": ("Factor", ""),
    "design_point": ("Design point", ""),
    "published_damage_median": ("Median damage, published", ""),
    "damage_median": ("Median damage, here", ""),
    "paper_value": ("By the paper", ""),
    "equilibrium_value": ("By equilibrium", ""),
    "checked": ("Value", ""),
    "axles": ("Axles, mean", ""),
    "gross_min": ("Lightest", "kN"),
    "gross_mean": ("Mean weight", "kN"),
    "gross_max": ("Heaviest", "kN"),
    "area": ("Area", "m²"),
    "enclosed_area": ("Enclosed area", "m²"),
    "inertia": ("Inertia", "m⁴"),
    "cracked_inertia": ("Cracked inertia", "m⁴"),
    "effective_inertia": ("Effective inertia", "m⁴"),
    "torsion_constant": ("Torsion constant", "m⁴"),
    "neutral_axis": ("Cracked neutral axis", "m"),
    "bond_factor": ("Bond factor", ""),
}
_PLAIN = {
    "years": ("Years in service", ""),
    "design_life": ("Design life", "years"),
    "target": ("Target β", ""),
    "failures_below": ("Failures below it", ""),
    "limit_sigma_lower": ("Its scatter from", ""),
    "limit_sigma_upper": ("to", ""),
    "largest_range": ("Largest range", ""),
    "code_passes": ("Code check passes", ""),
    "at": ("At", "m"),
    "position": ("Position", "m"),
    "flange_width": ("Flange width", "m"),
    "spans": ("Spans", "m"),
    "dead_moment": ("Permanent moment", "kNm"),
    "largest_moment": ("Largest moment", "kNm"),
    "decompression_moment": ("Decompression moment", "kNm"),
    "cracking_moment": ("Cracking moment", "kNm"),
    "permanent_shear": ("Permanent shear", "kN"),
    "permanent_torque": ("Permanent torque", "kNm"),
    "largest_shear": ("Largest shear", "kN"),
    "g1": ("Own weight g1", "kN/m"),
    "g2": ("Slab and barriers g2", "kN/m"),
    "g3": ("Pavement g3", "kN/m"),
    "concrete_shear": ("Concrete's shear", "kN"),
    "days": ("Duration used", "days"),
    "truck_weight": ("A truck is above", "kN"),
    "number": ("No.", ""),
    "held_out": ("Tests held out", ""),
    "load_factor": ("Partial factor γFf", ""),
    "strength_factor": ("Partial factor γMf", ""),
    "years_served": ("Already served", "years"),
    "bytes": ("Size", "bytes"),
}
_COLUMNS = {
    **{key: Column(heading, style="word") for key, heading in _WORDS.items()},
    **{key: Column(heading, style="name") for key, heading in _NAMES.items()},
    **{key: Column(heading, style="text") for key, heading in _TEXTS.items()},
    **{key: Column(heading, "years", _life) for key, heading in _LIVES.items()},
    **{key: Column(heading, "", _index) for key, heading in _INDEXES.items()},
    **{key: Column(heading, "MPa", STRESS) for key, heading in _STRESSES.items()},
    **{key: Column(heading, "%", SHARE) for key, heading in _SHARES.items()},
    **{key: Column(heading, unit, DIGITS) for key, (heading, unit) in _DIGITS.items()},
    **{key: Column(heading, unit) for key, (heading, unit) in _PLAIN.items()},
    **{f"{key}_error": Column("±\N{NO-BREAK SPACE}s.e.", "", _error) for key in ("beta_exact", "beta_paper")},
    **{
        f"{key}_change_percent": Column("change", "%", SIGNED)
        for key in ("limit_5", "stress_2e6", "stress_1e7")
    },
    **{key: Column("Slope", "", _decimals(2)) for key in ("slope", "paper_slope")},
    **{key: Column("Knee", "cycles", CYCLES) for key in ("knee_cycles", "paper_knee_cycles")},
    **{key: Column("Above its 5% curve", "%", PERCENT) for key in ("unsafe_percent", "paper_unsafe_percent")},
    "log_score": Column("Mean log score", "", _decimals(3)),
    "lead": Column("Summed lead", "", _decimals(3)),
    "lead_error": Column("±\N{NO-BREAK SPACE}s.e.", "", _decimals(3)),
    "beta_published": Column("Published β"),
    "adtt": Column("ADTT", "trucks/day", _of_value(numbers.trucks)),
    "slope_below_knee": Column("Slope below the knee", "", _decimals(2)),
    "log_likelihood": Column("Log-likelihood", "", _decimals(2)),
    "shortest_cycles": Column("Shortest life", "cycles", CYCLES),
    "longest_cycles": Column("Longest life", "cycles", CYCLES),
    "excess_percent": Column("Largest excess", "%", SIGNED),
    "excess_cycles": Column("at", "cycles", CYCLES),
    "extrapolated_excess_percent": Column("Excess beyond the tests", "%", SIGNED),
    "proposed_knee": Column("N*", "cycles", CYCLES),
    "touches_at": Column("Touches the 5% curve at", "cycles", CYCLES),
    "capacity_mean": Column("Capacity, mean", "", _decimals(3)),
    "capacity_std": Column("Capacity, s.d.", "", _decimals(3)),
    "alpha": Column("Sensitivity α", "", _decimals(2)),
    "alpha_capacity": Column("α, capacity", "", _decimals(2)),
    "alpha_damage": Column("α, damage", "", _decimals(2)),
    "fit_statistic": Column("Anderson-Darling A²", "", _decimals(2)),
    "fit_p_value": Column("p", "", _of_value(lambda p: "<0.001" if p < 0.001 else numbers.fixed(p, 3))),
    "load_share": Column("Share of the load", "", _decimals(3)),
    "torque": Column("Torque", "kNm per kN", _decimals(3)),
    "sha256": Column("SHA-256", style="hash"),
}
#: The words that get a colour, and a sign for grey print.
TONES: dict[tuple[str, Any], str] = {
    ("status", "weak"): "open",
    ("status", "unfit"): "fail",
    ("verdict", "meets target"): "pass",
    ("verdict", "below target"): "fail",
    ("verdict", "above"): "fail",
    **{("verdict", said): "open" for said in ("undecided", "no curve", "no fit", "above beyond the tests")},
    **{(key, False): "fail" for key in ("passes", "code_passes")},
}


def column(key: str) -> Column:
    """A column that is not listed is headed by its name."""
    return _COLUMNS.get(key) or Column(key.replace("_", " ").capitalize())
