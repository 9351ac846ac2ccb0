"""Flags, remarks and marks beside the numbers are weighed together to tell which tests are run-outs."""

import re

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files.cells import Cell, fold, is_number, listed, shown
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.resistance.reading import words
from spanlife.resistance.reading.codes import token
from spanlife.resistance.reading.flags import (
    BLANK,
    FLAG,
    MARK,
    REMARK,
    Evidence,
    Statement,
    flag_votes,
    given_votes,
    is_flag,
)
from spanlife.resistance.reading.layout import Layout, rough_values
from spanlife.resistance.reading.marks import is_footnote, legend
from spanlife.resistance.reading.names import cycles_per_unit, meaning
from spanlife.resistance.reading.plausibility import is_round
from spanlife.resistance.reading.remarks import (
    warn_of_remarks,
    warn_of_unknown_words,
    warn_of_unread_flags,
    warn_of_unread_lives,
)
from spanlife.resistance.reading.rows import SelectedRows
from spanlife.resistance.reading.settings import ReadOptions

# Outside a column of remarks, these may be a specimen's label or its condition before the test.
_NO_OUTCOME = re.compile(r"(?:r ?o|dl) \d|.*\b(?:intact|uncracked|suspended|infinite|crack|riss)")
#: A test that is stopped by hand, the next morning, ends within this factor of the intended number.
_FAR_BEYOND = 1.5


