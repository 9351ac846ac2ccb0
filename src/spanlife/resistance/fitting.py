"""`spanlife.fit`: any method, for tests in a DataFrame."""

from dataclasses import fields
from numbers import Integral
from typing import TYPE_CHECKING, Any

from spanlife.core.errors import InputError
from spanlife.core.settings import Positive
from spanlife.resistance.curve_names import RECOMMENDED
from spanlife.resistance.fit_method import DEFAULT_SEED, fit_method
from spanlife.resistance.fitted import Fit
from spanlife.resistance.recommend import recommended_fit
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class SNFit(Fit):
    """A fit as users see it, with what later steps would make of it."""

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the tests, the 5, 50 and 95% curves and the design curve, on `ax` or on a new figure."""
        from spanlife.resistance.plotting import plot_fit  # matplotlib is slow to load

        return plot_fit(self, ax)


class _Keywords(FitOptions):
    runout_cycles: Positive | None = None


def fit(tests: Any, method: str, *, seed: int | None = None, **options: Any) -> SNFit:
    """Fit S-N curves to a DataFrame with the columns stress (range, MPa), cycles and runout.

    `method` is least_squares, bilinear_ml, bilinear_bayes, random_limit, weibull, stussi or recommended.
    `options` are a dataset's in config.yaml, such as slope, tensile_strength or runout_cycles; each
    method ignores those of the others. Tests that support no curve give the status "unfit", not an error.

    >>> tests = {"stress": [200, 200, 100, 100], "cycles": [1e5, 2e5, 8e5, 16e5], "runout": [0, 0, 0, 0]}
    >>> round(fit(tests, "least_squares").parameters["beta1"], 6)
    -3.0
    """
    if seed is None:
        seed = DEFAULT_SEED
    if isinstance(seed, bool) or not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed must be a whole number, 0 or more; found {seed!r}.")
    keywords = _Keywords.parse(options)
    series = FatigueTests.from_columns(tests)
    if keywords.runout_cycles:
        stopped = series.runout | (series.cycles >= keywords.runout_cycles)
        series = FatigueTests.from_columns(vars(series) | {"runout": stopped})
    if isinstance(method, str) and method == RECOMMENDED:
        found = recommended_fit(series, keywords, int(seed))
    else:
        found = fit_method(series, method, keywords, int(seed))
    return SNFit(**{field.name: getattr(found, field.name) for field in fields(found)})
