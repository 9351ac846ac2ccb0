"""An origin says where a table comes from, and what was learnt while reading it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from operator import attrgetter
from pathlib import Path
from typing import Any, Self

from spanlife.core.caveat import Caveat
from spanlife.files.cells import shown
from spanlife.files.settings import TableOptions


@dataclass
class Origin:
    """The batches of one table share this. `scan` gives them all again, to settle what one leaves open.

    `title` holds the lines above the header, and `footnotes` the comments below it.
    """

    path: Path
    options: TableOptions
    sheet: str | None = None
    separator: str = ""
    title: list[str] = field(default_factory=list)
    repeated_header: bool = False
    footnotes: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    caveats: list[Caveat] = field(default_factory=list)
    #: The settings that had no effect on this table, and the doubt that says so.
    unused: dict[str, Caveat] = field(default_factory=dict)
    #: The row and the column's index of each cell that is merged with the one above it.
    merged: frozenset[tuple[int, int]] = frozenset()
    #: Likewise of each cell that looks empty, but holds an error or a formula that was never calculated.
    valueless: frozenset[tuple[int, int]] = frozenset()
    scan: Callable[[], Iterator[Any]] | None = None
    settled: dict[tuple[str, int], Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.path}, sheet '{self.sheet}'" if self.sheet else str(self.path)

    def copy(self) -> Self:
        """Give an origin whose notes and caveats can grow apart from these."""
        return replace(self, notes=list(self.notes), caveats=list(self.caveats), unused=dict(self.unused))

    def note(self, sentence: str) -> None:
        """Add a sentence to the account of how the file was read."""
        if sentence not in self.notes:
            self.notes.append(sentence)

    def warn(self, code: str, sentence: str) -> None:
        """Add a warning, whose text is the file's name and then `sentence`."""
        self._add(Caveat.warning(code, self._about_file(sentence)))

    def doubt(self, code: str, sentence: str) -> None:
        """Add a doubt, whose text is the file's name and then `sentence`."""
        self._add(Caveat.doubt(code, self._about_file(sentence)))

    @property
    def skipped(self) -> list[int]:
        return self.options.skipped_in(self.path, self.sheet)

    def advice_to_skip(self, *rows: int) -> str:
        """Write the `skip_rows` setting that leaves out these rows too."""
        return self.options.advice_to_skip([int(row) for row in rows], self.path, self.sheet)

    def list_skipped(self, texts: dict[int, str]) -> None:
        """Say which rows `skip_rows` leaves out, with the text of those in `texts`."""
        if rows := [f"{row} ({shown(texts[row])})" if row in texts else str(row) for row in self.skipped]:
            sentence = f"`skip_rows` leaves out row{'s' * (len(rows) > 1)} {', '.join(rows)}."
            self.note(sentence)
            self._add(Caveat.note("rows_skipped", self._about_file(sentence)))

    def has_no_use_for(self, *keys: str, because: str) -> None:
        """Add a doubt for each of these settings that was given, such as `sheet` or `columns.ratio`."""
        for key in keys:
            if attrgetter(key)(self.options) not in (None, ["*"]):
                sentence = f"`{key}` has no effect, since {because}. Check that this is meant, and remove it."
                self.unused[key] = Caveat.doubt("unused_setting", self._about_file(sentence))
                self._add(self.unused[key])

    def _about_file(self, sentence: str) -> str:
        return self.path.name + f"{self}: {sentence}".removeprefix(str(self.path))

    def _add(self, caveat: Caveat) -> None:
        if caveat not in self.caveats:
            self.caveats.append(caveat)
