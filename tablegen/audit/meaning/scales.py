"""The units that a column's figures may be in, and the bits that each costs."""

from contextlib import suppress
from fractions import Fraction
from functools import cache

from tablegen.audit.reading.cells import is_unit
from tablegen.basics.units import AREA, FORCE, LENGTH, LINE_LOAD, MOMENT, RATIO, STRESS, Dimension, System, Unit
from tablegen.errors import InputError, located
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
_ANOTHER_UNIT, _ANOTHER_POWER = 3.0, 4.0


def units_for(spec: Spec, name: str, stated: str, *, is_sure: bool, is_value: bool) -> dict[Unit, float]:
    """`stated` is a unit that the file gives, and `is_sure` says that it surely names the column too.

    A value that is surely named is held to its own unit, so that a column out by a factor is reported as such.
    """
    term = spec.terms[name]
    dimension = term.quantity.dimension
    try:
        if unit := stated_unit(spec, name, stated):
            is_either = dimension is None or unit.size == PER_CENT.size  # a formula may give per cent itself
            return {term.unit: 0.5 * (unit.size == PER_CENT.size), unit: 0.25} if is_either else {unit: 0}
    except InputError:
        if is_sure:
            raise
        return {term.unit: _ANOTHER_UNIT / 2}  # the m over a column may be a symbol, and no metre
    costs = {term.unit: 0.0}
    if name in spec.axes and (typed := spec.axes[name].typed_unit):
        costs[typed] = 0.5
    if term.quantity.is_steel_ratio:
        costs.setdefault(PER_CENT, 1.5)
    if not (is_sure and is_value):
        sizes = {unit.size for unit in costs}
        costs |= {unit: cost for unit, cost in _usual(spec.system, dimension).items() if unit.size not in sizes}
    return costs


def stated_unit(spec: Spec, name: str, text: str) -> Unit | None:
    """None if the text is no unit but a remark, as in 'k (computed)'."""
    term = spec.terms[name]
    if not text or text == term.unit.label:
        return term.unit if text else None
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
    costs = {system.unit(text): _ANOTHER_UNIT for text in _USUAL[system.name].get(base.dimension, [])}
    if dimension in (RATIO, None):
        costs[PER_CENT] = _ANOTHER_POWER
    if dimension != RATIO:
        costs[Unit(f"thousands of {base.label}".removesuffix(" of "), base.dimension, Fraction(1000))] = _ANOTHER_POWER
    return costs
