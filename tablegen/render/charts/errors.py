"""The errata sheet's plot of each figure's error against its line in the file. Lengths are in points."""

import math
from decimal import Decimal
from typing import Any

from tablegen.basics.decimals import book_text
from tablegen.basics.richtext import plain, roman
from tablegen.layout.document import ErrorPlot
from tablegen.render.charts.library import ticker
from tablegen.render.charts.plate import GRID, BookFigures, Plate, round_ticks
from tablegen.render.print.fonts import Font

_LEFT, _TOP, _RIGHT, _BELOW = 52.0, 20.0, 8.0, 32.0
_MOST_DECADES_MARKED = 5  # on each side of zero
_MARKERS: dict[str, dict[str, Any]] = {
    "agrees": {"marker": "s", "markersize": 1.8, "markerfacecolor": "0.4", "markeredgewidth": 0},
    "close": {"marker": "o", "markersize": 4.6, "markerfacecolor": "white", "markeredgewidth": 0.7},
    "differs": {"marker": "D", "markersize": 4.2, "markerfacecolor": "black", "markeredgewidth": 0.3},
}


def error_plot(plot: ErrorPlot, width: float, height: float, font: Font) -> Plate:
    plate = Plate(width, height, font)
    axes = plate.axes(_LEFT, _TOP, width - _RIGHT, height - _BELOW)
    lines = [line for points in plot.points for line in points.x] or [0]
    worst = max([1.0, *(abs(error) for points in plot.points for error in points.y)])
    spare = 0.5 + 0.03 * (max(lines) - min(lines))
    axes.set_yscale("symlog", linthresh=1, linscale=0.9)
    axes.set(xlim=(min(lines) - spare, max(lines) + spare), ylim=(-2.5 * worst, 2.5 * worst))
    axes.xaxis.set_major_locator(round_ticks(width - _LEFT, 36, are_whole=True))
    axes.xaxis.set_major_formatter(BookFigures("."))
    decades = int(math.log10(2.5 * worst)) + 1
    marked = [10.0**power for power in range(0, decades, math.ceil(decades / _MOST_DECADES_MARKED))]
    axes.yaxis.set_major_locator(ticker.FixedLocator([*(-curve for curve in reversed(marked)), 0, *marked]))
    axes.yaxis.set_major_formatter(
        lambda error, _: book_text(Decimal(int(error))) if abs(error) < 1e6 else f"{error:.0e}"
    )
    axes.minorticks_off()
    axes.grid(True, axis="y", **GRID)
    axes.axhspan(-0.5, 0.5, facecolor="0.9", linewidth=0, zorder=0)
    for points in plot.points:
        # Of the figures that fall on one spot, one is enough.
        spots = axes.transData.transform(list(zip(points.x, points.y, strict=True))).round().tolist()
        x, y = zip(
            *dict(zip(map(tuple, spots), zip(points.x, points.y, strict=True), strict=True)).values(), strict=True
        )
        verdict = plain(points.label)
        axes.plot(x, y, linestyle="", markeredgecolor="black", label=verdict, **_MARKERS[verdict])
    if plot.points:
        key = axes.legend(
            loc="lower center",
            bbox_to_anchor=(0.5, 1),
            ncols=3,
            frameon=False,
            fontsize=9,
            borderaxespad=0,
            handletextpad=0,
        )
        for text in key.get_texts():
            text.set(**plate.lettering())
    plate.label_axes(axes, roman("Line in the file"), roman("Error, in last-place units"), _LEFT)
    return plate
