"""A case is judged on `beta_updated` where inspections give one, and otherwise on `beta_exact`."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from spanlife.reliability.assessment import VERDICT_ERRORS, Assessment, verdict_between
from spanlife.reliability.inspections.updating import InspectionRecord, UpdatedLife
from spanlife.reliability.roots import falling_root

#: β falls by about this much for each unit of ln(stress). It only starts the search for the margin.
TYPICAL_SLOPE = 5.0
#: Above this β, inspections have nothing to add, and the probabilities that they update would underflow.
CERTAIN_BETA = 30


@dataclass(frozen=True, eq=False)
class Judgement:
    """`case` is the number of an ADTT."""

    assessment: Assessment
    case: int
    record: InspectionRecord

    @property
    def target(self) -> float:
        return self.assessment.options.target_beta

    @cached_property
    def life(self) -> UpdatedLife | None:
        """The life given the inspections, which may be none. It needs a β, and years left to judge."""
        prior, horizon = self.assessment.weighted, self.assessment.horizon
        is_open = self.assessment.design.beta[self.case] < CERTAIN_BETA  # and not NaN
        if prior is None or not is_open or self.record.last_age >= horizon.age:
            return None
        return UpdatedLife(prior, horizon, self.case, self.record)

    @property
    def updated(self) -> UpdatedLife | None:
        """The same, if there was an inspection after the opening."""
        return self.life if self.record.last_age else None

    @cached_property
    def verdict(self) -> str:
        if not self.updated:
            return self.assessment.verdict(self.case)
        error = VERDICT_ERRORS * float(self.assessment.design.error[self.case])
        return verdict_between(self.updated.beta - error, self.updated.beta + error, self.target)

    def beta_with(self, more_damage: float) -> float:
        """The deciding β if the record did `more_damage` times its damage; NaN if it is not determined."""
        horizon = self.assessment.horizon
        horizon = replace(horizon, annual=tuple(more_damage * annual for annual in horizon.annual))
        if self.updated:
            return replace(self.updated, horizon=horizon).beta
        return float(self.assessment.exact_beta(horizon.design_scales[self.case]).beta[0])

    @cached_property
    def stress_margin(self) -> float | None:
        """The factor on all stresses at which the deciding β just meets its target."""
        assessment = self.assessment
        if assessment.weighted is None or not assessment.shows_target:
            return None
        ln_scale = assessment.horizon.design_scales[self.case]

        believed = self.updated is not None and self.updated.survival_excess > 0

        def excess(ln_stress: float) -> float:
            prior = assessment.stressed(ln_stress)
            if not self.updated:
                return float(prior.index(ln_scale).beta[0]) - self.target
            life = replace(self.updated, prior=prior)
            # More stress can also end a pass by making the survival so far unbelievable.
            return min(life.beta - self.target, life.survival_excess if believed else math.inf)

        return math.exp(falling_root(excess, 0.0, TYPICAL_SLOPE))

    @property
    def passes_until(self) -> float | None:
        """The age at which the deciding β falls to its target; infinite if it never does."""
        if self.updated:
            return self.updated.age_at(self.target)
        if self.assessment.weighted is None or not self.assessment.shows_target:
            return None
        age = self.assessment.target_years[self.case]
        return math.inf if age is None else age
