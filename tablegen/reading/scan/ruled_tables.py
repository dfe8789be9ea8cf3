"""Finding each ruled table of a page.

A frame is a run of lines that none of its rules cross. A spanner, a subheading or a blot interrupts the run, and the
runs on each side of it are joined again if their columns are in the same places.
"""

import math

import numpy as np

from tablegen.reading.scan import measures as size
from tablegen.reading.scan.boundaries import boundaries_of, least_gaps
from tablegen.reading.scan.rules import Rule
from tablegen.reading.scan.ruling import SAME_RULE, Frame, distance_between
from tablegen.reading.scan.straighten import TYPE_HEIGHT
from tablegen.reading.scan.text_lines import TextLine

_REACH_TO_TEXT = 10 * TYPE_HEIGHT  # A rule inside a table has text this near on both sides. A page's edge has not.
_MAX_LINES_BETWEEN_RUNS = 8  # A subheading and fresh headers take up no more.
_MAX_HEADER_LINES = 8  # Headers in narrow columns wrap over this many.
_MAX_RULES_THROUGH_WORDS = 0.35  # In a tight row, digits fuse across some rules. A spanner fuses across most.
_MIN_ROWS = 2  # One line beside a stroke is more likely a formula or a heading.
_MIN_ROWS_FOR_GUTTERS = 6  # In fewer rows, spaces line up by chance.


def frames_of(lines: list[TextLine], rules: list[Rule]) -> list[Frame]:
    """The ruled tables of a page, from the top down."""
    inner_rules = [rule for rule in rules if _has_text_on_both_sides(rule, lines)]
    frames: list[Frame] = []
    for run in _runs(lines, inner_rules):
        recent = [frame for frame in frames if _lines_between(frame, run, lines) <= _MAX_LINES_BETWEEN_RUNS]
        alike = [frame for frame in recent if _suits(run, frame) and _suits(frame, run)]
        if host := max(alike, key=lambda frame: frame.size, default=None):
            frames[frames.index(host)] = host.joined(run)
        else:
            frames.append(run)
    frames = [frame for frame in frames if len(frame.rows) >= _MIN_ROWS]
    return [frame for frame in frames if not any(_is_header_of(frame, table, lines) for table in frames)]


def _has_text_on_both_sides(rule: Rule, lines: list[TextLine]) -> bool:
    passed = [line for line in lines if rule.covers(line.middle)]
    flanked = 0
    for line in passed:
        offsets = np.array([box.left for box in line.letters]) - rule.x_at(line.middle)
        near = offsets[np.abs(offsets) < _REACH_TO_TEXT]
        flanked += bool((near < 0).any() and (near > 0).any())
    return 2 * flanked >= len(passed) > 0


def _runs(lines: list[TextLine], rules: list[Rule]) -> list[Frame]:
    """Each run of neighbouring lines that rules divide. A spanner ends a run."""
    runs: list[Frame] = []
    for index, line in enumerate(lines):
        own = Frame([line], [rule for rule in rules if rule.covers(line.middle)])
        if not own.rules or not _is_divided(line, own.rules):
            continue
        last = runs[-1] if runs and runs[-1].rows[-1] is lines[index - 1] else None
        new_rules = [rule for rule in own.rules if last and rule not in last.rules]
        if last and _is_divided(line, last.rules) and all(_is_divided(row, new_rules) for row in last.rows):
            runs[-1] = last.joined(own)
        else:
            runs.append(own)
    return runs


def _is_divided(line: TextLine, rules: list[Rule]) -> bool:
    """Whether these rules, carried on if need be, pass between the line's cells and not through its words."""
    gaps = [line.gap_at(float(rule.x_at(line.middle))) for rule in rules if not rule.is_seen_at(line.middle)]
    inside_words = sum(gap < size.BETWEEN_LETTERS * line.height for gap in gaps)
    return inside_words <= _MAX_RULES_THROUGH_WORDS * (len(rules) - gaps.count(math.inf))


def _suits(run: Frame, frame: Frame) -> bool:
    """Whether the run's lines respect each boundary of the frame, by having a gap or a rule there."""
    boundaries = boundaries_of(frame) if len(frame.rows) >= _MIN_ROWS_FOR_GUTTERS else frame.rule_xs.tolist()
    gaps = [[row.gap_at(x) for x in frame.from_middle(boundaries, row).tolist()] for row in run.rows]
    has_gap = np.mean(gaps > least_gaps(frame, boundaries), axis=0) >= 1 / 2
    has_rule = [np.abs(run.rule_xs - x).min() < SAME_RULE for x in frame.from_middle(boundaries, run.rows[0])]
    return bool(np.all(has_gap | has_rule))


def _lines_between(upper: Frame, lower: Frame, lines: list[TextLine]) -> int:
    """It is negative if the frames overlap."""
    return lines.index(lower.rows[0]) - lines.index(upper.rows[-1]) - 1


def _is_header_of(frame: Frame, table: Frame, lines: list[TextLine]) -> bool:
    """Spanners make a small frame of their own, above or inside their table. The table then takes in their lines."""
    is_inside = table.spans(frame.rows[0]) or table.spans(frame.rows[-1])
    is_just_above = 0 <= _lines_between(frame, table, lines) <= _MAX_LINES_BETWEEN_RUNS
    shares_a_rule = any(distance_between(own, other) < SAME_RULE for own in frame.rules for other in table.rules)
    is_header = is_just_above and shares_a_rule and len(frame.rows) <= _MAX_HEADER_LINES
    return frame.size < table.size and (is_inside or is_header)
