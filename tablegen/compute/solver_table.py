"""A table made straight from a solver and some inputs. The browser, the commands and `load` all come this way."""

import logging
import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from tablegen.compute.applicable import applicable_lines
from tablegen.compute.sweep import Sweep
from tablegen.engine.points import Floats
from tablegen.errors import listing
from tablegen.inputs.settings import with_settings
from tablegen.spec.callouts import with_callouts_expanded
from tablegen.spec.catalogue import Target, is_solver, open_either, open_solver, open_table, spec_of
from tablegen.spec.model import Spec
from tablegen.spec.starter import example_keys, setting_text, value_keys, with_inputs_of

log = logging.getLogger(__name__)

Keys = dict[str, Any]

_FIGURES_OF_THE_SMALLEST = 3  # The inputs of these methods are seldom known to more.
_MAX_FIGURES_OF_THE_LARGEST = 5  # In a column with a very wide range, the smallest figures get fewer than three.
_MAX_PLACES = 9  # A column that needs more is better shown to significant figures.
_POINTS_SAMPLED = 2_000  # This is enough to find the range of each column.


def open_as_table(target: Target, units: str | None, settings: Mapping[str, object]) -> Spec:
    """A ready table, a spec file or a solver, with these inputs replaced."""
    if not is_solver(target):
        return (open_either(target, units) if units else open_table(target)).with_settings(settings)
    blank = open_solver(str(target), units)
    spec = with_settings(partial(example_for, blank), settings)
    given = spec.by_name(with_callouts_expanded(settings, blank.solver))
    if borrowed := [name for name in spec.axes if name not in given and name not in spec.defaulted]:
        taken = listing(f"{name} = {setting_text(spec, name)}" for name in borrowed)
        log.warning("%s: the inputs that were not given are those of its example: %s.", spec.name, taken)
    return spec_of(spec.name, table_keys(spec, blank))


def example_for(blank: Spec, given: Iterable[str]) -> Spec:
    """The solver with the inputs of its example, and ready to take the `given` ones in place of those."""
    example = spec_of(blank.name, example_keys(blank))
    spec = open_solver(blank.name, blank.system.name, given)
    borrowed = {name: example.axes[name] for name in spec.input_names if name in example.axes and name not in spec.axes}
    return replace(spec, axes=spec.axes | borrowed)


def table_keys(spec: Spec, blank: Spec) -> Keys:
    """The keys of a spec for a solver whose inputs have all been set."""
    spec.require_values_for(spec.input_names, "Give it too, as in --set {}=VALUE.")
    stated = tuple(name for name in spec.input_names if name not in spec.defaulted)
    keys = with_inputs_of(replace(spec, changed=stated), example_keys(blank) | {"inputs": {}})
    applicable = {line.step.name for line in applicable_lines(spec)}
    names = [name for name in spec.values if name in applicable]
    keys |= {"layout": _layout(spec, keys["layout"]["rows"]), "values": value_keys(spec, names)}
    return with_places(spec.name, keys)


def _layout(spec: Spec, usual_rows: list[str]) -> Keys:
    """The input that the example sweeps goes down the side, the next swept one across the top, and the rest down."""
    swept = [name for name in spec.input_names if len(spec.axes.get(name, "")) > 1]
    swept.sort(key=lambda name: name not in usual_rows)
    return {"rows": swept[:1] + swept[2:], "columns": swept[1:2]}


def with_places(name: str, keys: Keys) -> Keys:
    """The keys with one number of places for each value, as a handbook has, chosen to suit its figures."""
    sweep = Sweep(spec_of(name, keys))
    sample = np.unique(np.linspace(0, sweep.size - 1, min(sweep.size, _POINTS_SAMPLED)).astype(np.intp))
    columns = sweep.calculation(sample).values([sweep.spec.terms[value].formula for value in keys["values"]])
    values = {}
    for (value, entry), column in zip(keys["values"].items(), columns, strict=True):
        places = _places(column)
        others = {key: setting for key, setting in entry.items() if key != "figures"}
        values[value] = entry if places is None else {"places": places} | others
    return keys | {"values": values}


def _places(column: Floats) -> int | None:
    sizes = np.abs(column[np.isfinite(column) & (column != 0)])
    if not len(sizes):
        return None
    smallest, largest = (math.floor(math.log10(size)) for size in (sizes.min(), sizes.max()))
    places = max(min(_FIGURES_OF_THE_SMALLEST - 1 - smallest, _MAX_FIGURES_OF_THE_LARGEST - 1 - largest), 0)
    return places if places <= _MAX_PLACES else None
