"""Header levels: the rows of heads that give a number to each column, such as 'n = 12' and 'n = 15'."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby, pairwise
from statistics import median

from tablegen.checker.structure.blocks import Block
from tablegen.checker.structure.cells import Cell, Line, look_alike, wording
from tablegen.checker.structure.unfolding import same_words
from tablegen.reading.cells import is_unit

_LONGEST_SMUDGE = 8  # characters; a longer head beside a level is that of another kind of column


@dataclass
class Level:
    """`labels` has the label over each column that the level covers. `names` are the words that may say what it is."""

    labels: dict[int, Cell]
    names: list[str]
    corner: str

    def numbers(self, position: int) -> tuple[str, ...]:
        """What tells this column's label from the others. One with no number that can be read goes by its place."""
        label = self.labels.get(position)
        if label is None or label.numbers:
            return tuple(number.text for number in label.numbers) if label else ()
        while label.text.strip("?") and (before := self.labels.get(position - 1)) and before.text == label.text:
            position -= 1  # a spanner has the place of its first column
        return (f"?{position}",)


def levels_of(block: Block) -> list[Level]:
    """From the top down."""
    levels = []
    for depth, line in enumerate(block.heads):
        if labels := _labels(line, block):
            nearest = [*reversed(block.heads[:depth]), *block.heads[depth + 1 :]]
            spanners = [{other[at].text for at in labels} - {""} for other in nearest]
            names = [
                text for texts in spanners if len(texts) == 1 or spanners.index(texts) == 0 for text in sorted(texts)
            ]
            corner = next((cell.text for cell in reversed(line[: min(labels)]) if cell.text), "")
            levels.append(Level(labels, names, corner))
    for level in reversed(levels):  # an upper level may be printed over only some of the columns that it covers
        _spread(level, block, max(max(other.labels) for other in levels))
    if levels:
        _take_in_smudged(levels[-1], block)
    return levels


def spanning_captions(block: Block, levels: list[Level]) -> list[Cell]:
    """The heads with a number that is the same for every column, such as a lone 'n = 15'."""
    in_levels = {label.text for level in levels for label in level.labels.values()}
    found = {}
    for above, line in pairwise([[], *block.heads]):
        is_alone = len({cell.text for cell in line if cell.numbers}) == 1
        for at, cell in enumerate(line):
            if cell.text not in in_levels and cell.numbers and (is_alone or any(one.symbol for one in cell.numbers)):
                is_under_its_name = cell.is_figure and above and above[at].is_words
                found[cell.text] = (
                    cell.saying(f"{above[at].text} = {cell.text}") if above and is_under_its_name else cell
                )
    return list(found.values())


def _labels(line: Line, block: Block) -> dict[int, Cell]:
    """The cells of a line that are worded alike and differ in their numbers, if there are such."""
    numbered = {at: cell for at, cell in enumerate(line) if cell.numbers or cell.is_numeric}
    numbered = dict(sorted((numbered | _garbled_labels(line)).items()))
    if len(numbered) < 2:
        return {}

    def kind(cell: Cell) -> str:
        symbols = [number.symbol for number in cell.numbers if number.symbol]
        return (
            "=" if symbols or not (cell.numbers or cell.is_numeric) else "#" if cell.is_numeric else wording(cell.text)
        )

    ((usual, _),) = Counter(map(kind, numbered.values())).most_common(1)
    places = [
        at
        for at, cell in numbered.items()
        if same_words(kind(cell), usual) or ("#" in (kind(cell), usual) and len(kind(cell)) < _LONGEST_SMUDGE)
    ]
    if places[0] == 0 and usual != "=" and len(block.rows) > 1:
        places = places[1:]
    symbols = [[number.symbol for number in line[at].numbers] for at in places]
    if len(places) > 2 and symbols[0] not in symbols[1:] and symbols[1] == symbols[2] and not line[0].row.is_scanned:
        places = places[1:]  # the stub's own head
    places = _without_strays(places, line)
    if len({line[at].numbers or line[at].text for at in places}) < 2:
        return {}
    return {at: line[at] for at in range(places[0], places[-1] + 1) if line[at].text and not is_unit(line[at].text)}


