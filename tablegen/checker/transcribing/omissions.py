"""Listing every number that the description does not use, and deciding which of them should have been compared.

A number inside the table's own rows and columns fails the check, unless it plainly is something else:

    p      k      Price    p      k
    .004   .292   3.50     .0l2   .446      <- the prices have a header of their own, but the second half has none
    .008   .384   4.25     .0l6   .493
    .012   .446                             <- a row that adjoins the others, with a figure in a compared column
    Mean   .374                             <- a closing row is no part of the table
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple, get_args

from tablegen.checker.binding.vocabulary import Certainty, Naming
from tablegen.checker.describing.description import LEFT_OUT, Axis
from tablegen.checker.describing.roles import runs_down, where
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import Cell, Line, look_alike, wording
from tablegen.checker.structure.line_kinds import distinct_texts, is_closing_row, is_title
from tablegen.checker.structure.model import Field, Table
from tablegen.checker.structure.unfolding import same_words
from tablegen.checker.transcribing.transcript import BoundField, Omission, Transcript
from tablegen.errors import listing, quoted
from tablegen.reading.cells import is_numeric
from tablegen.reading.extents import extents_in
from tablegen.reading.rows import Sheet, place_text

_SHARE_OF_ROWS_NUMBERED = 0.8  # This allows for a few item numbers being misread.
_LIKE_COLUMNS_SHARE = 0.5  # Figures grow along a row, so not all are like the ones beside them.
_LONGEST_GARBLED_LABEL = 3  # Characters, as in lS for 15.
_MAX_HEADER_LINES = 2  # A row that was mistaken for a header stands no further than this from the others.
_ROWS_SAMPLED = 50  # This is enough to tell whether two columns are alike.


class _Reason(NamedTuple):
    why: str
    is_part_of_table: bool = False


_NO_PART = _Reason("They are not part of the table.")
_IN_A_COMPARED_COLUMN = _Reason("They stand in columns that are compared, but their row was not understood.", True)
_BY_FLAG = _Reason("A flag leaves them out.")


def account_for_the_rest(transcript: Transcript, options: Options) -> None:
    """Fill in the transcript's omissions and its unused columns."""
    _Account(transcript, options).write()


def account_for_other_sheets(transcript: Transcript, sheets: list[Sheet]) -> None:
    """Name the other sheets of a workbook. One that holds a table, or more rows of this one, fails the check."""
    others = [
        sheet for sheet in sheets if sheet.name != transcript.sheet.name and any(any(row.cells) for row in sheet.rows)
    ]
    transcript.notes[:0] = [f"Sheets not read: {listing(quoted(sheet.name) for sheet in others)}."] if others else []
    for sheet in others:
        in_tables = {index for extent in extents_in(sheet) for index in extent.rows}
        why = f"They are in the sheet {quoted(sheet.name)}. To check one sheet alone, choose it with --sheet."
        for index, row in enumerate(sheet.rows):
            numbers = [text for text in row.cells if is_numeric(text)]
            if index in in_tables or len(numbers) == len(row.cells) > 1:
                transcript.omissions += [Omission(row.line, text, why, is_part_of_table=True) for text in numbers]


def describe(table: Table) -> str:
    """Such as "lines 3 to 5 ('Table 7. Prices')"."""
    cells = [cell for field in table.figures for cell in field.distinct[:1] + field.distinct[-1:]]
    first, last = (extreme(cells, key=lambda cell: cell.index).row for extreme in (min, max))
    title = f" ({quoted(table.titles[0])})" if table.titles else ""
    return place_text(first.page, first.line, last.line) + title


