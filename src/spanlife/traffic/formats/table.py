"""A plain table (text, Excel or Parquet) has a row per vehicle and a column per axle."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from spanlife.core.arrays import Flags, Floats
from spanlife.core.caveat import Caveat
from spanlife.core.errors import InputError
from spanlife.files import units
from spanlife.files.cells import as_text, is_missing
from spanlife.files.reader import NoTable, read_batches
from spanlife.files.settings import TableOptions
from spanlife.files.table import Table
from spanlife.traffic.formats import FORMATS
from spanlife.traffic.formats.building import LARGEST_NUMBER, assemble, sound
from spanlife.traffic.formats.stations import Stations
from spanlife.traffic.formats.table_axles import (
    Axles,
    MissingLoads,
    are_positions,
    count_axles,
    from_positions,
)
from spanlife.traffic.formats.table_cells import Cells
from spanlife.traffic.formats.table_columns import Layout, find_layout, has_axles
from spanlife.traffic.formats.table_times import TableTimes
from spanlife.traffic.formats.table_units import QUANTITIES, TableUnits
from spanlife.traffic.records.batch import (
    AXLE_COUNT,
    CUT_SHORT,
    DAY,
    FIRST_LANE_WORD,
    MAX_LANE,
    MAX_LANE_WORDS,
    NOT_A_NUMBER,
    OVERFLOW,
    FileLog,
    Records,
)
from spanlife.traffic.settings import RecordOptions

SETTINGS = (*TableOptions.model_fields, "columns", "units", "station")
_NEED = (
    "a column per axle load, such as W1, W2. Name yours, by header or by position from 1, in "
    "`columns.loads`; or, if they are wheel loads, in `columns.left_loads` and `columns.right_loads` "
    "(in both, if only one wheel was weighed)"
)
#: A column with one of these words in its name, and a few different values, may name stations.
_LIKE_STATIONS, _MOST_STATIONS = "location|locatie|standort|device|logger|system|station|site", 10
#: No lateral position is further than this, m, from where it is measured.
_WIDEST_ROAD = 30.0


def recognise(start: str) -> float:
    """A table is what is left when most lines fit no other format."""
    return 0.3


def read(path: Path, options: RecordOptions, log: FileLog) -> Iterator[Records]:
    log.opposite, log.has_speed = ["-1"], False
    named, reader = options.columns, _TableReader(options, log)
    by_name = bool(named.loads or named.left_loads or named.right_loads)
    try:
        for table in read_batches(path, options, lambda row: has_axles(row, named), _NEED, by_name):
            if len(table) and (records := reader.records(table)) is not None:
                yield records
            _copy_account(table, path, log)
    except NoTable as error:
        others = ", ".join(title for name, title in FORMATS.items() if name != "table")
        raise InputError(f"{error} Nor is it any of: {others}.") from None
    reader.finish()


def _copy_account(table: Table, path: Path, log: FileLog) -> None:
    """Copy what the table's reader has to say into the log, whose texts do not start with the file's name."""
    log.notes = list(dict.fromkeys(log.notes + table.notes))
    for setting in table.origin.unused:
        log.unused[setting] = f"{path.name} is not the kind of file that it applies to"
    for caveat in table.caveats:
        if caveat not in table.origin.unused.values():
            log.report(replace(caveat, text=caveat.text.removeprefix(path.name).lstrip(":, ")))


class _TableReader:
    """Turns the batches of one file into records."""

    def __init__(self, options: RecordOptions, log: FileLog) -> None:
        self._options, self._log = options, log
        self._units, self._times = TableUnits(options.units, log), TableTimes(options, log)
        self._stations, self._missing = Stations(options), MissingLoads()
        self._has_stations = False
        self._seem_positions: bool | None = None

    def records(self, table: Table) -> Records | None:
        """Give None if no row is of a wanted station."""
        layout = find_layout(table, self._options.columns)
        self._describe(table, layout)
        if station := layout.column("station"):
            names, codes = table.distinct(station)
            wanted = np.array([self._stations.is_read(as_text(name)) for name in names])[codes]
            table, self._has_stations = table if wanted.all() else table.take(wanted), True
        return self._records(Cells(table, layout)) if len(table) else None

    def finish(self) -> None:
        for caveat in self._missing.caveats():
            self._log.report(caveat)
        if self._has_stations:
            self._stations.report(self._log)
        elif self._options.station:
            self._log.unused["station"] = "no column of stations was found (`columns.station` can name one)"

    def _describe(self, table: Table, layout: Layout) -> None:
        table.origin.note(f"Read as {layout}.")
        if layout.free:
            table.origin.note(f"Not read: {', '.join(one.header or str(one) for one in layout.free)}.")
        for column in layout.free if "station" not in layout.roles else ():
            if (
                re.search(_LIKE_STATIONS, column.name)
                and 1 < len(table.distinct(column)[0]) <= _MOST_STATIONS
            ):
                text = (
                    f"{column} may part the records into stations, and all are read together. If it does, "
                    "name it in `columns.station`, and choose one with `station`."
                )
                self._log.report(Caveat.warning("stations_pooled", text))
        if "lane" not in layout.roles:
            text = "it has no column of lanes, so all vehicles are in lane 1. Name it in `columns.lane`."
            self._log.report(Caveat.warning("no_lane_column", text))
        for key in QUANTITIES:
            if getattr(self._options.units, key) and key not in (*layout.roles, "loads"):
                self._log.unused[f"units.{key}"] = (
                    f"no column was found for it (`columns.{key}` can name one)"
                )

    def _records(self, cells: Cells) -> Records:
        table, log = cells.table, self._log
        loads, left_share = self._loads(cells)
        spacings, likely_spacings = self._spacings(cells)
        single = {role: self._units.values(cells, role)[:, 0] for role in ("speed", "gross", "length")}
        self._units.check(cells, {"loads": loads, "spacings": likely_spacings, "speed": single["speed"]})
        axles = count_axles(loads, spacings, cells.numbers("axles", np.nan))
        self._missing.add(cells, axles, single["gross"], left_share)
        times = self._times.read(cells)
        single["time"] = _stand_in_times(loads) if times is None else times
        single["lane"], lane_words = _lanes(cells)
        single["number"] = _record_numbers(cells)

        good = self._sound_rows(cells, axles)
        used = (np.arange(loads.shape[1]) < axles.count[:, None]) & good[:, None]
        rows, counts = table.rows[good], axles.count[good].astype(int)
        names, lateral = cells.texts("vehicle_class", good), self._lateral(cells)
        log.has_speed |= not np.isnan(single["speed"][good]).all()
        return assemble(
            log,
            lambda i: f"row {rows[i]}",
            **{name: values[good] for name, values in single.items()},
            directions=[text.upper() for text in cells.texts("direction", good)],
            classes=[name or f"{count} axles" for name, count in zip(names, counts.tolist(), strict=True)],
            axles=counts,
            loads=axles.loads[used],
            spacings=axles.spacings[used],
            lane_words=lane_words,
            lateral=None if lateral is None else lateral[good],
            left_share=None if left_share is None else left_share[used],
        )

    def _loads(self, cells: Cells) -> tuple[Floats, Floats | None]:
        """Give the axle loads, and the left wheels' shares of them if the table has wheel loads."""
        roles = cells.layout.roles
        if "left_loads" not in roles or len(roles["left_loads"]) != len(
            roles.get("loads", roles["left_loads"])
        ):
            return self._units.values(cells, "loads"), None
        # Beside whole axles, an unreadable wheel costs only its share.
        wheel_cells = Cells(cells.table, cells.layout) if "loads" in roles else cells
        left = self._units.values(wheel_cells, "left_loads")
        both = left + self._units.values(wheel_cells, "right_loads")
        share = np.divide(left, both, out=np.full(both.shape, np.nan), where=both > 0).clip(0, 1)
        return self._units.values(cells, "loads") if "loads" in roles else both, share

    def _spacings(self, cells: Cells) -> tuple[Floats, Floats]:
        """Give the spacings as the settings have them, and as they likely are, by which a unit is judged."""
        values = self._units.values(cells, "spacings")
        if cells.layout.from_first_axle:
            return from_positions(values), from_positions(values)
        if self._seem_positions is None:  # a last, short batch could seem so by chance
            self._seem_positions = are_positions(values)
        if not self._seem_positions:
            return values, values
        positions = [column.index + 1 for column in cells.layout.roles["spacings"]]
        text = (
            "its spacings rise from axle to axle, as distances from the first axle do. If they are those, "
            f"set `columns: {{positions: {positions}}}`."
        )
        self._log.report(Caveat.doubt("spacings_rise", text))
        return values, from_positions(values)

    def _lateral(self, cells: Cells) -> Floats | None:
        """A position that cannot be read costs no record, since few details need it."""
        column = cells.layout.column("lateral")
        if column is None:
            return None
        if not column.unit or self._options.units.lateral or units.factor(column.unit, "length"):
            lateral = self._units.values(cells, "lateral")[:, 0]
            if not (np.abs(lateral) > _WIDEST_ROAD).any():
                return lateral
        text = f"{column} is not read, since its values are no positions in a lane. Check `units.lateral`."
        self._log.report(Caveat.warning("lateral_not_read", text))
        return None

    def _sound_rows(self, cells: Cells, axles: Axles) -> Flags:
        count, width = axles.count, axles.loads.shape[1]
        used = np.arange(width) < count[:, None]
        faults = {
            OVERFLOW: cells.overflowed,
            NOT_A_NUMBER: cells.letters,
            AXLE_COUNT: (count < np.maximum(axles.loaded, 1)) | (count > width) | (count != np.floor(count)),
            CUT_SHORT: (used & np.isnan(axles.loads + axles.spacings)).any(axis=1),
        }
        self._log.heavy_rejected += int(np.count_nonzero((count > width) & ~cells.letters))
        return sound(self._log, lambda i: f"row {cells.table.rows[i]}", faults)


