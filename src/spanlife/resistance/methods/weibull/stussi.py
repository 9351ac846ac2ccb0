"""Stüssi's S-shaped curve from the tensile strength down to the fatigue limit, with Weibull scatter."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, stdtrit

from spanlife.core.arrays import Floats
from spanlife.core.caveat import Caveat
from spanlife.resistance.estimate import MIN_SIGMA, Estimate, Model, Unfit
from spanlife.resistance.methods.weibull import distribution
from spanlife.resistance.methods.weibull.asymptotes import plausible_asymptotes
from spanlife.resistance.methods.weibull.castillo import asymptotes_of, limit_weaknesses
from spanlife.resistance.methods.weibull.distribution import Weibull, span
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

#: A 5% curve below this share of the central curve, at a life at which a test failed, has collapsed.
_COLLAPSED = 0.25


@dataclass(frozen=True)
class StussiCurve:
    """S = (Rm + α·N^β·S∞)/(1 + α·N^β), with the tensile strength Rm and the fatigue limit S∞ in MPa."""

    tensile_strength: float
    fatigue_limit: float
    ln_alpha: float
    beta: float

    def centre(self, cycles: Floats) -> Floats:
        return self.fatigue_limit + (self.tensile_strength - self.fatigue_limit) * self._share(cycles)

    def residuals(self, stress: Floats, cycles: Floats, relative: bool) -> tuple[Floats, Floats]:
        """How far each stress lies above the curve, and the derivative of that with respect to ln N."""
        centre, share = np.maximum(self.centre(cycles), 1e-300), self._share(cycles)
        fall = (self.tensile_strength - self.fatigue_limit) * self.beta * share * (1 - share)
        return (np.log(stress) - np.log(centre), fall / centre) if relative else (stress - centre, fall)

    def _share(self, cycles: Floats) -> Floats:
        return expit(-self.ln_alpha - self.beta * np.log(cycles))


@dataclass(frozen=True)
class StussiField(StussiCurve, Model):
    """The stress above that curve has the Weibull distribution (a, b, c) (Toasa Caiza et al. 2020, Eq. 3)."""

    a: float
    b: float
    c: float
    #: The fallback in which (a, b, c) describe ln(S / curve) instead of S − curve.
    relative: bool

    @property
    def scatter(self) -> Weibull:
        return Weibull(self.a, self.b, self.c)

    def stress(self, cycles: Floats, probability: float) -> Floats:
        centre, residual = self.centre(cycles), self.scatter.quantile(probability)
        stress = centre * np.exp(residual) if self.relative else centre + residual
        return np.where(stress > 0, stress, np.nan)

    def cdf(self, stress: Floats, cycles: Floats) -> Floats:
        return self.scatter.cdf(self.residuals(stress, cycles, self.relative)[0])

    def density(self, stress: Floats, cycles: Floats) -> Floats:
        residuals, rise = self.residuals(stress, cycles, self.relative)
        return self.scatter.pdf(residuals) * rise


def fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate:
    """The retests serve only for the default fatigue limit, which is the weibull fit's."""
    failures = tests.without_retests.failures
    strength = _tensile_strength(failures, options)
    distribution.require_five(len(failures))
    limit, reasons = _fatigue_limit(tests, options)
    curve, intervals = _regress(failures, strength, limit)
    model, spread = _field(curve, failures, relative=False)
    longest = failures.cycles.max(keepdims=True)
    if not model.stress(longest, 0.05) > _COLLAPSED * curve.centre(longest):
        model, spread = _field(curve, failures, relative=True)
        text = (
            "Stüssi's scatter, constant in MPa, does not suit these tests: its 5% curve falls to nearly zero "
            "where tests failed. The scatter is taken in proportion to the stress instead. Prefer another "
            "method, or fit a narrower range of stress."
        )
        reasons.insert(0, Caveat.note("stussi_relative_scatter", text))
    reasons += distribution.shape_weaknesses(model.scatter, spread["c"])
    densities = model.density(failures.stress, failures.cycles)
    remarks = ["Run-outs are left out of this method."] if tests.runout.any() else []
    if options.fatigue_limit is None:
        remarks.append(
            f"The curve levels off at the weibull fit's {limit:.3g} MPa; `fatigue_limit` sets that."
        )
    return Estimate.of(
        reasons,
        if_ok=f"The failures determine the curve between the tensile strength of {strength:.4g} MPa and the "
        f"fatigue limit of {limit:.4g} MPa, which are taken as known.",
        remarks=" ".join(remarks),
        model=model,
        parameters={"alpha": float(np.exp(curve.ln_alpha)), "beta": curve.beta, **vars(model.scatter)},
        intervals=intervals | spread,
        log_likelihood=float(np.log(densities).sum()) if densities.min() > 0 else np.nan,
        diagnostics={"tensile_strength": strength, "fatigue_limit": limit},
    )


