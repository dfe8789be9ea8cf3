"""The few ways in which a sheet may be laid out. The binding chooses among them by the figures."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from tablegen.checker import weights
from tablegen.checker.structure.blocks import Block, parted
from tablegen.checker.structure.cells import lines_of
from tablegen.checker.structure.lines import WAYS_TO_TELL
from tablegen.checker.structure.model import Structure, Table
from tablegen.checker.structure.tables import tables_of
from tablegen.checker.structure.unfolding import (
    cut_at_stubs,
    is_surely_folded,
    joined_sideways,
    repeats_across,
    turned,
    unfolded,
)
from tablegen.reading.rows import Sheet


def structures(sheet: Sheet, head_lines: Collection[int] = ()) -> Iterator[Structure]:
    """The plainest first, and no two alike. `head_lines` are those that the user says give inputs."""
    lines, seen = lines_of(sheet.rows), set()
    body: set[int] = set()
    for more_heads in (0, 1, -1, 2):
        parting = parted(lines, more_heads, head_lines)
        rows = {row[0].index for block in parting.blocks for row in block.rows}
        body = body or rows
        shape = tuple((len(block.heads), len(block.rows)) for block in parting.blocks)
        if shape in seen:
            continue
        seen.add(shape)
        for blocks, rarity in _arrangements(parting.blocks, may_turn=more_heads == 0):
            for tables, further in _groupings(blocks):
                total = rarity + further + weights.OTHER_HEADS * abs(more_heads)
                if _are_levels(body - rows, tables):
                    yield Structure(sheet, lines, tables, parting.furniture, total, body - rows)


def _are_levels(rows: set[int], tables: list[Table]) -> bool:
    levels = [field for table in tables for field in table.labels if field.place == "level"]
    return rows <= {cell.index for field in levels for cell in field.distinct}


def with_level(structure: Structure, labels: list[str]) -> Structure:
    """The structure with these labels over its last columns, for a table that was printed without them."""

    def headed(block: Block) -> Block:
        texts = ([""] * block.width + labels)[-block.width :]
        level = [cell.saying(text) for cell, text in zip(block.rows[0], texts, strict=True)]
        return replace(block, heads=[*block.heads, level])

    blocks = [headed(block) for block in parted(structure.lines).blocks if block.width > len(labels)]
    return replace(structure, tables=tables_of(blocks), rarity=weights.LEVEL_SUPPLIED)


def _arrangements(blocks: list[Block], may_turn: bool) -> Iterator[tuple[list[Block], float]]:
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
        if any(field.parents for table in split for field in table.figures):
            yield split, weights.LINES_SPLIT
    levels = [field for table in tables for field in table.labels if field.place == "level"]
    if levels and not any(field.distinct[0].symbol for field in levels if field.distinct):
        yield tables_of(blocks, uses_levels=False), weights.LEVELS_IGNORED
