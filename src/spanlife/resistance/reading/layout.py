"""A layout says which columns of a table give the stress and the life."""

import re
from dataclasses import dataclass, replace

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files import units
from spanlife.files.cells import readings
from spanlife.files.headers import Column, Wanted
from spanlife.files.table import Table
from spanlife.resistance.reading import names
from spanlife.resistance.reading.marks import take_mark
from spanlife.resistance.reading.names import meaning
from spanlife.resistance.reading.settings import ReadOptions

NEED = (
    "the stress that was applied (not a strength of the material) and a number of cycles. If they have other "
    "names, set `columns: {stress: NAME, cycles: NAME}`"
)
_ELEMENT = re.compile(r"(?:N[abi]?|S[nr]?)(?:\W+(?:(?:wt|mass|at)\W*)?%?\W*)?")
#: An alloy holds less than this percentage of those elements.
_MOST_OF_AN_ELEMENT = 10
#: Two columns say the same if they agree this closely, as a stress in ksi and its rounded MPa do.
_ROUNDING = 0.02
#: Without a header, a column of stresses stays below this many MPa, and one of lives passes these cycles.
_HIGHEST_BARE_STRESS, _LOWEST_BARE_LIFE = 3000, 30_000


@dataclass(frozen=True)
class Layout:
    """`kind` says what `stress` holds ("" if nothing says). An extreme has a `partner` of `partner_kind`.

    `runout_stress` or `runout_cycles` is a second column that holds the run-outs' values.
    """

    stress: Column
    cycles: Column
    kind: str = ""
    partner: Column | None = None
    partner_kind: str = ""
    runout_stress: Column | None = None
    runout_cycles: Column | None = None
    prior_stress: Column | None = None
    prior_cycles: Column | None = None

    @property
    def used(self) -> list[Column]:
        return [column for column in vars(self).values() if isinstance(column, Column)]


def wanted_columns(options: ReadOptions) -> Wanted:
    def wanted(columns: list[Column]) -> bool:
        stress, cycles = (
            {one.index for one in columns if meaning(one).role == role or (name and one.matches(name))}
            for role, name in (("stress", options.columns.stress), ("cycles", options.columns.cycles))
        )
        return bool(stress and cycles and len(stress | cycles) > 1)

    return wanted


def rough_values(table: Table, column: Column) -> np.ndarray:
    """Give a column's rough numbers, without the marks that stand beside them."""
    return table.rough_numbers(column, lambda cell: take_mark(cell)[0])


def find_layout(table: Table, options: ReadOptions) -> Layout:
    given = {key: table.column(text, f"columns.{key}") for key, text in options.columns if text is not None}
    if len(set(given.values())) < len(given):
        raise InputError(f"{table.origin}: `columns` names the same column twice. Give each its own.")
    if not any(column.header for column in table.columns):
        given = _by_size(table, given)
    free = [column for column in table.columns if column not in given.values()]
    filled = [column for column in free if not table.empty(column).all()]

    def having(role: str, prior: bool = False) -> list[Column]:
        found = [one for one in free if meaning(one).role == role and meaning(one).prior == prior]
        found = [one for one in found if not _is_namesake(table, one)] or found
        return [one for one in found if one in filled] or ([] if prior or role == "ratio" else found)

    cycles = given.get("cycles") or _best(table, "cycles", having("cycles"))
    stress = given.get("stress") or _best_stress(table, having("stress"), options)
    layout = Layout(
        stress,
        cycles,
        options.stress_is or names.stress_kind(stress),
        runout_stress=_runouts_column(table, stress, having("stress")),
        runout_cycles=_runouts_column(table, cycles, having("cycles")),
        prior_stress=given.get("prior_stress") or next(iter(having("stress", prior=True)), None),
        prior_cycles=given.get("prior_cycles") or next(iter(having("cycles", prior=True)), None),
    )
    if not options.stress_is and not layout.kind and ("minimum" in given or "ratio" in given):
        layout = replace(layout, kind="maximum")
    if layout.kind == "minimum" and (ratios := [given["ratio"]] if "ratio" in given else having("ratio")):
        return replace(layout, partner=_best(table, "ratio", ratios), partner_kind="ratio")
    if layout.kind != "maximum":
        return layout
    for kind in ("minimum", "ratio"):
        if kind in given:
            return replace(layout, partner=given[kind], partner_kind=kind)
    peers = [one for one in having("stress") if one in filled and names.is_load(one) == names.is_load(stress)]
    for kind in ("minimum", "ratio", "mean"):
        found = having("ratio") if kind == "ratio" else [one for one in peers if meaning(one).kind == kind]
        # σu is the lower stress beside σo, but the tensile strength beside σmax.
        found = [one for one in found if not one.name.endswith("u") or stress.name.endswith("o")]
        found = [one for one in found if one.unit == stress.unit] or found
        if found:
            return replace(layout, partner=_best(table, kind, found), partner_kind=kind)
    return layout


