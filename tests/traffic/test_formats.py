import gzip
import re
from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest
from numpy.testing import assert_allclose

from spanlife import InputError, read_traffic
from spanlife.traffic.formats import btls, siwim_stream
from spanlife.traffic.formats.parsing import parse_file
from spanlife.traffic.settings import RecordOptions
from tests.traffic import writers as w
from tests.traffic.sites import assert_same, faults, process, trucks

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
FORMATS = {
    w.mon: "MON",
    w.castor: "CASTOR",
    w.bedit: "BeDIT",
    w.ditis: "DITIS",
    w.ragged: "ragged CSV",
    w.nswd: "SiWIM nswd",
    w.xml: "SiWIM XML",
    w.fhwa: "FHWA W records",
    w.fhwa_pipes: "FHWA W records",
    w.table: "plain table",
}
each_format = pytest.mark.parametrize("writer", FORMATS, ids=lambda writer: writer.__name__)
TWO = [
    w.Truck(datetime(2020, 2, 29, 23, 59, 58), (6100, 11500, 8000), (3.6, 1.3), kmh=72),
    w.Truck(datetime(2020, 3, 1, 0, 0, 7), (7000, 10400, 9000, 9100, 9200), (3.2, 5.8, 1.3, 1.4), 2, kmh=90),
]
TEN = [replace(truck, loads=(6100, *truck.loads[1:])) for truck in trucks(np.arange(10) * 3601)]


@each_format
def test_format_is_recognised_by_content_and_converted(tmp_path, writer):
    summary, vehicles = process([w.write(tmp_path / "records.dat", writer, TWO)])
    hourly = FORMATS[writer].startswith("FHWA")
    assert summary.tables["traffic_files"][0]["format"] == FORMATS[writer]
    assert vehicles.time.tolist() == ([1583017200, 1583020800] if hourly else [1583020798, 1583020807])
    assert vehicles.lane.tolist() == [1, 2]
    assert vehicles.axles.tolist() == [3, 5]
    kilonewtons = [59.841, 112.815, 78.48, 68.67, 102.024, 88.29, 89.271, 90.252]
    assert_allclose(vehicles.axle_load, kilonewtons, rtol=5e-4 if hourly else 1e-12)
    assert_allclose(vehicles.gross, [251.136, 438.507], rtol=5e-4 if hourly else 1e-12)
    assert_allclose(
        vehicles.axle_spacing, [0, 3.6, 1.3, 0, 3.2, 5.8, 1.3, 1.4], atol=0.016 if hourly else 1e-12
    )
    assert_allclose(vehicles.speed, [np.nan] * 2 if hourly else [20, 25])
    assert vehicles.timed != hourly
    assert any("one at a time" in caveat for caveat in summary.beside_a_life) == hourly


@pytest.mark.parametrize("writer", [w.mon, w.castor, w.bedit, w.ditis, w.nswd, w.xml, w.table])
def test_fractions_of_a_second_are_kept(tmp_path, writer):
    vehicles = read_traffic(w.write(tmp_path / "a", writer, [w.at(59.07)]))
    assert vehicles.time[0] - w.Truck().seconds == pytest.approx(59.07, abs=1e-6)


@each_format
def test_encodings_line_ends_and_gzip_change_nothing(tmp_path, writer):
    text = w.text(writer, TEN)
    clean = read_traffic(w.write(tmp_path / "clean", writer, TEN))
    windows = text.replace("\n", "\r\n")
    for content in (
        gzip.compress(text.encode()),
        gzip.compress(windows.encode("utf-16")),
        windows.encode("utf-8-sig"),
        windows.encode("utf-16-be"),
        text.replace("\n", "\r").encode(),
        text.rstrip("\n").encode(),
        ("\n" + text.replace("\n", "\n\n") + "\x1a").encode(),
    ):
        (tmp_path / "other").write_bytes(content)
        other = read_traffic(tmp_path / "other")
        assert_same(other, clean)
        assert other.records == 10


