"""How symbols and their values are named in heads, captions and notes."""

import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal

from tablegen.basics.decimals import brief
from tablegen.basics.richtext import Rich, joined, plain, roman, symbol
from tablegen.basics.units import DENSITY, Unit
from tablegen.layout.model import Head
from tablegen.spec import phrases
from tablegen.spec.axis import Axis, in_own_units
from tablegen.spec.model import Spec
from tablegen.spec.term import Term


def symbol_of(term: Term) -> Rich:
    return symbol(term.quantity.spelling)


def says_itself(term: Term, words: str) -> bool:
    """Whether the words hold the symbol already, as 'Clear span' does span. The article 'a' is no symbol."""
    spelt, own = plain(symbol_of(term)).casefold(), re.findall(r"\S*[^\s,]", words.casefold())
    return spelt in (own if len(spelt) > 2 else own[-1:]) or words.casefold() == spelt


def head_of(term: Term, unit: Unit | None = None, *, with_meaning: bool = True) -> Head:
    """The spec's own label always stands; the solver's wording only `with_meaning`."""
    label = term.meaning if with_meaning else term.label
    return Head(label, () if says_itself(term, label) else symbol_of(term), (unit or term.unit).label)


def axis_unit(spec: Spec, name: str) -> Unit:
    """The page shows an input in the unit that it was typed in, unless that is of another system."""
    return (shown_axis(spec, name).typed_unit if name in spec.axes else None) or spec.terms[name].unit


def shown_axis(spec: Spec, name: str) -> Axis:
    return in_own_units(spec.axes[name], spec.terms[name], spec.system)


def axis_numbers(spec: Spec, name: str) -> list[Decimal]:
    return spec.axes[name].decimals(axis_unit(spec, name).size)


def axis_texts(spec: Spec, name: str) -> list[str]:
    axis = shown_axis(spec, name)
    if axis.as_fractions:
        return [spec.language.fraction(axis[index] / axis_unit(spec, name).size) for index in range(len(axis))]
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
    """Those that the page states. A callout speaks for its parts."""
    unsaid = {part for callout in spec.callouts.values() for part in callout.parts if part != callout.lead}
    return [name for name in names if name not in unsaid]


def meaning_of_input(spec: Spec, name: str) -> str:
    callout = callout_led_by(spec, name)
    return spec.language.say(phrases.CALLOUTS[callout]) if callout else spec.terms[name].meaning or name


def with_unit(figure: str, unit: Unit) -> str:
    return figure + ("%" if unit.label == "%" else f"\u00a0{unit.label}" if unit.label else "")


def equal_to(term: Term, amount: str) -> Rich:
    return (*symbol_of(term), *roman(f"\u00a0=\u00a0{amount}"))


def described(term: Term, amount: str, names: Sequence[str] = (), *, is_a_result: bool = False) -> Rich:
    """Such as 'Stress in concrete, f_c = 650 psi'. `names` are those of the value, such as M20.

    A result keeps its symbol even if its meaning says it, since the working calls it that.
    """
    if says_itself(term, term.meaning) and not is_a_result:
        return roman("".join(f"{text}, " for text in names) + f"{term.meaning}\u00a0=\u00a0{amount}")
    return (*roman("".join(f"{text}, " for text in [term.meaning, *names] if text)), *equal_to(term, amount))


def amount_at(spec: Spec, name: str, position: int) -> str:
    """Such as '650 psi', or 'square'."""
    axis, unit = shown_axis(spec, name), axis_unit(spec, name)
    if axis.is_by_name:
        return spec.language.say(axis.names[position])
    value = axis[position] / unit.size
    return with_unit(spec.language.fraction(value) if axis.as_fractions else spec.language.number(brief(value)), unit)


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
    return [condition(spec, name, positions[name]) for name in printed_inputs(spec, positions)]


def condition(spec: Spec, name: str, position: int, *, in_base_units: bool = False) -> Rich:
    term, axis = spec.terms[name], spec.axes[name]
    if is_by_name(spec, name):
        return roman(f"{meaning_of_input(spec, name)}:\u00a0{axis_names(spec, name)[position]}")
    phrase = described(term, amount_at(spec, name, position), axis.names[position : position + 1])
    # Nobody thinks of a density in base units, such as pounds per cubic inch.
    own = spec.system.base_unit(term.unit.dimension) if in_base_units and term.unit.size != 1 else term.unit
    if axis_unit(spec, name) != own and term.quantity.dimension != DENSITY:
        phrase += roman(f" ({with_unit(spec.language.number(brief(axis[position] / own.size)), own)})")
    return phrase
