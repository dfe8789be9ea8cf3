"""Text separated by tabs, semicolons or commas."""

import csv
import io
import re
from contextlib import suppress

from tablegen.basics import limits
from tablegen.errors import InputError
from tablegen.reading.cells import DITTO
from tablegen.reading.rows import Row, tidy


def separated_rows(separator: str, lines: list[str]) -> list[Row]:
    limits.SHEET_CELLS.enforce(sum(line.count(separator) for line in lines))
    lone_quote = re.compile(rf'(?<![^{separator}]) ?" ?(?![^{separator}])')

    def with_dittos(line: str) -> str:
        """The text with bare ditto marks protected, since a CSV reader would take each to open a quoted field."""
        if '"' not in line:
            return line
        protected = lone_quote.sub(DITTO, line.replace('",,"', DITTO))
        return protected if protected.count('"') % 2 == 0 else line

    lines = [with_dittos(line) for line in lines]
    with suppress(csv.Error):
        reader = csv.reader(io.StringIO("\n".join(lines)), delimiter=separator, skipinitialspace=True, strict=True)
        rows, line = [], 1
        for cells in reader:
            if any("\n" in cell and separator in cell and re.search("[0-9]\n", cell) for cell in cells):
                raise csv.Error  # Two stray quotes have whole rows between them.
            rows.append(Row(line, [tidy(cell) for cell in cells]))
            line = reader.line_num + 1
        return rows
    try:  # There is a stray quote. Each line is read by itself, so that the quote cannot swallow those below.
        readers = (csv.reader([line], delimiter=separator, skipinitialspace=True) for line in lines)
        return [Row(number, list(map(tidy, next(reader, [])))) for number, reader in enumerate(readers, start=1)]
    except csv.Error:
        raise InputError(
            "a cell is far too long to be a figure or a header. Check that this is the right file."
        ) from None
