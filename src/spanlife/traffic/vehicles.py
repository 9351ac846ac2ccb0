"""The traffic stage hands its vehicles to the bridge as flat arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from spanlife.core.arrays import Floats, Integers
from spanlife.core.errors import InputError
from spanlife.traffic.axles import AxleArrays, offsets


@dataclass(frozen=True)
class Vehicles(AxleArrays):
    """One entry per vehicle; vehicle i has the axles ``axle_start[i]:axle_start[i + 1]``.

    Once filtered, vehicles are in order of time.
    """

    #: When the first axle enters the bridge: seconds since 1970 on the station's clock; NaN if unknown.
    time: Floats
    #: Numbered from 1 across the whole deck.
    lane: NDArray[np.int16]
    #: +1 enters at the left end; -1 is the recorded opposite direction, and enters at the right end.
    direction: NDArray[np.int8]
    #: m/s; NaN where the format has none (then `timed` is False).
    speed: Floats
    #: Gross weight, kN.
    gross: Floats
    #: Overall length, m; NaN where the format has none.
    length: Floats
    #: Index into `class_names`.
    vehicle_class: NDArray[np.int32]
    axle_start: Integers
    #: kN.
    axle_load: Floats
    #: Distance from the previous axle, m; 0 for a vehicle's first axle.
    axle_spacing: Floats
    class_names: tuple[str, ...]
    #: False where times or speeds are too coarse to tell which vehicles share the bridge.
    timed: bool = True
    #: How far the vehicle drives beside its lane's mean track, m, with the sign that the records give it.
    #: It is NaN for a vehicle without a recorded position, and None if no vehicle has one.
    lateral: Floats | None = None
    #: The part of each axle's load on the driver's left wheel, 0 to 1; NaN or None likewise.
    axle_left_share: Floats | None = None

    COLUMNS: ClassVar = ("time", "lane", "direction", "speed", "gross", "length", "vehicle_class")
    NAMED: ClassVar = {"vehicle_class": "class_names"}

    @property
    def wheelbase(self) -> Floats:
        """From the first axle to the last, m."""
        return self.over_axles(np.add, self.axle_spacing)

    @staticmethod
    def from_lists(
        loads: Sequence[Sequence[float]],
        spacings: Sequence[Sequence[float]],
        time: ArrayLike | None = None,
        lane: ArrayLike = 1,
        direction: ArrayLike = 1,
        speed: ArrayLike = 20.0,
        classes: Sequence[str] | None = None,
        timed: bool = True,
    ) -> "Vehicles":
        """Make vehicles from their N axle loads and N - 1 spacings; by default an hour apart.

        >>> Vehicles.from_lists([[70, 130], [100]], [[4.5], []], time=[0, 2], lane=[1, 2]).gross
        array([200., 100.])
        """
        if [len(row) - 1 for row in loads] != [len(row) for row in spacings]:
            raise InputError("Every vehicle needs one spacing fewer than it has axle loads.")
        labels = [f"{len(row)} axles" for row in loads] if classes is None else classes
        names = tuple(sorted(set(labels)))

        def each(values: ArrayLike, kind: Any) -> NDArray[Any]:
            return np.broadcast_to(np.asarray(values, kind), len(loads)).copy()

        return Vehicles(
            time=each(3600 * np.arange(len(loads)) if time is None else time, float),
            lane=each(lane, np.int16),
            direction=each(direction, np.int8),
            speed=each(speed, float),
            gross=np.array([sum(row) for row in loads], float),
            length=each(np.nan, float),
            vehicle_class=np.array([names.index(label) for label in labels], np.int32),
            axle_start=offsets([len(row) for row in loads]),
            axle_load=np.array([load for row in loads for load in row], float),
            axle_spacing=np.array([gap for row in spacings for gap in (0, *row)], float),
            class_names=names,
            timed=timed,
        )
