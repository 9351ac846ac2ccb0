"""Finds series whose tests cannot be what they seem: reversed run-out marks, or very low stresses.

`reading.plausibility` finds stresses and lives that are too high.
"""

import numpy as np

from spanlife.core import numbers
from spanlife.core.caveat import Caveat
from spanlife.resistance.specimens import FatigueTests

#: With sound marks a failure outlives few run-outs. With reversed ones, it outlives this share or more.
_OUTLIVED_SHARE = 0.8
#: The poorest steel joints have a mean strength at 2e6 cycles well above this, in MPa.
_WEAKEST = 10
#: The slopes along which the failures are moved to 2e6 cycles. Their strength must be too low on both.
_SLOPES = np.array([[3], [10]])


def reversed_marks(tests: FatigueTests) -> list[Caveat]:
    """Run-outs are the long tests at low stress. A doubt if the failures are those instead."""
    failures, runouts = tests.failures, tests.runouts
    if len(runouts) < 2 or len(failures) == 0 or failures.stress.mean() > runouts.stress.mean():
        return []
    if np.searchsorted(np.sort(runouts.cycles), failures.cycles).mean() < _OUTLIVED_SHARE * len(runouts):
        return []
    text = (
        "The run-out marks look flipped: the longest tests count as failures, and shorter tests at higher "
        "stresses as run-outs. A run-out is a test that was stopped unbroken. Correct the marks, or for a "
        "file set `runout_value`."
    )
    return [Caveat.doubt("runouts_look_reversed", text)]


def very_low_strength(failures: FatigueTests) -> list[Caveat]:
    """This errs on the safe side. Stresses up to 1 are ratios to the static strength, as for concrete."""
    if len(failures) == 0 or failures.stress.max() <= 1:
        return []
    strength = np.median(failures.stress * (failures.cycles / 2e6) ** (1 / _SLOPES), axis=1).max()
    if strength >= _WEAKEST:
        return []
    text = (
        f"The tests put the strength at 2×10⁶ cycles at {numbers.significant(strength, 2)} MPa or less, "
        "below that of any steel detail. Check the units (`stress_unit`, `cycles_unit`)."
    )
    return [Caveat.warning("very_low_strength", text)]
