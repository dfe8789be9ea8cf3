"""A table as plain text, in columns."""

import textwrap
from itertools import zip_longest

from rich.cells import cell_len

from tablegen.basics.richtext import plain
from tablegen.layout.model import Column, Head, HeadCell, LaidOut, Panel, Paragraph
from tablegen.layout.split import split_to_fit

_GAP = "  "
_PROSE_WIDTH = 100
_LABEL_WIDTH = 12


def to_text(table: LaidOut, width: int | None = None) -> str:
    """With a `width`, a panel that is wider is split."""
    measure = min(width or _PROSE_WIDTH, _PROSE_WIDTH)
    blocks = [wrapped(table.full_title, measure) + "\n" + wrapped(plain(table.conditions), measure)]
    for whole in table.panels:
        texts = {column.number: aligned(column, whole.rows) for column in whole.columns}
        blocks += [
            wrapped(plain(panel.caption), measure) + "\n" + _panel(panel, texts)
            for panel in split_to_fit(whole, lambda part: _span(_widths(part, texts)) <= (width or 1e9))  # noqa: B023
        ]
    blocks.append("\n".join(wrapped(f"{note.mark} {plain(note.text)}".strip(), measure) for note in table.footnotes))
    blocks.append(
        "\n".join(f"{formula.text}   ({formula.equation})".removesuffix("   ()") for formula in table.formulas)
    )
    blocks.append("\n".join(_paragraph(paragraph, measure) for paragraph in table.paragraphs))
    return "\n\n".join(filter(None, (block.strip("\n") for block in blocks))).replace("\u00a0", " ")


def _paragraph(paragraph: Paragraph, measure: int) -> str:
    """A line of working is left whole, as a formula is."""
    first, *others = paragraph.lines
    return "\n  ".join([wrapped(first, measure), *others])


def wrapped(text: str, measure: int = _PROSE_WIDTH, indent: str = "") -> str:
    return textwrap.fill(text, max(measure, 20), initial_indent=indent, subsequent_indent=indent or "  ")


def aligned(column: Column, rows: range) -> list[str]:
    """The column's cells, all of one length, with their points in line."""
    parts = [(cell.parts[0], cell.parts[1] + cell.mark) for cell in [*column.printed(rows), *column.foot]]
    if any(whole for whole, _ in parts[: len(rows)]):  # A lone fraction stands under those that follow a whole number.
        parts = [(whole, rest if whole or "/" not in rest else f" {rest}") for whole, rest in parts]
    before, after = (max(cell_len(part[side]) for part in parts) for side in (0, 1))
    return [" " * (before - cell_len(whole)) + whole + rest.ljust(after) for whole, rest in parts]


def _head_lines(head: Head, width: int) -> list[str]:
    return (
        textwrap.wrap(head.label, max(width, _LABEL_WIDTH), break_long_words=False, break_on_hyphens=False)
        + head.lines[bool(head.label) :]
    )


def _span(widths: list[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _covered(cell: HeadCell) -> slice:
    return slice(cell.column, cell.column + cell.columns)


def _widths(panel: Panel, texts: dict[int, list[str]]) -> list[int]:
    widths = [max(cell_len(texts[column.number][0]), len(f"({column.number})")) for column in panel.columns]
    widths[0] += max([0, *(cell_len(plain(foot)) - _span(widths[: len(panel.stub)]) for foot in panel.feet)])
    for cell in (cell for row in reversed(panel.head_rows) for cell in row):
        room = _span(widths[_covered(cell)])
        lack = max(0, max(map(cell_len, _head_lines(cell.head, room)), default=0) - room)
        widths[_covered(cell)] = [width - (-lack // cell.columns) for width in widths[_covered(cell)]]
    return widths


def _centred(text: str, width: int) -> str:
    return text.center(width - cell_len(text) + len(text))


def _panel(panel: Panel, texts: dict[int, list[str]]) -> str:
    widths, head_rows = _widths(panel, texts), panel.head_rows
    lines = ["═" * _span(widths)]
    for level in range(len(head_rows)):
        # A head that spans several levels is written in the lowest of them.
        ending = {cell.column: cell for cell in panel.head_cells if cell.level + cell.rows == level + 1}
        stacks, position = [], 0
        while position < len(widths):
            cell = ending.get(position) or HeadCell(Head(), level, position)
            room = _span(widths[_covered(cell)])
            stacks.append((room, _head_lines(cell.head, room)))
            position += cell.columns
        rooms = [room for room, _ in stacks]
        upward = zip_longest(*(reversed(stack) for _, stack in stacks), fillvalue="")
        lines += [_GAP.join(map(_centred, row, rooms)) for row in reversed(list(upward))]
        if level < len(head_rows) - 1:
            lines.append(_GAP.join(("─" if stack else " ") * room for room, stack in stacks))
    lines += [
        _GAP.join(f"({c.number})".center(w) for c, w in zip(panel.columns, widths, strict=True)),
        "─" * _span(widths),
    ]
    rows = [
        _GAP.join(map(_centred, row, widths)) for row in zip(*(texts[c.number] for c in panel.columns), strict=False)
    ]
    for group in panel.groups:
        lines += [*rows[group.start : group.stop], ""]
    if panel.feet:
        lines[-1] = "─" * _span(widths)
        rooms = [_span(widths[: len(panel.stub)]), *widths[len(panel.stub) :]]
        feet = zip(map(plain, panel.feet), *(texts[c.number][len(panel.rows) :] for c in panel.body), strict=True)
        lines += [*(_GAP.join(map(_centred, row, rooms)) for row in feet), ""]
    lines[-1] = "═" * _span(widths)
    return "\n".join(line.rstrip() for line in lines)
