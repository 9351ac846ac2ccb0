"""The Brazilian code checks a girder under the TB-450 for fatigue, decompression and crack formation."""

import math
from dataclasses import dataclass, field

from spanlife.deck.bending import cracking_moment, decompression_moment
from spanlife.deck.damage import stress_cases
from spanlife.deck.design_load import design_effects
from spanlife.deck.draws import draw_girder
from spanlife.deck.model import Girder
from spanlife.deck.steels import code_limit
from spanlife.traffic.load_models import TB450

#: The share of the TB-450 in each combination, for road bridges (NBR 8681).
COMBINATIONS = {"quasi-permanent": 0.3, "frequent": 0.5, "rare": 1.0}
#: For each prestress level, the combinations for decompression and crack formation (NBR 6118, Table 13.4).
LEVELS = {"limited": ("quasi-permanent", "frequent"), "complete": ("frequent", "rare")}


@dataclass(frozen=True)
class Check:
    """A stress range (MPa) or a moment (kNm) against its limit."""

    check: str
    detail: str
    combination: str
    value: float
    limit: float
    unit: str
    #: For fatigue, the stress range of each of `stress_cases`.
    cases: dict[str, float] = field(default_factory=dict)

    @property
    def utilisation(self) -> float:
        return self.value / self.limit

    @property
    def stress_margin(self) -> float | None:
        """The factor on a steel's stress range that just meets the limit. A moment's check has none."""
        if self.check != "fatigue":
            return None
        return self.limit / self.value if self.value else math.inf

    @property
    def passes(self) -> bool:
        return self.value <= self.limit


def code_checks(girder: Girder) -> list[Check]:
    """The fatigue check of each steel and, if the tendons have a `level`, its two checks at midspan."""
    deck, nominal = girder.deck, draw_girder(girder)
    effects = design_effects(girder, TB450.fatigue_factor)
    checks = []
    for component in deck.components:
        cases = stress_cases(nominal, effects, component, design=True)
        ranges = {name: float(of_draws(slice(1)).max()) for name, (_, of_draws) in cases.items()}
        limit = code_limit(deck, component)
        checks.append(Check("fatigue", component, "frequent", max(ranges.values()), limit, "MPa", ranges))
    if deck.tendons and deck.tendons.level:
        limits = {"decompression": decompression_moment(nominal), "crack formation": cracking_moment(nominal)}
        for (name, moment), combination in zip(limits.items(), LEVELS[deck.tendons.level], strict=True):
            acting = nominal.dead_moment.item() + COMBINATIONS[combination] * effects.moment.highest
            checks.append(Check(name, "concrete", combination, acting, moment.item(), "kNm"))
    return checks
