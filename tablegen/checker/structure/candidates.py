"""The few ways in which a sheet may be laid out. The binding chooses among them by the figures."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace

from tablegen.checker import weights
from tablegen.checker.structure.blocks import Block, parted
from tablegen.checker.structure.cells import lines_of
from tablegen.checker.structure.model import Structure, Table
from tablegen.checker.structure.split_labels import with_split_labels_joined
from tablegen.checker.structure.stacked_values import WAYS_TO_TELL
from tablegen.checker.structure.tables import tables_of
from tablegen.checker.structure.unfolding import (
    cut_at_columns,
    cut_at_stubs,
    is_surely_folded,
    joined_sideways,
    repeats_across,
    turned,
    unfolded,
)
from tablegen.reading.rows import Sheet

# How many more rows of numbers to take as headers than the likeliest number, in the order in which they are tried.
_EXTRA_HEADERS_TRIED = (0, 1, -1, 2)


@dataclass(frozen=True)
class LayoutHints:
    """What the user's flags and spec say about the layout.

    `header_lines` are the lines that give inputs, and `further_stubs` the columns at which a further panel begins.
    `named_values` has the number that each name stands for, where a spec prints names in place of an input's values.
    """

    header_lines: Collection[int] = ()
    further_stubs: Collection[int] = ()
    named_values: Mapping[str, str] = field(default_factory=dict)


def structures(sheet: Sheet, hints: LayoutHints | None = None) -> Iterator[Structure]:
    """The ways in which the sheet may be laid out, the plainest first and no two alike."""
    hints = hints or LayoutHints()
    lines = with_split_labels_joined(lines_of(sheet.rows, hints.named_values))
    seen = set()
    likely_body: set[int] = set()
    for extra_headers in _EXTRA_HEADERS_TRIED:
        parting = parted(lines, extra_headers, hints.header_lines)
        body = {row[0].index for block in parting.blocks for row in block.rows}
        likely_body = likely_body or body
        shape = tuple((len(block.heads), len(block.rows)) for block in parting.blocks)
        if shape in seen:
            continue
        seen.add(shape)
        raised = likely_body - body
        for blocks, arrangement_penalty in _arrangements(parting.blocks, hints, may_turn=extra_headers == 0):
            for tables, grouping_penalty in _groupings(blocks):
                penalty = arrangement_penalty + grouping_penalty + weights.OTHER_HEADS * abs(extra_headers)
                if _are_levels(raised, tables):
                    yield Structure(sheet, lines, tables, parting.furniture, penalty, raised)


def _are_levels(rows: set[int], tables: list[Table]) -> bool:
    levels = [label for table in tables for label in table.labels if label.place == "level"]
    return rows <= {cell.index for level in levels for cell in level.distinct}


def with_level(structure: Structure, labels: list[str]) -> Structure:
    """The structure with these labels over its last columns, for a table that was printed without them."""

    def headed(block: Block) -> Block:
        texts = ([""] * block.width + labels)[-block.width :]
        level = [cell.saying(text) for cell, text in zip(block.rows[0], texts, strict=True)]
        return replace(block, heads=[*block.heads, level])

    blocks = [headed(block) for block in parted(structure.lines).blocks if block.width > len(labels)]
    return replace(structure, tables=tables_of(blocks), rarity=weights.LEVEL_SUPPLIED)


def _arrangements(blocks: list[Block], hints: LayoutHints, may_turn: bool) -> Iterator[tuple[list[Block], float]]:
    if hints.further_stubs:
        yield cut_at_columns(blocks, hints.further_stubs), 0
        return
    counts = dict.fromkeys(count for block in blocks for count in repeats_across(block))
    if not blocks or not is_surely_folded(max(blocks, key=lambda block: block.width * len(block.rows))):
        yield joined_sideways(blocks), 0
    for count in counts:
        yield unfolded(blocks, count), weights.UNFOLDED
    if len(parts := cut_at_stubs(blocks)) > len(blocks) and len({part.width for part in parts}) > 1:
        yield parts, weights.UNFOLDED
    if may_turn and (on_their_sides := turned(blocks)):
        yield on_their_sides, weights.TURNED


def _groupings(blocks: list[Block]) -> Iterator[tuple[list[Table], float]]:
    tables = tables_of(blocks)
    yield tables, 0
    for kinds_of in WAYS_TO_TELL if sum(len(block.rows) for block in blocks) <= weights.MOST_ROWS_SPLIT else ():
        split = tables_of(blocks, kinds_of=kinds_of)
        if any(column.parents for table in split for column in table.figures):
            yield split, weights.LINES_SPLIT
    levels = [label for table in tables for label in table.labels if label.place == "level"]
    if levels and not any(level.distinct[0].symbol for level in levels if level.distinct):
        yield tables_of(blocks, uses_levels=False), weights.LEVELS_IGNORED
