"""What published series say of the slope and the scatter of a series that has not been tested yet."""

import json
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr

from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.core.paths import resource

FORMAT_VERSION = 1
#: The prior's two coordinates: the logarithms of the slope m, and of the standard deviation σ of ln N.
SLOPE, SCATTER = 0, 1


@dataclass(frozen=True, eq=False)
class Prior:
    """A mixture of normal distributions of (ln m, ln σ). Each array has an entry per component."""

    weights: Floats
    means: Floats
    covariances: Floats

    @classmethod
    def from_dict(cls, stored: dict[str, Any]) -> Self:
        parts = stored["components"]
        return cls(*(np.array([part[key] for part in parts]) for key in ("weight", "mean", "covariance")))

    def component_densities(self, ln_slope: Floats, ln_sigma: Floats) -> Floats:
        """Each component's weighted density, along a new last axis."""
        offsets = np.stack(np.broadcast_arrays(ln_slope, ln_sigma), axis=-1)[..., None, :] - self.means
        distance = np.einsum("...ki,kij,...kj->...k", offsets, np.linalg.inv(self.covariances), offsets)
        return self.weights * np.exp(-distance / 2) / (2 * np.pi * np.sqrt(np.linalg.det(self.covariances)))

    def marginal_density(self, coordinate: int, values: Floats) -> Floats:
        deviations = self._deviations(coordinate)
        scores = (values[..., None] - self.means[:, coordinate]) / deviations
        return np.exp(-(scores**2) / 2) @ (self.weights / (deviations * np.sqrt(2 * np.pi)))

    def variance(self, coordinate: int) -> float:
        means = self.means[:, coordinate]
        return float(self.weights @ (self._deviations(coordinate) ** 2 + (means - self.weights @ means) ** 2))

    def usual_range(self, coordinate: int) -> tuple[float, float]:
        """The slopes, or the values of σ, between which nine series in ten lie."""

        def excess(value: float, share: float) -> float:
            scores = (value - self.means[:, coordinate]) / self._deviations(coordinate)
            return float(self.weights @ ndtr(scores)) - share

        low, high = (float(np.exp(brentq(excess, -10, 10, args=(share,)))) for share in (0.05, 0.95))
        return low, high

    def _deviations(self, coordinate: int) -> Floats:
        return np.sqrt(self.covariances[:, coordinate, coordinate])


@cache
def shipped_prior(name: str) -> Prior:
    path = resource("priors") / f"{name}.json"
    stored = json.loads(path.read_text(encoding="utf-8"))
    if stored["format_version"] != FORMAT_VERSION:
        raise InputError(
            f"{path}: has format version {stored['format_version']}, and this spanlife reads "
            f"{FORMAT_VERSION}. Install spanlife again."
        )
    return Prior.from_dict(stored)
