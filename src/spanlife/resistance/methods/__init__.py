"""The statistical methods. `METHODS` lists each with the options that it uses.

Method `name` is the module `methods/<name>.py`, which is imported only when used and provides:

``fit(tests: FatigueTests, options: FitOptions, seed: int) -> Estimate``
    Raises `Unfit` where the tests give no curve. The tests arrive sorted and screened: at least three
    failures on two levels, whose lives fall with stress (unless the slope is fixed).
``MODEL``
    The class of `Estimate.model`, a frozen dataclass that derives from `fitted.Model`.
``USES_RETESTS = True``
    Optional. Otherwise the retests are left out before `fit` is called, and the message says so.
``SEES_RETESTS = True``
    Optional, for a method that leaves retests out itself but hands them to another method.
"""

_BILINEAR = ("limit_bounds", "limit_sigma_bounds", "samples", "extrapolation_margin")

METHODS: dict[str, tuple[str, ...]] = {
    "least_squares": ("slope", "knee_cycles"),
    "bilinear_ml": _BILINEAR,
    "bilinear_bayes": _BILINEAR,
    "random_limit": ("confidence", "extrapolation_margin"),
    "weibull": ("weibull_estimator", "extrapolation_margin"),
    "stussi": ("tensile_strength", "fatigue_limit", "extrapolation_margin"),
}
#: The module of each method, below this package.
MODULES = {
    "least_squares": "least_squares",
    "bilinear_ml": "bilinear.maximum_likelihood",
    "bilinear_bayes": "bilinear.bayes",
    "random_limit": "random_limit.model",
    "weibull": "weibull.castillo",
    "stussi": "weibull.stussi",
}
