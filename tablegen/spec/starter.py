"""A commented spec for the user to edit, made from a table or a solver."""

import json
import re
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from tablegen.basics.decimals import brief, fraction_text, plain_text, to_figures
from tablegen.basics.units import RATIO, Unit
from tablegen.formula.tree import names_in, operations_in
from tablegen.spec.axis import Progression
from tablegen.spec.callouts import callouts_among
from tablegen.spec.model import Spec
from tablegen.spec.phrases import phrases_of
from tablegen.spec.schema import FORMAT

# The keys in the order written. `source` is left out, since a copy is the user's own table.
_COMMENTS = {
    "format": "The version of the spec format. Leave it as it is.",
    "title": "",
    "solver": "`tablegen list` names the solvers, and `tablegen list SOLVER` shows one's formulas.",
    "units": 'Bare numbers are in "us" (lb, in, psi), "si" (N, mm, MPa) or "kgf" (kgf, cm, kgf/cm2).',
    "notes": "Sentences to print under the table.",
    "language": "The tag of the page's language, such as de.",
    "decimal": 'The decimal mark of the page: "point" or "comma".',
    "drawing": 'The member drawn under the table, or "none".',
    "inputs": "A number is fixed. A list, or a range { from = 500, to = 900, step = 50 }, is swept.\n"
    'A value may carry a unit: "4.5 MPa", "12 ft", "0.8%".',
    "formulas": 'Each may feed the solver or use its results, as in percent = "100 * p". Write ** for a power.',
    "layout": "Which swept inputs run down the side and which across the top. The rest make panels.",
    "values": "What the table shows, to so many places or figures. Each may have a label and a unit.",
    "chart": "The design chart: x along the bottom, a plot for each of y, and a curve for each value of curves.",
    "example": "A worked example: where the table is entered, and what follows from the figures read there.",
    "wording": 'Your own text for each fixed phrase, or "" to leave it out. {this} is filled in, and $k$ is a symbol.',
}


def _entry(spec: Spec, name: str) -> dict[str, Any]:
    """The keys that give an input its present values."""
    axis, term = spec.axes[name], spec.terms[name]
    unit = axis.typed_unit or term.unit

    def typed(value: Fraction) -> str | Decimal:
        number = value / unit.size
        text = fraction_text(number) if axis.as_fractions or brief(number) != number else brief(number)
        return f"{text if isinstance(text, str) else plain_text(text)} {unit.label}" if axis.typed_unit else text

    if axis.is_by_name:
        return {"values": list(axis.names)} if len(axis) > 1 else {"value": axis.names[0]}
    if isinstance(axis.values, Progression):
        return {"from": typed(axis[0]), "to": typed(axis[-1]), "step": typed(axis.values.step)}
    return {"values": list(map(typed, axis.values))} if len(axis) > 1 else {"value": typed(axis[0])}


def entry_in(unit: Unit, spec: Spec, name: str) -> dict[str, Any]:
    """The keys that give an input its present values, and show them in this unit on the page and in data files."""
    term, axis = replace(spec.terms[name], unit=unit), spec.axes[name]
    is_in_that_unit = axis.typed_unit is not None and axis.typed_unit.size == unit.size
    axis = replace(axis, typed_unit=None, as_fractions=axis.as_fractions and is_in_that_unit)
    entry = _entry(replace(spec, terms={name: term}, axes={name: axis}), name)
    is_decimal = all(not isinstance(value, str) for value in entry.get("values", entry.values()))
    if not is_decimal and not axis.as_fractions:  # Such as 100 in, which no decimal gives in feet.
        entry = _entry(
            replace(spec, axes={name: replace(axis, typed_unit=spec.axes[name].typed_unit or spec.terms[name].unit)}),
            name,
        )
    return entry | {"unit": unit.label}


def setting_text(spec: Spec, name: str) -> str:
    """What --set would take for an input's present values."""
    if name in spec.formulas_set:
        return spec.formulas_set[name]
    if spec.axes[name].is_by_name:
        return ", ".join(spec.axes[name].names)
    entry = _entry(spec, name)
    texts = [value if isinstance(value, str) else plain_text(value) for value in entry.get("values", entry.values())]
    return (":" if "step" in entry else ", ").join(texts)


def with_inputs_of(spec: Spec, data: dict[str, Any]) -> dict[str, Any]:
    """The keys, with each input that the spec has changed."""
    inputs = {name: entry for name, entry in data["inputs"].items() if name not in spec.formulas_set}
    if spec.formulas_set:
        data = _without_sweeping(data, spec.formulas_set) | {"formulas": spec.formulas_set | data.get("formulas", {})}
    for name in (name for name in spec.changed if name not in spec.formulas_set):
        old = inputs[name] if isinstance(inputs.get(name), dict) else {}
        entry = _entry(spec, name) | {key: old[key] for key in ("unit", "label", "symbol", "places") if key in old}
        if spec.axes[name].names and not spec.axes[name].is_by_name:
            entry["names"] = list(spec.axes[name].names)
        inputs[name] = _shortened(entry)
    return _with_callouts_of(spec, data | {"inputs": inputs})


def _with_callouts_of(spec: Spec, data: dict[str, Any]) -> dict[str, Any]:
    """The keys, with each callout of bars written as it was typed, in place of its parts."""
    callout_of = {part: name for name, callout in spec.callouts.items() for part in callout.parts}
    inputs = {name: entry for name, entry in data["inputs"].items() if name in spec.terms or name in spec.callouts}
    for name in data["inputs"].keys() - inputs.keys():  # One part of this callout has been set by itself.
        parts = callouts_among(data["inputs"], spec.solver)[name].parts
        inputs = {part: _shortened(_entry(spec, part)) for part in parts} | inputs
    inputs = {callout_of.get(name, name): entry for name, entry in inputs.items()}
    for name, callout in spec.callouts.items():
        inputs[name] = list(callout.texts) if callout.swept else callout.texts[0]
    return data | {"inputs": inputs}


