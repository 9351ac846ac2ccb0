import numpy as np
import pytest
import yaml

from spanlife import InputError
from spanlife.traffic.load_models import LOAD_MODELS
from spanlife.traffic.presence import MultiplePresence
from spanlife.traffic.settings import SelectionOptions
from spanlife.traffic.store import StoredRecords, read_chunks, write_chunks
from spanlife.traffic.synthetic.fleet import load_fleet
from spanlife.traffic.synthetic.generator import generate
from spanlife.traffic.synthetic.vehicle_file import write_fleet
from spanlife.traffic.vehicles import Vehicles
from tests.traffic.sites import Described, assert_same

TRUCK = {
    "share": 1,
    "loads": [1, 3],
    "spacings": [4],
    "gross": {"min": 70, "mean": 150, "max": 400, "std": 30},
}


def own(tmp_path, **keys):
    (tmp_path / "fleet.yaml").write_text(yaml.safe_dump({"adtt": 2000, "classes": {"truck": TRUCK}} | keys))
    return tmp_path / "fleet.yaml"


def test_own_fleet_has_its_moments_lanes_and_random_arrivals(tmp_path):
    lanes = {1: {"share": 3}, 2: {"share": 1, "reversed": True, "speed_kmh": 54}}
    vehicles = generate(own(tmp_path, lanes=lanes), days=10)
    assert len(vehicles) == 20_000
    assert (vehicles.gross.mean(), vehicles.gross.std()) == pytest.approx((150, 30), rel=2e-3)
    np.testing.assert_allclose(vehicles.axle_load[1::2], 0.75 * vehicles.gross)
    second = vehicles.take(vehicles.lane == 2)
    assert (len(second), set(second.direction), set(second.speed)) == (5000, {-1}, {15})
    headways = np.diff(second.time)  # exponential, so their deviation equals their mean
    assert headways.std() == pytest.approx(headways.mean(), rel=0.05)
    assert headways.min() * 15 > 4


def test_the_seed_decides_and_long_traffic_stays_in_order():
    assert_same(generate(days=1, seed=5), generate(days=1, seed=5))
    assert not np.array_equal(generate(days=1, seed=5).time, generate(days=1, seed=6).time)
    vehicles = generate(days=30.5, adtt=4000)
    assert len(vehicles) == 122_000
    assert np.all(np.diff(vehicles.time) >= 0)
    assert np.ptp(vehicles.time) == pytest.approx(30.5 * 86400, rel=1e-3)
    presence = MultiplePresence(28, 0)
    presence.add(vehicles)
    assert presence.faults() == []


@pytest.mark.parametrize("name", LOAD_MODELS)
def test_load_models_are_fleets_whose_lorries_cross_one_at_a_time(tmp_path, name):
    options = SelectionOptions.parse({"days": 1})
    summary = Described(*write_fleet(load_fleet(name), tmp_path / "v", options, 200, seed=1))
    shares = {row["class"]: (row["share"], row["gross_mean"]) for row in summary.tables["traffic_classes"]}
    assert shares == {one.name: (one.share, sum(one.loads)) for one in LOAD_MODELS[name].lorries}
    assert (summary.data["adtt"], summary.data["timed"], summary.data["synthetic"]) == (200, False, True)
    assert "synthetic" in summary.beside_a_life[0] and "assumed" in summary.beside_a_life[0]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"classes": {"a": TRUCK | {"spacings": []}}}, "classes.a: 2 axles need 1 spacings"),
        ({"classes": {"a": TRUCK | {"gross": {"min": 9, "mean": 5, "max": 20}}}}, "must rise"),
        ({"load_model": "flm3"}, "either `classes` or `load_model`"),
        ({"lane": {}}, "Did you mean 'lanes'"),
        ({"presence": {"multiple": 0.2, "side_by_side": 0.1}}, "needs a second lane"),
        ({"adtt": 190_000}, "do not fit"),
    ],
)
def test_impossible_fleets_are_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        generate(own(tmp_path, **keys), days=1)


def test_unknown_fleet_gets_the_nearest_name():
    with pytest.raises(InputError, match="Did you mean 'br381'"):
        load_fleet("br-381")


def test_stored_vehicles_come_back_and_other_files_are_refused(tmp_path):
    vehicles = generate(days=0.1)
    write_chunks(tmp_path / "v", [vehicles.take(part) for part in np.s_[:100, 100:100, 100:]])
    assert_same(Vehicles.concatenate(list(read_chunks(tmp_path / "v"))), vehicles)
    with pytest.raises(InputError, match="not a spanlife file of records with format version 2"):
        StoredRecords(tmp_path / "v")
