"""Basquin's line by least squares, with the prediction bound that the EN standards use."""

from dataclasses import dataclass

import numpy as np
from scipy.special import gammaln, stdtr, stdtrit

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import MIN_SIGMA, Estimate, Model
from spanlife.resistance.regression import Line, own_line, regress
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests


@dataclass(frozen=True)
class PredictionBound(Line, Model):
    """The Student-t distribution of a new specimen's ln N about the line (D'Angelo et al., Eq. 4)."""

    def stress(self, cycles: Floats, probability: float) -> Floats:
        """The mean line, shifted by the bound at the stress where the mean line reaches each life."""
        on_mean = (np.log(cycles) - self.beta0) / self.beta1
        shift = stdtrit(self.freedom, probability) * self._scale(on_mean)
        with np.errstate(over="ignore"):
            stress = np.exp(on_mean - shift / self.beta1)
        return np.where(np.isfinite(stress) & (stress > 0), stress, np.nan)

    def cdf(self, stress: Floats, cycles: Floats) -> Floats:
        return stdtr(self.freedom, self._residual(stress, cycles))

    def density(self, stress: Floats, cycles: Floats) -> Floats:
        half = self.freedom / 2
        peak = np.exp(gammaln(half + 0.5) - gammaln(half)) / np.sqrt(np.pi * self.freedom)
        shape = (1 + self._residual(stress, cycles) ** 2 / self.freedom) ** -(half + 0.5)
        return peak * shape / self._scale(np.log(stress))

    def _scale(self, ln_stress: Floats) -> Floats:
        return self.sigma * np.sqrt(1 + self.leverage(ln_stress))

    def _residual(self, stress: Floats, cycles: Floats) -> Floats:
        return (np.log(cycles) - self.beta0 - self.beta1 * np.log(stress)) / self._scale(np.log(stress))


def fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate:
    line = regress(tests, options.slope)
    t = float(stdtrit(line.freedom, 0.975))
    margin0 = t * line.sigma * float(np.sqrt(line.leverage(0.0)))
    margin1 = t * line.sigma / float(np.sqrt(line.spread))
    failures = tests.failures
    residuals = failures.ln_cycles - line.beta0 - line.beta1 * failures.ln_stress
    variance = max(float(np.mean(residuals**2)), MIN_SIGMA**2)
    weaknesses = _weaknesses(line, margin1) + _slope_conflict(tests, options.slope)
    slope = "" if options.slope is None else f", with its slope fixed at {options.slope:g}"
    runouts = len(tests.runouts)
    return Estimate.of(
        weaknesses,
        if_ok=f"The line rests on {line.count} failures{slope}.",
        remarks=f"This method ignores run-outs ({runouts} here)." if runouts else "",
        model=PredictionBound(**vars(line)),
        parameters={"beta0": line.beta0, "beta1": line.beta1, "sigma": line.sigma},
        intervals={
            "beta0": (line.beta0 - margin0, line.beta0 + margin0),
            "beta1": (line.beta1 - margin1, line.beta1 + margin1),
            "sigma": line.sigma_interval,
        },
        log_likelihood=float(-0.5 * np.sum(np.log(2 * np.pi * variance) + residuals**2 / variance)),
    )


def _weaknesses(line: Line, slope_margin: float) -> list[Caveat]:
    weaknesses = []
    if line.freedom < 2:
        text = (
            f"With {line.count} failures the scatter is not determined: it may be 30 times the estimate. "
            "Test more specimens to failure."
        )
        weaknesses.append(Caveat.note("scatter_not_determined", text))
    if line.beta1 + slope_margin >= 0:
        text = (
            f"The slope of {-line.beta1:.3g} is not determined: its 95% interval reaches zero. Test over a "
            "wider range of stress, or fix it with `slope`."
        )
        weaknesses.append(Caveat.warning("slope_not_determined", text))
    return weaknesses


def _slope_conflict(tests: FatigueTests, slope: float | None) -> list[Caveat]:
    """A fixed slope larger than the tests' own overstates the life at low stress."""
    if slope is None or (free := own_line(tests)) is None:
        return []
    if stdtr(free.freedom, -(free.beta1 + slope) * np.sqrt(free.spread) / free.sigma) >= 0.025:
        return []
    text = (
        f"The tests contradict the fixed slope of {slope:g}: their own is {-free.beta1:.3g}, so the line "
        "overstates the life at low stress. Lower or remove `slope`, or test at lower stresses."
    )
    return [Caveat.warning("fixed_slope_contradicted", text)]
