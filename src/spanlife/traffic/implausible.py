"""Some weighings are possible, but hard to believe. They are counted and reported, and stay in."""

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.traffic.faults import Fault, some
from spanlife.traffic.filters import off_the_sum
from spanlife.traffic.vehicles import Vehicles

# No vehicle in ordinary traffic passes these limits.
MAX_AXLE_LOAD = 300.0  # kN
MAX_GROSS = 2500.0  # kN
MAX_WHEELBASE = 60.0  # m
MIN_SPACING = 0.4  # m
MIN_SPEED, MAX_SPEED = 1.0, 60.0  # m/s
_GROSS_TOLERANCE = 0.2
#: A single vehicle beyond one of these can decide the damage.
_HEAVY_AXLE, _HEAVY_GROSS = f"an axle above {MAX_AXLE_LOAD:g} kN", f"a gross weight above {MAX_GROSS:g} kN"
#: The other limits deserve a word only if more than this share of the vehicles pass them.
_FEW_VEHICLES = 0.01


class ImplausibleVehicles:
    """Counts the kept vehicles that pass each limit of ordinary traffic."""

    def __init__(self, truck_weight: float) -> None:
        self._truck_weight, self._vehicles = truck_weight, 0
        self._counts: dict[str, int] = {}

    def add(self, vehicles: Vehicles) -> None:
        spacing, speed = vehicles.axle_spacing, vehicles.speed
        beyond = {
            _HEAVY_AXLE: vehicles.owners(vehicles.axle_load > MAX_AXLE_LOAD),
            _HEAVY_GROSS: vehicles.gross > MAX_GROSS,
            f"a wheelbase above {MAX_WHEELBASE:g} m": vehicles.wheelbase > MAX_WHEELBASE,
            f"a spacing below {MIN_SPACING:g} m": vehicles.owners((spacing > 0) & (spacing < MIN_SPACING)),
            f"a speed outside {MIN_SPEED:g} to {MAX_SPEED:g} m/s": (speed < MIN_SPEED) | (speed > MAX_SPEED),
            f"a gross weight {_GROSS_TOLERANCE:.0%} off the axles' sum": (
                off_the_sum(vehicles, _GROSS_TOLERANCE) & (vehicles.gross > self._truck_weight)
            ),
        }
        self._vehicles += len(vehicles)
        for name, marked in beyond.items():
            self._counts[name] = self._counts.get(name, 0) + int(marked.sum())

    def faults(self) -> list[Fault]:
        faults = []
        for name, count in self._counts.items():
            text = f"{count:,} kept vehicles have {name}. If that is a fault, `filters` can remove them."
            matters = name in (_HEAVY_AXLE, _HEAVY_GROSS) or count > _FEW_VEHICLES * self._vehicles
            if count:
                caveat = Caveat.warning("implausible_vehicles", text) if matters else None
                faults.append(Fault(f"implausible: {name}", count, "kept", "", caveat))
        return faults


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
