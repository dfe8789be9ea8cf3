"""A table's design chart: curves on a fine grid, each labelled where it ends. Lengths are in points."""

import math
import textwrap
from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np

from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.engine.points import Floats
from tablegen.layout.document import Chart, Plot
from tablegen.layout.model import Head
from tablegen.render.charts.library import Axes, ticker
from tablegen.render.charts.plate import FIGURE_SIZE, GRID, LABEL_SIZE, BookFigures, Plate, round_ticks
from tablegen.render.charts.sizes import plots_abreast
from tablegen.render.print.fonts import Font

_CURVE_STYLES = ["-", (0, (6, 1.7))]  # in turn, so that the eye can follow one among its neighbours
_FINE_GRID: dict[str, Any] = {"colors": "0.9", "linewidths": 0.3, "linestyles": "solid", "zorder": 0.4}
_TITLE_SIZE, _TITLE_LINE = 10.5, 14.0
_LABEL_HEIGHT = 10.5
_BELOW, _ABOVE, _BESIDE_FIGURES, _BESIDE_LABELS = 36.0, 6.0, 21.0, 13.0
_LEADER = 6.0  # from the frame to a curve's label
_TICKS_APART = 28.0
_LARGEST = 1e300  # an axis that reached further would overflow


def design_chart(chart: Chart, width: float, height: float, font: Font, title: str = "") -> Plate:
    """A chart that stands alone is given a `title`, and its caption."""
    plate, top = Plate(width, height, font), 0.0
    if title:
        lines = [(roman(line), _TITLE_SIZE) for line in font.wrap(title, width / _TITLE_SIZE - 2)]
        for words, size in [*lines, (chart.caption, LABEL_SIZE)]:
            top += _TITLE_LINE
            plate.write(width / 2, top, words, size)
    abreast = plots_abreast(chart, width, height - top)
    across, down = width / abreast, (height - top) / math.ceil(len(chart.plots) / abreast)
    figures = BookFigures(chart.decimal_mark)
    ranges = [_range([value for curve in plot.curves for value in curve.y], 0.05) for plot in chart.plots]
    # Every plot has the same margins, so that those above one another are in line.
    ticks = [round_ticks(down - _BELOW - _ABOVE, _TICKS_APART).tick_values(*ends) for ends in ranges]
    widest_figure = max(font.width(text) for values in ticks for text in figures.format_ticks(values))
    widest_label = max(font.rich_width(curve.label) for plot in chart.plots for curve in plot.curves)
    left = min(_BESIDE_FIGURES + FIGURE_SIZE * widest_figure, across / 3)
    right = _BESIDE_LABELS + min(FIGURE_SIZE * widest_label, across / 3)
    for index, (plot, ends) in enumerate(zip(chart.plots, ranges, strict=True)):
        row, column = divmod(index, abreast)
        indent = max((row + 1) * abreast - len(chart.plots), 0) / 2  # a short last row is centred
        x, y = (column + indent) * across, top + row * down
        axes = plate.axes(x + left, y + _ABOVE, x + across - right, y + down - _BELOW)
        axes.set(xlim=_range(plot.curves[0].x, 0), ylim=ends)
        _rule(plate, axes, chart.decimal_mark)
        _draw_curves(plate, axes, plot)
        x_words = _axis_label([chart.x], across - 2 * _BESIDE_LABELS, font)
        plate.label_axes(axes, x_words, _axis_label(plot.y, down - _BELOW, font), left)
    return plate


def _drawable(values: Sequence[float]) -> Floats:
    """matplotlib breaks a curve at NaN."""
    array = np.array(values, dtype=float)
    return np.where(np.abs(array) < _LARGEST, array, np.nan)


def _range(values: Sequence[float], margin: float) -> tuple[float, float]:
    """From the least value to the greatest, with this share to spare at each end. A constant gets a range around it."""
    finite = [value for value in values if abs(value) < _LARGEST] or [0]
    low, high = min(finite), max(finite)
    if math.isclose(low, high, abs_tol=1e-280):
        spare = abs(high) / 20 if abs(high) > 1e-280 else 1
    else:
        spare = (high - low) * margin
    return low - spare, high + spare


