"""Formulas drawn as SVG, since WeasyPrint prints MathML as flat and misleading text. Lengths are in points."""

import re
from dataclasses import dataclass
from functools import lru_cache
from math import ceil
from xml.etree.ElementTree import Element, tostring

from tablegen.layout.model import Formula
from tablegen.render.templating import svg_url

_SIZE = 9.5
_LONGEST_DRAWN = 900  # characters of TeX; more would have to shrink past reading
_SMALLEST_SCALE = 0.65
_COLUMNS = 6
_GAP, _TAG_ROOM = 14.0, 44.0
_LINE_ABOVE, _LINE_BELOW = 8.0, 3.0


@dataclass(frozen=True)
class Equation:
    """`url` is empty if the formula is too wide to draw and stands as text. `share` is its part of the measure."""

    text: str
    number: str
    url: str
    width: float
    above: float
    below: float
    share: float


def equation_rows(formulas: list[Formula], measure: float) -> list[list[Equation]]:
    """The formulas in order, as many to a row as will fit."""
    rows: list[list[Equation]] = []
    for formula in formulas:
        equation = _equation(formula, measure)
        if not rows or sum(one.share for one in rows[-1]) + equation.share > 1.001:
            rows.append([])
        rows[-1].append(equation)
    return rows


def row_height(row: list[Equation]) -> float:
    return max(_LINE_ABOVE, *(one.above for one in row)) + max(_LINE_BELOW, *(one.below for one in row))


def _equation(formula: Formula, measure: float) -> Equation:
    beside = _GAP + _TAG_ROOM * bool(formula.equation)
    if len(formula.tex) <= _LONGEST_DRAWN:
        url, *sizes = _draw(formula.tex)
        scale = min(1.0, (measure - beside) / sizes[0])
        if scale >= _SMALLEST_SCALE:
            width, above, below = (round(size * scale, 2) for size in sizes)
            columns = min(max(ceil((width + beside) / measure * _COLUMNS), 2), _COLUMNS)
            return Equation(formula.text, formula.equation, url, width, above, below, columns / _COLUMNS)
    depth = (_LINE_ABOVE + _LINE_BELOW) * (len(formula.text) // 100 + 1)
    return Equation(formula.text, formula.equation, "", measure, _LINE_ABOVE, depth - _LINE_ABOVE, 1)


@lru_cache(maxsize=512)
def _draw(tex: str) -> tuple[str, float, float, float]:
    """The drawing, its width, and its reach above and below the baseline."""
    import ziamath

    ziamath.config.svg2 = False  # plain paths, which every reader of SVG understands
    drawing = ziamath.Latex(tex, size=_SIZE).svgxml()
    left, _, width, _ = drawing.get("viewBox").split()
    top, bottom = _inked_depth(drawing)
    drawing.set("viewBox", f"{left} {top:.2f} {width} {bottom - top:.2f}")
    drawing.set("height", f"{bottom - top:.2f}")
    return svg_url(tostring(drawing)), float(width), -top, bottom


def _inked_depth(drawing: Element) -> tuple[float, float]:
    """ziamath leaves room to spare under a fraction. Its paths are in absolute pairs, with the baseline at 0."""
    heights = [float(y) for part in drawing.iter() for y in re.findall(r"-?[0-9.]+", part.get("d", ""))[1::2]]
    heights += [float(bar.get("y", 0)) for bar in drawing.iter("rect")]
    return min(heights) - 0.6, max(0, *heights) + 0.6
