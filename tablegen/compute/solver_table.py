"""A table made with no spec file of its own. The browser, the commands and `load` all come this way."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial

from tablegen.compute.applicable import applicable_lines
from tablegen.compute.design import Design, Keys, designed, swept_inputs, with_places
from tablegen.compute.formula_table import NAME, Formulas, formula_keys, open_ended_keys
from tablegen.errors import InputError, listing, quoted
from tablegen.inputs.method import with_settings
from tablegen.spec.callouts import callouts_of, has_two_sizes_parted_by_a_comma, with_callouts_expanded
from tablegen.spec.catalogue import Target, is_solver, keys_of, open_either, open_solver, open_table, spec_of
from tablegen.spec.model import Spec
from tablegen.spec.starter import example_keys, setting_text, value_keys, with_inputs_of

log = logging.getLogger(__name__)

_AS_IT_IS = Design()


def open_as_table(
    target: Target | None,
    units: str | None,
    settings: Mapping[str, object],
    design: Design = _AS_IT_IS,
    formulas: Formulas | None = None,
) -> Spec:
    """A ready table, a spec file, a solver or some formulas, with these inputs and this design."""
    return table_and_keys(target, units, settings, design, formulas)[0]


def table_and_keys(
    target: Target | None, units: str | None, settings: Mapping[str, object], design: Design, formulas: Formulas | None
) -> tuple[Spec, Keys]:
    """The table, and the keys of a spec that has the same page."""
    if formulas is not None:
        _refuse_both(target)
        keys = formula_keys(formulas, units, settings)
        keys = designed(spec_of(NAME, keys), keys, design)
        return spec_of(NAME, keys), keys
    if target is None:
        raise InputError("no table is named. Name one, such as 12, or a solver, or give --formula.")
    if is_solver(target):
        return _of_a_solver(open_solver(str(target), units), settings, design)
    spec = open_table(target, units).with_settings(settings)
    _warn_of_two_sizes(spec, settings)
    keys = designed(spec, with_inputs_of(spec, keys_of(target, units)), design)
    return (replace(spec_of(spec.name, keys), changed=spec.changed) if design else spec), keys


def starter_keys(
    target: str | None, units: str | None, settings: Mapping[str, object], design: Design, formulas: Formulas | None
) -> Keys:
    """The keys that `tablegen new` writes. They give the page that `show` gives for the same flags."""
    if target is not None and not settings and not formulas:
        spec, keys = method_and_keys(target, units, None)
        settings = spec.solver.starters.get(spec.system.name, {}) if is_solver(target) else {}
        if not settings and not design:
            return keys
    return table_and_keys(target, units, settings, design, formulas)[1]


def method_and_keys(target: str | None, units: str | None, formulas: Formulas | None) -> tuple[Spec, Keys]:
    """A table, a solver or some formulas as they stand, and their keys. A solver's keys are those of its example."""
    if target is None or formulas:
        _refuse_both(target)
        keys = open_ended_keys(formulas or [], units, {})
        return spec_of(NAME, keys), keys
    spec = open_either(target, units)
    return spec, with_places(spec.name, example_keys(spec)) if is_solver(target) else keys_of(target, units)


def _refuse_both(target: Target | None) -> None:
    if target is not None:
        raise InputError(f"--formula stands in place of a table. Leave out either it or {quoted(target)}.")


def _of_a_solver(blank: Spec, settings: Mapping[str, object], design: Design) -> tuple[Spec, Keys]:
    """Unless the design names its values, the frame has every result although the page has only the answers."""
    spec = with_settings(partial(example_for, blank), settings)
    _warn_of_two_sizes(spec, settings)
    given = spec.by_name(with_callouts_expanded(settings, blank.solver))
    borrowed = [name for name in spec.axes if name not in given and name not in spec.defaulted]
    keys = designed(spec, table_keys(spec, blank), design)
    if design.values is not None:
        needed = {quantity.name for quantity in spec.solver.leading_to(keys["values"]).inputs}
        keys = _without_inputs(keys, set(borrowed) - needed)
        borrowed = [name for name in borrowed if name in needed]
    if borrowed:
        taken = listing(f"{name} = {setting_text(spec, name)}" for name in borrowed)
        log.warning("%s: the inputs that were not given are those of its example: %s.", spec.name, taken)
    page = page_keys(spec, keys, design)
    if design.values is not None or page == keys:
        return spec_of(spec.name, page), page
    return replace(spec_of(spec.name, keys), page=spec_of(spec.name, page)), page


