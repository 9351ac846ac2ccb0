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
from spanlife.deck.steels import code_limit
from spanlife.resistance.catalogue import catalogue_curve
from tests.deck.decks import PLAIN, changed, plain_girder
from tests.deck.test_bending import AREA, CENTROID, DP, INERTIA, MG, NP, X2, Y_INF, P
from tests.deck.test_shear import PER_SHEAR, VC0, VG, VP

NBR_BAR_LIMITS = {10: 190, 16: 190, 20: 185, 22: 180, 25: 175, 32: 165, 40: 150}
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
    assert (thin["code_limit"], thick["code_limit"]) == (190, 165)


@pytest.mark.parametrize(
    ("steel", "changes", "limit"),
    [
        *(("bars", {"diameter_mm": size}, limit) for size, limit in NBR_BAR_LIMITS.items()),
        ("bars", {"diameter_mm": 28}, 165),
        ("bars", {"diameter_mm": 25, "code_limit": 100}, 100),
        ("tendons", {}, 110),
        ("tendons", {"system": "plastic_ducts"}, 140),
        ("tendons", {"system": "pretensioned", "duct_mm": 0}, 150),
    ],
)
def test_the_limits_of_nbr_6118(steel, changes, limit):
    assert code_limit(Deck.parse(changed(PLAIN, **{steel: changes})), steel) == limit


def test_the_life_at_low_prestress_is_that_of_a_deck_with_nine_tenths_of_it():
    moments = 4 * [1200]
    full, low = lives(assess(moments)), lives(assess(moments, tendons={"initial_stress": 1260}))
    for steel in ("tendons", "bars", "stirrups"):
        assert full[steel]["low_prestress_life_years"] == approx(low[steel]["life_years"])
    assert low["tendons"]["life_years"] < full["tendons"]["life_years"]
    reinforced = lives(assess(tendons=None))["bars"]
    assert reinforced["low_prestress_life_years"] is reinforced["decompressed_share"] is None


def test_the_share_of_cycles_that_decompress_the_soffit():
    reserve = (P / AREA + P * (DP - CENTROID) * Y_INF / INERTIA) * INERTIA / Y_INF - MG
    cycles = EffectCycles.of([[reserve + 1, reserve - 1, reserve + 1], [0, -300, 200]], [5, 92, 3])
    assessed = assess_girder(plain_girder(stirrups=None), GirderEffects(cycles), ServiceOptions())
    assert assessed.steels["bars"].decompressed_share == approx(0.08)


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


def test_a_life_that_passes_within_the_sampling_error_is_a_doubt():
    """A thousand equal cycles give the damage to 1.645 / √1000 = 5%."""
    assessed = assess()
    life = lives(assessed)["tendons"]["life_years"]
    for ratio, doubted in [(1.02, False), (0.98, True), (0.9, False)]:
        caveats = deck_findings(assessed, ServiceOptions(design_life=ratio * life), RECORD).caveats
        assert (
            "sampling_error" in [one.code for one in caveats if one.subject.detail == "tendons"]
        ) == doubted


def test_traffic_without_a_scale_gives_no_life_but_the_code_check():
    findings = deck_findings(assess(), ServiceOptions(adtt=[500]), Exposure(days=1, adtt=0, vehicles=1000))
    assert findings.caveats[-1].code == "no_trucks"
    rows = findings.tables["damage"]
    assert [(row["adtt"], row["life_years"], row["code_limit"]) for row in rows] == [
        (500, None, 110),
        (500, None, 190),
        (500, None, 85),
    ]
