"""Formulas drawn as SVG, since WeasyPrint prints MathML as flat and misleading text."""

from dataclasses import dataclass
from functools import lru_cache
from xml.etree.ElementTree import tostring

from tablegen.layout.model import Formula
from tablegen.render.templating import svg_url

_SIZE = 9.5
_LONGEST_DRAWN = 900  # characters of TeX; more would have to shrink past reading
_SMALLEST_SCALE = 0.65
_TAG_ROOM = 48.0
_LINE_HEIGHT = 12.0


@dataclass(frozen=True)
class Equation:
    """A formula ready to place; `url` is empty if it is too wide to draw and stands as text. Sizes are in points."""

    text: str
    number: str
    url: str
    width: float
    height: float


def equation_rows(formulas: list[Formula], measure: float) -> list[list[Equation]]:
    """The formulas in order, two to a row where both are narrow enough."""
    rows: list[list[Equation]] = []
    for formula in formulas:
        equation = _equation(formula, measure - _TAG_ROOM)
        if rows and len(rows[-1]) == 1 and max(equation.width, rows[-1][0].width) <= measure / 2 - _TAG_ROOM:
            rows[-1].append(equation)
        else:
            rows.append([equation])
    return rows


def _equation(formula: Formula, room: float) -> Equation:
    if len(formula.tex) <= _LONGEST_DRAWN:
        url, width, height = _draw(formula.tex)
        scale = min(1.0, room / width)
        if scale >= _SMALLEST_SCALE:
            return Equation(
                formula.text, formula.equation, url, round(width * scale, 2), round(height * scale, 2)
            )
    return Equation(formula.text, formula.equation, "", room, _LINE_HEIGHT * (len(formula.text) // 80 + 1))


@lru_cache(maxsize=512)
def _draw(tex: str) -> tuple[str, float, float]:
    import ziamath

    ziamath.config.svg2 = False  # plain paths, which every reader of SVG understands
    drawing = ziamath.Latex(tex, size=_SIZE).svgxml()
    return svg_url(tostring(drawing)), float(drawing.get("width")), float(drawing.get("height"))
