"""A limit state with many variables is assessed by importance sampling."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import log_ndtr, ndtri

from spanlife.core.arrays import Flags, Floats
from spanlife.reliability.assessment import LIFE_PROBABILITIES, VERDICT_ERRORS, Assessment
from spanlife.reliability.lognormal_fit import draw_until_steady
from spanlife.reliability.sampling.importance import importance_sample
from spanlife.reliability.sampling.weighted import TOLERANCE, Index, WeightedDraws

#: This standard error of β is enough to tell which of a deck's girders may govern.
SCREENING_TOLERANCE = 0.04
#: Where sampling has not converged, bounds are sought at these distances in ln(damage). A bound is picked
#: from many values, so it keeps more standard errors away than a verdict does.
BOUND_DISTANCES, BOUND_ERRORS = np.geomspace(0.1, 200, 120), 3
#: By Markov's inequality, chance makes an estimate this many times too high once in as many runs at most.
CONTRADICTION = 1000


@dataclass(frozen=True, eq=False)
class SampledAssessment(Assessment):
    #: A screening is less exact, and looks at the design life alone.
    screening: bool = False
    #: So many of the weighted draws are assessed again under other stresses.
    restressed_draws: int = 4096

    @property
    def tolerance(self) -> float:
        return SCREENING_TOLERANCE if self.screening else TOLERANCE

    @cached_property
    def plain(self) -> WeightedDraws:
        """Unweighted Latin hypercube draws, taken until the lognormal fit's β is within the tolerance."""
        state, scales = self.state, self.horizon.design_scales
        u, ln_damage = draw_until_steady(
            state.ln_damage, len(state.variables), state.capacity, scales, self.tolerance, self._stream(1)
        )
        return WeightedDraws(u, ln_damage, np.zeros(len(u)), state.capacity)

    @cached_property
    def weighted(self) -> WeightedDraws | None:
        """The draws behind `beta_exact`; None where no draw does damage."""
        model, design, rng = self.state.ln_damage, self.horizon.design_scales, self._stream(3)
        yearly = design if self.screening else self.horizon.yearly_scales.ravel()
        target = None if self.screening else self.options.target_beta
        return importance_sample(model, self.plain, design, yearly, target, self.tolerance, rng)

    @cached_property
    def _thinned(self) -> WeightedDraws:
        """Fewer draws that give the same β at the target, and below it, where inspections take β from."""
        assert self.weighted is not None
        scales = self.weighted.ln_scale_at([self.options.target_beta, self.options.target_beta - 1])
        return self.weighted.thinned(self.restressed_draws, scales[np.isfinite(scales)])

    def stressed(self, ln_stress: float) -> WeightedDraws:
        few = self._thinned
        return replace(few, ln_damage=self.state.ln_damage(few.u, ln_stress)) if ln_stress else few

    def exact_beta(self, ln_scales: ArrayLike) -> Index:
        """β and its error are NaN where the sampling has not converged."""
        scales = np.atleast_1d(np.asarray(ln_scales, dtype=float))
        if self.weighted is None:
            return Index(
                np.full_like(scales, np.nan), np.full_like(scales, np.nan), np.zeros(len(scales), bool)
            )
        index, relative = self.weighted.index(scales), np.zeros(len(scales))
        if self.state.input_error:
            for at in np.flatnonzero(index.converged):
                shares = self.weighted.shares(scales[at], fails=index.beta[at] >= 0)
                relative[at] = self.state.input_error(self.weighted.u, shares)
        converged = index.converged & np.isfinite(relative) & ~self._contradicted(scales)
        beta, error = np.where(converged, [index.beta, index.error_with(relative)], np.nan)
        return Index(beta, error, converged)

    def _contradicted(self, ln_scales: Floats) -> Flags:
        """Whether the plain draws show failures that importance sampling has missed."""
        assert self.weighted is not None
        plain, weighted = (log_ndtr(-draws.index(ln_scales).beta) for draws in (self.plain, self.weighted))
        return plain > weighted + math.log(CONTRADICTION)

    @cached_property
    def life_scales(self) -> Floats:
        """The multiples of the recorded damage (logs) that 5, 50 and 95% of details do not outlast."""
        return self.plain.ln_scale_at(-ndtri(LIFE_PROBABILITIES))

    def bounds(self, case: int) -> tuple[float, float]:
        """What `beta_exact` lies between at the design life, for the ADTT numbered `case`.

        Where sampling has not converged there, β still lies above its value for any greater damage, and
        below its value for any smaller one.
        """
        if self.weighted is None:
            return math.inf, math.inf
        if self.design.converged[case]:
            beta, error = self.design.beta[case], self.design.error[case]
            return float(beta - VERDICT_ERRORS * error), float(beta + VERDICT_ERRORS * error)
        scale = self.horizon.design_scales[case]
        if self._contradicted(np.array([scale]))[0]:
            return -math.inf, math.inf
        later, earlier = self.exact_beta(scale + BOUND_DISTANCES), self.exact_beta(scale - BOUND_DISTANCES)
        low = (later.beta - BOUND_ERRORS * later.error)[later.converged].max(initial=-np.inf)
        plain = self.plain.index(scale)  # however few failures the plain draws show, they limit the bound
        low = min(low, plain.beta[0] - BOUND_ERRORS * plain.error[0])
        high = (earlier.beta + BOUND_ERRORS * earlier.error)[earlier.converged].min(initial=np.inf)
        return float(low), float(high)

    def why_undetermined(self, case: int) -> tuple[str, str]:
        if self.weighted is not None and self.state.input_error is not None:
            shares = self.weighted.shares(self.horizon.design_scales[case], fails=True)
            if math.isinf(self.state.input_error(self.weighted.u, shares)):
                cause = "The fit's parameter sets are too few to show so rare a failure"
                return cause, "Try another method's curve."
        return "Importance sampling did not converge", "Try another seed."

    def _alphas(self, case: int) -> Floats:
        assert self.weighted is not None
        return self.weighted.sensitivity(self.horizon.design_scales[case])
