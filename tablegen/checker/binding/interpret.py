"""From the sheets of a file to a transcript of its figures, or to a refusal that says how to go on."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import tee

from tablegen.basics.decimals import brief, plain_text
from tablegen.checker import weights
from tablegen.checker.binding import flags, refusals
from tablegen.checker.binding.chance import is_beyond_chance
from tablegen.checker.binding.choices import Trust
from tablegen.checker.binding.interpretation import Reading, read, readings, structures_of
from tablegen.checker.binding.model import Binding
from tablegen.checker.binding.transcribe import transcribe
from tablegen.checker.binding.transcript import Transcript
from tablegen.checker.options import Options, options_for
from tablegen.checker.structure.candidates import with_level
from tablegen.checker.structure.model import Structure
from tablegen.errors import InputError, listing, quoted
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec


def interpret(sheets: Iterable[Sheet], spec: Spec, options: Options, trust: Trust) -> Transcript:
    candidates, again = tee(structures_of(sheets, spec, options))
    found = readings(candidates, spec, options, trust)
    reading = _of_one_sheet(found)
    refusals.require_flags_used(reading, options)
    refusals.require_cut_rightly(reading)
    if reading.refusal and not any(one.close >= weights.FIRM for one in reading.bindings):
        raise reading.refusal
    if not reading.is_whole and not reading.is_told:
        reading = _with_what_it_lacks(reading, list(again), options, trust)
    if not reading.bindings:
        guesses = [
            *sorted(reading.tried, key=lambda tried: -tried.close)[:1],
            refusals.in_the_usual_order(reading, options),
        ]
        advice = (_flags_that_work(guess, reading, options, trust) for guess in guesses if guess and guess.holdings)
        raise refusals.nothing_to_compare(reading, options, next(filter(None, advice), ""))
    for binding in reading.bindings:
        refusals.require_settled(binding, reading, options)
    transcript = transcribe(reading, options)
    unread = [
        quoted(one.structure.sheet.name)
        for one in found
        if one.structure.sheet.name != transcript.sheet.name and any(any(row.cells) for row in one.structure.sheet.rows)
    ]
    transcript.notes[:0] = [
        *_rival_note(reading, options, trust),
        *([f"Sheets not read: {listing(unread)}."] if unread else []),
    ]
    return transcript


def _of_one_sheet(found: list[Reading]) -> Reading:
    sound = [reading for reading in found if reading.bindings]
    if len(sound) > 1:
        names = listing(quoted(reading.structure.sheet.name) for reading in sound)
        raise InputError(f"the sheets {names} all hold figures. Choose one with --sheet.")
    return max(sound or found, key=lambda reading: len(reading.structure.tables))


def _with_what_it_lacks(reading: Reading, candidates: list[Structure], options: Options, trust: Trust) -> Reading:
    """A poor fit may come from heads that were never printed, which we supply, or from an input that is not given."""
    spec = reading.spec
    plainest = [one for one in candidates if one.sheet is reading.structure.sheet][: weights.LAYOUTS_GLANCED_AT]
    if not any(label.place == "level" for table in plainest[0].tables for label in table.labels):
        for name in (name for name in spec.layout.columns if 1 < len(spec.axes.get(name, "")) <= weights.MOST_FIELDS):
            values = (spec.axes[name][at] / spec.terms[name].unit.size for at in range(len(spec.axes[name])))
            supplied = with_level(plainest[0], [plain_text(brief(value)) for value in values])
            rival = read(supplied, spec, reading.vocabulary, options, trust)
            if rival.is_whole and rival.score > reading.score:
                return rival
    if trust.fits_inputs or (reading.bindings and min(one.close for one in reading.bindings) >= weights.EXACT):
        return reading
    for freed in readings(
        dict.fromkeys([reading.structure, *plainest[:2]]), spec, options, replace(trust, fits_inputs=True)
    ):
        for binding in freed.bindings:
            is_far_better = not reading.bindings or freed.score > reading.score + weights.FAR_BETTER
            if binding.fitted and is_far_better and is_beyond_chance(binding):
                raise refusals.lacks_an_input(binding, reading)
    return reading


def _flags_that_work(binding: Binding, reading: Reading, options: Options, trust: Trust) -> str:
    """The flags that state a binding, if we have tried them and most figures then agree. Otherwise nothing."""
    given: dict[str, dict[str, str]] = {"column": {}, "line": {}, "set": {}}
    for flag, place, target in flags.stated(binding, reading.spec):
        given[flag][place] = target
    with suppress(InputError):
        placed = options_for(columns=given["column"], lines=given["line"])
        flagged = replace(options, columns=placed.columns, lines=placed.lines, mapping={}, value=None)
        spec = reading.spec.with_settings(given["set"], warns=False)
        trust = replace(trust, set_by_user=trust.set_by_user.union(given["set"]))
        (trial,) = readings(structures_of([reading.structure.sheet], spec, flagged), spec, flagged, trust)
        refusals.require_flags_used(trial, flagged)
        if trial.bindings and all(map(_mostly_agrees, trial.bindings)):
            return flags.flags_for(binding, spec)
    return ""


def _mostly_agrees(binding: Binding) -> bool:
    """A scan's doubtful misses are discounted in `close`, so the digits that agree must also outweigh them."""
    has_evidence = all(fit.bits > 0 for fit in binding.holdings.values())
    return binding.close > weights.MOST_FIGURES and has_evidence and not binding.twins


def _rival_note(reading: Reading, options: Options, trust: Trust) -> list[str]:
    """Flags and symbols are obeyed, but the user is told if the figures say otherwise."""
    if all(fit.is_firm or not holding.is_stated for one in reading.bindings for holding, fit in one.holdings.items()):
        return []
    rival = read(reading.structure, reading.spec, reading.vocabulary, Options(), replace(trust, obeys_heads=False))
    if not rival.bindings or rival.score < reading.score + weights.FAR_BETTER:
        return []
    advice = _flags_that_work(rival.bindings[0], reading, options, trust)
    return [f"Another reading fits far better: {advice}"] if advice else []
