"""One fit on S-N axes, for notebooks."""

from typing import TYPE_CHECKING

import numpy as np

from spanlife.resistance.design import design_curve
from spanlife.resistance.fitted import Fit
from spanlife.resistance.sn_axes import sn_axes

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From Okabe and Ito's palette for colour-blind readers; the dashes tell the curves apart in grey.
_BLUE, _VERMILION = "#0072B2", "#D55E00"
_DASHES = {0.95: ":", 0.5: "-", 0.05: "--"}


def plot_fit(fit: Fit, ax: "Axes | None" = None) -> "Axes":
    ax = sn_axes(ax)
    ax.set_title(f"{fit.method}: {fit.status}")
    first = fit.tests.without_retests
    for label, tests, marker, fill in (
        ("failure", first.failures, "o", "black"),
        ("run-out", first.runouts, ">", "none"),
        ("retest", fit.tests.take(fit.tests.retest), "s", "0.75"),
    ):
        if len(tests):
            style = {"facecolors": fill, "edgecolors": "black", "linewidths": 0.7}
            ax.scatter(tests.cycles, tests.stress, 20, marker=marker, label=label, zorder=3, **style)  # type: ignore[arg-type]
    if design := design_curve(fit):
        lives = fit.plotted_lives
        for probability, dashes in _DASHES.items():
            ax.plot(lives, fit.stress(lives, probability), dashes, color=_BLUE, label=f"{probability:.0%}")
        lives = np.union1d(lives, np.clip(design.curve.knee_cycles, lives[0], lives[-1]))
        ax.plot(lives, design.curve.stress(lives), "-.", color=_VERMILION, linewidth=2, label="design curve")
        ax.axvspan(lives[0], fit.tested_lives[0], color="0.92", zorder=0, label="extrapolated")
        ax.axvspan(fit.tested_lives[1], lives[-1], color="0.92", zorder=0)
        ax.set_xlim(min(lives[0], fit.tests.cycles.min() / 1.3), lives[-1])
    if len(fit.tests):
        ax.legend(fontsize="small")
    return ax