def _garbled_labels(line: Line) -> dict[int, Cell]:
    """The headers that begin like a label with a symbol, but whose number cannot be read.

    p     n = 10    n - l5
    """
    symbols = {
        number.symbol
        for cell in line
        for number in cell.numbers
        if number.symbol and cell.text.startswith(number.symbol)
    }
    return {
        position: cell
        for position, cell in enumerate(line[1:], start=1)
        if not cell.numbers and any(re.fullmatch(rf"{re.escape(symbol)} ?[-=:~] ?\S+", cell.text) for symbol in symbols)
    }


def _without_strays(places: list[int], line: Line) -> list[int]:
    """A number in the stub's head, such as '212 degrees', stands apart from the level or breaks its order."""
    values = [line[at].reading.number or Decimal(0) for at in places]
    if len(places) < 4 or not all(line[at].is_figure for at in places):
        return places
    steps = [after - before for before, after in pairwise(values)]
    if steps[0] < 0 < min(steps[1:]) and values[0] > values[-1] and not look_alike(line[places[0]], line[places[1]]):
        return places[1:]
    return places


def _spread(level: Level, block: Block, last_covered: int) -> None:
    """A spanner that was typed once covers a group of columns. The groups are as wide as the spanners are far apart."""
    runs = [[at for at, _ in run] for _, run in groupby(level.labels.items(), lambda pair: pair[1].text)]
    middles = [(run[0] + run[-1]) / 2 for run in runs]
    gaps = [after - before for before, after in pairwise(middles)]
    width = _period(block.heads[-1], len(runs)) or (1 if min(gaps) == 1 else round(median(gaps)))
    line = next(line for line in block.heads if level.labels[runs[0][0]] in line)
    has_no_room = len(runs) * width >= block.width and line is block.heads[-1]
    if width == 1 or has_no_room or len(level.labels) == len(runs) * width:
        level.labels = {at: line[at] for at in range(runs[0][0], runs[-1][-1] + 1)}
        return
    span = len(runs) * width
    starts = [block.width - span, last_covered + 1 - span, round(middles[0] - (width - 1) / 2), runs[0][0]]
    if last_covered > runs[-1][-1]:
        starts[:2] = starts[1], starts[0]
    for start in (one for one in starts if 0 <= one <= block.width - span):
        if all((at - start) // width == group for group, run in enumerate(runs) for at in run):
            level.labels = {at: level.labels[runs[(at - start) // width][0]] for at in range(start, start + span)}
            return
    nearest = {at: min(level.labels, key=lambda place: abs(place - at)) for at in range(runs[0][0], last_covered + 1)}
    level.labels = {at: level.labels[place] for at, place in nearest.items()}


def _period(line: Line, count: int) -> int:
    """The width of the group of heads, such as k, j, C, that ends the line by coming `count` times. Else 0."""
    texts = [cell.text.replace(" ", "") for cell in line]
    for width in range(2, len(texts) // count + 1):
        group = texts[-width:]
        if len(set(group)) == width and texts[-width * count :] == group * count and texts.count(group[0]) == count:
            return width
    return 0


def _take_in_smudged(level: Level, block: Block) -> None:
    """A column at either end whose label cannot be read belongs to the level, if its figures go on from the others."""
    first, last = min(level.labels), max(level.labels)
    line = next(line for line in block.heads if level.labels[last] in line)
    if len({level.numbers(at) for at in level.labels}) < len(level.labels):
        return
    for at, near, far in [(first - 1, first, first + 1), (last + 1, last, last - 1)]:
        if not 0 < at < block.width or len(line[at].text) > _LONGEST_SMUDGE:
            continue
        has_other_heads = any(other[at].text not in ("", other[near].text, line[at].text) for other in block.heads)
        rows = [row for row in block.rows[:50] if all(row[place].is_figure for place in (at, near, far))]
        going_on = sum(_goes_on(row[far], row[near], row[at]) for row in rows)
        if not has_other_heads and 3 * going_on > 2 * len(rows):
            level.labels[at] = line[at].saying(line[at].text or "?")
    level.labels = dict(sorted(level.labels.items()))


def _goes_on(first: Cell, second: Cell, third: Cell) -> bool:
    one, two, three = (cell.reading.number or Decimal(0) for cell in (first, second, third))
    return look_alike(second, third) and one != two and 0 < (three - two) / (two - one) < 3
