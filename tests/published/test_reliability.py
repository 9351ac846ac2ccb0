"""Carneiro et al. (2021): Tables 3 and 6 to 9; and FORM against Pystra."""

import numpy as np
import pystra
import pytest
from scipy.special import ndtri

import spanlife
from spanlife.core.paths import resource
from spanlife.deck.published import published_cases
from spanlife.deck.variables import variable_table
from spanlife.files.yaml_file import load_yaml
from spanlife.reliability.distributions import Lognormal, Weibull
from spanlife.reliability.form import design_point
from tests.reliability.cases import assess, tendon_cdf

MOMENTS = ("damage_mean", "damage_std", "capacity_mean", "capacity_std")
CASES = published_cases("carneiro_limited") + published_cases("carneiro_complete")
#: Tendons, bars and stirrups at ADTT 2500, 5000 and 7500: limited prestress, then complete.
PRINTED = [4.1, 3.7, 3.4, 4.0, 3.7, 3.5, 4.6, 4.4, 4.3, 5.8, 5.4, 5.2, 4.6, 4.3, 4.1, 5.3, 5.0, 4.9]


def form_index(case):
    return spanlife.reliability_index(**{name: case[name] for name in MOMENTS})


def exact_index(case, factor=Lognormal(0, 0), slope=7):  # noqa: B008 - frozen
    damage = Lognormal.from_moments(case["damage_mean"], case["damage_std"])
    capacity = Weibull.from_moments(case["capacity_mean"], case["capacity_std"])
    return assess(
        lambda u: damage.ln_value(u[:, 0]) + slope * factor.ln_value(u[:, 1]), 2, capacity
    ).design.beta[0]


def test_all_18_indexes_follow_from_the_printed_moments():
    assert [round(form_index(case), 1) for case in CASES] == PRINTED == [case["beta"] for case in CASES]


@pytest.mark.parametrize(("case", "beta"), [(0, 4.147), (9, 5.792), (3, 3.962), (8, 4.253)])
def test_indexes_to_three_decimals(case, beta):
    assert form_index(CASES[case]) == pytest.approx(beta, abs=5e-4)


def test_exact_integration_gives_a_little_less():
    assert exact_index(CASES[0]) == pytest.approx(4.066, abs=0.005)
    shortfall = np.array([form_index(case) - exact_index(case) for case in CASES])
    assert shortfall.min() > 0.015 and shortfall.max() < 0.09


def test_the_factor_on_stress_takes_a_case_of_table_7_below_the_target():
    """The reference value of 3.04 is for a factor whose median is 1. A mean of 1, as used, gives 3.07."""
    assert exact_index(CASES[2]) == pytest.approx(3.36, abs=0.01)
    assert exact_index(CASES[2], Lognormal(0, 0.1)) == pytest.approx(3.04, abs=0.01)
    z, weights = np.polynomial.hermite_e.hermegauss(150)
    variance, factor = np.log(1 + (4.550 / 1.891) ** 2), np.log(1.01)
    damage = 1.891e-2 * np.exp(-variance / 2 - 7 * factor / 2 + np.sqrt(variance + 49 * factor) * z)
    by_quadrature = -ndtri(np.average(tendon_cdf(damage), weights=weights))
    assert exact_index(CASES[2], Lognormal.from_moments(1, 0.1)) == pytest.approx(by_quadrature, abs=0.01)
    assert by_quadrature == pytest.approx(3.07, abs=0.01)


def test_shapes_and_scales_of_table_3():
    table = load_yaml(resource("reliability/capacities.yaml"))
    fitted = [Weibull.from_moments(**row) for row in table["crespo_bars"] + table["crespo_tendons"]]
    assert [one.shape for one in fitted] == pytest.approx([2.57, 2.19, 1.97, 4.28, 3.21], abs=0.015)
    assert [one.scale for one in fitted] == pytest.approx([1.24, 1.30, 1.32, 1.14, 1.20], abs=0.015)


def test_table_6():
    printed = {
        "fc": ("normal", 1.16, 0.11),
        "Ecs": ("normal", 1.04, 0.04),
        "Ep Es": ("normal", 1.03, 0.02),
        "Ap As Asw": ("lognormal", 1.03, 0.01),
        "sigma_0p": ("normal", 0.97, 0.08),
        "delta_sigma_p": ("normal", 1.05, 0.10),
        "bs bw bi bf dp ds": ("normal", 1.0, 0.04),
        "hv hf hs hi ts ti": ("normal", 1.0, 0.025),
        "g1": ("normal", 1.03, 0.08),
        "g2": ("normal", 1.05, 0.10),
        "g3": ("normal", 1.10, 0.25),
    }
    shipped = {name: (v["distribution"], v["bias"], v["cv"]) for name, v in variable_table({}).items()}
    assert shipped == {name: row for names, row in printed.items() for name in names.split()}


def pystra_form(damage_mean, damage_std, capacity_mean, capacity_std):
    model = pystra.StochasticModel()
    model.addVariable(pystra.Weibull("capacity", capacity_mean, capacity_std))
    model.addVariable(pystra.Lognormal("damage", damage_mean, damage_std))
    options = pystra.AnalysisOptions()
    # At β = 8 capacity and damage are both about 1e-5. Pystra converges there on the same limit state
    # in logarithms, with a finite-difference step well below its default of a thousandth of a deviation.
    options.setE1(1e-6)
    options.setE2(1e-5)
    options.setffdpara(1e7)
    limit = pystra.LimitState(lambda capacity, damage: np.log(capacity) - np.log(damage))
    form = pystra.Form(stochastic_model=model, limit_state=limit, analysis_options=options)
    with np.errstate(divide="ignore"):  # its line search tries a capacity of zero
        form.run()
    return form


def test_form_agrees_with_pystra_from_0_to_8():
    betas = []
    for cv, capacity, means in [
        (1.07, (1.072, 0.367), [1.5, 0.5, 0.05, 3e-3, 1e-4, 9e-6]),
        (2.4, (1.041, 0.274), [2.5, 0.1, 1e-3, 1e-5]),
        (10, (1.169, 0.618), [10, 0.1, 1e-4, 1e-6, 1e-7]),
        (0.2, (1.169, 0.618), [1, 0.1, 1e-2, 1e-4]),
    ]:
        for mean in means:
            theirs = pystra_form(mean, cv * mean, *capacity)
            betas.append(theirs.getBeta())
            assert spanlife.reliability_index(mean, cv * mean, *capacity) == pytest.approx(
                betas[-1], abs=1e-3
            )
            damage = Lognormal.from_moments(mean, cv * mean)
            point = design_point(Weibull.from_moments(*capacity), damage.mu, damage.sigma)
            assert [point.value] * 2 == pytest.approx(theirs.getDesignPoint(uspace=False).ravel(), rel=5e-3)
            assert [point.alpha_capacity, point.alpha_damage] == pytest.approx(
                -theirs.getAlpha().ravel(), abs=2e-3
            )
    assert min(betas) < 0.1 and max(betas) > 8 and np.diff(sorted(betas)).max() < 1.3
