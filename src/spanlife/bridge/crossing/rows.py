"""The rows that describe a detail's crossing."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from spanlife.bridge.influence.lines import DetailLines, InfluenceLine
from spanlife.bridge.settings import BridgeOptions, DetailOptions
from spanlife.cycles.counted import Cycles
from spanlife.cycles.loading import Effects
from spanlife.cycles.spectrum import Spectrum, exceedance

Rows = list[dict[str, Any]]
UNITS = {"moment": "kNm", "shear": "kN", "reaction": "kN"}
#: The most points of an influence line in its table.
TRACE = 400


def crossing_tables(
    effects: Effects,
    cycles: Iterable[Cycles],
    influence: DetailLines,
    bridge: BridgeOptions,
    detail: DetailOptions,
) -> dict[str, Rows]:
    spectrum, unit = effects.spectrum, UNITS.get(detail.effect or "", "")
    presence, counting = effects.governing.split("/")
    cubes = fifths = 0.0
    for part in cycles:
        exact = Spectrum(part.ranges, part.counts)
        cubes, fifths = cubes + exact.power_sum(3), fifths + exact.power_sum(5)
    summary = {
        "effect": detail.effect or "influence line",
        "at": detail.at,
        "unit": unit,
        "spans": " + ".join(f"{span:g}" for span in bridge.spans),
        "dynamic_factor": bridge.dynamic_factor,
        "presence": presence,
        "counting": counting,
        "vehicles": sum(effects.class_vehicles.values()),
        "cycles": spectrum.power_sum(0),
        "largest_range": spectrum.largest,
        "sum_range_3": cubes,
        "sum_range_5": fifths,
        "reading": " ".join(influence.notes),
    }
    steps = exceedance(spectrum)
    lines = influence.lines
    return {
        "crossings": [summary],
        "spectra": [
            {"range": size, "unit": unit, "exceedances": count}
            for size, count in zip(steps.ranges.tolist(), steps.counts.tolist(), strict=True)
        ],
        "influence_lines": [
            {"lane": lane, "position": x, "ordinate": y}
            for lane, line in ([(None, lines)] if isinstance(lines, InfluenceLine) else lines.items())
            for x, y in _trace(line)
        ],
    }


def _trace(line: InfluenceLine) -> list[list[float]]:
    """Evenly thinned points of the line, with its ends and extremes."""
    x, y = line.sampled()
    kept = np.arange(len(x)) % -(-len(x) // TRACE) == 0
    kept[[-1, np.argmin(y), np.argmax(y)]] = True
    points = np.column_stack([x, y])[kept]
    return points[np.r_[True, np.abs(np.diff(points, axis=0)).max(axis=1) > 1e-9 * line.peak]].tolist()
