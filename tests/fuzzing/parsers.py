"""Each of our own parsers, with the sound files that the fuzzing starts from."""

import io
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import pandas as pd

import spanlife
from spanlife.bridge.influence.line_file import read_influence
from spanlife.bridge.influence.surface_file import read_surface
from spanlife.bridge.settings import DetailOptions, InfluenceOptions
from spanlife.deck.variables import variable_table
from spanlife.files import from_text, text_file
from spanlife.study.loading import load_study
from spanlife.study.stock_settings import StockOptions
from spanlife.study.stock_table import read_stock
from spanlife.traffic.synthetic.fleet import load_fleet
from tests.bridge.test_surface import FILES as SURFACES
from tests.conftest import ROOT
from tests.cycles.measured.loggers import FORMS as LOGGER_FORMS
from tests.cycles.measured.loggers import loading_of
from tests.resistance import test_reading_forms as forms
from tests.study import test_stock_table as stocks
from tests.traffic import test_cases as cases
from tests.traffic import writers

LAB_FILES = ROOT / "tests" / "resistance" / "lab_files"
TRUCKS = [writers.at(600 * number, lane=1 + number % 2, number=number) for number in range(12)]
LINE = "".join(f"{x},{min(x, 24 - x) / 2},{min(x, 24 - x) / 4}\n" for x in range(0, 25, 3))
CONFIG = """title: Fuzzing
curves:
  own: &own {knee_stress: 59, knee_cycles: 5e6, slopes: [3, 5]}
  other: {<<: *own, knee_stress: 66}
traffic:
  site: {fleet: flm4_long, adtt: 1500, days: 7, filters: {max_gross: 1500}}
bridges:
  overpass:
    spans: [20,30,20]
    dynamic_factor: 1.1
    years_served: 20
    reliability: {target: 3.1}
    details:
      midspan:
        effect: moment
        at: 35
        lane_shares: {1: 0.6, 2: 0.3}
        stress_per_effect: 0.04
        curves: [own, "en1993_80"]
"""


@dataclass(frozen=True)
class Parser:
    """`read` takes a path. `share` thins out the cases of a parser that is slow to start."""

    read: Callable
    samples: list
    share: float = 1.0


def saved(text, method):
    file = io.BytesIO()
    getattr(pd.read_csv(io.StringIO(text)), method)(file, index=False)
    return file.getvalue()


def in_small_batches(read, path):
    """Take the path of long files, through pyarrow."""
    with patch.object(text_file, "BLOCK_CHARACTERS", 400), patch.object(from_text, "_FAST_FROM", 100):
        return read(path)


def traffic(writer, **options):
    return Parser(partial(spanlife.read_traffic, **options), [writers.text(writer, TRUCKS)])


def traffic_case(name, **options):
    return Parser(partial(spanlife.read_traffic, **options), [(cases.CASES / name).read_bytes()])


def read_and_count(path):
    spanlife.read_strains(path, unit="microstrain")
    loading_of([path], 1, unit="microstrain")


def gauges(names, share=1):
    samples = []
    with TemporaryDirectory() as folder:
        for name in sorted(names):
            LOGGER_FORMS[name][0](path := Path(folder) / "gauges")
            samples.append(path.read_bytes())
    return Parser(read_and_count, samples, share)


@cache
def parsers():
    parquet = [name for name in LOGGER_FORMS if "parquet" in name]
    records = writers.text(writers.table, TRUCKS)
    one_series = partial(
        spanlife.read_tests, split_by="Series", series="fatigue", runout_cycles=2e6, skip_rows=3
    )
    stock = StockOptions(files="stock.csv", defaults=stocks.DEFAULTS)
    example = (ROOT / "resources/example/tests/german_bridges.csv").read_text()
    return {
        "tests": Parser(
            spanlife.read_tests, [*forms.LAYOUTS.values(), *(case[0] for case in forms.DOUBTFUL.values())], 4
        ),
        "laboratories' files": Parser(
            spanlife.read_tests,
            [
                example,
                *(
                    (LAB_FILES / f"{name}.csv").read_text()
                    for name in ("series_index", "tests_nul", "compression_magnitude")
                ),
            ],
        ),
        "one series of tests": Parser(one_series, [(LAB_FILES / "bad_cell_in_other_series.csv").read_text()]),
        "workbook": Parser(spanlife.read_tests, [(LAB_FILES / "merged_specimen.xlsx").read_bytes()], 0.1),
        "Parquet of tests": Parser(spanlife.read_tests, [saved(example, "to_parquet")]),
        "config": Parser(load_study, [CONFIG], 2),
        "config of a deck": Parser(load_study, [(ROOT / "config.yaml").read_text()], 0.3),
        "fleet": Parser(
            load_fleet, [path.read_text() for path in sorted((ROOT / "resources/fleets").iterdir())]
        ),
        "random variables": Parser(
            partial(variable_table, {}), [(ROOT / "resources/reliability/variables.yaml").read_text()], 0.5
        ),
        "stock": Parser(lambda path: read_stock([path], stock), list(stocks.FORMS.values()), 2),
        "influence line": Parser(
            lambda path: read_influence(path, InfluenceOptions(), 24.0),
            [
                f"x [m],lane 1 [kNm/kN],lane 2\n{LINE}",
                "lane;x;ordinate\n1;0;0\n1;12;6,5\n1;24;0\n2;0;0\n2;12;1\n2;24;0\n",
            ],
        ),
        "influence surface": Parser(
            lambda path: read_surface(
                DetailOptions(influence_surface=str(path), lane_centres={1: 2}), 28.0, 1
            ),
            list(SURFACES.values()),
            2,
        ),
        "gauges in text": gauges(LOGGER_FORMS.keys() - {"tdms", "workbook", *parquet}, 4),
        "gauges in TDMS": gauges(["tdms"]),
        "gauges in Parquet": gauges(parquet),
        "SiWIM XML": traffic(writers.xml),
        "SiWIM nswd": traffic(writers.nswd),
        "ragged CSV": traffic(writers.ragged),
        "FHWA": traffic(writers.fhwa),
        "FHWA with bars": traffic(writers.fhwa_pipes),
        "MON": traffic(writers.mon),
        "CASTOR": traffic(writers.castor),
        "BeDIT": traffic(writers.bedit),
        "DITIS": traffic(writers.ditis),
        "table of traffic": Parser(spanlife.read_traffic, [records], 2),
        "long table of traffic": Parser(partial(in_small_batches, spanlife.read_traffic), [records]),
        "table of wheel loads": traffic_case("wheel_loads_caltrans.csv", units=cases.US_UNITS),
        "table by position": traffic_case(
            "caltrans_headerless.csv", units=cases.US_UNITS, columns=cases.BY_POSITION
        ),
        "table of stations": traffic_case("two_stations.csv", station="north"),
        "nswd with zeroed weighings": traffic_case("nswd_zeroed.nswd"),
        "Parquet of traffic": Parser(spanlife.read_traffic, [saved(records, "to_parquet")]),
    }
