"""Where much of a table disagrees, the value of a fixed input that would fit it."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import compress

import numpy as np

from tablegen.basics.decimals import plain_text
from tablegen.checker.judging.findings import AGREES, Batch, Finding
from tablegen.checker.judging.fitting import best_value, distances_with
from tablegen.engine.calculation import Calculation
from tablegen.spec.model import Spec
from tablegen.spec.term import Term

_MIN_SHARE_OUT = 0.3  # A wrong input affects most figures, but may not move them all by a whole unit.
_MIN_FIGURES_FITTED = 3  # Fewer can be fitted by chance.
_MIN_FIGURES_GAINED = 2  # One figure can always be brought to agree.
_MIN_OUT_IF_ALL_CLOSE = 5  # A few close figures are only slide-rule work, and some input could be nudged to suit them.


@dataclass(frozen=True)
class BetterFit:
    """`value` is in the unit that the spec shows. `fixed` are the findings that it would bring to agree."""

    term: Term
    value: Decimal
    fixed: list[Finding]
    total: int

    def __str__(self) -> str:
        value = f"{plain_text(self.value)} {self.term.unit.label}".strip()
        return f"{self.term.name} = {value} fits {len(self.fixed)} of {self.total}"


def better_fits(batches: list[Batch], calculation: Calculation, spec: Spec) -> list[BetterFit]:
    """Each fixed input that has a value under which many more figures agree, with the best first."""
    readable = [batch.taken(np.flatnonzero(~np.isnan(batch.printed))) for batch in batches]
    readable = [batch for batch in readable if batch.findings]
    verdicts = [finding.verdict for batch in readable for finding in batch.findings]
    total, agreeing = len(verdicts), verdicts.count("agrees")
    fewest_out = _MIN_FIGURES_GAINED if "differs" in verdicts else _MIN_OUT_IF_ALL_CLOSE
    if total - agreeing < max(fewest_out, _MIN_SHARE_OUT * total):
        return []
    fits = []
    for name, series in calculation.points.inputs.items():
        known = np.unique(series.floats[~np.isnan(series.floats)])
        if len(known) != 1:
            continue
        term = spec.terms[name]
        value = best_value(term, known[0], readable, calculation)
        distances = distances_with(term, Fraction(value), readable, calculation)
        fixed = list(compress((finding for batch in readable for finding in batch.findings), distances <= AGREES))
        fixes_half_the_rest = len(fixed) >= (total + agreeing) / 2
        if fixes_half_the_rest and len(fixed) >= max(_MIN_FIGURES_FITTED, agreeing + _MIN_FIGURES_GAINED):
            fits.append(BetterFit(term, value, fixed, total))
    return sorted(fits, key=lambda fit: (-len(fit.fixed), len(fit.value.as_tuple().digits)))
