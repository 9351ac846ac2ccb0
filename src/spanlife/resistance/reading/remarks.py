"""What a file says about its tests, and the reader could not use, is passed on as a warning."""

import re
from collections import Counter

import numpy as np

from spanlife.files.cells import is_number, shown
from spanlife.files.headers import Column
from spanlife.resistance.reading import words
from spanlife.resistance.reading.flags import BLANK, Evidence, Statement
from spanlife.resistance.reading.layout import Layout, rough_values
from spanlife.resistance.reading.names import meaning
from spanlife.resistance.reading.plausibility import is_round


def warn_of_remarks(tests: Evidence, runout: np.ndarray, layout: Layout) -> None:
    """Pass on what the remarks say and the fit cannot know."""
    fresh_failures = ~runout & (layout.prior_stress is None)
    for column, tokens in tests.tokens.items():
        for code, pattern, among, advice in (
            (
                "test_called_invalid",
                words.INVALID,
                True,
                "may be invalid, and is used. To leave it out, set {skip}",
            ),
            (
                "variable_amplitude",
                words.VARIABLE_AMPLITUDE,
                True,
                "may be of variable amplitude, and is used as one of constant amplitude. Check it",
            ),
            ("possible_retest", words.RETEST, fresh_failures, words.RETEST_ADVICE),
        ):
            found = {one for one in set(tokens) if pattern.search(one)}
            if pattern is words.INVALID and re.fullmatch(r"valid[eo]?|gu?e?ltig|geldig", column.name):
                found |= words.NO
            hits = among & np.array([one in found for one in tokens], dtype=bool)
            if hits.any():
                origin = tests.table.origin
                cure = advice.format(skip=origin.advice_to_skip(*tests.table.rows[hits]))
                origin.warn(code, f"by {column}, the test in {tests.rows(hits)} {cure}.")


def warn_of_unread_lives(tests: Evidence) -> None:
    """Repeated tests are sometimes typed side by side, under one heading."""
    for column in (
        one for one in tests.tokens if not one.header and any(two.header for two in tests.table.columns)
    ):
        values = rough_values(tests.table, column)
        filled = ~np.isnan(values)
        alike = np.abs(np.log10(values[filled].clip(min=1) / tests.life[filled])) < 1
        if filled.any() and alike.all() and np.all(values[filled] != tests.life[filled]):
            tests.table.origin.warn(
                "lives_unread",
                f"{column} has no name and is not read, but its numbers are like the lives beside them. If "
                "they are further tests, give each a row of its own.",
            )


def warn_of_unknown_words(tests: Evidence, statements: list[Statement], flags: list[Column | None]) -> None:
    """Name the words in a column of outcomes that were not understood, where nothing else decides."""
    undecided = np.all([(votes == 0) | (votes == -BLANK) for _, votes in statements], axis=0)
    for column, tokens in tests.tokens.items():
        found = Counter(tokens)
        outcomes = sum(count for one, count in found.items() if words.outcome(one) is not None)
        if column in flags or outcomes >= len(tokens) / 2:
            unknown = set(filter(words.is_unknown, found))
            if (hits := undecided & np.array([one in unknown for one in tokens], dtype=bool)).any():
                cells = dict.fromkeys(np.array(tests.table.texts(column))[hits].tolist())
                tests.table.origin.warn(
                    "outcome_unknown",
                    f"{column} has {', '.join(map(shown, list(cells)[:5]))} in {tests.rows(hits)}, which is "
                    "not understood and counts as a failure. Set `runout_value` to all the marks of a "
                    "run-out.",
                )


def warn_of_unread_flags(tests: Evidence) -> None:
    for column, tokens in tests.tokens.items():
        found = sorted(set(tokens))
        coded = len(found) <= 3 and all(one in ("0", "1") or not is_number(one) for one in found)
        is_meant = meaning(column).role in ("remark", "flag") or found == ["0", "1"]
        for mark in found[:20] if coded or is_meant else ():
            # Beside "brott", "utan brott" may be its denial in a language that is not known here.
            qualified = any(one and mark.endswith(f" {one}") for one in found[:20])
            failed = (words.outcome(mark) is False and not qualified) or words.PLACE.search(mark)
            # The strongest of several series also has the longest lives, but they do not end together.
            lives = tests.life[tokens == mark]
            stopped = (
                len(lives) <= 2
                or len(set(lives.round(-4))) <= len(lives) / 2
                or is_round(lives).mean() >= 0.5
            )
            if not failed and (stopped or is_meant) and tests.look_like_runouts(tokens == mark):
                tests.table.origin.warn(
                    "runout_column_unread",
                    f"no test is read as a run-out, but {column} has {shown(mark)} at the longest tests "
                    f"only. If that marks them, set `columns: {{runout: {column.index + 1}}}` and "
                    f"`runout_value: '{mark}'`; if not, `runout_value: none`.",
                )
                break
