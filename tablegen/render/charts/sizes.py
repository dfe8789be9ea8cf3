"""How a chart's plots are arranged, and how tall it should be. Lengths are in points."""

import math

from tablegen.layout.document import Chart, ErrorPlot

_MOST_STACKED = 3  # plots of the full width that a page holds at a readable height
_MOST_IN_TWO_COLUMNS = 8
# A plot's height over its width, with its labels: the least at which values can be read off, and the best.
_FULL_WIDTH = (0.38, 0.68)
_ABREAST = (0.68, 0.9)
_ERROR_PLOT = 200.0


def plots_abreast(chart: Chart, width: float, height: float) -> int:
    """The first arrangement that can be read at this height."""
    choices = _arrangements(chart)
    return next((abreast for abreast in choices if _heights(chart, width, abreast)[0] <= height), choices[-1])


def least_height(chart: Chart | ErrorPlot, width: float) -> float:
    if isinstance(chart, ErrorPlot):
        return _ERROR_PLOT
    return min(_heights(chart, width, abreast)[0] for abreast in _arrangements(chart))


def best_height(chart: Chart | ErrorPlot, width: float, room: float = math.inf) -> float:
    """The height that suits the chart, as it would be arranged in this room."""
    if isinstance(chart, ErrorPlot):
        return _ERROR_PLOT
    return _heights(chart, width, plots_abreast(chart, width, room))[1]


def _arrangements(chart: Chart) -> list[int]:
    """How many plots may stand abreast, with the best first.

    A family of curves is read from, and gets the full width if there is room. Lone curves only show a trend.
    """
    count = len(chart.plots)
    has_a_family = any(len(plot.curves) > 1 for plot in chart.plots)
    if count == 1:
        return [1]
    if has_a_family and count <= _MOST_STACKED:
        return [1, 2] if count == 2 else [1]
    return [2 if count <= _MOST_IN_TWO_COLUMNS else 3]


def _heights(chart: Chart, width: float, abreast: int) -> list[float]:
    rows = math.ceil(len(chart.plots) / abreast)
    return [rows * proportion * width / abreast for proportion in (_FULL_WIDTH if abreast == 1 else _ABREAST)]
