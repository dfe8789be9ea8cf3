"""Which figures break their runs, which keep to them, and of which nothing can be said."""

import math
from collections import Counter, defaultdict
from dataclasses import replace
from decimal import Context, Decimal
from itertools import pairwise

import numpy as np

from tablegen.checker.confirming.doubts import MAX_READINGS_SHOWN, with_faint_marks
from tablegen.checker.differences.runs import runs_of
from tablegen.checker.differences.scatter import RunPoints
from tablegen.checker.explaining.slips import slips_between
from tablegen.checker.judging.findings import CLOSE, Cause, Finding
from tablegen.checker.judging.second_look import is_confirmed_by_a_person, look_at
from tablegen.checker.structure.cells import Cell
from tablegen.checker.transcribing.transcript import Entry, Figure, Point
from tablegen.engine.rounding import Precision
from tablegen.errors import counted, listing
from tablegen.reading.cells import read_cell

_SUSPECT_ERRORS = 6.0  # Standard errors. Misses have long tails, and a lower bar suspects many right figures.
_WIDEST_UNITS, _WIDEST_SHARE = 20, 0.05  # A figure is called smooth only if a slip of either size would have shown.
_FAILING_SHARE = 0.6  # Of the figures under one label. Misprints are too scattered to reach this.
_MANY = 5  # So many misprints under one label are not all on one side and of one size.
_LIKE_MISSES = 10  # A wrong label puts its figures out by shares that are within this factor of each other.
_LIKELY_ERRORS = 2  # The right figure is probably within this many standard errors of the suggestion,
_SURE_ERRORS = 3  # and almost surely within this many.
_MIN_SHARE_SMOOTH = 0.25  # Some few figures of any long list run smoothly, and those do not make another suspect.
_MAX_UNITS_IN_DOUBT = 3  # If the suggestion is vaguer than this, some slip would fit it by chance.
_LIKELIHOOD_OF_A_SLIP = 0.5  # The right figure is not known, so a slip is never more than possible.

_NO_PRECISION = Precision("places", 0)
_WIDE = Context(prec=1000)  # No figure that is read is longer, so nothing is rounded.


def untested(figure: Figure) -> Finding:
    return Finding(figure, _NO_PRECISION, Decimal(1), verdict="untested")


def findings_by_differences(figures: list[Figure], points: list[Point]) -> list[Finding]:
    """A finding for each figure, in the same order."""
    findings = list(map(untested, figures))
    if not (runs := runs_of(figures, points)):
        return findings
    along = RunPoints(figures, runs)
    test = along.predictions()
    is_suspect = along.out_of_line(test, _SUSPECT_ERRORS)[along.figure]
    is_out = test.errors_out > _SUSPECT_ERRORS
    reach = np.maximum(_WIDEST_UNITS * along.place, _WIDEST_SHARE * np.abs(test.value))
    # A figure that only some rival curve would excuse is not suspect, but it is not smooth either.
    is_in_line = np.abs(along.y - test.value) <= np.maximum(_SUSPECT_ERRORS * test.error, CLOSE * along.own_unit)
    furthest_from_the_truth = np.minimum(
        _SUSPECT_ERRORS * test.error, np.abs(along.y - test.value) + _SURE_ERRORS * test.error
    )
    is_smooth = is_in_line & (furthest_from_the_truth <= reach)
    may_be_turning, follows_a_curve = along.may_be_turning(test), along.follow_curves()
    for point in along.sharpest(test, is_out == is_suspect).tolist():
        finding = findings[along.figure[point]]
        if is_suspect[point] or is_smooth[point]:
            give_value(finding, float(test.value[point]), float(along.place[point]))
            finding.standard_error = float(test.error[point])
            finding.verdict = "suspect" if is_suspect[point] else "smooth"
        if is_suspect[point]:
            _look_for_a_slip(finding)
            if not follows_a_curve[point] or (may_be_turning[point] and not finding.causes):
                findings[along.figure[point]] = untested(finding.figure)
    totals = Counter(figure.name for figure in figures)
    smooth = Counter(finding.figure.name for finding in findings if finding.verdict == "smooth")
    for index, figure in enumerate(figures):
        is_a_smooth_field = smooth[figure.name] >= _MIN_SHARE_SMOOTH * totals[figure.name]
        if figure.entry.number is None and is_a_smooth_field:
            findings[index].verdict, findings[index].remark = "unreadable", figure.entry.why or "It is not a number."
        elif findings[index].verdict == "suspect" and not is_a_smooth_field:
            findings[index] = untested(figure)
    return findings


def give_value(finding: Finding, value: float, place: float) -> None:
    """Set a figure beside the value that it is expected to have, where its last place is of this size."""
    entry = finding.figure.entry
    finding.precision = Precision("places", max(-math.floor(math.log10(place) + 1e-9), 0) + bool(entry.denominator))
    finding.computed, finding.last_place = value, Decimal(f"{place:.12g}")
    finding.correct = Decimal(value).quantize(Decimal(1).scaleb(-finding.precision.digits), context=_WIDE)
    finding.distance = (float(entry.number or 0) - value) / place


