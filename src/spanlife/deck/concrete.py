"""The concrete's properties, in MPa, follow from its strength (NBR 6118, 8.2.5 and 8.2.8)."""

from math import log, sqrt

#: E / G.
SHEAR_MODULUS_RATIO = 2.4


def secant_modulus(fck: float) -> float:
    """Ecs with granite aggregate.

    >>> round(secant_modulus(40))
    31876
    """
    tangent = 5600 * sqrt(fck) if fck <= 50 else 21_500 * (fck / 10 + 1.25) ** (1 / 3)
    return min(0.8 + 0.2 * fck / 80, 1) * tangent


def tensile_strength(fck: float) -> float:
    """The lower characteristic value fct = 0.7·fctm, which is 0.21·fck^(2/3) up to 50 MPa."""
    return 0.7 * (0.3 * fck ** (2 / 3) if fck <= 50 else 2.12 * log(1 + 0.11 * fck))
