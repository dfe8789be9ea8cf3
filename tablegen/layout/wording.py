"""How symbols and their values are named in heads, captions and notes."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from tablegen.basics.decimals import MINUS, brief, fraction_text
from tablegen.basics.richtext import Rich, joined, plain, roman, symbol
from tablegen.basics.units import Unit
from tablegen.layout.model import Head
from tablegen.spec.model import Spec
from tablegen.spec.term import Term


def symbol_of(term: Term) -> Rich:
    return symbol(term.quantity.spelling)


def says_itself(term: Term, words: str) -> bool:
    """Whether the words hold the symbol already, as 'Span' and 'Clear span' do span."""
    spelt = plain(symbol_of(term))
    return words.casefold().split()[-1:] == [spelt.casefold()] or words.casefold() == spelt.casefold()


def head_of(term: Term, unit: Unit | None = None, *, with_meaning: bool = True) -> Head:
    """The spec's own label always stands; the solver's wording only `with_meaning`."""
    label = term.meaning if with_meaning else term.label
    return Head(label, () if says_itself(term, label) else symbol_of(term), (unit or term.unit).label)


def axis_unit(spec: Spec, name: str) -> Unit:
    """The page shows an input in the unit it was typed in, where its values are round."""
    return (spec.axes[name].typed_unit if name in spec.axes else None) or spec.terms[name].unit


def axis_numbers(spec: Spec, name: str) -> list[Decimal]:
    return spec.axes[name].decimals(axis_unit(spec, name).size)


def axis_texts(spec: Spec, name: str) -> list[str]:
    axis = spec.axes[name]
    if axis.as_fractions:
        return [_as_fraction(axis[index] / axis_unit(spec, name).size) for index in range(len(axis))]
    return list(map(spec.language.number, axis_numbers(spec, name)))


def axis_names(spec: Spec, name: str) -> list[str]:
    names = spec.axes[name].names
    return list(map(spec.language.say, names) if spec.terms[name].quantity.choices else names)


def _as_fraction(number: Fraction) -> str:
    return fraction_text(number).replace(" ", "\u00a0").replace("-", MINUS)


def with_unit(figure: str, unit: Unit) -> str:
    return figure + ("%" if unit.label == "%" else f"\u00a0{unit.label}" if unit.label else "")


def equal_to(term: Term, amount: str) -> Rich:
    return (*symbol_of(term), *roman(f"\u00a0=\u00a0{amount}"))


def described(term: Term, amount: str, names: Sequence[str] = ()) -> Rich:
    """Such as 'Stress in concrete, f_c = 650 psi'. `names` are those of the value, such as M20."""
    if says_itself(term, term.meaning):
        return roman("".join(f"{text}, " for text in names) + f"{term.meaning}\u00a0=\u00a0{amount}")
    return (*roman("".join(f"{text}, " for text in [term.meaning, *names] if text)), *equal_to(term, amount))


def amount_at(spec: Spec, name: str, position: int) -> str:
    """Such as '650 psi', or 'square'."""
    axis, unit = spec.axes[name], axis_unit(spec, name)
    if spec.terms[name].quantity.choices and axis.names:
        return axis_names(spec, name)[position]
    value = axis[position] / unit.size
    return with_unit(_as_fraction(value) if axis.as_fractions else spec.language.number(brief(value)), unit)


def settings(spec: Spec, positions: Mapping[str, int]) -> Rich:
    """Such as 'f_c = 650 psi; n = 15'."""
    return joined("; ", [equal_to(spec.terms[name], amount_at(spec, name, index)) for name, index in positions.items()])


def conditions(spec: Spec, positions: Mapping[str, int]) -> Rich:
    return joined("; ", each_condition(spec, positions))


def each_condition(spec: Spec, positions: Mapping[str, int]) -> list[Rich]:
    """Each input at a position along its axis: its meaning and name, its value, and that in the spec's own unit."""
    phrases = []
    for name, position in positions.items():
        term, axis, amount = spec.terms[name], spec.axes[name], amount_at(spec, name, position)
        named = [] if term.quantity.choices else axis.names[position : position + 1]
        phrase = described(term, amount, named)
        if axis_unit(spec, name) != term.unit:
            phrase += roman(f" ({with_unit(spec.language.number(brief(axis[position] / term.unit.size)), term.unit)})")
        phrases.append(phrase)
    return phrases
