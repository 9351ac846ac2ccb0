"""Miner's sum of a girder's tendons, bars or stirrups is taken in many draws of its variables at once."""

from collections.abc import Callable, Mapping
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from spanlife.core.arrays import Floats
from spanlife.core.compiling import kernel
from spanlife.core.errors import InputError, suggest
from spanlife.cycles.spectrum import Spectrum
from spanlife.deck.bending import MomentGrid, equilibrium_table, paper_stress_per_moment
from spanlife.deck.draws import VARIABLES, GirderDraws, draw_girder
from spanlife.deck.effects import EffectCycles, GirderEffects
from spanlife.deck.model import Girder
from spanlife.deck.shear import truss
from spanlife.resistance.curve import SNCurve

Model = Literal["governing", "paper", "equilibrium"]
#: Gives the stress ranges of some of the draws in MPa, shape (draws, cycles).
Ranges = Callable[[slice], Floats]
#: Draws prepared together, and stress ranges held at once. Both keep the work in the processor's cache.
_BATCH, _BLOCK = 512, 1 << 15


def variables_of(component: str) -> tuple[str, ...]:
    """The variables that can affect a component's damage."""
    unused = ("Ecs", "Ep", "Es", "As") if component == "stirrups" else ("Asw",)
    return tuple(name for name in VARIABLES if name not in unused)


def recorded_damage(
    girder: Girder,
    effects: GirderEffects,
    component: str,
    curve: SNCurve,
    factors: Mapping[str, ArrayLike] | None = None,
    model: Model = "governing",
) -> Floats:
    """The damage of the recorded traffic, shape (draws, the curve's segments from high stress to low).

    `factors` are value / nominal for any of `VARIABLES`. In each draw the case with the most damage
    governs: for tendons and bars among the stress models, for stirrups between the ends of the span.
    The `model` "paper" has nothing but the equations of Carneiro et al.
    """
    given = dict(factors or {})
    columns = np.broadcast_arrays(*map(np.atleast_1d, given.values()))
    batches = []
    for start in range(0, max(len(columns[0]), 1) if columns else 1, _BATCH):
        batch = {name: column[start : start + _BATCH] for name, column in zip(given, columns, strict=True)}
        draws = draw_girder(girder, batch, as_published=model == "paper")
        cases = stress_cases(draws, effects, component, model).values()
        damage = np.array([case_damage(draws, cycles, ranges, curve) for cycles, ranges in cases])
        batches.append(damage[damage.sum(axis=2).argmax(axis=0), np.arange(len(draws))])
    return np.concatenate(batches)


def stress_cases(
    draws: GirderDraws,
    effects: GirderEffects,
    component: str,
    model: Model = "governing",
    design: bool = False,
) -> dict[str, tuple[EffectCycles, Ranges]]:
    """The ways to a component's stress ranges: paper and equilibrium, or the left and the right end.

    Stirrups have Eq. 17 in every `model`. With `design`, the concrete's share of shear rests on fctd.
    """
    components = draws.girder.deck.components
    if component not in components:
        raise InputError(f"The deck has no '{component}'. {suggest(component, components)}")
    moment = effects.moment

    def paper() -> Ranges:
        per_moment, ranges = paper_stress_per_moment(draws, component, moment.highest), moment.ranges
        return lambda some: per_moment[some, None] * ranges

    def cracked() -> Ranges:
        grid = MomentGrid.under(moment.ends)
        table = equilibrium_table(draws, component, grid.levels)
        return lambda some: grid.ranges(table[some])

    def stirrups(shear: EffectCycles) -> Ranges:
        section = truss(draws, (shear.lowest, shear.highest), moment.highest, design)
        return lambda some: section.ranges(shear.ends, some)

    if component == "stirrups":
        ends = zip(("left", "right"), effects.shears, strict=False)
        return {end: (shear, stirrups(shear)) for end, shear in ends}
    models = {"paper": paper, "equilibrium": cracked}
    return {name: (moment, models[name]()) for name in (models if model == "governing" else [model])}


def steel_spectra(draw: GirderDraws, effects: GirderEffects, component: str) -> dict[str, Spectrum]:
    """The stress ranges of one draw, in each of `stress_cases`."""
    cases = stress_cases(draw, effects, component, design=True)
    return {name: Spectrum(ranges(slice(1))[0], cycles.counts) for name, (cycles, ranges) in cases.items()}


def case_damage(draws: GirderDraws, cycles: EffectCycles, ranges: Ranges, curve: SNCurve) -> Floats:
    """Eq. 2 for one of `stress_cases`, shape (draws, segments)."""
    lowest, slopes, ln_k = curve.segments()
    sums = np.zeros((len(draws), len(slopes)))
    rows = max(_BLOCK // max(len(cycles.counts), 1), 1)
    for start in range(0, len(draws), rows):
        some = slice(start, start + rows)
        _power_sums(ranges(some), draws.stress_factor[some], cycles.counts, lowest, slopes, sums[some])
    return sums * np.exp(-ln_k)


@kernel(fastmath={"reassoc", "nnan", "nsz"})
def _power_sums(
    ranges: Floats, factors: Floats, counts: Floats, lowest: Floats, slopes: Floats, sums: Floats
) -> None:
    """Σ n·Δσ^m over each segment. Whole slopes, as in all codes, take a loop that the compiler vectorises."""
    for draw in range(ranges.shape[0]):
        factor, upper, reached = factors[draw], np.inf, 0
        knee = lowest[max(len(lowest) - 2, 0)]
        for cycle in range(len(counts)):
            reached += factor * ranges[draw, cycle] >= knee
        # Usually every range lies below the last knee.
        for segment in range(0 if reached else len(slopes) - 1, len(slopes)):
            lower, slope, total = lowest[segment], slopes[segment], 0.0
            m = int(slope)
            if m == slope and m < 16:
                for cycle in range(len(counts)):
                    s = factor * ranges[draw, cycle]
                    s2 = s * s
                    s4 = s2 * s2
                    power = (s if m & 1 else 1.0) * (s2 if m & 2 else 1.0)
                    power *= (s4 if m & 4 else 1.0) * (s4 * s4 if m & 8 else 1.0) * counts[cycle]
                    total += power if (s >= lower) & (s < upper) else 0.0
            else:
                for cycle in range(len(counts)):
                    s = factor * ranges[draw, cycle]
                    if lower <= s < upper:
                        total += counts[cycle] * s**slope
            sums[draw, segment] = total
            upper = lower
