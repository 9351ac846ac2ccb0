"""Where a table comes from, and what was learnt while reading it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from spanlife.files.settings import TableOptions


@dataclass
class Origin:
    """What the batches of one table share. `scan` gives them all again, to settle what one leaves open.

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
    warnings: list[str] = field(default_factory=list)
    scan: Callable[[], Iterator[Any]] | None = None
    settled: dict[tuple[str, int], Any] = field(default_factory=dict)

    def __str__(self) -> str:
        return f"{self.path}, sheet '{self.sheet}'" if self.sheet else str(self.path)

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def warn(self, sentence: str) -> None:
        sentence = self.path.name + f"{self}: {sentence}".removeprefix(str(self.path))
        if sentence not in self.warnings:
            self.warnings.append(sentence)
