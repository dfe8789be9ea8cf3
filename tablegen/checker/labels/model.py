"""A label is the cell that gives one input to a group of figures: a stub, a header or a subheading."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from tablegen.basics.units import Unit
from tablegen.checker.judging.findings import Finding
from tablegen.checker.structure.cells import Cell
from tablegen.checker.transcribing.transcript import Entry, Transcript

# Misprints are scattered, so a label is suspected when this share of its figures fail.
FAILING_SHARE = 0.75
# Labels further away than this often belong to another run, with another step.
_NEIGHBOURS_EACH_SIDE = 6
# Two neighbours always define some step, so three pairs of them must point to the same value.
_MIN_VOTES_FOR_A_STEP = 3


@dataclass(eq=False)
class LabelField:
    """The labels that give one input, in the order in which they are printed."""

    labels: "list[Label]" = field(default_factory=list)

    @cached_property
    def positions(self) -> dict[Cell, int]:
        return {label.entry.cell: position for position, label in enumerate(self.labels)}

    @cached_property
    def supported_values(self) -> Counter[Fraction]:
        """How often each value is printed over figures that support it."""
        return Counter(label.value for label in self.labels if label.is_supported and label.value is not None)

    @cached_property
    def failing_texts(self) -> Counter[str]:
        """How often each text is printed over figures that do not fit it, or that were found to fit another value."""
        failing = (label.entry for label in self.labels if not label.is_supported or label.entry.is_replaced)
        return Counter(entry.cell.text for entry in failing)

    @cached_property
    def unit(self) -> Unit:
        """The unit of most labels. One label's own is not trusted, since a scan can read a small fraction as %."""
        return Counter(label.entry.unit for label in self.labels).most_common(1)[0][0]

    @cached_property
    def end_in_digits(self) -> bool:
        return 2 * sum(label.entry.cell.text[-1:].isnumeric() for label in self.labels) > len(self.labels)

    @cached_property
    def has_fractions(self) -> bool:
        return any(label.entry.denominator for label in self.labels)


