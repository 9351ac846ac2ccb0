"""Three filters remove the impossible. Those of Carneiro et al. 2021, section 3.2, can follow them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spanlife.core.arrays import Flags, Floats
from spanlife.traffic.dropped_damage import WeightCount
from spanlife.traffic.implausible import gross_excess
from spanlife.traffic.settings import Filters, LongAndLight
from spanlife.traffic.vehicles import Vehicles

#: This keeps a value on its limit, whatever unit it was converted from.
_TOLERANCE = 1e-9
BRAZIL = {
    "min_gross": 62,
    "min_axle": 22,
    "max_tandem": 320,
    "min_spacing": 0.92,
    "max_length": 36,
    "long_and_light": LongAndLight.model_construct(),
    "max_axle": 180,
    "gross_tolerance": 0.1,
    "wheelbase_excess": 0,
    "min_length": 5,
    "max_speed_kmh": 170,
    "max_first_axle": 100,
    "max_gross": 1500,
}


def axle_groups(vehicles: Vehicles, within: float) -> tuple[NDArray[np.intp], NDArray[np.intp], Floats]:
    """Give the first axle, the size and the load of each group of axles at most `within` m apart."""
    opens = vehicles.axle_spacing > within + _TOLERANCE
    opens[vehicles.axle_start[:-1]] = True
    first = np.flatnonzero(opens)
    return first, np.diff(first, append=len(opens)), np.add.reduceat(vehicles.axle_load, first)


def _short_spacing(vehicles: Vehicles, limit: float) -> Flags:
    close = vehicles.axle_spacing <= limit
    if np.count_nonzero(close) == len(vehicles):  # only the first axles, whose spacing is 0
        return np.zeros(len(vehicles), bool)
    close[vehicles.axle_start[:-1]] = False
    return vehicles.owners(close)


def _heavy_tandem(vehicles: Vehicles, limit: float, within: float) -> Flags:
    first, axles, load = axle_groups(vehicles, within)
    heavy = np.zeros(len(vehicles.axle_load), bool)
    heavy[first[(axles == 2) & (load > limit + _TOLERANCE)]] = True
    return vehicles.owners(heavy)


@dataclass
class Filter:
    """`fails` marks the vehicles to remove. It can judge only those whose field `needs` was recorded."""

    number: int | None
    name: str
    rule: str
    fails: Callable[[Vehicles], Flags]
    needs: str = ""
    removed: int = 0
    judged: int = 0
    unjudged: int = 0
    removed_weights: WeightCount = field(default_factory=WeightCount)

    @property
    def applied(self) -> bool:
        return self.judged > 0 or self.unjudged == 0


def _limits(within: float) -> dict[str, tuple[str, str, Callable[[Vehicles, Any], Flags]]]:
    """For each setting, in the paper's order, give its rule in words, the field it needs and its test."""
    return {
        "min_gross": ("gross weight ≤ {:g} kN", "", lambda v, x: v.gross <= x + _TOLERANCE),
        "min_axle": ("an axle load ≤ {:g} kN", "", lambda v, x: v.owners(v.axle_load <= x + _TOLERANCE)),
        "max_tandem": ("a tandem > {:g} kN", "", lambda v, x: _heavy_tandem(v, x, within)),
        "min_spacing": ("a spacing ≤ {:g} m", "", lambda v, x: _short_spacing(v, x + _TOLERANCE)),
        "max_length": ("length > {:g} m", "length", lambda v, x: v.length > x + _TOLERANCE),
        "long_and_light": (
            "length > {0.length:g} m and gross weight ≤ {0.gross:g} kN",
            "length",
            lambda v, x: (v.length > x.length + _TOLERANCE) & (v.gross <= x.gross + _TOLERANCE),
        ),
        "max_axle": ("an axle load > {:g} kN", "", lambda v, x: v.owners(v.axle_load > x + _TOLERANCE)),
        "gross_tolerance": (
            "gross weight off the axles' sum by ≥ {:.1%}",
            "gross",
            lambda v, x: gross_excess(v, x) >= -_TOLERANCE,
        ),
        "wheelbase_excess": (
            "sum of spacings > length + {:g} m",
            "length",
            lambda v, x: v.wheelbase > v.length + x + _TOLERANCE,
        ),
        "min_length": ("length < {:g} m", "length", lambda v, x: v.length < x - _TOLERANCE),
        "max_speed_kmh": ("speed > {:g} km/h", "speed", lambda v, x: v.speed * 3.6 > x + _TOLERANCE),
        "max_first_axle": (
            "first axle > {:g} kN",
            "",
            lambda v, x: v.axle_load[v.axle_start[:-1]] > x + _TOLERANCE,
        ),
        "max_gross": ("gross weight > {:g} kN", "", lambda v, x: v.gross > x + _TOLERANCE),
    }


class FilterChain:
    """The filters run in order, and each counts what it removes of the vehicles that reach it."""

    def __init__(self, settings: Filters, has_speed: bool = True) -> None:
        def stands_still(v: Vehicles) -> Flags:
            return ~(v.speed > 0) if has_speed else v.speed <= 0

        self.basic = [
            Filter(None, "axle_load", "a negative or zero axle load", lambda v: v.owners(v.axle_load <= 0)),
            Filter(None, "spacing", "a negative or zero axle spacing", lambda v: _short_spacing(v, 0)),
            Filter(
                None, "speed", "a speed of 0, negative or missing", stands_still, "" if has_speed else "speed"
            ),
        ]
        limits: dict[str, Any] = dict(BRAZIL) if settings.preset == "brazil" else {}
        #: The filters that the user set, as against those of a preset.
        self.chosen = settings.model_fields_set
        limits |= {name: getattr(settings, name) for name in settings.model_fields_set}
        self.further = [
            Filter(number, name, rule.format(limit), _bound(test, limit), needs)
            for number, (name, (rule, needs, test)) in enumerate(_limits(settings.group_spacing).items(), 1)
            if (limit := limits.get(name)) is not None
        ]

    @property
    def all(self) -> list[Filter]:
        return self.basic + self.further

    def apply(self, vehicles: Vehicles, has_gross: Flags) -> tuple[Flags, Flags]:
        """Mark the possible vehicles, and the kept ones. `has_gross` marks a recorded gross weight."""
        left = np.ones(len(vehicles), bool)
        masks = []
        for filters in (self.basic, self.further):
            for one in filters:
                judged = left
                if one.needs:
                    judged = left & (
                        has_gross if one.needs == "gross" else ~np.isnan(getattr(vehicles, one.needs))
                    )
                failed = judged & one.fails(vehicles)
                one.judged += int(np.count_nonzero(judged))
                one.unjudged += int(np.count_nonzero(left) - np.count_nonzero(judged))
                one.removed += int(np.count_nonzero(failed))
                if failed.any():
                    one.removed_weights.add(vehicles.take(failed))
                left = left & ~failed
            masks.append(left)
        return masks[0], masks[1]


def _bound(test: Callable[[Vehicles, Any], Flags], limit: Any) -> Callable[[Vehicles], Flags]:
    return lambda vehicles: test(vehicles, limit)
