"""From the sheets of a file to its figures: choosing the sheet, the cut, the way up and, if need be, the method."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from tablegen.audit.meaning import refusals
from tablegen.audit.meaning.identify import Trial, candidates, is_beyond_chance, trials
from tablegen.audit.meaning.rearranged import turned, unfolded
from tablegen.audit.meaning.sources import Trust
from tablegen.audit.meaning.survey import Parts, Survey, surveyed
from tablegen.audit.meaning.transcribe import transcribe
from tablegen.audit.meaning.transcript import Transcript
from tablegen.audit.meaning.vocabulary import vocabularies
from tablegen.audit.options import Options
from tablegen.audit.reading.rows import Sheet
from tablegen.basics import limits
from tablegen.errors import InputError, listing, quoted
from tablegen.spec.model import Spec

_FAR_BETTER = 10.0
_MOST_CONFIRMED = 3
_MOST_SURVEYED_TWICE = 20  # blocks


def interpret(sheets: Iterable[Sheet], spec: Spec, options: Options, trust: Trust) -> Transcript:
    return _transcript(*_surveys(sheets, spec, options, trust), options, trust)


def _surveys(
    sheets: Iterable[Sheet], spec: Spec, options: Options, trust: Trust
) -> tuple[dict[str, Survey], list[Survey]]:
    """The best of each sheet in which anything was found, and all that were tried."""
    tried: list[Survey] = []
    best: dict[str, Survey] = {}
    refusal: InputError | None = None  # it stands, unless the table's lines fit when they are set side by side
    for parts in _readings(sheets, options, lambda name: name in best and _is_whole(best[name])):
        try:
            tried.append(survey := _survey(parts, spec, options, trust))
        except InputError as error:
            if refusal or not unfolded(parts.sheet):
                raise refusal or error from None
            refusal = error
            continue
        if refusal and not _is_whole(survey):
            raise refusal
        refusal = None
        name, plan = parts.sheet.name, survey.largest
        # Turned on its side, a long table has so many columns that some will come near by chance.
        is_trusted = trust.obeys_heads and not (parts.is_turned and _is_a_poor_guess(survey))
        if plan and (is_trusted or is_beyond_chance(plan)) and (name not in best or _is_better(survey, best[name])):
            best[name] = survey
    return best, tried


def _transcript(best: dict[str, Survey], tried: list[Survey], options: Options, trust: Trust) -> Transcript:
    if len(best) > 1:
        raise InputError(f"the sheets {listing(map(quoted, best))} all hold figures. Choose one with --sheet.")
    survey = next(iter(best.values()), None) or max(tried, key=lambda one: bool(one.parts.blocks))
    refusals.require_flags_used(survey, options)
    refusals.require_cut_rightly(survey)
    transcript = transcribe(survey)
    if not transcript.figures or (_is_a_poor_guess(survey) and not trust.fits_inputs):
        freed = surveyed(survey.parts, survey.spec, survey.vocabulary, replace(trust, fits_inputs=True))
        if not transcript.figures or _lacks_an_input(survey, freed):
            raise refusals.nothing_to_compare(survey, freed)
    others = {one.parts.sheet.name: None for one in tried if any(any(row.cells) for row in one.parts.sheet.rows)}
    unread = [quoted(name) for name in others if name != survey.parts.sheet.name]
    transcript.notes = [
        *_rival_note(survey, trust),
        *survey.parts.sheet.notes,
        *_other_tables(survey),
        *[f"Sheets not read: {listing(unread)}."] * bool(unread),
        *transcript.notes,
    ]
    return transcript


def _is_a_poor_guess(survey: Survey) -> bool:
    """Whether only the numbers say what the inputs are, and many figures do not bear them out."""
    is_told = any(way.is_told for plan in survey.found for way in plan.ways.values())
    return (
        not is_told
        and len(survey.plans) <= _MOST_SURVEYED_TWICE
        and survey.total("close") < 0.8 * survey.total("count")
    )


def _lacks_an_input(survey: Survey, freed: Survey) -> bool:
    """Whether the columns fit far better once an input that nothing gives is supplied."""
    return freed.bits > survey.bits + _FAR_BETTER and bool(refusals.inputs_fitted(freed))


def identify(
    sheets: list[Sheet], settings: Mapping[str, object], options: Options, trust: Trust
) -> tuple[Spec, Transcript]:
    """The solver or ready table that the figures fit: the simplest, where several do.

    A title is not obeyed in the search, so that a table worked for other inputs than it claims is still known.
    """
    trust = trust.seeking()
    among = candidates(settings, options)
    readings = list(_readings(sheets, options, lambda _: False))
    found: list[Trial] = []
    for thorough in (False, True):
        for parts in readings[: 2 if thorough and not sheets[0].name else None]:
            if parts.is_turned and not any(len(block.body) >= block.width for block in parts.blocks):
                continue  # it is longer than it is wide as it stands
            found += trials(parts, among, options, replace(trust, obeys_titles=False), thorough)
            if any(trial.is_whole for trial in found):
                break
        if any(trial.is_whole for trial in found):
            break
    found.sort(key=lambda trial: -trial.score)
    for trial in [trial for trial in found if trial.is_convincing][:_MOST_CONFIRMED]:
        spec = trial.candidate.spec
        best, tried = _surveys(sheets, spec, options, trust)
        if best:
            return spec, _transcript(best, tried, options, trust)
    raise refusals.nothing_fits(found, has_figures=any(parts.blocks for parts in readings))


def _readings(sheets: Iterable[Sheet], options: Options, is_settled: Callable[[str], bool]) -> Iterator[Parts]:
    """Each sheet or cut as it stands and then rearranged, until one is found that leaves nothing to explain."""
    seen = []
    for sheet in sheets:
        cells = [row.cells for row in sheet.rows]
        if (sheet.name, cells) not in seen:
            seen.append((sheet.name, cells))
            yield Parts(sheet, options.decimal_mark)
            if not is_settled(sheet.name) and (side_by_side := unfolded(sheet)):
                yield Parts(side_by_side, options.decimal_mark)
            if not is_settled(sheet.name) and len(sheet.rows) <= limits.COLUMNS.most // 5:
                yield Parts(turned(sheet), options.decimal_mark, is_turned=True)
        if not sheet.name and is_settled(""):
            return


def _survey(parts: Parts, spec: Spec, options: Options, trust: Trust) -> Survey:
    """Where a spec's symbols clash with its solver's names, a file may use either, and the spec's come first."""
    surveys, errors = [], []
    for vocabulary in vocabularies(spec, options):
        try:
            surveys.append(surveyed(parts, spec, vocabulary, trust))
        except InputError as error:
            errors.append(error)
    if not surveys and not parts.is_turned:
        raise errors[0]
    if not surveys:
        return Survey(parts, spec, vocabulary, [], [None] * len(parts.blocks))
    return max(
        surveys, key=lambda one: (one.total("near"), sum(scene.header.recognised for scene in one.scenes), -one.unused)
    )


