"""Warning of a value outside its usual range, which is most often one typed in the wrong unit."""

import re
from fractions import Fraction
from functools import cache
from typing import Any

from tablegen.basics import units
from tablegen.basics.decimals import brief, plain_text, to_figures
from tablegen.basics.units import RATIO, System, Unit
from tablegen.errors import listing
from tablegen.solvers.model import BAR_NUMBERS, Quantity

# The units that a user of each system may have had in mind, likeliest first.
_LIKELY_UNITS = {
    units.LENGTH: {"us": "ft, in", "si": "m, cm, mm", "kgf": "m, mm, cm"},
    units.AREA: {"us": "in2", "si": "cm2, m2, mm2", "kgf": "mm2, m2, cm2"},
    units.FORCE: {"us": "kip, lb", "si": "kN, N", "kgf": "tonnes, kgf"},
    units.MOMENT: {"us": "kip ft, lb ft, kip in, lb in", "si": "kN m, N m", "kgf": "kgf m, t m, kgf cm"},
    units.STRESS: {"us": "ksi, lb/ft2, psi", "si": "kN/m2, MPa", "kgf": "kgf/m2, kgf/cm2"},
    units.LINE_LOAD: {"us": "lb/ft, kip/ft", "si": "N/m, kN/m", "kgf": "kgf/m, t/m"},
    units.DENSITY: {"us": "lb/ft3", "si": "kN/m3, kg/m3", "kgf": "kg/m3, t/m3"},
}
_MOST_SUGGESTED = 2
# So that a value at the very end of its range is not put outside by a conversion of units.
_MARGIN = 1e-9


@cache
def _ends(quantity: Quantity, system: System) -> tuple[float, float]:
    assert quantity.usual
    size = float(system.size_of_us(quantity.dimension or RATIO))
    return quantity.usual.low * size, quantity.usual.high * size


def is_unusual(quantity: Quantity, values: Any, system: System) -> Any:
    """For a float or an array, in base units. Zero is the same in every unit, so it is never a slip of one."""
    low, high = _ends(quantity, system)
    return ((values < low * (1 - _MARGIN)) & (values != 0)) | (values > high * (1 + _MARGIN))


def likely_units(quantity: Quantity, system: System) -> list[Unit]:
    """Those that a bare number for it may be in."""
    names = _LIKELY_UNITS[quantity.dimension][system.name].split(", ") if quantity.dimension in _LIKELY_UNITS else []
    return list(map(system.unit, names))


def unusual_input(name: str, quantity: Quantity, value: Fraction, unit: Unit, system: System) -> str:
    """The warning for a value, in base units, that was typed or taken in `unit`."""
    number = value / unit.size
    warning = _outside(name, quantity, plain_text(brief(number)), unit, system)
    if meant := _probably_meant(quantity, number, unit, system):
        return f"{warning} Did you mean {listing(meant, 'or')}?"
    return f"{warning} Check the number{' and its unit' if unit.label else ''}."


def unusual_result(name: str, quantity: Quantity, value: float, unit: Unit, system: System) -> str:
    number = plain_text(to_figures(Fraction(value) / unit.size, 3))
    return f"The result {_outside(name, quantity, number, unit, system)} Check each input and its unit."


def _outside(name: str, quantity: Quantity, number: str, unit: Unit, system: System) -> str:
    amount = f"{number} {unit.label}".rstrip()
    return f"{name} = {amount} is outside the usual range, {usual_range(quantity, unit, system)}."


def usual_range(quantity: Quantity, unit: Unit, system: System) -> str:
    low, high = (plain_text(to_figures(Fraction(end) / unit.size, 2)) for end in _ends(quantity, system))
    return f"{low} to {high} {unit.label}".rstrip()


def _probably_meant(quantity: Quantity, number: Fraction, unit: Unit, system: System) -> list[str]:
    """Other readings of the number that would be usual. Those in the user's own system of units come first."""

    def is_usual(candidate: Fraction, size: Fraction) -> bool:
        return bool(candidate) and not is_unusual(quantity, float(candidate * size), system)

    text = plain_text(brief(number))
    if quantity.is_bar_size and number in BAR_NUMBERS and unit.label == "in":
        return [f"#{text}"]
    thousands = re.split(r"(?<=[0-9])(?=(?:[0-9]{3})+$)", text)  # since 500 600 700 reads as one number
    if text.isdigit() and len(thousands) > 1 and all(is_usual(Fraction(part), unit.size) for part in thousands):
        return [f"the list {', '.join(thousands)}"]
    if quantity.dimension not in _LIKELY_UNITS:
        return [f"{text}%"] if quantity.range.high and is_usual(number, Fraction(1, 100)) else []
    likely = _LIKELY_UNITS[quantity.dimension]
    for names in (likely[system.name], ", ".join(likely.values())):
        fitting = [name for name in dict.fromkeys(names.split(", ")) if is_usual(number, system.unit(name).size)]
        if fitting:
            return [f"{text} {name}" for name in fitting[:_MOST_SUGGESTED]]
    return []
