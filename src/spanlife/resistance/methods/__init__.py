"""The statistical methods. To add one, write its module and list it below.

A method's module provides a function ``fit(tests, options, seed) -> Estimate``, and the class of
`Estimate.model`, a frozen dataclass that derives from `estimate.Model`. The tests arrive sorted and
screened: at least three failures on two levels, whose lives fall with stress (unless the slope is fixed,
or comes from a prior). The function raises `Unfit` where they still give no curve.

Each entry imports its module only when it is called, because some take half a second to load.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spanlife.resistance.estimate import Estimate, Model
    from spanlife.resistance.settings import FitOptions
    from spanlife.resistance.specimens import FatigueTests

Implementation = tuple[Callable[["FatigueTests", "FitOptions", int], "Estimate"], type["Model"]]
Loader = Callable[[], Implementation]


@dataclass(frozen=True)
class Method:
    """`load` gives the method's function and its model's class. It reads only `options`."""

    load: Loader
    options: tuple[str, ...]
    #: Otherwise the retests are left out before the function is called, and the fit's message says so.
    uses_retests: bool = False
    #: The function leaves the retests out itself, but hands them to another method.
    passes_on_retests: bool = False
    #: The method takes its slope from a prior, and is fitted only to datasets that name one.
    needs_prior: bool = False


METHODS: dict[str, Method] = {}


def _method(name: str, *options: str, **traits: bool) -> Callable[[Loader], None]:
    def register(load: Loader) -> None:
        METHODS[name] = Method(load, options, **traits)

    return register


@_method("least_squares", "slope", "knee_cycles")
def _least_squares() -> Implementation:
    from spanlife.resistance.methods.least_squares import PredictionBound, fit

    return fit, PredictionBound


@_method("bilinear_ml", "limit_bounds", "limit_sigma_bounds", "samples", "extrapolation_margin")
def _bilinear_ml() -> Implementation:
    from spanlife.resistance.methods.bilinear.maximum_likelihood import fit
    from spanlife.resistance.methods.bilinear.model import Bilinear

    return fit, Bilinear


@_method("bilinear_bayes", "limit_bounds", "limit_sigma_bounds", "samples", "extrapolation_margin")
def _bilinear_bayes() -> Implementation:
    from spanlife.resistance.methods.bilinear.bayes import fit
    from spanlife.resistance.methods.bilinear.model import Bilinear

    return fit, Bilinear


@_method("random_limit", "confidence", "extrapolation_margin")
def _random_limit() -> Implementation:
    from spanlife.resistance.methods.random_limit.model import RandomLimit, fit

    return fit, RandomLimit


@_method("weibull", "weibull_estimator", "extrapolation_margin", uses_retests=True)
def _weibull() -> Implementation:
    from spanlife.resistance.methods.weibull.castillo import WeibullField, fit

    return fit, WeibullField


@_method("stussi", "tensile_strength", "fatigue_limit", "extrapolation_margin", passes_on_retests=True)
def _stussi() -> Implementation:
    from spanlife.resistance.methods.weibull.stussi import StussiField, fit

    return fit, StussiField


@_method("informed", "prior", "extrapolation_margin", needs_prior=True)
def _informed() -> Implementation:
    from spanlife.resistance.methods.informed.method import fit
    from spanlife.resistance.methods.lines import Lines

    return fit, Lines


#: A study that lists no methods fits these.
DEFAULT_METHODS = [name for name, method in METHODS.items() if not method.needs_prior]


def dataset_methods(listed: Sequence[str], prior: str | None) -> list[str]:
    """The methods that are fitted to one dataset: the study's, and those that its `prior` adds.

    >>> dataset_methods(["weibull"], "welded"), dataset_methods(["weibull"], None)
    (['weibull', 'informed'], ['weibull'])
    """
    added = [name for name, method in METHODS.items() if method.needs_prior and prior]
    return list(dict.fromkeys([*listed, *added]))
