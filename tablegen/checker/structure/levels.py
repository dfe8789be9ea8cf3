"""Header levels: the rows of headers that give a number to each column, such as 'n = 12' and 'n = 15'."""

import re
from collections import Counter
from dataclasses import dataclass
from decimal import Decimal
from itertools import groupby, pairwise
from statistics import median

from tablegen.checker.structure.cells import Cell, Line, look_alike, wording
from tablegen.checker.structure.model import Block
from tablegen.checker.structure.unfolding import same_words
from tablegen.reading.cells import is_unit

_LONGEST_SMUDGE = 8  # Characters. A longer header beside a level is that of another kind of column.
_MIN_LABELS_TO_SHOW_AN_ORDER = 4  # That is the stray number, and three that rise.
_ROWS_SAMPLED = 50  # This is enough to tell whether a column continues its neighbours.
_MAX_GROWTH_OF_A_STEP = 3  # A figure continues its row if its step is at most this many times the one before.

# The style of a label is its wording, or one of these two.
_WITH_A_SYMBOL, _BARE_NUMBER = "=", "#"


@dataclass
class Level:
    """One header level. `labels` has the label over each column that it covers.

    `names` are the words over or under it that may say what it is, and `corner` is the header to its left.
    """

    labels: dict[int, Cell]
    names: list[str]
    corner: str

    def numbers(self, position: int) -> tuple[str, ...]:
        """What tells this column's label from the others. An unreadable label is known by its first column."""
        label = self.labels.get(position)
        if label is None or label.numbers:
            return tuple(number.text for number in label.numbers) if label else ()
        is_a_spanner = bool(label.text.strip("?"))
        while is_a_spanner and (before := self.labels.get(position - 1)) and before.text == label.text:
            position -= 1
        return (f"?{position}",)


def levels_of(block: Block) -> list[Level]:
    """The block's header levels, from the top down."""
    levels = []
    for depth, line in enumerate(block.headers):
        if labels := _labels(line, block):
            corner = next((cell.text for cell in reversed(line[: min(labels)]) if cell.text), "")
            levels.append(Level(labels, _names_of_level(block, depth, labels), corner))
    for level in reversed(levels):
        _spread(level, block, last_covered=max(max(other.labels) for other in levels))
    if levels:
        _take_in_smudged_ends(levels[-1], block)
    return levels


def _names_of_level(block: Block, depth: int, labels: dict[int, Cell]) -> list[str]:
    """The texts of the nearest other line of headers, and of any line that spans the whole level."""
    nearest_first = [*reversed(block.headers[:depth]), *block.headers[depth + 1 :]]
    lines = [{line[position].text for position in labels} - {""} for line in nearest_first]
    return [text for texts in lines if len(texts) == 1 or texts == lines[0] for text in sorted(texts)]


def spanning_captions(block: Block, levels: list[Level]) -> list[Cell]:
    """The headers with a number that is the same for every column. They are treated as captions.

    |      | n = 15 | n = 15 |   <- a caption, and not a level
    | p    | k      | j      |
    | .004 | .292   | .903   |
    """
    in_levels = {label.text for level in levels for label in level.labels.values()}
    found = {}
    for above, line in pairwise([[], *block.headers]):
        is_only_number = len({cell.text for cell in line if cell.numbers}) == 1
        for position, cell in enumerate(line):
            has_a_symbol = any(number.symbol for number in cell.numbers)
            if cell.numbers and cell.text not in in_levels and (is_only_number or has_a_symbol):
                found[cell.text] = _under_its_name(cell, above[position]) if above else cell
    return list(found.values())


def _under_its_name(cell: Cell, above: Cell) -> Cell:
    return cell.with_text(f"{above.text} = {cell.text}") if cell.is_figure and above.is_words else cell


def _labels(line: Line, block: Block) -> dict[int, Cell]:
    """The cells of a line that are worded alike and differ in their numbers. It is empty if the line is no level."""
    positions = _worded_alike(line)
    if positions and _first_heads_the_stub(positions, line, block):
        del positions[0]
    if _first_names_another_input(positions, line) or _first_is_a_stray_number(positions, line):
        del positions[0]
    if len({line[position].numbers or line[position].text for position in positions}) < 2:
        return {}
    covered = enumerate(line[positions[0] : positions[-1] + 1], start=positions[0])
    return {position: cell for position, cell in covered if cell.text and not is_unit(cell.text)}


