"""These settings decide what a table's own content leaves open."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator

from spanlife.core.plausible import NotPhysical
from spanlife.core.settings import Names, Settings

_MARKS = {"point": ".", "dot": ".", "period": ".", "comma": ",", "semicolon": ";", "\t": "tab", " ": "space"}


def _mark(value: Any) -> Any:
    return _MARKS.get(value.lower(), value) if isinstance(value, str) else value


class TableOptions(Settings):
    """How a table is read. Each is needed only when a message asks for it."""

    sheet: Names | None = Field(
        default=None,
        description="The sheet of a workbook, by name or by position from 1. A list, or '*', pools several. "
        "Default: the one sheet that has the wanted columns.",
    )
    decimal: Annotated[Literal[".", ","], BeforeValidator(_mark)] | None = Field(
        default=None,
        description="The decimal mark, '.' or ',' (or point, comma); the other one then groups thousands. "
        "Default: as the table's other numbers show.",
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(
        default=None,
        description="The order of day, month and year in 01/02/03. Default: as the other dates show.",
    )
    encoding: str | None = Field(
        default=None, description="The encoding of a text file, such as cp1250. Default: detected."
    )
    separator: Annotated[Literal[",", ";", "|", "tab", "space"], BeforeValidator(_mark)] | None = Field(
        default=None, description="What separates the cells of a text file. Default: detected."
    )
    header_row: Annotated[int, NotPhysical()] | None = Field(
        default=None,
        ge=0,
        description="The row, from 1, with the column names; 0 for none. Default: searched for.",
    )
    last_row: Annotated[int, NotPhysical()] | None = Field(
        default=None, ge=1, description="The last row to read. Default: the end."
    )

    @field_validator("encoding")
    @classmethod
    def _is_text_encoding(cls, name: str | None) -> str | None:
        try:
            if name is not None:
                "a".encode(name).decode(name, "replace")
        except (LookupError, ValueError):
            raise ValueError(f"unknown encoding '{name}'. Use a name such as utf-8 or cp1252") from None
        return name
