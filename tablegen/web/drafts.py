"""A table in the making: a spec's keys, with the changes that an address asks for.

n=10, 12            an input, as --set takes it
place.n=columns     where it stands if it is swept: rows, columns or panels
show.k=3 places     a value's precision, in places or figures; or none, to leave it out
table.title=Mine
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

from tablegen.basics.units import RATIO
from tablegen.compute.design import swept_inputs
from tablegen.compute.solver_table import example_for, page_keys, table_keys
from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, quoted, unknown
from tablegen.solvers.model import Quantity
from tablegen.spec.catalogue import in_units, spec_of
from tablegen.spec.model import Spec
from tablegen.spec.starter import entry_in, setting_text, starter, value_keys, with_inputs_of
from tablegen.spec.term import Term
from tablegen.web.forms import (
    InputField,
    Messages,
    as_settings,
    chosen_ways_only,
    in_its_usual_unit,
    other_way_fields,
    usual_text,
    ways_left_empty,
)

Keys = dict[str, Any]

PLACES = {"rows": "down the side", "columns": "across the top", "panels": "in panels"}
NOT_SHOWN = "none"
PRECISIONS = [*(f"{count} places" for count in range(7)), *(f"{count} figures" for count in range(2, 7))]
_TITLE = "table.title"


@dataclass
class Draft:
    """`start` is the table before any change. `changes` are those parts of the address that differ from it.

    `asked` has the inputs that were typed, and `spec` the design too. `inputs` are all those of a solver's table,
    which must go with it to other units, where the example is another.
    """

    start: Spec
    keys: Keys
    fields: list[InputField]
    changes: dict[str, str]
    asked: Spec
    spec: Spec
    messages: Messages = field(default_factory=Messages)
    inputs: dict[str, str] = field(default_factory=dict)

    @property
    def query(self) -> str:
        return f"?{urlencode(self.changes)}" if self.changes else ""

    @property
    def results(self) -> list[str]:
        """Those that could be shown."""
        steps = [name for name in self.start.solver.results if not self.start.terms[name].quantity.is_flag]
        chosen = [name for name in _chosen(self, "show.") if name in self.start.terms]
        return list(dict.fromkeys([*self.start.values, *steps, *chosen]))

    def precision(self, name: str) -> str:
        """The one that the page has now."""
        precision = (self.spec.page or self.spec).values.get(name)
        return f"{precision.digits} {precision.kind}" if precision else NOT_SHOWN

    def place(self, name: str) -> str:
        """Where an input stands now, in words."""
        sweep = self.sweep().page if not self.messages.errors else None
        sides = {side: getattr(sweep, side, []) for side in PLACES}
        return next((PLACES[side] for side, names in sides.items() if name in names), "")

    def sweep(self) -> Sweep:
        self.messages.raise_any()
        return Sweep(self.spec)

    def as_toml(self) -> str:
        return starter(self.sweep().page.spec, self.keys)


def draft_of_spec(name: str, keys: Keys, asked: Mapping[str, str]) -> Draft:
    """A spec that has an input called units stays in its own system."""
    asked, own_units = dict(asked), keys.get("units", "us")
    units = None if "units" in keys.get("inputs", {}) else asked.pop("units", own_units)
    start = spec_of(name, keys := in_units(name, keys, units))
    draft = _begun(start, keys, as_settings(asked, start), setting_text)
    draft.spec = draft.asked = draft.messages.applied(lambda _: start, _inputs_in(draft.changes))
    draft.keys = with_inputs_of(draft.spec, keys)
    if draft.changes != _inputs_in(draft.changes):
        _redesign(draft)
    draft = _with_a_field_for_each_change(draft)
    draft.changes = ({"units": units} if units and units != own_units else {}) | draft.changes
    return draft


def draft_of_solver(blank: Spec, asked: Mapping[str, str]) -> Draft:
    """It starts from the solver's example. An input of an alternative takes the place of those that it replaces."""
    typed = as_settings({name: text for name, text in asked.items() if name != "units"}, blank)
    asked = chosen_ways_only(typed, blank)
    example = example_for(blank, {})
    keys = page_keys(example, table_keys(example, blank))
    draft = _begun(spec_of(blank.name, keys), keys, asked, usual_text)
    draft.fields = [replace(field, is_optional=field.term.name in blank.axes) for field in draft.fields]
    draft.fields += [
        InputField(blank.terms[name], asked.get(name, ""), is_optional=True) for name in blank.solver.optional
    ]
    draft.fields += other_way_fields(blank, asked)
    draft.fields = [in_its_usual_unit(field, blank.system) for field in _with_a_field_for_each_change(draft).fields]
    draft.changes = {key: text for key, text in draft.changes.items() if (key, text) != ("shape", "round")}
    spec = draft.asked = draft.messages.applied(partial(example_for, blank), _inputs_in(draft.changes))
    try:
        every_result = _in_usual_units(table_keys(spec, blank), spec)
        draft.keys, draft.spec = page_keys(spec, every_result), spec
    except InputError as error:
        every_result = keys
        draft.messages.errors = draft.messages.errors or {"": str(error)}
    _redesign(draft)
    if not _chosen(draft, "show."):  # The page has only the answers, but the CSV and the JSON have every result.
        layout = draft.keys["layout"] if _chosen(draft, "place.") else every_result["layout"]
        whole = spec_of(blank.name, every_result | {"title": draft.spec.title, "layout": layout})
        draft.spec = replace(whole, page=draft.spec, formulas_set=draft.spec.formulas_set)
    units = {"units": blank.system.name} if blank.system.name != "us" else {}
    draft.changes = units | draft.changes | ways_left_empty(typed, draft.changes, blank)
    draft.inputs = {
        name: usual_text(spec, name) for name in spec.axes if name in example.axes and name not in spec.defaulted
    }
    return draft


