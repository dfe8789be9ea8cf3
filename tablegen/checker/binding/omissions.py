"""Listing every number that the binding does not use, and deciding which of them should have been compared.

A column of something else, such as prices, does not fail the check. These do, because they are part of the table:

    p      k     p      k          p      n = 10   n = 15
    .004  .292   .0l2  .446        .004   .246     .292
    .008  .384   .0l6  .493        .008   .328     .384
                 under a repeated  .012   .384     .446     <- in columns that are compared,
                 header                                        if this row was not recognised
"""

import re
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

from tablegen.checker.binding.flags import where
from tablegen.checker.binding.interpretation import Interpretation
from tablegen.checker.binding.transcript import BoundField, Omission, Transcript
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import Cell, Line, look_alike, wording
from tablegen.checker.structure.line_kinds import is_closing_row
from tablegen.checker.structure.model import Field, Table
from tablegen.checker.structure.unfolding import same_words
from tablegen.errors import quoted
from tablegen.reading.rows import place_text

_SHARE_OF_ROWS_NUMBERED = 0.8  # This allows for a few item numbers being misread.
_MAX_LINES_FROM_THE_FIGURES = 3  # A row that was mistaken for a header or a note stands next to the others.
_LIKE_COLUMNS_SHARE = 0.5  # Figures grow along a row, so not all are like the ones beside them.
_ROWS_SAMPLED = 50  # This is enough to tell whether two columns are alike.


class _Reason(NamedTuple):
    why: str
    is_part_of_table: bool = False


_NO_PART = _Reason("They are not part of the table.")
_IN_A_COMPARED_COLUMN = _Reason("They stand in columns that are compared, but their row was not understood.", True)
_BY_FLAG = _Reason("A flag leaves them out.")


def account_for_the_rest(transcript: Transcript, interpretation: Interpretation, options: Options) -> None:
    """Fill in the transcript's omissions and its unused columns."""
    _Account(transcript, interpretation, options).write()


def describe(table: Table) -> str:
    """Such as "lines 3 to 5 ('Table 7. Prices')"."""
    cells = [cell for field in table.figures for cell in field.distinct[:1] + field.distinct[-1:]]
    first, last = (extreme(cells, key=lambda cell: cell.index).row for extreme in (min, max))
    title = f" ({quoted(table.titles[0])})" if table.titles else ""
    return place_text(first.page, first.line, last.line) + title


