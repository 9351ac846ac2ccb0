"""Some weighings are possible, but hard to believe. They are counted and reported, and stay in."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.core.caveat import Caveat, Severity
from spanlife.traffic.faults import Fault, some
from spanlife.traffic.summary import TRUCK_WEIGHT
from spanlife.traffic.vehicles import Vehicles

# Hardly any vehicle in ordinary traffic passes these limits.
MAX_AXLE_LOAD = 300.0  # kN
MAX_GROSS = 2500.0  # kN
MAX_WHEELBASE = 60.0  # m
MIN_SPACING, MAX_SPACING = 0.4, 16.0  # m
#: The longest coaches have 8 m between their first two axles; the 3.2 m of a tractor are 10.5 ft.
MAX_FIRST_SPACING = 10.0  # m
MIN_SPEED, MAX_SPEED = 1.0, 60.0  # m/s
#: Even an empty truck has an axle above this, kN. Loads in kips or tonnes stay below it.
LIGHT_AXLE = 40.0
#: In real traffic, more than this share of the trucks have an axle that is not light.
_LEAST_LADEN = 0.25
_GROSS_TOLERANCE = 0.2
#: Beyond the first share of the vehicles, a limit deserves a warning. Beyond the second, the cause is no
#: longer a few bad weighings, but a wrong unit or column.
_FEW_VEHICLES, _MANY_VEHICLES = 0.01, 0.05


def gross_excess(vehicles: Vehicles, share: float) -> Floats:
    """Give how far, in kN, each gross weight is off its axles' sum beyond this share of that sum."""
    total = vehicles.over_axles(np.add, vehicles.axle_load)
    return np.abs(vehicles.gross - total) - share * total


def _first_spacings(vehicles: Vehicles) -> Floats:
    """Give the distance between each vehicle's first two axles, or 0 if it has only one."""
    return vehicles.axle_spacing[np.minimum(vehicles.axle_start[:-1] + 1, vehicles.axle_start[1:] - 1)]


@dataclass(frozen=True)
class _Limit:
    """`beyond` marks the vehicles that pass the limit, which concerns this `quantity`."""

    rule: str
    quantity: str
    beyond: Callable[[Vehicles], Flags]
    #: Whether a single such vehicle can decide the damage.
    decisive: bool = False


_LIMITS = (
    _Limit(
        f"an axle above {MAX_AXLE_LOAD:g} kN", "loads", lambda v: v.owners(v.axle_load > MAX_AXLE_LOAD), True
    ),
    _Limit(f"a gross weight above {MAX_GROSS:g} kN", "gross", lambda v: v.gross > MAX_GROSS, True),
    _Limit(f"a wheelbase above {MAX_WHEELBASE:g} m", "spacings", lambda v: v.wheelbase > MAX_WHEELBASE),
    _Limit(
        f"a spacing below {MIN_SPACING:g} m",
        "spacings",
        lambda v: v.owners((v.axle_spacing > 0) & (v.axle_spacing < MIN_SPACING)),
    ),
    _Limit(
        f"a spacing above {MAX_SPACING:g} m", "spacings", lambda v: v.owners(v.axle_spacing > MAX_SPACING)
    ),
    _Limit(
        f"a first spacing above {MAX_FIRST_SPACING:g} m",
        "spacings",
        lambda v: _first_spacings(v) > MAX_FIRST_SPACING,
    ),
    _Limit(
        f"a speed outside {MIN_SPEED:g} to {MAX_SPEED:g} m/s",
        "speed",
        lambda v: (v.speed < MIN_SPEED) | (v.speed > MAX_SPEED),
    ),
    _Limit(
        f"a gross weight {_GROSS_TOLERANCE:.0%} off the axles' sum",
        "gross",
        lambda v: (gross_excess(v, _GROSS_TOLERANCE) >= 0) & (v.gross > TRUCK_WEIGHT),
    ),
)


