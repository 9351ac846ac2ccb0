"""The way from a record's cycles to a life is written out, so that a checker can follow it by hand."""

import math
from itertools import pairwise

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.exposure import Exposure
from spanlife.core.findings import Findings
from spanlife.core.table_spec import Row
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage import tables
from spanlife.damage.miner import REFERENCE_CYCLES, damages
from spanlife.damage.service import equivalent_years, partial_factor
from spanlife.damage.settings import ServiceOptions
from spanlife.resistance.curve import SNCurve

#: The spectrum gets at most this many bins of a round width, and one for the ranges that do no damage.
MOST_BINS = 10
ROUND_WIDTHS = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


def calculation(
    spectrum: Spectrum,
    curve: SNCurve,
    service: ServiceOptions,
    exposure: Exposure,
    stress_per_effect: float = 1.0,
    size_factor: float = 1.0,
    *,
    labels: Row,
) -> Findings:
    """The tables `damage_bins`, `curve_segments` and `life_factors` of one curve, with `labels` on each row.

    `curve` has its size effect already, and `size_factor` only says how large that was.
    """
    factor = stress_per_effect * partial_factor(service)
    common = {
        "stress_per_effect": stress_per_effect,
        **{key: getattr(service, key) for key in ("load_factor", "strength_factor", "years_served")},
        **{key: getattr(service, key) for key in ("past_growth", "traffic_growth")},
        "size_factor": size_factor,
        "days": exposure.days,
        "recorded_adtt": exposure.adtt,
        "unweighed_factor": exposure.unweighed_factor,
        "equivalent_years": equivalent_years(service, service.required_life),
    }
    scales = exposure.annual_scales(service.adtt)
    findings = Findings()
    findings.add(
        tables.DAMAGE_BINS, _bins(Spectrum(spectrum.ranges * factor, spectrum.counts), curve), **labels
    )
    findings.add(tables.CURVE_SEGMENTS, _segments(curve), **labels)
    findings.add(
        tables.LIFE_FACTORS,
        [common | {"adtt": adtt, "annual_factor": scale} for adtt, scale in scales],
        **labels,
    )
    return findings


def _bins(stresses: Spectrum, curve: SNCurve) -> list[Row]:
    """From the largest ranges down. A bin's `stress` is the constant range that does its cycles' damage."""
    each, rows = damages(stresses, curve), []
    harmful, cutoff = each > 0, float(curve.segments()[0][-1])
    edges = _edges(cutoff, stresses.largest).tolist() if harmful.any() else []
    numbers = np.searchsorted(edges[1:-1], stresses.ranges, "right")
    for number, (low, high) in enumerate(pairwise(edges)):
        inside = harmful & (numbers == number)
        if inside.any():
            cycles, damage = float(stresses.counts[inside].sum()), float(each[inside].sum())
            life = cycles / damage
            rows.append(
                _bin(low, high, cycles, damage)
                | {"stress": float(curve.stress(life)), "cycles_to_failure": life}
            )
    if idle := float(stresses.counts[~harmful].sum()):
        rows.insert(0, _bin(0.0, cutoff, idle, 0.0) | {"stress": None, "cycles_to_failure": math.inf})
    return rows[::-1]


def _bin(low: float, high: float, cycles: float, damage: float) -> Row:
    return {"stress_from": low, "stress_to": high, "cycles": cycles, "damage": damage}


def _edges(cutoff: float, largest: float) -> Floats:
    """Round stresses from the cut-off to the largest range."""
    if largest <= cutoff:
        return np.array([cutoff, cutoff])
    decade = 10.0 ** math.floor(math.log10((largest - cutoff) / MOST_BINS))
    widths = (decade * width for width in (*ROUND_WIDTHS, 2 * ROUND_WIDTHS[-1]))
    width = next(one for one in widths if math.ceil(largest / one) - math.floor(cutoff / one) <= MOST_BINS)
    return np.r_[
        cutoff, width * np.arange(math.floor(cutoff / width) + 1, math.ceil(largest / width)), largest
    ]


def _segments(curve: SNCurve) -> list[Row]:
    """Each segment is given at its upper knee; the first at 2e6 cycles, or at an earlier knee."""
    lowest, slopes, ln_k = curve.segments()
    first = min([REFERENCE_CYCLES, *curve.knee_cycles])
    return [
        {
            "slope": slope,
            "through_cycles": cycles,
            "through_stress": math.exp((constant - math.log(cycles)) / slope),
            "lowest_stress": low,
            "source": curve.source,
        }
        for low, slope, constant, cycles in zip(
            lowest.tolist(),
            slopes.tolist(),
            ln_k.tolist(),
            (first, *curve.knee_cycles),
            strict=True,
        )
    ]
