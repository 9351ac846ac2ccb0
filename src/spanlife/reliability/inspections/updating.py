"""Bayes's rule updates the distribution of a detail's life with inspections that found nothing.

All that an inspection can see depends on two numbers: the initial flaw, and the multiple of the recorded
damage at which the detail fails. The exact β against that multiple is the latter's distribution, whatever
variables lie behind it. So one quadrature over these two serves every kind of curve, and the decks.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import log_ndtr, ndtri

from spanlife.core.arrays import Floats
from spanlife.reliability.horizon import Horizon
from spanlife.reliability.inspections.crack import FLAW_WEIGHTS, ln_miss
from spanlife.reliability.inspections.settings import Inspection
from spanlife.reliability.sampling.weighted import WeightedDraws

#: Lives that end before this share of the judged age are taken together: no plan could catch them.
EARLIEST = 0.005
#: β is computed at this many lives up to the judged age and as many beyond, and interpolated between them.
NODES = 16
#: The cells of the quadrature are this many times finer. That keeps the error of β below 0.005.
CELLS_PER_NODE = 4
#: Beyond the judged age, cells widen over this range of ln life. Longer lives have no crack to speak of.
BEYOND = (0.02, 12.0)
#: A smaller probability than this is lost in rounding. It caps the updated β at 37.
_LEAST = 1e-300
#: If the model gave the detail less chance than this of lasting until its inspection, an input is more
#: likely wrong than the detail lucky.
LEAST_SURVIVAL = 0.01


@dataclass(frozen=True)
class InspectionRecord:
    """A detail, or a deck's steel, has had these inspections."""

    inspections: tuple[Inspection, ...] = ()
    thickness_mm: float | None = None
    welded: bool = True
    #: Steel inside concrete may break without a sign.
    embedded: bool = False

    @property
    def crack_path(self) -> float | None:
        """How far a crack grows, mm. Without a model of the crack it is None, and survival alone counts."""
        return self.thickness_mm if self.welded and not self.embedded else None

    @property
    def last_age(self) -> float:
        return max((one.age for one in self.inspections), default=0.0)


@dataclass(frozen=True, eq=False)
class UpdatedLife:
    """The life of one case is divided into cells of that multiple's log. A cell ends at each of `ages`."""

    prior: WeightedDraws
    horizon: Horizon
    case: int
    record: InspectionRecord
    ages: Sequence[float] = ()

    def ln_scale(self, age: float) -> float:
        return self.horizon.ln_scale(self.case, age)

    def _grid(self, count: int) -> Floats:
        first = self.ln_scale(max(self.record.last_age, EARLIEST * self.horizon.age))
        judged = self.ln_scale(self.horizon.age)
        return np.concatenate([np.linspace(first, judged, count), judged + np.geomspace(*BEYOND, count)])

    @cached_property
    def ends(self) -> Floats:
        """The upper end of each cell. The first holds all earlier failures, and the last has no end."""
        return np.union1d(self._grid(NODES * CELLS_PER_NODE), [*map(self.ln_scale, self.ages), np.inf])

    @cached_property
    def middles(self) -> Floats:
        return np.concatenate([self.ends[:1], (self.ends[1:] + self.ends[:-1]) / 2])

    @cached_property
    def ln_survival(self) -> float:
        """The log of the prior probability of lasting until the last inspection."""
        if not self.record.last_age:
            return 0.0
        return float(log_ndtr(self.prior.index(self.ln_scale(self.record.last_age)).beta[0]))

    @property
    def survival_excess(self) -> float:
        """By how much that log lies above the least that is believed."""
        return self.ln_survival - math.log(LEAST_SURVIVAL)

    @cached_property
    def probabilities(self) -> Floats:
        """The updated probability of each cell and initial flaw, shape (cells, flaws)."""
        nodes = self._grid(NODES)
        beta = np.minimum.accumulate(np.interp(self.ends[:-1], nodes, self.prior.index(nodes).beta))
        ln_lasting = np.concatenate([[0], np.minimum(log_ndtr(beta) - self.ln_survival, 0), [-np.inf]])
        joint = (-np.exp(ln_lasting[:-1]) * np.expm1(np.diff(ln_lasting)))[:, None] * FLAW_WEIGHTS
        ln_missed = np.zeros_like(joint)
        for one in self.record.inspections:
            if one.detection and self.record.crack_path:
                used = np.exp(self.ln_scale(one.age) - self.middles)
                ln_missed += ln_miss(used, self.record.crack_path, one.detection)
        joint *= np.exp(ln_missed - ln_missed.max())
        return joint / joint.sum()

    def beta_at(self, ages: Sequence[float], probabilities: Floats | None = None) -> Floats:
        """β for a failure by each of `ages`, among the cells' `probabilities`; by default among all."""
        failed = np.cumsum((self.probabilities if probabilities is None else probabilities).sum(axis=1))
        cells = np.searchsorted(self.ends, [self.ln_scale(age) for age in ages])
        return -ndtri(np.clip(failed[cells], _LEAST, 1 - np.finfo(float).eps))

    @cached_property
    def beta(self) -> float:
        """`beta_updated`, for a failure by the judged age."""
        return float(self.beta_at([self.horizon.age])[0])

    def age_at(self, beta: float) -> float:
        """The age at which the updated β falls to `beta`; infinite if it never does."""
        failed = np.cumsum(self.probabilities.sum(axis=1))[:-1]
        ln_scale = np.interp(math.exp(log_ndtr(-beta)), failed, self.ends[:-1], right=np.inf)
        return self.horizon.age_at(self.case, float(ln_scale))
