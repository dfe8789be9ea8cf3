"""A panel drawn for print: rules as one path, and each line of heads or figures as one padded line of text.

WeasyPrint spends about a millisecond on a table cell, cuts wide tables off and cannot align on a point.
So we place every figure ourselves, from the font's own widths. Lengths here are in ems of the figures.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import ceil

from markupsafe import Markup

from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.layout.model import DASH, Cell, Column, Head, HeadCell, Panel
from tablegen.layout.split import split_to_fit
from tablegen.render.print.fonts import Font
from tablegen.render.templating import MARK_SCALE, cell_html, mark_html, rich_html

HEAD_SCALE = 0.92  # as in print.css
GROUP_GAP = 0.55
_HEAD_LINE = 1.1
_HEAD_PADDING = 0.4
_NUMBERS_HEIGHT = 1.5
_GUTTER = 1.25
_INDENT = 0.375  # of the rows, in print.css
_WIDEST_LABEL = 9.0
_MOST_AIR = 6.5  # added to a column to fill out the measure
_EXACT = 0.002

_Placed = tuple[float, float, str]  # where a piece of a line starts, its width and its HTML


@dataclass(frozen=True)
class Extent:
    """How far a column's figures reach to the left and right of the point, and its marks beyond that."""

    left: float
    right: float
    marks: float


@dataclass(frozen=True)
class HeadLine:
    """All the pieces of heads that stand at one height."""

    top: float
    html: Markup


@dataclass(frozen=True)
class Frame:
    width: float
    height: float
    leading: float
    thin_rules: str
    thick_rules: str
    heads: list[HeadLine]
    body_top: float
    groups: list[Markup]


