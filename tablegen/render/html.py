"""HTML for the screen: one file, with real tables."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import zip_longest

from markupsafe import Markup, escape

from tablegen.basics import fractions
from tablegen.basics.richtext import plain
from tablegen.layout.document import Chart, Document, ErrorPlot, Section
from tablegen.layout.model import Cell, Column, LaidOut, Panel
from tablegen.render.charts.sizes import best_height
from tablegen.render.equations import Equation, equation_rows
from tablegen.render.print.fonts import Font
from tablegen.render.style import Style
from tablegen.render.svg import Picture, to_svg
from tablegen.render.templating import Charted, cell_html, fill, mark_html, picture_for, rich_html

# The address of a figure, from the indices of its panel, its row and its column of the body.
Link = Callable[[int, int, int], str]

_MIXED_NUMBER = (
    '<span class="figure" style="width:{}ch">{}</span>'
    '<span style="display:inline-block; width:1.3em; text-align:left">{}</span>'
)
_MEASURE, _CHART_WIDTH = 480.0, 540.0  # points


@dataclass(frozen=True)
class _Setting(Charted):
    """A section as it is set for the screen. For each panel, `groups` holds the rows of each, and `feet` the rest."""

    section: Section
    groups: list[list[Markup]]
    feet: list[Markup]
    stub_width: float
    equations: list[list[Equation]]

    @property
    def bodies(self) -> list[list[Markup]]:
        """For a template that sets no foot apart."""
        return [groups + ([feet] if feet else []) for groups, feet in zip(self.groups, self.feet, strict=True)]


def to_html(document: Document, style: Style, template: str = "screen.html", link: Link | None = None) -> str:
    return fill(template, style, document=document, settings=[_set(section, link) for section in document.sections])


def chart_html(chart: Chart, name: str) -> Markup:
    """A chart by itself, for a page that has its table already."""
    figure = Markup('<figure class="chart">{}<figcaption>{}</figcaption></figure>')
    return figure.format(to_svg(_picture(chart), name), rich_html(chart.caption))


def _picture(chart: Chart | ErrorPlot) -> Picture:
    return picture_for(chart, _CHART_WIDTH, best_height(chart, _CHART_WIDTH), Font())


def _set(section: Section, link: Link | None) -> _Setting:
    table, chart = section.table, section.chart
    rows = [_rows(panel, table, partial(link, index) if link else None) for index, panel in enumerate(table.panels)]
    return _Setting(
        _picture(chart) if chart else None,
        section,
        [
            [Markup("\n".join(own[group.start : group.stop])) for group in panel.groups]
            for panel, own in zip(table.panels, rows, strict=True)
        ],
        [Markup("\n".join(own[len(panel.rows) :])) for panel, own in zip(table.panels, rows, strict=True)],
        _stub_width(table),
        equation_rows(table.formulas, _MEASURE),
    )


def _stub_width(table: LaidOut) -> float:
    """Ems enough for any stub column. Columns that stay in view side by side must be of a known width."""
    stubs = {id(column): column for panel in table.panels for column in panel.stub}.values()
    texts = [cell.text + cell.mark for column in stubs for cell in column.cells]
    for head in (head for column in stubs for head in column.heads):
        texts += [*head.label.split(), plain(head.symbol), head.unit]
    if len(table.panels[0].stub) == 1:
        texts += [word for foot in table.panels[0].feet for word in plain(foot).split()]
    return round(1.5 + 0.5 * max([6, *map(len, texts)]), 1)


def _rows(panel: Panel, table: LaidOut, link: Callable[[int, int], str] | None) -> list[str]:
    """Rows are joined here and not in the template, where the sandbox would vet every cell. The feet come last."""
    stub = ["".join(cells) for cells in zip(*(_stub_cells(column, table) for column in panel.stub), strict=True)]
    labels = [f'<th scope="row" colspan="{len(panel.stub)}">{rich_html(foot)}</th>' for foot in panel.feet]
    columns = [(stub or [""] * len(panel.rows)) + labels]
    for index, column in enumerate(panel.body):
        texts = _texts([*column.cells, *column.foot], table)
        if link:
            texts[: len(panel.rows)] = [f'<a href="{escape(link(row, index))}">{texts[row]}</a>' for row in panel.rows]
        opening = '<td class="opens">' if panel.opens_a_group(len(panel.stub) + index) else "<td>"
        columns.append([f"{opening}{text}</td>" for text in texts])
    return [f"<tr>{''.join(cells)}</tr>" for cells in zip(*columns, strict=True)]


def _stub_cells(column: Column, table: LaidOut) -> list[str]:
    """A repeated value is hidden from the eye, but still heads its row for a screen reader."""
    openings = ['<th scope="row">', '<th scope="row" class="repeat">']
    texts = zip_longest(_texts(column.cells, table), column.repeats, fillvalue=False)
    return [f"{openings[bool(is_repeat)]}{text}</th>" for text, is_repeat in texts]


def _texts(cells: Sequence[Cell], table: LaidOut) -> list[str]:
    """Figures of unequal shape are set flush right in equal boxes, with unseen zeros to align their points."""
    distinct = {id(cell): cell for cell in cells}
    parts = {key: cell.parts for key, cell in distinct.items() if cell.number is not None}
    shapes = {(len(whole.removeprefix("±")), len(rest)) for whole, rest in parts.values()}
    before, after = (max((shape[side] for shape in shapes), default=0) for side in (0, 1))
    html, has_fractions = {}, any(fractions.ANY.match(rest) for _, rest in parts.values())
    for key, cell in distinct.items():
        text = cell_html(cell).replace("±", '<span class="bound">±</span>' if key in parts else "±") + _mark(
            cell, table
        )
        if has_fractions and key in parts:
            whole, rest = (cell_html(Cell(part)) for part in parts[key])
            text = _MIXED_NUMBER.format(before, whole, rest + _mark(cell, table))
        elif len(shapes) > 1 and key in parts:
            lacking = cell.lacking(after)
            text = f'<span class="figure" style="width:{before + after}ch" data-lacking="{lacking}">{text}</span>'
        elif cell.align == "left":
            text = f'<span style="display:block; text-align:left">{text}</span>'
        html[key] = text
    return [html[id(cell)] for cell in cells]


def _mark(cell: Cell, table: LaidOut) -> str:
    if not cell.mark:
        return ""
    notes = " ".join(plain(note.text)[:200] for note in table.footnotes if note.mark == cell.mark)
    return f'<span class="sign" title="{escape(notes)}">{mark_html(cell.mark)}</span>'
