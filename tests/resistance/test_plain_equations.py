"""Each fast likelihood kernel agrees with the paper's equation, written plainly."""

import numpy as np
import pytest
from pytest import approx

from spanlife.resistance.methods.bilinear import likelihood as bilinear
from spanlife.resistance.methods.random_limit import equations, integrals
from spanlife.resistance.methods.weibull.distribution import ProfileLikelihood, Weibull
from spanlife.resistance.specimens import FatigueTests
from tests.resistance.simulated import bilinear_series

TESTS = FatigueTests.from_columns(bilinear_series(16))


@pytest.mark.parametrize("parameters", [(32.2, -4.0, 0.35, 4.4, 0.08), (28.0, -3.1, 0.9, 4.0, 0.4)])
def test_bilinear(parameters):
    beta0, beta1, sigma, limit_mu, limit_sigma = parameters
    x, y = TESTS.failures.ln_stress.mean(), TESTS.failures.ln_cycles.mean()
    point = np.array([beta0 + beta1 * x - y, beta1, np.log(sigma), limit_mu - x, np.log(limit_sigma)])
    assert TESTS.runout.any()
    assert bilinear.log_likelihood(point, bilinear.tabulate(TESTS)) == approx(
        bilinear.plain_log_likelihood(TESTS, *parameters), rel=1e-10
    )


@pytest.mark.parametrize("parameters", [(20.3, -1.9, 0.3, 4.25, 0.08), (25.0, -2.7, 0.6, 3.8, 0.3)])
def test_random_limit(parameters):
    theta = np.array([parameters])
    theta[:, [2, 4]] = np.log(theta[:, [2, 4]])
    (fast,) = integrals.log_likelihoods(
        theta, TESTS.ln_stress, TESTS.ln_cycles, TESTS.runout, integrals.FINE, np.empty(5)
    )
    assert fast == approx(equations.plain_log_likelihood(TESTS, *parameters), abs=1e-5)


def test_weibull():
    values, thresholds, shapes = TESTS.ln_cycles, np.array([2.0, 10.0]), np.array([8.0, 2.0])
    scales, fast = ProfileLikelihood(values, TESTS.runout, thresholds).profile(shapes)
    plain = [
        Weibull(*abc).log_likelihood(values, TESTS.runout)
        for abc in zip(thresholds, scales, shapes, strict=True)
    ]
    assert fast == approx(plain, rel=1e-10)
