"""Sums the verdicts up, for the terminal and for the report's headings."""

import csv
import math
import textwrap
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from spanlife.core import numbers
from spanlife.core.table_spec import Row
from spanlife.results.subjects import basis_labels
from spanlife.results.verdicts import FAILS, NO_VERDICT, PASSES

#: The terminal lists this many verdicts, on lines of this many letters.
MOST_LISTED, _WIDTH = 12, 110
_SINGULAR_AND_PLURAL = {
    FAILS: ("fails", "fail"),
    NO_VERDICT: ("has no verdict", "have no verdict"),
    PASSES: ("passes", "pass"),
}


def tally(verdicts: list[Row]) -> str:
    """
    >>> tally([{"verdict": "passes"}, {"verdict": "fails"}, {"verdict": "fails"}])
    '2 fail, 1 passes'
    """
    counts = Counter(row["verdict"] for row in verdicts)
    return ", ".join(
        f"{numbers.plain(counts[verdict])} {words[counts[verdict] > 1]}"
        for verdict, words in _SINGULAR_AND_PLURAL.items()
        if counts[verdict]
    )


def terminal_lines(verdicts_csv: Path) -> list[str]:
    """The verdicts, with the reason of each that is no pass. Of many, only the most urgent are listed."""
    with verdicts_csv.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    if not rows:
        return []
    listed = rows
    if len(rows) > MOST_LISTED:
        listed = sorted(rows, key=lambda row: int(row["rank"]))[:MOST_LISTED]
    lines = [f"Verdicts: {tally(rows)}.", *(line for row in listed for line in _lines(row))]
    if bases := basis_labels(rows):
        lines.append(f"The results rest in part on: {', '.join(bases)}.")
    if len(listed) < len(rows):
        lines.append(f"The other {len(rows) - len(listed):,} are in {verdicts_csv}.")
    # A name from a user's table must not be able to steer the terminal.
    return ["".join(letter if letter.isprintable() else " " for letter in line) for line in lines]


def _lines(row: Row) -> Iterator[str]:
    life, required, beta, target = (
        float(row[key] or "nan") for key in ("life_years", "required_life", "beta", "target")
    )
    figures = [f"life {numbers.life(life, required)} years"] if numbers.finite(life) else []
    figures += ["no damage at nominal values"] if life == math.inf else []
    figures += [f"β {numbers.index(beta, target)}"] if numbers.known(beta) else []
    yield f"  {row['verdict']:<11} {row['bridge']} · {row['detail']}" + f": {', '.join(figures)}" * bool(
        figures
    )
    if row["verdict"] != PASSES:
        yield from textwrap.wrap(row["reason"], _WIDTH, initial_indent=" " * 14, subsequent_indent=" " * 14)
