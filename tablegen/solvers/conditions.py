"""What is to be said of a result: what governs it, what it depends on, and what makes it doubtful.

Each is declared once, beside its solver. Every way out draws on that one list.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from tablegen.formula.parse import parse
from tablegen.formula.tree import Node, names_in, substituted

CONDITIONS = "conditions"  # This is the name of their column or key, in every kind of file.

# A limit names what governs, and a remark tells anything else that is worth knowing. The other kinds have a code.
# A proviso must be met for the answer to hold, a warning makes it doubtful, and a refusal leaves no answer.
Kind = Literal["limit", "remark", "proviso", "warning", "refusal"]


@dataclass(frozen=True)
class Condition:
    """A test that is true at some points, and what to tell the reader there. The test may use the units psi and pcf.

    In `note`, $k$ is a symbol, and {name} is the value of that formula among `figures`. A table uses the `footnote`,
    if there is one, since its reader can change no input and sees no other figures. A spec's own note `is_verbatim`.

    It bears `on` the named results. If none is named, one with a code bears on them all, and one without is told only
    of a single member. A page has a dash for each result that it `voids`. `remedy` would meet a proviso.
    An input in the wrong unit hides the warnings that it causes, but not one that `stands_alone`.
    """

    holds: Node
    note: str
    kind: Kind = "remark"
    code: str = ""
    on: tuple[str, ...] = ()
    footnote: str = ""
    figures: tuple[tuple[str, Node], ...] = ()
    voids: tuple[str, ...] = ()
    remedy: str = ""
    stands_alone: bool = False
    is_verbatim: bool = False

    @property
    def needs(self) -> frozenset[str]:
        return names_in(self.holds).union(*(names_in(formula) for _, formula in self.figures))

    def bears_on(self, name: str) -> bool:
        return name in self.on if self.on else bool(self.code)

    def of(self, *names: str) -> "Condition":
        """The same condition, bearing on these results."""
        return replace(self, on=names)

    def with_symbols(self, symbols: Mapping[str, Node]) -> "Condition":
        figures = tuple((name, substituted(formula, symbols)) for name, formula in self.figures)
        return replace(self, holds=substituted(self.holds, symbols), figures=figures)


def when(test: str, note: str, figures: Mapping[str, str] | None = None, **details: Any) -> Condition:
    """A remark, or the reason why a step has no value. Each {name} is that symbol, unless `figures` has a formula."""
    quoted = tuple((name, parse((figures or {}).get(name, name))) for name in re.findall(r"\{(\w+)\}", note))
    return Condition(parse(test), note, figures=quoted, **details)


def limit(test: str, note: str, *on: str) -> Condition:
    return when(test, note, kind="limit", on=on)


def proviso(code: str, test: str, note: str, **details: Any) -> Condition:
    return when(test, note, kind="proviso", code=code, **details)


def warning(code: str, test: str, note: str, **details: Any) -> Condition:
    return when(test, note, kind="warning", code=code, **details)


def refusal(code: str, test: str, note: str, **details: Any) -> Condition:
    return when(test, note, kind="refusal", code=code, **details)
