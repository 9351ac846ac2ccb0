"""Groups the warnings by their cause, however many methods, curves or ADTTs it touches."""

from dataclasses import dataclass

from spanlife.core.table_spec import Row
from spanlife.results.scope import grouped
from spanlife.results.subjects import subject_name

#: A cause shows this many of its wordings, and each wording this many of its subjects.
MOST_TEXTS, MOST_SUBJECTS = 3, 4


@dataclass(frozen=True)
class Cause:
    """`texts` pairs each wording with the subjects that it concerns. `more` counts the rows left out."""

    code: str
    severity: str
    texts: list[tuple[str, str]]
    more: int


def causes(rows: list[Row], own: str) -> list[Cause]:
    """`rows` are from the table `warnings`. The labels that `own` names go without saying."""
    found = []
    for (severity, code), members in grouped(rows, "severity", "code").items():
        wordings = list(grouped(members, "warning").items())
        texts = [(text, _subjects(concerned, own.split())) for text, concerned in wordings[:MOST_TEXTS]]
        found.append(Cause(code, severity, texts, sum(len(rest) for _, rest in wordings[MOST_TEXTS:])))
    return found


def _subjects(rows: list[Row], own: list[str]) -> str:
    names = list(filter(None, dict.fromkeys(subject_name(row | dict.fromkeys(own)) for row in rows)))
    more = len(names) - MOST_SUBJECTS
    return "; ".join(names[:MOST_SUBJECTS]) + (f" and {more:,} more" if more > 0 else "")