@each_format
def test_letters_in_a_number_cost_one_record_and_are_reported(tmp_path, writer):
    line = writer(TEN[4])
    load = next(text for text in ("59.841", "13448", "6100", " 61") if text in line)
    at = line.rindex(load) + 1
    (tmp_path / "a").write_text(w.text(writer, TEN).replace(line, line[:at] + "O" + line[at + 1 :]))
    summary, vehicles = process([tmp_path / "a"])
    assert (summary.data["records"], len(vehicles)) == (10, 9)
    assert faults(summary)["letters in a number"] == 1
    assert any("1 of 10 records cannot be read" in caveat for caveat in summary.beside_a_life)


@each_format
def test_truncated_file_keeps_its_whole_records(tmp_path, writer):
    text, last = w.text(writer, TEN), writer(TEN[-1])
    (tmp_path / "a").write_text(text[: text.index(last) + {w.mon: 62, w.table: 47}.get(writer, 41)])
    vehicles = read_traffic(tmp_path / "a")
    assert (vehicles.records, len(vehicles), faults(vehicles)["cut short"]) == (10, 9, 1)


@pytest.mark.parametrize("writer", [w.mon, w.castor, w.ragged, w.nswd, w.fhwa])
def test_titles_and_comments_are_no_records(tmp_path, writer):
    (tmp_path / "a").write_text("Station Süd, export\n# 2021-03-01 00:00\n" + w.text(writer, TEN))
    vehicles = read_traffic(tmp_path / "a")
    assert (vehicles.records, len(vehicles), faults(vehicles)["a line of text, skipped"]) == (10, 10, 2)


def test_fixed_width_fields_agree_with_int_on_random_damage(tmp_path):
    """Python's int() is the independent parser of the first load, whatever its five characters are."""
    rng = np.random.default_rng(1)
    fields = ["".join(rng.choice(list("   0123456789012345-/:!x"), 5)) for _ in range(3000)]
    sound = [w.mon(w.at(i)) for i in range(9000)]
    damaged = [line[:50] + field + line[55:] for line, field in zip(sound[6000:], fields, strict=True)]
    (tmp_path / "a").write_text("\n".join(sound[:6000] + damaged))

    def value(field):
        return int(field) if field.lstrip(" ").removeprefix("-").isdigit() else 0 if field.isspace() else None

    values = [value(field) for field in fields]
    vehicles = read_traffic(tmp_path / "a")
    assert faults(vehicles)["letters in a number"] == values.count(None)
    assert_allclose(vehicles.axle_load[18000::3], [one * 9.81e-3 for one in values if one and one > 0])


def test_fixed_width_dates_agree_with_the_calendar(tmp_path):
    days = [datetime(year, month, 28) for year in (1986, 2000, 2023, 2024) for month in range(1, 13)]
    lines = [w.castor(w.Truck(day)) for day in days]
    (tmp_path / "a").write_text(
        "".join(f"{line[:4]}{d}{line[6:]}\n" for line in lines for d in (28, 29, 30, 31))
    )
    real = [
        stamp
        for day in days
        for extra in range(4)
        if (stamp := np.datetime64(day, "s") + extra * 86400).item().month == day.month
    ]
    vehicles = read_traffic(tmp_path / "a")
    assert vehicles.time.tolist() == np.array(real).astype(float).tolist()
    assert faults(vehicles)["no such date or time"] == 4 * 48 - len(real)


def test_fixed_width_blocks_and_batches_leave_no_trace(tmp_path, monkeypatch):
    path = w.write(tmp_path / "a", w.mon, trucks(np.arange(200) * 7))
    whole = read_traffic(path)
    monkeypatch.setattr(btls, "_BLOCK", 1000)
    monkeypatch.setattr(btls, "BATCH", 30)
    assert_same(read_traffic(path), whole)


