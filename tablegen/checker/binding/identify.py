"""Finding which solver or ready table a file is, when the user has not said."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

from tablegen.basics.units import RATIO
from tablegen.checker.binding.chance import is_beyond_chance
from tablegen.checker.binding.choices import Choices, Trust, solvers_for
from tablegen.checker.binding.decision import interpret
from tablegen.checker.binding.interpretation import largest_tables
from tablegen.checker.binding.model import Binding
from tablegen.checker.binding.naming import names_in
from tablegen.checker.binding.sample import Sample, samples_of
from tablegen.checker.binding.search import best_binding, rough_binding
from tablegen.checker.binding.thresholds import EXACT_SHARE, FAR_BETTER, MIN_SCORE
from tablegen.checker.binding.vocabulary import Vocabulary
from tablegen.checker.describing.proposals import structures_of
from tablegen.checker.options import Options
from tablegen.checker.trace import Trace
from tablegen.checker.transcribing.transcript import Transcript
from tablegen.errors import InputError, listing
from tablegen.reading.rows import Sheet
from tablegen.solvers import SOLVERS
from tablegen.solvers.model import Solver
from tablegen.spec.catalogue import built_in, open_solver, open_table
from tablegen.spec.model import Spec

# The cost of a method, in bits. Where several fit, the simplest and commonest should win.
_COST_PER_INPUT = 0.5
_COST_PER_PLACE_IN_THE_LIST = 0.3  # The solvers are listed with the commonest tables first.
_MAX_COST_OF_PLACE = 3.0  # Beyond the first ten, one solver is as rare as another.
_COST_OF_METRIC_UNITS = 1.5  # Most old tables in English are in pounds and inches.
_COST_OF_A_READY_TABLE = 10.0  # It has its inputs for nothing, so it would otherwise always beat its own solver.

_MAX_INPUTS_WITHOUT_A_HEADER = 5  # A method with more could fit anything, unless a header names one of its symbols.
_MAX_FIXED_INPUTS_FOUND_BY_TRIAL = 2  # A ready table with more is worth trying, since its solver would miss them.

# Every method is tried on every layout, so these limits keep the search to a few seconds.
_MAX_LAYOUTS = 4
_MAX_FIELDS_IN_ALL_LAYOUTS = 16
_METHODS_SEARCHED_FULLY = 6  # This is for the plainest layout. Any other gets half as many.
_CANDIDATES_NAMED = 3
_WITHOUT_A_METHOD = 'Or give its formula, as in --formula "y = 0.4 * x**1.5", or check it without one by --differences.'
_BY_ITS_OWN_LAW = "To find a formula in its own figures, add --infer."


class _Method(NamedTuple):
    spec: Spec
    vocabulary: Vocabulary
    cost: float


class _MethodTrial(NamedTuple):
    """A method tried on one layout. `cost` is that of them both."""

    cost: float
    choices: Choices
    binding: Binding

    @property
    def score(self) -> float:
        return self.binding.score - self.cost


def identify(
    sheets: list[Sheet], settings: Mapping[str, object], options: Options, trust: Trust, trace: Trace
) -> tuple[Spec, Transcript]:
    """The solver or ready table that the figures fit. Where several do, it is the simplest.

    Headers and titles are only hints here, so a table that was calculated for other inputs than it claims is found too.
    """
    trust = replace(trust, fits_inputs=True)
    methods = list(_methods(settings, options))
    if not methods:
        raise InputError("no solver or ready table takes all that the flags give. Name the one that you mean.")
    trials = _trials(methods, _layouts(sheets, options), options, trust)
    trace.methods = [(trial.choices.spec.name, trial.score) for trial in trials]
    score_needed = max(MIN_SCORE, trials[0].score - FAR_BETTER) if trials else MIN_SCORE
    for trial in (trial for trial in trials if trial.score >= score_needed and is_beyond_chance(trial.binding)):
        spec = trial.choices.spec
        for obeys_headers in (True, False):
            with suppress(InputError):
                return spec, interpret(sheets, spec, options, replace(trust, obeys_headers=obeys_headers), trace)
    raise _nothing_fits(trials)


def _layouts(sheets: list[Sheet], options: Options) -> list[tuple[Sample, float]]:
    """A sample of the largest table in each of the plainest layouts, with that layout's penalty."""
    structures = sorted(structures_of(sheets, None, options), key=lambda structure: structure.penalty)
    tables = [(table, structure.penalty) for structure in structures for table in largest_tables(structure, 1)]
    if not tables:
        raise InputError("no table of figures was found in it. `tablegen read` shows the cells as they are read.")
    return [(samples_of(table, options)[0], penalty) for table, penalty in tables[:_MAX_LAYOUTS]]


