"""From the keys of a spec file to a Spec: every name looked up, every unit and number checked."""

from dataclasses import replace
from typing import Any

from tablegen.basics.richtext import prose, roman
from tablegen.basics.units import RATIO, Dimension, System, system_named
from tablegen.engine.rounding import Precision
from tablegen.errors import InputError, listing, located, quoted, unknown
from tablegen.formula.dimension import dimension_of
from tablegen.formula.parse import require_symbol
from tablegen.formula.tree import names_in
from tablegen.solvers import solver_named
from tablegen.solvers.model import Quantity, Solver
from tablegen.spec import schema
from tablegen.spec.axis import Axis, amounts_in, read_axis
from tablegen.spec.method import NO_SOLVER, combine, formula_over
from tablegen.spec.model import Mark, Spec
from tablegen.spec.term import Term

_DEFAULT_PRECISION = Precision("figures", 4)


def resolve(name: str, data: dict[str, Any]) -> Spec:
    version = data.get("format")
    if type(version) is int and version != schema.FORMAT and abs(version) < 10**9:
        raise InputError(
            f"format = {version} is not one that this tablegen reads. Write format = {schema.FORMAT}, "
            "or upgrade tablegen if the spec was made by a newer one."
        )
    file = schema.validated(schema.SpecFile, data)
    base = solver_named(file.solver) if file.solver is not None else NO_SOLVER
    system = system_named(file.units)
    solver = combine(base, list(file.inputs), file.formulas)
    derived = tuple(quantity.name for quantity in base.inputs if quantity.name in file.formulas)
    marks = _marks(file, solver)
    values = _values(file, solver, derived)
    _refuse_idle_inputs(file, base, solver, marks)

    terms: dict[str, Term] = {}
    axes: dict[str, Axis] = {}
    for symbol, entry in file.inputs.items():
        with located(f"inputs.{symbol}"):
            terms[symbol], axes[symbol] = _input(
                entry, solver.quantities[symbol], system, any(symbol in group for group in file.layout.together)
            )
    for quantity in solver.inputs:
        if quantity.name not in terms:
            terms[quantity.name] = _term(quantity, schema.Presentation(), system)
            if quantity.default is not None:
                axes[quantity.name] = read_axis(quantity.default, terms[quantity.name], system)
    _add_step_terms(terms, file, solver, system)
    _check_layout(file.layout, solver)

    unsafe = {step.name: step.unsafe for step in solver.steps}
    unsafe |= {symbol: value.unsafe for symbol, value in file.values.items() if value.unsafe}
    return Spec(
        name=name,
        title=file.title,
        system=system,
        solver=solver,
        terms=terms,
        axes=axes,
        derived=derived,
        values=values,
        marks=marks,
        unsafe=unsafe,
        layout=file.layout,
        chart=file.chart,
        chart_at=_chart_at(file.chart, solver, terms, system),
        notes=tuple(file.notes),
        source=file.source,
    )


def _input(entry: object, quantity: Quantity, system: System, may_repeat: bool) -> tuple[Term, Axis]:
    presentation, names = schema.Presentation(), []
    if isinstance(entry, dict):
        shown = {key: value for key, value in entry.items() if key in schema.Presentation.model_fields}
        presentation = schema.validated(schema.Presentation, shown)
        names = schema.validated(schema.Naming, {"names": entry.get("names", [])}).names
        entry = {key: value for key, value in entry.items() if key not in (*shown, "names")}
        if list(entry) in (["value"], ["values"]):
            (entry,) = entry.values()
        elif {"value", "values"} & set(entry):
            raise InputError(f"{quoted(', '.join(entry))} do not go together. Give value, values or a range.")
    if quantity.dimension is None and (units := [one.unit for one in amounts_in(entry) if one.unit]):
        quantity = replace(quantity, dimension=system.unit(units[0]).dimension)
    term = _term(quantity, presentation, system)
    return term, read_axis(entry, term, system, may_repeat or bool(names)).named(names)


def _term(quantity: Quantity, shown: schema.Presentation, system: System) -> Term:
    if shown.symbol:
        for part in shown.symbol.split("/", 1):
            require_symbol(part)
        quantity = replace(quantity, shown_as=shown.symbol)
    if not shown.unit:
        return Term(quantity, system.base_unit(quantity.dimension or RATIO), shown.label)
    unit = system.unit(shown.unit, quantity.dimension)
    return Term(replace(quantity, dimension=quantity.dimension or unit.dimension), unit, shown.label)


