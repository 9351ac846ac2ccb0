"""Asks whether a curve of the user's own can be what they meant."""

from spanlife.core.caveat import Caveat
from spanlife.core.plausible import Plausible, implausible_values
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_settings import UserCurve

#: Curves are compared at this life, in cycles.
REFERENCE_CYCLES = 2e6
#: The weakest published detail has 25 MPa at that life, and the median curve of plain bars 245 MPa.
STRENGTH = Plausible(15, 260, "MPa")


def curve_doubts(settings: UserCurve, curve: SNCurve) -> list[Caveat]:
    """The doubts on a user's curve. Each of its numbers may be usual, and the curve still too strong."""
    doubts = list(implausible_values(settings))
    strength = float(curve.stress(REFERENCE_CYCLES))
    if doubts or STRENGTH.holds(strength):
        return doubts
    text = (
        f"The curve has {strength:.4g} MPa at two million cycles, outside the usual {STRENGTH}. "
        "Check `knee_stress`, which is a range in MPa, and `knee_cycles`."
    )
    return [Caveat.doubt("implausible_curve", text)]
