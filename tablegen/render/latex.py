"""A whole LaTeX document, with booktabs and longtable."""

import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from tablegen.basics import fractions
from tablegen.basics.richtext import GREEK, Rich
from tablegen.layout.model import Cell, Column, LaidOut, Panel
from tablegen.render.print.compositor import Compositor
from tablegen.render.print.fonts import Font
from tablegen.render.style import Style
from tablegen.render.templating import fill

_SIZE = 9.0
_WIDENING = 1.1  # Latin Modern, against the STIX that we can measure
_LONGEST_UNBROKEN = 20
# Latin Modern has no Cyrillic or Greek, so LuaLaTeX falls back on whichever of these the compiling machine has.
_BROAD_FONTS = (
    "CMU Serif", "NewComputerModern10", "Times New Roman", "Liberation Serif", "Libertinus Serif",
    "Noto Serif", "DejaVu Serif",
)  # fmt: skip
_GREEK_WORD = re.compile("([\u0370-\u03ff\u1f00-\u1fff]{2,})")

_SPECIALS = {
    **{letter: "\\" + letter for letter in "#$%&_{}"},
    **{letter: rf"\ensuremath{{\{name}}}" for name, letter in GREEK.items()},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "[": "{[}", "]": "{]}",
    "*": "{*}", "`": r"\textasciigrave{}", '"': r"\textquotedbl{}", "-": "{-}", "\u00a0": "~", "—": "---", "–": "--",
    "−": r"\ensuremath{-}", "′": r"\ensuremath{'}", "≤": r"\ensuremath{\le}", "≥": r"\ensuremath{\ge}",
    "±": r"\ensuremath{\pm}", "≠": r"\ensuremath{\ne}",
    "√": r"\ensuremath{\surd}", "‖": r"\ensuremath{\|}", "†": r"\dag{}", "‡": r"\ddag{}", "…": r"\dots{}",
    "‘": "`", "’": "'", "“": "``", "”": "''",
}  # fmt: skip


class Tex(str):
    """Text that is TeX already. The template escapes everything else."""


@dataclass(frozen=True)
class _Tabular:
    """Columns have set widths, in points, so that heads stand over their figures after a single run."""

    caption: Rich
    widths: list[float]
    heads: Tex
    groups: list[Tex]


def to_latex(table: LaidOut, style: Style) -> str:
    font, measure = Font(), style.paper.measure / _SIZE / _WIDENING
    compositor = Compositor(table.panels, font)
    panels = [panel for whole in table.panels for panel in compositor.split(whole, measure)]
    tabulars = [_tabular(panel, compositor, measure) for panel in panels]
    formulas = [(Tex(formula.tex), formula.equation) for formula in table.formulas]
    context = {"table": table, "tabulars": tabulars, "formulas": formulas, "paper": style.paper}
    draft = fill("table.tex", style, _finalize, rare=[], fonts=[], **context)
    # pdfLaTeX stops at a character that it has no font for, so the template declares those that it may lack.
    rare = [(letter, f"{ord(letter):04X}") for letter in sorted(set(draft)) if not letter.isascii()]
    foreign = [letter for letter, _ in rare if letter.isalpha() and unicodedata.name(letter, "")[:5] != "LATIN"]
    fonts = [*_BROAD_FONTS, *dict.fromkeys(font.face_for(letter).name for letter in foreign)] if foreign else []
    return fill(
        "table.tex", style, _finalize, rare=rare, fonts=[Tex(re.sub(r"[^\w ]", "", font)) for font in fonts], **context
    )


def _finalize(value: object) -> str:
    if isinstance(value, Tex):
        return value
    return _rich(value) if isinstance(value, tuple) else _escaped(str(value))


def _escaped(text: str) -> str:
    """A Greek letter alone is a symbol, but a Greek word is text."""
    if fraction := fractions.ANY.search(text):
        above, below = fractions.parts_of(fraction[0])
        before, after = _escaped(text[: fraction.start()]), _escaped(text[fraction.end() :])
        return rf"{before}\ensuremath{{\frac{{{above}}}{{{below}}}}}{after}"
    pieces = enumerate(_GREEK_WORD.split(unicodedata.normalize("NFC", text)))
    return "".join(
        letter if index % 2 else _SPECIALS.get(letter, letter) for index, piece in pieces for letter in piece
    )


