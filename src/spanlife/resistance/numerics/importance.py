"""Adaptive multiple importance sampling (Cornuet et al. 2012), for a posterior that is costly to evaluate."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri

from spanlife.core.arrays import Floats

#: A batch is large enough to fit a proposal in five dimensions. Most posteriors need three to six.
_BATCH, _MOST_BATCHES = 384, 16
#: In fitting a proposal, no point weighs more than the one of this rank.
_CAPPED_RANK = 20


@dataclass(frozen=True, eq=False)
class _Proposal:
    """Student's t distribution with four degrees of freedom; `root` is its scale's Cholesky factor."""

    centre: Floats
    root: Floats

    def draw(self, uniform: Floats) -> Floats:
        radius = np.sqrt(-2 / np.log(uniform[:, -2:]).sum(axis=1, keepdims=True))
        return self.centre + radius * ndtri(uniform[:, :-2]) @ self.root.T

    def density(self, points: Floats) -> Floats:
        """Up to a factor that all proposals share."""
        distance = (((points - self.centre) @ np.linalg.inv(self.root).T) ** 2).sum(axis=1)
        return (1 + distance / 4) ** (-2 - len(self.centre) / 2) / np.diag(self.root).prod()


def adaptive_sample(
    log_density: Callable[[Floats], Floats], centre: Floats, widths: Floats, enough: float, seed: int
) -> tuple[Floats, Floats]:
    """Points and their weights, drawn until they are worth `enough` independent ones, within a budget.

    Each batch comes from a proposal fitted to all earlier points, and every point is weighted against the
    mixture of all proposals. Unlike a Markov chain, the result hardly moves when the density hardly does.
    """
    rng = np.random.default_rng(seed)
    # Richtmyer's sequence, shifted at random, covers the cube more evenly than random numbers do.
    strides = np.sqrt([2, 3, 5, 7, 11, 13, 17, 19, 23])[: len(centre) + 2]
    uniform = (rng.random(len(strides)) + np.arange(_BATCH * _MOST_BATCHES)[:, None] * strides) % 1
    proposals = [_Proposal(centre, np.diag(widths))]
    points, log_densities, mixture = np.empty((0, len(centre))), np.empty(0), np.empty(0)
    for batch in np.split(uniform, _MOST_BATCHES):
        new = proposals[-1].draw(batch)
        mixture = np.append(mixture + proposals[-1].density(points), sum(p.density(new) for p in proposals))
        points, log_densities = np.vstack([points, new]), np.append(log_densities, log_density(new))
        ln_weights = log_densities - np.log(mixture)
        weights = _weights(ln_weights)
        if effective_size(weights) >= enough:
            break
        proposals.append(_fit_proposal(points, ln_weights))
    kept = weights > 1e-9
    return points[kept], weights[kept] / weights[kept].sum()


def effective_size(weights: Floats) -> float:
    return float(1 / (weights @ weights))


def resample(weights: Floats, keys: Floats, count: int) -> NDArray[np.intp]:
    """The positions of `count` equally likely points, spread evenly over the two rows of `keys`."""
    order = np.argsort(keys[0])
    strips = np.empty(len(order), dtype=int)
    strips[order] = np.cumsum(weights[order]) * np.sqrt(count)
    order = np.lexsort((keys[1] * (-1) ** strips, strips))
    return order[np.searchsorted(np.cumsum(weights[order]), (np.arange(count) + 0.5) / count)]


def _weights(ln_weights: Floats) -> Floats:
    weights = np.exp(ln_weights - ln_weights.max())
    return weights / weights.sum()


def _fit_proposal(points: Floats, ln_weights: Floats) -> _Proposal:
    """Match the weighted moments, with the largest weights capped so that no few points decide them."""
    finite = np.sort(ln_weights[np.isfinite(ln_weights)])
    weights = _weights(np.minimum(ln_weights, finite[-min(_CAPPED_RANK, len(finite))]))
    centre = weights @ points
    covariance = (weights * (points - centre).T) @ (points - centre)
    root = np.linalg.cholesky(0.75 * covariance + 1e-10 * np.eye(len(centre)))
    return _Proposal(centre, root.astype(float))
