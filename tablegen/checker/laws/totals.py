"""Adding up a table's totals, down its columns and along its rows."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from tablegen.basics.decimals import places_of
from tablegen.checker.describing.roles import NO_UNIT, DescribedTable
from tablegen.checker.differences.suspects import give_value, untested
from tablegen.checker.explaining.slips import Guess, slips_between
from tablegen.checker.judging.findings import Cause, Finding
from tablegen.checker.structure.cells import Cell, Line
from tablegen.checker.transcribing.transcript import Column, Entry, Figure, Point, Transcript

_TOTAL = re.compile(r"(?i)\W*(?:grand |sub-?)?(?:totals?|sums?|summe|aggregate)\b")
_MIN_TERMS = 2
_MIN_DIGITS_OF_A_SLIP = 3
_NEAR = Decimal("0.1")  # A total that is further out than this share, and is no slip, may be a mean or a rate.
_LIKELIHOOD_OF_A_SLIP = 0.6  # The slip may as well be in one of the terms.


class Sum(NamedTuple):
    """A printed total and its terms. It `is_borne_out` if other totals of its row or column add up."""

    total: Cell
    terms: list[Cell]
    mark: str
    is_borne_out: bool = False

    def number(self, cell: Cell) -> Decimal:
        return cell.content.number_under(self.mark) or Decimal(0)

    @property
    def value(self) -> Decimal:
        return sum(map(self.number, self.terms), Decimal(0))

    @property
    def miss(self) -> Decimal:
        return self.number(self.total) - self.value

    @property
    def adds_up(self) -> bool:
        """The total and each of its terms may have been rounded, by up to half a unit of the last place."""
        cells = [self.total, *self.terms]
        places = max(places_of(self.number(cell)) for cell in cells)
        finest = max(cell.content.denominator for cell in cells)
        return (
            abs(self.miss) <= (Decimal(1) / finest if finest else Decimal(1).scaleb(-max(places, 0))) * len(cells) / 2
        )

    @property
    def slip(self) -> Guess | None:
        unit = Decimal(1).scaleb(-places_of(self.value))
        return next(slips_between(self.number(self.total), self.value, float(self.value), unit), None)

    @property
    def could_be_misprinted(self) -> bool:
        """Any two short numbers are often a digit apart, so only a long total is told from a mean by its slip."""
        is_long = len(self.value.as_tuple().digits) >= _MIN_DIGITS_OF_A_SLIP
        return abs(self.miss) <= _NEAR * abs(self.value) or (is_long and self.slip is not None)


def sums_in(transcript: Transcript) -> list[Sum]:
    lines = transcript.described.structure.lines
    tables = [table for table in transcript.described.tables if not table.table.is_turned]
    return [one for table in tables for one in (*_down_columns(table, lines), *_along_rows(table))]


def _down_columns(described: DescribedTable, lines: list[Line]) -> Iterator[Sum]:
    """A total adds up the rows since the last one, or those with the last one, or all the earlier totals.

    | Tent  | 62  | 80  |
    | Poles | 18  | 22  |
    | Total | 80  | 102 |
    """
    rows: dict[int, dict[int, Cell]] = defaultdict(dict)
    for cell in (cell for field in described.table.figures for cell in field.distinct):
        rows[cell.index][cell.position] = cell
    last = max(rows, default=0)
    following = next((line for line in lines[last + 1 : last + 3] if any(cell.text for cell in line)), None)
    if following and _TOTAL.match(following[0].text):  # The structure leaves out a total under a stub of numbers.
        rows[following[0].index] = {
            cell.position: cell for cell in following if not rows[last].get(cell.position, cell).notation
        }
    since: list[dict[int, Cell]] = []
    totals: list[dict[int, Cell]] = []
    for index, row in sorted(rows.items()):
        is_named = any(_TOTAL.match(cell.text) for cell in lines[index])
        if not is_named and (lines[index][0].text or index != last):
            since.append(row)
            continue
        ways = [
            _column_sums(row, terms, described.decimal_mark) for terms in (since, totals[-1:] + since, totals + since)
        ]
        best = max(ways, key=lambda sums: sum(one.adds_up for one in sums))
        right = sum(one.adds_up for one in best)
        is_borne_out = 2 * right + is_named > len(best)
        if is_borne_out or (is_named and len(best) == 1):  # If most do not add up, some terms must stand elsewhere.
            yield from (one._replace(is_borne_out=is_borne_out) for one in best)
        since, totals = [], [*totals, row]


def _column_sums(row: dict[int, Cell], above: list[dict[int, Cell]], mark: str) -> list[Sum]:
    sums = (Sum(total, [other[place] for other in above if place in other], mark) for place, total in row.items())
    return list(filter(_can_be_added, sums))


def _can_be_added(one: Sum) -> bool:
    return len(one.terms) >= _MIN_TERMS and all(cell.is_figure for cell in (one.total, *one.terms))


def _along_rows(described: DescribedTable) -> Iterator[Sum]:
    """A column headed Total adds up some of the columns before it: as many as make the most rows right.

    | Post  | Men | Boys | Total |
    | North | 62  | 8    | 70    |
    | South | 18  | 3    | 21    |
    """
    fields = described.table.figures
    for end, field in enumerate(fields):
        if not any(re.search(r"(?i)\b(?:totals?|sum)\b", header) for header in field.headers):
            continue
        rows: dict[int, list[Cell]] = defaultdict(list)
        for cell in (cell for other in fields[:end] for cell in other.distinct):
            rows[cell.index].append(cell)
        starts = sorted({cell.position for row in rows.values() for cell in row})
        ways = [_row_sums(field.distinct, rows, start, described.decimal_mark) for start in starts]
        best = max(ways, key=lambda sums: sum(one.adds_up for one in sums), default=[])
        if (right := sum(one.adds_up for one in best)) >= _MIN_TERMS and 2 * right > len(best):
            yield from (one._replace(is_borne_out=True) for one in best)


def _row_sums(totals: list[Cell], rows: dict[int, list[Cell]], start: int, mark: str) -> list[Sum]:
    sums = (Sum(total, [cell for cell in rows[total.index] if cell.position >= start], mark) for total in totals)
    return list(filter(_can_be_added, sums))


def judge_totals(sums: Sequence[Sum], transcript: Transcript, findings: dict[Figure, Finding]) -> None:
    """Give a finding to each total. Where a row and a column are out alike, it goes to the figure that they share."""
    by_cell = {figure.entry.cell: figure for figure in findings}
    wrong = [one for one in sums if not one.adds_up]
    for one in sorted(sums, key=lambda one: not one.adds_up):
        crossing = (other for other in wrong if other is not one and other.miss == one.miss)
        shared = next((cell for other in crossing for cell in one.terms if cell in other.terms), None)
        cell, value = (shared, one.number(shared) + one.miss) if shared else (one.total, one.value)
        is_explained = any((figure := by_cell.get(term.printed)) and findings[figure].grade for term in one.terms)
        if not one.adds_up and (is_explained or not (shared or one.could_be_misprinted)):
            continue
        figure = by_cell.setdefault(cell.printed, by_cell.get(cell.printed) or _new_figure(cell, one, transcript))
        finding = findings[figure] = untested(figure)
        give_value(
            finding,
            float(value),
            10.0 ** -max(places_of(value), 0) if not cell.content.denominator else 1 / cell.content.denominator,
        )
        finding.verdict = "differs" if not one.adds_up else "close" if one.miss else "agrees"
        finding.remark = (
            "Its row and its column both add up to this." if shared else f"It is the total of {len(one.terms)} figures."
        )
        if not one.adds_up:
            slip = None if shared else one.slip
            is_its_own_slip = slip and slip.kind != "digit"  # One wrong digit may as well be in a term.
            finding.grade = "error" if one.is_borne_out or shared or is_its_own_slip else "suspect"
            finding.causes = [Cause(slip.kind, slip.text, _LIKELIHOOD_OF_A_SLIP)] if slip else []


def _new_figure(cell: Cell, one: Sum, transcript: Transcript) -> Figure:
    """For a total that stands below the rows, or in a column that was taken for labels."""
    last = transcript.figures[-1]
    columns = (figure.column for figure in transcript.figures if figure.entry.cell.position == cell.position)
    column = next(columns, None) or Column(cell.position, "", "Total", NO_UNIT, "look")
    entry = Entry(cell.text, one.number(cell), NO_UNIT, cell.printed, denominator=cell.content.denominator, read=cell)
    transcript.points.append(Point({}, {}, {}))
    row = last.row + cell.index - last.entry.cell.index
    figure = Figure(
        column.name,
        entry,
        cell.row.line,
        last.block,
        row,
        column,
        len(transcript.points) - 1,
        page=cell.row.page,
        is_scanned=cell.row.is_scanned,
    )
    transcript.figures.append(figure)
    return figure