def _shortened(entry: dict[str, Any]) -> Any:
    """An entry with only a value, or only a list of them, is written as that alone."""
    return next(iter(entry.values())) if len(entry) == 1 else entry


def _without_sweeping(data: dict[str, Any], names: Collection[str]) -> dict[str, Any]:
    """The keys, less any part of the layout, the chart or the example that treats one of these names as an input."""

    def mentions(entry: object) -> bool:
        if isinstance(entry, dict | list):
            return any(map(mentions, [*entry, *entry.values()] if isinstance(entry, dict) else entry))
        return entry in names

    kept = {key: entry for key, entry in data.items() if key not in ("chart", "example") or not mentions(entry)}
    layout = dict(data.get("layout", {}))
    layout |= {
        side: [name for name in layout[side] if name not in names] for side in ("rows", "columns") if side in layout
    }
    if "together" in layout:
        layout["together"] = [[name for name in group if name not in names] for group in layout["together"]]
    return kept | {"layout": layout}


def with_wording(spec: Spec, data: dict[str, Any]) -> dict[str, Any]:
    """The keys, with every fixed phrase listed for the user to reword."""
    wording = {phrase: spec.language.wording.get(phrase, phrase) for phrase in phrases_of(spec.solver)}
    return {"language": "en", "decimal": "point"} | data | {"wording": wording}


def starter(spec: Spec, data: dict[str, Any]) -> str:
    data = {"units": spec.system.name, "notes": [], "formulas": {}} | data
    blocks = ["# Edit this spec, then run `tablegen show FILE` or `tablegen build FILE`."]
    for key, comment in _COMMENTS.items():
        if key not in data:
            continue
        lines = [f"# {line}" for line in comment.splitlines()]
        if isinstance(data[key], dict):
            lines.append(f"[{key}]")
            for name, entry in data[key].items():
                has_unit = isinstance(entry, str) or (isinstance(entry, dict) and "unit" in entry)
                remark = _remark(spec, name, has_unit) if key in ("inputs", "values") else ""
                lines.append(f"{_key(name)} = {_toml(entry)}{remark}")
        else:
            lines.append(f"{key} = {_toml(data[key])}")
        blocks.append("\n".join(lines))
    return "\n\n".join(blocks) + "\n"


def example_keys(spec: Spec) -> dict[str, Any]:
    """The solver's own example, in round numbers of the spec's units."""
    inputs: dict[str, Any] = {}
    for quantity in (quantity for quantity in spec.solver.inputs if not quantity.may_be_absent):
        if quantity.default and any(map(str.isalpha, quantity.default)):  # a word, or an amount with its unit
            is_foreign = spec.system.name != "us" and not quantity.choices
            inputs |= {} if is_foreign else {quantity.name: quantity.default}
            continue
        size = spec.system.size_of_us(quantity.dimension or RATIO)
        example = spec.solver.example.get(quantity.name, quantity.default)
        numbers = [to_figures(Fraction(text) * size, 6 if size == 1 else 2) for text in str(example).split()]
        inputs[quantity.name] = numbers if len(numbers) > 1 else numbers[0]
    return {
        "format": FORMAT,
        "title": spec.title,
        "solver": spec.solver.name,
        "units": spec.system.name,
        "inputs": inputs,
        "layout": {
            "rows": [name for name, entry in inputs.items() if isinstance(entry, list)],
            "columns": [],
        },
        "values": value_keys(spec, _worth_showing(spec, inputs)),
    }


def value_keys(spec: Spec, names: list[str]) -> dict[str, Any]:
    """The keys that show these values to three figures, in the units that engineers quote them in."""
    sides = {name: {"round": side} for name in names if (side := spec.safe_rounding(name)) != "nearest"}
    return {name: {"figures": 3} | _trade_unit(spec, name) | sides.get(name, {}) for name in names}


def _worth_showing(spec: Spec, inputs: dict[str, Any]) -> list[str]:
    """The results, but for flags and for those of a part, such as top steel, that the example leaves out."""
    left_out = {name for name in spec.input_names if name not in inputs and spec.terms[name].quantity.may_be_absent}
    lacking: set[str] = set()
    for step in spec.solver.steps:
        lacks_its_part = any(names_in(condition.holds) <= left_out for condition in step.undefined)
        if lacks_its_part or ("where" not in operations_in(step.formula) and step.needs & lacking):
            lacking.add(step.name)
    return [name for name in spec.values if name not in lacking and not spec.terms[name].quantity.is_flag]


def _trade_unit(spec: Spec, name: str) -> dict[str, str]:
    quantity = spec.terms[name].quantity
    return {"unit": spec.system.trade_unit(quantity.dimension)} if quantity.in_trade_units else {}


def _remark(spec: Spec, name: str, has_unit: bool) -> str:
    if name not in spec.terms:
        return "  # Bars, as a drawing calls them out"
    term = spec.terms[name]
    remark = ", ".join(filter(None, [term.quantity.meaning, "" if has_unit else term.unit.label]))
    return f"  # {remark}" if remark else ""


def _key(name: str) -> str:
    return name if re.fullmatch(r"[A-Za-z0-9_-]+", name) else _toml(name)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_toml(item)}" for key, item in value.items()) + " }"
    if isinstance(value, list):
        return f"[{', '.join(map(_toml, value))}]"
    if isinstance(value, str | int):
        return json.dumps(value, ensure_ascii=False).replace("\x7f", r"\u007f")
    return plain_text(value)
