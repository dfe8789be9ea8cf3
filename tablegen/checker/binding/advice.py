"""Finding flags to offer the user. Flags are offered only after they have been tried and most figures agree."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from tablegen.basics.decimals import to_figures
from tablegen.checker.binding import flags, refusals
from tablegen.checker.binding.choices import Trust
from tablegen.checker.binding.evidence import FieldFit
from tablegen.checker.binding.interpretation import (
    Interpretation,
    interpretation_of,
    interpretations,
    largest_tables,
)
from tablegen.checker.binding.model import Binding, InputSource, ValueAssignment
from tablegen.checker.binding.naming import FieldNames, names_in
from tablegen.checker.binding.sample import Sample, samples_of
from tablegen.checker.binding.thresholds import FAR_BETTER
from tablegen.checker.describing.description import Description
from tablegen.checker.describing.proposals import structures_of
from tablegen.checker.options import Options, stated_fields
from tablegen.checker.structure.model import Field, Table
from tablegen.errors import InputError
from tablegen.spec.model import Spec

_NOT_SAMPLED = np.zeros(0)  # A binding that is only to be written as flags needs no figures.


def flags_to_try(failed: Interpretation, options: Options, trust: Trust) -> str:
    """Flags for a file in which nothing could be compared. They state our best guess, or else the usual order."""
    best_guess = max(failed.tried, key=lambda binding: binding.passing_share, default=None)
    guesses = [guess for guess in (best_guess, _in_the_usual_order(failed, options)) if guess and guess.assignments]
    return next(filter(None, (_flags_that_work(guess, failed, options, trust) for guess in guesses)), "")


def better_flags_note(chosen: Interpretation, options: Options, trust: Trust) -> list[str]:
    """Flags and symbols are obeyed, but the user is told if the figures say otherwise."""
    fits = (item for binding in chosen.bindings for item in binding.assignments.items())
    if all(fit.is_firm for assignment, fit in fits if assignment.is_stated):
        return []
    ignoring_headers = replace(trust, obeys_headers=False)
    rival = interpretation_of(chosen.structure, chosen.spec, chosen.vocabulary, Options(), ignoring_headers)
    if not rival.bindings or rival.score < chosen.score + FAR_BETTER:
        return []
    better = _flags_that_work(rival.bindings[0], chosen, options, trust)
    return [f"Another reading fits far better: {better}"] if better else []


def _flags_that_work(binding: Binding, present: Interpretation, options: Options, trust: Trust) -> str:
    """The flags that state a binding, if most figures agree when the file is read with them. Otherwise nothing."""
    given: dict[str, dict[str, str]] = {"column": {}, "line": {}, "set": {}}
    for flag, place, target in flags.stated(binding, present.spec):
        given[flag][place] = target
    with suppress(InputError):
        unnamed = [field for field in options.description.confirmed if not field.name]
        fields = (*unnamed, *stated_fields(given["column"], "column"), *stated_fields(given["line"], "line"))
        flagged = replace(options, description=Description(fields=fields), mapping={}, value=None)
        spec = present.spec.with_settings(given["set"], warns=False)
        trust = replace(trust, set_by_user=trust.set_by_user.union(given["set"]))
        ((trial, *_),) = interpretations(structures_of([present.structure.sheet], spec, flagged), spec, flagged, trust)
        refusals.require_flags_used(trial, flagged)
        if trial.bindings and all(map(_mostly_agrees, trial.bindings)):
            return flags.flags_for(binding, spec)
    return ""


def _mostly_agrees(binding: Binding) -> bool:
    """A scan's doubtful misses are discounted in the passing share, so the digits that agree must outweigh them too."""
    has_evidence = all(fit.bits > 0 for fit in binding.assignments.values())
    return binding.passing_share > 1 / 2 and has_evidence and not binding.tied


def _in_the_usual_order(failed: Interpretation, options: Options) -> Binding | None:
    """A binding that asks nothing of the figures: the inputs as headers name them or else in turn, and then a value."""
    spec, tables = failed.spec, largest_tables(failed.structure, 1)
    if not tables:
        return None
    table = tables[0]
    names = names_in(table, spec, failed.vocabulary, options, obeys_headers=True)
    mentioned = {name for field in names.of for name in names.mentioned(field)}
    value = next((name for name in spec.values if name in mentioned), next(iter(spec.values)))
    value_field = _usual_field_of(value, table, names)
    inputs = [quantity.name for quantity in spec.solver.leading_to([value]).inputs]
    wanted = [name for name in inputs if name in mentioned or len(spec.axes.get(name, "")) != 1]
    sources = _usual_sources(wanted, value_field, samples_of(table, options)[0], names, spec)
    assignment = ValueAssignment(value_field, value, spec.terms[value].unit, 0)
    return Binding(table, ".", sources, {assignment: FieldFit(0, 0, 0, 0)})


def _usual_field_of(value: str, table: Table, names: FieldNames) -> Field:
    """The field whose header names the value, or else that under the header levels, or else the last column."""
    named = [field for field in table.figures if names.mentioned(field)[:1] == [value]]
    under_levels = [field for field in table.figures if field.place == "under"]
    return (named or under_levels or table.figures[-1:])[0]


def _usual_sources(
    inputs: list[str], value_field: Field, sample: Sample, names: FieldNames, spec: Spec
) -> dict[str, InputSource]:
    """Each input takes the first free field that could give it. If there is none, it takes a likely value."""
    labels = (label for label in sample.table.labels if label.place in ("beside", "level") and label.distinct)
    free = [label for label in labels if value_field not in label.columns]
    sources = {}
    for name in inputs:
        unit = spec.terms[name].unit
        possible = [label for label in free if _could_give(name, label, sample, names, spec)]
        if field := max(possible, key=lambda label: name in names.mentioned(label), default=None):
            sources[name] = InputSource(field, unit, 0, _NOT_SAMPLED)
            free.remove(field)
        else:
            likely = to_figures((spec.likely_ends(name) or (unit.size,))[0] / unit.size, 3)
            sources[name] = InputSource(None, unit, 0, _NOT_SAMPLED, fitted=likely)
    return sources


def _could_give(name: str, label: Field, sample: Sample, names: FieldNames, spec: Spec) -> bool:
    term = spec.terms[name]
    is_mostly_in_range = np.mean(term.quantity.admits(sample.numbers(label) * float(term.unit.size))) > 1 / 2
    return bool(is_mostly_in_range) and set(names.mentioned(label)) <= {name}