def _look_for_a_slip(finding: Finding) -> None:
    """Take for correct the value nearest to the suggested one that a slip would turn into the printed one."""
    entry, unit = finding.figure.entry, Decimal(1).scaleb(-finding.precision.digits)
    nearest = finding.correct or Decimal(0)
    doubt = _LIKELY_ERRORS * finding.standard_error
    reach = math.ceil(doubt / float(unit))
    if entry.number is None or entry.denominator or reach > _MAX_UNITS_IN_DOUBT:
        return
    for value in (nearest + offset * unit for offset in sorted(range(-reach, reach + 1), key=abs)):
        guess = next(slips_between(entry.number, value, float(value), unit), None)
        if guess and abs(float(value) - finding.computed) <= doubt:
            finding.correct, finding.causes = value, [Cause(guess.kind, guess.text, _LIKELIHOOD_OF_A_SLIP)]
            return


def confirmed(findings: list[Finding], points: list[Point]) -> list[Finding]:
    """The findings, with a label suspected in place of its figures, and no doubtful reading held against the page."""
    if not any(finding.grade or finding.verdict == "suspect" for finding in findings):
        return findings
    findings = findings + _suspect_labels(findings, points)
    vouching = Counter(
        entry.cell for one in findings if one.verdict == "smooth" for entry in _labels(one, points).values()
    )
    for finding in (finding for finding in findings if finding.verdict == "suspect"):
        row = finding.figure.entry.cell.row
        lone_labels = [entry.cell for entry in _labels(finding, points).values() if not vouching[entry.cell]]
        if doubt := row.doubt or (doubt_in_the_picture(finding, lone_labels) if row.is_scanned else ""):
            finding.verdict, finding.remark = "unreadable", doubt
    return findings


def _labels(finding: Finding, points: list[Point]) -> dict[str, Entry]:
    figure = finding.figure
    entries = {} if figure.is_a_label else points[figure.point].entries
    return {name: entry for name, entry in entries.items() if name in figure.column.needs and entry.number is not None}


def _suspect_labels(findings: list[Finding], points: list[Point]) -> list[Finding]:
    """Where most figures under one label are out alike, they are untested and the label is suspect.

    So is the label of a single figure that keeps the even step of its own column.
    """
    under: dict[tuple[str, Cell], list[Finding]] = defaultdict(list)
    for finding in (finding for finding in findings if finding.is_judged or finding.verdict in ("smooth", "suspect")):
        for name, entry in _labels(finding, points).items():
            under[name, entry.cell].append(finding)
    labels, in_step = [], _in_step(findings)
    for (name, cell), tested in under.items():
        out = [finding for finding in tested if finding.verdict == "suspect" or (finding.grade and finding.is_far_out)]
        shares = sorted(finding.error for finding in out)
        is_one_fault = (
            len(out) > 2 or (len(out) == 2 and shares[1] < _LIKE_MISSES * shares[0]) or in_step.issuperset(out)
        )
        are_many_alike = (
            len(out) >= _MANY
            and len({finding.distance > 0 for finding in out}) == 1
            and shares[-1] < _LIKE_MISSES * shares[0]
        )
        if are_many_alike or (out and is_one_fault and len(out) >= _FAILING_SHARE * len(tested)):
            entry = _labels(out[0], points)[name]
            label = untested(replace(out[0].figure, name=name, entry=entry, line=cell.row.line, is_a_label=True))
            label.verdict = "suspect"
            label.remark = f"It does not suit {counted(len(out), 'figure')} under it, so it or they are wrong."
            labels.append(label)
            for finding in out:
                finding.verdict, finding.remark = "untested", "Its label is suspect."
                finding.causes, finding.grade, finding.is_rough = (), None, False
    return labels


def _in_step(findings: list[Finding]) -> set[Finding]:
    """The figures round which their column rises by one even step."""
    columns = defaultdict(list)
    for finding in (finding for finding in findings if finding.figure.entry.number is not None):
        columns[finding.figure.column].append(finding)
    in_step: set[Finding] = set()
    for column in columns.values():
        steps = [(after.figure.entry.number or 0) - (one.figure.entry.number or 0) for one, after in pairwise(column)]
        in_step.update(
            column[index] for index in range(len(column)) if len(set(steps[max(index - 2, 0) : index + 2])) == 1
        )
    return in_step


def doubt_in_the_picture(finding: Finding, lone_labels: list[Cell]) -> str:
    """A scanned figure is suspect only if the picture plainly shows it, and any label that no other figure supports."""
    cell = finding.figure.entry.cell
    if not all(map(_is_plain, lone_labels)):
        return "The picture does not plainly show its label."
    if is_confirmed_by_a_person(cell):
        return ""
    finding.readings = look_at(cell).plausible[:MAX_READINGS_SHOWN]
    numbers = (read_cell(text).number for text in [*look_at(cell).plausible, *with_faint_marks(cell.text)])
    misses = (abs(float(number) - finding.computed) for number in numbers if number is not None)
    if _is_plain(cell) and not any(miss <= _SUSPECT_ERRORS * finding.standard_error for miss in misses):
        return ""
    others = [text for text in finding.readings if text != cell.text]
    return "The picture does not plainly show it." + (f" It may read {listing(others, 'or')}." if others else "")


def _is_plain(cell: Cell) -> bool:
    readings = look_at(cell)
    return readings.is_clear and readings.is_whole and readings.likeliest == [cell.printed.text]
