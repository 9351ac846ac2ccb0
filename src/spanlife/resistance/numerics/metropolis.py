"""Metropolis sampling of any compiled log density, in several chains (TNO-2016-R10819, Eq. 14 and 15)."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numba import float64, int64, types

from spanlife.core.arrays import Floats
from spanlife.core.compiling import kernel
from spanlife.resistance.numerics.convergence import effective_size, r_hat, rank_normalise

#: Compile a log density as ``@kernel(LOG_DENSITY)``; its arguments are (point, data).
LOG_DENSITY = float64(float64[::1], float64[:, ::1])

#: Chains have converged if they meet all three. The last two follow Vehtari et al. (2021).
ACCEPTANCE = (0.20, 0.50)
MAX_R_HAT = 1.01
MIN_EFFECTIVE_SIZE = 400

#: About the best rate for a random walk in five dimensions.
_TARGET_ACCEPTANCE = 0.30
#: The steps of each stage of the warm-up. The last two stages tune only the proposal's size.
_WARM_UP = (100, 100, 150, 250, 400, 400)
_KEPT_PER_CHAIN = 1000
#: Chains that have not converged are run again, at these multiples of their length.
_LENGTHENINGS = (1, 2, 4, 16)
_REDRAW_EVERY = 8


@dataclass(frozen=True, eq=False)
class Chains:
    """`draws` has the shape (chain, draw, coordinate), thinned from `steps` steps in each chain.

    `r_hat` and `effective_size` are those of the worst coordinate.
    """

    draws: Floats
    steps: int
    acceptance: float
    r_hat: float
    effective_size: float

    @property
    def converged(self) -> bool:
        tuned = ACCEPTANCE[0] <= self.acceptance <= ACCEPTANCE[1]
        return tuned and self.r_hat <= MAX_R_HAT and self.effective_size >= MIN_EFFECTIVE_SIZE

    @property
    def diagnostics(self) -> dict[str, float]:
        names = ("steps", "acceptance", "r_hat", "effective_size")
        return {"chains": len(self.draws)} | {name: getattr(self, name) for name in names}


def sample(
    log_density: Any,
    data: Floats,
    starts: Floats,
    widths: Floats,
    bounds: tuple[Floats, Floats],
    steps: int,
    rng: np.random.Generator,
) -> Chains:
    """Run one chain from each row of `starts`, and again for longer while they have not converged.

    `widths` guess the posterior's standard deviations. The normal proposal is tuned during warm-up and
    then frozen. Every eighth proposal instead redraws the coordinates that have two finite `bounds`
    uniformly, which is symmetric too, and carries a chain between a peak and a plateau.
    """
    points = np.array(starts, dtype=float, order="C")
    lower, upper = (np.array(ends, dtype=float) for ends in bounds)
    shape, scale = np.diag(widths), 1.0

    def advance(count: int, thinning: int = 1) -> tuple[Floats, float]:
        draws = np.empty((len(points), count // thinning, points.shape[1]))
        accepted = 0
        for point, chain in zip(points, draws, strict=True):
            accepted += _walk(log_density, data, point, scale * shape, lower, upper, thinning, rng, chain)
        return draws, accepted / (draws.shape[0] * draws.shape[1] * thinning)

    for lengthening in _LENGTHENINGS:
        for stage, count in enumerate(_WARM_UP):
            draws, acceptance = advance(count * lengthening)
            scale *= np.exp(2.5 * (acceptance - _TARGET_ACCEPTANCE))
            if stage < len(_WARM_UP) - 2:
                shape, scale = _reshaped(draws, shape, scale, acceptance)
        thinning = max(steps * lengthening // _KEPT_PER_CHAIN, 1)
        draws, acceptance = advance(steps * lengthening, thinning)
        normal = rank_normalise(draws)
        chains = Chains(
            draws, draws.shape[1] * thinning, acceptance, max(r_hat(normal)), min(effective_size(normal))
        )
        if chains.converged:
            break
    return chains


def _reshaped(draws: Floats, shape: Floats, scale: float, acceptance: float) -> tuple[Floats, float]:
    """A proposal shaped like the latest draws, and of the same volume as before."""
    if acceptance < 0.05:
        return shape, scale / 3
    later = draws[:, draws.shape[1] // 3 :].reshape(-1, draws.shape[2])
    new: Any = np.linalg.cholesky(np.cov(later.T) + 0.01 * scale**2 * shape @ shape.T)
    return new, scale * float(np.exp(np.mean(np.log(np.diag(shape) / np.diag(new)))))


_VECTOR, _MATRIX = float64[::1], float64[:, ::1]


@kernel(
    int64(
        types.FunctionType(LOG_DENSITY),
        *(_MATRIX, _VECTOR, _MATRIX, _VECTOR, _VECTOR, int64, types.npy_rng, _MATRIX),
    ),
)
def _walk(
    log_density: Any,
    data: Floats,
    point: Floats,
    shape: Floats,
    lower: Floats,
    upper: Floats,
    thinning: int,
    rng: np.random.Generator,
    chain: Floats,
) -> int:
    """Move `point` in place, fill `chain`, and count the accepted proposals."""
    size = len(point)
    proposal, noise = np.empty(size), np.empty(size)
    current = log_density(point, data)
    accepted = step = 0
    for kept in range(len(chain)):
        for _ in range(thinning):
            step += 1
            inside = True
            for i in range(size):
                noise[i] = rng.standard_normal()
                proposal[i] = point[i]
                for j in range(i + 1):
                    proposal[i] += shape[i, j] * noise[j]
                if step % _REDRAW_EVERY == 0 and upper[i] - lower[i] < np.inf:
                    proposal[i] = lower[i] + (upper[i] - lower[i]) * rng.random()
                inside = inside and lower[i] <= proposal[i] <= upper[i]
            threshold = current - rng.standard_exponential()
            if inside:
                proposed = log_density(proposal, data)
                if proposed > threshold:
                    current = proposed
                    accepted += 1
                    for i in range(size):
                        point[i] = proposal[i]
        for i in range(size):
            chain[kept, i] = point[i]
    return accepted
