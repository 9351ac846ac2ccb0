"""The dynamic factor on a vehicle's axle loads."""

import math

from spanlife.bridge.settings import BridgeOptions
from spanlife.core.caveat import Caveat

#: The spans (m) from which Almeida's factor was derived.
ALMEIDA_SPANS = (7.5, 45.0)


def dynamic_terms(bridge: BridgeOptions) -> tuple[float, float]:
    """The factor is the first term plus the second times the speed in m/s.

    ``almeida`` is 1.099 + 1.439·π·v/(L·ω) with ω = 2π·95.4/L^0.933 (Carneiro et al. 2021, Eq. 10). On a
    continuous beam L is the shortest span, which gives the largest factor.
    """
    if bridge.dynamic_factor != "almeida":
        return float(bridge.dynamic_factor), 0.0
    span = min(bridge.spans)
    frequency = 2 * math.pi * 95.4 / span**0.933
    return 1.099, 1.439 * math.pi / (span * frequency)


def dynamic_caveats(bridge: BridgeOptions) -> list[Caveat]:
    shortest, longest = ALMEIDA_SPANS
    if bridge.dynamic_factor != "almeida" or (
        len(bridge.spans) == 1 and shortest <= bridge.spans[0] <= longest
    ):
        return []
    text = (
        f"Almeida's dynamic factor is for single spans of {shortest:g} to {longest:g} m; "
        "on this bridge it is an extrapolation."
    )
    return [Caveat.warning("dynamic_factor_extrapolated", text)]
