"""HTML for the screen: one file, with real tables."""

from dataclasses import dataclass

from markupsafe import Markup, escape

from tablegen.basics.richtext import plain
from tablegen.layout.document import Document, Section
from tablegen.layout.model import DASH, Cell, Column, LaidOut, Panel
from tablegen.render.equations import Equation, equation_rows
from tablegen.render.style import Style
from tablegen.render.templating import cell_html, fill, svg_url

_MEASURE = 560.0
_CHART_SIZE = (560.0, 400.0)


@dataclass(frozen=True)
class _Setting:
    """A section as it is set for the screen. `bodies` holds, for each panel, the rows of each group."""

    section: Section
    bodies: list[list[Markup]]
    stub_width: float
    equations: list[list[Equation]]
    chart_url: str


def to_html(document: Document, style: Style, template: str = "screen.html") -> str:
    return fill(template, style, document=document, settings=[_set(section) for section in document.sections])


def _set(section: Section) -> _Setting:
    chart_url = ""
    if section.chart:
        from tablegen.render.charts import draw

        chart_url = svg_url(draw(section.chart, "svg", *_CHART_SIZE))
    table = section.table
    bodies = [_groups(panel, table) for panel in table.panels]
    return _Setting(section, bodies, _stub_width(table), equation_rows(table.formulas, _MEASURE), chart_url)


def _stub_width(table: LaidOut) -> float:
    """Ems enough for any stub column. Columns that stay in view side by side must be of a known width."""
    stubs = {id(column): column for panel in table.panels for column in panel.stub}.values()
    texts = [cell.text + cell.mark for column in stubs for cell in column.cells]
    for head in (head for column in stubs for head in column.heads):
        texts += [*head.label.split(), plain(head.symbol), head.unit]
    return round(1.5 + 0.5 * max([6, *map(len, texts)]), 1)


def _groups(panel: Panel, table: LaidOut) -> list[Markup]:
    """Rows are joined here and not in the template, where the sandbox would vet every cell."""
    columns = [_stub_cells(column, table) for column in panel.stub]
    columns += [_cells(column, "<td>{}</td>", table) for column in panel.body]
    rows = [f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True)]
    return [Markup("\n".join(rows[group.start : group.stop])) for group in panel.groups]


def _stub_cells(column: Column, table: LaidOut) -> list[str]:
    """A repeated value is hidden from the eye, but still heads its row for a screen reader."""
    cells = _cells(column, '<th scope="row">{}</th>', table)
    for row, is_repeat in enumerate(column.repeats):
        if is_repeat:
            cells[row] = cells[row].replace(">", ' class="repeat">', 1)
    return cells


def _cells(column: Column, element: str, table: LaidOut) -> list[str]:
    """Figures of unequal shape are set flush right in equal boxes, with unseen zeros to align their points."""
    distinct = {id(cell): cell for cell in column.cells}
    parts = {key: cell.text.partition(".") for key, cell in distinct.items() if cell.text not in ("", DASH)}
    shapes = {(len(whole), len(point + fraction)) for whole, point, fraction in parts.values()}
    before, after = (max((shape[side] for shape in shapes), default=0) for side in (0, 1))
    html = {}
    for key, cell in distinct.items():
        text = cell_html(cell) + _mark(cell, table)
        if len(shapes) > 1 and key in parts:
            lacking = cell.lacking(after)
            text = f'<span class="figure" style="width:{before + after}ch" data-lacking="{lacking}">{text}</span>'
        html[key] = element.format(text)
    return [html[id(cell)] for cell in column.cells]


def _mark(cell: Cell, table: LaidOut) -> str:
    if not cell.mark:
        return ""
    notes = " ".join(plain(note.text)[:200] for note in table.footnotes if note.mark in cell.mark)
    return f'<span class="sign" title="{escape(notes)}">{cell.mark}</span>'
