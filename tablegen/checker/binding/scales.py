"""The units that a column's figures may be in, and the bits that each costs."""

from contextlib import suppress
from fractions import Fraction
from functools import cache

from tablegen.basics.units import AREA, FORCE, LENGTH, LINE_LOAD, MOMENT, RATIO, STRESS, Dimension, System, Unit
from tablegen.checker import weights
from tablegen.errors import InputError, located
from tablegen.reading.cells import is_unit
from tablegen.spec.model import Spec

PER_CENT = Unit("%", RATIO, Fraction(1, 100))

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


def units_for(spec: Spec, name: str, stated: str, *, is_sure: bool, is_value: bool) -> dict[Unit, float]:
    """`stated` is a unit that the file gives, and `is_sure` says that it surely names the column too.

    A value that is surely named is held to its own unit, so that a column out by a factor is reported as such.
    """
    term = spec.terms[name]
    dimension = term.quantity.dimension
    try:
        unit = stated_unit(spec, name, stated)
    except InputError:
        if is_sure:
            raise
        return {term.unit: weights.OTHER_UNIT / 2}  # the m over a column may be a symbol, and no metre
    if unit and unit.size == PER_CENT.size:  # a formula may give per cent itself
        return {unit: 0, term.unit: weights.UNIT_IS_ONLY_A_LABEL}
    if unit and dimension is None and not stated.startswith(THOUSANDS):
        in_feet = {Unit("ft", LENGTH, Fraction(1, 12)): weights.TYPED_UNIT} if stated == "in" else {}
        return {unit: weights.UNIT_IS_ONLY_A_LABEL} | in_feet | {term.unit: 0}
    if unit:
        return {unit: 0}
    costs = {term.unit: 0.0}
    if name in spec.axes and (typed := spec.axes[name].typed_unit):
        costs[typed] = weights.TYPED_UNIT
    if term.quantity.is_steel_ratio:
        costs.setdefault(PER_CENT, weights.STEEL_IN_PER_CENT)
    if not (is_sure and is_value):
        sizes = {unit.size for unit in costs}
        costs |= {unit: cost for unit, cost in _usual(spec.system, dimension).items() if unit.size not in sizes}
    return costs


def stated_unit(spec: Spec, name: str, text: str) -> Unit | None:
    """None if the text is no unit but a remark, as in 'k (computed)'."""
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
    costs = {system.unit(text): weights.OTHER_UNIT for text in _USUAL[system.name].get(base.dimension, [])}
    if dimension in (RATIO, None):
        costs[PER_CENT] = weights.OTHER_POWER_OF_TEN
    if dimension != RATIO:
        costs[_thousands(base)] = weights.OTHER_POWER_OF_TEN
    return costs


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
