"""The frame of a ruled table: its rows, and the upright rules that divide them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from tablegen.reading.scan.rules import Floats, Rule
from tablegen.reading.scan.straighten import TYPE_HEIGHT
from tablegen.reading.scan.text_lines import TextLine

SAME_RULE = 0.6 * TYPE_HEIGHT  # No column is narrower, so stretches that are nearer are one rule or a double one.


@dataclass(frozen=True, eq=False)
class Frame:
    """`rows` are the lines that the `rules` divide. Spanners and subheadings may stand among them.

    Rules are seldom quite parallel, so columns are measured at the frame's middle row.
    """

    rows: list[TextLine]
    rules: list[Rule]

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.rules)

    @cached_property
    def rule_xs(self) -> Floats:
        """Where each rule stands at the middle row, from left to right."""
        return self._xs_at(self.rows[len(self.rows) // 2])

    def to_middle(self, xs: ArrayLike, line: TextLine) -> Floats:
        """Where these points of a line would stand at the middle row."""
        here, points = self._xs_at(line), np.asarray(xs, float)
        return points + np.interp(points, here, self.rule_xs - here)

    def from_middle(self, xs: ArrayLike, line: TextLine) -> Floats:
        """Where these points of the middle row would stand on another line."""
        points = np.asarray(xs, float)
        return points + np.interp(points, self.rule_xs, self._xs_at(line) - self.rule_xs)

    def spans(self, line: TextLine) -> bool:
        return self.rows[0].middle <= line.middle <= self.rows[-1].middle

    def joined(self, other: "Frame") -> "Frame":
        rows = sorted(self.rows + other.rows, key=lambda row: row.middle)
        return Frame(rows, list(dict.fromkeys(self.rules + other.rules)))

    def _xs_at(self, line: TextLine) -> Floats:
        return np.array([rule.x_at(line.middle) for rule in self._whole_rules])

    @cached_property
    def _whole_rules(self) -> list[Rule]:
        """The rules from left to right, with the stretches of a broken or double rule joined into one."""
        middle = self.rows[len(self.rows) // 2].middle
        groups: list[list[Rule]] = []
        for rule in sorted(self.rules, key=lambda rule: float(rule.x_at(middle))):
            if not groups or distance_between(groups[-1][-1], rule) > SAME_RULE:
                groups.append([])
            groups[-1].append(rule)
        return [_joined(group) for group in groups]


def distance_between(first: Rule, second: Rule) -> float:
    """How far apart two stretches are, measured where they are nearest in height."""
    y = (max(first.top, second.top) + min(first.bottom, second.bottom)) / 2
    return abs(float(first.x_at(y) - second.x_at(y)))


def _joined(stretches: list[Rule]) -> Rule:
    """One rule through all these stretches. Where two run side by side, it runs between them."""
    ys, positions = np.unique(np.concatenate([rule.ys for rule in stretches]), return_inverse=True)
    xs = np.bincount(positions, np.concatenate([rule.xs for rule in stretches])) / np.bincount(positions)
    return Rule(np.asarray(xs, float), ys, np.ones(len(ys), bool), max(rule.thickness for rule in stretches))
