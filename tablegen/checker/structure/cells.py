"""The cells of a grid, each parsed once, and the numbers that a label holds."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from tablegen.basics.decimals import places_of
from tablegen.reading.cells import DIAMETER_SIGN, LIKE_SIZE, CellContent, is_numeric, read_cell
from tablegen.reading.rows import Row

_LONGEST_LABEL = 2_000  # Characters. The rest of a longer cell is prose, and would only slow the search for numbers.
_LONGEST_SYMBOL = 60  # Characters, with any unit in brackets and the equals sign.
_LARGEST_FRACTION = 100  # Larger sizes are not given in vulgar fractions.
_SHARE_IN_ORDER = 0.75  # Five numbers of any kind often have three of their four steps in order.
_VULGAR = "[¼-¾⅐-⅞]"
_FRACTION = rf"(?:[0-9]+[ -])?[0-9]+[/⁄][1-9][0-9]*|(?:[0-9]+ ?)?{_VULGAR}"
_DECIMAL = r"(?:[1-9][0-9]{0,2}(?:[ ,][0-9]{3})+(?![0-9])(?:\.[0-9]+)?|[0-9]*[.,·]?[0-9]+)(?:[eE][-+]?[0-9]+)?"
_FEET_AND_INCHES = rf"[0-9]+ ?(?:['′]|ft\.?)[ -]*(?:{_FRACTION}|[0-9]+) ?(?:[\"″]|ins?\b)"
_ORDINAL = r"[0-9]*(?:1st|2n?d|3r?d|[0-9]th)\b"  # A column headed 2d. stands among numbered ones, but is none of them.
_NUMBER = re.compile(
    rf"(?<![\w.,^/])(?!{_ORDINAL})(?P<number>(?:(?<![^ =(])[-−])?(?:{_FEET_AND_INCHES}|{_FRACTION}|{_DECIMAL}))"
    r"(?=(?P<after>\s?\([^()=]{1,20}\)|\s?[%\"″']|\s?[^\W\d][^;,=()\n]{0,24})?)"
)
_SYMBOL = re.compile(r"([^\s=;,(\[]+)(?: ?\([^()]*\))? ?= ?$")
# The numbers of tables, pages, equations and notes are never inputs.
_REFERENCE = re.compile(
    r"(?i)\b(?:table|tafel|tabelle|tableau|tabla|page|pg\.?|pp?\.|fig\.?|part|art\.|formulas?|example)"
    r" ?\(?[0-9]+[a-z]?\)?"
    r"|\[[0-9]+\]|\([0-9]{1,2}\)"
)
# A grade of material is named for its strength, as M15 and C20/25 are. With one digit, as in C2, it is a symbol.
_GRADE = re.compile(r"^([A-Z][A-Za-z]?)[- ]?([1-9][0-9]{1,2}(?:\.[0-9])?)(?:/([1-9][0-9]{1,2}))?$")
_SIGN_BY_A_NUMBER = re.compile(rf"{DIAMETER_SIGN}(?=[0-9.])|(?<=[0-9]){DIAMETER_SIGN}")
_SPELT = "one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen"
_SPELT_NUMBERS = {
    word: str(number) for number, word in enumerate([*_SPELT.split(), "eighteen", "nineteen", "twenty"], start=1)
}
_SPELT_NUMBER = re.compile(rf"(?i)\b(?:{'|'.join(_SPELT_NUMBERS)})\b")


class LabelNumber(NamedTuple):
    """A number in a label. `symbol` is what it is said to equal, and `after` the words that may be its unit."""

    text: str
    symbol: str = ""
    after: str = ""


@dataclass(eq=False, slots=True)
class Cell:
    """A cell of a sheet. `index` is that of its row in the sheet, and `position` that of its column.

    A number that was taken out of a label has that label as its `source`, and the `symbol` and words `after` it there.
    One that its field's `notation` reads has the printed cell as its `source` too, and may run on into the `rest`.
    """

    text: str
    content: CellContent
    is_numeric: bool
    row: Row
    index: int
    position: int
    source: "Cell | None" = None
    symbol: str = ""
    after: str = ""
    notation: str = ""
    rest: "Cell | None" = None

    @property
    def is_figure(self) -> bool:
        return self.content.kind == "figure"

    @property
    def is_words(self) -> bool:
        return not self.is_numeric and self.content.kind in ("words", "damaged")

    @property
    def printed(self) -> "Cell":
        """The cell as it stands in the sheet."""
        return self.source or self

    @property
    def place(self) -> tuple[int, int]:
        return self.index, self.position

    @property
    def numbers(self) -> tuple[LabelNumber, ...]:
        return (LabelNumber(self.text),) if self.content.kind == "figure" else numbers_in(str(self.text))

    def part(self, number: LabelNumber) -> "Cell":
        """One of the label's numbers, as a cell of its own."""
        if number.text is self.text:
            return self
        content = read_cell(number.text)
        return Cell(number.text, content, True, self.row, self.index, self.position, self.printed, *number[1:])

    def with_text(self, text: str) -> "Cell":
        """A cell in the same place with other text."""
        return Cell(text, read_cell(text), is_numeric(text), self.row, self.index, self.position, self.printed)

    def meaning(self, content: CellContent, notation: str) -> "Cell":
        """The same text, as a notation reads it."""
        return replace(self, content=content, is_numeric=True, source=self.printed, notation=notation)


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
def _parsed(text: str) -> tuple[CellContent, bool]:
    return read_cell(text), is_numeric(text)


