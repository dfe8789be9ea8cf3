"""A number in two parts, such as degrees and minutes or dollars and cents, in one column or in two."""

import re
from collections.abc import Collection
from dataclasses import replace
from decimal import Context, Decimal
from typing import NamedTuple

from tablegen.basics.decimals import places_of
from tablegen.checker.structure.cells import Cell, Line
from tablegen.checker.structure.model import Block
from tablegen.checker.structure.notations.model import NEVER, Column, Notation, changed_in
from tablegen.reading.cells import CellContent, read_cell

_MIN_SHARE_READ = 0.8  # Of the numbers under such heads. The rest may be misprints.
_MIN_PARTS_WITHOUT_HEADS = 25  # So many different hundredths are all under 60 by chance once in a million columns.
_EXACT = Context(prec=28)


class Parts(NamedTuple):
    """`whole` and `part` are patterns for the heads, and `per_whole` parts make a whole.

    Some books set the part after a point, as if it were a decimal. `after_a_point` is a pattern for it then.
    """

    name: str
    whole: str
    part: str
    per_whole: int
    after_a_point: str = ""

    def is_named_by(self, heads: str) -> bool:
        """The two words must end the heads, since 'feet in 24 hours' names no inches."""
        return bool(re.search(rf"(?i){self._heads}$", heads))

    @property
    def sign(self) -> str:
        """Only degrees and minutes can be known by their figures alone."""
        by_figures = rf"|°.+['′]|(?:\n[0-9]*[.·][0-5][0-9]){{{_MIN_PARTS_WITHOUT_HEADS}}}"
        return rf"(?im){self._heads}$" + by_figures * (self is DEGREES_AND_MINUTES)

    @property
    def _heads(self) -> str:
        return rf"(?<!\w)(?:{self.whole})[.,]? ?(?:and |& )?(?:{self.part})[.)]*"

    def read(self, column: Column, heads: str) -> Column:
        """Read 1.05, 1 5 and 1° 5′ alike. A figure with too many parts is not one of this notation, and is unreadable.

        | Paces | Deg. Min. |
        | 600   | 1.05      |   <- 1.0833
        | 800   | .49       |   <- 0.8167
        """
        return [self._cell(cell) for cell in column]

    def _cell(self, cell: Cell) -> Cell:
        found = re.fullmatch(r"([0-9][0-9,]*)°?(?:(?: |(?<=°))([^ ].*?)['′]?)?", cell.text)
        if self.after_a_point:
            found = re.fullmatch(rf"([0-9]*)[.·]({self.after_a_point})", cell.text) or found
        part = read_cell(found[2] or "0") if found else None
        if not found or not part or part.kind != "figure" or part.number is None:
            return cell
        whole, finer = int(found[1].replace(",", "") or 0), part.denominator or 10 ** max(places_of(part.number), 0)
        if part.number >= self.per_whole:
            return cell.meaning(CellContent("damaged", Decimal(whole)), self.name)
        if self is FEET_AND_INCHES:
            return cell.meaning(
                replace(part, number=_EXACT.fma(whole, self.per_whole, part.number), unit="in"), self.name
            )
        number = _EXACT.add(whole, _EXACT.divide(part.number, self.per_whole))
        if self is DOLLARS_AND_CENTS and finer == 1:
            return cell.meaning(CellContent("figure", number.quantize(Decimal("0.01"), context=_EXACT)), self.name)
        return cell.meaning(CellContent("figure", number, denominator=self.per_whole * finer), self.name)

    def is_likely(self, printed: Column, read: Column, heads: str) -> bool:
        understood = [cell for cell in read if cell.notation and cell.is_figure]
        if len(understood) < _MIN_SHARE_READ * sum(cell.is_numeric for cell in printed):
            return False
        if self.is_named_by(heads):
            return True
        have_both_signs = sum(bool(re.search("°.+['′]", cell.text)) for cell in understood) > len(understood) / 2
        hundredths = {cell.text[-2:] for cell in understood if re.search(r"[.·][0-9]{2}$", cell.text)}
        never_reach_sixty = (
            len(understood) == len(changed_in(printed, read)) and len(hundredths) >= _MIN_PARTS_WITHOUT_HEADS
        )
        wholes = {int(cell.content.number or 0) for cell in understood}
        return have_both_signs or (never_reach_sixty and len(wholes) > 2)

    def written(self, number: Decimal, like: str) -> str:
        """The number in this notation, in the style of a printed figure."""
        in_parts = number if self is FEET_AND_INCHES else number * self.per_whole
        places = len(found[1]) if (found := re.search(r" [0-9]*[.·]([0-9]+)$", like)) else 0
        whole, part = divmod(round(in_parts, places), self.per_whole)
        if found := re.fullmatch(r"([0-9]*)([.·])[0-9]+", like):
            return f"{whole if whole or found[1] else ''}{found[2]}{part:0{1 if self is FEET_AND_INCHES else 2}}"
        if "°" in like:
            return f"{whole}° {part}′"
        return f"{whole} {part:02}" if self is DOLLARS_AND_CENTS else f"{whole} {part}"