def test_two_records_on_one_line_are_reported(tmp_path):
    (tmp_path / "a").write_text(w.mon(TEN[0]) + w.text(w.mon, TEN[1:]))
    assert faults(read_traffic(tmp_path / "a"))["values after the last axle, not read"] == 1


def test_ragged_csv_saved_again_by_another_program(tmp_path):
    line = "1.0;01-Mar-21 00:00:00;0.0;1.0;72.0;7.0;2.0;6000.0;0.0;11500.0;360.0;;;\n"
    (tmp_path / "a").write_text(line + line.replace("11500.0", "11.500") + line.replace("1.0", "#REF!", 1))
    vehicles = read_traffic(tmp_path / "a")
    assert_allclose(vehicles.axle_load, [58.86, 112.815])
    assert (
        faults(vehicles)["a point that may group thousands"] == faults(vehicles)["letters in a number"] == 1
    )


def test_mon_overhang_is_no_spacing(tmp_path):
    line = w.mon(w.Truck(loads=(6000, 9000), spacings=(4.0,)))
    (tmp_path / "a").write_text(line[:65] + " 2500" + line[70:] + "\n")
    vehicles = read_traffic(tmp_path / "a")
    assert vehicles.axle_spacing.tolist() == [0, 4]
    assert set(faults(vehicles)) <= {"part days"}


@pytest.mark.parametrize(
    "declaration",
    [
        '<!ENTITY a "ha">'
        + "".join(f'<!ENTITY {"a" * (n + 1)} "{f"&{chr(97) * n};" * 10}">' for n in range(1, 12)),
        '<!ENTITY aaaaaaaaaaaa SYSTEM "other.txt">',
    ],
)
def test_xml_entities_are_refused(tmp_path, declaration):
    (tmp_path / "a").write_text(f"<!DOCTYPE swd [{declaration}]><swd><site>&aaaaaaaaaaaa;</site></swd>")
    with pytest.raises(InputError, match="declares XML entities"):
        read_traffic(tmp_path / "a")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<swd>" + "<a>" * 1000, "nested deeper"),
        ("<swd><site>" + "x" * 5_000_000, "without a whole <vehicle>"),
        (w.text(w.xml, TEN).replace("<lane>1", "<lane>1<", 1), r"damaged .*line 3"),
        (w.text(w.mon, TEN) + "1" * 2_000_000, "line 11: is longer than"),
        (w.text(w.nswd, TEN) + "1" * 2_000_000, "line 11: is longer than"),
        (w.text(w.mon, TEN) + "12x4 567\n" * 11 + w.text(w.castor, TEN * 9), "only 10 records can be read"),
        ("stress,cycles\n100,2e6\n", "Nor is it any of: SiWIM XML"),
        ("", "no vehicle can be read"),
    ],
    ids=["deep", "endless", "damaged", "long fixed line", "long line", "mostly unreadable", "other", "empty"],
)
def test_bad_files_are_refused_by_name(tmp_path, content, message):
    (tmp_path / "bad.txt").write_text(content)
    with pytest.raises(InputError, match=rf"bad\.txt.*{message}"):
        read_traffic(tmp_path / "bad.txt")


def test_an_empty_file_among_others_is_only_a_warning(tmp_path):
    (tmp_path / "empty").write_text("")
    summary, vehicles = process(
        [tmp_path / "empty", w.write(tmp_path / "a", w.xml, trucks(np.arange(10) * 5))]
    )
    assert len(vehicles) == 10 and vehicles.timed
    assert "empty: it is empty." in summary.warnings


def test_fhwa_stations_are_not_pooled_unasked(tmp_path):
    lines = [w.fhwa(truck, station=name) for truck, name in zip(TEN, ["000077", "00A001"] * 5, strict=True)]
    (tmp_path / "a").write_text("\n".join(lines))
    with pytest.raises(InputError, match=r"stations 77; A001.*`station: 77`"):
        read_traffic(tmp_path / "a")
    assert len(read_traffic(tmp_path / "a", station=77)) == 5
    assert len(read_traffic(tmp_path / "a", station=["77", "a001"])) == 10


