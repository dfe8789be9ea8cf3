"""All that a check finds. The reports are drawn from this."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tablegen.checker.confirming.regions import Region
from tablegen.checker.explaining.better_fit import BetterFit
from tablegen.checker.explaining.patterns import Pattern
from tablegen.checker.judging.findings import FAILING, VERDICTS, Finding
from tablegen.checker.judging.precision import FRACTION_PRECISION, stated_precision
from tablegen.checker.labels.alternatives import Alternative
from tablegen.checker.options import Options
from tablegen.checker.transcribing.transcript import Omission, Transcript
from tablegen.engine.calculation import Calculation
from tablegen.errors import listing
from tablegen.spec.model import Spec


@dataclass(frozen=True)
class Outcome:
    """`regions` hold the unconfirmed figures, and `wrong_labels` the values that figures fit in place of their labels.

    `notes` say how the file was read.
    """

    source: str
    spec: Spec
    options: Options
    transcript: Transcript
    calculation: Calculation
    findings: list[Finding]
    fits: list[BetterFit]
    patterns: list[Pattern]
    regions: list[Region]
    wrong_labels: list[Alternative]
    notes: list[str]

    @cached_property
    def summary(self) -> dict[str, int]:
        counts = Counter(finding.verdict for finding in self.findings)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @property
    def passed(self) -> bool:
        return not (any(self.summary[verdict] for verdict in FAILING) or self.wrong_labels or self.left_out)

    @property
    def left_out(self) -> list[Omission]:
        """The numbers that seem to be part of the table, and were not compared."""
        return [omission for omission in self.transcript.omissions if omission.is_part_of_table]

    @property
    def disagreements(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.verdict != "agrees"]

    @cached_property
    def precisions(self) -> dict[str, str]:
        """How finely each value was taken to be printed, in words."""
        found: dict[str, dict[str, None]] = {}
        for name, precision in dict.fromkeys((finding.figure.name, finding.precision) for finding in self.findings):
            how = "as given" if stated_precision(name, self.options) else "inferred"
            found.setdefault(name, {})[f"{precision} ({how})"] = None
        for finding in self.findings:
            if finding.figure.entry.denominator and finding.precision == FRACTION_PRECISION:
                found[finding.figure.name] = {f"to the nearest 1/{1 / finding.last_place:.0f} (inferred)": None}
        return {name: listing(texts, "or, in other columns,") for name, texts in found.items()}

    @cached_property
    def inputs(self) -> dict[str, list[float]]:
        """Each input at every point, in the unit that the spec shows it in; NaN where it could not be read."""
        size = self.calculation.points.size
        columns = {}
        for name, series in self.calculation.points.inputs.items():
            floats = np.broadcast_to(series.floats, size) / float(self.spec.terms[name].unit.size)
            distinct, codes = np.unique(floats, return_inverse=True)
            columns[name] = np.array([float(f"{value:.15g}") for value in distinct])[codes].tolist()
        return columns
