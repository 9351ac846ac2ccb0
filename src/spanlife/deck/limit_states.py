"""Each steel of a girder has a limit state: a Weibull capacity less its Miner sum on a median curve."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from spanlife.core.arrays import Floats
from spanlife.core.paths import resource
from spanlife.core.table_spec import Row
from spanlife.deck.damage import Model, recorded_damage, variables_of
from spanlife.deck.effects import GirderEffects
from spanlife.deck.model import Girder
from spanlife.deck.steels import size_factor
from spanlife.files.yaml_file import load_yaml
from spanlife.reliability.assessment import LimitState
from spanlife.reliability.distributions import Weibull
from spanlife.reliability.sampling.hypercube import Variable, latin_hypercube, stress_factor
from spanlife.resistance.catalogue import catalogue_curve

MEDIAN_CURVES = {"tendons": "crespo_tendons", "bars": "crespo_bars", "stirrups": "crespo_bars"}
#: So many draws give each stress interval's share of the damage, and with it the capacity, to 1%.
CAPACITY_DRAWS = 512


@cache
def _capacities() -> dict[str, list[dict[str, float]]]:
    return load_yaml(resource("reliability/capacities.yaml"))


def weighted_capacity(damage: Floats, intervals: Sequence[Mapping[str, float]]) -> Weibull:
    """The Weibull with the moments of the intervals' capacities, mixed by their mean share of the damage.

    `damage` has a row per draw and a column per stress interval (Carneiro et al. 2021, section 2.5).
    Without any damage the last interval stands in: that of the lowest stresses, where damage begins.
    """
    damage = damage[damage.sum(axis=1) > 0]
    shares = np.eye(len(intervals))[-1]
    if len(damage):
        shares = (damage / damage.sum(axis=1, keepdims=True)).mean(axis=0)
    means, stds = np.array([(interval["mean"], interval["std"]) for interval in intervals]).T
    mean = shares @ means
    return Weibull.from_moments(mean, np.sqrt(shares @ (stds**2 + (means - mean) ** 2)))


@dataclass(frozen=True, eq=False)
class Member:
    """A member is the tendons, the bars or the stirrups of one girder."""

    girder: Girder
    effects: GirderEffects
    component: str
    variables: Mapping[str, Variable]

    @property
    def labels(self) -> Row:
        return {
            "detail": self.component,
            "girder": self.girder.number,
            "curve": MEDIAN_CURVES[self.component],
        }

    def limit_state(self, stress_cv: float, model: Model, seed: int) -> LimitState:
        size = size_factor(self.girder.deck, self.component)
        curve = catalogue_curve(MEDIAN_CURVES[self.component]).scaled(size)
        relevant = variables_of(self.component)
        used = {name: variable for name, variable in self.variables.items() if name in relevant}
        used["stress"] = stress_factor(stress_cv)

        def damage(u: Floats, ln_stress: float = 0.0) -> Floats:
            factors = {name: variable.ratio(x) for (name, variable), x in zip(used.items(), u.T, strict=True)}
            factors["stress"] *= np.exp(ln_stress)
            return recorded_damage(self.girder, self.effects, self.component, curve, factors, model)

        def ln_damage(u: Floats, ln_stress: float) -> Floats:
            with np.errstate(divide="ignore"):
                return np.log(damage(u, ln_stress).sum(axis=1))

        draws = latin_hypercube(CAPACITY_DRAWS, len(used), np.random.default_rng([seed, 4]))
        names = tuple((name, variable.description) for name, variable in used.items())
        return LimitState(
            names, ln_damage, weighted_capacity(damage(draws), _capacities()[MEDIAN_CURVES[self.component]])
        )
