"""The public reader of strain gauges."""

import logging
from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from spanlife.core.arrays import Floats
from spanlife.core.errors import InputError
from spanlife.core.paths import PathLike, find_files
from spanlife.cycles.measured.columns import no_unit
from spanlife.cycles.measured.counted_file import LARGEST_READING, FileLog
from spanlife.cycles.measured.file_order import order_files
from spanlife.cycles.measured.logger_file import LoggerFile, is_error_code
from spanlife.cycles.measured.settings import StrainOptions
from spanlife.cycles.measured.timing import usual_step

#: A double resolves a quarter of a microsecond in the seconds since 1970.
DECIMALS_OF_STAMPS = 6


def read_strains(files: PathLike | Iterable[PathLike], **options: Any) -> pd.DataFrame:
    """The stresses of a logger's files in MPa, with a column for each gauge and seconds as the index.

    `files` is a path, a pattern or a list of them: text, CSV, TOA5, TDMS, Parquet or workbooks. `options` are
    a measurement's keys for reading, such as `unit`, `modulus` and `sample_rate`. Time stamps become seconds
    from the first sample, whose time is in ``attrs["start"]``.

    Nothing is cleaned, but a missing sample or a logger's error code is NaN. What deserves a look is logged.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "gauges.csv")
    ...     _ = path.write_text("time [s],flange [um/m]\\n0.00,100\\n0.01,300\\n0.02,200\\n")
    ...     read_strains(path).flange.round(1).to_dict()
    {0.0: 21.0, 0.01: 63.0, 0.02: 42.0}
    """
    settings = StrainOptions.parse(options, "read_strains")
    logs, frames = zip(*(_read_file(path, settings) for path in find_files(files)), strict=True)
    order = order_files(logs)
    frames = tuple(frames[position] for position in order.positions)
    for earlier, later in () if order.on_one_clock else pairwise(frames):
        later.index += earlier.index[-1] + usual_step(earlier.index.to_numpy()) - later.index[0]
    stresses = pd.concat(frames)
    if logs[order.positions[0]].dated:
        start = stresses.index[0]
        stresses.index = pd.Index(np.round(stresses.index - start, DECIMALS_OF_STAMPS))
        stresses.attrs["start"] = pd.Timestamp(start, unit="s").round("us")
    for name in stresses.columns[stresses.min() == stresses.max()]:
        _warn(f"The gauge '{name}' is stuck: it holds one value throughout.")
    return stresses.rename_axis("seconds")


def _read_file(path: Path, options: StrainOptions) -> tuple[FileLog, pd.DataFrame]:
    file = LoggerFile(path, options)
    pieces: dict[tuple[str, ...], list[pd.DataFrame]] = defaultdict(list)
    for samples in file.samples():
        columns: dict[str, Floats] = {}
        for gauge, stresses in samples.stresses.items():
            columns[gauge.name] = np.where(is_error_code(stresses, gauge), np.nan, stresses)
        pieces[tuple(columns)].append(pd.DataFrame(columns, index=samples.seconds))
    series = [pd.concat(parts) for names, parts in pieces.items() if names]
    # Gauges that were sampled at other times share one index, and have NaN at each other's times.
    frame = series[0] if len(series) == 1 else pd.concat(series).groupby(level=0).first()
    if len(frame) > 1 and frame.index.is_monotonic_decreasing and frame.index[0] > frame.index[-1]:
        frame = frame[::-1]
    if (frame.abs().median() > LARGEST_READING).all():
        raise InputError(
            f"{path}: every gauge reads more than {LARGEST_READING:,g} MPa. Check `unit` and `modulus`."
        )
    for caveat in [*file.origin.caveats, *(caveat for gauge in file.gauges for caveat in gauge.caveats)]:
        _warn(caveat.text)
    for gauge in (gauge for gauge in file.gauges if gauge.mpa_per_unit is None):
        _warn(f"{path}: a column is left out, because {no_unit(gauge)}")
    if file.unreadable_rows:
        _warn(f"{path}: lines without a time or a row of samples are left out: {file.unreadable_rows:,}.")
    return FileLog(
        str(path), file.dated, frame.index.min(), frame.index.max(), len(frame), file.unreadable_rows, ""
    ), frame


def _warn(text: str) -> None:
    logging.getLogger("spanlife").warning("%s", text)
