"""The doubts on a dataset's tests and curves, for `spanlife check`."""

from collections.abc import Sequence
from typing import Any

from spanlife.core.caveat import Caveat, Severity
from spanlife.resistance.caveats import dataset_caveats
from spanlife.resistance.fit_method import fit_method
from spanlife.resistance.settings import FitOptions
from spanlife.resistance.specimens import FatigueTests, place_in_file


def dataset_doubts(columns: Any, options: FitOptions, methods: Sequence[str], seed: int) -> list[Caveat]:
    """Fit the methods as the workflow will. `columns` are a Reading's `tests`."""
    tests = FatigueTests.from_columns(columns, list(map(place_in_file, columns["file"], columns["row"])))
    fits = [fit_method(tests, method, options, seed) for method in methods]
    return [caveat for caveat in dataset_caveats(fits) if caveat.severity is Severity.DOUBT]
