"""Runs of figures that stand a row or a column from where they belong."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from tablegen.checker.judging.findings import AGREES, CLOSE, Finding

_FEWEST = 3


def slipped_runs(findings: list[Finding], explained: set[Finding]) -> Iterator[tuple[str, list[Finding]]]:
    """`findings` are all of one value, in the order of the file."""
    columns: dict[object, list[Finding]] = defaultdict(list)
    rows: dict[object, list[Finding]] = defaultdict(list)
    failing_rows = {(finding.figure.block, finding.figure.row) for finding in findings if finding.is_mismatch}
    for finding in findings:
        columns[finding.figure.column].append(finding)
        if (row := (finding.figure.block, finding.figure.row)) in failing_rows:
            rows[row].append(finding)
    taken = set(explained)
    for lines, whole, part, sides in [
        (columns, "column", "row", ("down", "up")),
        (rows, "row", "column", ("right", "left")),
    ]:
        for line in (one for one in lines.values() if len(one) >= _FEWEST):
            if sum(finding.verdict == "differs" for finding in line) < _FEWEST:
                continue
            for shift in (1, -1, 2, -2):
                if slipped := _slipped(line, shift, taken):
                    taken.update(slipped)
                    distance = f"a {part}" if abs(shift) == 1 else f"two {part}s"
                    yield f"the {whole} slipped {distance} {sides[shift < 0]}, so each is a neighbour's figure", slipped


def _slipped(line: list[Finding], shift: int, taken: set[Finding]) -> list[Finding]:
    def units_out(index: int) -> float | None:
        """From the value that belongs `shift` places earlier; None beyond the end of the line."""
        finding = line[index]
        if not 0 <= index - shift < len(line):
            return None
        return abs(float(finding.figure.entry.number or 0) - line[index - shift].computed) / float(finding.last_place)

    def belongs(index: int) -> bool:
        return line[index].verdict != "agrees" and line[index] not in taken and (units_out(index) or 0) <= CLOSE

    runs = [list(run) for is_in, run in groupby(range(len(line)), belongs) if is_in]
    sure = [
        sum(line[at].verdict == "differs" and (out := units_out(at)) is not None and out <= AGREES for at in run)
        for run in runs
    ]
    if max(sure, default=0) < _FEWEST:
        return []
    return [line[at] for run, count in zip(runs, sure, strict=True) if count > 1 for at in run]
