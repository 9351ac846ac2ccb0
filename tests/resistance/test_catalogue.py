import json

import numpy as np
import pytest

from spanlife.core.errors import InputError
from spanlife.resistance.catalogue import catalogue_curve, catalogue_names, describe_catalogue, user_curve
from spanlife.resistance.curve_settings import CompareOptions, UserCurve

OWN = {"knee_stress": 100, "knee_cycles": "2e6", "slopes": [3, 5]}


def curve_of(keys):
    """As a script gets it: through JSON."""
    sent = json.dumps(UserCurve.parse(keys).model_dump(mode="json", exclude_unset=True))
    return user_curve(UserCurve.parse(json.loads(sent)))


def test_every_curve_is_listed_with_a_source_and_falls():
    rows = describe_catalogue()
    assert [row["name"] for row in rows] == catalogue_names()
    for row in rows:
        assert row["source"] and row["name"].startswith(row["family"])
        assert np.all(np.diff(catalogue_curve(row["name"]).stress(np.geomspace(1e4, 1e8, 30))) < 0)


def test_an_unknown_name_gets_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'en1993_71'"):
        catalogue_curve("EN1993-71")


@pytest.mark.parametrize(
    ("keys", "stresses", "lives"),
    [
        (OWN, [200, 100, 50], [2.5e5, 2e6, 6.4e7]),
        (OWN | {"slopes": 3}, [200, 50], [2.5e5, 1.6e7]),
        (OWN | {"cutoff_cycles": 6.4e7}, [50, 49.9], [6.4e7, np.inf]),
        (OWN | {"slopes": [3], "cutoff_cycles": 2e6}, [100, 99.9], [2e6, np.inf]),
        (OWN | {"slopes": [3, 5, 7], "knee_cycles": [2e6, 6.4e7]}, [50, 25], [6.4e7, 6.4e7 * 2**7]),
    ],
)
def test_the_users_own_curve(keys, stresses, lives):
    assert curve_of(keys).cycles(stresses) == pytest.approx(lives)


def test_a_choice_keeps_its_source_and_says_that_it_is_bent():
    keys = {
        "catalogue": "tno_annex",
        "bar_type": "straight",
        "steel_type": "b",
        "diameter": 12,
        "mandrel": 60,
    }
    curve = curve_of(keys)
    assert curve.stress(1e6) == pytest.approx(175 * 0.48)
    assert "Tables 12 and 13" in curve.source and "0.480" in curve.source


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"knee_stress": 100}, "'knee_cycles' and 'slopes' must be given"),
        (OWN | {"slopes": []}, "'slopes' must be given"),
        (OWN | {"slopes": [-3, -5]}, "slopes.0: should be greater"),
        (OWN | {"knee_cycles": 2}, "knee_cycles.0: should be greater than or equal to 1000"),
        (OWN | {"slopes": [3, 5, 7]}, "'knee_cycles' needs 2"),
        (OWN | {"slopes": [3, 5, 7], "knee_cycles": [5e6, 2e6]}, "must rise"),
        (OWN | {"cutoff_cycles": 1e6}, "lies before the last"),
        (OWN | {"probability": 0.95}, "must be 0.05"),
        (OWN | {"catalogue": "fib"}, "has its own 'knee_stress'"),
        (OWN | {"mandrel": 40}, "'mandrel' chooses from the catalogue"),
        ({"catalogue": "tno_anex"}, "Did you mean 'tno_annex'"),
        ({"catalogue": "tno_annex", "bar_type": "welded"}, "Add 'steel_type' and 'diameter'"),
        ({"catalogue": "fib", "bar_type": "straight"}, "Add 'diameter'"),
        ({"catalogue": "en1992"}, "Add 'bar_type'"),
        ({"catalogue": "en1993"}, "Name one of them: en1993_160"),
        ({"catalogue": "fib_bars", "diameter": 25}, "covers straight, diameter ≤ 16 mm"),
        ({"catalogue": "fib_bars", "diameter": 0.016}, "diameter: should be greater than or equal to 1"),
        ({"catalogue": "fib_bars", "mandrel": 40}, "needs 'diameter'"),
        ({"catalogue": "fib_bars", "diameter": 10, "mandrel": 3}, "at least as large"),
        ({"catalogue": "en1992_welded", "diameter": 10, "mandrel": 40}, "is for straight bars"),
    ],
)
def test_a_faulty_curve_is_refused_with_the_cure(keys, message):
    with pytest.raises(InputError, match=message):
        curve_of(keys)


def test_one_curve_or_proposal_needs_no_list():
    options = CompareOptions.parse({"compare": "greiner", "proposals": {"knee_cycles": "1e6", "slope": 5}})
    assert options.compare == ["greiner"] and options.proposals[0].knee_cycles == 1e6