def _worded_alike(line: Line) -> list[int]:
    """The positions of the headers that have a number and are in the line's commonest style."""
    numbered = {position for position, cell in enumerate(line) if cell.numbers or cell.is_numeric}
    styles = {position: _style(line[position]) for position in sorted(numbered | _garbled_labels(line))}
    if len(styles) < 2:
        return []
    usual = Counter(styles.values()).most_common(1)[0][0]
    return [position for position, style in styles.items() if _is_like(style, usual)]


def _first_heads_the_stub(positions: list[int], line: Line, block: Block) -> bool:
    """Whether the first label stands over the stub. One with a symbol does not, since a table may have no stub.

    | Bar 1 | Bar 2 | Bar 3 |   <- the level is the last two
    | 4     | 8.00  | 12.0  |
    | 5     | 10.0  | 15.0  |
    """
    have_symbols = Counter(_style(line[position]) for position in positions).most_common(1)[0][0] == _WITH_A_SYMBOL
    return positions[0] == 0 and not have_symbols and len(block.rows) > 1


def _style(label: Cell) -> str:
    is_garbled = not (label.numbers or label.is_numeric)
    if is_garbled or any(number.symbol for number in label.numbers):
        return _WITH_A_SYMBOL
    return _BARE_NUMBER if label.is_numeric else wording(label.text)


def _is_like(style: str, usual: str) -> bool:
    """A level may give its unit only once, as in '6 ft', '8', '10', so a bare number is like any short label."""
    return same_words(style, usual) or (_BARE_NUMBER in (style, usual) and len(style) < _LONGEST_SMUDGE)


def _garbled_labels(line: Line) -> set[int]:
    """The positions of headers that begin like a label with a symbol, but whose number cannot be read.

    | p    | n = 10 | n - lS |   <- both are labels
    | .004 | .246   | .292   |
    """
    numbers = ((cell, number) for cell in line for number in cell.numbers)
    symbols = {number.symbol for cell, number in numbers if number.symbol and cell.text.startswith(number.symbol)}
    patterns = [rf"{re.escape(symbol)} ?[-=:~] ?\S+" for symbol in symbols]
    return {
        position
        for position, cell in enumerate(line[1:], start=1)
        if not cell.numbers and any(re.fullmatch(pattern, cell.text) for pattern in patterns)
    }


def _first_names_another_input(positions: list[int], line: Line) -> bool:
    """Whether the first label has another symbol than the rest. In a scan, the symbol may only be misread.

    | p, at f_s = 16000 | n = 10 | n = 15 |   <- the level is the last two
    | .004              | .246   | .292   |
    """
    if len(positions) <= 2 or line[0].row.is_scanned:
        return False
    first, *others = ([number.symbol for number in line[position].numbers] for position in positions)
    return first not in others and others[0] == others[1]


def _first_is_a_stray_number(positions: list[int], line: Line) -> bool:
    """Whether the first number is far larger than a rising level, as one from a neighbouring header may be.

    |   | 212  | 10   | 12   | 15   |   <- the level is the last three
    | 1 | 14.7 | .246 | .266 | .292 |
    """
    labels = [line[position] for position in positions]
    if len(labels) < _MIN_LABELS_TO_SHOW_AN_ORDER or not all(label.is_figure for label in labels):
        return False
    first, *others = map(_number, labels)
    others_rise = all(before < after for before, after in pairwise(others))
    return others_rise and first > others[-1] and not look_alike(labels[0], labels[1])


def _number(cell: Cell) -> Decimal:
    return cell.content.number or Decimal(0)


