"""A field for each input of a spec or solver, made from the quantity's own data."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.errors import InputError
from tablegen.layout.wording import head_of
from tablegen.spec.model import Spec
from tablegen.spec.term import Term
from tablegen.web.replies import warnings_into


@dataclass(frozen=True)
class InputField:
    """`usual` is what stands if the field is left empty. One that `is_other_way` may replace some of the rest."""

    term: Term
    text: str
    usual: str = ""
    is_other_way: bool = False

    @property
    def label(self) -> Rich:
        return label_of(self.term)


def label_of(term: Term) -> Rich:
    """Such as 'Stress in steel, f_s (psi)', or 'Spacing of bars (in)' where the symbol is only a word."""
    head = head_of(term)
    is_a_word = re.fullmatch("[a-z ]{3,}", plain(head.symbol)) and all(span.style == "roman" for span in head.symbol)
    symbol = () if head.label and is_a_word else head.symbol
    label = joined(", ", [part for part in (roman(head.label), symbol) if part])
    return label + roman(f" ({head.unit})") if head.unit else label


def other_ways(spec: Spec) -> list[Term]:
    """The inputs of a solver's alternatives, such as a count and size of bars in place of their area."""
    return [
        Term(quantity, spec.system.base_unit(quantity.dimension))
        for name, quantity in spec.solver.possible_inputs.items()
        if name not in spec.input_names and quantity.dimension
    ]


@dataclass
class Messages:
    """`errors` are by the name of their field, or else under ''."""

    errors: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def raise_any(self) -> None:
        for message in self.errors.values():
            raise InputError(message)

    def applied(self, spec: Spec, settings: Mapping[str, str]) -> Spec:
        """The spec with each setting that will do. The rest become errors."""
        for name, text in settings.items():
            try:
                spec = spec.with_settings({name: text}, warns=False)
            except InputError as error:
                self.errors[name if name in spec.input_names else ""] = str(error)
        with warnings_into(self.warnings):
            return spec.with_settings({})
