"""Reading the cells of a field, in the light of what it is known to hold."""

from dataclasses import replace
from decimal import Decimal

from tablegen.basics.decimals import places_of
from tablegen.checker.binding.scales import stated_unit, unit_among
from tablegen.checker.describing.roles import Role
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.marks import usual_unit
from tablegen.checker.transcribing.transcript import Entry
from tablegen.errors import InputError, quoted
from tablegen.reading.cells import UNSAVED, CellContent
from tablegen.spec.model import Spec

_CELLS_SEEN = 2_000  # A field shows its style long before this.
_MIN_ZEROS_BEYOND_CHANCE = 3  # Three figures all end in .0 by chance once in a thousand tables.
_LARGE_FIGURE = 1000  # A printed table seldom gives a figure of this size to a decimal place.


class FieldReader:
    """Reads the cells of one field. A cell that carries an unusual unit is read in that."""

    def __init__(self, spec: Spec | None, role: Role, mark: str) -> None:
        field = role.field
        self._spec, self._name, self._unit, self._mark = spec, role.name, role.unit, mark
        self._usual_unit, self._brackets_negate = usual_unit(field), role.brackets_negate
        self._by_text: dict[tuple[str, str, CellContent], Entry] = {}
        numbers = {
            cell.text: number for cell in field.distinct[:_CELLS_SEEN] if (number := cell.content.number) is not None
        }.values()
        self.keeps_zeros = any(places_of(number) > 1 and not number.as_tuple().digits[-1] for number in numbers)
        # Programs write 12100 as 12100.0. The zero is taken as theirs where chance would hardly have put it there.
        is_unlikely = len(numbers) >= _MIN_ZEROS_BEYOND_CHANCE or all(
            abs(number) >= _LARGE_FIGURE for number in numbers
        )
        self._are_whole = bool(numbers) and all(map(_ends_in_point_zero, numbers)) and is_unlikely

    def __call__(self, cell: Cell) -> Entry:
        """A long file repeats its texts, so each is read once."""
        key = cell.text, cell.after, cell.content
        if (known := self._by_text.get(key)) is None:
            known = self._by_text[key] = self._entry(cell)
        return Entry(
            cell.text, known.number, known.unit, cell.printed, known.likely, known.why, known.denominator, read=cell
        )

    def _entry(self, cell: Cell) -> Entry:
        content, unit = cell.content, self._unit
        if not cell.is_figure:
            why = "It is a formula with no saved value." if cell.text == UNSAVED else ""
            return Entry(cell.text, None, unit, cell.printed, content.number, why)
        number = content.number_under(self._mark)
        assert number is not None
        if self._are_whole and _ends_in_point_zero(number):
            number = number.to_integral_value()
        if content.is_bracketed and self._brackets_negate:
            number = -number
        entry = Entry(cell.text, number, unit, cell.printed, denominator=content.denominator)
        if self._spec is None:
            is_in_another_unit = content.unit not in ("", self._usual_unit) and self._usual_unit != ""
            return (
                replace(entry, number=None, why="Its unit is not that of its column.") if is_in_another_unit else entry
            )
        own = content.unit or (unit_among(cell.after, self._spec, self._name) if cell.after != self._usual_unit else "")
        is_only_a_remark = not content.unit and self._spec.terms[self._name].quantity.dimension is None
        if own in ("", self._usual_unit) or is_only_a_remark:
            return entry
        try:
            own_unit = stated_unit(self._spec, self._name, own)
        except InputError:
            own_unit = None
        if own_unit is None:
            return replace(entry, number=None, why=f"{quoted(own)} is not a unit of {self._name}.")
        return replace(entry, unit=own_unit)


def _ends_in_point_zero(number: Decimal) -> bool:
    return places_of(number) == 1 and number == number.to_integral_value()