class _Account:
    def __init__(self, transcript: Transcript, interpretation: Interpretation, options: Options) -> None:
        self._transcript, self._interpretation, self._options = transcript, interpretation, options
        self._values = [bound.field for bound in transcript.fields if not bound.is_input]
        self._used = {figure.entry.cell for figure in transcript.figures}
        self._compared_rows: dict[int, dict[int, Cell]] = defaultdict(dict)
        self._spanners: set[tuple[int, str]] = set()  # A spanner is written in every column that it covers.
        self._reasons: dict[Cell, _Reason] = {}
        self._in_unused_fields: set[Cell] = set()
        for bound in (bound for bound in transcript.fields if bound.is_input):
            cells = [cell.printed for column in bound.field.columns for cell in column.distinct]
            self._used.update(cells)
            if bound.field.place in ("level", "caption"):
                self._spanners |= {(cell.index, cell.text) for cell in cells}

    def write(self) -> None:
        structure = self._interpretation.structure
        bound_tables = [binding.table for binding in self._interpretation.bindings]
        for table in structure.tables:
            if table in bound_tables:
                self._note_unused_fields(table)
            elif table.figures:
                self._note_unbound_table(table, bound_tables)
        unused = [
            cell for line in structure.lines for cell in line if cell not in self._used and self._is_a_number(cell)
        ]
        for figure in self._transcript.figures if unused else ():
            self._compared_rows[figure.entry.cell.index][figure.entry.cell.position] = figure.entry.cell
        for cell in unused:
            why, is_part_of_table = self._reason_for(cell)
            self._transcript.omissions.append(Omission(cell.row.line, cell.text, why, cell.row.page, is_part_of_table))

    def _is_a_number(self, cell: Cell) -> bool:
        if cell.index in self._interpretation.structure.non_data_rows or (cell.index, cell.text) in self._spanners:
            return False
        is_damaged_figure = cell in self._reasons and (cell.is_numeric or bool(re.match(r"\.?[0-9]", cell.text)))
        return cell.is_figure or is_damaged_figure or _is_figures_run_together(cell)

    def _reason_for(self, cell: Cell) -> _Reason:
        if self._options.columns.get(cell.position + 1) == "" or self._options.lines.get(cell.row.line) == "":
            return _BY_FLAG
        reason = self._reasons.get(cell)
        if reason is None and self._is_in_a_lost_row(cell):
            return _IN_A_COMPARED_COLUMN
        if cell in self._in_unused_fields and self._has_a_stub_like_the_others(cell):
            return _IN_A_COMPARED_COLUMN
        return reason or _NO_PART

    def _is_in_a_lost_row(self, cell: Cell) -> bool:
        """Whether the cell is like a compared figure a few lines above or below it, in a row that is no total."""
        line: Line = self._interpretation.structure.lines[cell.index]
        if is_closing_row(line) or sum(other.is_numeric for other in line) < 2:
            return False
        nearby = range(cell.index - _MAX_LINES_FROM_THE_FIGURES, cell.index + _MAX_LINES_FROM_THE_FIGURES + 1)
        figures = (self._compared_rows[index].get(cell.position) for index in nearby if index in self._compared_rows)
        return any(figure and look_alike(cell, figure) for figure in figures)

    def _has_a_stub_like_the_others(self, cell: Cell) -> bool:
        """Whether its row begins as the compared rows do. A line of something else has other words, or no label."""
        lines = self._interpretation.structure.lines
        index, figures = next(iter(self._compared_rows.items()))
        stubs = [[wording(stub.text) for stub in lines[row][: min(figures)]] for row in (cell.index, index)]
        return cell.position in figures and stubs[0] == stubs[1] and any(stubs[0])

    def _note_unbound_table(self, table: Table, bound_tables: list[Table]) -> None:
        name = self._interpretation.spec.name
        if any(_continues(table, bound) for bound in bound_tables):
            reason = _Reason(
                f"They seem to continue the table, in {describe(table)}, but could not be matched to {name}.", True
            )
        else:
            reason = _Reason(f"They belong to another table, {describe(table)}, which does not fit {name}.")
        self._reasons |= {cell.printed: reason for field in table.figures for cell in field.distinct}

    def _note_unused_fields(self, table: Table) -> None:
        levels = [level.columns[0] for level in table.levels]
        has_split_lines = any(field.parents for field in table.figures)
        for field in [*table.figures, *table.word_columns, *levels]:
            if not field.distinct or any(cell.printed in self._used for cell in field.distinct):
                continue
            if _numbers_the_rows(field, table):
                self._transcript.is_numbered = True
                self._used.update(cell.printed for cell in field.distinct)
                continue
            header, place = _header_of(field), where(field, table)
            self._reasons |= dict.fromkeys(
                (cell.printed for cell in field.distinct), self._reason_for_field(field, table)
            )
            self._in_unused_fields.update(cell.printed for cell in field.distinct)
            if field.place != "level" and not (field in table.word_columns and has_split_lines):
                self._transcript.unused.append(BoundField(place, header, "", None, "fit", False, field))

    def _reason_for_field(self, field: Field, table: Table) -> _Reason:
        header, place = _header_of(field), where(field, table)
        called = f"The {place.split()[0].removesuffix('s')} {quoted(header)}" if header else place.capitalize()
        values = [value for value in self._values if value in table.figures and field.place != "level"]
        if header in self._options.mapping:
            return _BY_FLAG
        if any(_has_the_same_header(field, value) for value in values):
            return _Reason(f"{called} has the header of one that is compared, but could not be matched.", True)
        if any(_is_in_the_same_row_of_headers(field, value) for value in values):
            return _Reason(
                f"{called} seems to belong with the columns beside it, but its header was not understood.", True
            )
        verb = "fit" if called.startswith(("Lines", "Columns")) else "fits"
        return _Reason(f"{called} {verb} no input or value of {self._interpretation.spec.name}.")


