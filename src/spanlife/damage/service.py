"""From the damage of a record to years of service."""

import math

from spanlife.damage.settings import ServiceOptions

#: The exponential of more than this would overflow.
LARGEST_EXPONENT = 700.0


def partial_factor(service: ServiceOptions) -> float:
    """Dividing the curve's stresses by γMf does the same damage as multiplying the ranges by it."""
    return service.load_factor * service.strength_factor


def equivalent_years(service: ServiceOptions, age: float) -> float:
    """The traffic from the opening until `age` (years), in years of today's traffic."""
    ahead = age - service.years_served
    growth = service.traffic_growth if ahead > 0 else service.past_growth
    return _series(ahead, growth) - _series(-service.years_served, service.past_growth)


def life_years(service: ServiceOptions, annual_damage: float) -> float:
    """The age at which the damage reaches 1, given today's annual damage; infinite if it never does."""
    if annual_damage == 0:
        return math.inf
    left = 1 / annual_damage - equivalent_years(service, service.years_served)
    growth = service.traffic_growth if left > 0 else service.past_growth
    if growth == 0 and service.past_growth == 0:
        return 1 / annual_damage
    if growth * left <= -1:
        return math.inf if left > 0 else 0.0
    return service.years_served + (math.log1p(growth * left) / math.log1p(growth) if growth else left)


def remaining_years(service: ServiceOptions, annual_damage: float) -> float:
    """Years from today until the damage reaches 1; negative if it already has."""
    return life_years(service, annual_damage) - service.years_served


def _series(years: float, growth: float) -> float:
    """1 + (1 + growth) + (1 + growth)² + … with `years` terms, continued to any real number of them."""
    return math.expm1(min(years * math.log1p(growth), LARGEST_EXPONENT)) / growth if growth else years