class _Account:
    def __init__(self, transcript: Transcript, options: Options) -> None:
        self._transcript, self._described, self._options = transcript, transcript.described, options
        self._left_out = {axis: options.description.having(axis, LEFT_OUT) for axis in get_args(Axis)}
        self._method = self._described.spec.name if self._described.spec else "the table"
        self._values = [bound.field for bound in transcript.fields if not bound.is_input]
        self._used = {figure.entry.cell for figure in transcript.figures}
        self._used |= {read.rest for figure in transcript.figures if (read := figure.entry.read) and read.rest}
        self._in_lines_of_something_else: set[Cell] = set()
        self._spanners: set[tuple[int, str]] = set()  # A spanner is written in every column that it covers.
        self._reasons: dict[Cell, _Reason] = {}
        for bound in (bound for bound in transcript.fields if bound.is_input):
            cells = [part for column in bound.field.columns for cell in column.distinct for part in _printed(cell)]
            self._used.update(cells)
            if bound.field.place in ("level", "caption"):
                self._spanners |= {(cell.index, cell.text) for cell in cells}

    def write(self) -> None:
        structure = self._described.structure
        bound_tables = [described.table for described in self._described.tables]
        for table in structure.tables:
            if table in bound_tables:
                self._note_unused_fields(table)
            elif table.figures:
                self._note_unbound_table(table, bound_tables)
        unused = [
            cell for line in structure.lines for cell in line if cell not in self._used and self._is_a_number(cell)
        ]
        lost = set(self._in_lost_columns() if self._transcript.is_turned else self._in_lost_rows()) if unused else set()
        for cell in unused:
            why, is_part_of_table = self._reason_for(cell, cell in lost)
            self._transcript.omissions.append(Omission(cell.row.line, cell.text, why, cell.row.page, is_part_of_table))

    def _is_a_number(self, cell: Cell) -> bool:
        if cell.index in self._described.structure.non_data_rows or (cell.index, cell.text) in self._spanners:
            return False
        is_damaged_figure = cell in self._reasons and (cell.is_numeric or bool(re.match(r"\.?[0-9]", cell.text)))
        return cell.is_figure or is_damaged_figure or _is_figures_run_together(cell)

    def _reason_for(self, cell: Cell, is_in_a_lost_row: bool) -> _Reason:
        if cell.position + 1 in self._left_out["column"] or cell.row.line in self._left_out["line"]:
            return _BY_FLAG
        reason = self._reasons.get(cell, _NO_PART)
        is_excused = reason is _BY_FLAG or reason.is_part_of_table or cell in self._in_lines_of_something_else
        return _IN_A_COMPARED_COLUMN if is_in_a_lost_row and not is_excused else reason

    def _in_lost_rows(self) -> Iterator[Cell]:
        """The cells in compared columns, in each unbroken run of rows that adjoins a compared row."""
        lines, compared = self._described.structure.lines, defaultdict(list)
        for figure in self._transcript.figures:
            compared[figure.entry.cell.index].append(figure.entry.cell)
        filled = [index for index, line in enumerate(lines) if any(cell.text for cell in line)]
        for indices in (filled, filled[::-1]):
            figures: list[Cell] = []
            lines_of_words = 0
            for index in indices:
                line = lines[index]
                if index in compared:
                    figures, lines_of_words = compared[index], 0
                elif self._could_be_a_row(line, figures, is_adjoining=not lines_of_words):
                    yield from (line[figure.position] for figure in figures if figure.position < len(line))
                else:
                    lines_of_words += len(distinct_texts(line)) > 1  # A subheading or a stray line does not count.
                    figures = [] if is_title(line) or lines_of_words > _MAX_HEADER_LINES else figures

    def _in_lost_columns(self) -> Iterator[Cell]:
        """In a table on its side, the figures that continue a compared line to the left or right."""
        compared = {figure.entry.cell for figure in self._transcript.figures}
        for line in (self._described.structure.lines[index] for index in {cell.index for cell in compared}):
            for cells in (line, line[::-1]):
                is_in_the_run = False
                for before, cell in pairwise(cells):
                    is_in_the_run = (is_in_the_run or before in compared) and look_alike(before, cell)
                    yield from [cell] if is_in_the_run else ()

    def _could_be_a_row(self, line: Line, figures: list[Cell], is_adjoining: bool) -> bool:
        """Whether a line has numbers over or under these figures, and either looks like them or has a label too.

        Beyond a line of headers it must look like them, and belong to no other table.
        """
        pairs = [(line[figure.position], figure) for figure in figures if figure.position < len(line)]
        pairs = [(cell, figure) for cell, figure in pairs if cell.is_numeric or _is_figures_run_together(cell)]
        if not pairs or is_closing_row(line) or sum(bool(cell.numbers) for cell in line) < 2:
            return False
        if not is_adjoining:
            return any(look_alike(cell, figure) and cell not in self._reasons for cell, figure in pairs)
        stub = self._described.structure.lines[figures[0].index][: min(figure.position for figure in figures)]
        labels = [cell.position for cell in stub if cell in self._used]
        has_its_labels = bool(labels) and all(line[position].is_numeric for position in labels)
        return has_its_labels or any(look_alike(*pair) for pair in pairs)

    def _note_unbound_table(self, table: Table, bound_tables: list[Table]) -> None:
        name = self._method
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
            cells = [cell.printed for cell in field.distinct]
            self._reasons |= dict.fromkeys(cells, self._reason_for_field(field, table))
            is_a_named_line = field.place != "level" and _has_words(header) and not runs_down(field, table)
            self._in_lines_of_something_else.update(cells if is_a_named_line else ())
            if field.place != "level" and not (field in table.word_columns and has_split_lines):
                self._transcript.unused.append(BoundField(place, header, "", None, "fit", False, field))

    def _reason_for_field(self, field: Field, table: Table) -> _Reason:
        header, place = _header_of(field), where(field, table)
        called = f"The {place.split()[0].removesuffix('s')} {quoted(header)}" if header else place.capitalize()
        if header in self._options.mapping:
            return _BY_FLAG
        if field in table.figures and (doubt := self._why_it_may_belong(field, table)):
            return _Reason(f"{called} {doubt}, but could not be matched.", True)
        verb = "fit" if called.startswith(("Lines", "Columns")) else "fits"
        return _Reason(f"{called} {verb} no input or value of {self._method}.")

    def _why_it_may_belong(self, field: Field, table: Table) -> str:
        """Nothing, if the field plainly holds something else: it has a name of its own, or is unlike those compared."""
        values = [value for value in self._values if value in table.figures]
        spec, vocabulary = self._described.spec, self._described.vocabulary
        if any(_has_the_same_header(field, value) for value in values):
            return "has the header of one that is compared"
        named = vocabulary.of_headers(field.headers, spec.values) if spec and vocabulary else Naming()
        is_missing = named.name not in {figure.name for figure in self._transcript.figures}
        if named.name and named.certainty <= Certainty.BY_MEANING and is_missing:
            return f"is headed as {named.name} is"
        if not _has_a_name_of_its_own(field, values) and any(_are_alike(field, value) for value in values):
            return "has figures like those that are compared"
        return ""


