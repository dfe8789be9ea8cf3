"""From the sheets of a file to a transcript of its figures, or to a refusal that says how to go on."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import tee

from tablegen.basics.decimals import brief, plain_text
from tablegen.checker.binding import advice, refusals
from tablegen.checker.binding.chance import is_beyond_chance
from tablegen.checker.binding.choices import Trust
from tablegen.checker.binding.interpretation import Interpretation, interpretation_of, interpretations
from tablegen.checker.binding.thresholds import EXACT_SHARE, FAR_BETTER, FIRM_SHARE, MAX_FIELDS, ROUGH_SHARE
from tablegen.checker.describing.proposals import structures_of
from tablegen.checker.describing.roles import Described
from tablegen.checker.options import Options
from tablegen.checker.structure.candidates import with_level
from tablegen.checker.structure.model import Structure
from tablegen.checker.trace import Trace
from tablegen.checker.transcribing.gathering import transcribe
from tablegen.checker.transcribing.omissions import account_for_other_sheets
from tablegen.checker.transcribing.transcript import Transcript
from tablegen.errors import InputError, listing, quoted
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec

_LAYOUTS_TRIED_WITH_FREE_INPUTS = 2  # Besides the best so far. Finding inputs by trial makes each search slow.


def interpret(sheets: Iterable[Sheet], spec: Spec, options: Options, trust: Trust, trace: Trace) -> Transcript:
    """The `trace` is given every interpretation that was tried, even if the file is then refused."""
    candidates, candidates_again = tee(structures_of(sheets, spec, options))
    by_sheet = interpretations(candidates, spec, options, trust)
    trace.interpretations = _of_one_sheet(by_sheet)
    best = trace.interpretations[0]
    refusals.require_flags_used(best, options)
    refusals.require_a_header_for_each_cell(best)
    if best.refusal and not any(binding.passing_share >= FIRM_SHARE for binding in best.bindings):
        raise best.refusal
    if not best.is_complete and not best.is_fully_labelled:
        plainest = [structure for structure in candidates_again if structure.sheet is best.structure.sheet]
        if supplied := _with_level_supplied(best, plainest[0], options, trust):
            best = supplied
            trace.interpretations.insert(0, supplied)
        else:
            _require_every_input(best, plainest, options, trust)
    if not best.bindings:
        raise refusals.nothing_to_compare(best, options, advice.flags_to_try(best, options, trust))
    for binding in best.bindings:
        refusals.require_unambiguous(binding, best, options)
    transcript = transcribe(best.described(), options)
    transcript.notes[:0] = advice.better_flags_note(best, options, trust)
    account_for_other_sheets(transcript, [tried[0].structure.sheet for tried in by_sheet])
    return transcript


def bound_again(sheet: Sheet, before: Described, options: Options, trust: Trust) -> Described | None:
    """A scan whose doubtful cells have been settled, in the layout that was chosen for it.

    The search samples other figures now, and gives None if it misses the binding that it had found.
    """
    spec, vocabulary = before.spec, before.vocabulary
    assert spec and vocabulary
    alike = (one for one in structures_of([sheet], spec, options) if one.layout == before.structure.layout)
    found = (interpretation_of(structure, spec, vocabulary, options, trust) for structure in alike)
    best = max(found, key=lambda interpretation: interpretation.rank, default=None)
    return best.described() if best and best.bindings and not any(binding.tied for binding in best.bindings) else None


def _of_one_sheet(by_sheet: list[list[Interpretation]]) -> list[Interpretation]:
    with_figures = [tried for tried in by_sheet if tried[0].bindings]
    if len(with_figures) > 1:
        names = listing(quoted(tried[0].structure.sheet.name) for tried in with_figures)
        raise InputError(f"the sheets {names} all hold figures. Choose one with --sheet.")
    return max(with_figures or by_sheet, key=lambda tried: len(tried[0].structure.tables))


def _with_level_supplied(
    best: Interpretation, plainest: Structure, options: Options, trust: Trust
) -> Interpretation | None:
    """A table that was copied without its header level may fit completely under the spec's own values."""
    spec = best.spec
    if any(table.levels for table in plainest.tables):
        return None
    for name in (name for name in spec.layout.columns if 1 < len(spec.axes.get(name, "")) <= MAX_FIELDS):
        axis, unit = spec.axes[name], spec.terms[name].unit
        labels = [plain_text(brief(axis[index] / unit.size)) for index in range(len(axis))]
        rival = interpretation_of(
            with_level(plainest, labels, options.description), spec, best.vocabulary, options, trust
        )
        if rival.is_complete and rival.score > best.score:
            return rival
    return None


def _require_every_input(best: Interpretation, plainest: list[Structure], options: Options, trust: Trust) -> None:
    """Refuse the file if it fits far better with an input found by trial, and say which value to set."""
    fits_already = bool(best.bindings) and all(binding.passing_share >= EXACT_SHARE for binding in best.bindings)
    if trust.fits_inputs or fits_already:
        return
    layouts = dict.fromkeys([best.structure, *plainest[:_LAYOUTS_TRIED_WITH_FREE_INPUTS]])
    ((freed, *_),) = interpretations(layouts, best.spec, options, replace(trust, fits_inputs=True))
    is_far_better = not best.bindings or freed.score > best.score + FAR_BETTER
    given = _roughly_fitting_labels(best)
    for binding in freed.bindings:
        lacks_an_input = not given.issuperset(binding.fitted)
        if is_far_better and lacks_an_input and is_beyond_chance(binding):
            raise refusals.lacks_an_input(binding, best.spec)


def _roughly_fitting_labels(interpretation: Interpretation) -> set[str]:
    """The inputs for which the page gives one value, where the figures miss by no more than rough arithmetic does.

    Such figures always fit some nearby value better, as those under "p = 0.023" may fit 0.0226.
    """
    return {
        name
        for binding in interpretation.bindings
        if all(fit.very_near >= ROUGH_SHARE for fit in binding.assignments.values())
        for name, source in binding.sources.items()
        if source.field and len({cell.text for cell in source.field.distinct}) == 1
    }
