"""The rows that are tests are selected. Every other row is named in a note or a warning."""

from dataclasses import dataclass

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files import units
from spanlife.files.cells import Cell, as_text, fold, is_missing, is_number, listed, row_text, shown
from spanlife.files.headers import Column
from spanlife.files.summary_rows import is_summary
from spanlife.files.table import Table
from spanlife.resistance.reading import words
from spanlife.resistance.reading.layout import Layout, rough_values
from spanlife.resistance.reading.marks import take_mark
from spanlife.resistance.reading.settings import ReadOptions

_DITTO = frozenset({'"', "''", "〃", "”", "„", ",,", '-"-', "ditto", "dito", "do.", "id.", "idem", "dto."})
_UNIT_NAMES = ("unit", "units", "stress unit", "stress units", "einheit", "eenheid", "unite", "unidade")


@dataclass(frozen=True)
class SelectedRows:
    """The tests' rows, with bare numbers for stress and life.

    `marks` holds what was taken off those, by column. `placed` is True for a row whose place (a column or a
    section of run-outs) makes it a run-out. `remarks` are the texts of titles, comments and all other rows.
    """

    table: Table
    marks: dict[Column, list[str]]
    placed: np.ndarray
    remarks: list[str]


def select_rows(table: Table, layout: Layout, options: ReadOptions) -> SelectedRows:
    lines = [list(cells) for cells in zip(*table.cells, strict=True)]
    placed = np.zeros(len(table), dtype=bool)
    for main, second in ((layout.stress, layout.runout_stress), (layout.cycles, layout.runout_cycles)):
        if second is not None:
            moved = table.empty(main) & ~table.empty(second)
            both = zip(table.values(main), table.values(second), moved, strict=True)
            table = table.with_cells(main, [other if move else own for own, other, move in both])
            table.origin.note(f"The tests with a value in {second} are run-outs.")
            placed |= moved
    marks = {}
    for column in filter(None, (layout.cycles, layout.stress, layout.partner)):
        if column != layout.cycles:
            table = _filled_down(table, column, layout.cycles, options)
        pairs = [take_mark(cell) for cell in table.values(column)]
        table, marks[column] = table.with_cells(column, [one for one, _ in pairs]), [one for _, one in pairs]
    if options.stress_unit is None:
        marks[layout.stress] = _with_units_beside(table, layout.stress, marks[layout.stress])
    table = _with_uncounted_runouts(table, layout, marks[layout.cycles], options)
    keep = _sort_rows(table, layout, lines, options)
    others = {int(at): row_text(lines[at]) for at in np.flatnonzero(~keep)}
    # A heading starts at the left, has few cells, and has tests below it.
    left = min(layout.stress.index, layout.cycles.index) + 1
    headings = {
        at: text
        for at, text in others.items()
        if text[:1].isalpha() and any(lines[at][:left]) and sum(map(bool, lines[at])) <= 2 and keep[at:].any()
    }
    placed |= _under_headings(table, headings, first_test=int(keep.argmax()), options=options)
    remarks = [*others.values(), *table.origin.footnotes, *table.origin.title]
    remarks += [column.header for column in table.columns]
    kept = np.flatnonzero(keep).tolist()
    marks = {column: [found[at] for at in kept] for column, found in marks.items()}
    return SelectedRows(table.take(keep), marks, placed[keep], remarks)


def _with_units_beside(table: Table, column: Column, marks: list[str]) -> list[str]:
    """A column of units to the right of the stresses counts as if each unit stood in the stress's cell."""
    for beside in table.columns[column.index + 1 :][:1]:
        texts = table.texts(beside)
        if beside.name in ("", *_UNIT_NAMES) and any(units.factor(text, "stress") for text in set(texts)):
            table.origin.note(f"The unit of each stress is read from {beside}.")
            found = (text if units.factor(text, "stress") else "" for text in texts)
            return [mark or unit for mark, unit in zip(marks, found, strict=True)]
    return marks


def _under_headings(
    table: Table, headings: dict[int, str], first_test: int, options: ReadOptions
) -> np.ndarray:
    """Which rows stand under a heading such as "Run-outs". Any other heading among the tests is a warning."""
    runout = np.zeros(len(table), dtype=bool)
    warned = bool(options.last_row or options.split_by)
    for at, text in headings.items():
        said = words.outcome(text) if len(text.split()) <= 3 and not any(map(str.isdigit, text)) else None
        row = table.rows[at]
        if said is not None:
            runout[at:] = said
            table.origin.note(f"The tests below row {row} are {'run-outs' if said else 'failures'}.")
        elif words.SERIES.search(fold(text)):
            runout[at:] = False
        if said is None and at > first_test and not warned:
            warned = True
            table.origin.warn(
                "series_pooled",
                f"the rows below {shown(text)} (row {row}) are pooled with the tests above it. Set "
                f"`last_row: {row}` if they are something else, or `split_by: none` to confirm it.",
            )
    return runout