@dataclass(eq=False)
class Label:
    """One label, with the findings of the figures that depend on it."""

    name: str
    entry: Entry
    siblings: LabelField
    findings: list[Finding] = field(default_factory=list)

    @property
    def value(self) -> Fraction | None:
        """The printed number in the unit of its field, or None if it cannot be read."""
        printed = self.entry.exact
        return None if printed is None else printed * self.entry.unit.size / self.siblings.unit.size

    @cached_property
    def compared(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.verdict != "unreadable"]

    @cached_property
    def mismatches(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.is_mismatch]

    @cached_property
    def far_out(self) -> list[Finding]:
        return [finding for finding in self.mismatches if finding.is_far_out]

    @cached_property
    def is_supported(self) -> bool:
        """Whether enough of its figures come near to show that it was read correctly."""
        return len(self.far_out) < FAILING_SHARE * len(self.compared)

    @property
    def is_scanned(self) -> bool:
        return self.findings[0].figure.is_scanned

    @property
    def is_a_bound(self) -> bool:
        """Whether it names a range, as '≥ 1.6' does. Its figures need not be those of the bound itself."""
        return bool(re.match("[<>≤≥]", self.entry.cell.text))

    @property
    def has_a_stray_ending(self) -> bool:
        """Whether it ends in a mark where the others end in a digit, as when a scan reads 1.02337 as 1.0233"."""
        return not self.entry.cell.text[-1:].isnumeric() and self.siblings.end_in_digits

    @property
    def is_in_order(self) -> bool:
        """Whether its value is printed again over figures that agree, or keeps the order of the labels around it."""
        if self.value is None:
            return False
        other_printings = self.siblings.supported_values[self.value] - int(self.is_supported)
        return self.keeps_order(self.value) or (other_printings > 0 and self.value not in self._adjoining_values)

    @property
    def fails_with_others(self) -> bool:
        """Whether a label next to it, or one with the same text, fails too. We may then have missed a convention."""
        here = self.siblings.positions[self.entry.cell]
        beside = self.siblings.labels[max(here - 1, 0) : here + 2]
        has_failing_neighbour = any(label is not self and not label.is_supported for label in beside)
        return has_failing_neighbour or self.siblings.failing_texts[self.entry.cell.text] > 1

    def keeps_order(self, value: Fraction) -> bool:
        """Whether the nearest supported labels would rise or fall steadily if this one had the value."""
        before = [number for offset, number in self._neighbours if offset < 0]
        after = [number for offset, number in self._neighbours if offset > 0]
        run = [before[-1], value, after[0]] if before and after else [*before[-2:], value, *after[:2]]
        steps = [second - first for first, second in pairwise(run)]
        return bool(steps) and (min(steps) > 0 or max(steps) < 0)

    @cached_property
    def expected_value(self) -> Fraction | None:
        """The value that the even steps of its neighbours point to, if most pairs of them agree.

        10   20   3O   40   50      <- the third is expected to be 30
        """
        neighbours = self._neighbours_in_its_run
        votes = Counter(
            first - (second - first) * first_offset / (second_offset - first_offset)
            for rank, (first_offset, first) in enumerate(neighbours)
            for second_offset, second in neighbours[rank + 1 : rank + 3]
        )
        for value, count in votes.most_common(1):
            if count >= _MIN_VOTES_FOR_A_STEP and 2 * count > votes.total():
                return value
        return None

    @cached_property
    def _neighbours(self) -> list[tuple[int, Fraction]]:
        """The supported labels nearby, each with its offset from this one. A blank has no place in the order."""
        if self.entry.is_carried:
            return []
        here = self.siblings.positions[self.entry.cell]
        start = max(here - _NEIGHBOURS_EACH_SIDE, 0)
        nearby = enumerate(self.siblings.labels[start : here + _NEIGHBOURS_EACH_SIDE + 1], start=start - here)
        return [
            (offset, label.value)
            for offset, label in nearby
            if offset and label.is_supported and label.value is not None
        ]

    @property
    def _neighbours_in_its_run(self) -> list[tuple[int, Fraction]]:
        """Where the labels start again beside this one, only those on the side that it is nearer to in value.

        102   108   114   121   90   96   102      <- 121 ends the first run, so it is expected to be 120
        """
        before = [neighbour for neighbour in self._neighbours if neighbour[0] < 0]
        after = [neighbour for neighbour in self._neighbours if neighbour[0] > 0]
        if len(before) < 2 or not after or self.value is None:
            return self._neighbours
        (_, second_last), (_, last), (_, following) = *before[-2:], after[0]
        starts_again = (last - second_last) * (following - last) < 0
        if not starts_again:
            return self._neighbours
        return before if abs(self.value - last) < abs(self.value - following) else after

    @property
    def _adjoining_values(self) -> list[Fraction]:
        return [value for offset, value in self._neighbours if abs(offset) == 1]


def labels_of(findings: Iterable[Finding], transcript: Transcript) -> list[Label]:
    """The labels over these findings. A blank that was taken to mean "as above" is also a label of its own row."""
    fields: dict[str, LabelField] = defaultdict(LabelField)
    printed: dict[tuple[str, Cell], Label] = {}
    blanks: dict[tuple[str, int, int], Label] = {}
    for finding in sorted(findings, key=lambda finding: finding.figure.point):
        figure = finding.figure
        for name, entry in transcript.points[figure.point].entries.items():
            if name not in figure.column.needs or name in transcript.fitted:
                continue
            if (name, entry.cell) not in printed:
                printed[name, entry.cell] = Label(name, entry, fields[name])
                fields[name].labels.append(printed[name, entry.cell])
            printed[name, entry.cell].findings.append(finding)
            if entry.is_carried:
                blank = blanks.setdefault((name, figure.block, figure.row), Label(name, entry, fields[name]))
                blank.findings.append(finding)
    for name in transcript.words_across:  # The first row may have no figure under some of the headers.
        fields[name].labels.sort(key=lambda label: (label.entry.cell.index, label.entry.cell.position))
    return [*printed.values(), *blanks.values()]
