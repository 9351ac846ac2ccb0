"""Inspections and plans, against reference values and a Monte Carlo that grows each crack step by step."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

import spanlife
from spanlife.core.caveat import Severity
from spanlife.core.plausible import implausible_values
from spanlife.damage.settings import StressOptions
from spanlife.reliability.distributions import Lognormal
from spanlife.reliability.inspections.caveats import inspection_caveats
from spanlife.reliability.inspections.crack import is_welded
from spanlife.reliability.inspections.settings import InspectionOptions
from spanlife.reliability.inspections.updating import InspectionRecord
from spanlife.reliability.judgement import Judgement
from spanlife.resistance.catalogue import catalogue_curve
from tests.reliability import test_fitted_curves as fitted
from tests.reliability.cases import assess, detail_findings, inspected, lognormal
from tests.reliability.test_detail import LINE

HALF_SERVED = {"years_served": 50, "design_life": 100}
NORMAL, GOOD = (0.45, 0.9), (0.4, 1.43)


def reference(record, cycles=2e4, service=HALF_SERVED, **options):
    """One slope of 3, and a characteristic life of 100 years."""
    return detail_findings(LINE, [100], [cycles], service, record=record, **options)


def row_of(findings):
    return findings.tables["reliability"][0]


def codes(findings):
    return {caveat.code: caveat.severity for caveat in findings.caveats}


@pytest.mark.parametrize(
    ("inspections", "beta"),
    [
        ([(50, "visual")], 1.470),
        ([(50, "magnetic")], 1.724),
        ([(50, "eddy_current", "good")], 1.836),
        ([(40, "magnetic"), (50, "magnetic")], 1.836),
    ],
)
def test_the_reference_table(inspections, beta):
    row = row_of(reference(inspected(*inspections)))
    assert (row["beta_exact"], row["beta_updated"]) == pytest.approx((1.433, beta), abs=0.002)


@pytest.mark.parametrize(
    ("target", "years", "beta"), [(3.3, 5, 3.329), (3.1, 7, 3.114), (3, 8, 3.02), (2.34, 20, 2.341)]
)
def test_the_reference_plans(target, years, beta):
    plans = reference(inspected((50, "magnetic")), target=target).tables["inspection_plans"]
    assert [(plan["method"], plan["interval_years"]) for plan in plans] == [
        ("magnetic", years),
        ("eddy_current", years),
    ]
    assert plans[0]["beta"] == pytest.approx(beta, abs=0.002)


def stepped(lives, traffic, past, planned, rng):
    """β updated, and β with the plan. `lives` are in years of today's traffic; `traffic[y]` is year y's.

    Each crack grows by da/dN = C·a^1.5 from its flaw, and C is such that it is 20 mm deep at the detail's
    life. Every inspection is one throw of the dice.
    """
    depth = 0.15 * lognormal(0.66, len(lives), rng)
    rate = 2 * (depth**-0.5 - 20**-0.5) / lives
    clear, caught = np.ones(len(lives), bool), np.zeros(len(lives), bool)
    for age, share in enumerate(traffic, 1):
        for _ in range(2):
            middle = depth * (1 + rate * np.sqrt(depth) * share / 4)
            depth = np.minimum(depth + rate * middle * np.sqrt(middle) * share / 2, 20)
        if age in past or age in planned:
            x0, b = past.get(age, NORMAL)
            found = rng.random(len(lives)) > 1 / (1 + (depth / x0) ** b)
            clear &= ~(found | (depth == 20)) if age in past else True
            caught |= found & (depth < 20) & (age in planned)
    failed = depth == 20
    return stats.norm.isf([failed[clear].mean(), (failed & ~caught)[clear].mean()])


@pytest.mark.parametrize("kind", ["knee", "fitted"])
def test_against_a_stepped_crack_with_traffic_growth(kind):
    rng, count = np.random.default_rng(1), 120_000
    if kind == "knee":
        curve, ranges, counts = (
            catalogue_curve("en1993_71"),
            np.array([30, 48, 70]),
            np.array([6e5, 8e4, 8e3]),
        )
        damage = (counts / curve.cycles(np.outer(lognormal(0.1, count, rng), ranges))).sum(axis=1)
        lives = lognormal(0.3, count, rng) * 10 ** rng.normal(0.4, 0.2, count) / damage
    else:
        tests, ranges, counts = fitted.synthetic_tests(12), fitted.RANGES, fitted.COUNTS * 1.3
        curve = fitted.sets_of(tests)
        lives = fitted.nested_lives(fitted.regression_posterior(tests, 2000, rng), counts, count // 2000, rng)
    service = {"years_served": 40, "design_life": 70, "past_growth": 0.03, "traffic_growth": 0.02}
    record = inspected((25, "magnetic", "good"), (36, "eddy_current"))
    findings = detail_findings(curve, ranges, counts, service, record=record, target=2.3)
    plan = findings.tables["inspection_plans"][1]
    traffic = np.concatenate([1.03 ** np.arange(-40, 0), 1.02 ** np.arange(30)])
    planned = range(40 + plan["interval_years"], 70, plan["interval_years"])
    expected = stepped(lives, traffic, {25: GOOD, 36: NORMAL}, planned, rng)
    assert [row_of(findings)["beta_updated"], plan["beta"]] == pytest.approx(expected, abs=0.04)
    assert row_of(findings)["beta_updated"] > row_of(findings)["beta_exact"] + 0.2


def random_cases(count):
    rng = np.random.default_rng(1)
    for _ in range(count):
        ages = sorted(rng.choice(np.arange(1, 51), rng.integers(1, 5), replace=False).tolist())
        methods = rng.choice(["visual", "magnetic"], len(ages)).tolist()
        cycles, thickness = 10 ** rng.uniform(3.7, 4.7), rng.uniform(8, 60)

        def beta(inspections, cycles=cycles, thickness=thickness):
            row = row_of(reference(inspected(*inspections, thickness_mm=thickness), cycles, explained=False))
            return row["beta_updated"] if inspections else row["beta_exact"]

        yield beta, list(zip(ages, methods, strict=True))


def test_one_more_inspection_never_lowers_beta():
    for beta, inspections in random_cases(12):
        betas = [beta(inspections[:count]) for count in range(len(inspections) + 1)]
        assert np.diff(betas).min() > -1e-4


def test_an_early_inspection_put_before_later_ones_lowers_beta_by_a_hundredth_at_most():
    """It speaks for a small flaw, whose crack the later inspections would more easily have missed."""
    changes = [beta([(0.5, "magnetic"), *later]) - beta(later) for beta, later in random_cases(12)]
    assert -0.01 < min(changes) < 0


def test_a_better_method_is_never_worse():
    methods = [("visual",), ("magnetic", "bad"), ("magnetic", "normal"), ("magnetic", "good")]
    for beta, (*earlier, (age, _)) in random_cases(8):
        assert np.diff([beta([*earlier, (max(age, 20), *method)]) for method in methods]).min() > 0


def test_the_updated_index_decides_and_a_plan_does_not():
    before, after = reference(inspected(), 8000), reference(inspected((50, "magnetic", "good")), 8000)
    assert (row_of(before)["verdict"], row_of(before)["beta_updated"]) == ("below target", None)
    assert before.tables["inspection_plans"][0]["beta"] > 3.1
    assert row_of(after)["beta_exact"] == row_of(before)["beta_exact"] < 3.1 < row_of(after)["beta_updated"]
    assert row_of(after)["verdict"] == "meets target" and "inspection_plans" not in after.tables


def test_survival_is_never_assumed():
    """Without an inspection, the detail may have failed already, and no plan can undo that."""
    (plan, _) = reference(inspected()).tables["inspection_plans"]
    assert (plan["interval_years"], plan["interval_after_inspection"]) == (None, 7)
    assert "No interval" in plan["note"] and "one every 7 years" in plan["note"]


@pytest.mark.parametrize(
    ("changes", "code"), [({"welded": False}, "survival_only"), ({"thickness_mm": None}, "no_thickness")]
)
def test_without_a_crack_to_find_survival_alone_is_credited(changes, code):
    findings = reference(replace(inspected((50, "magnetic")), **changes))
    assert row_of(findings)["beta_updated"] == pytest.approx(1.470, abs=0.002)
    assert codes(findings) == {code: Severity.WARNING} and "inspection_plans" not in findings.tables


@pytest.mark.parametrize(("ln_damage", "code"), [(-2.5, "failure_unseen"), (-4, "survival_only")])
def test_a_pass_that_rests_on_steel_that_nobody_can_see_is_a_doubt(ln_damage, code):
    assessment = assess(lambda u: ln_damage + 0.8 * u[:, 0], 1, Lognormal(0, 0.6))
    judgement = Judgement(assessment, 0, inspected((49.5, "visual"), embedded=True))
    *_, caveat = inspection_caveats(judgement)
    assert (judgement.verdict, caveat.code) == ("meets target", code)
    assert (caveat.severity == Severity.DOUBT) == (code == "failure_unseen")


def test_an_inspection_at_the_end_of_the_design_life_passes_nothing():
    findings = reference(inspected((50, "visual")), 4e4, {"years_served": 50})
    assert (row_of(findings)["beta_updated"], row_of(findings)["verdict"]) == (None, "below target")
    assert "inspections_not_credited" in codes(findings)


def test_an_inspection_that_tells_nothing_does_not_set_the_nominal_life_aside_in_silence():
    assert row_of(reference(inspected((0, "magnetic")), 5000))["beta_updated"] is None
    assert codes(reference(inspected((1, "visual")), 5000)) == {"inspections_add_nothing": Severity.WARNING}


def test_a_detail_on_a_curve_for_plain_or_riveted_steel_has_no_weld_unless_it_says_so():
    unset, welded = (
        StressOptions(stress_per_effect=1, curves=["c"], **given) for given in ({}, {"welded": True})
    )
    assert [is_welded(name, unset) for name in ("en1993_80", "en1993_160", "greiner")] == [True, False, False]
    assert is_welded("en1993_160", welded)


def test_two_methods_on_one_day_get_a_warning():
    findings = reference(inspected((50, "magnetic"), (50, "eddy_current")))
    assert codes(findings) == {"inspections_close_together": Severity.WARNING}
    assert not reference(inspected((50, "magnetic"), (50, "visual"))).caveats


def test_a_survival_that_the_model_all_but_rules_out_is_a_doubt():
    assert codes(reference(inspected((50, "visual")), 1e6)) == {"survival_unlikely": Severity.DOUBT}


def test_the_stress_margin_ends_where_the_survival_so_far_would_be_unbelievable():
    """With days left to judge, survival until today would pass a detail under almost any stress."""
    service = {"years_served": 99.99, "design_life": 100}
    margin = row_of(reference(inspected((99.99, "visual")), service=service))["stress_margin"]
    assert margin == pytest.approx(np.exp((1.4338 + stats.norm.isf(0.01)) * 0.6227 / 3), rel=0.002)


def test_beta_by_year_shows_the_inspections_and_the_plan():
    tables = reference(inspected((40, "magnetic"), (50, "magnetic"))).tables
    rows, row, plan = tables["inspection_years"], tables["reliability"][0], tables["inspection_plans"][0]
    marked = {
        kind: [one["years"] for one in rows if one.get("inspection") == kind] for kind in ("past", "planned")
    }
    assert marked == {"past": [40, 50], "planned": list(range(58, 100, 8))}
    assert (rows[-1]["years"], rows[-1]["beta_planned"]) == (100, plan["beta"])
    assert rows[-1]["beta_updated"] == pytest.approx(row["beta_updated"], abs=0.002)
    passing = [one["years"] for one in rows[2:] if one["beta_updated"] >= 3.1]
    assert max(passing) == int(row["passes_until"])


def test_the_users_own_detection_replaces_the_methods():
    given = InspectionOptions.parse({"inspections": [{"age": 50, "pod": {"x0_mm": 0.4, "b": 1.43}}]})
    findings = reference(InspectionRecord(tuple(given.inspections), 20))
    assert row_of(findings)["beta_updated"] == pytest.approx(1.836, abs=0.002)
    assert [plan["method"] for plan in findings.tables["inspection_plans"]] == [
        "magnetic",
        "eddy_current",
        "own",
    ]


@pytest.mark.parametrize(
    ("inspections", "message"),
    [
        ([{"age": 51, "method": "visual"}], "age of 51 lies in the future"),
        ([{"age": 2019, "method": "visual"}], "not by the calendar year"),
        ([{"age": -1, "method": "visual"}], "before the opening"),
        ([{"age": 40, "method": "magnetic", "found": True}], "'found'.*fracture assessment"),
        ([{"age": 40, "method": "magnetic", "crack_mm": 3}], "'crack_mm'.*fracture assessment"),
        ([{"age": 40}], "'method' is required"),
        ([{"age": 40, "method": "magnetic"}] * 2, "listed twice"),
    ],
)
def test_refusals_name_the_inspection(inspections, message):
    with pytest.raises(spanlife.InputError, match=f"inspections.*{message}"):
        reference(
            InspectionRecord(tuple(InspectionOptions.parse({"inspections": inspections}).inspections), 20)
        )


@pytest.mark.parametrize(
    "pod", [{"x0_mm": 0.00045, "b": 0.9}, {"x0_mm": 0.018, "b": 0.9}, {"x0_mm": 0.45, "b": 9}]
)
def test_a_detection_in_metres_or_inches_is_a_doubt(pod):
    given = InspectionOptions.parse({"inspections": [{"age": 50, "pod": pod}]})
    assert len(list(implausible_values(given))) == 1
