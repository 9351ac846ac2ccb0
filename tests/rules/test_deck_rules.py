"""The rules cross_deck and girder_damage, on two reinforced girders for which the lever rule holds."""

from math import pi

import numpy as np
import pytest
from pytest import approx

from spanlife.deck.effects import DeckEffects
from tests.deck.decks import LEVER
from tests.rules.harness import Study

pytestmark = pytest.mark.xdist_group("deck_rules")
FOLDER = "bridges/lever/lorries/deck"
#: FLM3's four axles of 120 kN, at 1.2, 6.0 and 1.2 m, on 20 m: girder 2 takes 95% of them, times 1.2.
AXLE = 0.95 * 1.2 * 120
MOMENT, SHEAR = AXLE * (4.4 + 5 + 2 + 1.4), AXLE * (0.9 + 0.84 + 0.54 + 0.48)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    bridge = {"spans": [20], "traffic": ["lorries"], "adtt": [2000], "dynamic_factor": 1.2, "deck": LEVER}
    config = {
        "traffic": {"lorries": {"fleet": "flm3", "days": 1}},
        "bridges": {"lever": bridge | {"presence": "one_at_a_time"}},
    }
    study = Study(tmp_path_factory.mktemp("deck"), config)
    study.run(f"results/work/{FOLDER}/damage.json")
    return study


def test_cross_deck(study):
    left, right = DeckEffects.from_dict(study.result(f"{FOLDER}/effects.json").data).girders
    lorries = study.result("traffic/lorries/summary.json").data["exposure"]["vehicles"]
    assert [left.moment.highest, right.moment.highest] == approx([MOMENT * 5 / 95, MOMENT])
    assert [end.highest for end in right.shears] == approx([SHEAR, SHEAR])
    assert right.moment.counts[right.moment.ranges > MOMENT / 2].sum() == approx(lorries)


def test_girder_damage(study):
    result = study.result(f"{FOLDER}/damage.json")
    bars, stirrups = result.tables["damage"]
    area = 18 * pi * 0.0125**2
    x = max(np.roots([4 / 2, 7 * area, -7 * area * 1.4]))
    stress = MOMENT / 1000 / area / (1.4 - x / 3)
    assert (bars["detail"], bars["girder"], bars["case"]) == ("bars", 2, "equilibrium")
    assert bars["life_years"] == approx(1e6 * (160 / stress) ** 9 / (2000 * 365.25), rel=1e-5)
    assert bars["band"] == "under 50 years"
    carried = 200 + SHEAR - 0.5 * 0.6 * 150 * 40 ** (2 / 3) * 0.3 * 1.4
    assert stirrups["largest_stress"] == approx(carried / 1000 / (0.9 * 1.4 * 2 * pi * 0.005**2 / 0.15))
