"""The statistics of the kept vehicles (Carneiro et al. 2021, section 3.2) are gathered chunk by chunk.

Sums are of integers, so that they do not depend on where the chunks end.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from spanlife.core.table_spec import Row
from spanlife.traffic.filters import axle_groups
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.summary import LORRY_WEIGHT
from spanlife.traffic.vehicles import Vehicles

#: Histogram -> the width of its bars, kN.
_WIDTHS = {"gross": 20, "axle": 5, "first axle": 5, "single axle": 5, "tandem": 10, "tridem": 10}
_BARS = 150
_N_PER_KN = 1000
#: Weights are rounded to 0.1 kN before their fifth powers are summed.
_STEPS_PER_KN = 10


class TrafficStatistics:
    """Classes and weights are those of the trucks."""

    def __init__(self, options: SelectionOptions) -> None:
        self._truck_weight, self._group_spacing = options.truck_weight, options.filters.group_spacing
        self._names: tuple[str, ...] = ()
        #: For each class: its vehicles, its trucks, their axles, and their weight in N.
        self._sums = np.zeros((4, 0), np.int64)
        self._lightest, self._heaviest = np.zeros(0), np.zeros(0)
        self._bars = {name: np.zeros(_BARS, np.int64) for name in _WIDTHS}
        #: For each lane with vehicles: its lorries, and the sum of the fifth powers of their weights.
        self._lorries: dict[int, tuple[int, int]] = {}

    def gather(self, chunks: Iterable[Vehicles]) -> Iterator[Vehicles]:
        """Pass the chunks on unchanged, and add each to the statistics."""
        for chunk in chunks:
            if len(chunk):
                trucks = chunk.take(chunk.gross > self._truck_weight)
                self._add_lorries(chunk)
                self._add_classes(chunk, trucks)
                self._add_weights(trucks)
            yield chunk

    @property
    def lanes(self) -> list[int]:
        return sorted(self._lorries)

    def lorries(self, lane: int) -> tuple[int, float]:
        """Give a lane's number of lorries, and the fifth-power mean of their gross weights, kN."""
        count, powers = self._lorries[lane]
        return count, (powers / max(count, 1)) ** (1 / 5) / _STEPS_PER_KN

    def _add_lorries(self, vehicles: Vehicles) -> None:
        for lane in np.flatnonzero(np.bincount(vehicles.lane)).tolist():
            gross = vehicles.gross[(vehicles.lane == lane) & (vehicles.gross > LORRY_WEIGHT)]
            steps, counts = np.unique(np.round(gross * _STEPS_PER_KN).astype(int), return_counts=True)
            powers = sum(count * step**5 for step, count in zip(steps.tolist(), counts.tolist(), strict=True))
            before = self._lorries.get(lane, (0, 0))
            self._lorries[lane] = (before[0] + len(gross), before[1] + powers)

    def _add_weights(self, trucks: Vehicles) -> None:
        first, axles, load = axle_groups(trucks, self._group_spacing)
        front = trucks.axle_spacing[first] == 0
        weights = (trucks.gross, trucks.axle_load, trucks.axle_load[trucks.axle_start[:-1]])
        groups = (load[(axles == 1) & ~front], load[axles == 2], load[axles == 3])
        for (name, width), values in zip(_WIDTHS.items(), weights + groups, strict=True):
            self._bars[name] += np.bincount(
                np.minimum(values / width, _BARS - 1).astype(int), minlength=_BARS
            )

    def _add_classes(self, vehicles: Vehicles, trucks: Vehicles) -> None:
        size = len(vehicles.class_names)
        if not self._names:
            self._names, self._sums = vehicles.class_names, np.zeros((4, size), np.int64)
            self._lightest, self._heaviest = np.full(size, np.inf), np.zeros(size)
        self._sums[0] += np.bincount(vehicles.vehicle_class, minlength=size)
        for row, weights in enumerate((None, trucks.axles, np.round(trucks.gross * _N_PER_KN)), 1):
            self._sums[row] += np.bincount(trucks.vehicle_class, weights, size).astype(np.int64)
        np.minimum.at(self._lightest, trucks.vehicle_class, trucks.gross)
        np.maximum.at(self._heaviest, trucks.vehicle_class, trucks.gross)

    def classes(self) -> list[Row]:
        total = self._sums[1].sum()
        rows = []
        for name, (vehicles, trucks, axles, gross), least, most in zip(
            self._names, self._sums.T.tolist(), self._lightest, self._heaviest, strict=True
        ):
            if vehicles:
                means = (
                    (trucks / total, axles / trucks, least, gross / _N_PER_KN / trucks, most)
                    if trucks
                    else [None] * 5
                )
                columns = ("share", "axles", "gross_min", "gross_mean", "gross_max")
                rows.append(
                    {"class": name, "vehicles": vehicles, "trucks": trucks}
                    | dict(zip(columns, means, strict=True))
                )
        return sorted(rows, key=lambda row: (-row["trucks"], -row["vehicles"]))

    def weights(self) -> list[Row]:
        """List the histograms' bars. The last possible bar takes in all above it."""
        return [
            {"quantity": name, "lower": i * width, "upper": (i + 1) * width, "count": int(bars[i])}
            for (name, width), bars in zip(_WIDTHS.items(), self._bars.values(), strict=True)
            if bars.any()
            for i in range(np.flatnonzero(bars)[0], np.flatnonzero(bars)[-1] + 1)
        ]