def _field(
    curve: StussiCurve, failures: FatigueTests, relative: bool
) -> tuple[StussiField, dict[str, tuple[float, float]]]:
    """The model around a curve, and the intervals of a, b and c."""
    residuals, rise = curve.residuals(failures.stress, failures.cycles, relative)
    if scatter := distribution.with_least_scatter(residuals, MIN_SIGMA * float(rise.mean())):
        intervals = {"a": span(scatter.a, 0.0), "b": span(0.0, scatter.b), "c": distribution.SHAPES}
    else:
        scatter = distribution.by_moments(residuals)
        intervals = distribution.intervals(scatter, residuals, failures.runout)
    return StussiField(**vars(curve), **vars(scatter), relative=relative), intervals


def _tensile_strength(failures: FatigueTests, options: FitOptions) -> float:
    if options.tensile_strength is None:
        raise Unfit(
            "Stüssi's curve starts at the tensile strength, which is not given. Set tensile_strength (MPa) "
            "for this dataset, or leave stussi out of methods."
        )
    if options.tensile_strength <= failures.stress.max():
        raise Unfit(
            f"The tensile strength of {options.tensile_strength:g} MPa is not above the highest stress range "
            f"at which a test failed, {failures.stress.max():g} MPa. Correct tensile_strength."
        )
    return options.tensile_strength


def _fatigue_limit(tests: FatigueTests, options: FitOptions) -> tuple[float, list[Caveat]]:
    """The limit in MPa, and why the tests do not determine it."""
    if options.fatigue_limit is not None:
        lowest = tests.without_retests.failures.stress.min()
        if options.fatigue_limit >= lowest:
            raise Unfit(
                f"A test failed at {lowest:g} MPa, so the fatigue limit cannot be {options.fatigue_limit:g} "
                "MPa. Lower fatigue_limit, or remove it to use the weibull fit's."
            )
        return options.fatigue_limit, []
    best = asymptotes_of(tests)
    reasons = limit_weaknesses(tests, best, plausible_asymptotes(tests, best)[0])
    return float(np.exp(best.C)), reasons


def _regress(
    failures: FatigueTests, strength: float, limit: float
) -> tuple[StussiCurve, dict[str, tuple[float, float]]]:
    """Regress ln N on u = ln((Rm − S)/(S − S∞)) = ln α + β·ln N. Also gives 95% intervals of α and β."""
    u, y = np.log((strength - failures.stress) / (failures.stress - limit)), failures.ln_cycles
    du, dy = u - u.mean(), y - y.mean()
    slope = du @ dy / (du @ du)
    freedom = len(y) - 2
    margin = stdtrit(freedom, 0.975) * max(np.sqrt(np.sum((dy - slope * du) ** 2) / freedom), MIN_SIGMA)
    slope_margin = margin / np.sqrt(du @ du)
    ln_alpha = u.mean() - y.mean() / slope if slope > 0 else -np.inf
    if ln_alpha < -700:
        raise Unfit(
            f"Between {strength:.4g} and {limit:.4g} MPa, the failures' lives hardly follow Stüssi's curve. "
            "Check tensile_strength and fatigue_limit, or test over a wider range of stress."
        )
    # ln α is the u at which the line reaches one cycle; Fieller's interval is where its band does.
    leading = slope**2 - slope_margin**2
    alphas, betas = (0.0, np.exp(u.mean())), (1 / (slope + slope_margin), np.inf)
    if leading > 0:
        half = np.sqrt((slope_margin * y.mean()) ** 2 + leading * margin**2 / len(y))
        alphas = tuple(np.exp(u.mean() + (np.array([-half, half]) - slope * y.mean()) / leading))
        betas = (betas[0], 1 / (slope - slope_margin))
    curve = StussiCurve(strength, limit, float(ln_alpha), float(1 / slope))
    return curve, {"alpha": span(alphas), "beta": span(betas)}
