"""What all figures share: their style, their grid of panels, their axes, and their files."""

import io
import math
import re
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator

from spanlife.core import numbers
from spanlife.report.figure_index import Entry, write_index
from spanlife.results.layout import slug

#: Inches.
WIDTH = 9.6
INK, MUTED, SHADE = "#1c2430", "#5b6573", "#e9ebee"
#: Okabe and Ito's colours for colour-blind readers. The dashes and markers tell them apart in grey.
BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY = "#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"
_COLOURS = (BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, MUTED)
_DASHES = ((), (5, 2), (1.2, 1.3), (6, 1.5, 1.2, 1.5), (2.5, 1.5), (7, 1.3, 1.2, 1.3, 1.2, 1.3))
MARKERS = "osD^vPX"
_STYLE: Any = {
    "font.size": 9,
    "text.parse_math": False,
    "text.color": INK,
    "axes.titlesize": 9.5,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.labelcolor": MUTED,
    "axes.edgecolor": "#9aa2ad",
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#d9dde2",
    "grid.linewidth": 0.5,
    "xtick.bottom": False,
    "ytick.left": False,
    "xtick.labelcolor": MUTED,
    "ytick.labelcolor": MUTED,
    "lines.linewidth": 1.5,
    "lines.markersize": 4.5,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "spanlife",
}
#: The ticks within a decade, from dense to sparse.
_TICKS = (
    (1, 1.1, 1.2, 1.4, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3.2, 3.6, 4, 4.5, 5, 5.5, 6, 7, 8, 9),
    (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8),
    (1, 1.5, 2, 3, 5, 7),
    (1, 2, 5),
    (1, 3),
    (1,),
)
_LEGEND_ROW, _HEAD = 0.21, 0.3


@dataclass(frozen=True)
class Drawing:
    """A finished figure. `labels` say which part of the subject it shows, such as a detail."""

    kind: str
    figure: Figure
    title: str
    caption: str
    labels: dict[str, str] = field(default_factory=dict)


def line_style(number: int) -> dict[str, Any]:
    return {"color": _COLOURS[number % len(_COLOURS)], "linestyle": (0, _DASHES[number % len(_DASHES)])}


def short(text: Any, length: int = 40) -> str:
    """A user's text on one line, without the characters that SVG cannot hold."""
    text = "".join(letter if letter.isprintable() else " " for letter in str(text))
    return text if len(text) <= length else f"{text[: length // 2]}…{text[len(text) - (length - 1) // 2 :]}"


