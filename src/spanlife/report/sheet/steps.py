"""Writes each step from a record's cycles to a life as a line that a pocket calculator can check."""

from dataclasses import dataclass

from spanlife.core import numbers
from spanlife.core.table_spec import Row
from spanlife.core.units import DAYS_PER_YEAR


@dataclass(frozen=True)
class Step:
    name: str
    working: str
    result: str


def figure(value: float) -> str:
    """Four digits, so that rounding does not add up to a percent over the steps."""
    return numbers.significant(value, 4)


def stress_formula(factors: Row, unit: str) -> str:
    """How a range of the load effect, in `unit`, becomes the stress range of the bins."""
    per_effect = factors["stress_per_effect"]
    scaled = (
        f" × {per_effect:g} MPa per {unit or 'unit'}"
        if unit != "MPa"
        else f" × {per_effect:g}" * (per_effect != 1)
    )
    return f"Δσ = range{scaled} × γFf {factors['load_factor']:g} × γMf {factors['strength_factor']:g}"


def curve_formulas(segments: list[Row]) -> list[str]:
    """One formula for each of a curve's segments, and one for its cut-off."""
    formulas = [
        f"N = {numbers.cycles(one['through_cycles'])} × ({figure(one['through_stress'])} / "
        f"Δσ)^{one['slope']:.4g}"
        + f" down to {figure(one['lowest_stress'])} MPa"
        * bool(one["lowest_stress"])
        for one in segments
    ]
    return formulas + ["no damage below that"] * bool(segments and segments[-1]["lowest_stress"])


def life_steps(total: float, factors: Row, life: Row) -> list[Step]:
    """`total` is the bins' damage, `factors` the row of `life_factors`, and `life` that of `damage`."""
    annual, allowed, years = life["annual_damage"], life["allowed_damage"], factors["equivalent_years"]
    required, grows = life["required_life"], bool(factors["traffic_growth"] or factors["past_growth"])
    to_year = f"{DAYS_PER_YEAR:g} / {figure(factors['days'])} days"
    if factors["adtt"] != factors["recorded_adtt"]:
        to_year += f" × ADTT {numbers.plain(factors['adtt'])} / {figure(factors['recorded_adtt'])} recorded"
    if factors["unweighed_factor"] != 1:
        to_year += f" × {figure(factors['unweighed_factor'])} for unweighed trucks"
    steps = [
        Step("Records in a year", to_year, figure(factors["annual_factor"])),
        Step("Damage a year, today", f"{figure(total)} × {figure(factors['annual_factor'])}", figure(annual)),
    ]
    if grows:
        steps.append(
            Step(
                f"Years of today's traffic in {required:g}",
                _growth(factors, f"{required - factors['years_served']:g}"),
                figure(years),
            )
        )
    steps.append(
        Step(
            f"Damage at {required:g} years",
            f"{figure(annual)} × {figure(years)}, against {allowed:g}",
            figure(life["design_life_damage"]),
        )
    )
    reach = f"{allowed:g} / {figure(annual)}" if annual else "no range does damage"
    if grows and annual:
        reach = _age_at(factors, reach, allowed / annual)
    steps.append(Step("Life, years", reach, numbers.life(life["life_years"], required)))
    if factors["years_served"]:
        served = f"less {factors['years_served']:g} years served"
        steps.append(Step("Remaining, years", served, numbers.life(life["remaining_years"], None)))
    return steps


def _growth(factors: Row, ahead: str) -> str:
    """The years so far and those ahead, each a geometric series where the traffic grows."""
    served, past, future = factors["years_served"], factors["past_growth"], factors["traffic_growth"]
    so_far = f"(1 − {1 + past:g}^−{served:g}) / {past:g}" if past else f"{served:g}"
    return f"{so_far} + " + (f"({1 + future:g}^{ahead} − 1) / {future:g}" if future else ahead)


def _age_at(factors: Row, working: str, years: float) -> str:
    """The age at which the traffic has added up to `years` of today's, which `working` gives."""
    served, past = factors["years_served"], factors["past_growth"]
    so_far = (1 - (1 + past) ** -served) / past if past else served
    growth, left = factors["traffic_growth"] if years > so_far else past, f"({working} − {figure(so_far)})"
    return f"{served:g} + " + (f"ln(1 + {growth:g} × {left}) / ln({1 + growth:g})" if growth else left)
