"""Grouping the lines of a table whose columns each hold several values, one under another.

Each way of grouping gives a key for every row, which is the same for rows of the same value. It gives None if the rows
do not fall into such groups.
"""

from collections.abc import Hashable

from tablegen.checker.structure.cells import Cell, wording
from tablegen.checker.structure.line_kinds import distinct_texts
from tablegen.checker.structure.model import Block
from tablegen.checker.structure.stubs import filled

_MAX_STACKED_VALUES = 12  # No solver has more results worth printing.
_WIDEST_STUB = 4  # Columns. Words further to the right are remarks.

LineKeys = list[Hashable] | None


def by_their_names(blocks: list[Block]) -> LineKeys:
    """Group the lines by the name in one of their first columns.

    | .004 | k | .266 | .292 |
    | .004 | j | .911 | .903 |
    | .008 | k | .353 | .384 |
    | .008 | j | .882 | .872 |
    """
    for position in range(min(min(block.width for block in blocks) - 1, _WIDEST_STUB)):
        column = [row[position] for block in blocks for row in block.rows]
        if not _is_mostly_words(column):
            continue
        names = [cell.text for cell in filled(column)]
        if cycle := _cycle(names):
            return [index % cycle for index in range(len(names))]
        if 1 < len(set(names)) <= len(names) / 2:
            return list(names)
    return None


def _is_mostly_words(column: list[Cell]) -> bool:
    return sum(cell.is_words for cell in column) > sum(cell.is_numeric for cell in column)


def _cycle(names: list[str]) -> int:
    """The number of lines after which at least half the names come again, or 0. The others may have been misread."""
    for length in range(1, min(_MAX_STACKED_VALUES, len(names) // 2) + 1):
        repeats = [name == later for name, later in zip(names, names[length:], strict=False)]
        if len(names) % length == 0 and 2 * sum(repeats) >= len(repeats):
            return length if length > 1 else 0
    return 0


def by_their_order(blocks: list[Block]) -> LineKeys:
    """Group lines that have no names, if every label of the stub has the same number of them.

    | .004 | .266 | .292 |
    | do.  | .911 | .903 |
    | .008 | .353 | .384 |
    | do.  | .882 | .872 |
    """
    stub = [cell.text for block in blocks for cell in filled([row[0] for row in block.rows])]
    count = next((index for index, label in enumerate(stub) if label != stub[0]), 0)
    if not 1 < count <= _MAX_STACKED_VALUES or len(stub) % count:
        return None
    are_even_groups = all(label == stub[index - index % count] for index, label in enumerate(stub))
    return [index % count for index in range(len(stub))] if are_even_groups else None


def by_their_subheadings(blocks: list[Block]) -> LineKeys:
    """Group the lines under subheadings that differ in their words.

    | Values of k |
    | .004 | .266 | .292 |
    | Values of j |
    | .004 | .911 | .903 |
    """
    wordings = [wording(caption) for caption in nearest_captions(blocks)]
    if len(set(wordings)) < 2:
        return None
    return [words for words, block in zip(wordings, blocks, strict=True) for _ in block.rows]


def nearest_captions(blocks: list[Block]) -> list[str]:
    """For each block, the nearest words that span it. A block that has none of its own keeps those of the last."""
    captions = [""]
    for block in blocks:
        spanners = [
            next(cell for cell in line if cell.text) for line in block.headers if len(distinct_texts(line)) == 1
        ]
        own = sorted([*block.captions, *spanners], key=lambda cell: cell.index)
        captions.append(own[-1].text if own and (block.has_own_headers or block.captions) else captions[-1])
    return captions[1:]


WAYS_TO_GROUP_LINES = (by_their_names, by_their_subheadings, by_their_order)
