"""A caveat is something that must be said beside a result."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, fields, replace
from enum import StrEnum
from typing import Any, Self


class Severity(StrEnum):
    """The severities are listed from the gravest down."""

    #: The result may be wrong on the unsafe side. No detail that rests on the subject can pass.
    DOUBT = "doubt"
    #: The engineer should know this before signing.
    WARNING = "warning"
    #: This explains a result, and asks for nothing.
    NOTE = "note"


@dataclass(frozen=True)
class Subject:
    """What a caveat is about. A field that is None does not narrow it.

    `traffic` names the source of the cycles, which may also be a measurement.
    """

    dataset: str | None = None
    method: str | None = None
    traffic: str | None = None
    bridge: str | None = None
    detail: str | None = None
    curve: str | None = None
    adtt: float | None = None

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> Self:
        """The subject of a table's row."""
        return cls(**{field.name: row.get(field.name) for field in fields(cls)})

    @property
    def labels(self) -> dict[str, Any]:
        """The fields that are set, as columns of a row."""
        return {name: value for name, value in vars(self).items() if value is not None}


@dataclass(frozen=True)
class Caveat:
    """`code` names the cause, in lower case with underscores. Users write it in their configs, so it
    never changes. `text` gives the cause and the cure in whole sentences, and does not name the subject.

    >>> Caveat.warning("median_curve", "This is a median curve.").about(curve="mine").subject.labels
    {'curve': 'mine'}
    """

    code: str
    severity: Severity
    text: str
    subject: Subject = Subject()

    @classmethod
    def doubt(cls, code: str, text: str) -> Self:
        return cls(code, Severity.DOUBT, text)

    @classmethod
    def warning(cls, code: str, text: str) -> Self:
        return cls(code, Severity.WARNING, text)

    @classmethod
    def note(cls, code: str, text: str) -> Self:
        return cls(code, Severity.NOTE, text)

    def about(self, **labels: Any) -> Self:
        """The same caveat, with these fields of its subject set."""
        return replace(self, subject=replace(self.subject, **labels))

    def to_dict(self) -> dict[str, Any]:
        return asdict(self) | {"subject": self.subject.labels}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        return cls(stored["code"], Severity(stored["severity"]), stored["text"], Subject(**stored["subject"]))
