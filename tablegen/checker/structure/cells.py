"""The cells of a grid, each parsed once, and the numbers that a label holds."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from tablegen.basics.decimals import places_of
from tablegen.reading.cells import LIKE_SIZE, Reading, is_numeric, read_cell
from tablegen.reading.rows import Row

_LONGEST_LABEL = 2_000
_VULGAR = "[¼-¾⅐-⅞]"
_FRACTION = rf"(?:[0-9]+[ -])?[0-9]+[/⁄][1-9][0-9]*|(?:[0-9]+ ?)?{_VULGAR}"
_DECIMAL = r"(?:[1-9][0-9]{0,2}(?:[ ,][0-9]{3})+(?![0-9])(?:\.[0-9]+)?|[0-9]*[.,·]?[0-9]+)(?:[eE][-+]?[0-9]+)?"
_FEET_AND_INCHES = rf"[0-9]+ ?(?:['′]|ft\.?)[ -]*(?:{_FRACTION}|[0-9]+) ?(?:[\"″]|ins?\b)"
_NUMBER = re.compile(
    rf"(?<![\w.,^/])(?P<number>(?:(?<![^ =(])[-−])?(?:{_FEET_AND_INCHES}|{_FRACTION}|{_DECIMAL}))"
    r"(?=(?P<after>\s?\([^()=]{1,20}\)|\s?[%\"″']|\s?[^\W\d][^;,=()\n]{0,24})?)"
)
_SYMBOL = re.compile(r"([^\s=;,(\[]+)(?: ?\([^()]*\))? ?= ?$")
# The numbers of tables, pages, equations and notes are never inputs.
_REFERENCE = re.compile(
    r"(?i)\b(?:table|tafel|tabelle|tableau|tabla|page|pg\.?|pp?\.|fig\.?|part|art\.|formulas?|example)"
    r" ?\(?[0-9]+[a-z]?\)?"
    r"|\[[0-9]+\]|\([0-9]{1,2}\)"
)
# A grade of material is named for its strength, as M15 is. With one digit, as in C2, the text is a symbol.
_GRADE = re.compile(r"^([A-Z][A-Za-z]?)-?([1-9][0-9]{1,2}(?:\.[0-9])?)$")
_SPELT = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen"
_SPELT_NUMBERS = {
    word: str(number) for number, word in enumerate([*_SPELT.split(), "eighteen", "nineteen", "twenty"], start=1)
}
_SPELT_NUMBER = re.compile(rf"(?i)\b(?:{'|'.join(_SPELT_NUMBERS)})\b")


class Number(NamedTuple):
    """A number in a label. `symbol` is what it is said to equal, and `after` the words that may be its unit."""

    text: str
    symbol: str = ""
    after: str = ""


@dataclass(eq=False, slots=True)
class Cell:
    """`index` is that of its row in the sheet. A number taken out of a label has that label as its `source`."""

    text: str
    reading: Reading
    is_numeric: bool
    row: Row
    index: int
    position: int
    source: "Cell | None" = None
    symbol: str = ""
    after: str = ""

    @property
    def is_figure(self) -> bool:
        return self.reading.kind == "figure"

    @property
    def is_words(self) -> bool:
        return not self.is_numeric and self.reading.kind in ("words", "damaged")

    @property
    def printed(self) -> "Cell":
        """The cell as it stands in the sheet."""
        return self.source or self

    @property
    def numbers(self) -> tuple[Number, ...]:
        return (Number(self.text),) if self.is_figure else numbers_in(str(self.text))

    def part(self, number: Number) -> "Cell":
        """One of the label's numbers, as a cell of its own."""
        if number.text is self.text:
            return self
        reading = read_cell(number.text)
        return Cell(number.text, reading, True, self.row, self.index, self.position, self.printed, *number[1:])

    def saying(self, text: str) -> "Cell":
        """A cell in the same place with other text."""
        return Cell(text, read_cell(text), is_numeric(text), self.row, self.index, self.position, self.printed)


Line = list[Cell]


def lines_of(rows: Iterable[Row], named_values: Mapping[str, str] | None = None) -> list[Line]:
    """A cell that holds one of the `named_values` is read as the number for which that name stands."""
    if named_values:
        rows = (row._replace(cells=[named_values.get(text, text) for text in row.cells]) for row in rows)
    return [
        [Cell(text, *_parsed(text), row, index, position) for position, text in enumerate(row.cells)]
        for index, row in enumerate(rows)
    ]


@lru_cache(maxsize=65_536, typed=True)
def _parsed(text: str) -> tuple[Reading, bool]:
    return read_cell(text), is_numeric(text)


@lru_cache(maxsize=4096)
def numbers_in(label: str) -> tuple[Number, ...]:
    """Such as the two of '2 × 4', the three of '1:2:4', or the one of 'n = 15' or 'Twelve inch pipe'."""
    label = _plain(label)
    found = []
    for match in _NUMBER.finditer(label):
        named = _SYMBOL.search(label, max(match.start() - 60, 0), match.start())
        is_in_a_symbol = label[match.end() : match.end() + 1].isalpha() and not match["after"].strip()[1:2]
        is_damaged = named and re.match(r"[?\w]*[?0-9]", label[match.end() :]) and not match["after"]
        text = f"{match['number']}?" if is_damaged else match["number"]
        if named or not is_in_a_symbol or match["after"] in "mt":
            found.append(Number(text, named[1] if named else "", (match["after"] or "").strip()))
    return tuple(found)


def _plain(label: str) -> str:
    label = _REFERENCE.sub(" ", label[:_LONGEST_LABEL].replace("\u00a0", " "))
    label = re.sub(r"(?<=[0-9])[xX](?=[0-9])", " × ", label)
    label = _GRADE.sub(r"\1 \2", label)
    label = re.sub(r"^([0-9.]+)-([0-9.]+)-([0-9.]+)$", r"\1:\2:\3", label)
    if re.search("[0-9]", label):
        return label
    return _SPELT_NUMBER.sub(lambda word: _SPELT_NUMBERS[word[0].lower()], label)


@lru_cache(maxsize=4096)
def wording(label: str) -> str:
    """What is left of a label without its numbers. Labels of one field have the same wording."""
    return re.sub(r"[^\w#′']+", "", _NUMBER.sub("#", _plain(label))).replace("#′", "#").replace("#'", "#")


def look_alike(one: Cell, other: Cell) -> bool:
    """Whether two figures are of much the same size and length, as those of one column are."""
    first, second = (_first_number(cell) for cell in (one, other))
    if first is None or second is None:
        return False
    if first.denominator or second.denominator:
        return all(abs(one.number or Decimal(0)) < 100 for one in (first, second))
    assert first.number is not None and second.number is not None
    small, large = sorted([abs(first.number), abs(second.number)])
    return abs(places_of(first.number) - places_of(second.number)) <= 1 and (not small or large < LIKE_SIZE * small)


def _first_number(cell: Cell) -> Reading | None:
    reading = cell.reading if cell.reading.number is not None or not cell.numbers else read_cell(cell.numbers[0].text)
    return None if reading.number is None else reading


def lines_look_alike(line: Sequence[Cell], others: Iterable[Sequence[Cell]]) -> bool:
    """Whether at least half the numbers of a line are like one that stands over or under them in the others."""
    others = list(others)
    pairs = [
        [look_alike(cell, other[at]) for other in others if at < len(other) and other[at].numbers]
        for at, cell in enumerate(line)
        if cell.numbers
    ]
    compared = [any(alike) for alike in pairs if alike]
    return bool(compared) and 2 * sum(compared) >= len(compared)
