"""A few records of a table, as arrays. The search sees only these, so a long table does not slow it."""

from decimal import Decimal
from functools import cache
from statistics import fmean

import numpy as np

from tablegen.checker.binding.evidence import Evidence
from tablegen.checker.binding.thresholds import MAX_FIELDS
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.marks import decimal_marks
from tablegen.checker.structure.model import Field, Table
from tablegen.engine.points import Floats
from tablegen.reading.cells import shown_places
from tablegen.reading.ocr_cells import ScannedText

_FIGURES_SAMPLED = 40  # For each field. This is enough to measure the share that fits, to about a tenth.
_FINEST_PLACE = 1e-6  # As a share of the figure. The search works in bare floats, which are not trusted further.


class Sample:
    """`evidence` has an entry for each field of figures that is not empty."""

    def __init__(self, table: Table, decimal_mark: str) -> None:
        self.table, self.decimal_mark = table, decimal_mark
        self._addresses = [*table.labels[:1], *table.levels]
        order = np.random.default_rng(0).permutation(len(table.records)).tolist()
        chosen = {field: _some_records(field, order) for field in _most_likely(table)}
        self.records = sorted({record for records in chosen.values() for record in records})
        self.evidence = {field: self._evidence(field, records) for field, records in chosen.items() if records}
        self.numbers, self.digits = cache(self._numbers), cache(self._digits)

    def _numbers(self, field: Field) -> Floats:
        """The field's number in each sampled record, or NaN where it has none that can be read."""
        cells = (field.cells[record] for record in self.records)
        numbers = (cell.content.number_under(self.decimal_mark) if cell else None for cell in cells)
        return np.array([np.nan if number is None else float(number) for number in numbers])

    def _digits(self, field: Field) -> float:
        """The mean count of significant digits. A vulgar fraction counts as round."""
        contents = [cell.content for record in self.records if (cell := field.cells[record]) and cell.is_figure]
        counts = [
            1 if content.denominator or not content.number else len(content.number.normalize().as_tuple().digits)
            for content in contents
        ]
        return fmean(counts or [0])

    def _evidence(self, field: Field, records: list[int]) -> Evidence:
        cells = [cell for record in records if (cell := field.cells[record])]
        numbers = [cell.content.number_under(self.decimal_mark) for cell in cells]
        printed = np.array([np.nan if number is None else float(number) for number in numbers])
        last_place = list(map(_last_place, cells, numbers))
        return Evidence(
            np.searchsorted(self.records, records),
            printed,
            np.maximum(last_place, _FINEST_PLACE * np.abs(printed)),
            np.array([cell.content.is_bracketed for cell in cells]),
            np.array(
                [any(_is_unclear(other.cells[record]) for other in (field, *self._addresses)) for record in records]
            ),
            len(field.distinct),
        )


def _most_likely(table: Table) -> list[Field]:
    """As many fields as the search can afford. Where values are stacked, the first fields are those of the stub."""
    is_split = any(field.parents for field in table.figures)
    return table.figures[-MAX_FIELDS:] if is_split else table.figures[:MAX_FIELDS]


def _is_unclear(cell: Cell | None) -> bool:
    text = cell.printed.text if cell else ""
    is_unsettled = isinstance(text, ScannedText) and not text.is_settled and not text.ocr.first.is_clear
    return is_unsettled or bool(cell and cell.row.is_scanned and not cell.is_figure)


def _last_place(cell: Cell, number: Decimal | None) -> float:
    if cell.content.denominator:
        return 1 / cell.content.denominator
    return 1 if number is None else 10.0 ** -shown_places(number)


def _some_records(field: Field, order: list[int]) -> list[int]:
    """Records in which the field has distinct cells that are figures. If there are none, any record will do."""
    found: dict[Cell, int] = {}
    for record in order:
        if (cell := field.cells[record]) and cell.is_figure:
            found.setdefault(cell, record)
            if len(found) == _FIGURES_SAMPLED:
                break
    return sorted(found.values()) or [field.cells.index(cell) for cell in field.distinct[:1]]


def samples_of(table: Table, options: Options) -> list[Sample]:
    """A sample for each decimal mark that the table may use, with the likeliest first."""
    return [Sample(table, mark) for mark in ([options.decimal_mark] if options.decimal_mark else decimal_marks(table))]
