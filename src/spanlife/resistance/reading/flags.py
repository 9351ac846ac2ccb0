"""A column of flags tells run-outs from failures. Where a code does not explain itself, the lives can."""

import re
from dataclasses import dataclass

import numpy as np

from spanlife.core.errors import InputError
from spanlife.files.cells import as_text, is_number, listed, shown
from spanlife.files.headers import Column
from spanlife.files.table import Table
from spanlife.resistance.reading import words
from spanlife.resistance.reading.codes import explained_codes, known_codes
from spanlife.resistance.reading.names import meaning
from spanlife.resistance.reading.settings import ReadOptions

# How much a statement on a test's outcome weighs: an empty cell least, a mark on the number itself most.
BLANK, REMARK, FLAG, MARK = 1, 2, 3, 4
#: A column, and for each test +weight if it says run-out, -weight if failure, 0 if it says nothing.
Statement = tuple[Column, np.ndarray]
#: A run-out outlives at least this share of the other tests, on average. Failures alone would give a half.
_OUTLIVED_SHARE = 0.85
#: Tests that were stopped at one number of cycles end within this factor of each other.
_SAME_STOP = 1.05
#: Failures differ in life. Where fewer than this share of the lives are distinct, tests were stopped.
_DISTINCT_SHARE = 0.7


@dataclass(frozen=True)
class Evidence:
    """A table's tests. `tokens` holds the cells of the columns that give neither stress nor life."""

    table: Table
    options: ReadOptions
    stress: np.ndarray
    life: np.ndarray
    tokens: dict[Column, np.ndarray]
    remarks: list[str]

    def look_like_runouts(self, group: np.ndarray, among: np.ndarray | None = None) -> bool:
        """Run-outs are nearly all longer than the other tests, and are not at a higher stress."""
        rest = ~group if among is None else among & ~group
        if not group.any() or rest.sum() < 2:
            return False
        lives = self.life[group]
        longer = np.searchsorted(np.sort(self.life[rest]), lives).mean() / rest.sum()
        credible = group.sum() <= rest.sum() or lives.max() < _SAME_STOP * np.median(lives)
        return bool(
            credible and longer >= _OUTLIVED_SHARE and self.stress[group].mean() <= self.stress[rest].mean()
        )

    def rows(self, which: np.ndarray) -> str:
        return listed(self.table.rows[which].tolist())

    def choices(self, column: Column) -> str:
        return ", ".join(map(shown, self.table.distinct(column)[0][:8]))


def is_flag(tests: Evidence, column: Column) -> bool:
    found = set(tests.tokens[column]) - {""}
    if not any(one.header for one in tests.table.columns):
        return bool(found) and found <= words.CROSSES | words.YES | words.NO
    if meaning(column).role == "" or (
        meaning(column).role == "remark" and re.search(r"\b(?:type|pass)\b", column.name)
    ):
        return _is_failure_or_other_word(tests.tokens[column])
    measures = meaning(column).kind == "failure" and sum(one[0].isdigit() for one in found) > 3
    return bool(found) and meaning(column).role == "flag" and not measures


def _is_failure_or_other_word(tokens: np.ndarray) -> bool:
    """Whatever its header, a column gives the outcome if it says "failure" and one unknown word beside it."""
    failure, other = sorted(found, key=words.is_unknown) if len(found := set(tokens)) == 2 else ("", "")
    return " " not in failure and words.outcome(failure) is False and words.is_unknown(other)


def flag_votes(tests: Evidence, column: Column, insist: bool) -> np.ndarray:
    """Give each test +weight if the column calls it a run-out, and -weight if a failure.

    A mark that is not understood gives 0. With `insist`, the lives must settle it, or the file is refused.
    """
    tokens, origin = tests.tokens[column], tests.table.origin
    found, kind = set(tokens), meaning(column).kind
    said = known_codes(found, kind) | explained_codes(found, column, tests.remarks)
    unknown = found - said.keys() - {""}
    wordy = all(len(one) > 2 and not is_number(one) and not words.outcomes(one) for one in unknown)
    strange = set(filter(words.is_unknown, unknown))
    # Under "Failure" a word may say where or how, but not if it is one of two, or stands beside "failed".
    says_how = kind == "failure" and False not in said.values() and len(unknown) != 2
    undecided: set[str] = set()
    if unknown and wordy and kind != "runout" and (says_how or not strange or True in said.values()):
        said |= dict.fromkeys(unknown, False)
        undecided = strange  # these count as failures, and `warn_of_unknown_words` says so
    elif kind == "runout" and found == unknown | {""} and len(unknown) == 1:
        said |= dict.fromkeys(unknown, True)
    elif unknown and (insist or kind == "runout") and tests.options.runout_value is None:
        said |= _by_lives(tests, column, unknown, said)
    votes = np.array([{True: FLAG, False: -FLAG, None: 0}[said.get(one)] for one in tokens])
    votes[np.isin(tokens, list(undecided))] = 0
    if "" in found:
        votes[tokens == ""] = _blank_vote(tests, column, said, insist)
    marks = ", ".join(shown(one) if one else "a blank" for one in sorted(set(tokens[votes > 0]))[:8])
    origin.note(f"In {column}, " + (f"run-outs are marked by {marks}." if marks else "no test is a run-out."))
    if tests.look_like_runouts(votes < 0, among=votes != 0):
        problem = f"by {column}, the longest tests failed and the shorter ones ran out."
        if "cens" in column.name and found <= {"0", "1"}:  # tools disagree on this code
            raise InputError(f"{origin}: {problem} Set `runout_value` to the mark of a run-out, 0 or 1.")
        origin.doubt(
            "runouts_look_reversed", f"{problem} If its marks mean the opposite, set `runout_value`."
        )
    return votes