def _trials(
    methods: list[_Method], layouts: list[tuple[Sample, float]], options: Options, trust: Trust
) -> list[_MethodTrial]:
    """Try every method briefly on each layout, and the most promising in full. The best comes first."""
    trials: list[_MethodTrial] = []
    fields_left = _MAX_FIELDS_IN_ALL_LAYOUTS
    for rank, (sample, penalty) in enumerate(layouts):
        is_plainest = rank == 0
        if not is_plainest and len(sample.evidence) > fields_left:
            continue
        fields_left -= len(sample.evidence)
        brief = [trial for method in methods if (trial := _brief_trial(method, sample, penalty, options, trust))]
        promising = _best_first(brief)[: _METHODS_SEARCHED_FULLY // (1 if is_plainest else 2)]
        trials = _best_first(trials + [trial._replace(binding=best_binding(trial.choices)) for trial in promising])
        if trials and is_beyond_chance(trials[0].binding) and trials[0].binding.is_complete:
            break
    return trials


def _best_first(trials: list[_MethodTrial]) -> list[_MethodTrial]:
    return sorted(trials, key=lambda trial: -trial.score)


def _brief_trial(
    method: _Method, sample: Sample, penalty: float, options: Options, trust: Trust
) -> _MethodTrial | None:
    spec = method.spec
    names = names_in(sample.table, spec, method.vocabulary, options, obeys_headers=False)
    has_many_inputs = sum(not quantity.default for quantity in spec.solver.inputs) > _MAX_INPUTS_WITHOUT_A_HEADER
    if has_many_inputs and not any(map(names.mentioned, names.of)):
        return None
    try:
        choices = Choices(sample, spec, solvers_for(spec, sample, names)[0], names, trust)
    except InputError:  # A flag states a unit that this method cannot take.
        return None
    binding = rough_binding(choices)
    return _MethodTrial(method.cost + penalty, choices, binding) if binding.assignments else None


def _methods(settings: Mapping[str, object], options: Options) -> Iterator[_Method]:
    """The solvers and ready tables that have every name in the user's flags, and the system of units asked for."""
    ready = [(open_table(name), _COST_OF_A_READY_TABLE) for name, keys in built_in().items() if _adds_to_solver(keys)]
    for spec, cost in [*_solvers(options.units), *ready]:
        with suppress(InputError):
            options.require_suits(spec)
            if not options.units or spec.system.name == options.units.lower():
                yield _Method(spec.with_settings(settings, warns=False), Vocabulary(spec), cost)


def _solvers(units: str | None) -> Iterator[tuple[Spec, float]]:
    for place, (name, solver) in enumerate(SOLVERS.items()):
        cost = _COST_PER_INPUT * _inputs_to_find(solver) + min(_COST_PER_PLACE_IN_THE_LIST * place, _MAX_COST_OF_PLACE)
        yield open_solver(name, units), cost
        if not units and any(quantity.dimension != RATIO for quantity in solver.inputs):
            yield from ((open_solver(name, system), cost + _COST_OF_METRIC_UNITS) for system in ("si", "kgf"))


def _inputs_to_find(solver: Solver) -> int:
    return sum(quantity.name not in solver.added for quantity in solver.inputs)


def _adds_to_solver(keys: dict[str, Any]) -> bool:
    fixed_inputs = sum(not isinstance(entry, list | dict) for entry in keys["inputs"].values())
    return "formulas" in keys or fixed_inputs > _MAX_FIXED_INPUTS_FOUND_BY_TRIAL


def _nothing_fits(trials: list[_MethodTrial]) -> InputError:
    if fitting := [trial for trial in trials if trial.binding.passing_share >= EXACT_SHARE and trial.score > MIN_SCORE]:
        name, binding = fitting[0].choices.spec.name, fitting[0].binding
        settings = "".join(f" --set {key}={value:f}" for key, value in binding.fitted.items())
        return InputError(
            f"the nearest candidate, {name}, fits {round(binding.passing_share * binding.figure_count)} of "
            f"{binding.figure_count} figures, but so could many other formulas, so that is no better than chance. "
            f"{_BY_ITS_OWN_LAW} If {name} is the table's method, name it: "
            f"`tablegen check {name} FILE{settings}`. {_WITHOUT_A_METHOD}"
        )
    nearest: dict[str, str] = {}
    for trial in trials:
        name, total = trial.choices.spec.name, trial.binding.figure_count
        nearest.setdefault(name, f"{name} ({round(trial.binding.passing_share * total)} of {total} figures)")
    named = listing(list(nearest.values())[:_CANDIDATES_NAMED])
    candidates = f"The nearest candidates are {named}" if nearest else "No candidate comes near"
    return InputError(
        f"no solver or ready table fits its figures better than chance would. {candidates}. "
        f"{_BY_ITS_OWN_LAW} Or name a method, as in `tablegen check 12 FILE`. {_WITHOUT_A_METHOD}"
    )
