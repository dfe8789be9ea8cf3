"""How symbols and their values are named in heads, captions and notes."""

from decimal import Decimal
from fractions import Fraction

from tablegen.basics.decimals import MINUS, book_text, brief, fraction_text
from tablegen.basics.richtext import Rich, joined, roman, symbol
from tablegen.basics.units import Unit
from tablegen.layout.model import Head
from tablegen.spec.model import Spec
from tablegen.spec.term import Term


def symbol_of(term: Term) -> Rich:
    return symbol(term.quantity.spelling)


def head_of(term: Term, unit: Unit | None = None, *, with_meaning: bool = True) -> Head:
    """The spec's own label always stands; the solver's wording only `with_meaning`."""
    label = term.meaning if with_meaning else term.label
    is_said_twice = label.lower() == term.name.replace("_", " ").lower()
    return Head(label, () if is_said_twice else symbol_of(term), (unit or term.unit).label)


def axis_unit(spec: Spec, name: str) -> Unit:
    """The page shows an input in the unit it was typed in, where its values are round."""
    return (spec.axes[name].typed_unit if name in spec.axes else None) or spec.terms[name].unit


def axis_numbers(spec: Spec, name: str) -> list[Decimal]:
    return spec.axes[name].decimals(axis_unit(spec, name).size)


def axis_texts(spec: Spec, name: str) -> list[str]:
    axis = spec.axes[name]
    if axis.as_fractions:
        return [_as_fraction(axis[index] / axis_unit(spec, name).size) for index in range(len(axis))]
    return list(map(book_text, axis_numbers(spec, name)))


def _as_fraction(number: Fraction) -> str:
    return fraction_text(number).replace(" ", "\u00a0").replace("-", MINUS)


def with_unit(number: Decimal | str, unit: Unit) -> str:
    return (number if isinstance(number, str) else book_text(number)) + (
        "%" if unit.label == "%" else f"\u00a0{unit.label}" if unit.label else ""
    )


def setting(spec: Spec, name: str, value: Fraction) -> Rich:
    """Such as 'f_c = 650 psi'."""
    unit = axis_unit(spec, name)
    is_fraction = name in spec.axes and spec.axes[name].as_fractions
    amount = with_unit(_as_fraction(value / unit.size) if is_fraction else brief(value / unit.size), unit)
    return (*symbol_of(spec.terms[name]), *roman(f"\u00a0=\u00a0{amount}"))


def settings(spec: Spec, values: dict[str, Fraction]) -> Rich:
    return joined("; ", [setting(spec, name, value) for name, value in values.items()])


def conditions(spec: Spec, positions: dict[str, int]) -> Rich:
    """Each input at a position along its axis: its meaning and name, its value, and that in the spec's own unit."""
    phrases = []
    for name, position in positions.items():
        term, axis = spec.terms[name], spec.axes[name]
        value, words = axis[position], [term.meaning, *axis.names[position : position + 1]]
        phrase = (*roman("".join(f"{text}, " for text in words if text)), *setting(spec, name, value))
        if axis_unit(spec, name) != term.unit:
            phrase += roman(f" ({with_unit(brief(value / term.unit.size), term.unit)})")
        phrases.append(phrase)
    return joined("; ", phrases)
