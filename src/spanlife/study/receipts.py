"""A job leaves a receipt of what it read and wrote, by which the next run tells whether it still holds.

Snakemake's own records go by times, can be switched off by several flags, and miss a damaged output.
"""

from collections.abc import Iterable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Self

from spanlife.results.layout import STATE, slug
from spanlife.study.checksums import Checksums, read_json, write_json


@dataclass(frozen=True)
class Receipt:
    """A receipt is filed under the job's log, which is the one path that names a job."""

    #: The checksum of the job's code, settings and raw files.
    checksum: str
    #: What it got from other jobs: files or folders.
    inputs: list[str]
    #: The SHA-256 of every file among its inputs and outputs.
    files: dict[str, str]
    #: Why the job has no results. The next run tries again, since the cause may have passed.
    failure: str | None
    #: The bad input that cost only a part of its results.
    problems: list[str]

    def file_under(self, log: Path) -> None:
        write_json(receipt_path(log), asdict(self))

    @classmethod
    def of(cls, log: Path) -> Self | None:
        try:
            return cls(**read_json(receipt_path(log)))
        except TypeError:
            return None

    def holds(self, checksum: str, inputs: Iterable[Path], checksums: Checksums) -> bool:
        """Whether the job would be given the same today, and its outputs are as it left them."""
        if self.failure or checksum != self.checksum or set(inputs) != set(map(Path, self.inputs)):
            return False
        try:
            return all(checksums(Path(file)) == recorded for file, recorded in self.files.items())
        except OSError:
            return False


def receipt_path(log: Path) -> Path:
    return STATE / "receipts" / f"{slug(str(log))}.json"


def files_in(paths: Iterable[Path]) -> list[Path]:
    """These files, and those in these folders. Hidden ones are Snakemake's or a file manager's."""
    return [file for path in paths for file in (sorted(path.glob("[!.]*")) if path.is_dir() else [path])]
