"""Lives, bands and warnings of a deck."""

import pytest
from pytest import approx

from spanlife.core.exposure import Exposure
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.assessment import assess_girder, life_band
from spanlife.deck.caveats import deck_caveats
from spanlife.deck.damage import recorded_damage
from spanlife.deck.effects import EffectCycles, GirderEffects
from spanlife.deck.model import deck_girders
from spanlife.deck.rows import deck_findings
from spanlife.deck.settings import Deck
from spanlife.resistance.catalogue import catalogue_curve
from tests.deck.decks import PLAIN, changed
from tests.deck.test_bending import DP, INERTIA, NP, X2
from tests.deck.test_shear import PER_SHEAR, VC0, VG, VP

#: A year does 365 times this record's damage.
RECORD = Exposure(days=365.25 / 365, adtt=1000, vehicles=1000)


def assess(moments=(700, 800, 600, 500), shears=(500, 400, 600, 450), service=None, **changes):
    """A thousand cycles in each girder; the right end has 20 kN more shear than the left."""
    deck = Deck.parse(changed(PLAIN, **changes))
    assessed = []
    for girder, moment, shear in zip(deck_girders(deck, 20), moments, shears, strict=True):
        ends = tuple(EffectCycles.of([[shear - less], [0], [0], [0]], [1000]) for less in (20, 0))
        effects = GirderEffects(EffectCycles.of([[moment], [0]], [1000]), ends if deck.stirrups else ())
        assessed.append(assess_girder(girder, effects, service or ServiceOptions()))
    return assessed


def lives(assessed, service=None):
    rows = deck_findings(assessed, service or ServiceOptions(), RECORD).tables["damage"]
    return {row["detail"]: row for row in rows}


def test_life_of_the_governing_girder_on_the_fib_curves():
    rows = lives(assess())
    tendons, stirrups = rows["tendons"], rows["stirrups"]
    assert (tendons["girder"], tendons["case"], stirrups["girder"], stirrups["case"]) == (
        2,
        "paper",
        3,
        "right",
    )
    stress = 0.8 * (DP - X2) / INERTIA * NP
    assert tendons["life_years"] == approx(1e6 * (120 / stress) ** 7 / 365_000, rel=1e-4)
    assert tendons["paper_life_years"] == tendons["life_years"] < tendons["equilibrium_life_years"]
    stress = (VG + 600 - VP - VC0 / 1.4) * PER_SHEAR  # 221 MPa, above the knee
    assert stirrups["life_years"] == approx(1e6 * (210 / stress) ** 5 / 365_000)
    assert (tendons["band"], stirrups["band"]) == ("over 1,000 years", "under 50 years")


def test_the_crack_governs_a_heavily_loaded_girder_as_it_does_in_the_draws():
    assessed = assess(moments=(700, 800, 600, 2000))
    row = lives(assessed)["tendons"]
    assert (row["girder"], row["case"]) == (4, "equilibrium")
    drawn = recorded_damage(
        assessed[3].girder, assessed[3].effects, "tendons", catalogue_curve("fib_tendons")
    )
    assert row["recorded_damage"] == approx(drawn.sum())


def test_every_girder_has_rows_and_one_governs():
    tables = deck_findings(assess(), ServiceOptions(adtt=[1000, 2000]), RECORD).tables
    rows = [row for row in tables["girder_damage"] if row["detail"] == "bars" and row["adtt"] == 2000]
    assert [(row["girder"], row["governing"]) for row in rows] == [
        (1, False),
        (2, True),
        (3, False),
        (4, False),
    ]
    assert [row["neutral_axis_in"] for row in tables["girder_sections"]] == 4 * ["slab"]


def test_partial_factors_shorten_the_life_and_leave_the_recorded_damage():
    service = ServiceOptions(load_factor=1.1, strength_factor=1.15)
    plain, factored = lives(assess())["tendons"], lives(assess(service=service), service)["tendons"]
    assert factored["recorded_damage"] == plain["recorded_damage"]
    assert factored["life_years"] == approx(plain["life_years"] / (1.1 * 1.15) ** 7)


def test_thick_bars_get_the_lower_curve_and_limit():
    thin, thick = (
        lives(assess(tendons=None, moments=4 * [200], bars=bars))["bars"]
        for bars in ({"count": 32, "diameter_mm": 16}, {"count": 8, "diameter_mm": 32})
    )
    assert thick["life_years"] == approx(thin["life_years"] * (160 / 210) ** 9)
    assert (thin["code_limit"], thick["code_limit"]) == (190, 145)


@pytest.mark.parametrize(
    ("years", "band"),
    [
        (49.9, "under 50 years"),
        (50, "50 to 1,000 years"),
        (1000, "50 to 1,000 years"),
        (1001, "over 1,000 years"),
    ],
)
def test_bands(years, band):
    assert life_band(years) == band


@pytest.mark.parametrize(
    ("changes", "warning"),
    [
        ({"stirrups": None}, "shear and torsion are not assessed"),
        ({"shears": 4 * [100]}, "No recorded vehicle changes the stress in the stirrups"),
        ({"shears": 4 * [4000]}, "crush the web"),
        ({"shears": 4 * [1500]}, "Girder 1: the stirrups reach"),
        ({"moments": 4 * [5000]}, "Girder 4: the tendons reach"),
        ({"bars": {"diameter_mm": 20}}, "thicker than 16 mm"),
        ({"tendons": None}, "Girder 2: the bars reach"),
        (
            {"tendons": {"level": "complete"}},
            "crack formation check of the concrete fails in girders 1, 4",
        ),
        ({"tendons": {"code_limit": 20}}, "fatigue check of the tendons fails"),
    ],
)
def test_warnings(changes, warning):
    assert warning in " ".join(caveat.text for caveat in deck_caveats(assess(**changes)))
    assert warning not in " ".join(caveat.text for caveat in deck_caveats(assess()))


def test_traffic_without_a_scale_gives_no_life_but_the_code_check():
    findings = deck_findings(assess(), ServiceOptions(adtt=[500]), Exposure(days=1, adtt=0, vehicles=1000))
    assert findings.caveats[-1].code == "no_trucks"
    rows = findings.tables["damage"]
    assert [(row["adtt"], row["life_years"], row["code_limit"]) for row in rows] == [
        (500, None, 110),
        (500, None, 190),
        (500, None, 85),
    ]
