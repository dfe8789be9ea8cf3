"""Undoing the ways in which a printer fits a table to his page."""

import operator
from collections.abc import Callable, Collection
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import groupby, pairwise

from tablegen.checker.structure.blocks import Block
from tablegen.checker.structure.cells import Cell, Line, look_alike, wording

Words = tuple[str, ...]

_MOST_REPEATS = 6
_MOST_LINES_TURNED = 60  # a table is set on its side to be short
_SAME_HEAD = 0.75  # by difflib's measure, which allows for a scanner's slips and a word broken otherwise


def head_wording(block: Block, position: int) -> Words:
    """The words over a column, from the top down, less any numbers and any line that spans the whole table."""
    lines = (line for line in block.heads if not _is_one_spanner(line) or line is block.heads[-1])
    return tuple(
        filter(
            None, dict.fromkeys("#" if line[position].is_numeric else wording(line[position].text) for line in lines)
        )
    )


def _is_one_spanner(line: Line) -> bool:
    return sum(bool(text) for text, _ in groupby(cell.text for cell in line)) <= 1


def same_words(one: str, other: str) -> bool:
    return one == other or (min(len(one), len(other)) > 4 and SequenceMatcher(None, one, other).ratio() > _SAME_HEAD)


def same_head(one: Words, other: Words) -> bool:
    """A spanner that was typed over only one of the columns makes no difference."""
    return bool(one) == bool(other) and all(map(same_words, reversed(one), reversed(other)))


def repeats_across(block: Block) -> list[int]:
    """The numbers of like parts, side by side, into which the block may be cut."""
    counts = [count for count in range(2, _MOST_REPEATS + 1) if block.width % count == 0 and block.width > count]
    words = [head_wording(block, at) for at in range(block.width)]
    if not any(words):
        return counts[:2]
    word_for_word = [count for count in counts if _repeat(words, len(words) // count, operator.eq)]
    alike = [count for count in counts if _repeat(words, len(words) // count, same_head)]
    return word_for_word[-1:] or alike or [count for count in counts if _figures_repeat(block, block.width // count)]


def is_surely_folded(block: Block) -> bool:
    """Whether its heads, stub and all, come again word for word."""
    words = [head_wording(block, at) for at in range(block.width)]
    return "#" not in words[0] and any(
        _repeat(words, len(words) // count, operator.eq) for count in repeats_across(block)
    )


def _repeat(heads: list[Words], step: int, are_alike: Callable[[Words, Words], bool]) -> bool:
    return len(set(heads[:step])) > 1 and all(map(are_alike, heads, heads[step:]))


def _figures_repeat(block: Block, step: int) -> bool:
    """Whether the first row of each part looks like the first or last row of the part before it."""
    first, last = block.rows[0], block.rows[-1]
    alike = [
        look_alike(first[at], cell) or look_alike(last[at], cell) or (first[at].is_words and cell.is_words)
        for at, cell in enumerate(first[step:])
        if cell.text
    ]
    return 3 * sum(alike) >= 2 * len(alike) > 0


def unfolded(blocks: list[Block], count: int) -> list[Block]:
    """Each block that is in so many parts side by side, as those parts one under another."""
    widths = {(block.number, block.width) for block in blocks if count in repeats_across(block)}
    parts = []
    for block in blocks:
        step = block.width // count if (block.number, block.width) in widths else block.width
        cut = (block.columns(range(start, start + step)) for start in range(0, block.width, step))
        parts += [
            replace(part, has_own_heads=block.has_own_heads and at == 0) for at, part in enumerate(cut) if part.rows
        ]
    return parts


def cut_at_stubs(blocks: list[Block]) -> list[Block]:
    """Each block cut wherever the head of its stub comes again, into parts that need not be of one width."""
    parts = []
    for block in blocks:
        words = [head_wording(block, at) for at in range(block.width)]
        starts = [
            at
            for at, own in enumerate(words)
            if at == 0 or (own and "#" not in own and own[-1:] == words[0][-1:] != words[at - 1][-1:])
        ]
        parts += [block.columns(range(*ends)) for ends in pairwise([*starts, block.width])]
    return [part for part in parts if part.rows]


def cut_at_columns(blocks: list[Block], stubs: Collection[int]) -> list[Block]:
    """Each block cut before each of these columns of the sheet, where the user's flags say that a panel begins."""
    parts = []
    for block in blocks:
        starts = [index for index, cell in enumerate(block.rows[0]) if index == 0 or cell.position in stubs]
        for rank, ends in enumerate(pairwise([*starts, block.width])):
            parts.append(replace(block.columns(range(*ends)), has_own_heads=block.has_own_heads and rank == 0))
    return [part for part in parts if part.rows]


def turned(blocks: list[Block]) -> list[Block]:
    """Each block with its lines as columns. A block that begins its lines afresh is several."""
    found = []
    for block in blocks:
        levels = [
            line
            for line in block.heads
            if 2 * len({cell.text for cell in line[1:] if cell.numbers}) >= len(line) - 1 or _is_level_of_spanners(line)
        ]
        lines = levels + block.rows
        stubs = [line[0].text if line[0].is_words else "" for line in lines]
        opening = next((stub for stub in stubs if stub and stubs.count(stub) > 1), None)
        starts = [at for at, stub in enumerate(stubs) if at == 0 or (stub == opening and stubs[at - 1] != stub)]
        for start, stop in pairwise([*starts, len(lines)]):
            if 1 < stop - start <= _MOST_LINES_TURNED:
                found.append(_turned(block, lines[start:stop]))
    return [block for block in found if block.rows]


def _is_level_of_spanners(line: Line) -> bool:
    """Whether its numbered headers are worded alike, as n = 10 and n = 15 are. Those of a title are not."""
    return (
        len({wording(cell.text) for cell in line[1:] if cell.numbers})
        == 1
        < len({cell.text for cell in line[1:] if cell.numbers})
    )


def _turned(block: Block, lines: list[Line]) -> Block:
    columns = [list(column) for column in zip(*lines, strict=True)]

    def is_figures(column: list[Cell]) -> bool:
        return (
            2 * sum(cell.is_figure for cell in column) > sum(bool(cell.text) for cell in column)
            and column[0].numbers != ()
        )

    first = next((at for at, column in enumerate(columns) if is_figures(column)), len(columns))
    return replace(block, heads=columns[:first], rows=columns[first:], has_own_heads=True, is_turned=True)


def joined_sideways(blocks: list[Block]) -> list[Block]:
    """A block that repeats the stub of the one over it, under other heads, gives more columns of the same rows."""
    joined: list[Block] = []
    for block in blocks:
        if joined and _continues_sideways(joined[-1], block):
            left = joined[-1]
            heads = [
                *(line + _blanks(line, block.width) for line in left.heads),
                *(_blanks(line, left.width) + line for line in block.heads),
            ]
            rows = [one + other for one, other in zip(left.rows, block.rows, strict=True)]
            joined[-1] = replace(left, heads=heads, rows=rows)
        else:
            joined.append(block)
    return joined


def _continues_sideways(left: Block, right: Block) -> bool:
    if right.captions or not right.has_own_heads or len(left.rows) != len(right.rows) or len(left.rows) < 3:
        return False
    if any(sum(bool(cell.numbers) for cell in line) > 1 for line in [*left.heads, *right.heads]):
        return False
    heads = [[head_wording(block, at) for at in range(block.width)] for block in (left, right)]
    return heads[0] != heads[1] and all(
        one[0].text == other[0].text for one, other in zip(left.rows, right.rows, strict=True)
    )


def _blanks(line: Line, count: int) -> Line:
    return [line[0].saying("")] * count
