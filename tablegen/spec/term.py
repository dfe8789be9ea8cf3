"""A symbol as one spec presents it."""

from dataclasses import dataclass

from tablegen.basics.richtext import plain, symbol
from tablegen.basics.units import Unit
from tablegen.formula.tree import Call, Name, Node, Number
from tablegen.solvers.model import Quantity


@dataclass(frozen=True)
class Term:
    """`label` and `symbol` are the spec's own, if it gives any. An input is shown to at least so many `places`."""

    quantity: Quantity
    unit: Unit
    label: str = ""
    symbol: str = ""
    places: int = 0

    @property
    def name(self) -> str:
        return self.quantity.name

    @property
    def meaning(self) -> str:
        return self.label or self.quantity.meaning

    @property
    def typed(self) -> str:
        """As a line of plain text calls it."""
        return plain(symbol(self.symbol)) if self.symbol else self.name

    @property
    def formula(self) -> Node:
        """The symbol's value in the unit in which it is shown."""
        return in_unit(Name(self.name), self.unit)


def in_unit(formula: Node, unit: Unit) -> Node:
    return formula if unit.size == 1 else Call("div", (formula, Number(unit.size)))
