"""A weld's crack grows by Paris's law from a small flaw to the plate's thickness, as the damage grows."""

import re

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.damage.settings import StressOptions
from spanlife.reliability.distributions import Lognormal

#: The depth of the initial flaw, mm: a mean of 0.15 and a CV of 0.66 (JCSS Probabilistic Model Code, 3.12).
INITIAL_DEPTH = Lognormal.from_moments(0.15, 0.66 * 0.15)
#: Gauss-Hermite quadrature over that depth. The chance of a miss is smooth in it, so few points are exact.
_SCORES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(7)
FLAW_DEPTHS, FLAW_WEIGHTS = np.exp(INITIAL_DEPTH.ln_value(_SCORES)), _WEIGHTS / _WEIGHTS.sum()
#: The catalogue's curves for plain or riveted steel, and for the steels in concrete.
UNWELDED_CURVE = re.compile(
    r"en1993_1[46]0|iiw_1[46]0|aashto_a|dnv_b[12]|greiner|(fib|crespo|en1992|dangelo|tno)_.*"
)


def is_welded(curve_name: str, stress: StressOptions) -> bool:
    """A detail counts as welded unless it says otherwise, or says nothing and has a curve for other steel."""
    return stress.welded if "welded" in stress.model_fields_set else not UNWELDED_CURVE.fullmatch(curve_name)


def crack_depth(used: Floats, initial: Floats, thickness: float) -> Floats:
    """The depth in mm once the share `used` of the life is spent, with Paris's exponent 3.

    >>> crack_depth(np.array([0, 0.5, 1]), np.array(0.25), thickness=16).round(2)
    array([ 0.25,  0.79, 16.  ])
    """
    return ((1 - used) * initial**-0.5 + used * thickness**-0.5) ** -2


def ln_miss(used: Floats, thickness: float, detection: tuple[float, float]) -> Floats:
    """The log of the chance that an inspection misses the crack. A last axis is added for `FLAW_DEPTHS`."""
    half_found, sharpness = detection
    depth = crack_depth(used[..., None], np.minimum(FLAW_DEPTHS, thickness), thickness)
    return -np.log1p((depth / half_found) ** sharpness)
