"""A detail's counted ranges are kept in a file, so that its Miner sums need no compression.

After the header, each range is a little-endian double. A half cycle's range is stored with a minus sign.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from spanlife.core.errors import InputError
from spanlife.cycles.counted import Cycles
from spanlife.cycles.spectrum import Spectrum

HEADER = b"spanlife cycles, version 2\n"
RANGE = np.dtype("<f8")
#: The parts have a fixed size, so that a sum over them does not depend on how the cycles arrived.
#: One part fits the processor's cache.
PART = 1 << 15


@dataclass(frozen=True)
class CycleFile:
    """Iterating over the file yields its cycles in their order, as spectra of bounded size."""

    path: Path

    def write(self, parts: Iterable[Cycles | Spectrum]) -> None:
        """Replace the file's content. Every count must be 1 or 0.5."""
        with self.path.open("wb") as file:
            file.write(HEADER)
            for part in parts:
                file.write(np.copysign(part.ranges, part.counts - 0.75).astype(RANGE, copy=False).data)

    def __iter__(self) -> Iterator[Spectrum]:
        with self.path.open("rb") as file:
            if file.read(len(HEADER)) != HEADER or (self.path.stat().st_size - len(HEADER)) % RANGE.itemsize:
                raise InputError(
                    f"{self.path}: is not a file of cycles in this spanlife's format. "
                    "Delete it, and run snakemake again."
                )
            while content := file.read(PART * RANGE.itemsize):
                signed = np.frombuffer(content, RANGE)
                yield Spectrum(np.abs(signed), np.where(np.signbit(signed), 0.5, 1.0))