def _add_step_terms(terms: dict[str, Term], file: schema.SpecFile, solver: Solver, system: System) -> None:
    """A formula's dimension is inferred only to check a unit that the spec states.

    It cannot supply one: span / 12 looks like a length in inches, but its author means feet.
    """
    dimensions: dict[str, Dimension | None] = {name: term.quantity.dimension for name, term in terms.items()}
    for step in solver.steps:
        shown, quantity = file.values.get(step.name, schema.Value()), step.quantity
        dimensions[step.name] = quantity.dimension or dimension_of(step.formula, dimensions)
        if shown.unit:
            quantity = replace(quantity, dimension=dimensions[step.name])
        with located(f"values.{step.name}"):
            terms[step.name] = _term(quantity, shown, system)
        dimensions[step.name] = terms[step.name].quantity.dimension or dimensions[step.name]


def _values(file: schema.SpecFile, solver: Solver, derived: tuple[str, ...]) -> dict[str, Precision]:
    if not solver.steps:
        raise InputError('nothing is computed. Name a solver, as in solver = "balanced", or add [formulas].')
    if not file.values:
        return {name: _DEFAULT_PRECISION for name in solver.results if name not in derived}
    values = {}
    for name, value in file.values.items():
        with located(f"values.{name}"):
            if name not in solver.steps_by_name:
                if name in solver.quantities:
                    raise InputError(f"'{name}' is an input, and is shown already. Leave it out of [values].")
                raise unknown("symbol", name, solver.results)
            if value.places is not None and value.figures is not None:
                raise InputError("it has both places and figures. Keep one.")
            values[name] = _DEFAULT_PRECISION
            if value.places is not None:
                values[name] = Precision("places", value.places)
            elif value.figures is not None:
                values[name] = Precision("figures", value.figures)
            values[name].require_sensible()
    return values


def _marks(file: schema.SpecFile, solver: Solver) -> dict[str, list[Mark]]:
    marks = {name: [Mark(mark.holds, prose(mark.note))] for name, mark in solver.marks.items()}
    for name, value in file.values.items():
        if value.mark:
            with located(f"values.{name}.mark.when"):
                holds = formula_over(value.mark.when, list(solver.quantities))
            marks.setdefault(name, []).append(Mark(holds, roman(value.mark.note)))
    return marks


def _refuse_idle_inputs(file: schema.SpecFile, base: Solver, solver: Solver, marks: dict[str, list[Mark]]) -> None:
    """Beside a solver, an input that nothing uses is almost surely one of the solver's, misspelt."""
    used = {name for step in solver.steps for name in step.needs}
    used |= {name for group in marks.values() for mark in group for name in names_in(mark.holds)}
    for name in file.inputs:
        if base.inputs and name not in used:
            raise InputError(f"inputs: {unknown('input', name, (quantity.name for quantity in base.inputs))}")


def _require_input(name: str, solver: Solver) -> None:
    inputs = [quantity.name for quantity in solver.inputs]
    if name in solver.steps_by_name:
        raise InputError(f"'{name}' is computed, not an input. Name an input here, and show '{name}' in [values].")
    if name not in inputs:
        raise unknown("input", name, inputs)


def _check_layout(layout: schema.Layout, solver: Solver) -> None:
    named = [*layout.rows, *layout.columns]
    with located("layout"):
        for name in named:
            _require_input(name, solver)
            if named.count(name) > 1:
                raise InputError(f"'{name}' is named twice. Keep it in rows or in columns, once.")
        side_by_side = [name for group in layout.together for name in group]
        for name in side_by_side:
            _require_input(name, solver)
            if side_by_side.count(name) > 1:
                raise InputError(f"together: '{name}' is named twice. Put all that run side by side in one list.")
        for group in layout.together:
            if set(group) & set(layout.rows) and set(group) & set(layout.columns):
                raise InputError(f"together: {listing(group)} run side by side, so put them all in rows or in columns.")


def _chart_at(chart: schema.Chart, solver: Solver, terms: dict[str, Term], system: System) -> dict[str, Axis]:
    """Checks the names in [chart], and gives the values at which it holds inputs still."""
    with located("chart"):
        for name in (chart.x, chart.curves, *chart.at):
            if name is not None:
                _require_input(name, solver)
        for name in chart.y:
            if name not in solver.steps_by_name:
                raise unknown("symbol", name, solver.results)
        held = {name: read_axis(raw, terms[name], system) for name, raw in chart.at.items()}
        if any(len(axis) > 1 for axis in held.values()):
            raise InputError("'at' gives an input several values. Give each one, as in at = { n = 15 }.")
    return held
