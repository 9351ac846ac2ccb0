"""These settings decide what a table's own content leaves open."""

from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, field_validator

from spanlife.core.plausible import NotPhysical
from spanlife.core.settings import Names, Settings, Whole, as_list

_MARKS = {"point": ".", "dot": ".", "period": ".", "comma": ",", "semicolon": ";", "\t": "tab", " ": "space"}


def _mark(value: Any) -> Any:
    return _MARKS.get(value.lower(), value) if isinstance(value, str) else value


RowNumbers = Annotated[list[Annotated[Whole, Field(ge=1)]], BeforeValidator(as_list)]


class TableOptions(Settings):
    """How a table is read. Each is needed only when a message asks for it."""

    #: Whether a row with more cells than names is left for the caller to judge, rather than refused.
    keeps_long_rows: ClassVar[bool] = False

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
    skip_rows: Annotated[RowNumbers | dict[str, RowNumbers], NotPhysical()] | None = Field(
        default=None,
        description="Rows to leave out, from 1, as messages number them: `[4, 27]`. Among pooled files, say "
        "whose they are: `{a.csv: [4], b.xlsx/Sheet2: [27]}`. The report lists them.",
    )

    def skipped_in(self, path: Path, sheet: str | None = None) -> list[int]:
        """Give the rows that `skip_rows` leaves out of this file or sheet, in order."""
        if not isinstance(self.skip_rows, dict):
            return sorted(set(self.skip_rows or []))
        names = {name + part for name in (path.name, path.as_posix()) for part in ("", f"/{sheet}")}
        return sorted({row for name in names for row in self.skip_rows.get(name, [])})

    def for_pooled_files(self) -> Self:
        """Give options under which messages advise `skip_rows` for one file only, not for all."""
        return self if self.skip_rows else self.model_copy(update={"skip_rows": {}})

    def advice_to_skip(self, rows: list[int], path: Path, sheet: str | None = None) -> str:
        """Write the setting that leaves out these rows, and all that are left out already.

        >>> TableOptions(skip_rows=[27]).advice_to_skip([4], Path("a.csv"))
        '`skip_rows: [4, 27]`'
        >>> TableOptions().for_pooled_files().advice_to_skip([4], Path("a.csv"))
        "`skip_rows: {'a.csv': [4]}`"
        """
        several_sheets = sheet is not None and (self.sheet == ["*"] or len(self.sheet or []) > 1)
        rows = sorted({*rows, *self.skipped_in(path, sheet)})
        if isinstance(self.skip_rows, dict) or (several_sheets and not self.skip_rows):
            earlier = self.skip_rows if isinstance(self.skip_rows, dict) else {}
            return f"`skip_rows: {earlier | {path.name + f'/{sheet}' * several_sheets: rows}}`"
        return f"`skip_rows: {rows}`"

    @field_validator("encoding")
    @classmethod
    def _is_text_encoding(cls, name: str | None) -> str | None:
        try:
            if name is not None:
                "a".encode(name).decode(name, "replace")
        except (LookupError, ValueError):
            raise ValueError(f"unknown encoding '{name}'. Use a name such as utf-8 or cp1252") from None
        return name
