"""How symbols and their values are named in heads, captions and notes."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction

from tablegen.basics.decimals import MINUS, brief, fraction_text
from tablegen.basics.richtext import Rich, joined, plain, roman, symbol
from tablegen.basics.units import DENSITY, Unit
from tablegen.layout.model import Head
from tablegen.spec import phrases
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
    has_its_name = len(term.name) > 2 and term.name in label.split()  # As in 'Safe live load', but not the article 'a'.
    return Head(label, () if says_itself(term, label) or has_its_name else symbol_of(term), (unit or term.unit).label)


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
    if callout := callout_led_by(spec, name):
        return list(spec.callouts[callout].texts)
    names = spec.axes[name].names
    return list(map(spec.language.say, names) if spec.terms[name].quantity.choices else names)


def callout_led_by(spec: Spec, name: str) -> str:
    """The name of the callout for which this input stands on the page, if there is one."""
    return next((callout for callout, given in spec.callouts.items() if given.lead == name), "")


def is_by_name(spec: Spec, name: str) -> bool:
    """Whether an input's values are printed by name alone, as supports and bars are."""
    return spec.axes[name].is_by_name or bool(callout_led_by(spec, name))


def printed_inputs(spec: Spec, names: Iterable[str]) -> list[str]:
    """Those that the page states. A callout speaks for its parts, and bars are round unless it is said otherwise."""
    unsaid = {part for callout in spec.callouts.values() for part in callout.parts if part != callout.lead}
    unsaid |= {name for name, axis in spec.axes.items() if axis.is_by_name and axis.names == ("round",)}
    return [name for name in names if name not in unsaid]


def meaning_of_input(spec: Spec, name: str) -> str:
    callout = callout_led_by(spec, name)
    return spec.language.say(phrases.CALLOUTS[callout]) if callout else spec.terms[name].meaning or name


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
    if axis.is_by_name:
        return spec.language.say(axis.names[position])
    value = axis[position] / unit.size
    return with_unit(_as_fraction(value) if axis.as_fractions else spec.language.number(brief(value)), unit)


def settings(spec: Spec, positions: Mapping[str, int]) -> Rich:
    """Such as 'f_c = 650 psi; n = 15'."""
    each = [
        roman(f"{meaning_of_input(spec, name).lower()}\u00a0{axis_names(spec, name)[index]}")
        if callout_led_by(spec, name)
        else equal_to(spec.terms[name], amount_at(spec, name, index))
        for name, index in positions.items()
    ]
    return joined("; ", each)


def conditions(spec: Spec, positions: Mapping[str, int]) -> Rich:
    return joined("; ", each_condition(spec, positions))


def each_condition(spec: Spec, positions: Mapping[str, int]) -> list[Rich]:
    """Each input at a position along its axis: its meaning and name, its value, and that in the spec's own unit."""
    return [_condition(spec, name, positions[name]) for name in printed_inputs(spec, positions)]


def _condition(spec: Spec, name: str, position: int) -> Rich:
    term, axis = spec.terms[name], spec.axes[name]
    if is_by_name(spec, name):
        return roman(f"{meaning_of_input(spec, name)}:\u00a0{axis_names(spec, name)[position]}")
    phrase = described(term, amount_at(spec, name, position), axis.names[position : position + 1])
    # Nobody thinks of a density in base units, such as pounds per cubic inch.
    if axis_unit(spec, name) != term.unit and term.quantity.dimension != DENSITY:
        phrase += roman(f" ({with_unit(spec.language.number(brief(axis[position] / term.unit.size)), term.unit)})")
    return phrase
