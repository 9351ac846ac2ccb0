"""Python reaches a life: `miner_sum`, and cycles that plot themselves."""

import matplotlib
import pytest

import spanlife
from spanlife import miner_sum

CYCLES = spanlife.rainflow([0, 2500, 0, 1250, 0, 500, 0])


def test_the_sum_by_hand_above_the_knee_below_it_and_below_the_cut_off():
    knee = 80 * 0.4 ** (1 / 3)
    expected = (100 / 80) ** 3 / 2e6 + (50 / knee) ** 5 / 5e6
    assert miner_sum(CYCLES, spanlife.sn_curve("en1993_80"), stress_per_effect=0.04) == pytest.approx(
        expected
    )
    assert miner_sum(spanlife.rainflow([]), spanlife.sn_curve("en1993_80")) == 0


@pytest.mark.parametrize(
    ("changes", "cure"),
    [
        ({"cycles": [0, 80, 0]}, "with rainflow first"),
        ({"curve": "en1993_80"}, "Get one from sn_curve"),
        *(({"stress_per_effect": value}, "positive number") for value in (0, -1, float("nan"), "0.04", True)),
    ],
)
def test_wrong_arguments_name_their_cure(changes, cure):
    with pytest.raises(spanlife.InputError, match=cure):
        miner_sum(**{"cycles": CYCLES, "curve": spanlife.sn_curve("en1993_80")} | changes)


def test_cycles_plot_how_often_each_range_is_reached():
    matplotlib.use("agg")
    ax = CYCLES.plot(stress_per_effect=0.04, label="week")
    (line,) = ax.lines
    assert dict(map(reversed, line.get_xydata().tolist())) == {100: 1, 50: 2, 20: 3}
    assert (line.get_label(), ax.get_ylabel(), ax.get_xscale()) == ("week", "Stress range, MPa", "log")
    assert spanlife.rainflow([]).plot(ax) is ax
