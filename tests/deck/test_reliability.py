"""Decks, under a few synthetic load cycles."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import spanlife
from spanlife.core.exposure import Exposure
from spanlife.damage.settings import ServiceOptions
from spanlife.deck.effects import DeckEffects, EffectCycles, GirderEffects
from spanlife.deck.limit_states import Member, weighted_capacity
from spanlife.deck.model import deck_girders
from spanlife.deck.reliability import deck_reliability
from spanlife.deck.variables import variable_table
from spanlife.reliability.distributions import Weibull
from spanlife.reliability.sampled import SampledAssessment
from spanlife.reliability.settings import ReliabilityOptions
from tests.deck.reliability_cases import BRIDGES, VARIABLES, example_deck, plain_damage
from tests.reliability.cases import YEAR, one_year

BARS = [{"mean": 1.104, "std": 0.463}, {"mean": 1.154, "std": 0.556}, {"mean": 1.169, "std": 0.618}]
#: Girder 2 carries the greatest moment, girder 3 the greatest shear.
MOMENTS, SHEARS = (900, 1500, 1100, 800), (200, 250, 420, 220)


def girder_effects(moment, shear):
    counts, none = [1e5, 3e3], [0, 0]
    shears = EffectCycles.of([[0.7 * shear, shear], none, none, none], counts)
    return GirderEffects(EffectCycles.of([[0.7 * moment, moment], none], counts), (shears,))


EFFECTS = DeckEffects(28, tuple(map(girder_effects, MOMENTS, SHEARS)))
#: Stirrups so weak that plain Monte Carlo sees them fail, although most draws do not activate them.
DECK = example_deck(
    stirrups=BRIDGES["carneiro_limited"]["deck"]["stirrups"] | {"diameter_mm": 5, "spacing": 0.2}
)
pytestmark = pytest.mark.xdist_group("reliability_deck")


@pytest.fixture(scope="module")
def tables():
    options = ReliabilityOptions(compare_with="carneiro_limited")
    return deck_reliability(
        DECK, EFFECTS, YEAR, VARIABLES, ServiceOptions(adtt=[1000, 5000]), options, seed=1
    ).tables


def row_of(rows, detail, adtt=5000):
    (row,) = [row for row in rows if (row["detail"], row["adtt"]) == (detail, adtt)]
    return row


def test_every_girder_is_assessed_and_the_governing_one_named(tables):
    assert len(tables["reliability_girders"]) == 3 * 4 * 2
    for detail, girder in [("tendons", 2), ("bars", 2), ("stirrups", 3)]:
        governing = [row for row in tables["reliability_girders"] if row["governing"]]
        assert (
            row_of(governing, detail)["girder"] == row_of(tables["reliability"], detail)["girder"] == girder
        )


@pytest.mark.parametrize(("detail", "zero_share"), [("tendons", (0, 0)), ("stirrups", (0.2, 0.95))])
def test_against_plain_monte_carlo(tables, detail, zero_share):
    row = row_of(tables["reliability"], detail)
    damage = 250 * plain_damage(DECK, EFFECTS, row["girder"], detail, 60_000)
    capacity = Weibull.from_moments(row["capacity_mean"], row["capacity_std"])
    failing = stats.weibull_min(capacity.shape, scale=capacity.scale).cdf(damage)
    expected = stats.norm.isf(failing.mean())
    noise = stats.sem(failing) / stats.norm.pdf(expected)
    assert noise < 0.03
    assert row["beta_exact"] == pytest.approx(expected, abs=3 * np.hypot(noise, row["beta_exact_error"]))
    assert zero_share[0] <= np.mean(damage == 0) <= zero_share[1]
    assert row["zero_share"] == pytest.approx(np.mean(damage == 0), abs=0.015)
    assert row["ln_damage_mean"] == pytest.approx(
        np.log(damage[damage > 0]).mean(), abs=0.03 * row["ln_damage_std"]
    )


def test_beta_is_form_on_the_rows_own_moments(tables):
    row = row_of(tables["reliability"], "bars")
    moments = [row[name] for name in ("damage_mean", "damage_std", "capacity_mean", "capacity_std")]
    assert row["beta"] == pytest.approx(spanlife.reliability_index(*moments))


def test_beta_moves_by_less_than_a_twentieth_between_seeds(tables):
    member = Member(deck_girders(DECK, 28)[1], EFFECTS.girders[1], "tendons", VARIABLES)
    row, horizon = row_of(tables["reliability"], "tendons"), one_year(adtt=[5000])
    betas = [(row["beta"], row["beta_exact"])]
    for seed in (2, 3):
        other = SampledAssessment(
            member.limit_state(0.1, "governing", seed), horizon, ReliabilityOptions(), seed
        )
        betas.append((other.fitted_beta(horizon.design_scales)[0], other.design.beta[0]))
    assert 0 < np.ptp(betas, axis=0).max() < 0.05


def test_a_steels_stresses_times_its_margin_land_on_the_target(tables):
    member = Member(deck_girders(DECK, 28)[1], EFFECTS.girders[1], "bars", VARIABLES)
    state, margin = (
        member.limit_state(0.1, "governing", 1),
        row_of(tables["reliability"], "bars")["stress_margin"],
    )
    rerun = replace(state, model=lambda u, ln_stress: state.model(u, ln_stress + np.log(margin)))
    again = SampledAssessment(rerun, one_year(adtt=[5000]), ReliabilityOptions(), seed=2)
    assert abs(margin - 1) > 0.1 and again.design.beta[0] == pytest.approx(3.1, abs=0.03)


def test_a_decks_inspections_credit_survival_alone():
    deck = example_deck(bars=None, stirrups=None, inspections=[{"age": 30, "method": "magnetic"}])
    effects = DeckEffects(28, 4 * (GirderEffects(EffectCycles.of([[], []], [])),))
    effects = replace(effects, girders=(EFFECTS.girders[1], *effects.girders[1:]))
    service = ServiceOptions(years_served=30)
    findings = deck_reliability(deck, effects, YEAR, VARIABLES, service, ReliabilityOptions(), seed=1)
    failed = {row["years"]: stats.norm.sf(row["beta_exact"]) for row in findings.tables["reliability_years"]}
    expected = stats.norm.isf((failed[50] - failed[30]) / (1 - failed[30]))
    assert findings.tables["reliability"][0]["beta_updated"] == pytest.approx(expected, abs=1e-6)
    assert "survival_only" in [caveat.code for caveat in findings.caveats]


def test_published_indexes_stand_beside_ours_with_the_reasons(tables):
    rows = tables["published_indexes"]
    assert [(row["adtt"], row["beta_published"]) for row in rows] == [(5000, 3.7), (5000, 3.7), (5000, 4.4)]
    row = row_of(rows, "tendons")
    assert row["beta_exact"] == row_of(tables["reliability"], "tendons")["beta_exact"]
    assert row["beta_more_draws"] == pytest.approx(row["beta_paper"], abs=0.2)
    assert row["beta_more_draws"] > row["beta_stress_factor"] > row["beta"]
    assert (
        f"{row['beta'] - row['beta_stress_factor']:+.2f} from the worse of two models of the section"
        in row["note"]
    )


def test_prestress_drives_the_damage_of_a_girder_that_cracks(tables):
    first = tables["reliability_sensitivity"][0]
    assert (first["detail"], first["variable"]) == ("tendons", "sigma_0p") and first["alpha"] > 0.5


def test_thick_bars_get_a_weaker_curve():
    """With the area kept, ln damage rises by 11·ln(210/160) on the curve's lowest segment."""
    thin, thick = (
        example_deck(bars={"count": n, "diameter_mm": d, "above_soffit": 0.07})
        for n, d in [(12, 16), (3, 32)]
    )
    ln_damage = [
        Member(deck_girders(deck, 28)[0], EFFECTS.girders[0], "bars", {})
        .limit_state(0, "paper", 1)
        .ln_damage(np.zeros((1, 1)))
        for deck in (thin, thick)
    ]
    bond = [
        (24.13 + 40) / (24.13 + 40 * np.sqrt(0.4 * diameter / (1.6 * np.sqrt(1000)))) for diameter in (16, 32)
    ]
    assert ln_damage[1] - ln_damage[0] == pytest.approx(11 * np.log(210 / 160 * bond[1] / bond[0]), abs=0.01)