def _rule(plate: Plate, axes: Axes, decimal_mark: str) -> None:
    """Ticks, and the grid. Its fine lines are two collections, which draw far faster than minor ticks."""
    width, height = plate.size_of(axes)
    figures = BookFigures(decimal_mark)
    texts = figures.format_ticks(round_ticks(width, _TICKS_APART).tick_values(*axes.get_xlim()))
    apart = max(_TICKS_APART, 20 + FIGURE_SIZE * max(map(plate.font.width, texts)))
    for axis, locator in [(axes.xaxis, round_ticks(width, apart)), (axes.yaxis, round_ticks(height, _TICKS_APART))]:
        axis.set_major_locator(locator)
        axis.set_major_formatter(BookFigures(decimal_mark))
    axes.grid(True, **GRID)
    axes.vlines(_fine_ticks(axes.get_xticks(), *axes.get_xlim()), *axes.get_ylim(), **_FINE_GRID)
    axes.hlines(_fine_ticks(axes.get_yticks(), *axes.get_ylim()), *axes.get_xlim(), **_FINE_GRID)


def _fine_ticks(ticks: Floats, low: float, high: float) -> list[float]:
    """A step of 2 is parted in four, and any other in five."""
    step = ticks[1] - ticks[0]
    parts = 4 if f"{step:.0e}".startswith("2") else 5
    return [tick for tick in ticker.MultipleLocator(step / parts).tick_values(low, high) if low < tick < high]


def _draw_curves(plate: Plate, axes: Axes, plot: Plot) -> None:
    (left, right), (low, high), (width, height) = axes.get_xlim(), axes.get_ylim(), plate.size_of(axes)
    ends = []
    for curve, style in zip(plot.curves, cycle(_CURVE_STYLES)):
        x, y, name = _drawable(curve.x), _drawable(curve.y), plate.text_of(curve.label)
        axes.plot(x, y, color="black", linewidth=0.9, linestyle=style, marker="", solid_capstyle="butt", label=name)
        if curve.label and len(defined := np.flatnonzero(~np.isnan(x + y))):
            last = defined[-1]
            ends.append(((y[last] - low) / (high - low), (x[last] - left) / (right - left), curve.label))
    ends.sort(key=lambda end: end[0])
    levels = _spread([up * height for up, _, _ in ends], _LABEL_HEIGHT / 4, height)
    for (up, along, words), level in reversed(list(zip(ends, levels, strict=True))):  # as they are read, from the top
        style = "-" if math.isclose(along, 1) else ":"  # a dotted leader, from a curve that stops short
        leader = [along, 1 + _LEADER / width], [up, level / height]
        on_frame: dict[str, Any] = {"transform": axes.transAxes, "clip_on": False}
        axes.plot(*leader, color="black", linewidth=0.4, linestyle=style, marker="", **on_frame)
        start, baseline = 1 + (_LEADER + 2) / width, (level - FIGURE_SIZE / 3) / height
        axes.text(
            start, baseline, plate.text_of(words), va="baseline", **on_frame, **plate.lettering(words, FIGURE_SIZE)
        )


def _spread(levels: list[float], low: float, high: float) -> list[float]:
    """The nearest levels to these, which rise, that keep their order and leave room for a label at each.

    With the room for the labels taken out, that is an isotonic regression.
    """
    room = np.arange(len(levels)) * _LABEL_HEIGHT
    starts = np.asarray(levels) - room
    if np.any(np.diff(starts) < 0):
        from scipy.optimize import isotonic_regression  # It is slow to import, and most charts have room already.

        starts = isotonic_regression(starts).x
    highest = high - room.max(initial=0)
    return (np.maximum(np.minimum(starts, highest), low) + room).tolist()


def _axis_label(heads: list[Head], length: float, font: Font) -> Rich:
    """Such as 'Stress in steel, f_s (psi)'. The words are cut short where the axis has no room for them."""
    units = ", ".join(dict.fromkeys(head.unit for head in heads if head.unit))
    label = joined(", ", [head.symbol or roman(head.label) for head in heads])
    if units:
        label += roman(f" ({units})")
    if len({head.label for head in heads}) > 1 or not heads[0].symbol or not heads[0].label:
        return label
    room, words = length / LABEL_SIZE - font.width(f", {plain(label)}"), heads[0].label
    if font.width(words) > room:
        words = textwrap.shorten(words, max(int(len(words) * room / font.width(words)), 1), placeholder="…")
    return label if words == "…" else (*roman(f"{words}, "), *label)
