"""A table in the making: a spec's keys, with the changes that an address asks for.

n=10, 12            an input, as --set takes it
place.n=columns     where it stands if it is swept: rows, columns or panels
show.k=3 places     a value's precision, in places or figures; or none, to leave it out
table.title=Mine
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any
from urllib.parse import urlencode

from tablegen.compute.design import swept_inputs
from tablegen.compute.solver_table import example_for, page_keys, table_keys
from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, quoted, unknown
from tablegen.spec.catalogue import spec_of
from tablegen.spec.model import Spec
from tablegen.spec.starter import setting_text, starter, with_inputs_of
from tablegen.web.forms import InputField, Messages, chosen_ways_only, other_way_fields

Keys = dict[str, Any]

PLACES = {"rows": "down the side", "columns": "across the top", "panels": "in panels"}
NOT_SHOWN = "none"
PRECISIONS = [*(f"{count} places" for count in range(7)), *(f"{count} figures" for count in range(2, 7))]
_TITLE = "table.title"


@dataclass
class Draft:
    """`start` is the table before any change. `changes` are those parts of the address that differ from it."""

    start: Spec
    keys: Keys
    fields: list[InputField]
    changes: dict[str, str]
    spec: Spec
    messages: Messages = field(default_factory=Messages)

    @property
    def query(self) -> str:
        return f"?{urlencode(self.changes)}" if self.changes else ""

    @property
    def results(self) -> list[str]:
        """Those that could be shown."""
        steps = [name for name in self.start.solver.results if not self.start.terms[name].quantity.is_flag]
        return list(dict.fromkeys([*self.start.values, *steps]))

    def usual_precision(self, name: str) -> str:
        precision = self.start.values.get(name)
        return f"{precision.digits} {precision.kind}" if precision else NOT_SHOWN

    def sweep(self) -> Sweep:
        self.messages.raise_any()
        return Sweep(self.spec)

    def as_toml(self) -> str:
        return starter(self.sweep().page.spec, self.keys)


def draft_of_spec(name: str, keys: Keys, asked: Mapping[str, str]) -> Draft:
    start = spec_of(name, keys)
    draft = _begun(start, keys, asked)
    draft.spec = draft.messages.applied(lambda _: start, _inputs_in(draft.changes))
    draft.keys = with_inputs_of(draft.spec, keys)
    if draft.changes != _inputs_in(draft.changes):
        _redesign(draft)
    return draft


def draft_of_solver(blank: Spec, asked: Mapping[str, str]) -> Draft:
    """It starts from the solver's example. An input of an alternative takes the place of those that it replaces."""
    asked = {name: text for name, text in chosen_ways_only(asked, blank).items() if name != "units"}
    example = example_for(blank, {})
    keys = page_keys(example, table_keys(example, blank))
    draft = _begun(spec_of(blank.name, keys), keys, asked)
    draft.fields = [replace(field, is_optional=field.term.name in blank.axes) for field in draft.fields]
    draft.fields += [
        InputField(blank.terms[name], asked.get(name, ""), is_optional=True) for name in blank.solver.optional
    ]
    draft.fields += other_way_fields(blank, asked)
    spec = draft.messages.applied(partial(example_for, blank), _inputs_in(draft.changes))
    try:
        every_result = table_keys(spec, blank)
        draft.keys, draft.spec = page_keys(spec, every_result), spec
    except InputError as error:
        every_result = keys
        draft.messages.errors = draft.messages.errors or {"": str(error)}
    _redesign(draft)
    if not _chosen(draft, "show."):  # The page has only the answers, but the CSV and the JSON have every result.
        layout = draft.keys["layout"] if _chosen(draft, "place.") else every_result["layout"]
        whole = spec_of(blank.name, every_result | {"title": draft.spec.title, "layout": layout})
        draft.spec = replace(whole, page=draft.spec, formulas_set=draft.spec.formulas_set)
    if blank.system.name != "us":
        draft.changes = {"units": blank.system.name} | draft.changes
    return draft


def _begun(start: Spec, keys: Keys, asked: Mapping[str, str]) -> Draft:
    usual = {name: setting_text(start, name) for name in start.axes}
    draft = Draft(start, keys, [], {}, start)
    usual |= {f"show.{name}": draft.usual_precision(name) for name in draft.results} | {_TITLE: start.title}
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
            values[name] = {found[2]: int(found[1])} | others
        else:
            raise InputError(f"{quoted(name)} cannot be shown to {quoted(text)}. Write 3 places, 3 figures or none.")
    if not values:
        raise InputError("the table shows no value. Choose a precision for at least one.")
    return values