def _is_whole(survey: Survey) -> bool:
    """Whether most figures fit, and no column or line was lost."""
    is_sound = not any(row.doubt for row in survey.parts.sheet.rows)
    is_sound &= not any(way.lost for plan in survey.found for way in plan.ways.values())
    is_used = survey.parts.sheet.separator != " " or not survey.unused
    return is_sound and is_used and survey.total("near") > 0.6 * survey.total("count")


def _is_better(survey: Survey, other: Survey) -> bool:
    is_upright_good = not other.parts.is_turned and 2 * other.total("near") > other.total("count")
    if survey.parts.is_turned and (is_upright_good or not all(plan.fits for plan in survey.found)):
        return False
    return survey.total("near") > other.total("near") and survey.bits > other.bits


def _rival_note(survey: Survey, trust: Trust) -> list[str]:
    """Flags and exact heads are obeyed. Where they fit badly, say what would fit."""
    ways = [way for plan in survey.found for way in plan.ways.values() if not way.lost]
    if all(3 * way.near >= way.count for way in ways) or len(survey.plans) > _MOST_SURVEYED_TWICE:
        return []
    with suppress(InputError):
        free = replace(trust, obeys_heads=False, obeys_flags=False)
        rival = surveyed(survey.parts, survey.spec, survey.vocabulary, free)
        for plan, other in zip(survey.plans, rival.plans, strict=True):
            if plan and other and other.fits and rival.bits > survey.bits + _FAR_BETTER:
                taken, better = (
                    {at: way.name for at, way in one.ways.items()} | {at: pair[0] for at, pair in one.inputs.items()}
                    for one in (plan, other)
                )
                if changes := [
                    f"--column {at + 1}={name}" for at, name in sorted(better.items()) if taken.get(at) != name
                ]:
                    fit = f"{other.total('near')} of the {other.total('count')} figures tried"
                    return [f"Flags and heads were obeyed, but {' '.join(changes)} fits far better: {fit}."]
    return []


def _other_tables(survey: Survey) -> list[str]:
    others = [
        refusals.describe_block(block)
        for block, plan in zip(survey.parts.blocks, survey.plans, strict=True)
        if not plan and len(block.body) > 2
    ]
    return [f"Other tables seen, which do not fit: {refusals.some_of(others)}."] * bool(others)
