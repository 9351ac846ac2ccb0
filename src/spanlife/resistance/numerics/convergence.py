"""Rank-normalised split R-hat and bulk effective sample size (Vehtari et al. 2021).

Arrays have the shape (chain, draw, coordinate); each function gives one value per coordinate.
"""

import numpy as np
from scipy.special import ndtri

from spanlife.core.arrays import Floats


def rank_normalise(draws: Floats) -> Floats:
    """Split each chain in two, and replace the draws by the normal scores of their ranks."""
    half = draws.shape[1] // 2
    split = np.concatenate([draws[:, :half], draws[:, -half:]])
    scores = []
    for values in split.reshape(-1, split.shape[2]).T:
        _, position, ties = np.unique(values, return_inverse=True, return_counts=True)
        ranks = np.cumsum(ties) - (ties - 1) / 2
        scores.append(ndtri((ranks - 3 / 8) / (len(values) + 1 / 4))[position])
    return np.transpose(scores).reshape(split.shape)


def r_hat(chains: Floats) -> list[float]:
    """The spread of all draws over that within a chain: near 1 once the chains agree."""
    within, total = _variances(chains)
    return np.sqrt(total / within).tolist()


def effective_size(chains: Floats) -> list[float]:
    """The number of independent draws worth as much, by Geyer's initial monotone sequence."""
    count, length, _ = chains.shape
    within, total = _variances(chains)
    spectrum = np.fft.rfft(chains - chains.mean(axis=1, keepdims=True), 2 * length, axis=1)
    covariance = np.fft.irfft(np.mean(np.abs(spectrum) ** 2, axis=0), axis=0)[:length] / length
    correlation = 1 - (within - covariance) / total
    correlation[0] = 1
    pairs = correlation[0 : length - 1 : 2] + correlation[1:length:2]
    time = 2 * np.maximum(np.minimum.accumulate(pairs), 0).sum(axis=0) - 1
    return (count * length / np.maximum(time, 1 / np.log10(count * length))).tolist()


def _variances(chains: Floats) -> tuple[Floats, Floats]:
    """Within a chain and in all. Chains that never moved get a huge ratio, and no division by zero."""
    length = chains.shape[1]
    within = chains.var(axis=1, ddof=1).mean(axis=0)
    total = within * (length - 1) / length + chains.mean(axis=1).var(axis=0, ddof=1)
    return np.maximum(within, 1e-24), np.maximum(total, 1e-12)
