"""A dataset's files are read and their tests are pooled."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError, suggest
from spanlife.core.findings import Findings
from spanlife.core.paths import PathLike, find_files
from spanlife.files.origin import Origin
from spanlife.files.reader import read_tables
from spanlife.files.table import Table
from spanlife.resistance.reading import series, tables
from spanlife.resistance.reading.layout import NEED, Layout, find_layout, wanted_columns
from spanlife.resistance.reading.lives import lives
from spanlife.resistance.reading.plausibility import check_tests
from spanlife.resistance.reading.rows import select_rows
from spanlife.resistance.reading.runouts import find_runouts, runouts_by_length
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.reading.stresses import stress_ranges

if TYPE_CHECKING:
    import pandas as pd

Files = PathLike | Iterable[PathLike]
#: The arrays that describe the tests: MPa, cycles, booleans; NaN for the earlier stage of a fresh specimen.
QUANTITIES = ("stress", "cycles", "runout", "prior_stress", "prior_cycles")


@dataclass(frozen=True)
class Reading:
    """`tests` holds the QUANTITIES, and each test's file, row and series. `notes`: how each file was read."""

    tests: dict[str, np.ndarray]
    notes: dict[str, list[str]]
    caveats: list[Caveat]

    @property
    def warnings(self) -> list[str]:
        return [caveat.text for caveat in self.caveats]

    @property
    def quantities(self) -> dict[str, np.ndarray]:
        """The fits need only these arrays."""
        return {name: self.tests[name] for name in QUANTITIES}

    def findings(self) -> Findings:
        """Give a row for each test and for each file, and the caveats."""
        findings = Findings(caveats=list(self.caveats))
        columns = {name: self.tests[name].tolist() for name in (*QUANTITIES, "file", "row")}
        rows = zip(*columns.values(), strict=True)
        findings.add(tables.TESTS, (dict(zip(columns, row, strict=True)) for row in rows))
        findings.add(
            tables.READINGS,
            ({"file": file, "reading": " ".join(notes)} for file, notes in self.notes.items()),
        )
        return findings


def read_tests(files: Files, **options: Any) -> "pd.DataFrame":
    """Fatigue tests from a file, a pattern or a list of them, pooled.

    The columns are stress (the range, in MPa), cycles and runout; also prior_stress and prior_cycles if there
    are retests, and series with `split_by`. `options` are a dataset's keys for reading, such as `sheet`,
    `columns`, `runout_value`, `stress_is` and `runout_cycles`. What deserves a second look is issued as a
    UserWarning, and ``attrs["notes"]`` says how each file was read.

    >>> tests = read_tests("lab.xlsx", runout_cycles=1e7)  # doctest: +SKIP
    """
    import pandas as pd

    settings = ReadOptions.parse(options, "read_tests")
    reading = load_tests(files, settings)
    names = list(QUANTITIES[: 3 if np.isnan(reading.tests["prior_stress"]).all() else 5])
    names += ["series"] * (series.is_split(settings) and settings.series is None)
    tests = pd.DataFrame({name: reading.tests[name] for name in names})
    tests.attrs.update(notes=reading.notes, warnings=reading.warnings)
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return tests


def series_names(files: Files, options: ReadOptions) -> list[str]:
    """The series that `split_by` makes, in order of appearance; none without it, or if `series` picks one."""
    if not series.is_split(options) or options.series is not None:
        return []
    return list(dict.fromkeys(load_tests(files, options).tests["series"]))


def load_tests(files: Files, options: ReadOptions) -> Reading:
    if options.series is not None and not series.is_split(options):
        raise InputError(
            f"`series: {options.series}` needs `split_by`, the column that names the series. Add it."
        )
    if options.split_by == "sheet" and options.sheet is None:
        options = options.model_copy(update={"sheet": ["*"]})
    parts, origins = [], []
    for path in find_files(files):
        for table in read_tables(path, options, wanted_columns(options), NEED, headerless=True):
            parts.append(_tests_in(path, table, options))
            origins.append(table.origin)
    notes = {str(origin): origin.notes for origin in origins}
    tests = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    if options.series is not None:
        chosen = tests["series"] == options.series
        if not chosen.any():
            hint = suggest(options.series, dict.fromkeys(tests["series"]))
            raise InputError(f"{', '.join(notes)}: there is no series '{options.series}'. {hint}")
        tests = {name: values[chosen] for name, values in tests.items()}
        notes = {name: lines for name, lines in notes.items() if name in set(tests["file"])}
    return Reading(tests, notes, _caveats_of(origins) + check_tests(tests, options))


def _caveats_of(origins: list[Origin]) -> list[Caveat]:
    """Pool the files' caveats. A setting that one file needs is not unused for the sake of the others."""
    needed = [
        doubt
        for origin in origins
        for key, doubt in origin.unused.items()
        if any(key not in other.unused for other in origins)
    ]
    return [caveat for origin in origins for caveat in origin.caveats if caveat not in needed]


@np.errstate(over="ignore", invalid="ignore")  # what overflows is refused, with its row
def _tests_in(path: Path, table: Table, options: ReadOptions) -> dict[str, np.ndarray]:
    layout = find_layout(table, options)
    rows = select_rows(table, layout, options)
    stress, prior_stress = stress_ranges(rows, layout, options)
    cycles = lives(rows.table, layout.cycles, options)
    runout = find_runouts(rows, layout, options, stress, cycles)
    if options.runout_cycles is not None:
        runout |= runouts_by_length(rows.table, runout, cycles, options.runout_cycles)
    tests = {
        "stress": stress,
        "cycles": cycles,
        "runout": runout,
        "prior_stress": prior_stress,
        "prior_cycles": _prior_cycles(rows.table, layout, prior_stress, options),
        "file": np.full(len(stress), str(table.origin), dtype=object),
        "row": rows.table.rows,
        "series": series.labels(path, rows.table, layout, options),
    }
    series.warn_of_reused_specimens(rows.table, layout, runout)
    counts = series.specimen_counts(rows.table, layout)
    tests = {name: np.repeat(values, counts) for name, values in tests.items()}
    retests = int(np.isfinite(tests["prior_stress"]).sum())
    table.origin.note(
        f"Tests: {counts.sum()}. Run-outs: {tests['runout'].sum()}." + f" Retests: {retests}." * bool(retests)
    )
    return tests


def _prior_cycles(table: Table, layout: Layout, prior_stress: np.ndarray, options: ReadOptions) -> np.ndarray:
    column = layout.prior_cycles
    cycles = lives(table, column, options, main=False) if column else np.full(len(table), np.nan)
    halves = np.flatnonzero(np.isnan(cycles) != np.isnan(prior_stress))
    if len(halves):
        raise InputError(
            f"{table.place(halves[0])}: a retest needs both its earlier stress and its earlier cycles. "
            "Fill in both or neither, or name them in `columns: {prior_stress: NAME, prior_cycles: NAME}`."
        )
    return cycles