def find_runouts(
    rows: SelectedRows, layout: Layout, options: ReadOptions, stress: np.ndarray, life: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Tell which tests are run-outs, and which the laboratory has itself marked as failures."""
    table, tokens = rows.table, {}
    for column in (one for one in table.columns if one not in layout.used):
        cells, codes = table.distinct(column)
        tokens[column] = np.array([token(cell) for cell in cells], dtype=object)[codes]
    tests = Evidence(table, options, stress, life, tokens, rows.remarks)
    given = _given_tokens(options)
    marked = any(token(mark) in given for marks in rows.marks.values() for mark in set(marks) - {""})
    statements = [(one, _mark_votes(tests, one, marks, given)) for one, marks in rows.marks.items()]
    statements.append((layout.cycles, rows.placed * FLAG))
    flags = sorted((one for one in tokens if is_flag(tests, one)), key=lambda one: -meaning(one).rank)
    if options.columns.runout:
        chosen: Column | None = table.column(options.columns.runout, "columns.runout")
    else:
        chosen = _column_with(tests, given, flags) or (flags[0] if flags and given and not marked else None)
    if chosen is not None and chosen in tokens:
        votes = given_votes(tests, chosen, given, not marked) if given else flag_votes(tests, chosen, True)
        statements.append((chosen, votes))
    else:
        for column in flags:
            settled = any(np.any(votes > 0) for _, votes in statements)
            statements.append((column, flag_votes(tests, column, insist=not settled)))
        for column in (one for one in tokens if one not in flags):
            if (votes := _remark_votes(tests, column, statements)).any():
                statements.append((column, votes))
        if options.runout_value is None and not any(np.any(votes > 0) for _, votes in statements):
            statements += _likely_marks(tests)
    runout = _weighed(tests, statements)
    warn_of_remarks(tests, runout, layout)
    warn_of_unread_lives(tests)
    if chosen is None and not runout.any() and options.runout_value is None:
        warn_of_unread_flags(tests)
    if options.runout_value is None:
        warn_of_unknown_words(tests, statements, [*flags, chosen])
    return runout, ~runout & _marked_failed(tests, statements)


def _marked_failed(tests: Evidence, statements: list[Statement]) -> np.ndarray:
    """A column that is 0 throughout was never filled in. One with run-outs, or with words, is meant."""
    marked = np.zeros(len(tests.life), dtype=bool)
    for column, votes in statements:
        if np.any(votes > 0) or any(words.outcome(one) is False for one in set(tests.tokens.get(column, ()))):
            marked |= votes < 0
    return marked


def runouts_by_length(
    table: Table, runout: np.ndarray, marked_failed: np.ndarray, life: np.ndarray, limit: float
) -> np.ndarray:
    """Find the further tests that `runout_cycles` makes run-outs."""
    added = ~runout & (life >= limit)
    table.origin.note(f"`runout_cycles` makes {added.sum()} more tests run-outs.")
    far_beyond = added & (life > _FAR_BEYOND * limit) & ~is_round(life)
    if (overruled := added & marked_failed).any():
        table.origin.doubt(
            "failure_marks_overruled",
            f"`runout_cycles: {limit:.10g}` makes run-outs of {listed(table.rows[overruled].tolist())}, "
            "which the file marks as failed. Correct the marks, or remove the setting.",
        )
    elif far_beyond.sum() > 1:
        table.origin.doubt(
            "runout_cycles_too_low",
            f"`runout_cycles: {limit:.10g}` makes run-outs of {listed(table.rows[far_beyond].tolist())}, "
            "which end long after it and at no round number, as failures do. It should be the number of "
            "cycles at which tests were stopped.",
        )
    return added


def _given_tokens(options: ReadOptions) -> set[str]:
    given = {token(value) for value in options.runout_value or []} - {"none"}
    for synonyms in (words.YES - {"t", "y", "j"}, words.NO - {"n"}):
        if given & synonyms:
            given |= synonyms
    return given


def _column_with(tests: Evidence, given: set[str], flags: list[Column]) -> Column | None:
    """The column that `runout_value` is meant for."""
    others = [
        column
        for column, tokens in tests.tokens.items()
        if meaning(column).role in ("", "remark")
        and all(one in ("0", "1") or not is_number(one) for one in tokens)
    ]
    others.sort(
        key=lambda one: (
            not tests.look_like_runouts(np.isin(tests.tokens[one], list(given))),
            meaning(one).role == "",
        )
    )
    candidates = sorted(flags, key=lambda one: meaning(one).kind != "runout") + others
    return next((one for one in candidates if given & set(tests.tokens[one])), None)


def _remark_votes(tests: Evidence, column: Column, earlier: list[Statement]) -> np.ndarray:
    """Any other column may say "run-out" in words, or carry a footnote that does."""
    table = tests.table
    if meaning(column).role == "cycles" and meaning(column).only:  # the count at which tests are stopped
        limit = rough_values(table, column) * cycles_per_unit(column)
        table.origin.note(f"The tests that reach the number in {column} are run-outs.")
        return REMARK * ((limit >= np.median(tests.life)) & (tests.life >= limit))
    cells, codes = table.distinct(column)
    said = [_remark(tests, column, cell) for cell in cells]
    votes = REMARK * np.array([(True in one) - (False in one) for one in said])[codes]
    unsettled = np.all([other == 0 for _, other in earlier], axis=0)
    undecided = unsettled & np.array([len(one) == 2 for one in said], dtype=bool)[codes]
    if undecided.any() and tests.options.runout_value is None:
        at = int(undecided.argmax())
        raise InputError(
            f"{table.place(at, column)}: does {shown(cells[codes[at]])} mean a run-out? Set `runout_value` "
            "to the list of remarks that do, or to `none`."
        )
    if np.any(votes > 0):
        marks = [shown(cell) for cell, one in zip(cells, said, strict=True) if one == {True}]
        table.origin.note(f"In {column}, run-outs are marked by {', '.join(marks[:8])}.")
        early = unsettled & (votes > 0) & (tests.life < np.median(tests.life) / 2)
        if early.any():
            table.origin.warn(
                "early_runout", f"by {column}, {tests.rows(early)} ran out, though early. Check the remark."
            )
    return votes


def _remark(tests: Evidence, column: Column, cell: Cell) -> set[bool]:
    if not isinstance(cell, str) or is_number(cell):
        return set()
    footnote = re.search(r"[*†‡]+\)?$|^\(?[a-e]\)$", cell)
    if footnote and (text := legend(footnote[0], tests.remarks)):
        return words.outcomes(text)
    if column.header and meaning(column).role != "remark" and _NO_OUTCOME.match(fold(cell)):
        return set()
    no_failure = token(cell) in words.NOTHING and words.outcome(column.name) is False
    return {True} if no_failure or token(cell) == "nf" else words.outcomes(cell)


def _likely_marks(tests: Evidence) -> list[Statement]:
    """A lone sign among empty remarks, or a blank among places of failure, at the longest tests only."""
    for column, tokens in tests.tokens.items():
        others = set(tokens) - {""}
        if meaning(column).role == "remark" and words.outcome(column.name) is False:
            mark = ""
        elif (meaning(column).role == "remark" or not column.header) and len(others) == 1:
            (mark,) = others
        else:
            continue
        if len(mark) <= 2 and not is_number(mark) and tests.look_like_runouts(tokens == mark):
            tests.table.origin.warn(
                "runouts_inferred",
                f"{column} has {shown(mark) if mark else 'a blank'} at the longest tests only, so those are "
                f"taken as run-outs. Confirm it with `runout_value: '{mark}'`, or set `runout_value: none`.",
            )
            return [(column, REMARK * (tokens == mark))]
    return []


def _mark_votes(tests: Evidence, column: Column, marks: list[str], given: set[str]) -> np.ndarray:
    votes = np.zeros(len(marks), dtype=int)
    for mark in sorted(set(marks) - {""}):
        where = np.array([one == mark for one in marks], dtype=bool)
        if token(mark) in given:
            said: bool | None = True
        elif is_footnote(mark) or len(words.outcomes(mark)) == 2:
            said = _footnote(tests, column, mark, where)
        else:
            said = words.outcome(mark)
        if said is not None:
            votes[where] = MARK if said else -REMARK
            tests.table.origin.note(f"In {column}, {shown(mark)} marks a {'run-out' if said else 'failure'}.")
    return votes


def _footnote(tests: Evidence, column: Column, mark: str, where: np.ndarray) -> bool | None:
    origin, text = tests.table.origin, legend(mark, tests.remarks)
    if text and words.outcome(text) is not None:
        return words.outcome(text)
    if tests.options.runout_value is not None:
        origin.note(f"In {column}, {shown(mark)} is not taken to mark a run-out.")
        return None
    if text and not tests.look_like_runouts(where):
        origin.warn(
            "footnote_not_understood",
            f"the note {shown(text)} on {tests.rows(where)} is not taken to mean a run-out. Check it.",
        )
        return None
    if not text and meaning(column).role != "stress" and tests.look_like_runouts(where):
        origin.note(f"Nothing explains {shown(mark)}, but it stands at the longest tests only.")
        return True
    raise InputError(
        f"{tests.table.place(int(where.argmax()), column)}: does {shown(mark)} mark a run-out? Set "
        f"`runout_value: '{mark}'` if it does, or `runout_value: none`."
    )


def _weighed(tests: Evidence, statements: list[Statement]) -> np.ndarray:
    table = tests.table
    headers = [column.header for column in tests.tokens if column.header]
    for source, own in statements if tests.options.columns.runout is None else ():
        if headers.count(source.header) > 1 and np.any(own > 0):  # as in two tables side by side
            raise InputError(
                f"{table.origin}: {source} comes twice. Choose one by its position, as in "
                f"`columns: {{runout: {source.index + 1}}}`."
            )
    votes = np.array([own for _, own in statements])
    ran_out, failed = votes.max(axis=0).clip(min=0), -votes.min(axis=0).clip(max=0)
    for at in np.flatnonzero((ran_out > 0) & (failed > 0)).tolist():
        one, other = statements[votes[:, at].argmax()][0], statements[votes[:, at].argmin()][0]
        if ran_out[at] == failed[at]:
            raise InputError(
                f"{table.place(at)}: is a run-out by {one}, but a failure by {other}. Correct it, or name "
                "the column that counts in `columns: {runout: NAME}`."
            )
        if min(ran_out[at], failed[at]) > BLANK or max(ran_out[at], failed[at]) == REMARK:
            table.origin.warn(
                "outcomes_disagree",
                f"row {table.rows[at]} is a run-out by {one}, but a failure by {other}. It is taken as a "
                f"{'run-out' if ran_out[at] > failed[at] else 'failure'}; check it.",
            )
    return ran_out > failed
