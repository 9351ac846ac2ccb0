"""A table's stresses are converted to ranges in MPa."""

import re

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files import units
from spanlife.files.cells import fold, listed, plain, shown
from spanlife.files.table import Table
from spanlife.resistance.reading import names
from spanlife.resistance.reading.layout import Layout, rough_values
from spanlife.resistance.reading.numbers import require_positive
from spanlife.resistance.reading.rows import SelectedRows
from spanlife.resistance.reading.settings import ReadOptions
from spanlife.resistance.reading.stress_units import (
    IMPOSSIBLE_STRESS,
    ROUNDING,
    in_mpa,
    plausible_units,
    unit_in_header,
    unit_size,
)

#: No test is run at a larger R, so 1,000 in such a column is 1.
_LARGEST_R = 100
#: A column that stays below this may hold ratios, strains in percent or logarithms, rather than MPa.
_LARGEST_RATIO = 3.5
#: What a header names, and what `stress_is` would have to call it to overrate the strength.
_RAISES_THE_RANGE = {("range", "amplitude"), ("maximum", "amplitude"), ("maximum", "range")}
_RATIO = re.compile(
    r"(?:\bR|(?i:stress ratio|verhältnis))[\s=:]+(-?\d+(?:[.,]\d+)?)([,/]? ?(?:\w{1,3} )?-?\d)?"
)
_TITLE_AMPLITUDE = re.compile(
    r"(?<!constant )(?<!variable )(?<!konstanter )(?<!constante )\b\w*amplitude(?! const)"
)
_KIND_IN_A_CELL = re.compile(r"(?:stress )?(?:amplitude|max(?:imum)?)(?: stress)?")


def stress_ranges(rows: SelectedRows, layout: Layout, options: ReadOptions) -> tuple[np.ndarray, np.ndarray]:
    """Give the range of each test, and that of its earlier stage (NaN if it is no retest)."""
    table, column = rows.table, layout.stress
    if names.is_material_property(column) and not options.stress_is:
        table.origin.doubt(
            "stress_not_applied",
            f"{column} is read as the applied stress, but its name is that of a property of the material. "
            "Check `columns`. If it is the applied stress, say of which kind in `stress_is`.",
        )
    kind = _kind(rows, layout, options)
    size = unit_size(rows, column, options)
    values = in_mpa(rows, column, size)
    if kind == "maximum":
        ranges = _from_maximum(rows, layout, options, values, size)
    elif kind == "minimum" and layout.partner is not None:
        ratio = table.numbers(layout.partner, largest=_LARGEST_R)
        require_positive(table, layout.partner, np.abs(ratio), "size of R, beside a minimum stress,")
        ranges = np.abs(values * (1 - 1 / ratio))
        table.origin.note(f"The stress range is (1/R − 1) times {column}, with R in {layout.partner}.")
    else:
        ranges = values * (2 if kind == "amplitude" else 1)
        table.origin.has_no_use_for(
            "stress_ratio", "columns.ratio", "columns.minimum", because=f"{column} is read as the {kind}"
        )
        doubled = ", and doubled" if kind == "amplitude" else ""
        table.origin.note(f"The stress {kind} is read from {column}{doubled}.")
    if np.all(ranges < 0):
        raise InputError(
            f"{table.origin}, {column}: every value is negative, and a {kind} has no sign. If they are the "
            "largest compressions, give the ranges in a column of their own."
        )
    require_positive(table, column, ranges, "stress range")
    if np.median(ranges) > IMPOSSIBLE_STRESS and options.stress_unit is None:
        raise InputError(
            f"{table.place(int(ranges.argmax()), column)}: a range of {ranges.max():,.0f} MPa is impossible. "
            f"Set {plausible_units(ranges)}, or `columns` if stresses and cycles have changed places."
        )
    if ranges.max() <= _LARGEST_RATIO and options.stress_unit is None:
        table.origin.doubt(
            "stresses_very_low",
            f"no stress in {column} is above {_LARGEST_RATIO}, so they may be ratios, strains or logarithms. "
            "They are taken as MPa; set `stress_unit` to the MPa that 1 stands for.",
        )
    _compare_with_others(table, layout, ranges, options)
    factor = ranges / np.where(values == 0, np.nan, np.abs(values))
    return ranges, _prior_ranges(rows, layout, kind, size, factor)


def _kind(rows: SelectedRows, layout: Layout, options: ReadOptions) -> str:
    table, column = rows.table, layout.stress
    if options.stress_is:
        named = names.stress_kind(column)
        if (named, options.stress_is) in _RAISES_THE_RANGE:
            table.origin.doubt(
                "setting_contradicts_header",
                f"{column} names a {named}, but `stress_is` says {options.stress_is}, which can overrate "
                "the strength. Correct the header, or remove the setting.",
            )
        return options.stress_is
    choice = "Set `stress_is: range`, `stress_is: amplitude` or `stress_is: maximum`."
    if "±" in rows.marks[column]:
        if layout.kind not in ("", "amplitude"):
            raise InputError(
                f"{table.origin}, {column}: its ± marks an amplitude, but its name does not. {choice}"
            )
        return "amplitude"
    if layout.kind in ("minimum", "mean", "ratio") and layout.partner is None:
        raise InputError(
            f"{table.origin}, {column}: a {layout.kind} gives no stress range. Name the column of ranges in "
            "`columns: {stress: NAME}`, or set `stress_is` if this one holds them."
        )
    if layout.kind or "±" in column.header:
        return layout.kind or "amplitude"
    for title in table.origin.title + table.origin.footnotes:
        if _TITLE_AMPLITUDE.search(fold(title)) or re.search("max[a-z]* stress|oberspannung", fold(title)):
            raise InputError(
                f"{table.origin}, {column}: is this a range? The file also says {shown(title)}. {choice}"
            )
    others = [names.meaning(one) for one in table.columns if one != column]
    has_ratio = any(one.role == "ratio" or one.kind in ("minimum", "mean") for one in others)
    if options.stress_ratio is not None:
        return "maximum"
    for other in table.columns:
        if said := [text for text in table.texts(other) if _KIND_IN_A_CELL.fullmatch(fold(text))]:
            table.origin.doubt(
                "stress_kind_assumed",
                f"{column} is taken as the stress range, but {other} says {shown(said[0])}. {choice}",
            )
            break
    unnamed = names.meaning(column).rank < names.SURE_STRESS and options.columns.stress is None
    if column.header and (has_ratio or unnamed or names.is_load(column)):
        # An amplitude that is taken for the range errs on the safe side. A maximum, beside R, may not.
        (table.origin.doubt if has_ratio else table.origin.warn)(
            "stress_kind_assumed",
            f"{column} is taken as the stress range, though its name does not say so. If it is an amplitude "
            f"or a maximum, the curves are wrong. {choice}",
        )
    return "range"