@lru_cache(maxsize=4096)
def numbers_in(label: str) -> tuple[LabelNumber, ...]:
    """The numbers of a label, such as the two of '2 × 4', the three of '1:2:4', or the one of 'Twelve inch pipe'."""
    label = _with_numbers_apart(label)
    found = []
    for match in _NUMBER.finditer(label):
        symbol = _SYMBOL.search(label, max(match.start() - _LONGEST_SYMBOL, 0), match.start())
        rest, after = label[match.end() :], match["after"] or ""
        is_in_a_symbol = rest[:1].isalpha() and len(after.strip()) < 2 and after not in ("m", "t")  # 2k, but not 2m
        is_damaged = symbol and not after and re.match(r"[?\w]*[?0-9]", rest)  # n = 1?5
        if symbol or not is_in_a_symbol:
            text = match["number"] + ("?" if is_damaged else "")
            found.append(LabelNumber(text, symbol[1] if symbol else "", after.strip()))
    return tuple(found)


def _with_numbers_apart(label: str) -> str:
    """The label without references to pages and the like, and with each of its numbers standing alone in digits."""
    label = _REFERENCE.sub(" ", label[:_LONGEST_LABEL].replace("\u00a0", " "))
    label = re.sub(r"(?<=[0-9])[xX](?=[0-9])", " × ", label)
    label = _GRADE.sub(r"\1 \2; \3", label).removesuffix("; ")
    label = _SIGN_BY_A_NUMBER.sub(" ⌀ ", label)
    label = re.sub(r"^([0-9.]+)-([0-9.]+)-([0-9.]+)$", r"\1:\2:\3", label)
    if re.search("[0-9]", label):
        return label
    return _SPELT_NUMBER.sub(lambda word: _SPELT_NUMBERS[word[0].lower()], label)


@lru_cache(maxsize=4096)
def wording(label: str) -> str:
    """What is left of a label without its numbers. Labels of one field have the same wording."""
    return re.sub(r"[^\w#′']+", "", _NUMBER.sub("#", _with_numbers_apart(label))).replace("#′", "#").replace("#'", "#")


def look_alike(cell: Cell, other: Cell) -> bool:
    """Whether two figures are of much the same size and length, as those of one column are."""
    first, second = _first_number(cell), _first_number(other)
    if first.number is None or second.number is None:
        return False
    small, large = sorted([abs(first.number), abs(second.number)])
    if first.denominator or second.denominator:
        return large < _LARGEST_FRACTION
    has_like_places = abs(places_of(first.number) - places_of(second.number)) <= 1
    return has_like_places and (not small or large < LIKE_SIZE * small)


def _first_number(cell: Cell) -> CellContent:
    return read_cell(cell.numbers[0].text) if cell.content.number is None and cell.numbers else cell.content


def lines_look_alike(line: Sequence[Cell], others: Iterable[Sequence[Cell]]) -> bool:
    """Whether at least half the numbers of a line are like a number in the same column of the other lines."""
    others = list(others)
    columns = [
        [look_alike(cell, other[position]) for other in others if position < len(other) and other[position].numbers]
        for position, cell in enumerate(line)
        if cell.numbers
    ]
    compared = [any(alike) for alike in columns if alike]
    return bool(compared) and 2 * sum(compared) >= len(compared)


def could_be_labels(cells: Iterable[Cell]) -> bool:
    """Whether the different numbers mostly rise or mostly fall, as labels do but for a misprint or a new start."""
    numbers = dict.fromkeys(cell.content.number for cell in cells if cell.is_figure and cell.content.number is not None)
    rises = [before < after for before, after in pairwise(numbers)]
    return max(rises.count(True), rises.count(False)) > _SHARE_IN_ORDER * len(rises) or not rises
