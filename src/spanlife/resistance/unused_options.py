"""Finds the fitting options of a dataset that none of its methods reads."""

from collections.abc import Sequence

from spanlife.core.caveat import Caveat
from spanlife.resistance.methods import METHODS
from spanlife.resistance.settings import FitOptions


def unused_options(options: FitOptions, methods: Sequence[str]) -> list[Caveat]:
    """One doubt for each option that was set in vain: the curves are not those that the user meant.

    >>> [doubt.text for doubt in unused_options(FitOptions(slope=3), ["weibull"])]
    ['`slope` has no effect, because only least_squares reads it. Add that to `methods`, or remove `slope`.']
    """
    caveats = []
    for key, field in FitOptions.model_fields.items():
        readers = [name for name, method in METHODS.items() if key in method.options]
        if getattr(options, key) != field.default and not set(readers) & set(methods):
            who = (
                f"{readers[0]} reads it. Add that"
                if len(readers) == 1
                else f"{', '.join(readers)} read it. Add one"
            )
            text = f"`{key}` has no effect, because only {who} to `methods`, or remove `{key}`."
            # The tensile strength is a fact about the steel, from which nobody expects another curve.
            kind = Caveat.note if key == "tensile_strength" else Caveat.doubt
            caveats.append(kind(f"unused_{key}", text))
    return caveats
