"""One table's rows become tests: a stress range, a life and an outcome each."""

from dataclasses import replace

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files.origin import Origin
from spanlife.files.table import Table
from spanlife.resistance.reading import series, specimen_rows
from spanlife.resistance.reading.layout import Layout, find_layout
from spanlife.resistance.reading.lives import lives, prior_lives
from spanlife.resistance.reading.plausibility import Tests
from spanlife.resistance.reading.pooling import warn_of_pooling
from spanlife.resistance.reading.rows import select_rows
from spanlife.resistance.reading.runouts import find_runouts, runouts_by_length
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.reading.stresses import stress_ranges


def tests_of(table: Table, options: ReadOptions) -> tuple[Tests, Origin] | None:
    """Give the tests and how they were read; None if the table has none of the wanted `series`.

    The other series help to tell a decimal mark or a run-out's code, but their faults cost this one nothing.
    """
    layout = find_layout(table, options)
    if options.series is None:
        return _read(table, layout, options)
    labels = series.rough_labels(table, layout, options)
    if options.series not in labels:
        return None
    own_rows = table.take((labels == options.series) | (labels == ""))
    try:
        tests, origin = _read(table, layout, options)
    except InputError:
        return _read(own_rows, layout, options)
    tests = {name: values[tests["series"] == options.series] for name, values in tests.items()}
    try:
        own, own_origin = _read(own_rows, layout, options)
    except InputError:
        return (tests, origin) if len(tests["row"]) else None
    same = all(np.array_equal(own[name], tests[name]) for name in ("row", "stress", "cycles", "runout"))
    return tests, own_origin if same else origin


@np.errstate(over="ignore", invalid="ignore")  # what overflows is refused, with its row
def _read(table: Table, layout: Layout, options: ReadOptions) -> tuple[Tests, Origin]:
    origin = table.origin.copy()
    rows = select_rows(
        specimen_rows.without_merged_rows(replace(table, origin=origin), layout), layout, options
    )
    table = rows.table
    stress, prior_stress = stress_ranges(rows, layout, options)
    cycles = lives(table, layout.cycles, options, stress)
    runout, marked_failed = find_runouts(rows, layout, options, stress, cycles)
    if options.runout_cycles is not None:
        runout |= runouts_by_length(table, runout, marked_failed, cycles, options.runout_cycles)
    tests = {
        "stress": stress,
        "cycles": cycles,
        "runout": runout,
        "marked_failed": marked_failed,
        "prior_stress": prior_stress,
        "prior_cycles": prior_lives(table, layout.prior_cycles, options, prior_stress),
        "file": np.full(len(stress), str(origin), dtype=object),
        "row": table.rows,
        "series": series.labels(table, options),
    }
    warn_of_pooling(table, layout, options, tests)
    specimen_rows.check_repeated_labels(table, layout, tests)
    counts = specimen_rows.specimen_counts(table, layout)
    tests = {name: np.repeat(values, counts) for name, values in tests.items()}
    retests = int(np.isfinite(tests["prior_stress"]).sum())
    origin.note(
        f"Tests: {counts.sum()}. Run-outs: {tests['runout'].sum()}." + f" Retests: {retests}." * bool(retests)
    )
    return tests, origin
