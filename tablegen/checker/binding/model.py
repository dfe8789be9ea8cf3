"""A binding and its parts."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property

from tablegen.basics.units import Unit
from tablegen.checker.binding.evidence import FieldFit
from tablegen.checker.binding.thresholds import EXACT_SHARE
from tablegen.checker.describing.roles import DescribedTable, KnownBy, Role
from tablegen.checker.structure.model import Field, Table
from tablegen.engine.points import Floats


@dataclass(frozen=True, eq=False)
class InputSource:
    """Where an input comes from: a field, a `fitted` number, or, with neither of those, --set or the spec.

    `sampled` is its value in base units at each sampled record. A source that `is_stated` is not a guess of ours.
    `cost_of_words` is the part of its cost that comes from the field's header, and is negative if that suits the input.
    """

    field: Field | None
    unit: Unit
    cost: float
    sampled: Floats
    known_by: KnownBy = "fit"
    is_stated: bool = False
    fitted: Decimal | None = None
    cost_of_words: float = 0


@dataclass(frozen=True, eq=False)
class ValueAssignment:
    """A field matched to one of the solver's outputs, which `needs` certain inputs.

    If a flag or an exact symbol says so, it `is_stated`, and the field is compared however badly it fits.
    """

    field: Field
    name: str
    unit: Unit
    cost: float
    known_by: KnownBy = "fit"
    is_stated: bool = False
    needs: tuple[str, ...] = ()

    @cached_property
    def unit_size(self) -> float:
        return float(self.unit.size)


@dataclass(frozen=True, eq=False)
class Binding:
    """The source of each input and the value in each field, for one table.

    `tied` are two assignments of one field that fit it equally well, if there are such. `runners_up` are the next best
    bindings that the search found, which are kept only to be shown.
    """

    table: Table
    decimal_mark: str
    sources: dict[str, InputSource] = field(default_factory=dict)
    assignments: dict[ValueAssignment, FieldFit] = field(default_factory=dict)
    score: float = 0
    tied: tuple[ValueAssignment, ...] = ()
    runners_up: "tuple[Binding, ...]" = ()

    @property
    def has_stated_value(self) -> bool:
        return any(assignment.is_stated for assignment in self.assignments)

    @property
    def has_only_stated_inputs(self) -> bool:
        return all(source.is_stated for source in self.sources.values())

    @property
    def is_fully_labelled(self) -> bool:
        """Whether flags or symbols say what some value is, and where all its inputs stand."""
        return self.has_stated_value and self.has_only_stated_inputs

    @property
    def input_fields(self) -> list[Field]:
        return [source.field for source in self.sources.values() if source.field]

    @property
    def value_fields(self) -> list[Field]:
        return [assignment.field for assignment in self.assignments]

    @property
    def figure_count(self) -> int:
        return sum(len(field.distinct) for field in self.value_fields)

    @property
    def passing_share(self) -> float:
        """The share of its figures that agree or are close, as judged from the sample."""
        passing = sum(fit.passing * len(assignment.field.distinct) for assignment, fit in self.assignments.items())
        return passing / max(self.figure_count, 1)

    @property
    def is_complete(self) -> bool:
        """Whether every field of numbers is used and nearly all figures fit, so that no other could do better."""
        used = {column for field in self.input_fields for column in field.columns}.union(self.value_fields)
        levels = {column for level in self.table.levels for column in level.columns}
        is_rough_work = all(fit.is_firm and fit.very_near >= EXACT_SHARE for fit in self.assignments.values())
        fits = self.passing_share >= EXACT_SHARE or (bool(self.assignments) and is_rough_work)
        return fits and used >= {*self.table.figures, *levels}

    @property
    def unit_sizes(self) -> dict[str, Fraction]:
        sizes = {name: source.unit.size for name, source in self.sources.items()}
        return sizes | {assignment.name: assignment.unit.size for assignment in self.assignments}

    @property
    def fitted(self) -> dict[str, Decimal]:
        """The inputs that nothing gives, with the values that were found for them by trial."""
        return {name: source.fitted for name, source in self.sources.items() if source.fitted is not None}

    def described(self) -> DescribedTable:
        """The table, with the part that this binding gives each field."""
        inputs = [
            Role(source.field, name, source.known_by, source.unit, is_stated=source.is_stated)
            for name, source in self.sources.items()
            if source.field
        ]
        values = [
            Role(one.field, one.name, one.known_by, one.unit, one.needs, one.is_stated, fit.is_negative_in_brackets)
            for one, fit in sorted(self.assignments.items(), key=lambda item: self.table.figures.index(item[0].field))
        ]
        fitted = {name: (number, self.sources[name].unit) for name, number in self.fitted.items()}
        return DescribedTable(self.table, self.decimal_mark, inputs, values, fitted)
