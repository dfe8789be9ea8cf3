"""All that a check finds, whatever it checked by. The reports are drawn from this."""

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from tablegen.checker.confirming.regions import Region
from tablegen.checker.describing.description import Description
from tablegen.checker.explaining.better_fit import BetterFit
from tablegen.checker.explaining.patterns import Pattern
from tablegen.checker.judging.findings import FAILING, RUN_VERDICTS, VERDICTS, Finding
from tablegen.checker.judging.precision import FRACTION_PRECISION, stated_precision
from tablegen.checker.labels.alternatives import Alternative
from tablegen.checker.laws.model import Law
from tablegen.checker.options import Options
from tablegen.checker.transcribing.transcript import Omission, Transcript
from tablegen.engine.calculation import Calculation
from tablegen.errors import InputError, listing
from tablegen.spec.model import Spec


@dataclass(frozen=True)
class Outcome:
    """`regions` hold the unconfirmed figures, and `wrong_labels` the values that figures fit in place of their labels.

    `notes` say how the file was read. Only a check against a formula has a `calculation`.
    `laws` are those that were found in the figures, and is None if none were sought.
    """

    source: str
    options: Options
    transcript: Transcript
    findings: list[Finding]
    notes: list[str]
    calculation: Calculation | None = None
    fits: list[BetterFit] = field(default_factory=list)
    patterns: list[Pattern] = field(default_factory=list)
    regions: list[Region] = field(default_factory=list)
    wrong_labels: list[Alternative] = field(default_factory=list)
    laws: list[Law] | None = None

    @property
    def against(self) -> Spec | None:
        """The spec or the method of ours that was used, if one was."""
        return self.transcript.described.spec

    @property
    def spec(self) -> Spec:
        """The same, where it is known that there is one."""
        assert self.against
        return self.against

    @property
    def description(self) -> Description:
        return self.transcript.described.description(self.options.description)

    @cached_property
    def summary(self) -> dict[str, int]:
        counts = Counter(finding.verdict for finding in self.findings)
        verdicts = VERDICTS if self.against else RUN_VERDICTS if self.laws is None else (*VERDICTS, *RUN_VERDICTS)
        return {verdict: counts[verdict] for verdict in verdicts}

    def fit_of(self, law: Law) -> tuple[int, int]:
        """How many figures fit the law, and how many its field has. Those of rough work fit as well as it allows."""
        own = [finding for finding in self.findings if finding.figure.name == law.name]
        return sum(finding.passes or finding.is_rough for finding in own), len(own)

    @property
    def is_tested(self) -> bool:
        return bool(self.against) or any(one.verdict not in ("untested", "unreadable") for one in self.findings)

    @property
    def passed(self) -> bool:
        """Without a formula, some figures are always beyond testing, so one that cannot be read does not fail it."""
        failing = [verdict for verdict in FAILING if self.against or verdict != "unreadable"]
        has_failures = any(finding.grade or finding.verdict in failing for finding in self.findings)
        return self.is_tested and not (has_failures or self.wrong_labels or self.left_out)

    def require_tested(self) -> None:
        if not self.is_tested:
            lawless = "" if self.laws is None else "follows a law, or "
            raise InputError(
                f"{self.source}: no figure in it {lawless}could be tested by differences, which need "
                "a smooth run of five or more against a column or row of numbers. `tablegen read` shows the cells as "
                "they are read. If you know the formula, give it with --formula."
            )

    @property
    def left_out(self) -> list[Omission]:
        """The numbers that seem to be part of the table, and were not compared."""
        return [omission for omission in self.transcript.omissions if omission.is_part_of_table]

    @property
    def disagreements(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.needs_attention]

    @cached_property
    def precisions(self) -> dict[str, str]:
        """How finely each value that a formula gives was taken to be printed, in words."""
        findings = self.findings if self.against else [finding for finding in self.findings if finding.is_judged]
        found: dict[str, dict[str, None]] = {}
        for name, precision in dict.fromkeys((finding.figure.name, finding.precision) for finding in findings):
            how = "as given" if stated_precision(name, self.options) else "inferred"
            found.setdefault(name, {})[f"{precision} ({how})"] = None
        for finding in findings:
            if finding.figure.entry.denominator and finding.precision == FRACTION_PRECISION:
                found[finding.figure.name] = {f"to the nearest 1/{1 / finding.last_place:.0f} (inferred)": None}
        return {self.transcript.called(name): listing(texts, "or, in other columns,") for name, texts in found.items()}

    @property
    def input_names(self) -> list[str]:
        """The inputs that the formula needed."""
        return list(self.calculation.points.inputs) if self.calculation else []

    def inputs_of(self, finding: Finding) -> dict[str, float]:
        """Each input of the figure, in the unit that a spec shows it in; NaN where it could not be read."""
        figure = finding.figure
        if self.against:
            return {name: values[figure.point] for name, values in self._spec_inputs.items()}
        entries = {} if figure.is_a_label else self.transcript.points[figure.point].entries
        return {
            self.transcript.called(name): math.nan if entry.number is None else float(entry.number)
            for name, entry in entries.items()
        }

    @cached_property
    def _spec_inputs(self) -> dict[str, list[float]]:
        assert self.calculation
        size = self.calculation.points.size
        columns = {}
        for name, series in self.calculation.points.inputs.items():
            floats = np.broadcast_to(series.floats, size) / float(self.spec.terms[name].unit.size)
            distinct, codes = np.unique(floats, return_inverse=True)
            columns[name] = np.array([float(f"{value:.15g}") for value in distinct])[codes].tolist()
        return columns
