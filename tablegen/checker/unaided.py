"""A whole check with no formula given, from the sheets of a file to its findings."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice, tee
from typing import NamedTuple

from tablegen.basics import limits, progress
from tablegen.checker.describing.proposals import proposals_by_look, require_stated_places
from tablegen.checker.describing.roles import Described
from tablegen.checker.differences.suspects import confirmed, findings_by_differences
from tablegen.checker.grading import grade
from tablegen.checker.judging.findings import Finding
from tablegen.checker.laws.checking import checked_by_laws
from tablegen.checker.laws.model import Law
from tablegen.checker.laws.search import laws_between_fields, laws_from_labels
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.checker.structure.candidates import LAST_DIGITS_ACROSS, LEVELS_IGNORED
from tablegen.checker.trace import Trace
from tablegen.checker.transcribing.gathering import figures_of
from tablegen.checker.transcribing.omissions import account_for_the_rest
from tablegen.checker.transcribing.transcript import Transcript
from tablegen.errors import located
from tablegen.reading.files import first_reading
from tablegen.reading.rows import Sheet
from tablegen.reading.text import BARS_CUT

_MAX_DESCRIPTIONS = 8  # Later ones are too unlikely to be chosen without a formula.
_MAX_SEARCHED = 3  # A search for laws takes far longer than differences do, so it is made in only the best few.
_MAX_PENALTY_SEARCHED = 2  # Bits. A law is sought in an unusual description only if its figures run smoothly.
_NEARLY_ALL = 0.85  # If this share of the figures is accounted for, no rarer description could do enough better.
_MOST = 0.6  # Any description but the likeliest must account for this share, since some part of any grid is smooth.
_KEPT_PER_BIT = 0.85  # Of a description's merit, for each bit of its penalty. An unusual one must do far better.
_COST_OF_A_SUSPECT = 2  # In smooth figures. A wrong description makes suspects, so they count against it.
_WORTH_OF_A_LAW = 2  # In smooth figures, for each figure that it covers.
# A table runs smoothly with or without these layouts, but may have a law only with them.
_HIDING_LAWS = {LAST_DIGITS_ACROSS, LEVELS_IGNORED}


class _Trial(NamedTuple):
    """A description, and how well the table's figures bear it out."""

    transcript: Transcript
    findings: list[Finding]
    penalty: float
    is_likeliest: bool
    laws: Sequence[Law] = ()

    @property
    def lawful(self) -> list[Finding]:
        names = {law.name for law in self.laws}
        return [one for one in self.findings if one.figure.name in names and one.figure.entry.number is not None]

    @property
    def sound(self) -> set[Finding]:
        return {finding for finding in self.findings if finding.verdict == "smooth"}.union(self.lawful)

    @property
    def merit(self) -> float:
        """The cells that are accounted for, as sound figures or as their labels."""
        sound, points = self.sound, self.transcript.points
        labels = {
            entry.cell for point in {one.figure.point for one in sound} for entry in points[point].entries.values()
        }
        suspects = sum(finding.verdict == "suspect" and finding not in sound for finding in self.findings)
        cells = len(sound) + len(labels) + (_WORTH_OF_A_LAW - 1) * len(self.lawful) - _COST_OF_A_SUSPECT * suspects
        is_convincing = self.is_likeliest or len(sound) >= _MOST * len(self.findings)
        return float(max(cells, 0) * _KEPT_PER_BIT**self.penalty * is_convincing)


def check_unaided(
    sheets: Iterable[Sheet],
    source: str,
    options: Options,
    trace: Trace | None = None,
    laws: bool | Sequence[Law] = False,
) -> Outcome:
    """Check by differences and, with `laws`, by those and by totals first. They are sought unless they are given."""
    trace = trace or Trace()
    with located(source):
        sheets, other_cuts = tee(sheets)
        first = first_reading(sheets)
        limits.DIFFERENCED_CELLS.enforce(sum(len(row.cells) for row in first.rows))
        require_stated_places(options.description, first)
        progress.announce(f"Taking the differences of {source}")
        proposals = islice(
            proposals_by_look([first] if first.name or first.cut == BARS_CUT else other_cuts, options),
            _MAX_DESCRIPTIONS,
        )
        trials = _trials(proposals)
    if laws is True:
        progress.announce(f"Looking for the laws of {source}")
        trials = _with_laws(trials, proposals)
    trace.proposals = [(trial.transcript.described, trial.merit) for trial in trials]
    transcript, findings = trials[0].transcript, trials[0].findings
    outcome = Outcome(source, options, transcript, confirmed(findings, transcript.points), transcript.notes)
    if laws is not False:
        found = [*trials[0].laws, *laws_between_fields(transcript, trials[0].laws)] if laws is True else laws
        outcome = checked_by_laws(outcome, found, trace)
    account_for_the_rest(outcome.transcript, options)
    grade(outcome.findings)
    return replace(outcome, findings=sorted(outcome.findings, key=_place_on_the_page))


def _place_on_the_page(finding: Finding) -> tuple[int, int, int]:
    return finding.figure.block, finding.figure.entry.cell.index, finding.figure.entry.cell.position


def _trial(described: Described, penalty: float, is_likeliest: bool = False) -> _Trial:
    transcript = figures_of(described)
    return _Trial(transcript, findings_by_differences(transcript.figures, transcript.points), penalty, is_likeliest)


def _trials(proposals: Iterator[tuple[Described, float]]) -> list[_Trial]:
    """Try descriptions until one runs smoothly. The best comes first."""
    trials: list[_Trial] = []
    for described, penalty in proposals:
        trials.append(_trial(described, penalty, is_likeliest=not trials))
        if len(trials[-1].sound) > _NEARLY_ALL * len(trials[-1].findings):
            break
    return sorted(trials, key=lambda trial: -trial.merit)


def _with_laws(trials: list[_Trial], untried: Iterator[tuple[Described, float]]) -> list[_Trial]:
    """Where no law covers a two-way table, each of its columns may still have one."""
    others = (trial for trial in trials[1:] if trial.penalty <= _MAX_PENALTY_SEARCHED)
    hiding = (_trial(*one) for one in untried if not _HIDING_LAWS.isdisjoint(one[0].structure.departures))
    searched: list[_Trial] = []
    for trial in islice(chain(trials[:1], others, hiding), _MAX_SEARCHED):
        searched.append(trial._replace(laws=laws_from_labels(trial.transcript)))
        if len(searched[-1].lawful) > _MOST * len(trial.findings):
            break
    return sorted(searched, key=lambda trial: -trial.merit)
