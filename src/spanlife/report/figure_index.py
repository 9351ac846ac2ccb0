"""The list of a folder's figures, through which the report finds them and their captions."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from spanlife.core.errors import InputError

FORMAT_VERSION = 1
INDEX = "figures.json"


@dataclass(frozen=True)
class Entry:
    """`file` is without .svg or .png, `labels` say whose figure it is, and `size` is in inches."""

    file: str
    kind: str
    labels: dict[str, str]
    caption: str
    size: tuple[float, float]


def write_index(folder: Path, entries: list[Entry]) -> None:
    stored = {"format_version": FORMAT_VERSION, "figures": [asdict(entry) for entry in entries]}
    (folder / INDEX).write_text(json.dumps(stored, indent=1), encoding="utf-8")


def read_index(folder: Path) -> list[Entry]:
    """The folder of a subject that could not be assessed is empty."""
    if not (folder / INDEX).exists():
        return []
    stored = json.loads((folder / INDEX).read_text(encoding="utf-8"))
    if stored.get("format_version") != FORMAT_VERSION:
        raise InputError(
            f"{folder}: was drawn by another version of spanlife. Delete it and run snakemake again."
        )
    return [Entry(**entry) for entry in stored["figures"]]