def _spread(level: Level, block: Block, last_covered: int) -> None:
    """Write each spanner over every column of its group, where it was typed over only one.

    |      | n = 12 |      | n = 15 |      |   <- each label covers two columns
    | p    | k      | j    | k      | j    |
    | .004 | .266   | .911 | .292   | .903 |
    """
    runs = [[position for position, _ in run] for _, run in groupby(level.labels.items(), lambda item: item[1].text)]
    line = next(line for line in block.headers if level.labels[runs[0][0]] in line)
    width = _width_of_groups(runs, block)
    has_no_room = len(runs) * width >= block.width and line is block.headers[-1]
    is_already_spread = len(level.labels) == len(runs) * width
    if width == 1 or has_no_room or is_already_spread:
        level.labels = {position: line[position] for position in range(runs[0][0], runs[-1][-1] + 1)}
    elif (start := _start_of_groups(runs, width, block.width, last_covered)) is not None:
        labels = [level.labels[run[0]] for run in runs for _ in range(width)]
        level.labels = dict(enumerate(labels, start))
    else:
        level.labels = {position: _nearest(level, position) for position in range(runs[0][0], last_covered + 1)}


def _nearest(level: Level, position: int) -> Cell:
    return level.labels[min(level.labels, key=lambda labelled: abs(labelled - position))]


def _middle(run: list[int]) -> float:
    return (run[0] + run[-1]) / 2


def _width_of_groups(runs: list[list[int]], block: Block) -> int:
    """The period of the lowest headers if they repeat, and otherwise the distance between the spanners."""
    gaps = [_middle(after) - _middle(before) for before, after in pairwise(runs)]
    return _period(block.headers[-1], len(runs)) or (1 if min(gaps) == 1 else round(median(gaps)))


def _start_of_groups(runs: list[list[int]], width: int, table_width: int, last_covered: int) -> int | None:
    """The first column of equal groups that each hold one spanner, if there are such groups."""
    span = len(runs) * width
    to_table_end, to_lower_level_end = table_width - span, last_covered + 1 - span
    by_ends = [to_lower_level_end, to_table_end] if last_covered > runs[-1][-1] else [to_table_end, to_lower_level_end]
    centred, flush_left = round(_middle(runs[0]) - (width - 1) / 2), runs[0][0]
    for start in (*by_ends, centred, flush_left):
        each_is_in_its_group = all(
            (position - start) // width == group for group, run in enumerate(runs) for position in run
        )
        if 0 <= start <= table_width - span and each_is_in_its_group:
            return start
    return None


def _period(line: Line, count: int) -> int:
    """The width of a group of headers, such as k, j, C, that ends the line by coming `count` times. Otherwise 0."""
    texts = [cell.text.replace(" ", "") for cell in line]
    for width in range(2, len(texts) // count + 1):
        group = texts[-width:]
        if len(set(group)) == width and texts[-width * count :] == group * count and texts.count(group[0]) == count:
            return width
    return 0


def _take_in_smudged_ends(level: Level, block: Block) -> None:
    """Add a column at either end whose label cannot be read, if its figures continue those of the others.

    | p    | 10   | 12   | IS   |   <- the last column is under the level too
    | .004 | .246 | .266 | .292 |
    """
    first, last = min(level.labels), max(level.labels)
    line = next(line for line in block.headers if level.labels[last] in line)
    has_groups_of_columns = len({level.numbers(position) for position in level.labels}) < len(level.labels)
    if has_groups_of_columns:
        return
    for far, near, end in [(first + 1, first, first - 1), (last - 1, last, last + 1)]:
        if not 0 < end < block.width or len(line[end].text) > _LONGEST_SMUDGE:
            continue
        has_own_headers = any(other[end].text not in ("", other[near].text, line[end].text) for other in block.headers)
        if not has_own_headers and _continues_its_rows(block, far, near, end):
            level.labels[end] = line[end].with_text(line[end].text or "?")
    level.labels = dict(sorted(level.labels.items()))


def _continues_its_rows(block: Block, *positions: int) -> bool:
    """Whether the last of three columns continues the trend of the other two, in more than two rows of three."""
    triples = ([row[position] for position in positions] for row in block.rows[:_ROWS_SAMPLED])
    continuing = [_continues(*cells) for cells in triples if all(cell.is_figure for cell in cells)]
    return 3 * sum(continuing) > 2 * len(continuing)


def _continues(first: Cell, second: Cell, third: Cell) -> bool:
    step, next_step = _number(second) - _number(first), _number(third) - _number(second)
    return look_alike(second, third) and step != 0 and 0 < next_step / step < _MAX_GROWTH_OF_A_STEP
