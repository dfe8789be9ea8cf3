"""Charts in black on white, with each curve labelled where it ends.

They are sketched here, not by a plotting library, so that a page sets their words in its own fonts and scripts, and
so that one takes milliseconds.
"""

import math
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import cycle, groupby

from tablegen.basics.decimals import book_text
from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.layout.document import Chart, Curve, ErrorPlot, Plot
from tablegen.layout.model import Head
from tablegen.layout.sketch import SOLID, THIN, Pen, Point, Sketch

_PENS = [Pen(0.9), Pen(0.9, (5.4, 1.5))]
_FRAME, _GRID, _FINE_GRID = Pen(0.8), Pen(0.4, grey=0.75), Pen(0.3, grey=0.9)
_LABEL_HEIGHT = 10.5
_LETTER_WIDTH = 4.5  # a generous mean, at the size of the labels
_BELOW, _ABOVE = 30.0, 6.0


@dataclass(frozen=True)
class _Scale:
    """From `low` and `high` to the sketch's `start` and `end`."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (self.end - self.start) * ((value / 2 - self.low / 2) / (self.high / 2 - self.low / 2))

    def ticks(self, apart: float) -> tuple[list[Decimal], list[Decimal]]:
        """Round numbers at least so many points apart, and the finer ones between them."""
        least = (Decimal(self.high) - Decimal(self.low)) * Decimal(min(apart / abs(self.end - self.start), 0.4))
        step = next(
            step for one in (1, 2, 5, 10) if (step := Decimal(one).scaleb(least.adjusted()).normalize()) >= least
        )

        def every(size: Decimal) -> list[Decimal]:
            low, high = (Decimal(f"{end:.14g}") / size for end in (self.low, self.high))
            return [count * size for count in range(math.ceil(low), math.floor(high) + 1)]

        return every(step), every(step / (4 if step.as_tuple().digits == (2,) else 5))


def _abreast(chart: Chart) -> int:
    return 1 if len(chart.plots) == 1 else 2 if len(chart.plots) <= 8 else 3


def rows_of_plots(chart: Chart) -> int:
    return math.ceil(len(chart.plots) / _abreast(chart))


def sketch_of(chart: Chart | ErrorPlot, width: float, height: float, title: str = "") -> Sketch:
    """A chart that stands alone is given a `title`, and its caption."""
    sketch, top = Sketch(width, height), 0.0
    for line in [*map(roman, textwrap.wrap(title, int(width / 5.2))), chart.caption] if title else []:
        top += 14
        sketch.label(width / 2, top, line, size=10.5 if line is not chart.caption else 9)
    if isinstance(chart, ErrorPlot):
        _plot_errors(sketch, chart)
        return sketch
    abreast = 1 if len(chart.plots) == 2 and height > 0.8 * width else _abreast(chart)
    each = width / abreast, (height - top) / math.ceil(len(chart.plots) / abreast)
    for index, plot in enumerate(chart.plots):
        row, column = divmod(index, abreast)
        indent = max((row + 1) * abreast - len(chart.plots), 0) / 2
        _plot(sketch, chart, plot, ((column + indent) * each[0], top + row * each[1]), each)
    return sketch


def _range(values: Sequence[float], margin: float) -> tuple[float, float]:
    finite = [value for value in values if abs(value) < 1e300] or [0]
    low, high = min(finite), max(finite)
    spare = (
        (high - low) * margin if high - low > max(1e-9 * abs(high), 1e-300) else abs(high) / 20 + 1e-300 if high else 1
    )
    return low - spare, high + spare


def _axis_label(heads: list[Head], length: float) -> Rich:
    """The words are cut short where the axis has no room for them."""
    symbols = joined(", ", [head.symbol or roman(head.label) for head in heads])
    units = ", ".join(dict.fromkeys(head.unit for head in heads if head.unit))
    room = int(length / (0.9 * _LETTER_WIDTH)) - len(units) - len(plain(symbols)) - 2
    is_one_meaning = len({head.label for head in heads}) == 1 and bool(heads[0].symbol)
    words = (
        textwrap.shorten(heads[0].label, max(room, 1), placeholder="…").strip("…" * (room < 8))
        if is_one_meaning
        else ""
    )
    return (*roman(f"{words}, " * bool(words)), *symbols, *roman(f" ({units})" * bool(units)))


def _plot(sketch: Sketch, chart: Chart, plot: Plot, corner: Point, size: Point) -> None:
    def texts(ticks: list[Decimal]) -> list[str]:
        return [book_text(tick, chart.decimal_mark) for tick in ticks]

    values = [value for curve in plot.curves for value in curve.y]
    y = _Scale(*_range(values, 0.05), corner[1] + size[1] - _BELOW - 4, corner[1] + _ABOVE)
    y_ticks, y_fine = y.ticks(22)
    left = 19 + _LETTER_WIDTH * max(map(len, texts(y_ticks)), default=0)
    right = 13 + min(0.87 * _LETTER_WIDTH * max(len(plain(curve.label)) for curve in plot.curves), size[0] / 3)
    x = _Scale(*_range(plot.curves[0].x, 0), corner[0] + min(left, size[0] / 3), corner[0] + size[0] - right)
    x_ticks, x_fine = x.ticks(9 + _LETTER_WIDTH * max(map(len, texts(x.ticks(30)[0])), default=3))
    for pen, xs, ys in [(_FINE_GRID, x_fine, y_fine), (_GRID, x_ticks, y_ticks)]:
        for tick in xs:
            sketch.line((x(float(tick)), y.start), (x(float(tick)), y.end), pen=pen)
        for tick in ys:
            sketch.line((x.start, y(float(tick))), (x.end, y(float(tick))), pen=pen)
    for tick, text in zip(x_ticks, texts(x_ticks), strict=True):
        sketch.label(x(float(tick)), y.start + 11, roman(text), size=8.5)
    for tick, text in zip(y_ticks, texts(y_ticks), strict=True):
        sketch.label(x.start - 3, y(float(tick)) + 3, roman(text), "end", 8.5)
    sketch.box(x.start, y.end, x.end, y.start, _FRAME)
    sketch.label((x.start + x.end) / 2, y.start + 24, _axis_label([chart.x], size[0] - 30))
    sketch.upright_label(corner[0] + 9, (y.start + y.end) / 2, _axis_label(plot.y, y.start - y.end + 10))
    ends = []
    for curve, pen in zip(plot.curves, cycle(_PENS)):
        runs = _runs(curve, x, y)
        for run in runs:
            sketch.line(*run, pen=pen)
        ends += [(runs[-1][-1], curve.label)] if runs and curve.label else []
    ends.sort(key=lambda end: end[0][1])
    for (end, label), level in zip(ends, _spread([end[1] for end, _ in ends], y.end, y.start), strict=True):
        sketch.line(end, (x.end + 6, level), pen=THIN if end[0] > x.end - 1 else Pen(0.4, (0.6, 1.2)))
        sketch.label(x.end + 8, level + 3, label, "start", 8.5)


def _runs(curve: Curve, x: Callable[[float], float], y: Callable[[float], float]) -> list[list[Point]]:
    """A curve is broken wherever it is undefined."""
    pairs = groupby(zip(curve.x, curve.y, strict=True), lambda pair: abs(pair[0]) < 1e300 > abs(pair[1]))
    return [[(x(along), y(up)) for along, up in run] for is_defined, run in pairs if is_defined]


def _spread(levels: list[float], top: float, bottom: float) -> list[float]:
    """The nearest levels to these that keep their order and leave room for a label at each."""
    pools: list[list[float]] = []
    for index, level in enumerate(levels):
        pools.append([level - index * _LABEL_HEIGHT])
        while len(pools) > 1 and sum(pools[-2]) / len(pools[-2]) > sum(pools[-1]) / len(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    lowest = bottom - 2 - (len(levels) - 1) * _LABEL_HEIGHT
    starts = (max(min(sum(pool) / len(pool), lowest), top) for pool in pools for _ in pool)
    return [start + index * _LABEL_HEIGHT for index, start in enumerate(starts)]


def _plot_errors(sketch: Sketch, plot: ErrorPlot) -> None:
    def squeezed(error: float) -> float:
        return error if abs(error) <= 1 else math.copysign(1 + math.log10(abs(error)), error)

    reach = 0.4 + max([1.0, *(abs(squeezed(error)) for points in plot.points for error in points.y)])
    low, high = _range([line for points in plot.points for line in points.x], 0.03)
    x, y = _Scale(low - 0.5, high + 0.5, 52, sketch.width - 8), _Scale(-reach, reach, sketch.height - _BELOW, 18)
    sketch.box(x.start, y(0.5), x.end, y(-0.5), Pen(0, fill=0.9))
    for tick in (tick for tick in x.ticks(36)[0] if tick % 1 == 0):
        sketch.label(x(float(tick)), y.start + 11, roman(book_text(Decimal(int(tick)))), size=8.5)
    for level in (one for one in range(-int(reach), int(reach) + 1) if one % math.ceil(reach / 5) == 0):
        error = Decimal((level > 0) - (level < 0)).scaleb(abs(level) - 1 if level else 0)
        sketch.line((x.start, y(level)), (x.end, y(level)), pen=_GRID)
        sketch.label(
            x.start - 3, y(level) + 3, roman(book_text(error) if abs(level) < 7 else f"{error:.0e}"), "end", 8.5
        )
    sketch.box(x.start, y.end, x.end, y.start, _FRAME)
    sketch.label((x.start + x.end) / 2, y.start + 24, roman("Line in the file"))
    sketch.upright_label(9, (y.start + y.end) / 2, roman("Error, in last-place units"))
    for index, points in enumerate(plot.points):
        key = sketch.width / 2 + 64 * (index - len(plot.points) / 2) + 20, 8
        sketch.label(key[0] + 7, 11, points.label, "start")
        places = {(round(x(line)), round(y(squeezed(error)))) for line, error in zip(points.x, points.y, strict=True)}
        for place in [key, *sorted(places)]:
            _marker(sketch, place, plain(points.label))


def _marker(sketch: Sketch, place: Point, verdict: str) -> None:
    x, y = place
    if verdict == "differs":
        sketch.shape((x - 3, y), (x, y - 3), (x + 3, y), (x, y + 3), pen=SOLID)
    elif verdict == "close":
        sketch.circle(place, 2.3, Pen(0.7, fill=1))
    else:
        sketch.box(x - 0.9, y - 0.9, x + 0.9, y + 0.9, Pen(0, fill=0.4))