class Compositor:
    """Measures and sets the panels of one table, so that like columns are alike in all of them."""

    def __init__(self, panels: Sequence[Panel], font: Font) -> None:
        self._font = font
        self._space = font.width(" ")
        cells: dict[object, set[Cell]] = {}
        for column in {id(column): column for panel in panels for column in panel.columns}.values():
            cells.setdefault((column.number, column.heads), set()).update(column.cells, column.foot)
        self._extents = {key: self._extent(distinct) for key, distinct in cells.items()}

    def _extent(self, cells: set[Cell]) -> Extent:
        width = self._font.width
        figures = [cell for cell in cells if cell.text != DASH and not cell.align]
        widest_word = max([width(DASH), *(width(cell.text) for cell in cells if cell.align)])
        left = max((width(cell.parts[0]) for cell in figures), default=width(DASH))
        right = max((width(cell.parts[1]) for cell in figures), default=0)
        return Extent(
            self._whole_spaces(max(left, widest_word - right)),
            self._whole_spaces(right),
            max(self._mark_width(cell) for cell in cells),
        )

    def _mark_width(self, cell: Cell) -> float:
        return self._font.width(cell.mark) * (1 if cell.mark == "*" else MARK_SCALE)

    def _extent_of(self, column: Column) -> Extent:
        return self._extents[column.number, column.heads]

    def least_widths(self, panel: Panel) -> list[float]:
        """Each is its figures, the gutter and a whole number of spaces on either side, so that all sit central."""
        bare = [self._extent_of(column).left + self._extent_of(column).right + _GUTTER for column in panel.columns]
        widths = [
            max(width + self._extent_of(column).marks, self._font.width(f"({column.number})") + _GUTTER)
            for width, column in zip(bare, panel.columns, strict=True)
        ]
        for row in reversed(panel.head_rows):
            for cell in row:
                span = slice(cell.column, cell.column + cell.columns)
                lack = max(0, self._head_width(cell.head) + _GUTTER - sum(widths[span]))
                widths[span] = [width + lack / cell.columns for width in widths[span]]
        lack = max([0, *map(self._font.rich_width, foot_labels(panel))]) + _GUTTER - sum(widths[: len(panel.stub)])
        if panel.feet:
            widths[0] += max(lack, 0)
        return [least + 2 * self._whole_spaces((width - least) / 2) for least, width in zip(bare, widths, strict=True)]

    def _whole_spaces(self, length: float) -> float:
        return ceil(length / self._space - 0.1) * self._space

    def _head_width(self, head: Head) -> float:
        font = self._font
        label = max(font.width(head.label) / 2.5, *map(font.width, head.label.split(" ")))
        return HEAD_SCALE * max(min(label, _WIDEST_LABEL), font.rich_width(head.symbol), font.width(head.unit))

    def split(self, panel: Panel, measure: float) -> list[Panel]:
        return split_to_fit(panel, lambda part: sum(self.least_widths(part)) <= measure + 1e-6)

    def edges(self, panel: Panel, measure: float) -> list[float]:
        """Where the upright rules stand, with the columns opened out towards the measure."""
        widths = self.least_widths(panel)
        step = 2 * self._space
        steps = int(min(max(measure - sum(widths), 0), _MOST_AIR * len(widths)) / step)
        each, spare = divmod(steps, len(widths))
        to_stub = min(spare // max(len(panel.stub), 1), 3)  # so that like columns of the body stay alike
        airs = [step * (each + to_stub)] * len(panel.stub) + [step * each] * len(panel.body)
        return [0.0, *accumulate(width + air for width, air in zip(widths, airs, strict=True))]

    def head_lines(self, cell: HeadCell, edges: list[float]) -> list[Rich]:
        room = (edges[cell.column + cell.columns] - edges[cell.column] - _GUTTER) / HEAD_SCALE + 0.01
        label, symbol, unit = cell.head.label, cell.head.symbol, roman(cell.head.unit)
        if cell.columns > 1:  # a spanner is run into as few lines as it has room for
            is_a_setting = "=" in plain(symbol)
            last = joined(" " if is_a_setting else ", ", [part for part in (symbol, unit) if part])
            whole = joined(", ", [part for part in (roman(label), last) if part])
            if not is_a_setting and self._font.rich_width(whole) <= room:
                return [whole]
            if self._font.rich_width(last) <= room:
                symbol, unit = last, ()
        lines = [*map(roman, self._font.wrap(label, room)), symbol, unit]
        return [line for line in lines if line]

    def _levels(self, panel: Panel, edges: list[float]) -> list[float]:
        """The top of each level of heads, and last the bottom of the lowest."""
        heights = [0.0] * len(panel.head_rows)
        for cell in sorted(panel.head_cells, key=lambda cell: cell.rows):
            span = slice(cell.level, cell.level + cell.rows)
            lines = len(self.head_lines(cell, edges))
            lack = max(0, lines * _HEAD_LINE + 2 * _HEAD_PADDING * bool(lines) - sum(heights[span]))
            heights[span] = [height + lack / cell.rows for height in heights[span]]
        return [0.0, *accumulate(heights)]

    def overhead(self, panel: Panel, edges: list[float]) -> float:
        """The height of a frame, less its groups of rows and its feet."""
        return self._levels(panel, edges)[-1] + _numbers_height(panel) + GROUP_GAP

    def frame(self, panel: Panel, groups: list[range], edges: list[float], leading: float) -> Frame:
        levels = self._levels(panel, edges)
        body_top = levels[-1] + _numbers_height(panel)
        height = body_top + GROUP_GAP + sum(len(group) * leading + GROUP_GAP for group in groups)
        feet = self._feet(panel, edges) if panel.feet and groups[-1].stop == panel.rows.stop else []
        over_feet, height = height, height + feet_height(len(feet), leading)
        first = groups[0].start
        rows = self._lines(panel, range(first, groups[-1].stop), edges)
        texts = [Markup("\n".join(rows[group.start - first : group.stop - first])) for group in groups]
        thin, thick = _rules(panel, edges, levels, height, over_feet)
        if feet:  # an empty group gives the gap above their rule
            texts += [Markup(""), Markup("\n".join(feet))]
            thin += f"M0 {over_feet:.2f}H{edges[-1]:.2f}"
        return Frame(edges[-1], height, leading, thin, thick, self._heads(panel, edges, levels), body_top, texts)

    def _heads(self, panel: Panel, edges: list[float], levels: list[float]) -> list[HeadLine]:
        """The heads and the columns' numbers, each centred in its box."""
        numbers = [
            HeadCell(Head(symbol=roman(f"({column.number})")), len(levels) - 1, position)
            for position, column in enumerate(panel.columns)
            if panel.has_column_numbers
        ]
        levels = [*levels, levels[-1] + _NUMBERS_HEIGHT]
        by_top: dict[float, list[_Placed]] = {}
        plays: dict[float, float] = {}
        for cell in panel.head_cells + numbers:
            lines, top, bottom = self.head_lines(cell, edges), levels[cell.level], levels[cell.level + cell.rows]
            middle = (edges[cell.column] + edges[cell.column + cell.columns]) / 2 / HEAD_SCALE
            for index, line in enumerate(lines):
                width = self._font.rich_width(line)
                line_top = round((top + bottom) / 2 + (index - len(lines) / 2) * _HEAD_LINE, 2)
                piece = self._boxed((middle - width / 2, width, rich_html(line)), plain(line))
                by_top.setdefault(line_top, []).append(piece)
                # Shims are slow to set, and half a space off centre shows only in lines that are stacked.
                plays[line_top] = _EXACT if len(lines) > 1 else plays.get(line_top, self._space / 2)
        return [HeadLine(top, Markup(self._padded(sorted(by_top[top]), plays[top]))) for top in sorted(by_top)]

    def _lines(self, panel: Panel, rows: range, edges: list[float]) -> list[str]:
        columns = [
            self._column(column, column.printed(rows), edges, index) for index, column in enumerate(panel.columns)
        ]
        return [self._padded(row) for row in zip(*columns, strict=True)]

    def _feet(self, panel: Panel, edges: list[float]) -> list[str]:
        stub, labels = len(panel.stub), []
        for foot in foot_labels(panel):
            width = self._font.rich_width(foot)
            labels.append(self._boxed(((edges[stub] - width) / 2 - _INDENT, width, rich_html(foot)), plain(foot)))
        columns = [
            self._column(column, column.foot, edges, index) for index, column in enumerate(panel.body, start=stub)
        ]
        above, beside = labels[: -len(panel.feet)], labels[-len(panel.feet) :]
        rows = [*([label] for label in above), *zip(beside, *columns, strict=True)]
        return [self._padded(row) for row in rows]

    def _column(self, column: Column, cells: Sequence[Cell], edges: list[float], position: int) -> list[_Placed]:
        """Figures are centred and their marks hang to the right, so far as there is room."""
        extent, left, right = self._extent_of(column), edges[position], edges[position + 1]
        slack = (right - left - _GUTTER - extent.left - extent.right) / 2
        point = self._snapped(left + _GUTTER / 2 - _INDENT + slack + extent.left - max(0, extent.marks - slack))
        placed = {id(cell): self._placed(cell, point, extent) for cell in {id(cell): cell for cell in cells}.values()}
        return [placed[id(cell)] for cell in cells]

    def _boxed(self, piece: _Placed, text: str) -> _Placed:
        """Text that is shaped, or runs from right to left, gets a box of its own and so cannot shift its neighbours."""
        start, width, html = piece
        if self._font.is_plain(text):
            return piece
        return start, width, f'<span style="display:inline-block; width:{width:.3f}em; text-align:center">{html}</span>'

    def _placed(self, cell: Cell, point: float, extent: Extent) -> _Placed:
        start = point - self._font.width(cell.parts[0])
        if cell.align == "left":
            start = point - extent.left
        elif cell.align or cell.text == DASH:
            start = self._snapped(point + (extent.right - extent.left - self._font.width(cell.text)) / 2)
        width = self._font.width(cell.text) + self._mark_width(cell)
        return self._boxed((start, width, cell_html(cell) + mark_html(cell.mark)), cell.text)

    def _snapped(self, position: float) -> float:
        """In STIX a digit is two spaces wide and a point one, so on this grid spaces alone can do the padding."""
        return round(position / self._space) * self._space

    def _padded(self, placed: Sequence[_Placed], play: float = _EXACT) -> str:
        """Spaces, and a shim wherever they would leave a piece more than `play` from its place."""
        line, reached = [], 0.0
        for start, width, html in placed:
            if html:
                spaces = max(round((start - reached) / self._space), 0)
                reached += spaces * self._space
                line.append(" " * spaces)
                if abs(start - reached) > play:
                    line.append(f'<span style="margin-left:{start - reached:.3f}em"></span>')
                    reached = start
                line.append(html)
                reached += width
        return "".join(line) or " "


def foot_labels(panel: Panel) -> list[Rich]:
    """The lines that label the feet. The first word of a long label goes on a line above, to keep the stub narrow.

    Interpolation
    error along n     ±0.002
    error along p     ±0.001
    """
    if not panel.feet:
        return []
    opening = plain(panel.feet[0][:1])
    first_word, _, others = opening.partition(" ")
    is_shared = all(plain(foot[:1]) == opening for foot in panel.feet)
    if not others or not is_shared:
        return list(panel.feet)
    return [roman(first_word), *((*roman(others), *foot[1:]) for foot in panel.feet)]


def _numbers_height(panel: Panel) -> float:
    return _NUMBERS_HEIGHT if panel.has_column_numbers else 0


def feet_height(count: int, leading: float) -> float:
    return count * leading + 2 * GROUP_GAP if count else 0


def _rules(panel: Panel, edges: list[float], levels: list[float], height: float, over_feet: float) -> tuple[str, str]:
    """The thin rules and the thick ones, as SVG paths."""
    thin = [f"M0 {y:.2f}H{edges[-1]:.2f}" for y in (0, levels[-1], levels[-1] + _numbers_height(panel))]
    thick = [f"M0 {y:.2f}H{edges[-1]:.2f}" for y in (-0.22, height)]
    tops: dict[int, float] = {}
    for cell in panel.head_cells:
        if cell.column:
            tops.setdefault(cell.column, levels[cell.level])
        if (bottom := levels[cell.level + cell.rows]) < levels[-1]:
            thin.append(f"M{edges[cell.column]:.2f} {bottom:.2f}H{edges[cell.column + cell.columns]:.2f}")
    for column, top in tops.items():
        is_heavy = column == len(panel.stub) or panel.opens_a_group(column)
        end = over_feet if column < len(panel.stub) else height
        (thick if is_heavy else thin).append(f"M{edges[column]:.2f} {top:.2f}V{end:.2f}")
    return "".join(thin), "".join(thick)
