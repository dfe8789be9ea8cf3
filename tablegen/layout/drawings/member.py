"""What a drawing needs to know of a spec at one point."""

from tablegen.basics.richtext import Rich, symbol
from tablegen.compute.working import unrounded
from tablegen.layout.sketch import Pen, Sketch
from tablegen.solvers import SOLVERS
from tablegen.spec.model import Spec

WIDTH = 480.0
COMPRESSED = Pen(0, fill=0.86)
FORCE = Pen(1.5)

# The sketch, and the symbols whose values gave it its proportions.
Drawn = tuple[Sketch, list[str]]


class Member:
    """Only the solver's own symbols are drawn by, since a spec's `b` or `t` may be anything.

    Its labels use the symbols that the spec or its example shows, whether the solver knows them or not.
    """

    def __init__(self, spec: Spec) -> None:
        self.kind = spec.solver.member
        self._language = spec.language
        own = SOLVERS.get(spec.solver.name, spec.solver)
        self._known = own.quantities | own.possible_inputs
        sequel = spec.example.sequel if spec.example else None
        terms = (sequel.terms if sequel else {}) | spec.terms
        self._spellings = {name: term.quantity.spelling for name, term in terms.items()}
        self._values = unrounded(spec, in_base_units=True)

    def has(self, name: str) -> bool:
        return name in self._known and self._values.get(name) is not None

    def value(self, name: str, otherwise: float = 0) -> float:
        found = self._values.get(name)
        return found if name in self._known and found is not None else otherwise

    def symbols(self, *names: str) -> Rich:
        """Side by side, as the spec spells them."""
        spellings = (self._spellings.get(name, name) for name in names)
        return tuple(span for spelling in spellings for span in symbol(spelling))

    def words(self, phrase: str) -> Rich:
        return self._language.prose(phrase)
