"""Turns the caveats into the table `warnings`, and repeats them beside each life."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from spanlife.core.caveat import Caveat, Severity
from spanlife.core.table_spec import Row
from spanlife.results.doubts import Doubts
from spanlife.results.subjects import SubjectIndex, entry_labels, entry_name, some_of, with_fit
from spanlife.results.tables import TABLES


def warning_rows(caveats: Sequence[Caveat], doubts: Doubts) -> list[Row]:
    """The rows come in the order of their severity, the gravest first."""
    accepted = set(doubts.accepted)
    rows = []
    for severity in Severity:
        for caveat in (caveat for caveat in caveats if caveat.severity is severity):
            row = caveat.subject.labels | {
                "warning": caveat.text,
                "code": caveat.code,
                "severity": str(severity),
            }
            if severity is Severity.DOUBT:
                row |= {
                    "accepted": caveat in accepted,
                    "accepted_by": some_of(list(doubts.accepted_by[caveat])),
                }
            rows.append(row)
    return rows


def repeat_beside_lives(
    tables: Mapping[str, list[Row]], caveats: Iterable[Caveat], recommended: Mapping[str, str | None]
) -> None:
    """Fill each column `warnings`, so that a life that is copied out of its table keeps its caveats."""
    index = SubjectIndex((caveat.subject.labels, caveat.text) for caveat in caveats)
    for name, table in TABLES.items():
        for row in tables[name] if "warnings" in table.columns else []:
            row["warnings"] = " ".join(dict.fromkeys(index.concerning(with_fit(row, recommended))))


def describe(caveat: Caveat, own: Collection[str] = ()) -> str:
    """A caveat on one line, with its subject and its code. The labels in `own` go without saying.

    >>> describe(Caveat.doubt("short_record", "The record is short.").about(traffic="site"))
    "traffic 'site': The record is short. [short_record]"
    """
    labels = {key: name for key, name in entry_labels(caveat.subject.labels).items() if key not in own}
    return f"{entry_name(labels)}: " * bool(labels) + f"{caveat.text} [{caveat.code}]"