def _from_maximum(
    rows: SelectedRows, layout: Layout, options: ReadOptions, maximum: np.ndarray, size: float
) -> np.ndarray:
    table, partner = rows.table, layout.partner
    if partner is not None:
        table.origin.has_no_use_for("stress_ratio", because=f"the range follows from {partner}")
    if partner is not None and layout.partner_kind != "ratio":
        own_size = None if options.stress_unit else units.factor(unit_in_header(partner), "stress")
        other = in_mpa(rows, partner, own_size or size)
        table.origin.note(
            f"The stress range follows from {layout.stress} and the {layout.partner_kind} in {partner}."
        )
        return np.abs(maximum - other) * (2 if layout.partner_kind == "mean" else 1)
    if partner is not None:
        ratio, source = table.numbers(partner, largest=_LARGEST_R), f"R in {partner}"
    elif options.stress_ratio is not None:
        ratio, source = np.full(len(table), options.stress_ratio), f"R = {options.stress_ratio:g}, as set"
    else:
        found = [one for text in rows.remarks for one in _RATIO.findall(plain(text))]
        stated = {float(value.replace(",", ".")) for value, _ in found}
        if len(stated) != 1 or any(second for _, second in found):  # several, or "0,1" cut at its comma
            raise InputError(
                f"{table.origin}, {layout.stress}: a maximum stress gives no range without R or the minimum. "
                "Set `stress_ratio` to the tests' R, the minimum stress over the maximum."
            )
        ratio = np.full(len(table), stated.pop())
        source = f"R = {ratio[0]:g}, as the file's text says"
    if partner is not None and partner.unit == "%":
        ratio = ratio / 100
    if len(wrong := np.flatnonzero(ratio == 1)):
        raise InputError(
            f"{table.place(wrong[0], partner)}: at R = 1 the stress does not change. {table.cure_for(wrong)}"
        )
    table.origin.note(f"The stress range is (1 − R) times {layout.stress}, with {source}.")
    # R > 1 means compression throughout, so a positive value is the size of the largest compression.
    magnitude = (ratio > 1) & (maximum > 0)
    if magnitude.any():
        table.origin.doubt(
            "compression_as_magnitude",
            f"R is above 1 in {listed(table.rows[magnitude].tolist())}, so these tests are in compression. "
            f"{layout.stress} is taken as the size of their largest compression, and the range as (1 − 1/R) "
            "times it. Check that R is the minimum over the maximum.",
        )
    return np.abs(maximum * (1 - np.where(magnitude, 1 / np.maximum(ratio, 1), ratio)))


def _compare_with_others(table: Table, layout: Layout, ranges: np.ndarray, options: ReadOptions) -> None:
    """Some write "amplitude" for the range. A maximum and a minimum beside it show that."""
    extremes = {names.meaning(one).kind: one for one in table.columns if names.meaning(one).role == "stress"}
    if options.stress_is or layout.kind == "maximum" or not {"maximum", "minimum"} <= extremes.keys():
        return
    top, bottom = extremes["maximum"], extremes["minimum"]
    if names.is_load(top) or not top.unit == bottom.unit == layout.stress.unit:
        return
    size = units.factor(top.unit, "stress") or 1
    other = np.abs(rough_values(table, top) - rough_values(table, bottom)) * size
    differ = np.abs(other - ranges) > ROUNDING * ranges
    if np.allclose(other, ranges / 2, rtol=ROUNDING) or np.allclose(other, ranges * 2, rtol=ROUNDING):
        raise InputError(
            f"{table.origin}: {layout.stress} differs by a factor of two from what {top} and {bottom} give. "
            "Set `stress_is: range` or `stress_is: amplitude`."
        )
    if differ.any():
        table.origin.warn(
            "stress_columns_disagree",
            f"in {listed(table.rows[differ].tolist())}, {layout.stress} is not what {top} and {bottom} give. "
            "The first is used; check both.",
        )


def _prior_ranges(
    rows: SelectedRows, layout: Layout, kind: str, size: float, factor: np.ndarray
) -> np.ndarray:
    column = layout.prior_stress
    if column is None:
        return np.full(len(rows.table), np.nan)
    own = names.stress_kind(column)
    values = in_mpa(rows, column, units.factor(unit_in_header(column), "stress") or size)
    if own == "maximum" and kind != "maximum":
        raise InputError(f"{rows.table.origin}, {column}: a maximum gives no range. Give the earlier range.")
    values = values * {"range": 1, "amplitude": 2}.get(own, factor)
    require_positive(rows.table, column, np.where(values == 0, np.nan, values), "stress range")
    return np.where(values == 0, np.nan, values)