def _warn_of_two_sizes(spec: Spec, settings: Mapping[str, object]) -> None:
    for name in callouts_of(spec.solver):
        if isinstance(raw := settings.get(name), str) and has_two_sizes_parted_by_a_comma(raw):
            log.warning("%s=%s was read as the bars of one member. For a list, leave out the space.", name, raw)


def _without_inputs(keys: Keys, names: set[str]) -> Keys:
    layout = {side: [name for name in keys["layout"][side] if name not in names] for side in ("rows", "columns")}
    if not layout["rows"]:
        layout = {"rows": layout["columns"], "columns": []}
    return keys | {
        "inputs": {name: entry for name, entry in keys["inputs"].items() if name not in names},
        "layout": layout,
    }


def example_for(blank: Spec, given: Iterable[str]) -> Spec:
    """The solver with the inputs of its example, and ready to take the `given` ones in place of those."""
    example = spec_of(blank.name, example_keys(blank))
    spec = open_solver(blank.name, blank.system.name, given)
    borrowed = {name: example.axes[name] for name in spec.input_names if name in example.axes and name not in spec.axes}
    return replace(spec, axes=spec.axes | borrowed)


def table_keys(spec: Spec, blank: Spec) -> Keys:
    """The keys of a spec for a solver whose inputs have all been set. It has every result that applies."""
    spec.require_values_for(spec.input_names, "Give it too, as in --set {}=VALUE.")
    stated = tuple(name for name in spec.input_names if name not in spec.defaulted and name in spec.solver.used)
    if idle := [name for name in spec.input_names if name not in {*stated, *spec.defaulted}]:
        log.warning("%s: given, but not used in any result: %s.", spec.name, listing(idle))
    keys = with_inputs_of(replace(spec, changed=stated), example_keys(blank) | {"inputs": {}})
    applicable = {line.step.name for line in applicable_lines(spec)}
    names = [name for name in spec.values if name in applicable]
    # The input that the example sweeps goes down the side, the next swept one across the top, and the rest down.
    swept = sorted(swept_inputs(spec), key=lambda name: name not in keys["layout"]["rows"])
    keys |= {"layout": {"rows": swept[:1] + swept[2:], "columns": swept[1:2]}, "values": value_keys(spec, names)}
    return with_places(spec.name, keys)


def page_keys(spec: Spec, keys: Keys, design: Design = _AS_IT_IS) -> Keys:
    """The keys of a member's table as a handbook would have it: only the answers, and the spans across the top."""
    names = [name for name in spec.solver.answers if name in keys["values"]]
    if names and names[0] in spec.solver.raised_to:  # The safe load, and beside it the load that has conditions.
        names = [names[0], spec.solver.raised_to[names[0]]]
    answers = {name: keys["values"][name] for name in names if name in keys["values"]}
    if answers and design.values is None:
        keys = keys | {"values": answers}
    if not keys["values"].keys().isdisjoint([*spec.solver.answers, *spec.solver.raised_to.values()]):
        keys = with_places(spec.name, keys, is_a_page=True)
    swept = [*keys["layout"]["rows"], *keys["layout"]["columns"]]
    if spec.solver.answers and design.rows is design.columns is None and "span" in swept and len(swept) > 1:
        down = [name for name in swept_inputs(spec) if name in swept and name != "span"]
        keys = keys | {"layout": {"rows": down, "columns": ["span"]}}
    return keys
