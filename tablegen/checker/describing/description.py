"""What a printed table is, as plain data. Rules propose each part of it, and a user may confirm any."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Literal

Axis = Literal["column", "line"]

LABELS, FIGURES, HEADS, LEFT_OUT = "labels", "figures", "heads", "left out"
ROLES = (LABELS, FIGURES, HEADS, LEFT_OUT)


@dataclass(frozen=True)
class FieldDescription:
    """Where a field's values stand, the part that they play, and how they are written.

    `numbers` are columns or lines, counted from 1. `name` is the symbol that a formula has for it, with any unit.
    What the user did not say of a confirmed field is empty, and is left to the rules.
    """

    axis: Axis
    numbers: tuple[int, ...]
    role: str = ""
    name: str = ""
    notation: str = ""
    head: str = ""
    is_confirmed: bool = False


@dataclass(frozen=True)
class Place:
    """Where a table stands in its source. `page` is that of a scan or PDF, and `folio` the book's own number for it."""

    first_line: int = 0
    last_line: int = 0
    page: int = 0
    sheet: str = ""
    folio: str = ""


@dataclass(frozen=True)
class Description:
    """`layout` has the codes of the ways in which the table departs from the plainest. It is None until one is chosen.

    Only confirmed fields bind a check. The rest record what was proposed, and are followed while they still can be.
    """

    place: Place = Place()
    cut: str = ""
    caption: str = ""
    layout: tuple[str, ...] | None = None
    decimal_mark: str = ""
    fields: tuple[FieldDescription, ...] = ()

    @cached_property
    def confirmed(self) -> tuple[FieldDescription, ...]:
        return tuple(field for field in self.fields if field.is_confirmed)

    def stated(self, axis: Axis, aspect: Literal["role", "name", "notation"]) -> dict[int, str]:
        """What the user has said of each column or line in one respect. The last word stands."""
        return self._statements[axis, aspect]

    @cached_property
    def _statements(self) -> dict[tuple[str, str], dict[int, str]]:
        return {
            (axis, aspect): {
                number: getattr(field, aspect)
                for field in self.confirmed
                if field.axis == axis and getattr(field, aspect)
                for number in field.numbers
            }
            for axis in ("column", "line")
            for aspect in ("role", "name", "notation")
        }

    def having(self, axis: Axis, *roles: str) -> set[int]:
        """The columns or lines to which the user has given one of these roles."""
        return {number for number, role in self.stated(axis, "role").items() if role in roles}

    def without_proposals(self) -> "Description":
        return Description(self.place, self.cut, self.caption, fields=self.confirmed)

    def with_symbols(self, symbols: Collection[str]) -> "Description":
        """A spec may have a symbol such as `heads`. A flag with that word then means the symbol."""
        fields = (
            _with_word_as_symbol(field, symbols) if field.is_confirmed and not field.name else field
            for field in self.fields
        )
        return replace(self, fields=tuple(fields))


def _with_word_as_symbol(field: FieldDescription, symbols: Collection[str]) -> FieldDescription:
    if field.role in symbols:
        return replace(field, role="", name=field.role)
    return replace(field, notation="", name=field.notation) if field.notation in symbols else field


def runs_text(numbers: Iterable[int]) -> list[str]:
    """Such as ['1', '3-9']."""
    by_run = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in run] for _, run in by_run)
    return [f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in runs]
