"""A few records of a table, as arrays. The search sees only these, so a long table does not slow it."""

from collections import Counter
from decimal import Decimal
from functools import cache
from statistics import fmean

import numpy as np

from tablegen.checker import weights
from tablegen.checker.binding.evidence import Evidence
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Field, Table
from tablegen.engine.points import Floats
from tablegen.reading.cells import shown_places
from tablegen.reading.ocr_cells import ScannedText

_CELLS_SEEN = 2_000  # of a field, in judging its marks and units


class Sample:
    """`evidence` has an entry for each field of figures that is not empty."""

    def __init__(self, table: Table, decimal_mark: str) -> None:
        self.table, self.decimal_mark = table, decimal_mark
        self._addresses = [*table.labels[:1], *(label for label in table.labels if label.place == "level")]
        order = np.random.default_rng(0).permutation(len(table.records)).tolist()
        chosen = {field: _some_records(field, order) for field in _most_likely(table)}
        self.records = sorted({record for records in chosen.values() for record in records})
        self.evidence = {field: self._evidence(field, records) for field, records in chosen.items() if records}
        self.numbers, self.digits = cache(self._numbers), cache(self._digits)

    def _numbers(self, field: Field) -> Floats:
        """NaN where the field has none that can be read."""
        cells = (field.cells[record] for record in self.records)
        numbers = (cell.reading.number_under(self.decimal_mark) if cell else None for cell in cells)
        return np.array([np.nan if number is None else float(number) for number in numbers])

    def _digits(self, field: Field) -> float:
        """The mean count of significant digits. A vulgar fraction counts as round."""
        readings = [cell.reading for record in self.records if (cell := field.cells[record]) and cell.is_figure]
        counts = [
            1 if one.denominator or not one.number else len(one.number.normalize().as_tuple().digits)
            for one in readings
        ]
        return fmean(counts or [0])

    def _evidence(self, field: Field, records: list[int]) -> Evidence:
        cells = [cell for record in records if (cell := field.cells[record])]
        numbers = [cell.reading.number_under(self.decimal_mark) for cell in cells]
        printed = np.array([np.nan if number is None else float(number) for number in numbers])
        last_place = list(map(_last_place, cells, numbers))
        return Evidence(
            np.searchsorted(self.records, records),
            printed,
            np.maximum(last_place, 1e-6 * np.abs(printed)),  # the search works in bare floats
            np.array([cell.reading.is_bracketed for cell in cells]),
            np.array([any(_is_unclear(one.cells[record]) for one in (field, *self._addresses)) for record in records]),
            len(field.distinct),
        )


def _most_likely(table: Table) -> list[Field]:
    """As many fields as the search can afford. Where lines are split, the first of them are those of the stub."""
    is_split = any(field.parents for field in table.figures)
    return table.figures[-weights.MOST_FIELDS :] if is_split else table.figures[: weights.MOST_FIELDS]


def _is_unclear(cell: Cell | None) -> bool:
    text = cell.printed.text if cell else ""
    is_unsettled = isinstance(text, ScannedText) and not text.is_settled and not text.ocr.first.is_clear
    return is_unsettled or bool(cell and cell.row.is_scanned and not cell.is_figure)


def _last_place(cell: Cell, number: Decimal | None) -> float:
    if cell.reading.denominator:
        return 1 / cell.reading.denominator
    return 1 if number is None else 10.0 ** -shown_places(number)


def _some_records(field: Field, order: list[int]) -> list[int]:
    """Records in which the field has distinct cells that are figures. Failing those, any one will do."""
    found: dict[Cell, int] = {}
    for record in order:
        if (cell := field.cells[record]) and cell.is_figure:
            found.setdefault(cell, record)
            if len(found) == weights.SAMPLED_FIGURES:
                break
    return sorted(found.values()) or [field.cells.index(cell) for cell in field.distinct[:1]]


def usual_unit(field: Field) -> str:
    """The unit that most of the field's cells carry, or the words that follow the numbers of its labels."""
    units = Counter(cell.reading.unit or cell.after for cell in field.distinct[:_CELLS_SEEN])
    return max(units, key=lambda unit: units[unit], default="")


def decimal_marks(table: Table) -> list[str]:
    """The marks that the table may use, likeliest first. There are two only if its figures leave it open."""
    readings = [cell.reading for field in [*table.figures, *table.labels] for cell in field.distinct[:_CELLS_SEEN]]
    sure = Counter(reading.mark for reading in readings if reading.mark and reading.if_thousands is None)
    marks = [",", "."] if sure[","] > sure["."] else [".", ","]
    is_open = any(reading.if_thousands is not None for reading in readings) and 4 * sure[marks[1]] >= sure[marks[0]]
    return marks if is_open else marks[:1]
