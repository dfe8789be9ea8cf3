"""A whole check with no formula given, from the sheets of a file to its findings."""

from collections.abc import Iterable
from typing import NamedTuple

from tablegen.basics import limits, progress
from tablegen.checker.describing.proposals import proposals_by_look, require_stated_places
from tablegen.checker.describing.roles import Described
from tablegen.checker.differences.suspects import confirmed, findings_by_differences
from tablegen.checker.grading import grade
from tablegen.checker.judging.findings import Finding
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.checker.trace import Trace
from tablegen.checker.transcribing.gathering import figures_of
from tablegen.checker.transcribing.omissions import account_for_the_rest
from tablegen.checker.transcribing.transcript import Transcript
from tablegen.errors import located
from tablegen.reading.files import first_reading
from tablegen.reading.rows import Sheet

_MAX_DESCRIPTIONS = 8  # Later ones are too unlikely to be chosen without a formula.
_NEARLY_ALL = 0.85  # If this share of the figures is accounted for, no rarer description could do enough better.
_MOST = 0.6  # Any description but the likeliest must account for this share, since some part of any grid is smooth.
_KEPT_PER_BIT = 0.85  # Of a description's merit, for each bit of its penalty. An unusual one must do far better.
_COST_OF_A_SUSPECT = 2  # In smooth figures. A wrong description makes suspects, so they count against it.


class _Trial(NamedTuple):
    transcript: Transcript
    findings: list[Finding]

    @property
    def sound(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.verdict == "smooth"]

    @property
    def merit(self) -> float:
        """The cells that are accounted for, as sound figures or as their labels."""
        sound, points = self.sound, self.transcript.points
        labels = {
            entry.cell for point in {one.figure.point for one in sound} for entry in points[point].entries.values()
        }
        suspects = sum(finding.verdict == "suspect" for finding in self.findings)
        return max(len(sound) + len(labels) - _COST_OF_A_SUSPECT * suspects, 0)


def check_unaided(sheets: Iterable[Sheet], source: str, options: Options, trace: Trace | None = None) -> Outcome:
    """Of the likely descriptions, take the one under which most of the table runs smoothly."""
    trace = trace or Trace()
    with located(source):
        sheets = list(sheets)
        first = first_reading(iter(sheets))
        limits.DIFFERENCED_CELLS.enforce(sum(len(row.cells) for row in first.rows))
        require_stated_places(options.description, first)
        proposals = proposals_by_look([first] if first.name else sheets, options)
        transcript, findings = _best_trial(proposals, source, trace)
    account_for_the_rest(transcript, options)
    findings = confirmed(findings, transcript.points)
    findings.sort(key=lambda finding: (finding.figure.block, finding.figure.line, finding.figure.entry.cell.position))
    grade(findings)
    return Outcome(source, options, transcript, findings, transcript.notes)


def _best_trial(proposals: list[tuple[Described, float]], source: str, trace: Trace) -> _Trial:
    tried = []
    for described, penalty in proposals[:_MAX_DESCRIPTIONS]:
        progress.announce(f"Taking the differences of {source}")
        transcript = figures_of(described)
        trial = _Trial(transcript, findings_by_differences(transcript.figures, transcript.points))
        is_convincing = not tried or len(trial.sound) >= _MOST * len(trial.findings)
        tried.append((trial.merit * _KEPT_PER_BIT**penalty * is_convincing, trial))
        if len(trial.sound) > _NEARLY_ALL * len(trial.findings):
            break
    tried.sort(key=lambda one: -one[0])
    trace.proposals = [(trial.transcript.described, merit) for merit, trial in tried]
    return tried[0][1]
