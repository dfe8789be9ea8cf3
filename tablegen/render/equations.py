"""Formulas drawn as SVG, since WeasyPrint prints MathML as flat and misleading text. Lengths are in points."""

import logging
import re
import threading
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import NamedTuple
from xml.etree.ElementTree import Element, tostring

from markupsafe import Markup, escape

from tablegen.basics.richtext import Displayed
from tablegen.layout.model import Formula, LaidOut
from tablegen.render.svg import svg_url

_SIZE = 9.5
_LONGEST_DRAWN = 900  # characters of TeX; more would have to shrink past reading
_SMALLEST_SCALE = 0.65
_GAP, _TAG_ROOM, _TAG_LETTER = 18.0, 40.0, 4.2
_MIN_FOR_TWO_COLUMNS, _MIN_FOR_THREE_COLUMNS = 4, 5  # Fewer formulas make a better block in fewer columns.
_WORKING_WIDTH = 330.0  # of the column of a calculation sheet that holds its formulas
_MARGIN = 0.6  # It is left round the ink, so that no stroke is clipped.
_LINE_ABOVE, _LINE_BELOW = 8.0, 3.0
_UNDRAWABLE = re.compile("[^\0-\u017f\u0391-\u03c9\u0410-\u044f]")  # letters that ziamath's font may lack
_ZIAMATH = threading.Lock()  # its settings and caches are global

# A drawing's address, its width, and its reach above and below the baseline.
Drawing = tuple[str, float, float, float]
_drawings: dict[str, Drawing] = {}  # The latest drawings, by their TeX.
_MOST_KEPT = 1_000  # This holds a whole book's, and bounds the memory of a server.


@dataclass(frozen=True)
class Equation:
    """`url` is empty if the formula cannot be drawn and stands as text. `share` is its part of the measure.

    Its `indent` brings its equals sign under those of the others, and its number ends `spare` beyond it.
    """

    text: str
    number: str
    url: str
    width: float
    above: float
    below: float
    share: float = 1
    indent: float = 0
    spare: float = 0


class _Measured(NamedTuple):
    """A formula, and its width before its equals sign."""

    equation: Equation
    subject: float


def equation_rows(formulas: list[Formula], measure: float) -> list[list[Equation]]:
    """The formulas in order, in one centred column, or in two or three if they are many and short enough."""
    measured = [_measured(formula, measure) for formula in formulas]
    for count, least in [(3, _MIN_FOR_THREE_COLUMNS), (2, _MIN_FOR_TWO_COLUMNS)]:
        columns = [measured[first::count] for first in range(count)]
        widths = [_block_width(column) + _GAP for column in columns]
        if len(measured) >= least and sum(widths) <= measure and all(equation.url for equation, _ in measured):
            shares = [(width + (measure - sum(widths)) / count) / measure for width in widths]
            placed = [_column(column, share, measure) for column, share in zip(columns, shares, strict=True)]
            return [[equation for equation in row if equation] for row in zip_longest(*placed)]
    return [[equation] for equation in _column(measured, 1, measure)]


def _measured(formula: Formula, measure: float) -> _Measured:
    equation = _equation(formula, measure)
    return _Measured(equation, _draw(formula.subject)[1] if equation.url and formula.subject else 0)


def _tag_room(column: list[_Measured]) -> float:
    longest = max((len(equation.number) for equation, _ in column), default=0)
    return _GAP + (longest + 2) * _TAG_LETTER if longest else 0


def _block_width(column: list[_Measured]) -> float:
    """The width of drawn formulas that are aligned on their equals signs, with their numbers beside them."""
    before = max((subject for _, subject in column), default=0)
    after = max((equation.width - subject for equation, subject in column), default=0)
    return before + after + _tag_room(column)


