"""The units that a column's figures may be in, and the bits that each costs."""

import re
from contextlib import suppress
from fractions import Fraction
from functools import cache

from tablegen.basics.units import AREA, FORCE, LENGTH, LINE_LOAD, MOMENT, RATIO, STRESS, Dimension, System, Unit
from tablegen.checker.binding import costs
from tablegen.errors import InputError, located
from tablegen.reading.cells import is_unit
from tablegen.spec.model import Spec
from tablegen.spec.term import Term

PER_CENT = Unit("%", RATIO, Fraction(1, 100))
_INCHES_AS_FEET = Unit("ft", LENGTH, Fraction(1, 12))

# The units in which tables commonly give each kind of quantity.
_USUAL = {
    "us": {
        LENGTH: ["in", "ft"],
        AREA: ["in2", "ft2"],
        FORCE: ["lb"],
        LINE_LOAD: ["lb/in", "lb/ft"],
        STRESS: ["psi", "psf"],
        MOMENT: ["lb in", "lb ft", "kip ft"],
    },
    "si": {LENGTH: ["mm", "m", "cm"], AREA: ["mm2", "cm2"], STRESS: ["MPa", "kPa"], MOMENT: ["N mm", "kN m"]},
    "kgf": {LENGTH: ["cm", "m", "mm"], LINE_LOAD: ["kg/m"], STRESS: ["kg/cm2", "kg/m2"], MOMENT: ["kg cm", "kg m"]},
}
THOUSANDS = "thousands"
_METRIC = re.compile(r"(?<![a-zA-Z])(?:[cm]?m|kgf?|kp|k?N|[kMG]?Pa)(?![a-zA-Z])")


def units_for(spec: Spec, name: str, printed: str, *, is_named: bool, is_value: bool) -> dict[Unit, float]:
    """The possible units of a field, with their costs. `printed` is the unit that the file gives, if it gives one.

    A value that `is_named` by a flag or a symbol is held to its own unit, so that a column that is out by a factor is
    reported as such.
    """
    term = spec.terms[name]
    try:
        unit = stated_unit(spec, name, printed)
    except InputError:
        if is_named:
            raise
        return {term.unit: costs.OTHER_UNIT / 2}  # An m over a column may be a symbol, and not metres.
    if unit:
        return _under_a_printed_unit(term, unit, printed, spec.system)
    units = {term.unit: 0.0}
    if name in spec.axes and (typed := spec.axes[name].typed_unit):
        units[typed] = costs.TYPED_UNIT
    if term.quantity.is_steel_ratio:
        units.setdefault(PER_CENT, costs.STEEL_IN_PER_CENT)
    if is_named and is_value:
        return units
    sizes = {unit.size for unit in units}
    return units | {
        unit: cost for unit, cost in _usual(spec.system, term.quantity.dimension).items() if unit.size not in sizes
    }


def _under_a_printed_unit(term: Term, unit: Unit, printed: str, system: System) -> dict[Unit, float]:
    """A spec's own formula has no dimension, so it may give the printed unit already, or feet for inches.

    Its bare numbers are never converted from the units of another system, as from centimetres to inches.
    """
    if unit.size == PER_CENT.size:
        return {unit: 0, term.unit: costs.UNIT_IS_ONLY_A_LABEL}
    if term.quantity.dimension is not None or printed.startswith(THOUSANDS):
        return {unit: 0}
    if bool(_METRIC.search(unit.label)) == (system.name == "us"):
        return {term.unit: 0}
    in_feet = {_INCHES_AS_FEET: costs.TYPED_UNIT} if printed == "in" else {}
    return {unit: costs.UNIT_IS_ONLY_A_LABEL} | in_feet | {term.unit: 0}


def stated_unit(spec: Spec, name: str, text: str) -> Unit | None:
    """The unit that a text names. It is None if the text is only a remark, as in 'k (computed)'."""
    term = spec.terms[name]
    if not text or text == term.unit.label:
        return term.unit if text else None
    if text.startswith(THOUSANDS):
        return _thousands(spec.system.base_unit(term.quantity.dimension or RATIO))
    unit = None
    with suppress(InputError):
        unit = spec.system.unit(text) if term.quantity.dimension not in (RATIO, None) or is_unit(text) else None
    with located(f"the unit of {name}"):
        return unit and spec.system.unit(text, term.quantity.dimension)


def other_units(spec: Spec, name: str) -> list[Unit]:
    """Units that a column might be in by mistake, of any system."""
    dimension = spec.terms[name].quantity.dimension
    texts = [text for usual in _USUAL.values() for text in usual.get(dimension or RATIO, [])]
    return [*_usual(spec.system, dimension), *map(spec.system.unit, texts)]


@cache
def _usual(system: System, dimension: Dimension | None) -> dict[Unit, float]:
    base = system.base_unit(dimension or RATIO)
    units = {system.unit(text): costs.OTHER_UNIT for text in _USUAL[system.name].get(base.dimension, [])}
    if dimension in (RATIO, None):
        units[PER_CENT] = costs.OTHER_POWER_OF_TEN
    if dimension != RATIO:
        units[_thousands(base)] = costs.OTHER_POWER_OF_TEN
    return units


def _thousands(base: Unit) -> Unit:
    return Unit(f"{THOUSANDS} of {base.label}".removesuffix(" of "), base.dimension, Fraction(1000))


def unit_among(words: str, spec: Spec, name: str) -> str:
    """The longest run of the first words that is a unit of this quantity, as 'psi' is in 'psi and over'."""
    parts = words.strip("() ").split()
    for count in range(len(parts), 0, -1):
        with suppress(InputError):
            if stated_unit(spec, name, text := " ".join(parts[:count]).rstrip(".")):
                return text
    return ""
