"""A binding, and its parts."""

from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Literal

from tablegen.basics.units import Unit
from tablegen.checker import weights
from tablegen.checker.binding.evidence import Fit
from tablegen.checker.structure.model import Field, Table
from tablegen.engine.points import Floats

# How we know what a field holds.
By = Literal["flag", "head", "fit"]


@dataclass(frozen=True, eq=False)
class Source:
    """Where an input comes from: a field, a `fitted` number, or with neither, --set or the spec.

    `sampled` is its value in base units at each sampled record. One that `is_stated` is no guess of ours.
    `cost_of_words` is the part of its cost that comes from the field's header, and is negative if that suits the input.
    """

    field: Field | None
    unit: Unit
    cost: float
    sampled: Floats
    by: By = "fit"
    is_stated: bool = False
    fitted: Decimal | None = None
    cost_of_words: float = 0


@dataclass(frozen=True, eq=False)
class Holding:
    """That a field holds a value. One that `is_stated`, by a flag or an exact symbol, is compared however it fits."""

    field: Field
    name: str
    unit: Unit
    cost: float
    by: By = "fit"
    is_stated: bool = False
    needs: tuple[str, ...] = ()

    @cached_property
    def size(self) -> float:
        return float(self.unit.size)


@dataclass(frozen=True, eq=False)
class Binding:
    """`twins` are two holdings of one field that fit it equally, if there are such."""

    table: Table
    decimal_mark: str
    sources: dict[str, Source] = field(default_factory=dict)
    holdings: dict[Holding, Fit] = field(default_factory=dict)
    score: float = 0
    twins: tuple[Holding, ...] = ()

    @property
    def is_stated(self) -> bool:
        return any(holding.is_stated for holding in self.holdings)

    @property
    def figures(self) -> int:
        return sum(len(holding.field.distinct) for holding in self.holdings)

    @property
    def close(self) -> float:
        """The share of its figures that agree or are close, as judged from the sample."""
        return sum(fit.close * len(one.field.distinct) for one, fit in self.holdings.items()) / max(self.figures, 1)

    @property
    def is_whole(self) -> bool:
        """Whether every field of numbers is used and nearly all figures fit, so that no other could do better."""
        used = {column for source in self.sources.values() if source.field for column in source.field.columns}
        used |= {holding.field for holding in self.holdings}
        levels = {column for label in self.table.labels if label.place == "level" for column in label.columns}
        return self.close >= weights.EXACT and used >= {*self.table.figures, *levels}

    @property
    def units(self) -> dict[str, Fraction]:
        """The size of each quantity's unit."""
        sizes = {name: source.unit.size for name, source in self.sources.items()}
        return sizes | {holding.name: holding.unit.size for holding in self.holdings}

    @property
    def fitted(self) -> dict[str, Decimal]:
        return {name: source.fitted for name, source in self.sources.items() if source.fitted is not None}