def _column(column: list[_Measured], share: float, measure: float) -> list[Equation]:
    """Centre the block in its share of the measure. A formula too long to align starts as far right as it can."""
    room = share * measure - 1  # The odd point keeps rounding from wrapping a line.
    width = min(_block_width([item for item in column if item.equation.url]), room)
    left, right = (room - width) / 2, (room + width) / 2
    equals_sign = left + max((subject for _, subject in column), default=0)
    placed = []
    for equation, subject in column:
        furthest = right - equation.width - (_TAG_ROOM if equation.number and width == room else 0)
        indent = round(max(min(equals_sign - subject, furthest), 0), 2)
        spare = round(right - indent - equation.width, 2)
        placed.append(replace(equation, share=share, indent=indent, spare=spare))
    return placed


def displayed_size(text: Displayed) -> tuple[float, float]:
    """The width and the height that `displayed_html` takes."""
    equation = _displayed(text)
    return equation.width, equation.above + equation.below + 4


def _displayed(text: Displayed) -> Equation:
    return _equation(Formula(text.tex, text, ""), _WORKING_WIDTH + _TAG_ROOM)


def displayed_html(text: Displayed) -> Markup:
    """A formula among words, drawn if it can be. The unseen text over the picture is what a search finds."""
    equation = _displayed(text)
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


def _equation(formula: Formula, measure: float) -> Equation:
    if _is_drawable(formula):
        url, *sizes = _draw(formula.tex)
        scale = min(1.0, (measure - _TAG_ROOM - 4) / sizes[0])
        if scale >= _SMALLEST_SCALE:
            width, above, below = (round(size * scale, 2) for size in sizes)
            return Equation(formula.text, formula.equation, url, width, above, below)
    depth = (_LINE_ABOVE + _LINE_BELOW) * (len(formula.text) // 100 + 1)
    return Equation(formula.text, formula.equation, "", measure, _LINE_ABOVE, depth - _LINE_ABOVE)


def drawings_for(tables: list[LaidOut]) -> dict[str, Drawing]:
    """The drawings of these tables' formulas and examples, by their TeX."""
    formulas = [formula for table in tables for formula in table.formulas if _is_drawable(formula)]
    steps = (working for table in tables for paragraph in table.paragraphs for _, working in paragraph.steps)
    texts = (text for working in steps for text, _ in working if isinstance(text, Displayed))
    formulas += filter(_is_drawable, (Formula(text.tex, text, "") for text in texts))
    return {tex: _draw(tex) for formula in formulas for tex in (formula.tex, formula.subject) if tex}


def remember(drawings: dict[str, Drawing]) -> None:
    """Keep these drawings, so that they are not made again. They may be what `drawings_for` gave in another process."""
    if len(_drawings) > _MOST_KEPT:
        _drawings.clear()
    _drawings.update(drawings)


def _draw(tex: str) -> Drawing:
    if (drawing := _drawings.get(tex)) is None:
        remember({tex: (drawing := _drawn_afresh(tex))})
    return drawing


def _drawn_afresh(tex: str) -> Drawing:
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
    left, top, right, bottom = _inked_box(drawing)
    width = round(right - left, 2)
    drawing.set("viewBox", f"{left:.2f} {top:.2f} {width} {bottom - top:.2f}")
    drawing.set("width", str(width))
    drawing.set("height", f"{bottom - top:.2f}")
    _merge_paths(drawing)
    return svg_url(tostring(drawing)), width, -top, bottom


def _merge_paths(drawing: Element) -> None:
    """Make one path of all the letters, since WeasyPrint spends as long on styling each element as on drawing it."""
    paths = drawing.findall("path")
    for path in paths[1:]:
        drawing.remove(path)
    if paths:
        paths[0].set("d", " ".join(path.get("d", "") for path in paths))


def _inked_box(drawing: Element) -> tuple[float, float, float, float]:
    """ziamath leaves room round a fraction and an equals sign. Its paths are in absolute pairs, on a baseline of 0."""
    numbers = [float(number) for part in drawing.iter() for number in re.findall(r"-?[0-9.]+", part.get("d", ""))]
    across, down = numbers[::2], numbers[1::2]
    for bar in drawing.iter("rect"):
        x, y, width = (float(bar.get(name, 0)) for name in ("x", "y", "width"))
        across, down = [*across, x, x + width], [*down, y]
    return min(across) - _MARGIN, min(down) - _MARGIN, max(across) + _MARGIN, max(0, *down) + _MARGIN
