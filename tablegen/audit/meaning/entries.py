"""Reading the cells of one column, in the light of what it is known to hold."""

from collections.abc import Iterable
from dataclasses import replace
from decimal import Decimal

from tablegen.audit.meaning.scales import stated_unit
from tablegen.audit.meaning.transcript import Entry
from tablegen.audit.reading.cells import UNSAVED, read_cell
from tablegen.basics.decimals import places_of
from tablegen.basics.units import Unit
from tablegen.errors import InputError, quoted
from tablegen.spec.model import Spec


class ColumnReader:
    """`unit` is the column's, whose cells mostly carry `usual_unit`. A cell that carries another is read in that."""

    def __init__(self, spec: Spec, name: str, unit: Unit, mark: str, usual_unit: str, some: Iterable[str] = ()) -> None:
        self._spec, self._name, self._unit, self._mark, self._usual_unit = spec, name, unit, mark, usual_unit
        self._entries: dict[object, Entry] = {}
        numbers = [number for text in set(some) if (number := read_cell(text).number) is not None]
        self.keeps_zeros = any(places_of(number) > 1 and not number.as_tuple().digits[-1] for number in numbers)
        # Programs write 12100 as 12100.0. The zero is taken as theirs where chance would hardly have put it there.
        is_unlikely = len(numbers) >= 3 or all(abs(number) >= 1000 for number in numbers)
        self._are_whole = bool(numbers) and all(map(_ends_in_point_nought, numbers)) and is_unlikely

    def __call__(self, text: str) -> Entry:
        if type(text) is not str:
            return self._entry(text)
        if text not in self._entries:
            self._entries[text] = self._entry(text)
        return self._entries[text]

    def _entry(self, text: str) -> Entry:
        reading, unit = read_cell(text), self._unit
        if reading.kind != "figure":
            return Entry(text, None, unit, reading.number, "It is a formula with no saved value." * (text == UNSAVED))
        entry = Entry(text, reading.number_under(self._mark), unit, denominator=reading.denominator)
        if self._are_whole and entry.number is not None and _ends_in_point_nought(entry.number):
            entry = replace(entry, number=entry.number.to_integral_value())
        if reading.unit in ("", self._usual_unit):
            return entry
        try:
            own = stated_unit(self._spec, self._name, reading.unit)
        except InputError:
            own = None
        if own is None:
            return Entry(text, None, unit, why=f"{quoted(reading.unit)} is no unit of {self._name}.")
        return replace(entry, unit=own)


def _ends_in_point_nought(number: Decimal) -> bool:
    return places_of(number) == 1 and number == number.to_integral_value()
