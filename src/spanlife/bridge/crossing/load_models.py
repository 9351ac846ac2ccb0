"""The codes' fatigue load models on a detail's influence lines."""

from dataclasses import replace

import numpy as np

from spanlife.bridge.crossing.comparisons import ModelEffect
from spanlife.bridge.influence.lines import Lines, lines_by_lane
from spanlife.bridge.settings import BridgeOptions
from spanlife.bridge.sweep.history import Sweep
from spanlife.core.arrays import Floats
from spanlife.cycles.rainflow import RainflowCounter
from spanlife.cycles.spectrum import Spectrum
from spanlife.traffic.load_models import LOAD_MODELS, LoadModel
from spanlife.traffic.vehicles import Vehicles


def model_effects(lines: Lines, bridge: BridgeOptions) -> dict[str, ModelEffect]:
    """Each model with its own code's impact, in the lane and the direction with the largest Σ n·range³."""
    lanes = lines_by_lane(lines)
    plain = BridgeOptions.parse({"spans": bridge.spans})
    sweeps = {lane: Sweep(line, plain, alone=True) for lane, line in lanes.items()}
    covered = sum(line.area() for line in lanes.values())
    effects = {}
    for name, model in LOAD_MODELS.items():
        factor = model.impact(min(bridge.spans)) * model.fatigue_factor
        choices = [
            (lane, _passage(model, _histories(sweep, _lorries(model, direction)), covered))
            for lane, sweep in sweeps.items()
            for direction in (1, -1)
        ]
        lane, spectrum = max(choices, key=lambda choice: choice[1].power_sum(3))
        effects[name] = ModelEffect(model.title, lane, Spectrum(spectrum.ranges * factor, spectrum.counts))
    return effects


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


def _passage(model: LoadModel, histories: list[Floats], covered: float) -> Spectrum:
    """The cycles of one passage among many. `covered` is the area under all lanes' lines, of either sign."""
    if model.distributed_load:  # an envelope check: one cycle from the least to the greatest effect
        distributed = model.distributed_load * model.footprint[1] * covered
        return Spectrum(np.array([np.ptp(histories[0]) + distributed]), np.ones(1))
    ranges, counts = [], []
    for lorry, values in zip(model.lorries, histories, strict=True):
        # A history that repeats is counted from its largest value to the same again (ASTM E1049-85, 5.4.5).
        top = int(np.argmax(values))
        counter = RainflowCounter(gate=1e-9 * np.ptp(values))
        counter.add(np.r_[values[top:], values[: top + 1]])
        cycles = counter.finish()
        ranges.append(cycles.ranges)
        counts.append(cycles.counts * lorry.share)
    return Spectrum(np.concatenate(ranges), np.concatenate(counts))
