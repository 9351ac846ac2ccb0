"""Groups the warnings by their cause, however many methods, curves or ADTTs it touches."""

from dataclasses import dataclass

from spanlife.core.table_spec import Row
from spanlife.results.scope import distinct, grouped
from spanlife.results.subjects import some_of, subject_name

#: A stock may word a cause in thousands of ways. The report keeps this many.
MOST_TEXTS = 50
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


def causes(rows: list[Row], own: str, named: bool = False) -> list[Cause]:
    """`rows` are from the table `warnings`. The labels in `own` go without saying.

    With `named`, they are given all the same for a row that has no others.
    """
    found = []
    for (severity, code, accepted), members in grouped(rows, "severity", "code", "accepted").items():
        wordings = list(grouped(members, "warning").items())
        texts = [
            (text, _subjects(concerned, own.split(), named)) for text, concerned in wordings[:MOST_TEXTS]
        ]
        more = sum(len(rest) for _, rest in wordings[MOST_TEXTS:])
        accepted_by = some_of(distinct(members, "accepted_by"))
        found.append(Cause(code, "accepted" if accepted else severity, texts, more, accepted_by))
    return sorted(found, key=lambda cause: KINDS.index(cause.kind))


def _subjects(rows: list[Row], own: list[str], named: bool) -> str:
    """An entry is named once, with all of its curves and methods."""
    names = []
    for members in grouped(rows, "dataset", "bridge", "detail", "traffic").values():
        entry = members[0] | {"curve": None, "method": None}
        name = subject_name(entry | dict.fromkeys(own)) or subject_name(entry) * named
        parts = ", ".join(distinct(members, "curve") + distinct(members, "method"))
        names.append(" · ".join(filter(None, (name, parts))))
    return some_of(list(filter(None, dict.fromkeys(names))))
