import numpy as np
import openpyxl
import pytest

from spanlife import InputError, crossing_cycles
from spanlife.bridge.influence.line_file import read_influence
from spanlife.bridge.settings import InfluenceOptions
from spanlife.traffic.vehicles import Vehicles
from tests.bridge.convoys import SHARES, convoy, tally
from tests.bridge.stepping import flexibility_line

PROBES = [-1, 5, 10, 15, 21]
MOMENT = [0, 2.5, 5, 2.5, 0]


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "line.csv").write_text(text, encoding="utf-8")
        return read_influence(tmp_path / "line.csv", InfluenceOptions.parse(options), 20)

    return read


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x,ordinate\n0,0\n10,5\n20,0\n", {}),
        ("0 0\n10 5\n20 0\n", {}),
        ("Einflusslinie My\n\nKnoten;Stelle [m];My [kNm]\n1;0;0\n2;5;2,5\n3;10;5,0\n4;20;0\n", {}),
        ("Load position (mm)\tM (Nmm/N)\n0\t0\n10000\t5000\n20000\t0\n", {}),
        ("x,M\n[cm],[kNm/kN]\n0,0\n1000,5\n2000,0\n", {}),
        ("x,M\n0,0\n10000,5\n20000,0\n", {"position_unit": "mm"}),
        ("x,M [kNm]\n0,0\n10,500\n20,0\n", {"unit_load": 100}),
        ("x,M_Nmm\n0,0\n10,5000\n20,0\n", {"unit_load": 0.001}),
        (f"Station (ft),M (kip-ft/kip)\n0,0\n{10 / 0.3048},{5 / 0.3048}\n{20 / 0.3048},0\n", {}),
        ("x,eta\n20,0\n10,5\n0,0\n", {}),
        ("element,x,M\n1,0,0\n1,10,5\n2,10,5\n2,20,0\n", {}),
        ("x,y,z,influence\n0,1,2,0\n10,1,2,5\n20,1,2,0\n", {}),
        ("s,V,M\n0,1,0\n10,1,5\n20,1,0\n", {"influence_columns": {"position": "s", "ordinate": 3}}),
        ("1,0,0\n2,10,5\n3,20,0\n", {"influence_columns": {"position": 2, "ordinate": 3}}),
    ],
)
def test_one_line_in_many_forms(read, text, options):
    found = read(text, **options)
    assert found.lines(PROBES) == pytest.approx(MOMENT)
    assert not found.caveats


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x,lane 1,lane 3\n0,0,0\n10,5,-1\n20,0,0\n", {}),
        ("x;Spur3 [m];Spur1 [m]\n0;0;0\n10;-1;5\n20;0;0\n", {}),
        ("x,1,3\n0,0,0\n10,5,-1\n20,0,0\n", {}),
        ("lane,x,M\n1,0,0\n1,10,5\n1,20,0\n3,0,0\n3,10,-1\n3,20,0\n", {}),
        ("faixa,x,M\nfaixa 1,0,0\n,10,5\n,20,0\nfaixa 3,20,0\n,10,-1\n,0,0\n", {}),
        ("x,slow,fast\n0,0,0\n10,5,-1\n20,0,0\n", {"influence_columns": {1: "slow", 3: "fast"}}),
    ],
)
def test_a_line_for_each_lane(read, text, options):
    lines = read(text, **options).lines
    assert {lane: line(10) for lane, line in lines.items()} == {1: 5, 3: -1}


@pytest.mark.parametrize("step", [1, -1])
def test_a_repeated_position_is_a_jump(read, step):
    rows = ["0,0", "5,-0.25", "5,0.75", "20,0"][::step]
    assert read("\n".join(["x,V", *rows])).lines([4, 6]) == pytest.approx([-0.2, 0.7])


@pytest.mark.parametrize(
    ("text", "caveat"),
    [
        ("x,M\n0,0\n20,0\n10,5\n", "not in order"),
        ("x,M\n0,0\n0.5,5\n1,0\n", "runs from 0 to 1 m"),
        ("x,strain [microstrain]\n0,0\n10,5\n20,0\n", "no known unit"),
    ],
)
def test_doubts_become_caveats(read, text, caveat):
    assert caveat in " ".join(one.text for one in read(text).caveats)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,V,M\n0,1,0\n10,1,5\n20,1,0\n", "'V' or column 'M' could be the ordinate.*influence_columns"),
        ("1,0,0\n2,10,5\n3,20,0\n", "3 columns and no header"),
        ("x,M\n0,0\n10000,5\n20000,0\n", "position_unit"),
        ("x,M [Nmm]\n0,0\n10,5000\n20,0\n", "unit_load"),
        ("x,M\n0,0\n10,5x\n20,0\n", "row 3, column 'M'"),
        ("x,M\n0,0\n,5\n20,0\n", "row 3, column 'x': the position is missing"),
        ("x,M\n0,0\n10,5\n20,0\n0,0\n10,2\n20,0\n", "row 5.*turn back"),
        ("x,M\n0,0\n10,1\n10,5\n10,2\n20,0\n", "three ordinates"),
        ("x,M\n0,0\n20,0\n", "every ordinate is zero"),
        ("x,M\n0,0\n5,2\n10,#DIV/0!\n20,0\n", "row 4, column 'M': the ordinate is missing"),
        ("x,M\n0,1\n", "two rows"),
        ("lane,x,M\nleft,0,0\nleft,20,1\n", "'left' is no lane"),
    ],
)
def test_what_is_unclear_is_refused(read, text, message):
    with pytest.raises(InputError, match=rf"line\.csv.*{message}"):
        read(text)


def test_a_workbook_of_a_continuous_beam_gives_the_beams_damage(tmp_path):
    positions = np.linspace(0, 70, 701)
    book = openpyxl.Workbook()
    book.active.append(["x [m]", "Lane 1", "Lane 2"])
    for x, y in zip(positions, flexibility_line([20, 30, 20], "moment", 20)(positions), strict=True):
        book.active.append([x, y, y / 2])
    book.save(tmp_path / "line.xlsx")
    vehicles = convoy(100, 2)
    read = crossing_cycles(vehicles, [20, 30, 20], influence_line=tmp_path / "line.xlsx")
    exact = crossing_cycles(vehicles, [20, 30, 20], "moment", 20, SHARES)
    assert np.sum(read.counts * read.ranges**3) == pytest.approx(
        np.sum(exact.counts * exact.ranges**3), rel=2e-4
    )


def test_lanes_of_a_file_and_their_shares(tmp_path):
    path = tmp_path / "line.csv"
    path.write_text("x,lane 1\n0,0\n10,5\n20,0\n")
    vehicles = Vehicles.from_lists([[100], [100]], [[], []], lane=[1, 2])
    with pytest.warns(UserWarning, match="reduce them once more"):
        cycles = crossing_cycles(vehicles, [20], effect=path, lane_shares={1: 0.5, 2: 0})
    assert tally(cycles.ranges, cycles.counts) == {250: 1}
    with pytest.raises(InputError, match="lane 2, which has no share"):
        crossing_cycles(vehicles, [20], influence_line=path)
    with pytest.raises(InputError, match="lane 2 has a share, but"):
        crossing_cycles(vehicles, [20], influence_line=path, lane_shares=SHARES)