def _printed(cell: Cell) -> list[Cell]:
    return [cell.printed, cell.rest] if cell.rest else [cell.printed]


def _header_of(field: Field) -> str:
    return " ".join(" ".join(reversed(field.headers)).split())


def _is_figures_run_together(cell: Cell) -> bool:
    return bool(re.fullmatch(r"[-−0-9.,;:/ ?]+", cell.text) and re.search(r"[0-9][^0-9]+[0-9]", cell.text))


def _has_the_same_header(field: Field, value: Field) -> bool:
    """Whether their headers differ only in their numbers, or by a scanner's slips.

    Columns under one label share it, which proves nothing.
    """
    own, other = ([wording(header).replace("#", "") for header in column.headers] for column in (field, value))
    has_a_header_of_its_own = field.place != "under" or bool(field.parents) or len(own) > 1
    are_same = own == other or (field.distinct[0].row.is_scanned and all(map(same_words, own[:1], other[:1])))
    return are_same and has_a_header_of_its_own and any(own[:1]) and any(other[:1])


def _has_words(text: str) -> bool:
    return any(map(str.isalpha, text))


def _has_a_name_of_its_own(field: Field, values: list[Field]) -> bool:
    """Whether it has words over it that no compared field has. Beside a level, they may be a garbled label."""
    own = set(field.headers) - {header for value in values for header in value.headers}
    adjoins_a_level = field.place == "beside" and any(value.place == "under" for value in values)
    may_be_labels = {header for header in own if len(header) <= _LONGEST_GARBLED_LABEL or any(map(str.isdigit, header))}
    return any(map(_has_words, own - may_be_labels if adjoins_a_level else own))


def _are_alike(field: Field, value: Field) -> bool:
    """Whether most of a field's figures have the size and length of some figure of the other, in the same rows."""
    others = defaultdict(list)
    for cell in value.distinct:
        others[cell.index].append(cell)
    ends = [value.distinct[0], value.distinct[-1]]
    sampled = field.distinct[:_ROWS_SAMPLED]
    alike = sum(any(look_alike(cell, other) for other in others.get(cell.index, ends)) for cell in sampled)
    return alike >= _LIKE_COLUMNS_SHARE * len(sampled)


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
    if not table.figures or field.columns != table.figures[0].columns or field.place != "beside":
        return False
    numbers = [
        cell.content.number for cell in field.distinct if cell.content.number is not None and not cell.content.mark
    ]
    steps = [after - before == 1 or after == 1 for before, after in pairwise(numbers)]
    return bool(numbers) and numbers[0] == 1 and sum(steps) >= _SHARE_OF_ROWS_NUMBERED * (len(field.distinct) - 1)
