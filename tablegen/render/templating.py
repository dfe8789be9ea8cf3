"""Filling templates, ours or the user's, inside Jinja's sandbox."""

from collections.abc import Callable
from contextvars import ContextVar
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from jinja2 import Environment, FunctionLoader, StrictUndefined, TemplateSyntaxError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup, escape

from tablegen.basics import fractions, limits
from tablegen.basics.resources import TEMPLATES
from tablegen.basics.richtext import Displayed, Rich, Span
from tablegen.basics.textfile import decode, read_bytes
from tablegen.errors import InputError, located
from tablegen.layout.document import Chart, ErrorPlot
from tablegen.layout.model import Cell
from tablegen.render.equations import displayed_html
from tablegen.render.print.fonts import Font
from tablegen.render.style import Style
from tablegen.render.svg import SERIF, Picture, svg_url, to_svg
from tablegen.spec import phrases

# Pictures carry their own sizes, so that they suit a user's older stylesheet too.
_TAGS = {
    "roman": "{}",
    "italic": "<i>{}</i>",
    "subscript": "<sub>{}</sub>",
    "break": "<br>",
    "cutting": '<img src="{}" alt="The figure in the scan" '
    'style="vertical-align:middle; max-width:100%; max-height:1.9em">',
    "plate": '<img src="{}" alt="The page, with its figures marked" '
    'style="display:block; max-width:100%; max-height:560pt; margin:6pt auto">',
}


_SMALL = f"font-size:{fractions.SMALL_SCALE}em; line-height:0; vertical-align:"
_FRACTION = f'<sup style="{_SMALL}0.45em">{{}}</sup>⁄<sub style="{_SMALL}0">{{}}</sub>'
MARK_SCALE = 0.7
_MARK = f'<span style="font-size:{MARK_SCALE}em; line-height:0; vertical-align:0.42em">{{}}</span>'

# The fonts of the page being filled. A macro that draws a sketch cannot see its caller's variables.
_families: ContextVar[str] = ContextVar("families")


def rich_html(text: Rich) -> Markup:
    return Markup("".join(map(_span_html, text)))


def _span_html(span: Span) -> str:
    if isinstance(span.text, Displayed):
        return displayed_html(span.text)
    return _TAGS[span.style].format(_escaped(span.text))


def _escaped(text: str) -> str:
    """Few fonts have small digits, so a fraction that has no letter of its own is built of ordinary ones."""
    return fractions.BUILT.sub(lambda found: _FRACTION.format(*fractions.parts_of(found[0])), escape(text))


def mark_html(mark: str) -> str:
    """A reference mark is small and raised, as an asterisk is already."""
    return _MARK.format(escape(mark)) if mark not in ("", "*") else mark


def cell_html(cell: Cell) -> str:
    """A cell's text, escaped, with its flagged digits marked."""
    if not cell.flagged:
        return _escaped(cell.text)
    opening = f'<mark class="{cell.verdict}">'
    letters = (f"{opening}{escape(c)}</mark>" if i in cell.flagged else escape(c) for i, c in enumerate(cell.text))
    return "".join(letters).replace(f"</mark>{opening}", "")


@dataclass(frozen=True)
class Charted:
    """What a template is given of a section's chart. `chart_url` is for one that sets it as an image."""

    chart: Picture | None

    @property
    def chart_url(self) -> str:
        return svg_url(to_svg(self.chart).encode()) if self.chart else ""


def picture_for(chart: Chart | ErrorPlot, width: float, height: float, font: Font) -> Picture:
    """matplotlib is imported here, so that a page with no chart does without it."""
    from tablegen.render.charts.files import picture_of

    return picture_of(chart, width, height, font)


def _source(name: str, style: Style) -> str | None:
    """The user's file of this name, or else ours. Only a bare name will do, so nothing outside is read."""
    for folder in filter(None, [style.templates, TEMPLATES]):
        path = folder / name
        if path.name == name and path.is_file():
            with located(path):
                return decode(read_bytes(path, limits.SPEC_BYTES), str(path))
    return None


@lru_cache(maxsize=8)
def _environment(style: Style, finalize: Callable[[Any], Any] | None) -> Environment:
    """It keeps what it has compiled, for as long as the files are unchanged."""

    def load(name: str) -> tuple[str, None, Callable[[], bool]] | None:
        source = _source(name, style)
        return None if source is None else (source, None, lambda: _source(name, style) == source)

    environment = ImmutableSandboxedEnvironment(
        loader=FunctionLoader(load),
        autoescape=finalize is None,
        finalize=finalize,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters["rich"] = rich_html
    environment.filters["svg"] = lambda sketch, name: to_svg(sketch, name, _families.get())
    environment.globals["phrases"] = phrases.NAMED
    environment.globals["stylesheet"] = lambda name: Markup(_source(name, style) or "")
    return environment


def fill(template: str, style: Style, finalize: Callable[[Any], Any] | None = None, /, **context: Any) -> str:
    """HTML templates escape all text themselves; any other kind must bring a `finalize` that does."""
    _families.set(context.get("families", SERIF))
    try:
        return _environment(style, finalize).get_template(template).render(context)
    except InputError:
        raise
    except Exception as error:  # a user's template can fail in any way that Python can
        if style.templates is None:
            raise
        place = str(style.templates)
        if isinstance(error, TemplateSyntaxError):
            place = f"{style.templates / str(error.name)}, line {error.lineno}"
        raise InputError(
            f"{place}: the template failed ({type(error).__name__}: {error}). Fix it, or remove it to use ours."
        ) from None
