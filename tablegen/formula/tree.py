"""The nodes of a parsed formula."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property


@dataclass(frozen=True)
class Number:
    value: Fraction


@dataclass(frozen=True)
class Name:
    name: str


@dataclass(frozen=True)
class Call:
    """An operator, a function or the constant pi, applied to its operands."""

    operation: str
    operands: "tuple[Node, ...]" = ()

    @cached_property
    def names(self) -> frozenset[str]:
        return frozenset().union(*map(names_in, self.operands))


Node = Number | Name | Call

COMPARISONS = ("lt", "le", "gt", "ge", "eq", "ne")


def names_in(node: Node) -> frozenset[str]:
    if isinstance(node, Call):
        return node.names
    return frozenset([node.name] if isinstance(node, Name) else [])


def operations_in(node: Node) -> set[str]:
    if isinstance(node, Call):
        return {node.operation}.union(*map(operations_in, node.operands))
    return set()


def substituted(node: Node, replacements: Mapping[str, Node]) -> Node:
    if isinstance(node, Call):
        return Call(node.operation, tuple(substituted(operand, replacements) for operand in node.operands))
    return replacements.get(node.name, node) if isinstance(node, Name) else node
