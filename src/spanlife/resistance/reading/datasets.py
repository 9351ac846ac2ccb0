"""A dataset's files are read and their tests are pooled."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np

from spanlife.core.caveat import Caveat, Severity
from spanlife.core.errors import InputError, suggest
from spanlife.core.findings import Findings
from spanlife.core.paths import PathLike, find_files
from spanlife.files.origin import Origin
from spanlife.files.reader import read_tables
from spanlife.files.summary_rows import is_summary
from spanlife.files.table import Table
from spanlife.resistance.reading import series
from spanlife.resistance.reading.layout import NEED, find_layout, wanted_columns
from spanlife.resistance.reading.one_table import tests_of
from spanlife.resistance.reading.plausibility import check_tests
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.reading.tables import READINGS, TESTS

if TYPE_CHECKING:
    import pandas as pd

Files = PathLike | Iterable[PathLike]
#: The arrays that describe the tests: MPa, cycles, booleans; NaN for the earlier stage of a fresh specimen.
QUANTITIES = ("stress", "cycles", "runout", "prior_stress", "prior_cycles")
#: `fit` names a stray test by its place, for up to this many tests: pandas copies the places at every step.
_MOST_PLACES = 1000


@dataclass(frozen=True)
class Reading:
    """`tests` holds the QUANTITIES, and each test's file, row and series. `notes`: how each file was read."""

    tests: dict[str, np.ndarray]
    notes: dict[str, list[str]]
    caveats: list[Caveat]

    @property
    def warnings(self) -> list[str]:
        """The texts of the doubts and warnings, which ask for a second look."""
        return [caveat.text for caveat in self.caveats if caveat.severity != Severity.NOTE]

    @property
    def quantities(self) -> dict[str, np.ndarray]:
        """The fits need only these arrays."""
        return {name: self.tests[name] for name in QUANTITIES}

    def findings(self) -> Findings:
        """Give a row for each test and for each file, and the caveats."""
        findings = Findings(caveats=list(self.caveats))
        columns = {name: self.tests[name].tolist() for name in (*QUANTITIES, "file", "row")}
        rows = zip(*columns.values(), strict=True)
        findings.add(TESTS, (dict(zip(columns, row, strict=True)) for row in rows))
        findings.add(
            READINGS,
            ({"file": file, "reading": " ".join(notes)} for file, notes in self.notes.items()),
        )
        return findings


def read_tests(files: Files, **options: Any) -> "pd.DataFrame":
    """Read fatigue tests from a file, a pattern or a list of them, pooled.

    The columns are stress (the range, in MPa), cycles and runout; also prior_stress and prior_cycles if there
    are retests, and series with `split_by`. `options` are a dataset's keys for reading, such as `sheet`,
    `columns`, `runout_value`, `stress_is` and `runout_cycles`. What deserves a second look is issued as a
    UserWarning, and ``attrs["notes"]`` says how each file was read.

    >>> from spanlife.core.paths import resource
    >>> tests = read_tests(resource("example/tests/stahring.csv"))
    >>> len(tests), int(tests["runout"].sum())
    (49, 1)
    """
    import pandas as pd

    settings = ReadOptions.parse(options, "read_tests")
    reading = load_tests(files, settings)
    names = list(QUANTITIES[: 3 if np.isnan(reading.tests["prior_stress"]).all() else 5])
    names += ["series"] * (series.is_split(settings) and settings.series is None)
    tests = pd.DataFrame({name: reading.tests[name] for name in names})
    tests.attrs.update(notes=reading.notes, warnings=reading.warnings)
    if len(tests) <= _MOST_PLACES:
        columns = (reading.tests[name].tolist() for name in ("stress", "cycles", "file", "row"))
        tests.attrs["places"] = [list(place) for place in zip(*columns, strict=True)]
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return tests


def series_names(files: Files, options: ReadOptions) -> list[str]:
    """Name the series that `split_by` makes, in order of appearance; none without it, or with `series`.

    A faulty row does not hide the names: it is refused when its own series is read.
    """
    if not series.is_split(options) or options.series is not None:
        return []
    try:
        return list(dict.fromkeys(load_tests(files, options).tests["series"]))
    except InputError:
        if names := _names_in(_tables(files, options), options):
            return names
        raise


def load_tests(files: Files, options: ReadOptions) -> Reading:
    """Read and pool a dataset's files."""
    if options.series is not None and not series.is_split(options):
        raise InputError(
            f"`series: {options.series}` needs `split_by`, the column that names the series. Add it."
        )
    tables = _tables(files, options)
    found = [one for table in tables if (one := tests_of(table, options))]
    if not found:
        places = ", ".join(str(table.origin) for table in tables)
        hint = suggest(
            options.series, (name for name in _names_in(tables, options) if name != options.series)
        )
        raise InputError(f"{places}: there is no series '{options.series}'. {hint}")
    parts, origins = zip(*found, strict=True)
    tests = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    caveats = [*_caveats_of(origins), *_check_skipped(tables, options), *check_tests(tests, options)]
    return Reading(tests, {str(origin): origin.notes for origin in origins}, caveats)


def _tables(files: Files, options: ReadOptions) -> list[Table]:
    if options.split_by == "sheet" and options.sheet is None:
        options = options.model_copy(update={"sheet": ["*"]})
    paths, wanted = find_files(files), wanted_columns(options)
    options = options.for_pooled_files() if len(paths) > 1 else options
    return [table for path in paths for table in read_tables(path, options, wanted, NEED, headerless=True)]


def _names_in(tables: list[Table], options: ReadOptions) -> list[str]:
    labels = (series.rough_labels(table, find_layout(table, options), options) for table in tables)
    return [name for name in dict.fromkeys(chain(*labels)) if name and not is_summary([name])]


def _check_skipped(tables: list[Table], options: ReadOptions) -> list[Caveat]:
    """Rows are numbered file by file, so one list of them seldom suits several files."""
    if isinstance(options.skip_rows, dict) and not any(table.origin.skipped for table in tables):
        text = "`skip_rows` names none of the files, and has no effect. Give each file's name as it is read."
        return [Caveat.doubt("unused_setting", text)] if options.skip_rows else []
    if isinstance(options.skip_rows, list) and options.skip_rows and len(tables) > 1:
        text = (
            f"`skip_rows` leaves the same rows out of all {len(tables)} pooled files or sheets. If they are "
            "those of one file, put its name before them, as in {a.csv: [4]}."
        )
        return [Caveat.warning("rows_skipped_in_all_files", text)]
    return []


def _caveats_of(origins: Sequence[Origin]) -> list[Caveat]:
    """Pool the files' caveats. A setting that one file needs is not unused for the sake of the others."""
    needed = [
        doubt
        for origin in origins
        for key, doubt in origin.unused.items()
        if any(key not in other.unused for other in origins)
    ]
    return [caveat for origin in origins for caveat in origin.caveats if caveat not in needed]
