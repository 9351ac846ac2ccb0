"""The bilinear model's predictive distribution: a line, cut off by a random fatigue limit."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from spanlife.core.arrays import Floats
from spanlife.resistance.methods.lines import Lines, normal_density

PARAMETERS = ("beta0", "beta1", "sigma", "limit_mu", "limit_sigma")


@dataclass(frozen=True, eq=False)
class Bilinear(Lines):
    """The mean over equally likely parameter sets of F = Φ((ln N − β0 − β1·ln S)/σ)·Φ((ln S − μV)/σV).

    TNO-2016-R10819, Eq. 9 and 17; D'Angelo et al., section 1.2.
    """

    limit_mu: Floats
    limit_sigma: Floats

    def per_draw(self, stress: Floats, cycles: Floats) -> tuple[Floats, Floats]:
        return self._terms(np.log(stress), np.log(cycles))[:2]

    def _terms(self, x: Floats, y: Floats) -> tuple[Floats, Floats, Floats]:
        line, line_by_life, line_by_stress = super()._terms(x, y)
        w = (x[:, None] - self.limit_mu) / self.limit_sigma
        above_limit = ndtr(w)
        by_stress = line_by_stress * above_limit + line * normal_density(w) / self.limit_sigma
        return line * above_limit, line_by_life * above_limit, by_stress

    def _own_quantiles(self, y: Floats, score: float, lines: slice) -> Floats:
        limits = self.limit_mu[lines] + score * self.limit_sigma[lines]
        return np.maximum(super()._own_quantiles(y, score, lines), limits)
