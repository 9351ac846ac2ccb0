"""Loggers' files, in every form, give the same stresses; and what is ambiguous is refused with its cure."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from nptdms import ChannelObject, TdmsWriter

from spanlife import InputError, read_strains
from tests.cycles.measured.loggers import (
    FLANGE,
    FORMS,
    GAUGES,
    MPA_PER_MICROSTRAIN,
    SECONDS,
    START,
    loading_of,
    text,
)

#: A double holds Excel's days to 0.6 µs, and a difference of two is rounded to 1 µs.
RESOLUTION = 2e-6


def saved(folder, content):
    (folder / "a.csv").write_text(content)
    return folder / "a.csv"


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_stresses(tmp_path, form):
    write, options = FORMS[form]
    write(path := tmp_path / "gauges.xlsx")  # the name says nothing
    stresses = read_strains(path, **options)
    assert list(stresses) == list(GAUGES)
    assert (
        pytest.approx(MPA_PER_MICROSTRAIN * np.array([*GAUGES.values()]), rel=1e-12) == stresses.to_numpy().T
    )
    assert (stresses.index - stresses.index[0]).to_numpy() == pytest.approx(SECONDS, abs=RESOLUTION)


@settings(max_examples=25, deadline=None)
@given(
    st.lists(
        st.floats(-1e30, 1e30).filter(lambda value: not 0 < abs(value) < 1e-30), min_size=3, max_size=30
    ),
    st.sampled_from(["{!r}", "{:.18e}", "{:+.3E}", "{:.25f}", '"{:g}"', " {:.0f} "]),
)
def test_numbers_are_read_as_python_reads_them(tmp_path_factory, values, spelling):
    cells = [spelling.format(value) for value in values if abs(value) not in (6999, 7999, 9999)]
    rows = "".join(f"{cell};0\n" for cell in ["1.5", *cells])
    path = saved(tmp_path_factory.mktemp("numbers"), "s [MPa];zero [MPa]\n" + rows)
    expected = [1.5, *(float(cell.strip('"')) for cell in cells)]
    assert list(read_strains(path, sample_rate=100).s) == pytest.approx(expected, rel=1e-15, abs=0)


def test_units_and_the_modulus(tmp_path):
    path = saved(tmp_path, "t,a [m/m],b [mm/m],c [ksi],d [N/mm2]\n0,0.001,1,10,50\n0.1,0,0,0,0\n")
    assert list(read_strains(path, modulus=200_000).iloc[0]) == pytest.approx(
        [200, 200, 68.948, 50], rel=1e-5
    )


def test_missing_samples_and_error_codes_are_nan_and_broken_lines_are_counted(tmp_path, caplog):
    rows = [
        "0.00,1,2",
        "0.01,NAN,3",
        "0.02,4,-9999",
        "0.03,5,",
        "0.04,6,INF",
        "# restart",
        "t,a,b",
        "0.05,−7,8",
        "0.06,9",
    ]
    stresses = read_strains(saved(tmp_path, "\n".join(["t,a,b", *rows])), unit="MPa")
    assert stresses.fillna(0).to_numpy().T.tolist() == [[1, 0, 4, 5, 6, -7], [2, 3, 0, 0, 0, 8]]
    assert "a row of samples are left out: 3." in caplog.text


def test_a_bad_cell_in_the_first_rows_costs_only_itself(tmp_path):
    path = saved(tmp_path, "t,a\n0,1\n0.1,oops\n" + "".join(f"0.{row},2\n" for row in range(2, 9)))
    assert list(read_strains(path, unit="MPa").a.fillna(0)) == [1, 0, *[2] * 7]


def test_rows_can_be_left_out(tmp_path):
    path = saved(tmp_path, "t,a\n" + "".join(f"0.0{row},{row}\n" for row in range(2, 9)))
    assert list(read_strains(path, unit="MPa", skip_rows=[4], last_row=6).a) == [2, 3, 5, 6]


def test_files_are_joined_in_the_order_of_their_times_or_else_of_their_names(tmp_path):
    for name, start, values in (("a", "00:00:01", "3,4"), ("b", "00:00:00", "1,2")):
        rows = [f"2024-03-19 {start}.{5 * n},{value}" for n, value in enumerate(values.split(","))]
        (tmp_path / f"{name}.csv").write_text("\n".join(["time,s [MPa]", *rows]))
    stamped = read_strains(tmp_path / "*.csv")
    assert stamped.s.to_dict() == {0: 1, 0.5: 2, 1: 3, 1.5: 4}
    assert stamped.attrs["start"] == START + pd.Timedelta(seconds=1)
    for name, values in (("part10", "3\n4"), ("part9", "1\n2")):
        (tmp_path / f"{name}.txt").write_text(values)
    assert (
        read_strains(tmp_path / "*.txt", unit="MPa", sample_rate=2)["channel 1"].to_dict()
        == stamped.s.to_dict()
    )


def test_a_tdms_files_channels_keep_their_own_rates(tmp_path):
    with TdmsWriter(tmp_path / "a.tdms") as writer:
        channels = [
            ChannelObject(group, "s", FLANGE[::every], {"unit_string": "MPa", "wf_increment": every / 100})
            for group, every in (("fast", 1), ("slow", 4))
        ]
        writer.write_segment(channels)
    assert read_strains(tmp_path / "a.tdms").count().to_dict() == {"fast/s": 240, "slow/s": 60}
    assert loading_of([tmp_path / "a.tdms"], "slow/s")[0].exposure.days * 86400 == pytest.approx(2.4)


@pytest.mark.parametrize(
    ("content", "options", "cure"),
    [
        ("t,a\n0,1\n0.1,2\n", {}, "Set `unit`"),
        ("a [ue],b [ue]\n5,1\n3,2\n4,1\n", {}, "Set `sample_rate`"),
        ("t,a [mV/V]\n0,1\n0.1,2\n", {"unit": "strain"}, "no samples of strain or stress.*mV/V"),
        ("12,5\n13,25\n11,75\n", {"unit": "MPa", "sample_rate": 10}, "one number or two.*`decimal: comma`"),
        ("t;a\n1;1,234\n2;1,235\n", {"unit": "MPa"}, "`decimal: comma`"),
        ("time,a\n03/04/2024 10:00:00,1\n03/04/2024 10:00:01,2\n", {"unit": "MPa"}, "`date_order: dmy`"),
        ("t,a\n0,1\n0.1,2\n", {"unit": "MPa", "time_column": "tt"}, "Did you mean 't'"),
        ("t,a\n0,1\n0.1,2\n", {"unit": "volts"}, "unit: unknown value"),
        ("t,a [ue],b [ue]\n0,1-,3\n0.1,2-,4\n", {}, "'a .ue.': holds cells such as '.-'"),
        ("t,a\n2e30,1\n3e30,2\n", {"unit": "MPa"}, "none of its first times can be read"),
        ("t,sensor,value\n0,a,1\n0,b,90\n0.1,a,2\n0.1,b,91\n", {"unit": "MPa"}, "a column for each gauge"),
        ("t,a\n0,200\n0.1,300\n", {"unit": "strain"}, "more than 5,000 MPa. Check `unit`"),
        ("time,a\n", {"unit": "MPa"}, "no rows of samples"),
        ("TDSm and no more", {}, "a.csv: .*(TDMS|no samples)"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cure(tmp_path, content, options, cure):
    with pytest.raises(InputError, match=cure):
        read_strains(saved(tmp_path, content), **options)


@pytest.mark.parametrize("channel", ["web", "WEB", 2, "2"])
def test_a_channel_is_a_name_or_a_position_among_the_gauges(tmp_path, channel):
    FORMS["toa5"][0](tmp_path / "a.dat")
    assert loading_of([tmp_path / "a.dat"], channel)[0].spectrum.largest == pytest.approx(80 * 0.21, rel=1e-3)


@pytest.mark.parametrize(
    ("channel", "cure"),
    [
        (None, "Name one in `channel`"),
        ("flang", "Did you mean 'flange'"),
        (4, "none of the 3"),
        (1, "in quotes"),
        (3, "`unit`"),
    ],
)
def test_an_unclear_channel_is_refused(tmp_path, channel, cure):
    text("{t},{a},{b},{b}", "time,flange [ue],1 [ue],spare\n")(tmp_path / "a.csv")
    with pytest.raises(InputError, match=cure):
        loading_of([tmp_path / "a.csv"], channel)
