"""Given a source for each input, choosing the value that each field holds, and scoring the binding that results."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from tablegen.checker.binding.choices import Choices
from tablegen.checker.binding.evidence import FieldFit
from tablegen.checker.binding.model import Binding, InputSource, ValueAssignment
from tablegen.checker.binding.thresholds import ROUGH_SHARE
from tablegen.checker.structure.model import Field
from tablegen.engine.points import Floats
from tablegen.engine.steps import work
from tablegen.formula.rough import Rough

Sources = dict[str, InputSource]
Fits = dict[ValueAssignment, FieldFit]

TIE = 0.01  # Bits. Scores as near as this differ only by the rounding of floats and by chance.
_SAME_VALUES = 1e-10  # Two results that agree to this share are one quantity under two names.


def computed(choices: Choices, inputs: Mapping[str, Floats]) -> dict[str, Floats]:
    """Each value that can be calculated from these inputs."""
    names = [name for name, needs in choices.needs.items() if inputs.keys() >= set(needs)]
    values: dict[str, Any] = work(choices.solver.leading_to(names).steps, dict[str, Any](inputs), Rough())
    shapes = [array.shape for array in inputs.values()]
    shape = np.broadcast_shapes(*shapes) if shapes else len(choices.sample.records)
    return {name: np.broadcast_to(values[name], shape) for name in names}


def may_give_input_to(field: Field, source: InputSource) -> bool:
    """A figure cannot be its own input, and a column beside the header levels cannot take an input from under them."""
    if source.field is None:
        return True
    reaches_under_levels = field.place == "beside" and source.field.place in ("level", "under")
    return not reaches_under_levels and set(field.columns).isdisjoint(source.field.columns)


def binding_with(choices: Choices, sources: Sources) -> Binding:
    """The binding in which each field takes the value that fits it best, given these sources."""
    values = computed(choices, {name: source.sampled for name, source in sources.items()})
    fits = _fits(choices, sources, values)
    accepted: Fits = {}
    used: Sources = {}
    for assignment in _best_first(fits):
        needed = {name: sources[name] for name in assignment.needs}
        new_sources = [source for name, source in needed.items() if name not in used]
        is_justified = _is_justified(assignment, fits[assignment], new_sources, is_first=not accepted)
        if is_justified and _is_consistent(assignment, accepted, used | needed):
            accepted[assignment] = fits[assignment]
            used |= needed
    sample, tied = choices.sample, next(_ties(accepted, fits, values), ())
    return Binding(sample.table, sample.decimal_mark, used, accepted, _score(choices, accepted, used), tied)


def _fits(choices: Choices, sources: Sources, values: Mapping[str, Floats]) -> Fits:
    """The fit of each possible assignment that is stated, or that comes near at least one figure."""
    fits: Fits = {}
    for field, assignments in choices.assignments.items():
        barred = {name for name, source in sources.items() if not may_give_input_to(field, source)}
        possible = [choice for choice in assignments if choice.name in values and barred.isdisjoint(choice.needs)]
        if possible:
            rows = np.array([values[choice.name] / choice.unit_size for choice in possible])
            fits |= zip(possible, choices.sample.evidence[field].fits(rows), strict=True)
    return {assignment: fit for assignment, fit in fits.items() if fit.near or assignment.is_stated}


def _best_first(fits: Fits) -> list[ValueAssignment]:
    def rank(assignment: ValueAssignment) -> tuple[bool, bool, float]:
        fit = fits[assignment]
        return not _fits_well_enough(assignment, fit, is_first=True), not fit.is_firm, assignment.cost - fit.bits

    return sorted(fits, key=rank)


def _is_justified(assignment: ValueAssignment, fit: FieldFit, new_sources: list[InputSource], is_first: bool) -> bool:
    """A stated value is compared however it fits, unless it would bring in an input that is only a guess.

    Any other value must fit. If it is not the first, it must also pay for the inputs that it brings in.
    """
    if assignment.is_stated:
        return all(source.is_stated for source in new_sources) or _fits_well_enough(assignment, fit, is_first)
    pays_for_its_inputs = fit.bits - assignment.cost > sum(source.cost for source in new_sources)
    return _fits_well_enough(assignment, fit, is_first) and (is_first or pays_for_its_inputs)


def _fits_well_enough(assignment: ValueAssignment, fit: FieldFit, is_first: bool) -> bool:
    """A rough fit is enough only for a field that is named, that is very near, or that has no better one beside it."""
    may_be_rough = is_first or assignment.known_by != "fit" or fit.very_near >= ROUGH_SHARE
    return fit.bits > max(assignment.cost, 0) and (fit.is_firm or (fit.is_rough and may_be_rough))


def _is_consistent(assignment: ValueAssignment, accepted: Fits, sources: Sources) -> bool:
    """Whether each field would still hold one thing, and each quantity come from one field."""
    input_fields = [source.field for source in sources.values() if source.field]
    input_columns = {column for field in input_fields for column in field.columns}
    value_columns = {column for other in [*accepted, assignment] for column in other.field.columns}
    gives_two_inputs = len(set(input_fields)) < len(input_fields)
    if gives_two_inputs or input_columns & value_columns:
        return False
    return not any(_conflict(assignment, other) for other in accepted)


def _conflict(first: ValueAssignment, second: ValueAssignment) -> bool:
    """Two fields may hold the same value only in the same unit, if both are named or both are lines of one column."""
    are_of_one_column = bool(first.field.parents) and first.field.parents == second.field.parents
    may_share = (are_of_one_column or (first.is_stated and second.is_stated)) and first.unit == second.unit
    return first.field is second.field or (first.name == second.name and not may_share)


def _score(choices: Choices, accepted: Fits, sources: Sources) -> float:
    """The evidence less the cost. A named field that was not compared counts as if it had missed every figure."""
    score = -sum(source.cost for source in sources.values())
    for name in dict.fromkeys(assignment.name for assignment in accepted):
        assignments = [assignment for assignment in accepted if assignment.name == name]
        score += _total_evidence([accepted[assignment].bits for assignment in assignments]) - assignments[0].cost
    compared = {assignment.field for assignment in accepted}
    skipped = [field for field, found in choices.assignments.items() if found[0].is_stated and field not in compared]
    return score + sum(choices.sample.evidence[field].worst for field in skipped)


def _total_evidence(fields: list[float]) -> float:
    """Evidence grows as the root of the count of figures, so that of several fields of one value adds as squares."""
    return math.hypot(*(bits for bits in fields if bits > 0)) + sum(bits for bits in fields if bits < 0)


def _ties(accepted: Fits, fits: Fits, values: Mapping[str, Floats]) -> Iterator[tuple[ValueAssignment, ...]]:
    """Each accepted assignment, with a different value that would fit its field just as well."""
    taken = {assignment.name for assignment in accepted}
    for assignment, fit in accepted.items():
        for rival in (rival for rival in fits if rival.field is assignment.field and rival.name not in taken):
            is_tied = abs(fit.bits - assignment.cost - fits[rival].bits + rival.cost) < TIE
            if is_tied and not np.allclose(
                values[assignment.name], values[rival.name], _SAME_VALUES, 0, equal_nan=True
            ):
                yield assignment, rival
