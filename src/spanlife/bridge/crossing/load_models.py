"""The codes' fatigue load models on a detail's influence lines."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import product

import numpy as np

from spanlife.bridge.crossing.comparisons import ModelEffect
from spanlife.bridge.influence.lines import Lines, lines_by_lane
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep.history import Sweep
from spanlife.core.arrays import Floats
from spanlife.cycles.compression import RangeRule, whole_ranges
from spanlife.cycles.counted import Cycles
from spanlife.cycles.rainflow import RainflowCounter
from spanlife.cycles.spectrum import Spectrum
from spanlife.traffic.load_models import LOAD_MODELS, LoadModel
from spanlife.traffic.vehicles import Vehicles

#: A range below this part of a passage's largest is rounding noise.
ROUNDING = 1e-9


def model_effects(
    lines: Lines,
    bridge: BridgeOptions,
    trucks: Mapping[tuple[int, int], float],
    rule: RangeRule = whole_ranges,
) -> dict[str, ModelEffect]:
    """Drive each load model over the lines. `trucks` counts the traffic's by lane and direction (1 or -1)."""
    effects = {}
    for name, by_route in model_passages(lines, bridge, LOAD_MODELS, rule).items():
        (lane, _), worst = max(by_route.items(), key=lambda item: item[1].power_sum(3))
        total, alike = sum(trucks.values()), lane is None
        driven = [
            (by_route[None if alike else own, way], count / total) for (own, way), count in trucks.items()
        ]
        average = Spectrum.join(Spectrum(one.ranges, one.counts * share) for one, share in driven)
        effects[name] = ModelEffect(LOAD_MODELS[name].title, lane, worst.largest, average)
    return effects


def model_passages(
    lines: Lines, bridge: BridgeOptions, models: Mapping[str, LoadModel], rule: RangeRule = whole_ranges
) -> dict[str, dict[tuple[int | None, int], Spectrum]]:
    """The cycles of one passage of each model, with its own code's impact, by lane and direction.

    The lane is None where one line serves all lanes.
    """
    lanes = lines_by_lane(lines)
    plain = BridgeOptions.parse({"spans": bridge.spans})
    sweeps = {lane: Sweep(line, plain, alone=True) for lane, line in lanes.items()}
    covered = sum(line.area() for line in lanes.values())
    passages: dict[str, dict[tuple[int | None, int], Spectrum]] = {name: {} for name in models}
    for name, model in models.items():
        factor = model.impact(min(bridge.spans)) * model.fatigue_factor
        for (lane, sweep), direction in product(sweeps.items(), (1, -1)):
            cycles = _passage(model, _histories(sweep, _lorries(model, direction)), covered)
            passages[name][lane, direction] = Spectrum(
                rule(Cycles(cycles.ranges * factor, cycles.means * factor, cycles.counts)), cycles.counts
            )
    return passages


def _lorries(model: LoadModel, direction: int) -> Vehicles:
    """The distributed load is continued under the vehicle, and taken off its axles in return."""
    lorries = model.vehicles()
    relief = model.distributed_load * model.footprint[0] * model.footprint[1] / len(lorries.axle_load)
    return replace(
        lorries, axle_load=lorries.axle_load - relief, direction=lorries.direction * np.int8(direction)
    )


def _histories(sweep: Sweep, lorries: Vehicles) -> list[Floats]:
    return [
        values
        for run in (lambda: sweep.feed(lorries), sweep.finish)
        for history in run()
        for values in np.split(history.values.copy(), history.ends[:-1])
    ]


def _passage(model: LoadModel, histories: list[Floats], covered: float) -> Cycles:
    """The cycles of one passage among many. `covered` is the area under all lanes' lines, of either sign."""
    if model.distributed_load:  # an envelope check: one cycle from the least to the greatest effect
        size = np.ptp(histories[0]) + model.distributed_load * model.footprint[1] * covered
        extreme = histories[0][np.argmax(np.abs(histories[0]))]
        return Cycles(np.array([size]), np.array([np.copysign(size / 2, extreme)]), np.ones(1))
    parts = []
    for lorry, values in zip(model.lorries, histories, strict=True):
        # A history that repeats is counted from its largest value to the same again (ASTM E1049-85, 5.4.5).
        top = int(np.argmax(values))
        counter = RainflowCounter(gate=ROUNDING * np.ptp(values))
        counter.add(np.r_[values[top:], values[: top + 1]])
        cycles = counter.finish()
        parts.append(replace(cycles, counts=cycles.counts * lorry.share))
    return Cycles.join(parts)