def _in_usual_units(keys: Keys, spec: Spec) -> Keys:
    """The keys with spans in feet or metres, and so on, so that the table and its files agree with its fields."""
    inputs = dict(keys["inputs"])
    for name in inputs.keys() & spec.axes.keys():
        if (unit := spec.terms[name].quantity.usual_unit(spec.system)).size != 1:
            inputs[name] = entry_in(unit, spec, name)
    return keys | {"inputs": inputs}


def _with_a_field_for_each_change(draft: Draft) -> Draft:
    """An address may set an input that has no usual field. Nothing that affects the table may be unseen."""
    others = [name for name in _inputs_in(draft.changes) if all(one.term.name != name for one in draft.fields)]
    for name in others:
        term = draft.start.terms.get(name) or Term(Quantity(name, name), draft.start.system.base_unit(RATIO))
        draft.fields.append(InputField(term, draft.changes[name]))
    return draft


def _begun(start: Spec, keys: Keys, asked: Mapping[str, str], text_of: Callable[[Spec, str], str]) -> Draft:
    usual = {name: text_of(start, name) for name in start.axes}
    draft = Draft(start, keys, [], {}, start, start)
    usual |= {_TITLE: start.title}
    draft.changes = {key: text for key, text in asked.items() if text.strip() and text != usual.get(key)}
    draft.fields = [
        InputField(start.terms[name], draft.changes.get(name, usual[name]), usual[name]) for name in start.axes
    ]
    return draft


def _inputs_in(changes: Mapping[str, str]) -> dict[str, str]:
    return {key: text for key, text in changes.items() if not key.startswith(("place.", "show.", "table."))}


def _chosen(draft: Draft, prefix: str) -> dict[str, str]:
    return {key.removeprefix(prefix): text for key, text in draft.changes.items() if key.startswith(prefix)}


def _redesign(draft: Draft) -> None:
    """The table is opened afresh from its new keys, so that the spec that is downloaded builds the very same table."""
    try:
        keys = {key: value for key, value in draft.keys.items() if key != "source"}
        keys["title"] = draft.changes.get(_TITLE, keys["title"])
        keys["layout"] = _layout(draft)
        if _chosen(draft, "show."):  # the example and the chart may need values that are no longer shown
            keys = {key: value for key, value in keys.items() if key not in ("example", "chart")}
            keys["values"] = _values(draft)
        draft.spec = replace(spec_of(draft.start.name, keys), formulas_set=draft.spec.formulas_set)
        draft.keys = keys
    except InputError as error:
        draft.messages.errors.setdefault("", str(error))


def _layout(draft: Draft) -> Keys:
    """The table's own layout, with the places that the address chooses. Swept inputs without a place make panels."""
    spec, layout = draft.spec, draft.keys.get("layout", {})
    swept = swept_inputs(spec)
    sides = {side: [name for name in layout.get(side, []) if name in swept] for side in ("rows", "columns")}
    if not sides["rows"]:
        sides["rows"] = [name for name in swept if set(spec.group_of(name)).isdisjoint(sides["columns"])]
    for name, place in _chosen(draft, "place.").items():
        if place not in PLACES:
            raise unknown("place", place, PLACES)
        if name in swept and name not in sides.get(place, []):
            sides = _without(sides, spec.group_of(name))
            sides.get(place, []).append(name)
    return {**layout, **sides}


def _without(sides: dict[str, list[str]], moved: list[str]) -> dict[str, list[str]]:
    return {side: [name for name in names if name not in moved] for side, names in sides.items()}


def _values(draft: Draft) -> Keys:
    values = dict(
        draft.keys.get("values")
        or {name: {precision.kind: precision.digits} for name, precision in draft.start.values.items()}
    )
    for name, text in _chosen(draft, "show.").items():
        if text == NOT_SHOWN:
            values.pop(name, None)
        elif found := re.fullmatch(r"([0-9]{1,2}) (places|figures)", text):
            others = {key: setting for key, setting in values.get(name, {}).items() if key not in ("places", "figures")}
            usual = value_keys(draft.spec, [name])[name] if name in draft.spec.terms and name not in values else {}
            values[name] = {found[2]: int(found[1])} | {key: usual[key] for key in usual if key != "figures"} | others
        else:
            raise InputError(f"{quoted(name)} cannot be shown to {quoted(text)}. Write 3 places, 3 figures or none.")
    if not values:
        raise InputError("the table shows no value. Choose a precision for at least one.")
    return values
