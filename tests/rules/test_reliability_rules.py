"""The rules `reliability` and `girder_reliability`, on a synthetic fleet of identical single axles."""

import numpy as np
import pytest
from scipy import stats

from spanlife.deck.damage import recorded_damage
from spanlife.deck.effects import DeckEffects
from spanlife.deck.model import deck_girders
from spanlife.resistance.catalogue import catalogue_curve
from tests.deck.reliability_cases import BRIDGES, VARIABLES, example_deck
from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("reliability_rules")

DETAIL = "bridges/b/axles/details/mid/reliability.json"
DECK = "bridges/b/axles/deck/reliability.json"
FLEET = "adtt: 4\nclasses: {axle: {share: 1, loads: [500]}}\n"


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """Every variable of the deck is fixed at its nominal value, which leaves the factor on stress."""
    detail = {"effect": "moment", "at": 14, "lane_shares": {1: 1.0}, "stress_per_effect": 0.01}
    config = {
        "methods": ["least_squares"],
        "datasets": {"few": {"files": "few.csv"}},
        "curves": {"mine": {"knee_stress": 5, "knee_cycles": 16e9, "slopes": [3, 5]}},
        "traffic": {"axles": {"fleet": "fleet.yaml", "days": 1}},
        "reliability": {"inspectable": True, "draws": 50},
        "bridges": {
            "b": {
                "spans": [28],
                "traffic": ["axles"],
                "adtt": [2000],
                "reliability": {"variables_file": "fixed.yaml"},
                "details": {"mid": detail | {"curves": ["mine", "few/least_squares"]}},
                "deck": BRIDGES["carneiro_limited"]["deck"] | {"stirrups": None},
            }
        },
    }
    files = {
        "fleet.yaml": FLEET,
        "few.csv": "stress,cycles,runout\n200,100000,0\n150,300000,0\n",
        "fixed.yaml": "".join(f"{name}: {{bias: 1, cv: 0}}\n" for name in VARIABLES),
    }
    study = Study(tmp_path_factory.mktemp("reliability"), config, files)
    study.run(f"results/work/{DETAIL}", f"results/work/{DECK}")
    return study


def test_reliability(study):
    mine, unfit = study.result(DETAIL).tables["reliability"]
    damage = 50 * 365.25 * 2000 * (0.01 * 500 * 28 / 4) ** 3 / (5**3 * 16e9)
    stress, miner, sigma = np.log(1.01), np.log(1.09), 0.2 * np.log(10)
    beta = (2 * sigma + 1.5 * stress - miner / 2 - np.log(damage)) / np.sqrt(9 * stress + miner + sigma**2)
    assert mine["beta_exact"] == pytest.approx(beta, abs=0.02)
    assert mine["beta"] == pytest.approx(beta, abs=0.15)
    assert (mine["draws"], mine["target"], mine["verdict"]) == (50, 2.3, "below target")
    assert (unfit["verdict"], unfit["beta_exact"]) == ("no curve", None) and "failures" in unfit["note"]


def test_girder_reliability(study):
    row = study.result(DECK).tables["reliability"][0]
    effects = DeckEffects.from_dict(study.result("bridges/b/axles/deck/effects.json").data)
    girder, z = deck_girders(example_deck(stirrups=None), 28)[3], np.linspace(-8, 8, 801)
    factors = {"stress": np.exp(np.sqrt(np.log(1.01)) * z) / np.sqrt(1.01)}
    recorded = recorded_damage(
        girder, effects.girders[3], "tendons", catalogue_curve("crespo_tendons"), factors
    )
    failing = stats.weibull_min(3.21, scale=1.197).cdf(recorded.sum(axis=1) * 50 * 365.25 * 2000 / 4)
    assert (row["detail"], row["girder"]) == ("tendons", 4)
    assert row["beta_exact"] == pytest.approx(
        stats.norm.isf(np.average(failing, weights=stats.norm.pdf(z))), abs=0.02
    )
