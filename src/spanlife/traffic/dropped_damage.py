"""The damage that left-out vehicles would have done is estimated from their weights.

A vehicle's damage is taken as its weight to the power of an S-N curve's slope. Weights are counted in
whole kN, so that the estimate does not depend on where the chunks end.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.traffic.implausible import MAX_AXLE_LOAD, MAX_GROSS
from spanlife.traffic.records.batch import Records
from spanlife.traffic.vehicles import Vehicles

#: Light vehicles count most on the first of these slopes, and heavy ones on the second. The worse governs.
SLOPES = np.array([3.0, 5.0])
#: A result is in doubt if more than this share of the damage may be missing.
MOST_DROPPED = 0.05
#: A cause that adds less than this share to such a doubt is not named.
_MINOR_CAUSE = 0.01
#: A heavy vehicle stands for those whose weight is unknown but probably high: this quantile of the trucks.
_HEAVY_QUANTILE = 0.99
_WEIGHTS = np.arange(int(MAX_GROSS) + 1)


class WeightCount:
    """Counts vehicles by the sum of their axle loads. Absurd weighings are counted apart."""

    def __init__(self) -> None:
        self.counts = np.zeros(len(_WEIGHTS), np.int64)
        self.absurd = 0

    def add(self, vehicles: Vehicles | Records, weights: Floats | None = None) -> None:
        """Sound vehicles can bring their gross `weights`, which spares the sums."""
        weights = vehicles.over_axles(np.add, vehicles.axle_load) if weights is None else weights
        absurd = (weights > MAX_GROSS) | vehicles.owners(vehicles.axle_load > MAX_AXLE_LOAD)
        self.absurd += int(np.count_nonzero(absurd))
        weights = weights[~absurd] if absurd.any() else weights
        self.counts += np.bincount(weights.clip(min=0).round().astype(int), minlength=len(_WEIGHTS))

    def damage(self, heaviest: float = np.inf) -> Floats:
        """Sum the believable weights to the power of each slope; none counts as more than `heaviest`."""
        return self.counts @ np.minimum(_WEIGHTS, heaviest)[:, None] ** SLOPES


class KeptWeights:
    """The kept vehicles set the scale for those that were left out."""

    def __init__(self, kept: WeightCount, truck_weight: float) -> None:
        self.damage = kept.damage()
        trucks = np.cumsum(kept.counts * (truck_weight < _WEIGHTS))
        self.heavy_weight = float(np.searchsorted(trucks, _HEAVY_QUANTILE * trucks[-1])) or np.inf
        self._mean_truck = self.damage / max(trucks[-1], 1)

    def of_removed(self, removed: WeightCount, trusted: bool = True) -> Floats:
        """Give the damage of removed vehicles. An absurd weighing counts as an average truck.

        A weighing that is not `trusted` counts as a heavy truck at most.
        """
        return removed.damage(np.inf if trusted else self.heavy_weight) + removed.absurd * self._mean_truck

    def of_heavy(self, count: int) -> Floats:
        """Give the damage of so many heavy trucks."""
        return count * min(self.heavy_weight, MAX_GROSS) ** SLOPES


@dataclass(frozen=True)
class Loss:
    """`what` says which vehicles are missing, and `cure` what to do, both in whole sentences."""

    code: str
    damage: Floats
    what: str
    cure: str


def dropped_damage_doubts(losses: Sequence[Loss], kept: KeptWeights) -> list[Caveat]:
    """Doubt each notable loss, if all of them together could carry too much of the damage."""
    dropped = sum((loss.damage for loss in losses), np.zeros(len(SLOPES)))
    total = np.maximum(kept.damage + dropped, 1)
    if (share := (dropped / total).max()) <= MOST_DROPPED:
        return []
    doubts = []
    for loss in losses:
        if (own := (loss.damage / total).max()) > _MINOR_CAUSE:
            others = f", and {share:.0%} with the other losses" if own <= MOST_DROPPED else ""
            text = f"{loss.what} They could carry {own:.0%} of the damage{others}. {loss.cure}"
            doubts.append(Caveat.doubt(loss.code, text))
    return doubts
