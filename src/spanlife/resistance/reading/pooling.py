"""A column that parts the tests into series is found by its name, or by how it groups them."""

import numpy as np

from spanlife.files.cells import fold
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.resistance.reading import words
from spanlife.resistance.reading.layout import Layout
from spanlife.resistance.reading.names import meaning
from spanlife.resistance.reading.settings import ReadOptions

#: A block of rows is a series of its own if it has this many tests, at two stresses or more.
_FEWEST_IN_SERIES = 3
#: Groups lie on different curves if chance gives their offsets less often than this. The level is strict
#: because every column of the table is tried.
_SIGNIFICANCE = 0.001
#: Blocks of tests under these headers differ in kind, whatever their results.
_CONDITION = words.words(
    "temp~ environ~ thick~ dicke treat~ condition~ geometry joint type lab labor~ author~"
)


def warn_of_pooling(table: Table, layout: Layout, options: ReadOptions, tests: dict[str, np.ndarray]) -> None:
    """Warn if these tests, which will be fitted by one curve, are of several series."""
    if options.split_by == "none" or len(set(tests["series"])) > 1:
        return
    groups = {
        column: _groups(table.texts(column))
        for column in table.columns
        if meaning(column).role == "ratio"
        or (column not in layout.used and meaning(column).role not in ("flag", "cycles"))
    }
    groups = {column: group for column, group in groups.items() if 1 <= group.max() < len(table) * 2 // 3}
    found = next(filter(_is_named_series, groups), None) or next(
        (column for column, group in groups.items() if _parts_tests(table, column, group, tests)), None
    )
    if found is not None:
        name = repr(found.header) if [one.header for one in table.columns].count(found.header) == 1 else ""
        cure = (
            f"Set `split_by: {name if found.header and name else found.index + 1}` to fit each by itself, or "
            "`split_by: none` to pool them."
            if options.split_by is None
            else "To fit each by itself, add a column that names every combination for `split_by`."
        )
        table.origin.warn(
            "series_pooled",
            f"{found} has {groups[found].max() + 1:,} different values, whose tests are pooled into one "
            "curve. " + cure,
        )
    elif table.origin.repeated_header and options.split_by is None:
        table.origin.warn(
            "series_pooled",
            "the header is repeated, so there may be several series, and they are pooled. Add a column that "
            "names them and set `split_by`, or set `split_by: none` to pool them.",
        )


def _groups(texts: list[str]) -> np.ndarray:
    """Number each test's group from 0. An empty cell continues the group above."""
    numbers: dict[str, int] = {}
    groups = [0]
    for text in texts:
        groups.append(numbers.setdefault(text, len(numbers)) if text else groups[-1])
    return np.array(groups[1:])


def _is_named_series(column: Column) -> bool:
    role = meaning(column).role
    return role == "ratio" or (role != "stress" and bool(words.SERIES.search(column.name)))


def _parts_tests(table: Table, column: Column, group: np.ndarray, tests: dict[str, np.ndarray]) -> bool:
    texts = table.texts(column)
    names_outcomes = any(words.outcome(text) for text in set(texts)) or np.array_equal(
        group != group[0], tests["runout"] != tests["runout"][0]
    )
    numbers_replicates = np.mean(np.diff(table.rough_numbers(column)) == 1) > 0.5
    if not texts[0] or names_outcomes or numbers_replicates:
        return False
    lowest, highest = _extremes(group, tests["stress"])
    if np.mean(highest > lowest) <= 0.5:  # the column only restates the stress, as a load or a level does
        return False
    in_blocks = np.all(np.diff(group) >= 0) and np.bincount(group).min() >= _FEWEST_IN_SERIES
    if in_blocks and not all(words.PLACE.fullmatch(fold(text)) for text in set(texts)):
        # Bands of one series, as by the rig's frequency, follow each other in stress and in life.
        overlaps = _overlap(lowest, highest) > 0 or _overlap(*_extremes(group, tests["cycles"])) > 0.5
        if overlaps or _CONDITION.search(column.name):
            return True
    failed = ~tests["runout"]
    return _lie_apart(group[failed], tests["stress"][failed], tests["cycles"][failed])


def _extremes(group: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Give the least and the greatest logarithm in each group."""
    lowest, highest = np.full(group.max() + 1, np.inf), np.full(group.max() + 1, -np.inf)
    np.minimum.at(lowest, group, np.log(values))
    np.maximum.at(highest, group, np.log(values))
    return lowest, highest


def _overlap(lowest: np.ndarray, highest: np.ndarray) -> float:
    """Give the largest share of a group's extent that the group before it also covers."""
    order = np.argsort(lowest)
    lowest, highest = lowest[order], highest[order]
    shared = np.minimum(highest[:-1], highest[1:]) - lowest[1:]
    return float(np.max(shared / np.maximum(highest[1:] - lowest[1:], np.finfo(float).eps)))


def _lie_apart(group: np.ndarray, stress: np.ndarray, cycles: np.ndarray) -> bool:
    """An F test: does an offset for each group fit ln N better than one parabola in ln S for all?"""
    group = np.unique(group, return_inverse=True)[1]
    offsets, left_over = len(set(group)) - 1, len(group) - len(set(group)) - 2
    if offsets < 1 or left_over < 2:
        return False
    from scipy.special import fdtrc

    x = np.log(stress) - np.log(stress).mean()
    columns = np.column_stack([x, x**2, np.log(cycles)])
    pooled, apart = (_squared_residuals(columns, one) for one in (np.zeros_like(group), group))
    ratio = ((pooled - apart) / offsets) / (apart / left_over + np.finfo(float).eps)
    return bool(fdtrc(offsets, left_over, max(ratio, 0)) < _SIGNIFICANCE)


def _squared_residuals(columns: np.ndarray, group: np.ndarray) -> float:
    """Regress the last column on the others, with an intercept for each group."""
    means = np.column_stack([np.bincount(group, column) / np.bincount(group) for column in columns.T])
    centred = columns - means[group]
    slopes = np.linalg.lstsq(centred[:, :-1], centred[:, -1], rcond=None)[0]
    return float(np.sum((centred[:, -1] - centred[:, :-1] @ slopes) ** 2))
