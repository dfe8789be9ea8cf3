"""From the keys of a spec file to a Spec: every name looked up, every unit and number checked."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from tablegen.basics.units import LENGTH, RATIO, Dimension, System, system_named
from tablegen.engine.rounding import USUAL_PRECISION, Precision
from tablegen.errors import InputError, located, quoted, unknown
from tablegen.formula.dimension import dimension_of
from tablegen.formula.parse import require_spelling
from tablegen.formula.tree import Number
from tablegen.solvers import solver_named
from tablegen.solvers.conditions import Condition
from tablegen.solvers.model import Quantity, Solver
from tablegen.spec import schema
from tablegen.spec.arrangement import arranged, held_values, with_parts_together
from tablegen.spec.axis import Axis, amounts_in, bar_numbers_in, read_axis
from tablegen.spec.callouts import CALLOUTS, Callout, callouts_among, with_callouts_expanded
from tablegen.spec.language import Language, wording_among
from tablegen.spec.method import NO_SOLVER, combine, formula_over
from tablegen.spec.model import Example, Spec
from tablegen.spec.phrases import phrases_of
from tablegen.spec.retired_phrases import RETIRED, REWORDED
from tablegen.spec.shadowing import making_room_for
from tablegen.spec.term import Term


def resolve(name: str, data: dict[str, Any], given: Iterable[str] = ()) -> Spec:
    """`given` names inputs that are yet to be set, which may choose among a solver's alternatives."""
    version = data.get("format")
    if type(version) is int and version != schema.FORMAT and abs(version) < 10**9:
        raise InputError(
            f"format = {version} is not one that this tablegen reads. Write format = {schema.FORMAT}, "
            "or upgrade tablegen if the spec was made by a newer one."
        )
    file = schema.validated(schema.SpecFile, data)
    base = solver_named(file.solver) if file.solver is not None else NO_SOLVER
    with located("inputs"):
        file, callouts = _with_callouts_in_parts(file, base)
    base = making_room_for(_taking_inputs(base, file, set(given)), {*file.inputs, *file.formulas}, _in_formulas(file))
    spec = replace(_spec(name, file, base), callouts=callouts)
    if file.example is None:
        return spec
    with located("example"):
        return replace(spec, example=_example(file.example, file, spec))


def _in_formulas(file: schema.SpecFile) -> set[str]:
    """The names that the spec's own formulas give or use."""
    formulas = [*file.formulas.values(), *(value.mark.when for value in file.values.values() if value.mark)]
    return {*file.formulas, *re.findall(r"\w+", " ".join(formulas))}


def _taking_inputs(base: Solver, file: schema.SpecFile, given: set[str]) -> Solver:
    """A member may have an input that nothing uses, such as a size of bar beside the area. It is named as unused."""
    solver = base.taking([*file.inputs, *file.formulas, *given], given | file.inputs.keys() - _in_formulas(file))
    idle = (one for name, one in base.possible_inputs.items() if name in given and name not in solver.quantities)
    return replace(solver, inputs=(*solver.inputs, *idle), member=file.drawing or solver.member)


def _with_callouts_in_parts(file: schema.SpecFile, solver: Solver) -> tuple[schema.SpecFile, dict[str, Callout]]:
    """The file with `bars = ["4-#7", "4-#9"]` written out as the inputs that it gives.

    An input of that name which the spec's own formulas use is the spec's own, and is left as it is.
    """
    in_formulas = CALLOUTS.keys() & _in_formulas(file)
    own = {name: entry for name, entry in file.inputs.items() if name in in_formulas}
    others = {name: entry for name, entry in file.inputs.items() if name not in own}
    if not (callouts := callouts_among(others, solver)):
        return file, {}

    def by_leads(names: list[str]) -> list[str]:
        return [callouts[name].lead if name in callouts else name for name in names]

    sides = {"rows": by_leads(file.layout.rows), "columns": by_leads(file.layout.columns)}
    layout = file.layout.model_copy(update={**sides, "together": list(map(by_leads, file.layout.together))})
    inputs = with_callouts_expanded(others, solver) | own
    return file.model_copy(
        update={"inputs": inputs, "layout": with_parts_together(layout, callouts.values())}
    ), callouts


def _spec(name: str, file: schema.SpecFile, base: Solver) -> Spec:
    system = system_named(file.units)
    symbols = {key: value.symbol for key, value in file.values.items()}
    symbols |= {key: str(entry.get("symbol", "")) for key, entry in file.inputs.items() if isinstance(entry, dict)}
    solver = combine(base, list(file.inputs), file.formulas, symbols)
    derived = tuple(quantity.name for quantity in base.inputs if quantity.name in file.formulas)
    derived += tuple(name for name in base.optional if name in base.results)  # Such a step is an input unless given.
    values = _values(file, solver, derived)
    solver = replace(solver, conditions=(*_conditions(solver, file, system), *_own_marks(file, solver, symbols)))
    _refuse_idle_inputs(file, base, solver)

    terms: dict[str, Term] = {}
    axes: dict[str, Axis] = {}
    for symbol, entry in file.inputs.items():
        with located(f"inputs.{symbol}"):
            may_repeat = any(symbol in group for group in file.layout.together)
            terms[symbol], axis = _input(entry, solver.quantities[symbol], system, may_repeat)
            axes |= {} if axis is None else {symbol: axis}
    for quantity in solver.inputs:
        if quantity.name not in terms:
            terms[quantity.name] = _term(quantity, schema.Presentation(), system)
            if quantity.default is not None:
                axes[quantity.name] = read_axis(quantity.default, terms[quantity.name], system)
    _add_step_terms(terms, file, solver, system)
    with located("wording"):
        wording = wording_among(phrases_of(solver), file.wording, RETIRED, REWORDED) if file.wording else {}
    spellings = {key: term.quantity.spelling for key, term in terms.items()}
    language = Language(file.language, "," if file.decimal == "comma" else ".", wording, spellings, solver.rewording)
    if wording or solver.rewording:
        terms = {key: _reworded(term, language) for key, term in terms.items()}
    layout, chart = arranged(file, solver, symbols)
    with located("chart"):
        chart_at = held_values(chart.at, solver, terms, system)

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
        unsafe=unsafe,
        layout=layout,
        chart=chart,
        chart_at=chart_at,
        notes=tuple(file.notes),
        source=file.source,
        language=language,
        defaulted=frozenset(axes.keys() - file.inputs.keys()),
    )


