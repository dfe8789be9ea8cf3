"""A table, or a method to check by, that is made of the user's own formulas with no spec file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from tablegen.compute.design import Keys, name_and_unit, with_places
from tablegen.errors import InputError, listing, located, quoted, unknown
from tablegen.formula.parse import parse
from tablegen.formula.tree import names_in
from tablegen.spec.amounts import from_text
from tablegen.spec.axis import bar_numbers_in
from tablegen.spec.catalogue import spec_of
from tablegen.spec.method import is_formula
from tablegen.spec.schema import FORMAT
from tablegen.spec.starter import with_inputs_of

NAME = "formula"  # It stands for the table's name, in messages and in the names of files.

Formulas = str | Sequence[str]


def formula_keys(formulas: Formulas, units: str | None, settings: Mapping[str, object]) -> Keys:
    """The keys of a spec for the table. The first swept input runs down the side, and the second across the top."""
    keys = open_ended_keys(formulas, units, settings)
    spec = spec_of(NAME, keys)
    spec.require_values_for(spec.input_names, "Give it, as in --set {}=1:10:1.")
    units_shown = {name: {"unit": spec.terms[name].unit.label} for name in spec.axes if spec.terms[name].unit.label}
    keys = with_inputs_of(
        replace(spec, changed=tuple(spec.axes)), keys | {"inputs": dict.fromkeys(spec.axes) | units_shown}
    )
    swept = [name for name, axis in spec.axes.items() if len(axis) > 1]
    return with_places(NAME, keys | {"layout": {"rows": swept[:1] + swept[2:], "columns": swept[1:2]}})


def open_ended_keys(formulas: Formulas, units: str | None, settings: Mapping[str, object]) -> Keys:
    """The inputs are the free names of the formulas. Any that the settings do not give has no values."""
    expressions, values = _equations([formulas] if isinstance(formulas, str) else formulas)
    for name, raw in settings.items():
        if isinstance(raw, str) and is_formula(raw, settings.keys() - {name}):
            expressions.setdefault(name, raw)
    used: set[str] = set()
    for name, expression in expressions.items():
        with located(f"--formula for {name}"):
            used |= names_in(parse(expression))
    free = sorted(used - expressions.keys())
    for name in settings:
        if name not in used or name in values:
            raise InputError(f"{NAME}: {unknown('input', name, free)}")
    inputs = {name: _entry(name, raw) for name, raw in settings.items() if name in free}
    return {
        "format": FORMAT,
        "title": f"Values of {listing(values)}",
        "units": units or "us",
        "inputs": inputs | {name: {} for name in free if name not in inputs},
        "formulas": expressions,
        "values": values,
    }


def _equations(texts: Sequence[str]) -> tuple[dict[str, str], Keys]:
    """The right-hand side of each, and the keys that show its result."""
    if not isinstance(texts, list | tuple) or not texts:
        raise InputError(f"--formula: {quoted(texts)} is not a formula. Write one such as 'A = pi * d**2 / 4'.")
    expressions, values = {}, {}
    for text in map(str, texts):
        subject, equals, expression = (part.strip() for part in text.partition("="))
        name, unit = name_and_unit(subject)
        if not (equals and name.isidentifier()) or expression.startswith("="):
            raise InputError(f"--formula: {quoted(text)} does not name its result. Write it as 'A = pi * d**2 / 4'.")
        if name in expressions:
            raise InputError(f"--formula: {name} is given twice. Give each result a name of its own.")
        expressions[name], values[name] = expression, {"figures": 4} | ({"unit": unit} if unit else {})
    return expressions, values


def _entry(name: str, raw: object) -> object:
    with located(f"{name}={raw:.60}" if isinstance(raw, str) else name):
        return bar_numbers_in(raw) or (from_text(raw) if isinstance(raw, str) else raw)
