import numpy as np
import pytest

from spanlife import InputError
from spanlife.bridge.influence.lines import InfluenceLine, beam_line
from tests.bridge.stepping import flexibility_line


@pytest.mark.parametrize("spans", [[28], [20, 20], [20, 30, 20], [12.5, 40, 7, 33, 21]])
@pytest.mark.parametrize("effect", ["moment", "shear", "reaction"])
def test_lines_agree_with_the_force_method(spans, effect):
    supports, random = np.cumsum([0, *spans]), np.random.default_rng(0)
    inside = random.uniform(0, supports[-1], 6)
    sections = {"moment": [*supports, *inside], "shear": [0, supports[-1], *inside], "reaction": supports}
    loads = random.uniform(-5, supports[-1] + 5, 300)
    for at in sections[effect]:
        expected = flexibility_line(spans, effect, at)(loads)
        assert beam_line(spans, effect, at)(loads) == pytest.approx(expected, abs=1e-10)


def test_two_equal_spans_have_the_textbook_values():
    assert beam_line([10, 10], "moment", 10)(5) == pytest.approx(-3 / 32 * 10)
    assert beam_line([10, 10], "moment", 5)(5) == pytest.approx(13 / 64 * 10)
    assert beam_line([10, 10], "reaction", 10)(5) == pytest.approx(11 / 16)
    assert beam_line([10, 10], "moment", 10).area() == pytest.approx(10**2 / 8, rel=1e-5)


def test_a_support_is_found_despite_rounding():
    assert beam_line([10.1, 20.2], "reaction", 30.3)(30.29) == pytest.approx(1, abs=1e-3)


def test_the_area_counts_both_signs():
    assert InfluenceLine.through([0, 4], [-1, 3]).area() == pytest.approx(0.5 + 4.5)


@pytest.mark.parametrize(
    ("x", "y"), [([0, 2, 1], [0, 1, 0]), ([1, 1], [0, 1]), ([0, 1], [0, np.nan]), ([0, 1], [0])]
)
def test_impossible_points_are_refused(x, y):
    with pytest.raises(InputError):
        InfluenceLine.through(x, y)
