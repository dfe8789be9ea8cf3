"""Support before blame. Where most figures under one label fail, the label is the finding, and they are not accused.

That holds only where the address was our guess, or our reading of a scan. A file that states it outright is believed.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby, pairwise

from tablegen.checker import weights
from tablegen.checker.binding.transcript import Entry, Figure, Transcript
from tablegen.checker.judging.findings import Finding
from tablegen.checker.structure.cells import Cell

_MISPRINTS_IN_A_ROW = 2  # under a label that is surely right; more suggest that the figures are out of place


@dataclass(eq=False)
class Label:
    """A stub, a header or a cut-in head, and the findings under it. `siblings` are its field's labels, in order."""

    name: str
    entry: Entry
    siblings: "list[Label]"
    findings: list[Finding] = field(default_factory=list)

    @property
    def compared(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.verdict != "unreadable"]

    @property
    def is_borne_out(self) -> bool:
        compared = self.compared
        far_out = sum(one.verdict in ("differs", "undefined") for one in compared)
        return bool(compared) and far_out < weights.MOST_UNDER_A_LABEL * len(compared) and not self.leans

    @property
    def leans(self) -> bool:
        """Whether its figures are nearly all out on one side, as they are under a label that is a little wrong."""
        compared = self.compared
        sides = [one.distance > 0 for one in compared if one.verdict != "agrees"]
        on_one_side = max(sum(sides), len(sides) - sum(sides))
        return len(compared) >= weights.FEWEST_LEANING and on_one_side >= weights.MOST_UNDER_A_LABEL * len(compared)

    @property
    def is_in_sequence(self) -> bool:
        """Whether it is printed again over figures that agree, or stands in order between labels that are."""
        if self not in self.siblings:
            return False
        sound = [(at, one.entry.number) for at, one in enumerate(self.siblings) if one is self or one.is_borne_out]
        numbers = [number or Decimal(0) for _, number in sound]
        here = next(rank for rank, (at, _) in enumerate(sound) if self.siblings[at] is self)
        steps = [after - before for before, after in pairwise(numbers)]
        if numbers.count(numbers[here]) > 1:
            return True
        if 0 < here < len(steps):
            return steps[here - 1] * steps[here] > 0
        return len(steps) > 1 and (steps[0] == steps[1] if here == 0 else steps[-1] == steps[-2])

    @property
    def is_midway(self) -> bool:
        """Whether it is exactly halfway between two neighbours that their figures bear out."""
        here = self.siblings.index(self) if self in self.siblings else 0
        three = self.siblings[here - 1 : here + 2] if here else []
        numbers = [
            one.entry.number for one in three if one.entry.number is not None and (one is self or one.is_borne_out)
        ]
        return len(numbers) == 3 and 2 * numbers[1] == numbers[0] + numbers[2]


def labels_of(findings: list[Finding], transcript: Transcript) -> list[Label]:
    fields: dict[str, list[Label]] = defaultdict(list)
    labels: dict[tuple[str, Cell, int | None], Label] = {}
    for finding in sorted(findings, key=lambda one: one.figure.point):
        figure = finding.figure
        point = transcript.points[figure.point]
        for name, entry in {**point.in_titles, **point.in_table}.items():
            if name not in figure.column.needs or name in transcript.fitted:
                continue
            if (name, entry.cell, None) not in labels:
                labels[name, entry.cell, None] = Label(name, entry, fields[name])
                fields[name].append(labels[name, entry.cell, None])
            labels[name, entry.cell, None].findings.append(finding)
            if entry.is_carried:  # that a blank means "as above" is a guess about this row alone
                labels.setdefault((name, entry.cell, figure.row), Label(name, entry, fields[name])).findings.append(
                    finding
                )
    for name in transcript.words_across:  # the first row may have no figure under some of them
        fields[name].sort(key=lambda label: (label.entry.cell.index, label.entry.cell.position))
    return list(labels.values())


def unsupported_labels(findings: list[Finding], transcript: Transcript) -> list[Label]:
    """Makes unreadable the figures under each label that neither they nor its neighbours bear out."""
    if all(finding.figure.is_stated or finding.verdict == "agrees" for finding in findings):
        return []
    unsupported = []
    for label in sorted(labels_of(findings, transcript), key=lambda one: -len(one.findings)):
        compared = label.compared
        if len(compared) < weights.FEWEST_UNDER_A_LABEL or label.is_borne_out or compared[0].figure.is_stated:
            continue
        # A label can be blamed only beside others that are sound. Otherwise the fault is the whole table's.
        if not any(one.is_borne_out for one in label.siblings):
            continue
        is_near = all(one.verdict != "differs" or one.error < weights.NEAR for one in compared)
        may_be_misread = compared[0].figure.is_scanned and not (
            label.is_midway and len(compared) <= _MISPRINTS_IN_A_ROW
        )
        if may_be_misread or not (is_near or label.is_in_sequence):
            remark = f"The figures under {label.name} = {label.entry.text} do not bear that label out."
            for finding in compared:
                finding.withdraw(remark)
            unsupported.append(Label(label.name, label.entry, label.siblings, compared))
    return unsupported


def foreign_figures(findings: list[Finding]) -> Iterator[Figure]:
    """The figures of any run of rows set off from the rest that fits nothing, and so is another table."""
    runs = _runs(findings)
    for run in runs if len(runs) > 1 else ():
        compared = [one for one in run if one.verdict != "unreadable"]
        strange = sum(not one.error < weights.STRANGE and one.verdict not in ("agrees", "close") for one in compared)
        is_long = len({one.figure.row for one in run}) >= weights.FEWEST_ROWS_IN_A_STRANGE_BLOCK
        if (
            is_long
            and compared
            and not run[0].figure.is_stated
            and strange >= weights.MOST_UNDER_A_LABEL * len(compared)
        ):
            yield from (finding.figure for finding in run)


def _runs(findings: list[Finding]) -> list[list[Finding]]:
    """The findings of each block, parted wherever a blank line stands between two rows."""
    runs: list[list[Finding]] = []
    for _, block in groupby(findings, lambda one: one.figure.block):
        last = None
        for finding in block:
            if last is None or (finding.figure.line - last.line > 1 and finding.figure.row - last.row == 1):
                runs.append([])
            runs[-1].append(finding)
            last = finding.figure
    return runs
