"""Some rows of a block as floats, on which guesses at its columns can be tried quickly."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablegen.audit.meaning.blocks import Block
from tablegen.audit.reading.cells import Reading, read_cell, shown_places
from tablegen.engine.points import Floats

_RUNS, _RUN = 8, 3  # the rows are taken in runs, so that a column that has slipped a row can be seen
_AGAINST_THE_FILE = 4.0


@dataclass(frozen=True)
class Numbers:
    """A column under one decimal mark: NaN where a cell is no figure. `filled` has blanks taken as above."""

    mark: str
    cost: float
    printed: Floats
    filled: Floats
    last_place: Floats

    @cached_property
    def count(self) -> int:
        return int(np.isfinite(self.printed).sum())

    @cached_property
    def digits(self) -> float:
        """The mean count of significant digits. Inputs tend to have few, and values many."""
        texts = [f"{abs(value):.12g}".partition("e")[0] for value in self.printed[np.isfinite(self.printed)].tolist()]
        return sum(len(text.replace(".", "").strip("0")) for text in texts) / max(len(texts), 1)


@dataclass(frozen=True)
class SampledColumn:
    """`unit` is one that most of the cells carry, and `ways` are the numbers under each mark that may be meant."""

    unit: str
    ways: list[Numbers]
    has_fractions: bool


class Sample:
    """`columns` holds, by position, those that have any figure. `follows` says which rows follow the one before."""

    def __init__(self, block: Block, marks: "DecimalMarks") -> None:
        rows = [block.rows[index] for index in block.body]
        sure = [at for at, row in enumerate(rows) if not row.doubt]
        chosen = sure if 2 * len(sure) > len(rows) else list(range(len(rows)))
        if len(chosen) > _RUNS * _RUN:
            starts = np.linspace(0, len(chosen) - _RUN, _RUNS).astype(int)
            chosen = [chosen[start + step] for start in starts for step in range(_RUN)]
        self.size = len(chosen)
        self.follows = np.diff(chosen) == 1
        firsts = [row.cell(0) for row in rows[:50]]
        start = int(firsts[0]) if re.fullmatch("[0-9]{1,6}", firsts[0]) else -1
        self.numbers_its_rows = firsts == [str(start + at) for at in range(len(firsts))] and (
            len(rows) > 2 or start < 2
        )
        self.columns: dict[int, SampledColumn] = {}
        for position in range(block.width):
            texts = [rows[at].cell(position) for at in chosen]
            readings = [read_cell(text) for text in texts]
            sources = readings
            if any(reading.kind in ("blank", "ditto") for reading in readings):
                whole = [row.cell(position) for row in rows]
                above = filled_from(whole)
                sources = [read_cell(whole[above[at]]) for at in chosen]
            if any(reading.kind == "figure" for reading in sources):
                self.columns[position] = _column(readings, sources, marks)


def filled_from(texts: list[str]) -> list[int]:
    """For each cell of an input's column, the cell that speaks for it: itself, or the one that it is 'as above'.

    A figure may instead stand midway down its group, as beside a brace.
    """
    printed = [at for at, text in enumerate(texts) if read_cell(text).kind not in ("blank", "ditto")]
    if len(printed) == len(texts):
        return printed
    size, left_over = divmod(len(texts), len(printed) or 1)
    if printed and printed[0] and not left_over and all(at // size == group for group, at in enumerate(printed)):
        return [printed[at // size] for at in range(len(texts))]
    marked = np.zeros(len(texts), dtype=int)
    marked[printed] = printed
    return np.maximum.accumulate(marked).tolist()


def _column(readings: list[Reading], sources: list[Reading], marks: "DecimalMarks") -> SampledColumn:
    unit = Counter(reading.unit for reading in sources if reading.kind == "figure").most_common(1)[0][0]
    finest = max(reading.denominator for reading in readings)

    def floats(cells: list[Reading], mark: str) -> Floats:
        numbers = (cell.number_under(mark) if cell.unit in ("", unit) else None for cell in cells)
        return np.array([np.nan if number is None else float(number) for number in numbers])

    def last_places(mark: str) -> Floats:
        if finest:
            return np.full(len(readings), 1 / finest)
        return np.array([10.0 ** -shown_places(number) if (number := r.number_under(mark)) else 1 for r in readings])

    ways = [
        Numbers(mark, cost, floats(readings, mark), floats(sources, mark), last_places(mark))
        for mark, cost in marks.costs_for(sources).items()
    ]
    return SampledColumn(unit, ways, bool(finest))


class DecimalMarks:
    """What a file's plain figures say of those, such as 16,000 and 1.509, that could be read two ways."""

    def __init__(self, blocks: list[Block], separator: str, stated: str | None) -> None:
        self._stated = stated
        rows = (block.rows[index] for block in blocks[:50] for index in block.body[:: len(block.body) // 200 + 1])
        self._seen = _sure_marks([read_cell(text) for row in rows for text in row.cells[:100]])
        self._seen = self._seen or ({"."} if separator == "," else set())

    def costs_for(self, readings: list[Reading]) -> dict[str, float]:
        """The marks that these figures may have, and the bits that each costs."""
        if self._stated:
            return {self._stated: 0}
        doubtful, own = {r.mark for r in readings if r.if_thousands is not None}, _sure_marks(readings)
        if len(own) == 1:
            return {own.pop(): 0}
        if not doubtful:
            return {"," if self._seen == {","} else ".": 0}
        if self._seen == {","}:
            return {",": 0, ".": _AGAINST_THE_FILE}
        return {".": 0, ",": _AGAINST_THE_FILE if self._seen == {"."} or "." in doubtful else 0}


def _sure_marks(readings: list[Reading]) -> set[str]:
    """One stray mark, in a damaged cell, says nothing."""
    counts = Counter(reading.mark for reading in readings if reading.mark and reading.if_thousands is None)
    return {mark for mark, count in counts.items() if 4 * count > max(counts.values())}
