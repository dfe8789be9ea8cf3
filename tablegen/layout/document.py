"""What goes with laid-out tables to make a page or a book: charts, articles and a cover."""

from dataclasses import dataclass, field

from tablegen.basics.richtext import Rich
from tablegen.layout.model import Head, LaidOut, Paragraph


@dataclass(frozen=True)
class Curve:
    label: str
    x: list[float]
    y: list[float]


@dataclass(frozen=True)
class Plot:
    y: Head
    curves: list[Curve]


@dataclass(frozen=True)
class Chart:
    """`family` names the input that tells the curves apart."""

    x: Head
    family: Head | None
    plots: list[Plot]
    caption: Rich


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
class Article:
    title: str
    blocks: list[Paragraph | Listing]


@dataclass(frozen=True)
class Section:
    table: LaidOut
    chart: Chart | ErrorPlot | None = None
    findings: list[Paragraph | Listing] = field(default_factory=list)


@dataclass(frozen=True)
class Cover:
    subtitle: str
    statement: str


@dataclass(frozen=True)
class Document:
    """With a cover it is a book, and gains a title page and contents."""

    title: str
    sections: list[Section]
    cover: Cover | None = None
    front: list[Article] = field(default_factory=list)
    back: list[Article] = field(default_factory=list)
