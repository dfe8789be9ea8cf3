"""The part that each column of a block plays, and which blocks are parts of the same table."""

import re
from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from statistics import median_low

from tablegen.checker.structure.cells import Cell, lines_look_alike
from tablegen.checker.structure.levels import Level, levels_of, spanning_captions
from tablegen.checker.structure.model import Block, Place
from tablegen.checker.structure.unfolding import HeaderWords, header_words, same_header

# Cells with the same key belong to the same field, in every block of a table. The second item is a column's rank,
# a caption's symbol, or the place of a number among the captions.
Key = tuple[Place, Hashable]


@dataclass
class Panel:
    """A block with the key of each column. Each of `groups` is the columns under one set of labels.

    `captions` has the numbers in the captions that apply to the block, whether they are its own or inherited.
    """

    block: Block
    levels: list[Level]
    keys: dict[int, Key]
    groups: list[list[int]]
    captions: dict[Key, Cell] = field(default_factory=dict)

    @cached_property
    def positions(self) -> dict[Key, list[int]]:
        """The columns that have each key."""
        positions = defaultdict(list)
        for position, key in sorted(self.keys.items()):
            positions[key].append(position)
        return positions

    @cached_property
    def headers(self) -> dict[Key, HeaderWords]:
        return {key: header_words(self.block, position) for position, key in self.keys.items()}


def has_a_symbol(key: Key) -> bool:
    return isinstance(key[1], str)


def panels_by_table(blocks: list[Block], uses_levels: bool) -> list[list[Panel]]:
    """A caption applies until another replaces it. One with a symbol even carries over to a table of another shape."""
    tables: list[list[Panel]] = []
    for block in blocks:
        panel = _panel(block, levels_of(block) if uses_levels else [])
        last = tables[-1][-1] if tables else None
        inherited = last.captions if last and last.block.number == block.number else {}
        if not (last and _continues(last, panel)):
            tables.append([])
            inherited = {key: cell for key, cell in inherited.items() if has_a_symbol(key)}
        panel.captions = inherited | dict(_caption_numbers(panel))
        tables[-1].append(panel)
    return tables


def _panel(block: Block, levels: list[Level]) -> Panel:
    by_labels: dict[Hashable, list[int]] = defaultdict(list)
    for position in range(block.width):
        if any(position in level.labels for level in levels):
            by_labels[tuple(level.numbers(position) for level in levels)].append(position)
    groups = _with_repeated_labels_apart(list(by_labels.values()), block)
    keys: dict[int, Key] = {position: ("under", rank) for position, rank in _ranks_in_groups(groups, block).items()}
    beside = [position for position in range(block.width) if position not in keys]
    keys |= {position: ("beside", rank) for rank, position in enumerate(beside)}
    return Panel(block, levels, keys, groups or [[]])


def _ranks_in_groups(groups: list[list[int]], block: Block) -> dict[int, int]:
    """Which value each column under a label holds. That goes by its header, or by its order if headers do not tell.

    |      | n = 12 | n = 12 | n = 15 |
    | p    | k      | j      | j      |   <- the last column belongs with the other j
    | .004 | .266   | .911   | .903   |
    """
    headers = {position: header_words(block, position) for group in groups for position in group}
    distinct = list(dict.fromkeys(headers.values()))
    differ_within_groups = all(len({headers[position] for position in group}) == len(group) for group in groups)
    if differ_within_groups and len(distinct) == max(map(len, groups), default=0):
        return {position: distinct.index(words) for position, words in headers.items()}
    return {position: rank for group in groups for rank, position in enumerate(group)}


def _with_repeated_labels_apart(groups: list[list[int]], block: Block) -> list[list[int]]:
    """Split a group that is a multiple of the usual width and repeats its headers. Its label was printed twice.

    | p    | 10   | 12   | 12   | 20   |   <- four groups, although two of the labels are alike
    | .004 | .246 | .266 | .292 | .328 |
    """
    usual = median_low(map(len, groups)) if groups else 1
    apart = []
    for group in groups:
        headers = [header_words(block, position) for position in group]
        is_repeated = len(groups) > 2 and (usual == 1 or headers == headers[:usual] * (len(group) // usual))
        apart += [group[start : start + usual] for start in range(0, len(group), usual)] if is_repeated else [group]
    return apart


def _continues(last: Panel, panel: Panel) -> bool:
    """Whether a block is more of the same table: it has the same shape, and its headers are the same or absent.

    | p    | k    |
    | .004 | .292 |
    | d    | Area |   <- another table
    | 2    | 3.14 |
    """
    earlier, headers = last.headers, panel.headers
    has_same_shape = earlier.keys() == headers.keys() and len(last.levels) == len(panel.levels)
    if not has_same_shape or last.block.number != panel.block.number:
        return False
    if not panel.block.has_own_headers:
        return True
    if any(earlier.values()):
        return all(same_header(earlier[key], words) or not words for key, words in headers.items())
    if any(headers.values()):
        return False
    return bool(panel.block.captions) or lines_look_alike(panel.block.rows[0], last.block.rows)


def _caption_numbers(panel: Panel) -> Iterator[tuple[Key, Cell]]:
    """Each number in a title or subheading, keyed by its place counted back from the figures, and by any symbol."""
    captions = [*panel.block.captions, *spanning_captions(panel.block, panel.levels)]
    numbered = sorted((caption for caption in captions if caption.numbers), key=lambda caption: caption.index)
    for height, caption in zip(range(len(numbered), 0, -1), numbered, strict=True):
        for from_the_end, number in enumerate(reversed(caption.numbers)):
            if re.search(rf"[0-9] ?[–—] ?{re.escape(number.text)}|{re.escape(number.text)} ?[–—] ?[0-9]", caption.text):
                continue  # The end of a range, as in 'for spans of 8–20 ft', is the input of no figure.
            if re.match(rf"{re.escape(number.text)}\. [^\W\d]{{2}}", caption.text) and number is caption.numbers[0]:
                continue  # Nor is the number of a table or a section, as in '98. Tiles in a court'.
            cell = caption.part(number)
            yield ("caption", (height, from_the_end)), cell
            if number.symbol:
                yield ("caption", number.symbol), cell
