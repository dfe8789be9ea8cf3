"""Choosing a table's size of type and dividing it among pages. Lengths here are in points."""

from dataclasses import dataclass, field

from tablegen.basics import progress
from tablegen.basics.richtext import Rich, plain
from tablegen.errors import InputError
from tablegen.layout.document import Chart, Section
from tablegen.layout.model import Footnote, LaidOut, Panel
from tablegen.render.charts.sizes import best_height, least_height
from tablegen.render.equations import Equation
from tablegen.render.print.compositor import GROUP_GAP, Compositor, Frame, feet_height, foot_labels
from tablegen.render.print.fonts import Font
from tablegen.render.print.heights import CAPTION, FRAME_GAP, Heights
from tablegen.render.style import Paper

_SIZES = (10.0, 9.5, 9.0, 8.5, 8.0, 7.5)
_SIZE_WHEN_SPLIT = 9.5
_SMALLEST_SIZE = 3.5
# In order of preference. The last two are used only to fill a page, or to save one.
_LEADINGS = (1.5, 1.42, 1.35, 1.25, 1.7, 1.16)
_CLOSE_LEADING = 1.25
_LONGEST_GROUP = 20

_SLACK = 6.0
_PLATE = 1.15  # A plate is this many times as high as it is wide. A taller one would distort its curves.
_MOST_CONDITION_LINES = 8
_WELL_FILLED = 0.8  # A page that is filled to less than this share of its depth looks unfinished.


@dataclass(frozen=True)
class Block:
    caption: Rich
    frame: Frame


@dataclass(frozen=True)
class Page:
    blocks: list[Block]
    footnotes: list[Footnote]


@dataclass(frozen=True)
class Paginated:
    """Conditions too long to head every page go with the notes instead. The chart takes what room suits it."""

    size: float
    pages: list[Page]
    conditions_in_head: bool
    chart_height: float


@dataclass
class _Part:
    """A panel that fits the measure. Its overhead, in ems, is the height of all but its rows."""

    panel: Panel
    edges: list[float]
    overhead: float
    caption_height: float


@dataclass
class _Plan:
    size: float
    leading: float
    pages: list[list[tuple[_Part, list[range]]]] = field(default_factory=lambda: [[]])
    used: float = 0.0  # of the last page
    filled: list[float] = field(default_factory=list)  # of each page before it


def _flowed(heights: list[float], used: float, depth: float) -> list[float]:
    """How much of each page is filled, when blocks that cannot be broken follow what is `used` of the first."""
    pages = [used]
    for height in filter(None, heights):
        if pages[-1] + height > depth:
            pages.append(0)
        pages[-1] += height
    return pages


def paginate(
    section: Section, equations: list[list[Equation]], font: Font, paper: Paper, shares_pages: bool = False
) -> Paginated:
    """The fewest pages, and on those the largest and most open type. A table that may share a page is set close."""
    table, heights = section.table, Heights(font, paper.measure)
    conditions, footnotes = heights.of_conditions(table), heights.of_footnotes(table)
    conditions_in_head = conditions <= _MOST_CONDITION_LINES * CAPTION[1]
    footnotes_on_each_page = footnotes <= paper.depth / 5
    head = heights.of_title(table) + (conditions if conditions_in_head else 0)
    room = paper.depth - _SLACK - head - (footnotes if footnotes_on_each_page else 0)
    notes = heights.of_notes(section, equations, 0 if conditions_in_head else conditions)
    caption = heights.of_chart_caption(section)
    least = min(least_height(section.chart, paper.measure) + caption, paper.depth - _SLACK) if section.chart else 0

    def after(plan: _Plan, *more: float) -> list[float]:
        return _flowed([*notes, *more], paper.depth - room + plan.used, paper.depth)

    def cost(plan: _Plan) -> list[int]:
        """The pages in all; those left too empty on the way; and the pages of the table itself."""
        filled = after(plan, least)
        gaps = sum(
            used < _WELL_FILLED * paper.depth
            for used in [*(paper.depth - room + one for one in plan.filled), *filled[:-1]]
        )
        return [len(plan.pages) + len(filled), gaps, len(plan.pages)]

    compositor = Compositor(table.panels, font)
    plans = _plans(table, compositor, heights, room)
    plans = [plan for plan in plans if plan.leading <= _CLOSE_LEADING or not shares_pages]
    plan = min(plans, key=lambda plan: (cost(plan), plan.leading in _LEADINGS[-2:]))

    pages = []
    for placed in plan.pages:
        progress.stop_if_cancelled()
        blocks = [Block(p.panel.caption, compositor.frame(p.panel, rows, p.edges, plan.leading)) for p, rows in placed]
        if footnotes_on_each_page:
            pages.append(Page(blocks, _footnotes_used(table, placed)))
        else:
            pages.append(Page(blocks, table.footnotes if placed is plan.pages[-1] else []))
    above_chart = after(plan, least)[-1] - least
    left = paper.depth - _SLACK - above_chart - caption
    chart_height = max(min(left, _wanted_chart_height(section, above_chart, left, paper)), 0)
    return Paginated(plan.size, pages, conditions_in_head, chart_height)


