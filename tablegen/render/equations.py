"""Formulas drawn as SVG, since WeasyPrint prints MathML as flat and misleading text. Lengths are in points."""

import logging
import re
import threading
from dataclasses import dataclass, replace
from functools import lru_cache
from xml.etree.ElementTree import Element, tostring

from markupsafe import Markup, escape

from tablegen.basics.richtext import Displayed
from tablegen.layout.model import Formula
from tablegen.render.svg import svg_url

_SIZE = 9.5
_LONGEST_DRAWN = 900  # characters of TeX; more would have to shrink past reading
_SMALLEST_SCALE = 0.65
_GAP, _TAG_ROOM = 22.0, 40.0
_WORKING_WIDTH = 330.0  # of the column of a calculation sheet that holds its formulas
_LINE_ABOVE, _LINE_BELOW = 8.0, 3.0
_UNDRAWABLE = re.compile("[^\0-\u017f\u0391-\u03c9\u0410-\u044f]")  # letters that ziamath's font may lack
_ZIAMATH = threading.Lock()  # its settings and caches are global


@dataclass(frozen=True)
class Equation:
    """`url` is empty if the formula cannot be drawn and stands as text. `share` is its part of the measure.

    An `indent` brings its equals sign under those of the others.
    """

    text: str
    number: str
    url: str
    width: float
    above: float
    below: float
    share: float = 1
    indent: float = 0
    measure: float = 0

    @property
    def spare(self) -> float:
        """The room between the formula and its margin, against which its number stands."""
        return round(self.share * self.measure - self.indent - self.width - 0.5, 2)


def equation_rows(formulas: list[Formula], measure: float) -> list[list[Equation]]:
    """The formulas in order, with their numbers at the right margin.

    Two short ones stand abreast only if they have the same number or none, so that no number stands between them.
    """
    subjects = [_draw(formula.subject)[1] if _is_drawable(formula) else 0 for formula in formulas]
    lead = min(max(subjects, default=0), 40)
    rows: list[list[Equation]] = []

    def is_short(equation: Equation) -> bool:
        return equation.indent + equation.width + _GAP + _TAG_ROOM <= measure / 2

    for formula, subject in zip(formulas, subjects, strict=True):
        equation = _equation(formula, measure, max(lead - subject, 0))
        last = rows[-1][0] if rows and len(rows[-1]) == 1 else None
        if last and last.number == equation.number and is_short(last) and is_short(equation):
            rows[-1] = [replace(last, share=0.5, number=""), replace(equation, share=0.5)]
        else:
            rows.append([equation])
    return rows


def displayed_html(text: Displayed) -> Markup:
    """A formula among words, drawn if it can be. The unseen text over the picture is what a search finds."""
    equation = _equation(Formula(text.tex, text, ""), _WORKING_WIDTH + _TAG_ROOM, 0)
    if not equation.url:
        return escape(text)
    return Markup(
        '<span class="sought" aria-hidden="true" style="position:absolute; font-size:{size:.1f}pt; white-space:nowrap; '
        'color:rgba(0,0,0,0.004)">{text}</span>'
        '<img src="{url}" alt="{text}" '
        'style="width:{width:.2f}em; max-width:100%; margin:2pt 0; vertical-align:{drop:.2f}em">'
    ).format(
        size=min(7, 1.7 * equation.width / len(text)),
        text=text,
        url=equation.url,
        width=equation.width / _SIZE,
        drop=-(equation.below + 2) / _SIZE,
    )


def row_height(row: list[Equation]) -> float:
    return max(_LINE_ABOVE, *(equation.above for equation in row)) + max(
        _LINE_BELOW, *(equation.below for equation in row)
    )


def _is_drawable(formula: Formula) -> bool:
    return len(formula.tex) <= _LONGEST_DRAWN and not _UNDRAWABLE.search(formula.tex)


def _equation(formula: Formula, measure: float, indent: float) -> Equation:
    if _is_drawable(formula):
        url, *sizes = _draw(formula.tex)
        scale = min(1.0, (measure - indent - _TAG_ROOM - 4) / sizes[0])
        if scale >= _SMALLEST_SCALE:
            width, above, below = (round(size * scale, 2) for size in sizes)
            return Equation(formula.text, formula.equation, url, width, above, below, 1, round(indent, 2), measure)
    depth = (_LINE_ABOVE + _LINE_BELOW) * (len(formula.text) // 100 + 1)
    return Equation(formula.text, formula.equation, "", measure, _LINE_ABOVE, depth - _LINE_ABOVE)


@lru_cache(maxsize=512)
def _draw(tex: str) -> tuple[str, float, float, float]:
    """The drawing, its width, and its reach above and below the baseline."""
    import ziamath

    with _ZIAMATH:
        # Its font reader logs to the root logger, which would configure the caller's logging if that had no handler.
        logging.root.addHandler(stand_in := logging.NullHandler())
        was_svg2, ziamath.config.svg2 = ziamath.config.svg2, False  # plain paths, which every reader understands
        try:
            drawing = ziamath.Latex(tex, size=_SIZE).svgxml()
        finally:
            ziamath.config.svg2 = was_svg2
            logging.root.removeHandler(stand_in)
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
