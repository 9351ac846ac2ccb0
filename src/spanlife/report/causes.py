"""Groups the warnings by their cause, however many methods, curves or ADTTs it touches."""

from dataclasses import dataclass

from spanlife.core.table_spec import Row
from spanlife.results.scope import distinct, grouped
from spanlife.results.subjects import some_of, subject_name

#: A cause shows this many of its wordings.
MOST_TEXTS = 3
#: The severities from the gravest down, with the doubts that were accepted as a kind of their own.
KINDS = ("doubt", "accepted", "warning", "note")


@dataclass(frozen=True)
class Cause:
    """`texts` pairs each wording with the subjects that it concerns. `more` counts the rows left out."""

    code: str
    kind: str
    texts: list[tuple[str, str]]
    more: int
    accepted_by: str


def causes(rows: list[Row], own: str) -> list[Cause]:
    """`rows` are from the table `warnings`. The labels that `own` names go without saying."""
    found = []
    for (severity, code, accepted), members in grouped(rows, "severity", "code", "accepted").items():
        wordings = list(grouped(members, "warning").items())
        texts = [(text, _subjects(concerned, own.split())) for text, concerned in wordings[:MOST_TEXTS]]
        more = sum(len(rest) for _, rest in wordings[MOST_TEXTS:])
        accepted_by = some_of(distinct(members, "accepted_by"))
        found.append(Cause(code, "accepted" if accepted else severity, texts, more, accepted_by))
    return sorted(found, key=lambda cause: KINDS.index(cause.kind))


def _subjects(rows: list[Row], own: list[str]) -> str:
    return some_of(list(filter(None, dict.fromkeys(subject_name(row | dict.fromkeys(own)) for row in rows))))