def _blank_vote(tests: Evidence, column: Column, said: dict[str, bool], insist: bool) -> int:
    blank, marked = tests.tokens[column] == "", set(said.values())
    if marked == {True}:
        return -BLANK
    if marked == {False} and said.keys() <= words.CROSSES | words.YES:
        return BLANK
    if not insist or tests.options.runout_value is not None:
        return 0
    # Beside words for failure, a blank may be a run-out, or a test that nobody described.
    if marked == {False} and tests.look_like_runouts(blank):
        tests.table.origin.warn(
            "runouts_inferred",
            f"{column} is empty at the longest tests only, so those are taken as run-outs. Confirm it with "
            "`runout_value: ''`, or set `runout_value: none`.",
        )
        return BLANK
    tests.table.origin.warn(
        "outcome_missing", f"{column} is empty in {tests.rows(blank)}, which is taken for a failure."
    )
    return 0


def _by_lives(tests: Evidence, column: Column, unknown: set[str], said: dict[str, bool]) -> dict[str, bool]:
    """Settle a code such as censor = 0 or 1, if only one reading is credible."""
    tokens, table, life = tests.tokens[column], tests.table, tests.life
    found = set(tokens)
    problem = f"{column} does not say which of its marks ({tests.choices(column)}) is a run-out."
    scattered = len(set(life.round(-3))) > max(3, _DISTINCT_SHARE * len(life)) and life.max() > 2 * life.min()
    if len(found) == 1 and scattered:
        table.origin.note(f"All tests have the same mark in {column}, and scattered lives: they failed.")
        return dict.fromkeys(found, False)
    if len(found) == 2 and not any(words.outcomes(one) for one in unknown):
        for mark in sorted(found):
            reading = {one: one == mark for one in found}
            if tests.look_like_runouts(tokens == mark) and said.items() <= reading.items():
                text = as_text(table.values(column)[int(np.argmax(tokens == mark))])
                table.origin.warn(
                    "runouts_inferred",
                    f"{problem} {shown(text)} is taken as one, since it marks the longest tests. Confirm it "
                    f"with `runout_value: {text if is_number(text) else repr(text)}`.",
                )
                return reading
    at = next(at for at, one in enumerate(tokens) if one in unknown)
    raise InputError(
        f"{table.place(at)}: {problem} Set `runout_value` to the mark, or marks, of a run-out (`none` if "
        "all tests failed)."
    )


def given_votes(tests: Evidence, column: Column, given: set[str], must_occur: bool) -> np.ndarray:
    """As `flag_votes`, where `runout_value` gives the run-outs' tokens."""
    tokens, origin = tests.tokens[column], tests.table.origin
    runout = np.array([one in given for one in tokens], dtype=bool)
    if must_occur and not runout.any() and len(set(tokens)) > 1 and meaning(column).role != "remark":
        raise InputError(
            f"{origin}, {column}: no cell holds the `runout_value`. Choose from {tests.choices(column)}."
        )
    origin.note(f"Run-outs are marked in {column}, as `runout_value` says.")
    missed = ~runout & np.array([words.outcome(one) is True for one in tokens], dtype=bool)
    if missed.any():
        origin.warn(
            "runout_mark_not_listed",
            f"{column} seems to call {tests.rows(missed)} a run-out, but not by the `runout_value`. Add that "
            "mark to it, or it counts as a failure.",
        )
    elif tests.look_like_runouts(~runout):
        origin.doubt(
            "runouts_look_reversed",
            "by `runout_value`, the longest tests failed and the shorter ones ran out. Check it.",
        )
    return np.where(runout, FLAG, -FLAG)
