"""A description laid over the cells of a sheet: its structure, and the part that each field plays."""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Literal

from tablegen.basics.richtext import one_line
from tablegen.basics.units import RATIO, Unit
from tablegen.checker.describing.description import FIGURES, LABELS, Axis, Description, FieldDescription, runs_text
from tablegen.checker.structure.model import Field, Structure, Table
from tablegen.errors import listing

if TYPE_CHECKING:
    from tablegen.checker.binding.vocabulary import Vocabulary
    from tablegen.spec.model import Spec

# How we know what a field holds: by the user's flag, by its header, because its figures fit, or by how it looks.
KnownBy = Literal["flag", "head", "fit", "look"]

NO_UNIT = Unit("", RATIO, Fraction(1))
_MAX_RUNS_NAMED = 4  # A longer list would swamp the report.


@dataclass(frozen=True, eq=False)
class Role:
    """What a field holds. A value `needs` certain inputs. One that `is_stated` by a flag or a symbol is no guess.

    Without a formula, `name` is a symbol of our making, and `words` are what the page calls the field.
    """

    field: Field
    name: str
    known_by: KnownBy
    unit: Unit = NO_UNIT
    needs: tuple[str, ...] = ()
    is_stated: bool = False
    brackets_negate: bool = False
    words: str = ""


@dataclass(frozen=True, eq=False)
class DescribedTable:
    """`fitted` are the inputs that the page does not give, and that were found by trial."""

    table: Table
    decimal_mark: str
    inputs: list[Role]
    values: list[Role]
    fitted: dict[str, tuple[Decimal, Unit]] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Described:
    """The tables of a structure that are to be checked. The `spec`, if there is one, is what their names belong to."""

    structure: Structure
    tables: list[DescribedTable]
    spec: "Spec | None" = None
    vocabulary: "Vocabulary | None" = None
    notes: list[str] = field(default_factory=list)

    def description(self, given: Description) -> Description:
        """What the user has confirmed, and then all that was proposed."""
        proposed = (
            _field_description(role, part, described.table)
            for described in self.tables
            for part, roles in ((LABELS, described.inputs), (FIGURES, described.values))
            for role in roles
        )
        return replace(
            given,
            cut=self.structure.sheet.cut or given.cut,
            layout=self.structure.layout,
            decimal_mark=self.tables[0].decimal_mark if self.tables else given.decimal_mark,
            fields=(*given.confirmed, *proposed),
        )


def _field_description(role: Role, part: str, table: Table) -> FieldDescription:
    axis, numbers = numbers_of(role.field, table)
    head = role.words or one_line(" ".join(reversed(role.field.headers)))
    return FieldDescription(axis, tuple(numbers), part, role.name, role.field.notation, head)


def runs_down(field: Field, table: Table) -> bool:
    """Whether the field is made of columns of the sheet, so that its flag is --column and not --line."""
    is_a_group_of_lines = bool(field.parents) and field in table.figures
    return field.place in ("beside", "under") and not table.is_turned and not is_a_group_of_lines


def numbers_of(field: Field, table: Table) -> tuple[Axis, list[int]]:
    """Whether the field is known by its columns or by its lines, and which they are."""
    printed = field.columns if field.parents and field in table.labels else (field,)
    if runs_down(field, table):
        return "column", sorted({position + 1 for column in printed for position in column.positions})
    return "line", sorted({line for column in printed for line in column.lines})


def where(field: Field, table: Table) -> str:
    """Such as 'columns 3-9' or 'lines 13, 22 and 31'."""
    axis, numbers = numbers_of(field, table)
    runs = runs_text(numbers)
    shown = runs if len(runs) <= _MAX_RUNS_NAMED else [*runs[: _MAX_RUNS_NAMED - 1], f"so on to {runs[-1]}"]
    return f"{axis}{'s' if numbers[1:] else ''} {listing(shown)}"
