"""A result table is declared once. Its CSV header, report headings and manual all come from there."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from typing import Any

Row = dict[str, Any]


class Format(Enum):
    """How the report writes a column's cells. A CSV file always holds the full value."""

    #: A number as it was given, such as a count or a setting.
    PLAIN = auto()
    #: Three significant digits.
    DIGITS = auto()
    ONE_DECIMAL = auto()
    TWO_DECIMALS = auto()
    THREE_DECIMALS = auto()
    SIGNED = auto()
    CYCLES = auto()
    STRESS = auto()
    #: A value that is a percentage already.
    PERCENT = auto()
    #: A fraction, shown as a percentage.
    SHARE = auto()
    #: Years, never rounded across the design life.
    LIFE = auto()
    #: A reliability index, never rounded across its target.
    INDEX = auto()
    #: The standard error of a reliability index.
    INDEX_ERROR = auto()
    #: A term that stays on one line, or yes and no.
    WORD = auto()
    #: A name that the user chose.
    NAME = auto()
    #: Sentences.
    TEXT = auto()


@dataclass(frozen=True)
class Column:
    """`name` heads the CSV file, `heading` and `unit` head the report, and the manual gives `meaning`."""

    name: str
    heading: str
    meaning: str
    unit: str = ""
    format: Format = Format.PLAIN

    @property
    def title(self) -> str:
        return f"{self.heading}, {self.unit}" if self.unit else self.heading


DATASET = Column("dataset", "Dataset", "The series of fatigue tests.", format=Format.NAME)
METHOD = Column("method", "Method", "The method of the fit.", format=Format.WORD)
TRAFFIC = Column("traffic", "Traffic", "The source of the cycles.", format=Format.NAME)
BRIDGE = Column("bridge", "Bridge", "The bridge.", format=Format.NAME)
DETAIL = Column("detail", "Detail", "The detail, or one of a deck's steels.", format=Format.NAME)
CURVE = Column("curve", "Curve", "The S-N curve.", format=Format.NAME)
ADTT = Column("adtt", "ADTT", "Trucks a day in all lanes together.")
BASIS = Column("basis", "Rests on", "What is synthetic or assumed behind the row.", format=Format.NAME)


@dataclass(frozen=True)
class TableSpec:
    """`results/tables/<name>.csv` has the `declared` columns and then `basis`, in every study."""

    name: str
    meaning: str
    declared: tuple[Column, ...]

    @cached_property
    def columns(self) -> dict[str, Column]:
        """All the columns by name, in the order of the header."""
        return {column.name: column for column in (*self.declared, BASIS)}

    def checked(self, rows: Iterable[Row]) -> list[Row]:
        """The same rows. A row may leave columns out, but an undeclared one raises a KeyError."""
        rows = list(rows)
        for row in rows:
            if unknown := row.keys() - self.columns.keys():
                raise KeyError(f"the table '{self.name}' declares no column {', '.join(sorted(unknown))}")
        return rows