def _wanted_chart_height(section: Section, above_chart: float, left: float, paper: Paper) -> float:
    """A chart that has most of a page to itself is drawn as a plate, which fills it and is easier to read from."""
    if not section.chart:
        return 0
    best = best_height(section.chart, paper.measure, left)
    is_a_plate = above_chart < paper.depth / 3 and isinstance(section.chart, Chart)
    return max(best, _PLATE * paper.measure) if is_a_plate else best


def _plans(table: LaidOut, compositor: Compositor, heights: Heights, room: float) -> list[_Plan]:
    """The ways to set the table, from the largest and most open type to the smallest and closest."""
    plans = []
    for size in _sizes(table, compositor, heights.measure)[:3]:
        parts = [
            _Part(panel, edges, compositor.overhead(panel, edges), heights.of_text(plain(panel.caption), CAPTION))
            for whole in table.panels
            for panel in compositor.split(whole, heights.measure / size)
            for edges in [compositor.edges(panel, heights.measure / size)]
        ]
        plans += [_fill(_Plan(size, leading), parts, room) for leading in _LEADINGS]
    return plans


def _sizes(table: LaidOut, compositor: Compositor, measure: float) -> list[float]:
    """The sizes at which the table fits whole; failing those, the one at which to split it."""
    distinct = {tuple(column.heads for column in panel.columns): panel for panel in table.panels}.values()
    widest = max(sum(compositor.least_widths(panel)) for panel in distinct)
    if sizes := [size for size in _SIZES if size * widest <= measure]:
        return sizes if len(table.panels) * len(table.panels[0].rows) <= 1000 else sizes[:3][-1:]
    singly = (panel.with_body([column]) for panel in distinct for column in panel.body)
    size = min(_SIZE_WHEN_SPLIT, measure / max(sum(compositor.least_widths(panel)) for panel in singly))
    if size < _SMALLEST_SIZE:
        raise InputError(f"{table.name}: its stub is too wide for the page. Name fewer inputs in [layout] rows.")
    return [size]


def _fill(plan: _Plan, parts: list[_Part], room: float) -> _Plan:
    for part in parts:
        groups = [
            group[cut : cut + _LONGEST_GROUP]
            for group in part.panel.groups
            for cut in range(0, len(group), _LONGEST_GROUP)
        ]
        heights = [(len(group) * plan.leading + GROUP_GAP) * plan.size for group in groups]
        heights[-1] += feet_height(len(foot_labels(part.panel)), plan.leading) * plan.size
        overhead = part.overhead * plan.size + part.caption_height + FRAME_GAP
        # A panel is not begun in a scrap of a page, nor broken if it would stand whole on the next.
        whole = overhead + sum(heights)
        if plan.used + whole > room and (whole <= room or plan.used > room / 2) and plan.pages[-1]:
            plan.pages.append([])
            plan.filled.append(plan.used)
            plan.used = 0
        start = 0
        while True:
            stop, plan.used = start + 1, plan.used + overhead + heights[start]
            while stop < len(groups) and plan.used + heights[stop] <= room:
                stop, plan.used = stop + 1, plan.used + heights[stop]
            if len(groups) - stop == 1 and stop - start > 2:  # no last group alone on its page
                stop -= 1
            plan.pages[-1].append((part, groups[start:stop]))
            if stop == len(groups):
                break
            plan.pages.append([])
            plan.filled.append(plan.used)
            start, plan.used = stop, 0
    return plan


def _footnotes_used(table: LaidOut, placed: list[tuple[_Part, list[range]]]) -> list[Footnote]:
    if not table.footnotes:
        return []
    marks = {
        cell.mark
        for part, groups in placed
        for column in part.panel.columns
        for cell in column.cells[groups[0].start : groups[-1].stop]
    }
    return [note for note in table.footnotes if not note.mark or note.mark in marks]
