"""The few ways in which a sheet may be laid out. A check chooses among them by how well their figures fit."""

import math
import operator
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from tablegen.checker.describing.description import FIGURES, HEADS, LEFT_OUT, Description
from tablegen.checker.structure.blocks import split_into_blocks
from tablegen.checker.structure.cells import lines_of
from tablegen.checker.structure.last_digits import with_last_digits_across
from tablegen.checker.structure.line_kinds import non_data_rows
from tablegen.checker.structure.model import Block, Departure, Structure, Table
from tablegen.checker.structure.second_halves import with_stub_repeated
from tablegen.checker.structure.split_labels import with_split_figures_joined, with_split_labels_joined
from tablegen.checker.structure.stacked_values import WAYS_TO_GROUP_LINES
from tablegen.checker.structure.tables import tables_of
from tablegen.checker.structure.unfolding import (
    cut_at_columns,
    cut_at_stubs,
    is_surely_folded,
    joined_sideways,
    panel_counts,
    turned,
    unfolded,
    with_stub_first,
    without_headless_columns,
)
from tablegen.reading.rows import Sheet

# Each penalty is in bits, so a layout that is half as common as another costs one more.
# This is very common in narrow tables.
_UNFOLDED = Departure("side-by-side", "panels stand side by side", 1.0)
# 'Flow at 60 degrees' is a common header.
LEVELS_IGNORED = Departure("no-levels", "numbers in the headers are not inputs", 1.0)
# Few tables are, and almost any grid can be read that way.
_TURNED = Departure("on-its-side", "the table is on its side", 4.0)
# This is as rare, and gives the search many more fields.
_STACKED = Departure("stacked", "the lines hold different values", 4.0)
# Few tables have it so, but it is easily seen.
_STUB_INSIDE = Departure("stub-inside", "the stub stands among the figures", 2.0)
# A scan's margin may make such a column.
_NO_HEADER_NO_PART = Departure("specks", "columns without headers are specks", 2.0)
# This is usual in tables of one input.
LAST_DIGITS_ACROSS = Departure("last-digits", "the headers continue the stub", 2.0)
# Nothing on the page supports this.
_LEVEL_SUPPLIED = Departure("level-supplied", "the spec supplies a header level", 6.0)
# The likeliest cut is usually right. A description names its cut, so this needs no code.
OTHER_CUT = Departure("", "the text is cut into cells in a less likely way", 1.0)
_PENALTY_PER_MOVED_HEADER = 2.0  # The likeliest count of header rows is usually right.

# How many more rows of numbers to take as headers than the likeliest number, in the order in which they are tried.
_EXTRA_HEADERS_TRIED = (0, 1, -1, 2)
_MAX_ROWS_WITH_STACKED_VALUES = 2_000  # A longer file was written by a program, which gives each value a column.


@dataclass(frozen=True)
class LayoutHints:
    """What the user's description and spec say about the layout.

    `header_lines` are the lines that give inputs, and `further_stubs` the columns at which a further panel begins.
    `named_values` has the number that each name stands for, where a spec prints names in place of an input's values.
    No layout with more than the `max_penalty` is worked out.
    """

    description: Description = field(default_factory=Description)
    header_lines: Collection[int] = ()
    further_stubs: Collection[int] = ()
    named_values: Mapping[str, str] = field(default_factory=dict)
    max_penalty: float = math.inf

    def allow(self, departures: list[Departure]) -> bool:
        layout = self.description.layout
        if layout is None:
            return sum(departure.penalty for departure in departures) <= self.max_penalty
        return all(departure.code in layout for departure in departures)


def structures(sheet: Sheet, hints: LayoutHints | None = None) -> Iterator[Structure]:
    """The ways in which the sheet may be laid out, with the plainest first and no two alike.

    If the description names a layout, only that is offered.
    """
    hints = hints or LayoutHints()
    lines = with_split_figures_joined(with_split_labels_joined(lines_of(sheet.rows, hints.named_values)))
    non_data = non_data_rows(lines)
    said = hints.description
    left_out, header_lines = said.having("line", LEFT_OUT), {*hints.header_lines, *said.having("line", HEADS)}
    kept, second_headers = with_stub_repeated([line for line in lines if line and line[0].row.line not in left_out])
    shapes_seen = set()
    likely_body: set[int] = set()
    for extra_headers in _EXTRA_HEADERS_TRIED:
        if not hints.allow(_moved_headers(extra_headers)):
            continue
        blocks = split_into_blocks(
            kept, non_data, extra_headers, header_lines | second_headers, said.having("line", FIGURES)
        )
        body = {row[0].index for block in blocks for row in block.rows}
        likely_body = likely_body or body
        shape = tuple((len(block.headers), len(block.rows)) for block in blocks)
        if shape in shapes_seen:
            continue
        shapes_seen.add(shape)
        promoted = likely_body - body
        for arranged, arrangement in _arrangements(blocks, hints, may_turn=extra_headers == 0):
            moved = [*_moved_headers(extra_headers), *arrangement]
            for tables, grouping in _groupings(arranged, hints, moved) if hints.allow(moved) else ():
                departures = moved + grouping
                is_described = said.layout in (None, tuple(departure.code for departure in departures))
                if is_described and promoted <= _rows_in_levels(tables):
                    yield Structure(sheet, lines, arranged, tables, non_data, departures, promoted)


