"""Finds the figures that were drawn for the report."""

import base64
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from spanlife.report.figure_index import Entry, read_index


@dataclass(frozen=True)
class Picture:
    entry: Entry
    path: Path

    @property
    def address(self) -> str:
        """As an image, an SVG can neither run a script nor touch the page's styles."""
        return "data:image/svg+xml;base64," + base64.b64encode(self.path.read_bytes()).decode()


class Pictures:
    def __init__(self, folders: Iterable[Path]) -> None:
        self._found: dict[tuple[str, frozenset[tuple[str, str]]], list[Picture]] = defaultdict(list)
        for folder in folders:
            for entry in read_index(folder):
                for labels in {frozenset(), frozenset(entry.labels.items())}:
                    self._found[entry.kind, labels].append(Picture(entry, folder / f"{entry.file}.svg"))

    def __call__(self, kind: str, **labels: str) -> list[Picture]:
        """The figures of one kind that have just these labels; without labels, all of that kind."""
        return self._found[kind, frozenset(labels.items())]
