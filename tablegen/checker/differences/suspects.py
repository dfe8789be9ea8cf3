"""Which figures of a grid break their runs, which keep to them, and of which nothing can be said."""

import math
from collections import Counter, defaultdict
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import Literal, get_args

from tablegen.basics.decimals import places_of
from tablegen.checker.confirming.doubts import MAX_READINGS_SHOWN, with_faint_marks
from tablegen.checker.differences.runs import Figure, Grid
from tablegen.checker.differences.scatter import RunPoints
from tablegen.checker.explaining.slips import Guess, slips_between
from tablegen.checker.judging.findings import CLOSE
from tablegen.checker.judging.second_look import is_confirmed_by_a_person, look_at
from tablegen.checker.structure.cells import Cell
from tablegen.errors import listing
from tablegen.reading.cells import read_cell

Verdict = Literal["smooth", "suspect", "untested", "unreadable"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

_SUSPECT_ERRORS = 6.0  # Standard errors. Misses have long tails, and a lower bar suspects many right figures.
_WIDEST_UNITS, _WIDEST_SHARE = 20, 0.05  # A figure is called smooth only if a slip of either size would have shown.
_FAILING_SHARE = 0.6  # Of the figures under one label. Misprints are too scattered to reach this.
_LIKE_MISSES = 10  # A wrong label puts its figures out by shares that are within this factor of each other.
_LIKELY_ERRORS = 2  # The right figure is probably within this many standard errors of the suggestion.
_MAX_UNITS_IN_DOUBT = 3  # If the suggestion is vaguer than this, some slip would fit it by chance.


@dataclass(eq=False)
class Finding:
    """`suggested` is what the figure's neighbours suggest, with its standard `error`. Both are NaN if they do not.

    `unit` is the size of the neighbours' last place.
    """

    figure: Figure
    verdict: Verdict
    suggested: float = math.nan
    error: float = math.nan
    unit: float = 1
    remark: str = ""

    @property
    def miss(self) -> float:
        return float(self.figure.number or 0) - self.suggested

    @property
    def share_missed(self) -> float:
        """How far out the figure is, as a share of what was suggested. It is infinite for a suspect label."""
        return abs(self.miss / self.suggested) if abs(self.suggested) > 0 else math.inf

    @property
    def rounded_suggestion(self) -> Decimal:
        places = max(-math.floor(math.log10(self.unit) + 1e-9), 0) + bool(self.figure.cell.content.denominator)
        return round(Decimal(self.suggested), places)

    @cached_property
    def slip(self) -> tuple[Decimal, Guess] | None:
        """The value nearest to the suggested one that a slip would turn into the printed one, and that slip."""
        printed, is_a_fraction = self.figure.number, bool(self.figure.cell.content.denominator)
        if self.verdict != "suspect" or printed is None or math.isnan(self.miss) or is_a_fraction:
            return None
        unit = Decimal(1).scaleb(-places_of(self.rounded_suggestion))
        reach = math.ceil(_LIKELY_ERRORS * self.error / float(unit))
        offsets = sorted(range(-reach, reach + 1), key=abs) if reach <= _MAX_UNITS_IN_DOUBT else []
        values = [self.rounded_suggestion + offset * unit for offset in offsets]
        likely = [value for value in values if abs(float(value) - self.suggested) <= _LIKELY_ERRORS * self.error]
        return next(
            ((value, guess) for value in likely for guess in slips_between(printed, value, float(value), unit)), None
        )


def findings_of(grid: Grid) -> list[Finding]:
    findings = [Finding(figure, "untested") for figure in grid.figures]
    if not grid.runs:
        return findings
    points = RunPoints(grid)
    test = points.predictions()
    is_suspect = points.out_of_line(test, _SUSPECT_ERRORS)[points.figure]
    is_out = test.errors_out > _SUSPECT_ERRORS
    for point in points.sharpest(test, is_out == is_suspect).tolist():
        finding = findings[points.figure[point]]
        value, error, unit = (float(column[point]) for column in (test.value, test.error, points.unit))
        is_sharp = _SUSPECT_ERRORS * error <= max(_WIDEST_UNITS * unit, _WIDEST_SHARE * abs(value))
        # A figure that only some rival curve would excuse is not suspect, but it is not smooth either.
        is_in_line = abs(points.y[point] - value) <= max(_SUSPECT_ERRORS * error, CLOSE * points.own_unit[point])
        if is_suspect[point] or (is_sharp and is_in_line):
            finding.verdict = "suspect" if is_suspect[point] else "smooth"
            finding.suggested, finding.error, finding.unit = value, error, unit
    smooth_values = {finding.figure.value for finding in findings if finding.verdict == "smooth"}
    for finding in findings:
        if finding.figure.number is None and finding.figure.value in smooth_values:
            finding.verdict, finding.remark = "unreadable", "It is not a number."
    return findings


def confirmed(findings: list[Finding]) -> list[Finding]:
    """The findings, with a label suspected in place of its figures, and no doubtful reading held against the page."""
    findings = findings + _suspect_labels(findings)
    vouching = Counter(cell for one in findings if one.verdict == "smooth" for _, cell in one.figure.labels)
    for finding in (finding for finding in findings if finding.verdict == "suspect"):
        cell = finding.figure.cell
        lone_labels = [label for _, label in finding.figure.labels if not vouching[label]]
        if doubt := cell.row.doubt or (_doubt_in_the_picture(finding, lone_labels) if cell.row.is_scanned else ""):
            finding.verdict, finding.remark = "unreadable", doubt
    return findings


def _suspect_labels(findings: list[Finding]) -> list[Finding]:
    """Where most figures under one label break their runs alike, they are untested and the label is suspect."""
    under: dict[tuple[str, Cell], list[Finding]] = defaultdict(list)
    for finding in (finding for finding in findings if finding.verdict in ("smooth", "suspect")):
        for label in finding.figure.labels:
            under[label].append(finding)
    labels = []
    for (name, cell), tested in under.items():
        suspects = [finding for finding in tested if finding.verdict == "suspect"]
        shares = sorted(finding.share_missed for finding in suspects)
        is_one_fault = len(shares) > 2 or (len(shares) == 2 and shares[1] < _LIKE_MISSES * shares[0])
        if is_one_fault and len(suspects) >= _FAILING_SHARE * len(tested):
            remark = f"{len(suspects)} figures under this label break their runs, so either it or they are wrong."
            labels.append(
                Finding(Figure(cell, cell.content.number, name=f"the label of {name}"), "suspect", remark=remark)
            )
            for finding in suspects:
                finding.verdict, finding.remark = "untested", "Its label is suspect."
    return labels


def _doubt_in_the_picture(finding: Finding, lone_labels: list[Cell]) -> str:
    """A scanned figure is suspect only if the picture plainly shows it, and any label that no other figure supports."""
    cell = finding.figure.cell
    if not all(map(_is_plain, lone_labels)):
        return "The picture does not plainly show its label."
    if is_confirmed_by_a_person(cell):
        return ""
    readings = look_at(cell).plausible
    numbers = (read_cell(text).number for text in [*readings, *with_faint_marks(cell.text)])
    misses = (abs(float(number) - finding.suggested) for number in numbers if number is not None)
    if _is_plain(cell) and not any(miss <= _SUSPECT_ERRORS * finding.error for miss in misses):
        return ""
    others = [text for text in readings if text != cell.text][:MAX_READINGS_SHOWN]
    return "The picture does not plainly show it." + (f" It may read {listing(others, 'or')}." if others else "")


def _is_plain(cell: Cell) -> bool:
    readings = look_at(cell)
    return readings.is_clear and readings.is_whole and readings.likeliest == [cell.printed.text]