def _filled_down(table: Table, column: Column, cycles: Column, options: ReadOptions) -> Table:
    """Write out ditto marks and, if the user says so, cells left empty below a level's first test."""
    cells, tested = table.values(column), ~np.isnan(rough_values(table, cycles))
    above: Cell = ""
    gaps = []
    for at, cell in enumerate(cells):
        if cell in _DITTO and above != "":
            cells[at] = above
            table.origin.note(f"Ditto marks in {column} repeat the value above.")
        elif cell == "" and tested[at] and above != "" and not is_summary([one[at] for one in table.cells]):
            gaps.append(at)
            cells[at] = above if options.fill_down else cell
        elif is_number(take_mark(cell)[0]):
            above = cell
    if gaps and options.fill_down:
        table.origin.note(f"Empty cells in {column} repeat the value above, as `fill_down` says.")
    elif options.fill_down is None and len(gaps) > max(1, tested.sum() / 5):
        raise InputError(
            f"{table.place(gaps[0], column)}: is empty beside a number of cycles, as in {len(gaps) - 1} more "
            "rows. Set `fill_down: true` if the value above holds for them, or `fill_down: false` to leave "
            "them out."
        )
    return table.with_cells(column, cells)


def _with_uncounted_runouts(table: Table, layout: Layout, marks: list[str], options: ReadOptions) -> Table:
    """Give `runout_cycles` to the run-outs that have a word, or nothing, in place of their cycles."""
    lives, stresses = table.values(layout.cycles), table.values(layout.stress)
    for at, life in enumerate(lives):
        if any(map(str.isdigit, as_text(life))) or not is_number(stresses[at]):
            continue
        said = [as_text(cells[at]) for cells in table.cells] if is_missing(life) else [as_text(life)]
        if any(words.outcome(text) or text.lower() == "inf" for text in said):
            if options.runout_cycles is None:
                raise InputError(
                    f"{table.place(at, layout.cycles)}: this run-out has no number of cycles. Enter it, or "
                    "set `runout_cycles` to the number at which tests were stopped, or "
                    f"{table.origin.advice_to_skip(table.rows[at])} to leave it out."
                )
            lives[at], marks[at] = np.inf, ">"
            table.origin.note("Run-outs without a number of cycles are given `runout_cycles`.")
    return table.with_cells(layout.cycles, lives)


def _sort_rows(table: Table, layout: Layout, lines: list[list[Cell]], options: ReadOptions) -> np.ndarray:
    """Which rows are tests. A row that looks like a test with a slip in it is refused."""
    columns = [one for one in (layout.stress, layout.cycles, layout.partner) if one is not None]
    cells = [table.values(column) for column in columns]
    numeric = np.array([[cell == np.inf or is_number(cell) for cell in one] for one in cells], dtype=bool)
    numeric = numeric.reshape(len(columns), len(table))
    keep = numeric.all(axis=0) & ~np.array([is_summary(line) for line in lines], dtype=bool)
    stress, life = rough_values(table, layout.stress), rough_values(table, layout.cycles)
    keep &= (stress != 0) | (life != 0)  # formulas copied down past the last test
    kept = np.flatnonzero(keep)
    if len(kept) > 3 and np.isclose(life[kept[-1]], life[kept[:-1]].sum(), rtol=1e-9):
        keep[kept[-1]] = not np.isclose(stress[kept[-1]], stress[kept[:-1]].sum(), rtol=1e-9)
    last = np.flatnonzero(keep).max(initial=-1)
    incomplete, wordy = [], []
    faults: dict[int, str] = {}
    for at in np.flatnonzero(~keep).tolist():
        texts = [
            (column, as_text(one[at]))
            for column, one, number in zip(columns, cells, numeric[:, at], strict=True)
            if not number and not is_missing(one[at])
        ]
        if not numeric[:2, at].any():
            _refuse_other_table(
                table, at, lines[at], len(texts) > 1 and at < last and options.last_row is None
            )
            wordy.append(at)
            continue
        for column, text in texts:
            first = next(cell for cell in lines[at] if cell != "")
            is_footer = at > last >= 0 and text == first and text[0].isalpha()  # such as "Frequency, 12"
            if not (is_footer or is_summary(lines[at]) or words.INVALID.search(fold(text))):
                faults.setdefault(at, f"{table.place(at, column)}: {shown(text)} is not a number.")
        incomplete.append(at)
    if faults:
        raise InputError(f"{faults[min(faults)]} {table.cure_for(list(faults))}")
    if wordy:
        table.origin.note(f"Left out, with neither a stress nor cycles: {_quoted(table, lines, wordy)}.")
    if incomplete:
        table.origin.warn(
            "rows_left_out",
            f"left out, as a summary or for lack of a stress or of cycles: "
            f"{_quoted(table, lines, incomplete)}.",
        )
    if not keep.any():
        raise InputError(
            f"{table.origin}: no row has a number in both {layout.stress} and {layout.cycles}. Add the "
            "tests, or name other columns in `columns`. (A formula has no value until a spreadsheet program "
            "saves it.)"
        )
    return keep


def _quoted(table: Table, lines: list[list[Cell]], positions: list[int]) -> str:
    """Give the numbers of these rows, and the text of the first."""
    first = shown(row_text(lines[positions[0]]))
    return f"{listed(table.rows[positions].tolist())} ({first}{', …' * (len(positions) > 1)})"


def _refuse_other_table(table: Table, at: int, line: list[Cell], suspect: bool) -> None:
    """Words over both columns, with numbers below them, may head results of another kind."""
    text = row_text(line)
    if not suspect or words.SERIES.search(fold(text)) or words.INVALID.search(fold(text)):
        return
    raise InputError(
        f"{table.place(at)}: {shown(text)} is no test, and may head another table. Set "
        f"`last_row: {table.rows[at] - 1}` if the tests end here, or `last_row: {table.rows[-1]}` if they go "
        "on."
    )
