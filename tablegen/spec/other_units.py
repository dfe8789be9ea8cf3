"""A spec's keys in another system of units: on the grid that it has for that system, or else converted and rounded."""

import logging
import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tablegen.basics import units
from tablegen.basics.decimals import to_figures
from tablegen.basics.units import SYSTEMS, System, Unit
from tablegen.formula.rescale import factor_of, rescaled
from tablegen.formula.tree import Call, Node
from tablegen.formula.typeset import as_text
from tablegen.spec.axis import Axis, Progression
from tablegen.spec.conversion import factors_to, shortened
from tablegen.spec.method import formula_over
from tablegen.spec.model import Spec
from tablegen.spec.term import Term

log = logging.getLogger(__name__)

Keys = dict[str, Any]

# A spec that shows a quantity in a unit other than its base unit wants the large unit of the trade, in any system.
_LARGE_UNITS = {
    units.FORCE: {"us": "kip", "si": "kN", "kgf": "t"},
    units.MOMENT: {"us": "kip ft", "si": "kN·m", "kgf": "t·m"},
}
_GIVES_VALUES = ("value", "values", "from", "to", "step")
_ROUND_STEPS = (1, 2, 2.5, 5, 10)
# A formula with one of these may change a unit itself, as span / 12 does.
_CONVERTERS = {12, 144, 1728, 1000, 2000, 2240}


def keys_in(system: System, spec: Spec, keys: Keys) -> Keys:
    """`keys` are those of the spec. What comes back has no grids for other systems."""
    own = {key: entry for key, entry in keys.items() if key not in SYSTEMS}
    if system == spec.system:
        return own
    grid = keys.get(system.name, {})
    converted = own | _converted(system, spec, own, grid) | {"units": system.name}
    if "example" in own and spec.example:
        example = own["example"] | {"at": _held(spec.example.at, system, spec)}
        sequel = spec.example.sequel
        converted["example"] = example | (
            _converted(system, sequel, example, grid.get("example", {})) if sequel else {}
        )
    if "at" in own.get("chart", {}):
        converted["chart"] = own["chart"] | {"at": _held(spec.chart_at, system, spec)}
    left_to_us = (own.get("inputs", {}).keys() & spec.axes) - grid.get("inputs", {}).keys()
    if any(spec.terms[name].unit.dimension != units.RATIO for name in left_to_us):
        note = (
            f"Converted from {spec.system.title}. The inputs are rounded, and the figures are calculated from them "
            "as rounded. The title and the other notes are as they were written."
        )
        grid = grid | {"notes": [*grid.get("notes", own.get("notes", [])), note]}
    return _overlaid(converted, grid)


def _converted(system: System, spec: Spec, keys: Keys, grid: Keys) -> Keys:
    """The inputs, formulas and values of a spec, or of its example."""
    factors = _factors(system, spec, grid)
    symbols = {name: term.symbol for name, term in spec.terms.items()}

    def formula(text: str, wanted: Fraction) -> str:
        old = formula_over(text, list(spec.terms), symbols)
        new = old if spec.is_of_any_size else rescaled(old, factors, wanted, shortened)
        return text if new == old else as_text(new)

    values = {
        name: _value(entry, spec.terms[name], factors[name], system) for name, entry in keys.get("values", {}).items()
    }
    for entry in (entry for entry in values.values() if "mark" in entry):
        entry["mark"] = entry["mark"] | {"when": formula(entry["mark"]["when"], Fraction(1))}
    return {
        "inputs": {name: _input(name, entry, factors, system, spec) for name, entry in keys.get("inputs", {}).items()},
        "formulas": {name: formula(text, factors[name]) for name, text in keys.get("formulas", {}).items()},
        "values": values,
    }


def _factors(system: System, spec: Spec, grid: Keys) -> dict[str, Fraction]:
    """A formula with no stated unit takes the new base units, unless it may be converting a unit itself."""
    factors = factors_to(system, spec)
    for step in (step for step in spec.solver.steps if spec.terms[step.name].quantity.dimension is None):
        natural, is_shown = factor_of(step.formula, factors), step.name in spec.values
        factors[step.name] = Fraction(1) if is_shown and _has_a_converter(step.formula) else natural
        if is_shown and not math.isclose(natural, 1) and step.name not in grid.get("values", {}):
            taken = spec.system if factors[step.name] == 1 else system
            log.warning(
                "%s: %s has no unit, and is given in %s. Give it a unit under [values].",
                spec.name,
                step.name,
                taken.title,
            )
    return factors


def _has_a_converter(node: Node) -> bool:
    return (
        any(map(_has_a_converter, node.operands))
        if isinstance(node, Call)
        else getattr(node, "value", 0) in _CONVERTERS
    )


