"""How a chart's plots are arranged, and how tall it should be. Lengths are in points."""

import math

from tablegen.layout.document import Chart, ErrorPlot

_MOST_STACKED = 3  # plots of the full width that a page holds at a readable height
_MOST_IN_TWO_COLUMNS = 8
# A plot's height over its width, with its labels: the least at which values can be read off, and the best.
_FULL_WIDTH = (0.44, 0.68)
_ABREAST = (0.68, 0.9)
_ERROR_PLOT = 200.0


def plots_abreast(chart: Chart) -> int:
    """A family of curves is read from, and gets the full width. Lone curves only show a trend, and can share it."""
    count = len(chart.plots)
    has_a_family = any(len(plot.curves) > 1 for plot in chart.plots)
    if count == 1 or (has_a_family and count <= _MOST_STACKED):
        return 1
    return 2 if count <= _MOST_IN_TWO_COLUMNS else 3


def least_height(chart: Chart | ErrorPlot, width: float) -> float:
    return _heights(chart, width)[0]


def best_height(chart: Chart | ErrorPlot, width: float) -> float:
    return _heights(chart, width)[1]


def _heights(chart: Chart | ErrorPlot, width: float) -> list[float]:
    if isinstance(chart, ErrorPlot):
        return [_ERROR_PLOT, _ERROR_PLOT]
    abreast = plots_abreast(chart)
    rows = math.ceil(len(chart.plots) / abreast)
    return [rows * proportion * width / abreast for proportion in (_FULL_WIDTH if abreast == 1 else _ABREAST)]
