"""What goes with laid-out tables to make a page or a book: charts, drawings, articles and a cover."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from tablegen.basics.richtext import Rich
from tablegen.layout.model import Head, LaidOut, Paragraph
from tablegen.layout.sketch import Sketch
from tablegen.spec.language import Language


@dataclass(frozen=True)
class Curve:
    label: Rich
    x: list[float]
    y: list[float]


@dataclass(frozen=True)
class Plot:
    """The values in `y` are of one kind, and share an axis."""

    y: list[Head]
    curves: list[Curve]


@dataclass(frozen=True)
class Chart:
    x: Head
    plots: list[Plot]
    caption: Rich
    decimal_mark: str = "."


@dataclass(frozen=True)
class Drawing:
    """It can stand among paragraphs. A template that does not draw sketches sets its caption as one."""

    sketch: Sketch
    text: Rich
    lead: str = ""


@dataclass(frozen=True)
class ErrorPlot:
    """Each checked figure's error in units of its last place against its line in the file, by verdict."""

    points: list[Curve]
    caption: Rich


@dataclass(frozen=True)
class Listing:
    """A table of words. `widths` are per cent of the whole."""

    heads: list[str]
    widths: list[int]
    rows: list[list[Rich]]


@dataclass(frozen=True)
class Answer:
    """What a calculation sheet opens with. A template that does not know it sets it as a paragraph."""

    lead: str
    text: Rich
    is_answer: bool = True


@dataclass(frozen=True)
class Article:
    title: str
    blocks: Sequence[Paragraph | Listing | Drawing | Answer]


@dataclass(frozen=True)
class Section:
    """`findings` and `plates` are always empty. Templates that were copied from earlier releases ask for them."""

    table: LaidOut
    chart: Chart | ErrorPlot | None = None
    drawing: Drawing | None = None
    findings: tuple[()] = ()
    plates: tuple[()] = ()


@dataclass(frozen=True)
class Cover:
    """`differences` say how the book differs from the treatise."""

    subtitle: str
    statement: str
    differences: str = ""


@dataclass(frozen=True)
class Document:
    """With a cover it is a book, and gains a title page and contents. If it `runs_on`, short tables share a page."""

    title: str
    sections: list[Section]
    cover: Cover | None = None
    front: list[Article] = field(default_factory=list)
    back: list[Article] = field(default_factory=list)
    language: Language = field(default_factory=Language)
    runs_on: bool = False