def _example(example: schema.Example, file: schema.SpecFile, spec: Spec) -> Example:
    at = held_values(example.at, spec.solver, spec.terms, spec.system)
    if not example.formulas:
        return Example(at, None)
    own = {*example.inputs, *example.formulas}
    known = {name: spec.terms[name] for name in (*spec.input_names, *spec.derived, *spec.values)}
    if twice := own & set(known):
        raise InputError(f"'{min(twice)}' is the table's already. Use another name, or choose its value with 'at'.")
    keys = {"inputs": example.inputs, "formulas": example.formulas, "values": example.values}
    small = schema.SpecFile(format=file.format, title=file.title, units=file.units).model_copy(update=keys)
    sequel = _spec(spec.name, small, replace(NO_SOLVER, inputs=tuple(term.quantity for term in known.values())))
    return Example(at, replace(sequel, terms=sequel.terms | known, language=spec.language))


def _reworded(term: Term, language: Language) -> Term:
    return replace(term, quantity=replace(term.quantity, meaning=language.say(term.quantity.meaning)))


def _input(entry: object, quantity: Quantity, system: System, may_repeat: bool) -> tuple[Term, Axis | None]:
    """An input may have no values, if the spec is only to check printed figures by."""
    shown = schema.Input()
    if isinstance(entry, dict):
        keys = schema.Input.model_fields
        shown = schema.validated(schema.Input, {key: value for key, value in entry.items() if key in keys})
        entry = {key: value for key, value in entry.items() if key not in keys}
        if not entry:
            return replace(_term(quantity, shown, system), places=shown.places), None
        if list(entry) in (["value"], ["values"]):
            (entry,) = entry.values()
        elif {"value", "values"} & set(entry):
            raise InputError(f"{quoted(', '.join(entry))} do not go together. Give value, values or a range.")
    if quantity.dimension is None and bar_numbers_in(entry):
        quantity = replace(quantity, dimension=LENGTH, is_bar_size=True)
    if quantity.dimension is None and (units := [typed.unit for typed in amounts_in(entry) if typed.unit]):
        quantity = replace(quantity, dimension=system.unit(units[0]).dimension)
    term = replace(_term(quantity, shown, system), places=shown.places)
    return term, read_axis(entry, term, system, may_repeat or bool(shown.names)).named(shown.names)


def _term(quantity: Quantity, shown: schema.Presentation, system: System) -> Term:
    if shown.symbol:
        require_spelling(shown.symbol)
        quantity = replace(quantity, shown_as=shown.symbol)
    if not shown.unit:
        return Term(quantity, system.base_unit(quantity.dimension or RATIO), shown.label, shown.symbol)
    unit = system.unit(shown.unit, quantity.dimension)
    return Term(replace(quantity, dimension=quantity.dimension or unit.dimension), unit, shown.label, shown.symbol)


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
        return {name: USUAL_PRECISION for name in solver.results if name not in derived}
    values = {}
    for name, value in file.values.items():
        with located(f"values.{name}"):
            if name not in solver.steps_by_name:
                if name in solver.quantities:
                    raise InputError(f"'{name}' is an input, and is shown already. Leave it out of [values].")
                raise unknown("symbol", name, solver.results)
            if value.places is not None and value.figures is not None:
                raise InputError("it has both places and figures. Keep one.")
            values[name] = USUAL_PRECISION
            if value.places is not None:
                values[name] = Precision("places", value.places)
            elif value.figures is not None:
                values[name] = Precision("figures", value.figures)
            values[name] = replace(values[name], rounding=value.round)
            values[name].require_sensible()
    return values


def _own_marks(file: schema.SpecFile, solver: Solver, symbols: dict[str, str]) -> Iterator[Condition]:
    for name, mark in ((name, value.mark) for name, value in file.values.items() if value.mark):
        with located(f"values.{name}.mark.when"):
            test = formula_over(mark.when, list(solver.quantities), symbols)
        yield Condition(test, mark.note, "proviso" if mark.code else "remark", mark.code, (name,), is_verbatim=True)


def _conditions(solver: Solver, file: schema.SpecFile, system: System) -> Iterator[Condition]:
    """The solver's conditions in the spec's units. Each bears on whatever the spec calculates from its results."""
    units = {"psi": Number(system.unit("psi").size), "pcf": Number(system.unit("lb/ft3").size)}
    for condition in solver.conditions:
        for step in solver.steps:
            if step.name in file.formulas and not step.needs.isdisjoint(condition.on):
                condition = condition.of(*condition.on, step.name)
        yield condition.with_symbols(units) if units.keys() & condition.needs else condition


def _refuse_idle_inputs(file: schema.SpecFile, base: Solver, solver: Solver) -> None:
    """Beside a solver, an input that nothing uses is almost surely one of the solver's, misspelt."""
    for name in file.inputs:
        if base.steps and name not in solver.used:
            base.refuse_both_ways(name)
            raise InputError(f"inputs: {unknown('input', name, (quantity.name for quantity in base.inputs))}")
