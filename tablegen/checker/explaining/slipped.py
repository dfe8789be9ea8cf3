"""Runs of figures that stand a row or a column from where they belong."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import groupby

from tablegen.checker.judging.findings import AGREES, CLOSE, Finding

_MIN_FIGURES_IN_A_SLIP = 3  # Fewer are single figures copied from a neighbour, which neighbours.py explains.
_SHIFTS = (1, -1, 2, -2)  # Type seldom slips further than two places.


def slipped_runs(findings: list[Finding], explained: set[Finding]) -> Iterator[tuple[str, list[Finding]]]:
    """Each slipped run, with the words for it. `findings` are all of one value, in the order of the file.

    .004   .292
    .008   .446      <- these three belong one row further down
    .012   .493
    .016   .531
    """
    columns: dict[object, list[Finding]] = defaultdict(list)
    rows: dict[object, list[Finding]] = defaultdict(list)
    failing_rows = {(finding.figure.block, finding.figure.row) for finding in findings if finding.is_mismatch}
    for finding in findings:
        columns[finding.figure.column].append(finding)
        if (row := (finding.figure.block, finding.figure.row)) in failing_rows:
            rows[row].append(finding)
    taken = set(explained)
    yield from _slips_along(columns.values(), taken, "column", "row", ("down", "up"))
    yield from _slips_along(rows.values(), taken, "row", "column", ("right", "left"))


def _slips_along(
    lines: Iterable[list[Finding]], taken: set[Finding], line_name: str, step_name: str, directions: tuple[str, str]
) -> Iterator[tuple[str, list[Finding]]]:
    for line in lines:
        has_enough_mismatches = sum(finding.verdict == "differs" for finding in line) >= _MIN_FIGURES_IN_A_SLIP
        for shift in _SHIFTS if has_enough_mismatches else ():
            if slipped := _slipped(line, shift, taken):
                taken.update(slipped)
                distance = f"a {step_name}" if abs(shift) == 1 else f"two {step_name}s"
                direction = directions[0] if shift > 0 else directions[1]
                yield f"the {line_name} slipped {distance} {direction}, so each is a neighbour's figure", slipped


def _slipped(line: list[Finding], shift: int, taken: set[Finding]) -> list[Finding]:
    """The figures that belong `shift` places earlier. A run may end in one that has no such place."""

    def units_out(index: int) -> float | None:
        finding = line[index]
        if not 0 <= index - shift < len(line):
            return None
        return abs(float(finding.figure.entry.number or 0) - line[index - shift].computed) / float(finding.last_place)

    def may_have_slipped(index: int) -> bool:
        return line[index].verdict != "agrees" and line[index] not in taken and (units_out(index) or 0) <= CLOSE

    def has_surely_slipped(index: int) -> bool:
        return line[index].verdict == "differs" and (distance := units_out(index)) is not None and distance <= AGREES

    runs = [list(run) for is_in_a_run, run in groupby(range(len(line)), may_have_slipped) if is_in_a_run]
    sure_counts = [sum(map(has_surely_slipped, run)) for run in runs]
    if max(sure_counts, default=0) < _MIN_FIGURES_IN_A_SLIP:
        return []
    return [line[index] for run, count in zip(runs, sure_counts, strict=True) if count > 1 for index in run]