DEGREES_AND_MINUTES = Parts(
    "degrees-minutes", "°|deg(?:rees?|s)?", "['′]|min(?:utes?|s)?", 60, after_a_point="[0-9]{2}"
)
FEET_AND_INCHES = Parts("feet-inches", "ft|feet", "ins?|inches", 12, after_a_point="[0-9]|1[01]")
DOLLARS_AND_CENTS = Parts("dollars-cents", r"\$|doll?(?:ar)?s?", "c|cts?|cents?|¢", 100)
ALL_PARTS = (
    DEGREES_AND_MINUTES,
    FEET_AND_INCHES,
    DOLLARS_AND_CENTS,
    Parts("hours-minutes", "h|hrs?|hours?", "m|min(?:utes?|s)?", 60, after_a_point="[0-9]{2}"),
    Parts("pounds-ounces", "lbs?|pounds?", "ozs?|ounces?", 16),
)
IN_PARTS = [Notation(parts.name, parts.read, parts.is_likely, parts.sign) for parts in ALL_PARTS]


def with_zeros_for_dashes(column: Column, heads: str) -> Column:
    """A dash means no value, except among the parts of a number.

    | Deg. | Min. | Run   |
    | 3    | 40   | 15.60 |
    | 4    | --   | 14.30 |   <- 4° 0′
    """
    zero = CellContent("figure", Decimal(0))
    return [cell.meaning(zero, DASH_FOR_ZERO.name) if cell.content.kind == "dash" else cell for cell in column]


DASH_FOR_ZERO = Notation("dash-for-zero", with_zeros_for_dashes, lambda printed, read, heads: False, NEVER)


def parts_named(whole_head: str, part_head: str) -> Parts | None:
    """The kind of number whose two parts these are the heads of."""

    def is_head(pattern: str, head: str) -> bool:
        return bool(re.fullmatch(rf"(?is)(?:.*\n)?(?:{pattern})\.?", head))

    return next((one for one in ALL_PARTS if is_head(one.whole, whole_head) and is_head(one.part, part_head)), None)


def with_parts_joined(block: Block, kept_apart: Collection[int]) -> Block:
    """Make one column of two that are headed as the parts of one number, and that look so.

    | Number | Dolls. | Cts. |
    | 1      | 5      | 29   |   <- 5.29
    | 2      | 10     | 58   |

    The first two columns stay apart, since a formula may take them as two labels. So do those that the user names.
    """
    for position in reversed(range(block.width - 1)) if block.headers else ():
        heads = block.headers[-1][position : position + 2]
        parts = parts_named(*(cell.text for cell in heads)) if len(heads) > 1 else None
        numbers = [row[position + 1].content.number or 0 for row in block.rows] if parts else []
        if not parts or sum(number < parts.per_whole for number in numbers) < _MIN_SHARE_READ * len(numbers):
            continue
        if position == 0 or heads[1].position + 1 in kept_apart:
            zeroed = with_zeros_for_dashes([row[position + 1] for row in block.rows], "")
            rows = [_with(row, position + 1, cell) for row, cell in zip(block.rows, zeroed, strict=True)]
            block = replace(block, rows=rows)
        else:
            head = heads[0].with_text(f"{heads[0].text} {heads[1].text}")
            headers = [*block.headers[:-1], _with(block.headers[-1], position, head)]
            rows = [_with(row, position, joined(*row[position : position + 2])) for row in block.rows]
            others = [other for other in range(block.width) if other != position + 1]
            block = replace(block, headers=headers, rows=rows).columns(others)
    return block


def joined(whole: Cell, part: Cell) -> Cell:
    """One cell with both parts. If only one is printed, the other is zero."""
    if not (whole.is_numeric or part.is_numeric):
        return whole
    texts = (
        cell.text.rstrip(".°'′") if cell.is_numeric and cell.content.number != 0 else "0" for cell in (whole, part)
    )
    return replace(whole.with_text(" ".join(texts)), rest=part.printed, is_numeric=True)


def _with(line: Line, position: int, cell: Cell) -> Line:
    return [*line[:position], cell, *line[position + 1 :]]
