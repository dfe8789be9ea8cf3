"""A spanner is written once, but speaks for all the columns under it."""

from itertools import pairwise

from tablegen.audit.meaning.vocabulary import Meaning, Vocabulary
from tablegen.audit.reading.cells import is_unit, read_cell
from tablegen.audit.reading.rows import Row


def spread_spanners(meanings: list[Meaning], row: Row, below: list[Row], vocabulary: Vocabulary) -> list[Meaning]:
    """The meanings of a row of heads, with each spanner's given to every column that it covers."""
    stacks = [[lower.cell(position) for lower in below] for position in range(len(meanings))]
    under = _coverable(row, stacks, vocabulary)
    starts = [position for position in under if row.cell(position)]
    if not starts or not all(meanings[start] or is_unit(row.cell(start)) for start in starts):
        return meanings
    spread = list(meanings)
    for start, share in zip(starts, _shares(starts, under), strict=True):
        meaning = meanings[start] or Meaning(unit=row.cell(start).strip("()[] "))
        for position in share:
            names_something_else = meaning.name and any(_is_strange(text, vocabulary) for text in stacks[position])
            if position == start or not names_something_else:
                spread[position] = meaning
    return spread


def _coverable(row: Row, stacks: list[list[str]], vocabulary: Vocabulary) -> list[int]:
    """The columns that have heads lower down, other than those of inputs and any unspanned ones before them."""
    headed = [position for position, stack in enumerate(stacks) if any(stack)]
    inputs = {
        position
        for position in headed
        if any(vocabulary.meaning(text).name in vocabulary.inputs for text in (row.cell(position), *stacks[position]))
        and not any(read_cell(text).kind == "figure" for text in stacks[position])
    }
    first = next((position for position in headed if position in inputs or row.cell(position)), 0)
    return [position for position in headed if position not in inputs and (position > first or first not in inputs)]


def _shares(starts: list[int], under: list[int]) -> list[list[int]]:
    """Centred spanners share the columns equally; others reach rightward from where they stand."""
    each, left_over = divmod(len(under), len(starts))
    equal = [under[index * each : (index + 1) * each] for index in range(len(starts))]
    if not left_over and all(start in share for start, share in zip(starts, equal, strict=True)):
        return equal
    reaches = pairwise([*starts, under[-1] + 1])
    return [[position for position in under if start <= position < end] for start, end in reaches]


def _is_strange(text: str, vocabulary: Vocabulary) -> bool:
    return read_cell(text).kind == "words" and not vocabulary.meaning(text) and not is_unit(text)
