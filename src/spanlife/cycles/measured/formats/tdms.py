"""National Instruments' TDMS files are read through npTDMS, which applies their scaling."""

import struct
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from nptdms import TdmsFile

from spanlife.core.errors import InputError
from spanlife.cycles.measured.formats.block import Block, as_seconds, logger_column
from spanlife.files.headers import Column
from spanlife.files.origin import Origin

#: The samples of a block, of all its channels together.
BLOCK_SAMPLES = 2_000_000
#: LabVIEW writes 1 January 1904 for a start that it does not know.
EARLIEST_START = np.datetime64("1971-01-01")


def read_tdms(origin: Origin) -> Iterator[Block]:
    origin.note("A TDMS file.")
    try:
        with TdmsFile.open(origin.path) as file:
            if file.file_status.incomplete_final_segment:
                origin.warn("file_cut_short", "the file ends within its last segment. What is whole is read.")
            for channels in _sampled_together(file):
                yield from _blocks(channels)
    except (
        ValueError,
        KeyError,
        OSError,
        EOFError,
        NotImplementedError,
        OverflowError,
        MemoryError,
        struct.error,
    ) as error:
        raise InputError(
            f"{origin}: is not a TDMS file that can be read ({error}). Copy it again, not gzipped."
        ) from None


def _sampled_together(file: Any) -> list[dict[Column, Any]]:
    """The channels, in sets that share their times. A name that two groups use becomes GROUP/NAME."""
    channels = [
        one for group in file.groups() for one in group.channels() if len(one) and one.dtype.kind in "fiuM"
    ]
    uses = Counter(channel.name for channel in channels)
    together: dict[tuple[Any, ...], dict[Column, Any]] = defaultdict(dict)
    for index, channel in enumerate(channels):
        name = channel.name if uses[channel.name] == 1 else f"{channel.group_name}/{channel.name}"
        column = logger_column(index, name, str(channel.properties.get("unit_string", "")))
        together[channel.group_name, len(channel), channel.properties.get("wf_increment")][column] = channel
    return list(together.values())


def _blocks(channels: dict[Column, Any]) -> Iterator[Block]:
    first = next(iter(channels.values()))
    stamps = next((channel for channel in channels.values() if channel.dtype.kind == "M"), None)
    step, start = first.properties.get("wf_increment"), first.properties.get("wf_start_time")
    dated = isinstance(start, np.datetime64) and bool(start > EARLIEST_START)
    offset = first.properties.get("wf_start_offset", 0.0) + (as_seconds(start) if dated else 0.0)
    size = max(BLOCK_SAMPLES // len(channels), 1)
    for at in range(0, len(first), size):
        numbers = {
            column: np.asarray(channel[at : at + size], float)
            for column, channel in channels.items()
            if channel.dtype.kind != "M"
        }
        if stamps is not None:
            yield Block(numbers, as_seconds(stamps[at : at + size]), dated=True)
        elif step and step != 1:  # 1 is what LabVIEW writes for an array that has no times
            yield Block(numbers, offset + step * np.arange(at, min(at + size, len(first))), dated)
        else:
            yield Block(numbers)