def test_the_capacity_is_the_papers_mixture_of_the_intervals():
    damage = np.array([[1, 1, 2], [0, 0, 1e-9], [0, 0, 0], [50, 50, 0]])
    rng, printed = np.random.default_rng(1), [(2.57, 1.24, 1), (2.19, 1.30, 1), (1.97, 1.32, 2)]
    pooled = np.concatenate([scale * rng.weibull(shape, 100_000 * share) for shape, scale, share in printed])
    capacity = weighted_capacity(damage, BARS)
    assert (capacity.mean, capacity.std) == pytest.approx((pooled.mean(), pooled.std()), abs=0.004)
    assert weighted_capacity(np.zeros((5, 3)), BARS).std == pytest.approx(0.618)


def test_the_user_changes_variables_in_a_file_and_in_the_config(tmp_path):
    file = tmp_path / "mine.yaml"
    file.write_text("fc: {bias: 1.3, cv: 0.2}\ng3: {distribution: lognormal}\n")
    table = variable_table(ReliabilityOptions.parse({"variables": {"fc": {"cv": 0}}}).variables, file)
    assert (table["fc"]["bias"], table["fc"]["cv"]) == (1.3, 0)
    assert (table["g3"]["distribution"], table["g3"]["cv"]) == ("lognormal", 0.25)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fck: {cv: 0.1}", "unknown variable 'fck'. Did you mean 'fc'"),
        ("stress: {cv: 0.1}", "Set `stress_cv` instead"),
        ("fc: {cv: 11}", "fc: cv: should be less than or equal to 1"),
        ("fc: {distribution: gumbel}", "unknown value 'gumbel'"),
        ("fc: 0.1", "one line per variable"),
        ("", "one line per variable"),
    ],
)
def test_a_faulty_variables_file_is_refused_by_name(tmp_path, text, message):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(spanlife.InputError, match=f"mine.yaml: .*{message}"):
        variable_table({}, tmp_path / "mine.yaml")