class ImplausibleVehicles:
    """Counts the kept vehicles that pass each limit of ordinary traffic."""

    def __init__(self) -> None:
        self._vehicles = self._trucks = self._laden = 0
        self._beyond: Counter[_Limit] = Counter()
        self._trucks_beyond: Counter[_Limit] = Counter()

    def add(self, vehicles: Vehicles) -> None:
        trucks = vehicles.gross > TRUCK_WEIGHT
        heaviest_axle = vehicles.over_axles(np.maximum, vehicles.axle_load)
        self._vehicles += len(vehicles)
        self._trucks += int(np.count_nonzero(trucks))
        self._laden += int(np.count_nonzero(trucks & (heaviest_axle >= LIGHT_AXLE)))
        for limit in _LIMITS:
            marked = limit.beyond(vehicles)
            self._beyond[limit] += int(np.count_nonzero(marked))
            self._trucks_beyond[limit] += int(np.count_nonzero(marked & trucks))

    def faults(self) -> list[Fault]:
        faults, doubted = [], set()
        for limit, count in (+self._beyond).items():
            # A wrong unit passes several limits, and is said once.
            caveat = None if limit.quantity in doubted else self._caveat(limit)
            if caveat and caveat.severity == Severity.DOUBT:
                doubted.add(limit.quantity)
            faults.append(Fault(f"implausible: {limit.rule}", count, "kept", "", caveat))
        if self._laden < _LEAST_LADEN * self._trucks:
            light = self._trucks - self._laden
            text = (
                f"{light:,} of {self._trucks:,} trucks have no axle above {LIGHT_AXLE:g} kN, which is too "
                "light for real trucks. The loads may be in kips, or be those of single wheels. In a table, "
                "check `units.loads` and `columns`."
            )
            doubt = Caveat.doubt("implausible_loads", text)
            faults.append(Fault(f"implausible: no axle above {LIGHT_AXLE:g} kN", light, "kept", "", doubt))
        return faults

    def _caveat(self, limit: _Limit) -> Caveat | None:
        count, trucks = self._beyond[limit], self._trucks_beyond[limit]
        if trucks > max(_MANY_VEHICLES * self._trucks, 1):
            text = (
                f"{trucks:,} of {self._trucks:,} trucks have {limit.rule}. That suggests a wrong unit or "
                f"column: in a table, check `units.{limit.quantity}` and `columns`."
            )
            return Caveat.doubt(f"implausible_{limit.quantity}", text)
        if limit.decisive or count > _FEW_VEHICLES * self._vehicles:
            text = (
                f"{count:,} kept vehicles have {limit.rule}. If that is a fault, `filters` can remove them."
            )
            return Caveat.warning("implausible_vehicles", text)
        return None


class DefaultWeights:
    """Finds the gross weights that a station writes in place of a failed weighing."""

    #: Weights are compared to 0.01 kN, the finest step of any format, up to 1,000 kN.
    _CELLS_PER_KN, _HEAVIEST = 100, 1000
    #: A default occurs at least this often, and in at least this share of the records.
    _LEAST_COUNT, _LEAST_SHARE = 20, 0.005
    #: It is this many times as common as any other weight within these multiples of it.
    _PEAK, _NEAR = 10, (0.7, 1.5)
    #: With fewer different weights near it, the file holds a few model lorries and no default.
    _LEAST_NEIGHBOURS = 10

    def __init__(self, truck_weight: float) -> None:
        self._truck_weight = truck_weight
        self._counts = np.zeros(self._HEAVIEST * self._CELLS_PER_KN + 1, np.int64)

    def add(self, vehicles: Vehicles) -> None:
        """Count vehicles that have not yet been filtered."""
        size = len(self._counts)
        cells = np.round(vehicles.gross[vehicles.gross > 0] * self._CELLS_PER_KN).clip(max=size - 1)
        self._counts += np.bincount(cells.astype(int), minlength=size)

    def faults(self) -> list[Fault]:
        counts, found = self._counts[:-1], []
        least = max(self._LEAST_COUNT, self._LEAST_SHARE * counts.sum())
        for cell in np.flatnonzero(counts >= least).tolist():
            near = np.sort(counts[int(self._NEAR[0] * cell) : int(self._NEAR[1] * cell) + 1])
            varied = np.count_nonzero(near) > self._LEAST_NEIGHBOURS
            if varied and counts[cell] == near[-1] >= self._PEAK * near[-2]:
                found.append(cell)
        if not found:
            return []
        count = int(counts[found].sum())
        weights = some([f"{cell / self._CELLS_PER_KN:g} kN" for cell in found])
        text = f"{count:,} vehicles weigh exactly {weights}, which looks like a default for unweighed ones."
        of_trucks = max(found) / self._CELLS_PER_KN > self._truck_weight
        caveat = Caveat.warning("default_weight", text) if of_trucks else None
        return [Fault("default weight", count, "left to the filters", f"Exactly {weights}.", caveat)]
