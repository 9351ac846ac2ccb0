"""Influence surfaces, against lines, sums by hand, fine time steps and PyBTLS."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.interpolate import RegularGridInterpolator

import spanlife
from spanlife import InputError, crossing_cycles
from spanlife.bridge.crossing.cycles import detail_lines
from spanlife.bridge.settings import SectionOptions
from spanlife.traffic.synthetic.generator import generate
from spanlife.traffic.vehicles import Vehicles
from tests.bridge.convoys import convoy, in_chunks, tally
from tests.bridge.details import assess, doubts
from tests.bridge.surfaces import CENTRES, PEER_TRACK, grid, peer_simulation, write_grid
from tests.traffic.writers import write_mon

AXLE = Vehicles.from_lists([[100]], [[]])


def sloping(x, y):
    """The midspan moment of 28 m, times a share that falls across the deck."""
    return (7 - abs(x - 14) / 2) * (1 - y / 10)


def cubes(cycles):
    return np.sum(cycles.counts * cycles.ranges**3)


@pytest.fixture
def cross(tmp_path):
    def crossing(vehicles, matrix=None, **options):
        path = write_grid(tmp_path / "grid.csv", grid(sloping) if matrix is None else matrix)
        return crossing_cycles(vehicles, 28, **{"influence_surface": path, "lane_centres": CENTRES} | options)

    return crossing


@pytest.mark.parametrize("options", [{}, {"reversed_lanes": [1]}, {"presence": "one_at_a_time"}])
def test_a_line_times_a_lateral_shape_gives_that_lines_damage(cross, options):
    vehicles = convoy(300, 3)
    line = crossing_cycles(
        vehicles, 28, "moment", 7, {lane: 1 - y / 10 for lane, y in CENTRES.items()}, **options
    )
    matrix = grid(lambda x, y: np.minimum(0.75 * x, 7 - x / 4) * (1 - y / 10))
    assert cubes(cross(vehicles, matrix, **options)) == pytest.approx(cubes(line), rel=1e-10)


@pytest.mark.parametrize(("direction", "left", "right"), [(1, 3.575, 1.575), (-1, 1.575, 3.575)])
def test_recorded_wheel_loads_and_places_by_hand(cross, direction, left, right):
    axle = AXLE.but(direction=np.int8([direction]), lateral=np.array([0.4]), axle_left_share=np.array([0.7]))
    assert cross(axle).ranges == pytest.approx([70 * sloping(14, left) + 30 * sloping(14, right)] * 2)


def test_wheels_and_places_agree_with_fine_time_steps_however_the_traffic_is_cut(cross):
    rng, vehicles, matrix = np.random.default_rng(1), convoy(14, 1.5, seed=3), grid()
    shares = np.where(
        np.repeat(np.arange(14), vehicles.axles) % 3, rng.uniform(0.3, 0.7, len(vehicles.axle_load)), np.nan
    )
    vehicles = vehicles.but(lateral=0.02 * rng.integers(-25, 25, 14), axle_left_share=shares)
    surface = RegularGridInterpolator(
        (matrix[1:, 0], matrix[0, 1:]), matrix[1:, 1:], bounds_error=False, fill_value=0
    )
    time = np.arange(-0.1, np.ptp(vehicles.time) + 9, 1e-3)
    effect = np.zeros(len(time))
    for i, way in enumerate(vehicles.direction):
        own = slice(*vehicles.axle_start[i : i + 2])
        axles = zip(
            vehicles.axle_load[own],
            np.cumsum(vehicles.axle_spacing[own]),
            np.nan_to_num(shares[own], nan=0.5),
            strict=True,
        )
        for load, behind, left in axles:
            driven = (time - (vehicles.time[i] - vehicles.time[0])) * vehicles.speed[i] - behind
            x, y = driven if way > 0 else 28 - driven, CENTRES[vehicles.lane[i]] + vehicles.lateral[i]
            effect += load * (left * surface((x, y + way)) + (1 - left) * surface((x, y - way)))
    for traffic in (vehicles, in_chunks(vehicles, [1, 6, 7])):
        assert cubes(cross(traffic, matrix)) == pytest.approx(cubes(spanlife.rainflow(effect)), rel=1e-3)


def test_scatter_is_seeded_and_has_its_standard_deviation(cross):
    axles = Vehicles.from_lists([[100]] * 4000, [[]] * 4000)
    cycles = cross(axles, lateral_scatter=0.2)
    places = np.repeat(10 * (1 - cycles.ranges / 700), (2 * cycles.counts).astype(int))
    assert (places.mean(), places.std()) == pytest.approx((CENTRES[1], 0.2), abs=0.01)
    again = cross(in_chunks(axles, [3, 1000]), lateral_scatter=0.2)
    assert tally(again.ranges, again.counts) == tally(cycles.ranges, cycles.counts)
    assert cubes(cross(axles, lateral_scatter=0.2, seed=2)) != cubes(cycles)
    recorded = cross(axles.but(lateral=np.zeros(4000)), lateral_scatter=0.2)
    assert np.ptp(recorded.ranges) < 1e-9


@pytest.mark.parametrize(
    ("vehicles", "options", "message"),
    [
        (
            AXLE,
            {"lane_centres": {1: 0.5}},
            r"lane 1 runs at y = -0.5 m, off the surface, which reaches from 0 to 8",
        ),
        (
            AXLE.but(lateral=np.array([-1.5])),
            {},
            r"drives -1.50 m beside the lane's centre, runs at y = -0.325",
        ),
        (convoy(400, 9), {"lateral_scatter": 0.5}, "off the surface"),
        (AXLE.but(lane=np.int16([3])), {}, "lane 3, which has no place on the surface"),
        (AXLE, {"lane_shares": {1: 1}}, "lane 2 has a centre but no share"),
        (AXLE, {"lane_centres": None}, "needs the y of each lane"),
        (AXLE, {"influence_line": "line.csv"}, "both define the effect"),
        (
            AXLE,
            {"influence_surface": None, "effect": "moment", "at": 14},
            "lane_centres is for an influence surface",
        ),
    ],
)
def test_what_cannot_be_placed_is_refused(cross, vehicles, options, message):
    with pytest.raises(InputError, match=message):
        cross(vehicles, **options)


def test_a_lane_beside_the_surface_takes_a_share_of_zero(cross):
    pair = Vehicles.from_lists([[100], [100]], [[], []], lane=[1, 3], time=0)
    assert cross(pair, lane_centres={1: 2}, lane_shares={1: 1, 3: 0}).ranges == pytest.approx([560, 560])
    with pytest.warns(UserWarning, match="reduce them once more"):
        assert cross(pair, lane_centres={1: 2}, lane_shares={1: 0.5, 3: 0}).ranges == pytest.approx(
            [280, 280]
        )


POINTS = [(x, y, sloping(x, y)) for y in (8, 0, 4.5) for x in (0, 14, 28)]
LISTED = "\n".join(f"{x},{y},{z:g}" for x, y, z in POINTS)
FILES = {
    "listed": "x,y,ordinate\n" + LISTED,
    "listed without a header": LISTED,
    "listed by nodes, in mm, with a level": "Model 7\nNode;X [mm];Y [mm];Z [mm];My [Nmm/N]\n"
    + "\n".join(f"{n};{x * 1000};{y * 1000:g};{900 + x};{z * 1000:g}" for n, (x, y, z) in enumerate(POINTS)),
    "z as the ordinate": "X Y Z\n" + LISTED.replace(",", " "),
    "nodes twice, and rounded": "x,y,ordinate\n" + LISTED + "\n14.0002,0,7",
    "grid": ",0,4.5,8\n0,0,0,0\n14,7,3.85,1.4\n28,0,0,0",
    "grid with a title, falling": "Rib\nx\\y;8;4,5;0\n28;0;0;0\n14;1,4;3,85;7\n0;0;0;0",
    "grid in mm": "x [mm]\t0\t8000\n0\t0\t0\n14000\t7\t1.4\n28000\t0\t0",
    "grid with units in its heads": "x [m],y=0 mm,y=8000 mm\n0,0,0\n14,7,1.4\n28,0,0",
    "grid with the ordinates' unit": "M [MNm/kN],0,8\n0,0,0\n14,0.007,0.0014\n28,0,0",
    "Ansys": "Unit load 1 kN\nX Location (m),Y Location (m),Moment\n" + LISTED,
    "Abaqus": "COORD.COOR1,COORD.COOR2,SM1\n" + LISTED,
    "grid of three columns": "0,0,8\n0,0,0\n14,7,1.4\n28,0,0",
    "grid with y in the corner": "y,0,8\n0,0,0\n14,7,1.4\n28,0,0",
}


def largest(path, **options):
    return crossing_cycles(AXLE, 28, influence_surface=path, lane_centres={1: 2}, **options).ranges.max()


@pytest.mark.parametrize("name", FILES)
def test_files_as_programs_export_them(name, tmp_path):
    (path := tmp_path / "surface.txt").write_text(FILES[name])
    assert largest(path) == pytest.approx(560)


def test_a_workbook_and_named_columns(tmp_path):
    pd.DataFrame(grid(sloping, np.array([0, 14, 28]))).to_excel(
        tmp_path / "grid.xlsx", header=False, index=False
    )
    assert largest(tmp_path / "grid.xlsx", unit_load=10) == pytest.approx(56)
    (path := tmp_path / "named.csv").write_text(
        "s,t,Mx,My\n" + "\n".join(f"{x},{y},1,{z}" for x, y, z in POINTS)
    )
    assert largest(path, influence_columns={"x": "s", "y": "t", "ordinate": "My"}) == pytest.approx(560)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x,y,ordinate\n" + LISTED.replace("14,0,7\n", ""), "none is at x = 14 m, y = 0 m"),
        ("x,y,ordinate\n" + LISTED + "\n14,0,5", "x = 14 m, y = 0 m has different ordinates"),
        (
            "x,y,ordinate\n" + LISTED.replace("14,0,7", "14,0,"),
            "row 6: a coordinate or an ordinate is missing",
        ),
        ("x,y,Mx,My\n0,0,1,2\n1,1,1,2", "which column holds ordinate"),
        ("x,y,ordinate\n0,0,0\n14,0,7\n28,0,0", "two values of x and two of y"),
        (",0,8\n0,0,0\n14000,7,1\n28000,0,0", "position_unit"),
        ("x,0,4,8\n", "at least two rows"),
        (",0,8000\n0,0,0\n14,7,1\n28,0,0", "y covers 8,000 m"),
        ("y\\x,0,14,28\n0,0,7,0\n8,0,1,0", "Transpose the grid"),
    ],
)
def test_faulty_files_are_refused(text, message, tmp_path):
    (path := tmp_path / "surface.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        largest(path)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (",0,14,28\n0,0,7,0\n8,0,1,0", "surface_transposed"),
        ("Moment for a load of 1 N\nx,y,M\n" + LISTED, "influence_title_unread"),
        ("Ordinates in Nmm/N\nx,y,M\n" + LISTED, "influence_title_unread"),
    ],
)
def test_files_that_may_be_misread_draw_a_doubt(text, code, tmp_path):
    (path := tmp_path / "surface.csv").write_text(text)
    settings = SectionOptions(spans=[28], influence_surface=str(path), lane_centres={1: 2})
    assert code in {one.code for one in detail_lines(settings, settings).caveats if one.severity == "doubt"}


def test_a_surface_gives_the_tables_of_any_detail(tmp_path):
    vehicles = generate("br381", days=7, adtt=100)
    surface = {
        "influence_surface": write_grid(tmp_path / "grid.csv", grid(sloping)),
        "lane_centres": {1: 2, 2: 6},
    }
    on_surface = assess(vehicles, tmp_path, effect=None, at=None, lane_shares=None, **surface)
    on_line = assess(vehicles, tmp_path, lane_shares={1: 0.8, 2: 0.4})
    assert not doubts(on_surface)
    for table in ("damage", "load_models", "simplifications", "damage_by_class"):
        for found, expected in zip(on_surface.tables[table], on_line.tables[table], strict=True):
            assert found == pytest.approx(expected)


@pytest.mark.filterwarnings("ignore:The records cover", "ignore:The inplace keyword")
def test_pybtls_agrees_within_the_error_of_its_time_step(cross, tmp_path):
    pytest.importorskip("pybtls")
    fleet = generate("br381", days=1, adtt=300)
    fleet.axle_load[fleet.axle_start[-2] :] = 1  # PyBTLS stops before the last vehicle has crossed
    write_mon(path := tmp_path / "traffic.txt", replace(fleet, time=fleet.time % 86400 + 1_262_304_000))
    exact = cubes(cross(spanlife.read_traffic(path), grid(), wheel_spacing=PEER_TRACK))
    errors = []
    for time_step in (0.01, 0.002):
        run, peer_cubes = peer_simulation(path, grid(), tmp_path, time_step)
        run()
        errors.append(abs(peer_cubes() / exact - 1))
    assert errors[1] < min(errors[0] / 3, 1e-3), errors
