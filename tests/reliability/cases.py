"""Small synthetic cases for the reliability tests and benchmark."""

import numpy as np
from scipy import stats

from spanlife.core.exposure import Exposure
from spanlife.cycles.loading import Loading
from spanlife.cycles.spectrum import Spectrum
from spanlife.damage.settings import ServiceOptions, StressOptions
from spanlife.reliability.assessment import LimitState
from spanlife.reliability.detail import detail_reliability
from spanlife.reliability.distributions import Weibull
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.inspections.settings import Inspection
from spanlife.reliability.inspections.updating import InspectionRecord
from spanlife.reliability.sampled import SampledAssessment
from spanlife.reliability.settings import ReliabilityOptions
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.design_curve import DesignCurve

TENDON_CAPACITY = Weibull(3.21, 1.20)
tendon_cdf = stats.weibull_min(3.21, scale=1.20).cdf
#: The record is one year at an ADTT of 1000, so its damage is the annual damage.
YEAR = Exposure(days=365.25, adtt=1000, vehicles=365_250)


def one_year(**service):
    return Horizon.of(ServiceOptions(**service), YEAR)


def assess(ln_damage, dimensions, capacity=TENDON_CAPACITY, seed=1, **options):
    """`ln_damage` gives the damage of the whole design life."""
    names = tuple((f"x{column}", "") for column in range(dimensions))
    state = LimitState(names, lambda u, ln_stress: ln_damage(u) - np.log(50) + 3 * ln_stress, capacity)
    return SampledAssessment(state, one_year(), ReliabilityOptions(**options), seed)


def detail_findings(
    curve,
    ranges,
    counts,
    service=None,
    seed=1,
    exposure=YEAR,
    record=None,
    explained=True,
    **options,
):
    """`curve` is an SNCurve, a DesignCurve, or the parameter sets of a fitted one."""
    loading = Loading(Spectrum(np.array(ranges, dtype=float), np.array(counts, dtype=float)), "MPa", exposure)
    design = DesignCurve("c", curve) if isinstance(curve, SNCurve) else curve
    if not isinstance(design, DesignCurve):
        design = DesignCurve("c", SNCurve(100, 2e6, (3,)), draws=curve)
    service = ServiceOptions(**service or {})
    record = record or InspectionRecord()
    plate = {"thickness_mm": record.thickness_mm, "welded": record.welded}
    stress = StressOptions(stress_per_effect=1, curves=["c"], **plate)
    return detail_reliability(
        loading, [design], stress, service, ReliabilityOptions(**options), seed, record.inspections, explained
    )


def inspected(*inspections, thickness_mm=20, **detail):
    """Each inspection is an age and a method, with its conditions if they are not normal."""
    parsed = (
        Inspection.parse(dict(zip(("age", "method", "conditions"), one, strict=False))) for one in inspections
    )
    return InspectionRecord(tuple(parsed), thickness_mm, **detail)


def lognormal(cv, count, rng):
    """Draws of mean 1."""
    variance = np.log(1 + cv**2)
    return rng.lognormal(-variance / 2, np.sqrt(variance), count)


def log_or_minus_infinity(damage):
    return np.log(damage, out=np.full(len(damage), -np.inf), where=damage > 0)