@pytest.mark.parametrize("writer", [one for one in FORMATS if one is not w.xml], ids=lambda one: one.__name__)
def test_skip_rows_leaves_out_lines_and_says_so(tmp_path, writer):
    first = 2 if writer is w.table else 1
    vehicles = read_traffic(w.write(tmp_path / "a", writer, TEN), skip_rows=[first, first + 9])
    assert_same(vehicles, read_traffic(w.write(tmp_path / "b", writer, TEN[1:9])))
    assert "rows_skipped" in [caveat.code for caveat in vehicles.caveats]


@pytest.mark.parametrize(
    ("writer", "metres"), [(w.mon, 100.0), (w.castor, 10.1), (w.bedit, 100.0), (w.ditis, 100.0)]
)
@pytest.mark.parametrize("second", [1.3, None], ids=["once", "twice"])
def test_an_overflowed_field_never_shifts_the_loads(tmp_path, writer, metres, second):
    long = w.at(99, loads=(6000, 11100, 11100), spacings=(metres, second or metres))
    vehicles = read_traffic(w.write(tmp_path / "a", writer, [*TEN, long]))
    assert (len(vehicles), faults(vehicles)["a number too long for its field"]) == (10, 1)


def test_btls_lateral_positions_are_in_metres(tmp_path):
    lines = [w.mon(w.at(9 * i)) for i in range(3)]
    lines = [f"{line[:46]}{mm:4d}{line[50:]}" for line, mm in zip(lines, [1500, 2100, 0], strict=True)]
    (tmp_path / "a").write_text("\n".join(lines))
    assert_allclose(read_traffic(tmp_path / "a").lateral, [-0.3, 0.3, np.nan])


def test_siwim_sites_are_not_pooled_in_silence(tmp_path):
    files = [w.write(tmp_path / "a", w.xml, TEN[:4]), w.write(tmp_path / "b", w.nswd, TEN[4:])]
    assert "stations A; site" in process(files)[0].doubts["stations_pooled"]
    assert [len(read_traffic(files, station=name)) for name in ("a", "site")] == [4, 6]
    assert "`station: B` has no effect" in process(files, station=["A", "B"])[0].doubts["unused_setting"]


def test_xml_patterns_change_neither_records_nor_messages(tmp_path, monkeypatch):
    """The XML parser alone is the reference, on files with pieces of XML put in and cut out at random."""
    rng = np.random.default_rng(2)
    sound = w.text(w.xml, TEN + TWO).replace("<abws>", '<x a="1"/><abws>')
    pieces = ["", "<!-- </vehicle> -->", "<!--", "-->", "<![CDATA[", "]]>", "&amp;", "&", "\x01", "\n  ", "<"]
    pieces += ["</vehicle>", "<vehicle/>", "<w>5</w>", "<ts>1</ts>", "<a><b>", "<lane/>", "é", w.xml(TEN[0])]
    edges = [match.start() for match in re.finditer(r"<|(?<=>)\w", sound)]

    def outcome():
        try:
            log, batches = parse_file(tmp_path / "a", RecordOptions(format="siwim_xml"))
            return [repr(vars(batch)) for batch in batches], log
        except InputError as error:
            return str(error)

    outcomes = set()
    for _ in range(150):
        text = sound
        for at in sorted(rng.choice(edges, rng.integers(1, 3)), reverse=True):
            text = text[:at] + pieces[rng.integers(len(pieces))] + text[at + rng.choice([0, 0, 0, 1, 7]) :]
        (tmp_path / "a").write_text(text, encoding="utf-8")
        monkeypatch.setattr(siwim_stream, "_BLOCK", int(rng.choice([500, 2**16])))
        with monkeypatch.context() as patch:
            patch.setattr(siwim_stream, "_MOST_PATTERNS", 0)
            expected = outcome()
        assert outcome() == expected
        outcomes.add(type(expected))
    assert outcomes == {str, tuple}