def _header_of(field: Field) -> str:
    return " ".join(" ".join(reversed(field.headers)).split())


def _is_figures_run_together(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[-−0-9.,;:/ ?]+", cell.text) and re.search(r"[0-9][^0-9]+[0-9]", cell.text))


def _has_the_same_header(field: Field, value: Field) -> bool:
    """Whether their headers differ only in their numbers. Columns under one label share it, which proves nothing."""
    own, other = ([wording(header).replace("#", "") for header in column.headers] for column in (field, value))
    has_a_header_of_its_own = field.place != "under" or bool(field.parents) or len(own) > 1
    return own == other and has_a_header_of_its_own and any(own[:1])


def _has_words(text: str) -> bool:
    return any(map(str.isalpha, text))


def _is_in_the_same_row_of_headers(field: Field, value: Field) -> bool:
    """Whether a column adjoins those under a row of numbered headers, and has figures like theirs.

    p      10     12     l5       <- the last header is no number, but its column is part of the table
    .004   .246   .266   .292
    """
    is_under_a_number = value.place == "under" or any(map(str.isdigit, "".join(value.headers[:1])))
    if not is_under_a_number or field.parents or value.parents or len(field.positions) != 1:
        return False
    beside = {(cell.index, cell.position): cell for cell in value.distinct[: _ROWS_SAMPLED * len(value.positions)]}
    alike = [
        any(look_alike(cell, other) for side in (-1, 1) if (other := beside.get((cell.index, cell.position + side))))
        for cell in field.distinct[:_ROWS_SAMPLED]
    ]
    has_a_name = len(re.findall(r"[^\W\d]", "".join(field.headers[:1]))) > 2 and field.headers[:1] != value.headers[:1]
    return sum(alike) >= _LIKE_COLUMNS_SHARE * len(alike) and not (has_a_name and value.place != "under")


def _continues(table: Table, bound: Table) -> bool:
    """Whether a table that was not matched is more of one that was: it has no title of its own, and like headers."""
    is_continued = any(re.search(r"(?i)\bcont(?:inued|\.|d)|concluded", title) for title in table.titles)
    if table.number != bound.number or (_has_its_own_title(table, bound) and not is_continued):
        return False
    headers, bound_headers = ([wording(" ".join(field.headers)) for field in part.figures] for part in (table, bound))
    if not any(map(_has_words, headers)):
        return len(headers) == len(bound_headers) or bool(table.levels and bound.levels)
    repeated = sum(any(same_words(header, other) for other in bound_headers) for header in headers)
    return 2 * repeated > len(headers)


def _has_its_own_title(table: Table, bound: Table) -> bool:
    """A subheading that differs from the other table's only in its numbers is no new title."""
    known = {wording(title) for title in bound.titles}
    return any(
        _has_words(title) and not any(same_words(wording(title), other) for other in known) for title in table.titles
    )


def _numbers_the_rows(field: Field, table: Table) -> bool:
    """Whether a first column counts the rows, as item numbers do. It may begin again in each block."""
    if field.columns != table.figures[0].columns or field.place != "beside":
        return False
    numbers = [
        cell.content.number for cell in field.distinct if cell.content.number is not None and not cell.content.mark
    ]
    steps = [after - before == 1 or after == 1 for before, after in pairwise(numbers)]
    return bool(numbers) and numbers[0] == 1 and sum(steps) >= _SHARE_OF_ROWS_NUMBERED * (len(field.distinct) - 1)