def _moved_headers(extra: int) -> list[Departure]:
    description = f"{abs(extra)} {'more' if extra > 0 else 'fewer'} of the rows of numbers are headers"
    return [Departure(f"heads{extra:+}", description, _PENALTY_PER_MOVED_HEADER * abs(extra))] if extra else []


def _rows_in_levels(tables: list[Table]) -> set[int]:
    fields = (field for table in tables for label in table.labels for field in label.columns)
    return {cell.index for field in fields if field.place == "level" for cell in field.distinct}


def with_level(structure: Structure, labels: list[str], said: Description) -> Structure:
    """The structure with these labels over its last columns, for a table that was printed without them."""

    def with_header(block: Block) -> Block:
        texts = ([""] * block.width + labels)[-block.width :]
        level = [cell.with_text(text) for cell, text in zip(block.rows[0], texts, strict=True)]
        return replace(block, headers=[*block.headers, level])

    plain_blocks = split_into_blocks(structure.lines, structure.non_data_rows)
    blocks = [with_header(block) for block in plain_blocks if block.width > len(labels)]
    return replace(structure, blocks=blocks, tables=tables_of(blocks, said), departures=[_LEVEL_SUPPLIED])


def _arrangements(
    blocks: list[Block], hints: LayoutHints, may_turn: bool
) -> Iterator[tuple[list[Block], list[Departure]]]:
    """The blocks as they stand, cut into panels, and on their sides. Flags that mark the panels leave no choice."""
    if hints.further_stubs:
        yield cut_at_columns(blocks, hints.further_stubs), []
        return
    largest = max(blocks, key=lambda block: block.width * len(block.rows), default=None)
    if not (largest and is_surely_folded(largest)):
        yield joined_sideways(blocks), []
    for count in dict.fromkeys(count for block in blocks for count in panel_counts(block)):
        yield unfolded(blocks, count), [_UNFOLDED]
    headed = list(map(without_headless_columns, blocks))
    trimmed = [block for block, whole in zip(headed, blocks, strict=True) if block is not whole]
    for count in dict.fromkeys(count for block in trimmed for count in panel_counts(block)):
        yield unfolded(headed, count), [_NO_HEADER_NO_PART, _UNFOLDED]
    reordered = list(map(with_stub_first, blocks))
    if any(map(operator.is_not, reordered, blocks)):
        yield reordered, [_STUB_INSIDE]
    panels = cut_at_stubs(blocks)
    if len(panels) > len(blocks) and len({panel.width for panel in panels}) > 1:
        yield panels, [_UNFOLDED]
    if may_turn and (on_their_sides := turned(blocks)):
        yield on_their_sides, [_TURNED]


def _groupings(
    blocks: list[Block], hints: LayoutHints, earlier: list[Departure]
) -> Iterator[tuple[list[Table], list[Departure]]]:
    """The cells gathered into fields by column, then by kind of line, and then with no header levels."""
    said = hints.description
    tables = tables_of(blocks, said)
    yield tables, []
    joined = list(map(with_last_digits_across, tables))
    if any(joined):
        yield [one or table for one, table in zip(joined, tables, strict=True)], [LAST_DIGITS_ACROSS]
    is_short = sum(len(block.rows) for block in blocks) <= _MAX_ROWS_WITH_STACKED_VALUES
    for group_lines in WAYS_TO_GROUP_LINES if is_short and hints.allow([*earlier, _STACKED]) else ():
        stacked = tables_of(blocks, said, group_lines=group_lines)
        if any(column.parents for table in stacked for column in table.figures):
            yield stacked, [_STACKED]
    levels = [level for table in tables for level in table.levels]
    levels_name_their_input = any(level.distinct[0].symbol for level in levels if level.distinct)
    if levels and not levels_name_their_input and hints.allow([*earlier, LEVELS_IGNORED]):
        yield tables_of(blocks, said, uses_levels=False), [LEVELS_IGNORED]
