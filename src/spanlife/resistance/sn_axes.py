"""Logarithmic axes of stress range over cycles, for curves and fits that plot themselves."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def sn_axes(ax: "Axes | None") -> "Axes":
    """Set up `ax`, or the axes of a new figure. matplotlib is slow to load, so only this imports it."""
    import matplotlib.pyplot as plt
    from matplotlib.ticker import LogLocator, NullFormatter, StrMethodFormatter

    ax = ax or plt.subplots(figsize=(7, 4.5), layout="constrained")[1]
    ax.set(xscale="log", yscale="log", xlabel="Cycles", ylabel="Stress range, MPa")
    ax.yaxis.set_major_locator(LogLocator(subs=(1, 1.5, 2, 3, 5, 7)))
    ax.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    ax.yaxis.set_minor_formatter(NullFormatter())
    ax.grid(color="0.85", linewidth=0.5)
    return ax
