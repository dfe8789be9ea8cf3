"""Finding which solver or ready table a file is, when nobody has said."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from tablegen.basics.units import RATIO
from tablegen.checker import weights
from tablegen.checker.binding.chance import is_beyond_chance
from tablegen.checker.binding.choices import Choices, Trust, solvers_for
from tablegen.checker.binding.interpret import interpret
from tablegen.checker.binding.interpretation import largest_tables, samples_of, structures_of
from tablegen.checker.binding.model import Binding
from tablegen.checker.binding.naming import names_in
from tablegen.checker.binding.sample import Sample
from tablegen.checker.binding.search import best_binding
from tablegen.checker.binding.transcript import Transcript
from tablegen.checker.binding.vocabulary import Vocabulary
from tablegen.checker.options import Options
from tablegen.errors import InputError, listing
from tablegen.reading.rows import Sheet
from tablegen.solvers import SOLVERS
from tablegen.spec.catalogue import built_in, open_solver, open_table
from tablegen.spec.model import Spec


class _Method(NamedTuple):
    """`cost` is the bits by which it is less simple or less common than the first."""

    spec: Spec
    vocabulary: Vocabulary
    cost: float


class _Trial(NamedTuple):
    score: float
    cost: float
    choices: Choices
    binding: Binding


def identify(
    sheets: list[Sheet], settings: Mapping[str, object], options: Options, trust: Trust
) -> tuple[Spec, Transcript]:
    """The solver or ready table that the figures fit: the simplest, where several do.

    Heads and titles are only hints here, so that a table worked for other inputs than it claims is still known.
    """
    trust = replace(trust, fits_inputs=True)
    methods = list(_methods(settings, options))
    if not methods:
        raise InputError("no solver or ready table takes all that the flags give. Name the one that you mean.")
    layouts = sorted(structures_of(sheets, None, options), key=lambda one: one.rarity)
    samples = [(samples_of(table, options)[0], one.rarity) for one in layouts for table in largest_tables(one, 1)]
    if not samples:
        raise InputError("no table of figures was found in it. `tablegen read` shows the cells as they are read.")
    trials: list[_Trial] = []
    fields_left = weights.FIELDS_GLANCED_AT
    for rank, (sample, rarity) in enumerate(samples[: weights.LAYOUTS_GLANCED_AT]):
        if rank and len(sample.evidence) > fields_left:
            continue
        fields_left -= len(sample.evidence)
        glances = [glance for method in methods for glance in _glances(method, sample, rarity, options, trust)]
        searched = weights.METHODS_SEARCHED_FULLY // (2 if rank else 1)
        for _, cost, choices, _ in sorted(glances, key=lambda one: -one.score)[:searched]:
            binding = best_binding(choices)
            trials.append(_Trial(binding.score - cost, cost, choices, binding))
        trials.sort(key=lambda trial: -trial.score)
        if trials and is_beyond_chance(trials[0].binding) and trials[0].binding.is_whole:
            break
    for trial in (
        one
        for one in trials
        if one.score >= max(weights.ENOUGH, trials[0].score - weights.FAR_BETTER) and is_beyond_chance(one.binding)
    ):
        for obeys_heads in (True, False):
            with suppress(InputError):
                spec = trial.choices.spec
                return spec, interpret(sheets, spec, options, replace(trust, obeys_heads=obeys_heads))
    raise _nothing_fits(trials)


def _methods(settings: Mapping[str, object], options: Options) -> Iterator[_Method]:
    """Every solver, and the ready tables that add something to theirs, so far as they have the names in the flags."""
    found, units = [], options.units
    for rank, (name, solver) in enumerate(SOLVERS.items()):
        has_units = any(quantity.dimension != RATIO for quantity in solver.inputs)
        cost = weights.PER_INPUT_OF_A_METHOD * len(solver.inputs) + min(
            weights.PER_PLACE_IN_THE_LIST * rank, weights.MOST_FOR_PLACE
        )
        found.append((open_solver(name, units), cost))
        if has_units and not units:
            found += [(open_solver(name, system), cost + weights.OTHER_SYSTEM_OF_UNITS) for system in ("si", "kgf")]
    for name, data in built_in().items():
        if "formulas" in data or sum(not isinstance(entry, list | dict) for entry in data["inputs"].values()) > 2:
            found.append((open_table(name), weights.READY_TABLE))
    for spec, cost in found:
        with suppress(InputError):
            options.require_suits(spec)
            if not units or spec.system.name == units.lower():
                yield _Method(spec.with_settings(settings, warns=False), Vocabulary(spec), cost)


def _glances(method: _Method, sample: Sample, rarity: float, options: Options, trust: Trust) -> Iterator[_Trial]:
    spec = method.spec
    names = names_in(sample.table, spec, method.vocabulary, options, obeys_heads=False)
    is_named = any(naming.name for namings in names.of.values() for naming in namings)
    if sum(not one.default for one in spec.solver.inputs) > weights.MOST_INPUTS_UNNAMED and not is_named:
        return
    with suppress(InputError):  # a flag states a unit that this method cannot take
        choices = Choices(sample, spec, solvers_for(spec, sample, names)[0], names, trust)
        binding = best_binding(choices, is_glance=True)
        if binding.holdings:
            yield _Trial(binding.score - method.cost - rarity, method.cost + rarity, choices, binding)


def _nothing_fits(trials: list[_Trial]) -> InputError:
    nearest: dict[str, str] = {}
    for trial in trials:
        name, binding = trial.choices.spec.name, trial.binding
        nearest.setdefault(name, f"{name} ({round(binding.close * binding.figures)} of {binding.figures} figures)")
    named = (
        f"The nearest candidates are {listing(list(nearest.values())[:3])}" if nearest else "No candidate comes near"
    )
    return InputError(
        f"no solver or ready table fits its figures better than chance would. {named}. Name one, as in `tablegen check "
        "12 FILE`, or write a spec for its formula."
    )