def _counterpart(term: Term, unit: Unit, system: System) -> Unit:
    """The unit of the other system that does the same job."""
    dimension = unit.dimension
    is_a_floor_load = dimension == units.STRESS and (unit.size < 1 or term.quantity.in_trade_units)
    is_a_span = dimension == units.LENGTH and (unit.size >= 12 or term.quantity.is_a_long_length)
    if dimension == units.MOMENT or (dimension == units.FORCE and unit.size > 1):
        return system.unit(_LARGE_UNITS[dimension][system.name])
    if is_a_span or dimension == units.DENSITY:
        return system.unit(system.span if is_a_span else system.density)
    if is_a_floor_load or dimension == units.LINE_LOAD:
        return system.unit(system.trade_unit(dimension))
    return unit if dimension == units.RATIO else system.base_unit(dimension)


def _value(entry: Keys, term: Term, factor: Fraction, system: System) -> Keys:
    """The last place keeps about the same worth."""
    unit = _counterpart(term, term.unit, system)
    converted = entry | ({"unit": unit.label} if "unit" in entry or unit.size != 1 else {})
    if "places" in entry:
        converted["places"] = min(max(entry["places"] - round(math.log10(factor * term.unit.size / unit.size)), 0), 9)
    return converted


def _input(name: str, entry: Any, factors: Mapping[str, Fraction], system: System, spec: Spec) -> Any:
    axis, term = spec.axes.get(name), spec.terms.get(name)
    if term is None or not term.unit.label or term.unit.dimension == units.RATIO or (axis and axis.is_by_name):
        return entry
    unit = _counterpart(term, axis.typed_unit or term.unit if axis else term.unit, system)
    shown = _without(entry, (*_GIVES_VALUES, "places"))
    scale, repeats = factors[name] / unit.size, len(spec.group_of(name)) > 1
    return shown | (_rounded(axis, scale, term.quantity.is_bar_size, repeats) if axis else {}) | {"unit": unit.label}


def _rounded(axis: Axis, scale: Fraction, is_exact: bool, keeps_its_length: bool) -> Keys:
    """A range takes the nearest round step. Other values take two figures, or as many more as will tell them apart.

    A bar is exact, since no other size would be the same bar.
    """
    if isinstance(axis.values, Progression) and not (is_exact or keeps_its_length or axis.names):
        exact = axis.values.step * scale
        power = Fraction(10) ** math.floor(math.log10(exact))
        step = min(
            (Fraction(multiple) * power for multiple in _ROUND_STEPS), key=lambda one: abs(math.log(one / exact))
        )
        first, last = (step * (round(end * scale / step) or (1 if end > 0 else 0)) for end in (axis[0], axis[-1]))
        return {key: to_figures(number, 12) for key, number in [("from", first), ("to", last), ("step", step)]}
    values = [axis[index] * scale for index in range(len(axis))]
    choices = ([to_figures(value, figures) for value in values] for figures in range(7 if is_exact else 2, 16))
    numbers: list[Decimal] = next(one for one in choices if len(set(one)) == len(set(values)))
    return {"values": numbers} if len(numbers) > 1 else {"value": numbers[0]}


def _held(at: Mapping[str, Axis], system: System, spec: Spec) -> Keys:
    """Where a chart or an example stands. The nearest point of the new grid will be taken."""
    factors, labels = (
        factors_to(system, spec),
        {name: system.base_unit(spec.terms[name].unit.dimension).label for name in at},
    )
    return {
        name: axis.names[0] if axis.is_by_name else f"{to_figures(axis[0] * factors[name], 6):f} {labels[name]}".strip()
        for name, axis in at.items()
    }


def _overlaid(keys: Keys, grid: Keys) -> Keys:
    """The keys of a spec or of its example, with those that it has for the new system laid over them."""
    laid = keys | {key: grid[key] for key in ("title", "notes") if key in grid}
    for name, entry in grid.get("inputs", {}).items():
        shown = _without(keys["inputs"].get(name), (*_GIVES_VALUES, "names"))
        laid["inputs"][name] = shown | (entry if isinstance(entry, dict) else {"values": entry}) if shown else entry
    for name, entry in grid.get("values", {}).items():
        has_a_precision = "places" in entry or "figures" in entry
        laid["values"][name] = _without(keys["values"].get(name), ("places", "figures") * has_a_precision) | entry
    laid |= {key: keys.get(key, {}) | grid[key] for key in ("formulas", "chart", "at") if key in grid}
    if "example" in grid:
        laid["example"] = _overlaid({"inputs": {}, "values": {}} | keys.get("example", {}), grid["example"])
    return laid


def _without(entry: object, keys: tuple[str, ...]) -> Keys:
    return {key: one for key, one in entry.items() if key not in keys} if isinstance(entry, dict) else {}
