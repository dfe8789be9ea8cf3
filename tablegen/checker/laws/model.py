"""A law, and the figures in which one is sought."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tablegen.engine.points import Floats, Indices
from tablegen.formula.parse import parse
from tablegen.formula.tree import names_in


@dataclass(frozen=True)
class Law:
    """`name` is a field's symbol. A law that is not `well_confirmed` can make a figure suspect, but no more."""

    name: str
    expression: str
    well_confirmed: bool = True

    @property
    def formula(self) -> str:
        return f"{self.name} = {self.expression}"

    @cached_property
    def variables(self) -> list[str]:
        return sorted(names_in(parse(self.expression)))


class Data(NamedTuple):
    """Figures `y`, with a column of `x` for each variable. Rounding moves a figure by up to half its `unit`.

    `angles` are the variables that the page gives in degrees.
    """

    x: Floats
    y: Floats
    unit: Floats
    angles: frozenset[int] = frozenset()

    def taken(self, indices: Indices) -> "Data":
        return Data(self.x[indices], self.y[indices], self.unit[indices], self.angles)
