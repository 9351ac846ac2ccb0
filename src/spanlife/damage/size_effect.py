"""A thick plate is weaker in fatigue than the specimens behind its curve (EN 1993-1-9, 7.2.2)."""

import math
import re
from dataclasses import replace

from spanlife.core.caveat import Caveat
from spanlife.damage.settings import StressOptions
from spanlife.resistance.design_curve import DesignCurve

#: k_s = (25 / t)^0.2 above this thickness in mm (EN 1993-1-9, Table 8.3).
REFERENCE_THICKNESS, EXPONENT = 25.0, 0.2
#: The catalogue's names for that code's curves of direct stress.
EN_1993_CURVE = re.compile(r"en1993_\d+")
#: These curves' own codes have no size effect for them.
WITHOUT_SIZE_EFFECT = ("aashto_", "en1993_shear_")


def size_factor(curve_name: str, stress: StressOptions) -> float:
    """The factor k_s on the strength that the curve of this name gives the detail.

    >>> round(size_factor("en1993_80", StressOptions(stress_per_effect=1, curves=["c"], thickness_mm=40)), 3)
    0.91
    """
    applies = bool(EN_1993_CURVE.fullmatch(curve_name)) if stress.size_effect is None else stress.size_effect
    if not applies or stress.thickness_mm is None:
        return 1.0
    return float(min(REFERENCE_THICKNESS / stress.thickness_mm, 1.0) ** EXPONENT)


def size_notes(curve_name: str, stress: StressOptions) -> list[Caveat]:
    """Say so if the size effect lowers this curve, or if a thick plate gets none without being
    asked about.
    """
    if (factor := size_factor(curve_name, stress)) == 1:
        thick = (stress.thickness_mm or 0) > REFERENCE_THICKNESS
        if not thick or stress.size_effect is not None or curve_name.startswith(WITHOUT_SIZE_EFFECT):
            return []
        text = (
            f"The plate is {stress.thickness_mm:g} mm thick, and this curve is not lowered for that. Set "
            "`size_effect: true` "
            "for EN 1993-1-9's (25/t)^0.2, or false if the curve covers this thickness."
        )
        return [Caveat.warning("size_effect_unset", text)]
    text = (
        f"The plate is {stress.thickness_mm:g} mm thick, so the curve's stresses are multiplied by "
        f"{factor:.3f} "
        "(EN 1993-1-9's size effect). Set `size_effect: false` if the detail's category has none."
    )
    return [Caveat.note("size_effect", text)]


def with_size_effect(design: DesignCurve, stress: StressOptions) -> DesignCurve:
    """The detail's own curve: every stress of `design`, and of its draws, is multiplied by k_s."""
    factor, curve, draws = size_factor(design.name, stress), design.curve, design.draws
    if factor == 1 or curve is None:
        return design
    if draws is not None:
        shift = math.log(factor)
        limit = None if draws.limit_mu is None else draws.limit_mu + shift
        draws = replace(draws, beta0=draws.beta0 - draws.beta1 * shift, limit_mu=limit)
    return replace(design, curve=curve.scaled(factor), draws=draws)