def test_a_reinforced_deck_with_unloaded_girders_thick_bars_and_no_published_case():
    deck = example_deck(
        tendons=None, stirrups=None, bars={"count": 16, "diameter_mm": 32, "above_soffit": 0.12}
    )
    idle = GirderEffects(EffectCycles.of([[], []], []))
    effects = DeckEffects(28, (idle, idle, GirderEffects(EFFECTS.girders[1].moment), idle))
    options = ReliabilityOptions(compare_with="carneiro_complete")
    findings = deck_reliability(deck, effects, YEAR, VARIABLES, ServiceOptions(), options, seed=1)
    (row,) = findings.tables["reliability"]
    assert (row["detail"], row["girder"]) == ("bars", 3) and row["beta_exact"] is not None
    assert [row["verdict"] for row in findings.tables["reliability_girders"]].count("no damage") == 3
    assert findings.caveats[-1].code == "nothing_to_compare"


def test_a_traffic_without_trucks_gives_no_index():
    vans, service = Exposure(days=7, adtt=0, vehicles=900), ServiceOptions(adtt=[500])
    findings = deck_reliability(DECK, EFFECTS, vans, VARIABLES, service, ReliabilityOptions(), seed=1)
    assert [(row["detail"], row["verdict"]) for row in findings.tables["reliability"]] == [
        (steel, "no traffic") for steel in ("tendons", "bars", "stirrups")
    ]