def _is_namesake(table: Table, column: Column) -> bool:
    """N, Nb, S and Sn also head a chemical analysis, and delta a statistician's flag of 0 and 1."""
    values = rough_values(table, column)
    is_element = _ELEMENT.fullmatch(column.header) and not np.any(values > _MOST_OF_AN_ELEMENT)
    is_flag = np.isin(values, (0, 1)).all() and meaning(column).kind in ("", "range", "amplitude")
    return meaning(column).role != "ratio" and bool(is_element or is_flag)


def _best_stress(table: Table, columns: list[Column], options: ReadOptions) -> Column:
    """Among the surest stresses, a range comes before an amplitude, and that before a maximum."""
    order = [options.stress_is, "range", "amplitude", "maximum", ""]
    usable = [one for one in columns if meaning(one).kind in order] or columns
    surest = max((min(meaning(one).rank, names.SURE_STRESS) for one in usable), default=0)
    usable = [one for one in usable if min(meaning(one).rank, names.SURE_STRESS) == surest]
    for kind in order:
        if found := [one for one in usable if meaning(one).kind == kind]:
            # A bare "Amplitude" beside "Stress" may be that of the load or of the stroke.
            bare = all(one.name in ("range", "amplitude") and not one.unit for one in found)
            rivals = [one for one in usable if bare and not meaning(one).kind]
            if rivals:
                raise _undecided(table, "stress", found + rivals)
            return _best(table, "stress", found)
    return _best(table, "stress", usable)


def _best(table: Table, key: str, columns: list[Column]) -> Column:
    """Choose the column of highest rank. Several of that rank must say the same, as in ksi and in MPa."""
    if not columns:
        raise InputError(f"{table.origin}: no column is left for the {key}. Set `columns: {{{key}: NAME}}`.")
    columns = [one for one in columns if meaning(one).only is not True] or columns
    top = max(meaning(one).rank for one in columns)
    best = [one for one in columns if meaning(one).rank == top]
    if len(best) > 1:
        best = [one for one in best if not _counts_rows(rough_values(table, one))] or best
        best = [one for one in best if not np.isnan(rough_values(table, one)).all()] or best
    size = names.cycles_per_unit if key == "cycles" else lambda one: units.factor(one.unit, "stress") or 1.0
    best.sort(key=lambda one: size(one) != 1)
    first = rough_values(table, best[0]) * size(best[0])
    for other in best[1:]:
        if not np.allclose(first, rough_values(table, other) * size(other), rtol=_ROUNDING, equal_nan=True):
            raise _undecided(table, key, best)
    return best[0]


def _undecided(table: Table, key: str, columns: list[Column]) -> InputError:
    choices = ", ".join(f"'{one.header}' (position {one.index + 1})" for one in columns[:6])
    # The example must be safe to follow, which a level's number or a constant of the material is not.
    values = {one: rough_values(table, one) for one in columns}
    example = max(
        columns, key=lambda one: (np.any(values[one] > len(table)), len(np.unique(values[one])) > 1)
    )
    return InputError(
        f"{table.origin}: the {key} could be in any of {choices}. "
        f"Choose one, as in `columns: {{{key}: {example.index + 1}}}`."
    )


def _runouts_column(table: Table, main: Column, columns: list[Column]) -> Column | None:
    """Find a column of run-outs that is filled where `main` is not, as for a chart's second series."""
    flags = [one for one in table.columns if (meaning(one).role, meaning(one).kind) == ("flag", "runout")]
    for column in [one for one in columns if meaning(one).only and one != main] + flags:
        values, own = rough_values(table, column), rough_values(table, main)
        there = values > 1
        if there.any() and np.isnan(own[there]).all():
            return column
    return None


def _counts_rows(values: np.ndarray) -> bool:
    values = values[~np.isnan(values)]
    return bool(len(values) > 2 and values[0] in (0, 1) and np.all(np.diff(values) == 1))


def _by_size(table: Table, given: dict[str, Column]) -> dict[str, Column]:
    """Without a header, only the sizes of the numbers tell stresses from lives."""
    if "stress" in given and "cycles" in given:
        return given
    values = {column: rough_values(table, column) for column in table.columns}
    numeric = {
        column: numbers[~np.isnan(numbers)]
        for column, numbers in values.items()
        if np.isnan(numbers).sum() < len(numbers) / 2 and np.nanmax(numbers) > 2 and not _counts_rows(numbers)
    }
    if len(numeric) == 2:
        sizes = {
            one: np.nanmax([readings(take_mark(cell)[0]) for cell in table.values(one)]) for one in numeric
        }
        stress, cycles = sorted(numeric, key=sizes.__getitem__)
        found = {"stress": stress, "cycles": cycles}
        agrees = all(given.get(key, column) == column for key, column in found.items())
        if agrees and numeric[stress].max() < _HIGHEST_BARE_STRESS and sizes[cycles] > _LOWEST_BARE_LIFE:
            table.origin.warn(
                "columns_inferred",
                f"there is no header. By their sizes, {stress} is taken as the stress range in MPa and "
                f"{cycles} as the cycles. Confirm it with "
                f"`columns: {{stress: {stress.index + 1}, cycles: {cycles.index + 1}}}`.",
            )
            return given | found
    raise InputError(
        f"{table.origin}: there is no header, and the numbers do not show which column is which. "
        "Give their positions, as in `columns: {stress: 1, cycles: 2, runout: 3}`."
    )