def _lanes(cells: Cells) -> tuple[Floats, tuple[str, ...]]:
    """Give each row's lane, NaN if it has none, and the words that are numbered from FIRST_LANE_WORD."""
    column = cells.layout.column("lane")
    if column is None:
        return np.ones(len(cells.table)), ()
    numbers = cells.table.numbers(column, strict=False)
    lanes = np.where(numbers > MAX_LANE, np.nan, numbers)
    words: list[str] = []
    if (unread := np.isnan(numbers)).any():
        names, codes = cells.table.distinct(column)
        for code in np.unique(codes[unread])[:MAX_LANE_WORDS].tolist():
            if not is_missing(names[code]):
                lanes[codes == code] = FIRST_LANE_WORD + len(words)
                words.append(as_text(names[code]).upper())
    return lanes, tuple(words)


def _record_numbers(cells: Cells) -> Floats:
    column = cells.layout.column("id")
    numbers = cells.table.numbers(column, strict=False) if column else np.zeros(len(cells.table))
    return np.nan_to_num(numbers, posinf=0, neginf=0) % LARGEST_NUMBER


def _stand_in_times(loads: Floats) -> Floats:
    """Order the vehicles by nothing but their own loads, spread over a day, so that files leave no trace."""
    return np.nansum(loads * np.sqrt(2 + np.arange(loads.shape[1])), axis=1) * 1e4 % DAY