def panels(
    count: int,
    columns: int = 3,
    height: float = 2.5,
    left: float | Sequence[float] = 0.72,
    right: float = 0.0,
) -> tuple[Figure, list[Axes]]:
    """Panels of `height` inches, with `left` inches for the labels of each column.

    The margins are fixed, since a layout engine would double the time of drawing.
    """
    columns = min(columns, count)
    rows, pitch = -(-count // columns), height + 0.85
    lefts = list(left) if isinstance(left, Sequence) else [left] * columns
    width = (WIDTH - sum(lefts) - right) / columns - 0.2
    total = rows * pitch + _HEAD
    figure = Figure((WIDTH, total))
    axes = []
    for row, column in (divmod(number, columns) for number in range(count)):
        x, y = sum(lefts[: column + 1]) + column * (width + 0.2), (rows - 1 - row) * pitch + 0.53
        axes.append(figure.add_axes((x / WIDTH, y / total, width / WIDTH, height / total)))
        axes[-1].xaxis.set_label_coords(0.5, -0.3 / height)
        axes[-1].yaxis.set_label_coords(-0.52 / width, 0.5)
    return figure, axes


def add_legend(figure: Figure, entries: dict[str, Any]) -> None:
    """Below the panels; the figure grows to hold it."""
    if not entries:
        return
    labels = [short(label, 60) for label in entries]
    widths = [0.62 + 0.07 * len(label) for label in labels]
    columns = len(labels) if sum(widths) < WIDTH else max(int(WIDTH / max(widths)), 1)
    rows = -(-len(labels) // columns)
    before = figure.get_figheight()
    added = rows * _LEGEND_ROW + 0.1
    figure.set_figheight(before + added)
    for ax in figure.axes:
        x, y, width, height = ax.get_position().bounds
        ax.set_position(
            (x, (y * before + added) / (before + added), width, height * before / (before + added))
        )
    # The space keeps matplotlib from skipping a label that starts with an underscore.
    figure.legend(
        entries.values(),
        [f" {label}" for label in labels],
        loc="lower center",
        ncols=-(-len(labels) // rows),
        handlelength=2.6,
        handletextpad=0.3,
        columnspacing=1.4,
        borderaxespad=0.1,
    )


def log_axis(
    ax: Axes, name: str, values: Iterable[Any], margin: float = 1.15, most: int = 7
) -> tuple[float, float]:
    """Make the axis "x" or "y" logarithmic around the positive finite `values`, and return its limits."""
    usable = [min(max(value, 1e-100), 1e100) for value in values if numbers.finite(value) and value > 0] or [
        1.0
    ]
    low, high = min(usable) / margin, max(usable) * margin
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    for steps in _TICKS:
        ticks = [tick for power in decades for step in steps if low <= (tick := step * 10.0**power) <= high]
        if len(ticks) <= (most if steps == (1,) or 0.01 <= low < high < 1e4 else 0.6 * most):
            break
    ticks = ticks[:: -(-len(ticks) // most) or 1]
    powers = bool(ticks) and (ticks[0] < 1e-3 or ticks[-1] >= (1e5 if name == "x" else 1e4))
    labels = [_power(tick) if powers else numbers.plain(tick) for tick in ticks]
    ax.set(**{f"{name}scale": "log", f"{name}lim": (low, high)})
    axis = ax.xaxis if name == "x" else ax.yaxis
    axis.set_minor_locator(NullLocator())
    axis.set_ticks(ticks, labels)
    return low, high


def _power(tick: float) -> str:
    mantissa, _, exponent = f"{tick:.1e}".partition("e")
    if exponent == "+00":
        return numbers.plain(tick)
    return ("" if mantissa == "1.0" else f"{float(mantissa):g}×") + numbers.power_of_ten(int(exponent))


def name_rows(ax: Axes, names: list[str]) -> None:
    """Label the heights 0, 1, 2 ... from the top down."""
    ax.set_yticks(range(len(names)), [short(name, 38) for name in names], color=INK)
    ax.set_ylim(len(names) - 0.4, -0.6)


def points(rows: Iterable[dict[str, Any]], x: str, y: str) -> tuple[list[float], list[float]]:
    """Two columns for plotting; an empty or infinite cell leaves a gap."""
    pairs = [[value if numbers.finite(value := row.get(key)) else math.nan for key in (x, y)] for row in rows]
    return [pair[0] for pair in pairs], [pair[1] for pair in pairs]


def say(ax: Axes, text: str) -> None:
    """In place of a plot for which there are no numbers."""
    ax.set(xticks=[], yticks=[], xlabel="", ylabel="")
    ax.text(0.5, 0.5, text, transform=ax.transAxes, ha="center", va="center", color=MUTED)


def save(drawings: Iterable[Drawing], folder: Path, labels: dict[str, str]) -> None:
    """Write each as SVG and PNG. `labels` name the subject, and its `basis` is stamped on every figure."""
    folder.mkdir()
    subject = {key: value for key, value in labels.items() if key != "basis"}
    entries: list[Entry] = []
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        for drawing in drawings:
            figure = drawing.figure
            _head(figure, drawing.title, labels.get("basis", ""))
            file = "-".join([*map(slug, drawing.labels.values()), drawing.kind])
            while any(entry.file == file for entry in entries):
                file = f"{file.removesuffix(f'-{len(entries) - 1}')}-{len(entries)}"
            (folder / f"{file}.svg").write_text(_svg(figure), encoding="utf-8")
            figure.set_dpi(150)
            options = {"metadata": {"Software": None}, "pil_kwargs": {"compress_level": 3}}
            FigureCanvasAgg(figure).print_png(folder / f"{file}.png", **options)
            size = (WIDTH, round(figure.get_figheight(), 3))
            entries.append(Entry(file, drawing.kind, subject | drawing.labels, drawing.caption, size))
    write_index(folder, entries)


def _head(figure: Figure, title: str, basis: str) -> None:
    top = 1 - 0.2 / figure.get_figheight()
    figure.text(0.005, top, short(title, 125 - len(basis) * 6 // 5), color=MUTED)
    if basis:
        figure.text(0.995, top, basis.capitalize(), ha="right", color="#8a4b00", weight="bold")


def _svg(figure: Figure) -> str:
    """Matplotlib's SVG at a third of its size, and in a font that every reader has."""
    stream = io.StringIO()
    figure.savefig(stream, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    svg = stream.getvalue()
    classes: dict[str, str] = {}

    def as_class(style: re.Match[str]) -> str:
        rules = re.sub(r"font-family: [^;]*;?", "", style[1])
        name = classes.setdefault(rules, f"s{len(classes)}")
        return f'class="{name}"'

    def compact(tag: re.Match[str]) -> str:
        text = re.sub(r"(\.\d\d)\d+", r"\1", " ".join(tag[0].split()))
        text = re.sub(r'(?<=^<g) id="[^"]*"| transform="rotate\(-?0 [^"]*"', "", text)
        return re.sub(r'style="([^"]*)"', as_class, text)

    svg = re.sub(r">\s*\n\s*<", "><", re.sub(r"<[^>]+>", compact, svg[svg.index("<svg") :]))
    sheet = "text{font-family:Helvetica,Arial,sans-serif}"
    sheet += "".join(f".{name}{{{rules}}}" for rules, name in classes.items())
    return svg.replace("</style>", f"{sheet}</style>", 1)