def _rich(text: Rich) -> str:
    commands = {"roman": "{}", "break": r"\newline ", "italic": r"\textit{{{}}}", "subscript": r"\textsubscript{{{}}}"}
    return "".join(commands[span.style].format(_escaped(span.text)) for span in text)


def _heads(panel: Panel, compositor: Compositor, edges: list[float]) -> str:
    """A head that spans several levels is written in the lowest of them."""
    cells, lines = panel.head_cells, []
    depth = len(panel.head_rows)
    for level in range(1, depth + 1):
        entries, rules, position = [], "", 0
        for cell in sorted((c for c in cells if c.level + c.rows == level), key=lambda cell: cell.column):
            entries += [""] * (cell.column - position)
            stack = r"\\".join(map(_rich, compositor.head_lines(cell, edges)))
            entries.append(rf"\multicolumn{{{cell.columns}}}{{c}}{{\stack{{{stack}}}}}")
            position = cell.column + cell.columns
            rules += rf"\cmidrule(lr){{{cell.column + 1}-{position}}}"
        lines.append(" & ".join(entries) + r" \\" + (rules if level < depth else ""))
    numbers = " & ".join(f"({column.number})" for column in panel.columns) + r" \\"
    return "\n".join([*lines, numbers] if panel.has_column_numbers else lines)


def _cells(column: Column, rows: range) -> list[str]:
    """Phantom digits give every figure the shape of the longest, so that centring aligns their points."""
    cells = [*column.printed(rows), *column.foot]
    parts = {cell: cell.parts for cell in dict.fromkeys(cells) if cell.number is not None}
    widest = max((whole for whole, _ in parts.values()), key=len, default="")
    after = max((len(rest) for _, rest in parts.values()), default=0)
    any_fraction = next((rest for _, rest in parts.values() if fractions.ANY.match(rest)), "")

    def padded(cell: Cell) -> str:
        mark = rf"\textsuperscript{{{_escaped(cell.mark)}}}" if cell.mark != "*" else _escaped(cell.mark)
        text = _escaped(cell.text) + (rf"\rlap{{{mark}}}" if cell.mark else "")
        if cell not in parts:
            return text + (r"\hfill\null" if cell.align == "left" else "")
        whole = parts[cell][0]
        before = rf"\padto{{{_escaped(widest)}}}{{{_escaped(whole)}}}"
        is_short = (len(whole), whole[:1].isdigit()) != (len(widest), widest[:1].isdigit())
        lacking = cell.lacking(after)
        if any_fraction:
            lacking = "" if parts[cell][1] else _escaped(any_fraction)
        return (before if is_short else "") + text + (rf"\phantom{{{lacking}}}" if lacking else "")

    return list(map(cache(padded), cells))


def _tabular(panel: Panel, compositor: Compositor, measure: float) -> _Tabular:
    edges = compositor.edges(panel, measure)
    widths = [round((right - left) * _SIZE * _WIDENING, 1) for left, right in pairwise(edges)]
    columns = [_cells(column, panel.rows) for column in panel.columns]
    rows = [" & ".join(row) for row in zip(*columns, strict=False)]
    groups = []
    for group in panel.groups:
        row_end = r" \\*" if len(group) <= _LONGEST_UNBROKEN else r" \\"  # the star forbids a page break
        groups.append(Tex(f"{row_end}\n".join(rows[group.start : group.stop]) + r" \\"))
    labels = [rf"\multicolumn{{{len(panel.stub)}}}{{c}}{{{_rich(foot)}}}" for foot in panel.feet]
    feet = zip(labels, *(column[len(panel.rows) :] for column in columns[len(panel.stub) :]), strict=True)
    if labels:
        groups[-1] = Tex("\n".join([f"{groups[-1]}*", r"\midrule", *(" & ".join(row) + r" \\" for row in feet)]))
    return _Tabular(panel.caption, widths, Tex(_heads(panel, compositor, edges)), groups)
