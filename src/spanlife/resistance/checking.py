"""The doubts on a dataset's tests and curves, for `spanlife check`."""

from collections.abc import Sequence
from typing import Any

from spanlife.core.caveat import Caveat, Severity
from spanlife.resistance.caveats import dataset_caveats
from spanlife.resistance.design import design_curve
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests


def dataset_doubts(columns: Any, options: FitOptions, methods: Sequence[str], seed: int) -> list[Caveat]:
    """Fit the methods as the workflow will. `columns` are a Reading's `tests`."""
    tests = FatigueTests.from_columns(columns)
    fits = [fit_method(tests, method, options, seed) for method in methods]
    caveats = dataset_caveats(fits, [design_curve(fit) for fit in fits])
    return [caveat for caveat in caveats if caveat.severity is Severity.DOUBT]
