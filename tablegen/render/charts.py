"""Charts in black on white, with each curve labelled where it ends."""

import io
import textwrap
import warnings
from itertools import cycle
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from tablegen.basics.decimals import MINUS, rounded_text
from tablegen.basics.richtext import Rich, plain
from tablegen.formula.typeset import rich_tex
from tablegen.layout.document import Chart, Curve, ErrorPlot
from tablegen.layout.model import Head

_STYLE = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 9,
    "svg.hashsalt": "tablegen",
    "axes.linewidth": 0.8,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "0.78",
    "grid.linewidth": 0.4,
    "xtick.direction": "in",
    "ytick.direction": "in",
}
_DASHES = ["solid", (0, (6, 1.6))]
_LABEL_HEIGHT = 10.5
_LETTER_WIDTH = 4.3
_MARKERS = {"agrees": (".", "0.45"), "close": ("o", "white"), "differs": ("X", "black")}
_MOST_VECTOR_POINTS = 3000


def draw(chart: Chart | ErrorPlot, kind: str, width: float, height: float, title: str = "") -> bytes:
    """`kind` is svg or png; the size is in points. A chart that stands alone is given a `title`."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings(action="ignore"):
        figure = Figure(figsize=(width / 72, height / 72), layout="constrained")
        if isinstance(chart, ErrorPlot):
            _plot_errors(figure.subplots(), chart)
        else:
            _plot_curves(figure, chart, width, height)
        if title:
            figure.suptitle(_literal(f"{title}\n{plain(chart.caption)}".strip()), wrap=True, fontsize=10)
        stream = io.BytesIO()
        figure.savefig(stream, format=kind, dpi=200, metadata={"Date": None} if kind == "svg" else {})
    return stream.getvalue()


def _literal(text: str) -> str:
    return text.replace("$", r"\$")


def _math(symbol: Rich) -> str:
    return "$" + rich_tex(symbol).replace(r"^{\prime}", "'") + "$" if symbol else ""


def _axis_label(head: Head, length: float) -> str:
    """The label is cut short where the axis, of this length in points, has no room for it."""
    room = max(int(length / _LETTER_WIDTH) - len(head.unit) - len(plain(head.symbol)), 1)
    label = textwrap.shorten(head.label, room, placeholder="…")
    words = ", ".join(filter(None, [_literal(label), _math(head.symbol)]))
    return f"{words} ({_literal(head.unit)})" if head.unit else words


def _plot_curves(figure: Figure, chart: Chart, width: float, height: float) -> None:
    count = len(chart.plots)
    across = 2 if count > 2 or (count == 2 and height < 0.8 * width) else 1
    down = -(-count // across)
    for position, plot in enumerate(chart.plots, start=1):
        axes = figure.add_subplot(down, across, position)
        for curve, dashes in zip(plot.curves, cycle(_DASHES)):
            axes.plot(curve.x, curve.y, color="black", linewidth=0.9, linestyle=dashes)
        axes.set(xlabel=_axis_label(chart.x, width / across - 40), ylabel=_axis_label(plot.y, height / down - 20))
        axes.margins(x=0)
        axes.locator_params(axis="x", nbins=10 // across, steps=[1, 2, 5, 10])
        axes.minorticks_on()
        axes.grid(which="minor", color="0.92", linewidth=0.3)
        if chart.family:
            _label_curves(axes, plot.curves, chart.family, _LABEL_HEIGHT / max(height / down - 55, 40))


def _label_curves(axes: Axes, curves: list[Curve], family: Head, gap: float) -> None:
    """Labels stand to the right of the frame, at least `gap` of its height apart, each led to its curve."""
    ends = []
    for curve in curves:
        if len(defined := np.flatnonzero(np.isfinite(curve.y))):
            ends.append((curve.y[defined[-1]], curve.x[defined[-1]], curve.label))
    low, high = axes.get_ylim()
    ends.sort()
    heights = _spread([(y - low) / (high - low) for y, _, _ in ends], gap)
    name = _math(family.symbol) or _literal(family.label)
    leader: dict[str, Any] = {
        "arrowstyle": "-",
        "linewidth": 0.4,
        "shrinkA": 0,
        "shrinkB": 1,
        "relpos": (0, 0.5),
    }
    for (y, x, label), height in zip(ends, heights, strict=True):
        axes.annotate(
            f"{name} = {label} {_literal(family.unit)}".strip(),
            (x, y),
            xytext=(1.045, height),
            textcoords="axes fraction",
            va="center",
            fontsize=8.5,
            arrowprops=leader | {"linestyle": "solid" if x >= axes.get_xlim()[1] else "dotted"},
            annotation_clip=False,
        )


def _spread(heights: list[float], gap: float) -> list[float]:
    """The nearest heights to these that keep their order and are `gap` apart."""
    from scipy.optimize import isotonic_regression

    if not heights:
        return []
    stack = gap * np.arange(len(heights))
    level = isotonic_regression(np.array(heights) - stack).x
    return (np.clip(level, 0.02, max(0.98 - stack[-1], 0.02)) + stack).tolist()


def _plot_errors(axes: Axes, plot: ErrorPlot) -> None:
    axes.axhspan(-0.5, 0.5, color="0.9", zorder=0)
    for points in plot.points:
        marker, face = _MARKERS[points.label]
        axes.plot(
            points.x,
            points.y,
            linestyle="none",
            marker=marker,
            markersize=5,
            markerfacecolor=face,
            markeredgecolor="black" if face == "white" else face,
            markeredgewidth=0.7,
            label=points.label,
            rasterized=len(points.x) > _MOST_VECTOR_POINTS,
        )
    reach = 2 * max([1.0, *(abs(y) for points in plot.points for y in points.y)])
    axes.set_yscale("symlog", linthresh=1)
    axes.set(xlabel="Line in the file", ylabel="Error, in last-place units", ylim=(-reach, reach))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda y, _: rounded_text(y).replace("-", MINUS)))
    if plot.points:
        axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=3, frameon=False)
