"""`spanlife.fit`: any method, for tests in a DataFrame."""

import warnings
from dataclasses import fields, replace
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from spanlife.core.caveat import Caveat, Severity
from spanlife.core.errors import InputError
from spanlife.core.plausible import implausible_values
from spanlife.core.settings import Positive
from spanlife.resistance.caveats import dataset_caveats
from spanlife.resistance.curve import SNCurve
from spanlife.resistance.curve_names import RECOMMENDED
from spanlife.resistance.design import design_caveats, design_curve
from spanlife.resistance.fit_method import DEFAULT_SEED, fit_method
from spanlife.resistance.fitted import Fit
from spanlife.resistance.methods import DEFAULT_METHODS, dataset_methods
from spanlife.resistance.plotting import plot_fit
from spanlife.resistance.reading.plausibility import check_tests
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.recommend import CALIBRATED, recommend
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests, place_in_file

if TYPE_CHECKING:
    from matplotlib.axes import Axes


class SNFit(Fit):
    """A fit as users see it, with what later steps would make of it."""

    def design_curve(self) -> SNCurve:
        """The straight curve on which lives are calculated. An unfit fit has none, and raises an InputError.

        >>> tests = {"stress": [200, 200, 100, 100], "cycles": [1e5, 2e5, 8e5, 16e5], "runout": [0, 0, 0, 0]}
        >>> curve = fit(tests, "least_squares", slope=3).design_curve()
        >>> print(f"{curve.stress(2e6):.1f} MPa at 2e6 cycles; {curve.cycles(80):.3g} cycles at 80 MPa")
        58.2 MPa at 2e6 cycles; 7.71e+05 cycles at 80 MPa
        """
        design = design_curve(self)
        if design is None:
            raise InputError(f"The fit by {self.method} has no design curve. {self.message}")
        _warn(design_caveats(self, design))
        return design.curve

    def plot(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the tests, the 5, 50 and 95% curves and the design curve, on `ax` or on a new figure."""
        return plot_fit(self, ax)


class _Keywords(FitOptions):
    runout_cycles: Positive | None = None


def fit(tests: Any, method: str, *, seed: int | None = None, **options: Any) -> SNFit:
    """Fit S-N curves to a DataFrame with the columns stress (range, MPa), cycles and runout.

    `method` is least_squares, bilinear_ml, bilinear_bayes, random_limit, weibull, stussi, informed (with
    prior="welded") or recommended. `options` are a dataset's in config.yaml, such as slope, tensile_strength
    or runout_cycles; each method ignores those of the others. Tests that support no curve give the status
    "unfit", not an error. The workflow's doubts and warnings are issued as UserWarnings.

    >>> tests = {"stress": [200, 200, 100, 100], "cycles": [1e5, 2e5, 8e5, 16e5], "runout": [0, 0, 0, 0]}
    >>> round(fit(tests, "least_squares").parameters["beta1"], 6)
    -3.0
    """
    if seed is None:
        seed = DEFAULT_SEED
    if isinstance(seed, bool) or not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"seed must be a whole number, 0 or more; found {seed!r}.")
    keywords = _Keywords.parse(options)
    series = _checked_tests(tests)
    if keywords.runout_cycles:
        series = series.stopped_at(keywords.runout_cycles)
    if isinstance(method, str) and method == RECOMMENDED:
        found = _recommended_fit(series, keywords, int(seed))
    else:
        found = fit_method(series, method, keywords, int(seed))
    caveats = [*implausible_values(keywords), *_reading_caveats(tests, keywords), *dataset_caveats([found])]
    said_by_read_tests = getattr(tests, "attrs", {}).get("warnings", [])
    _warn([caveat for caveat in caveats if caveat.text not in said_by_read_tests])
    if strays := [caveat.text for caveat in caveats if caveat.code == "stray_test"]:
        found = replace(found, message=" ".join([found.message, *strays]))
    return SNFit(**{field.name: getattr(found, field.name) for field in fields(found)})


def _checked_tests(table: Any) -> FatigueTests:
    """A test that `read_tests` gave is named by its row in the file, however the table was filtered since."""
    tests = FatigueTests.from_columns(table)
    read = getattr(table, "attrs", {}).get("places", [])
    in_file = {(stress, cycles): place_in_file(file, row) for stress, cycles, file, row in read}
    keys = zip(tests.stress.tolist(), tests.cycles.tolist(), strict=True)
    return replace(tests, places=np.array(list(map(in_file.get, keys, tests.places)), dtype=object))


def _recommended_fit(tests: FatigueTests, options: FitOptions, seed: int) -> Fit:
    """The recommended method's fit, with the reason at the start of its message."""
    methods = dataset_methods([name for name in DEFAULT_METHODS if name in CALIBRATED], options.prior)
    fits = [fit_method(tests, method, options, seed) for method in methods]
    choice = recommend(fits)
    return replace(choice.fit, message=f"{choice.reason} {choice.fit.message}") if choice.fit else fits[0]


def _reading_caveats(table: Any, keywords: _Keywords) -> list[Caveat]:
    """What the workflow would say on reading this table, with its rows counted from 0."""
    columns = {name: np.asarray(table[name], dtype=float) for name in ("stress", "cycles", "runout")}
    count = len(columns["stress"])
    name = np.full(count, "tests", dtype=object)
    stopped = (columns["runout"] == 1) | (columns["cycles"] >= (keywords.runout_cycles or np.inf))
    labels = {"runout": stopped, "file": name, "series": name, "row": np.arange(count)}
    return check_tests(columns | labels, ReadOptions(runout_cycles=keywords.runout_cycles)) if count else []


def _warn(caveats: list[Caveat]) -> None:
    for caveat in caveats:
        if caveat.severity is not Severity.NOTE:
            warnings.warn(caveat.text, stacklevel=3)
