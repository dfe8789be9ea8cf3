"""The names in [layout] and [chart], looked up and checked. Any may be given by its symbol."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from tablegen.basics.units import System
from tablegen.errors import InputError, listing, located, unknown
from tablegen.solvers.model import Solver
from tablegen.spec import schema
from tablegen.spec.axis import Axis, read_axis
from tablegen.spec.callouts import Callout
from tablegen.spec.symbols import name_for
from tablegen.spec.term import Term


def arranged(file: schema.SpecFile, solver: Solver, symbols: Mapping[str, str]) -> tuple[schema.Layout, schema.Chart]:
    """In the chart that comes back, each entry of `y` is a list."""

    def inputs(texts: list[str]) -> list[str]:
        return [_input_named(text, solver, symbols) for text in texts]

    def values(texts: list[str]) -> list[str]:
        names = [name_for(text, solver.quantities, symbols) for text in texts]
        if strangers := [name for name in names if name not in solver.steps_by_name]:
            raise unknown("symbol", strangers[0], solver.results)
        return names

    def place(numbers: dict[str, object]) -> dict[str, object]:
        if not numbers or not all(isinstance(number, int | float | Decimal) for number in numbers.values()):
            raise InputError("blank: each place must give a bare number for some inputs, as in { p = 0.004, n = 10 }.")
        return dict(zip(inputs(list(numbers)), numbers.values(), strict=True))

    layout, chart = file.layout, file.chart
    with located("layout"):
        together = list(map(inputs, layout.together))
        rows, columns = inputs(layout.rows), inputs(layout.columns)
        blank = {values([name])[0]: list(map(place, places)) for name, places in layout.blank.items()}
        layout = layout.model_copy(update={"blank": blank, "together": together, "rows": rows, "columns": columns})
        _check(layout)
    with located("chart"):
        named = {key: inputs([text])[0] for key, text in [("x", chart.x), ("curves", chart.curves)] if text is not None}
        plots = [values([entry] if isinstance(entry, str) else entry) for entry in chart.y if entry != []]
    return layout, chart.model_copy(update={**named, "y": plots})


def with_parts_together(layout: schema.Layout, callouts: Iterable[Callout]) -> schema.Layout:
    """The layout, with the parts of each list of callouts side by side, and beside any partners that they had."""
    together = layout.together
    for callout in callouts:
        touched = [group for group in together if not set(callout.parts).isdisjoint(group)]
        partners = [name for group in touched for name in group if name not in callout.parts]
        joined = [*callout.swept, *partners]
        together = [group for group in together if group not in touched] + ([joined] if len(joined) > 1 else [])
    return layout.model_copy(update={"together": together})


def held_values(at: Mapping[str, object], solver: Solver, terms: dict[str, Term], system: System) -> dict[str, Axis]:
    """The values at which a chart or an example holds inputs still."""
    symbols = {name: term.symbol for name, term in terms.items()}
    named = {_input_named(text, solver, symbols): raw for text, raw in at.items()}
    held = {name: read_axis(raw, terms[name], system) for name, raw in named.items()}
    if any(len(axis) > 1 for axis in held.values()):
        raise InputError("'at' gives an input several values. Give each one, as in at = { n = 15 }.")
    return held


def _input_named(text: str, solver: Solver, symbols: Mapping[str, str]) -> str:
    name, inputs = name_for(text, solver.quantities, symbols), [quantity.name for quantity in solver.inputs]
    if name in solver.steps_by_name:
        raise InputError(f"'{name}' is computed, not an input. Name an input here, and show '{name}' in [values].")
    if name not in inputs:
        raise unknown("input", name, inputs)
    return name


def _check(layout: schema.Layout) -> None:
    named = [*layout.rows, *layout.columns]
    for name in named:
        if named.count(name) > 1:
            raise InputError(f"'{name}' is named twice. Keep it in rows or in columns, once.")
    side_by_side = [name for group in layout.together for name in group]
    for name in side_by_side:
        if side_by_side.count(name) > 1:
            raise InputError(f"together: '{name}' is named twice. Put all that run side by side in one list.")
    for group in layout.together:
        if set(group) & set(layout.rows) and set(group) & set(layout.columns):
            raise InputError(f"together: {listing(group)} run side by side, so put them all in rows or in columns.")
