"""Finds series whose tests cannot be what they seem: reversed run-out marks, and wrong units."""

import numpy as np

from spanlife.core import numbers
from spanlife.core.caveat import Caveat
from spanlife.resistance.specimens import FatigueTests

#: With sound marks a failure outlives few run-outs. With reversed ones, it outlives this share or more.
_OUTLIVED_SHARE = 0.8
#: Mean strengths at 2e6 cycles, in MPa. The best plain steels and strands stay below the upper one, and
#: the poorest joints above the lower one.
_WEAKEST, _STRONGEST = 10, 700
#: The slopes along which the failures are moved to 2e6 cycles. Their strength must be implausible on both.
_SLOPES = np.array([[3], [10]])
#: At 20 Hz a test of this many cycles takes a month, so no series has most of its failures beyond it.
_LONGEST_MEDIAN_LIFE = 5e7


def series_caveats(tests: FatigueTests) -> list[Caveat]:
    """These hold whatever method is fitted."""
    first = tests.without_retests
    return reversed_marks(first) + _implausible_lives(first.failures) + _implausible_strength(first.failures)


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


def _implausible_lives(failures: FatigueTests) -> list[Caveat]:
    if len(failures) == 0 or np.median(failures.cycles) <= _LONGEST_MEDIAN_LIFE:
        return []
    text = (
        f"Half of the failures lasted {numbers.cycles(float(np.median(failures.cycles)))} cycles or more, "
        "which only ultrasonic tests reach. Check the unit of the lives (`cycles_unit`)."
    )
    return [Caveat.doubt("implausible_lives", text)]


def _implausible_strength(failures: FatigueTests) -> list[Caveat]:
    # Stresses up to 1 are ratios to the static strength, as is usual for concrete.
    if len(failures) == 0 or failures.stress.max() <= 1:
        return []
    strengths = np.median(failures.stress * (failures.cycles / 2e6) ** (1 / _SLOPES), axis=1)
    cure = "Check the units of the stresses and of the lives (`stress_unit`, `cycles_unit`)."
    if strengths.min() > _STRONGEST:
        found = f"{numbers.significant(strengths.min(), 2)} MPa or more"
        text = f"The tests put the strength at 2×10⁶ cycles at {found}, which no detail reaches. {cure}"
        return [Caveat.doubt("implausible_strength", text)]
    if strengths.max() < _WEAKEST:
        found = f"{numbers.significant(strengths.max(), 2)} MPa or less"
        text = (
            f"The tests put the strength at 2×10⁶ cycles at {found}, below that of any steel detail. {cure}"
        )
        return [Caveat.warning("very_low_strength", text)]
    return []
