"""Telling apart the kinds of line in a table whose columns each hold several values.

Each function gives a key for every row, which is alike for like lines, or None if the rows do not fall into kinds.
"""

from collections.abc import Hashable

from tablegen.checker.structure.blocks import Block
from tablegen.checker.structure.cells import Cell, wording
from tablegen.checker.structure.stubs import filled

_LONGEST_CYCLE = 12  # of lines, each for one value
_WIDEST_STUB = 4

Kinds = list[Hashable] | None


def by_their_words(blocks: list[Block]) -> Kinds:
    """Lines that begin with a name, such as k, j, k, j."""
    for position in range(min(min(block.width for block in blocks) - 1, _WIDEST_STUB)):
        column = [row[position] for block in blocks for row in block.rows]
        if 2 * sum(cell.is_words for cell in column) > sum(cell.is_words or cell.is_numeric for cell in column):
            texts = [cell.text for cell in filled(column)]
            if cycle := _cycle(texts):
                return [at % cycle for at in range(len(texts))]
            if 1 < len(set(texts)) <= len(texts) / 2:
                return list(texts)
    return None


def _cycle(texts: list[str]) -> int:
    """The number of lines after which most of the labels come again, which allows for some being misread."""
    for length in range(1, min(_LONGEST_CYCLE, len(texts) // 2) + 1):
        if len(texts) % length == 0 and 2 * sum(map(str.__eq__, texts, texts[length:])) >= len(texts) - length:
            return length if length > 1 else 0
    return 0


def by_their_turn(blocks: list[Block]) -> Kinds:
    """Lines with no names, of which there are as many to each label of the stub."""
    stub = [cell.text for block in blocks for cell in filled([row[0] for row in block.rows])]
    run = next((at for at, text in enumerate(stub) if text != stub[0]), 0)
    if (
        1 < run <= _LONGEST_CYCLE
        and len(stub) % run == 0
        and all(text == stub[at - at % run] for at, text in enumerate(stub))
    ):
        return [at % run for at in range(len(stub))]
    return None


def by_their_captions(blocks: list[Block]) -> Kinds:
    """Lines under cut-in heads that differ in their words, such as 'Values of k' and 'Values of j'."""
    words = [wording(caption) for caption in last_captions(blocks)]
    return [one for one, block in zip(words, blocks, strict=True) for _ in block.rows] if len(set(words)) > 1 else None


def last_captions(blocks: list[Block]) -> list[str]:
    """For each block, the nearest words that span it, or else those of the block before."""
    captions = [""]
    for block in blocks:
        spanners = [cells for cells in map(_filled, block.heads) if len({cell.text for cell in cells}) == 1]
        own = sorted([*block.captions, *(cells[0] for cells in spanners)], key=lambda cell: cell.index)
        captions.append(own[-1].text if own and (block.has_own_heads or block.captions) else captions[-1])
    return captions[1:]


def _filled(line: list[Cell]) -> list[Cell]:
    return [cell for cell in line if cell.text]


WAYS_TO_TELL = (by_their_words, by_their_captions, by_their_turn)
