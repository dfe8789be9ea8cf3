"""Judging a field by a law that gives it from other fields of figures. Such a law cannot say which of them is wrong."""

from typing import Any

import numpy as np

from tablegen.checker.differences.runs import last_place
from tablegen.checker.differences.suspects import give_value, untested
from tablegen.checker.judging.findings import AGREES, CLOSE, SMALL_MISS, Finding
from tablegen.checker.laws.model import Law
from tablegen.checker.laws.search import beside, figures_by_name, numbers_in, units_of
from tablegen.checker.transcribing.transcript import Figure, Transcript
from tablegen.errors import listing
from tablegen.formula.evaluate import evaluate
from tablegen.formula.parse import parse
from tablegen.formula.rough import Rough

_MIN_SHARE_ROUGH = 0.2  # Misprints are fewer than this, so small misses that are as common are rough arithmetic.


def judge_by_other_fields(law: Law, transcript: Transcript, findings: dict[Figure, Finding]) -> None:
    """Replace what differences said of the law's field. A figure that broke its run keeps that finding."""
    by_name = figures_by_name(transcript)
    figures, others = by_name[law.name], [name for name in law.variables if name in by_name]
    variables = {
        name: beside(figures, by_name[name])
        if name in others
        else [transcript.points[one.point].entry(name) for one in figures]
        for name in law.variables
    }
    with np.errstate(all="ignore"):
        numbers: dict[str, Any] = {name: numbers_in(own) for name, own in variables.items()}
        values = np.asarray(evaluate(parse(law.expression), numbers, Rough()))
        units = units_of(figures, variables, others)
        misses = np.abs(numbers_in([figure.entry for figure in figures]) - values) / units
    is_rough_work = int(np.count_nonzero(misses > CLOSE)) > _MIN_SHARE_ROUGH * len(figures)
    blamed = {
        one.point
        for name in others
        for one in by_name[name]
        if findings[one].needs_attention and not findings[one].passes
    }
    smooth = {one.point for name in others for one in by_name[name] if findings[one].verdict == "smooth"}
    partners = listing((transcript.called(name) for name in others), "or")
    for figure, value, miss, unit in zip(figures, values.tolist(), misses.tolist(), units.tolist(), strict=True):
        has_left_the_law = findings[figure].verdict == "smooth" and figure.point in smooth
        is_explained = miss > CLOSE and (figure.point in blamed or has_left_the_law)
        may_be_a_header = miss > CLOSE and _lacks_a_label(figure, transcript)
        if not np.isfinite(miss) or findings[figure].verdict == "suspect" or is_explained or may_be_a_header:
            continue
        finding = findings[figure] = untested(figure)
        give_value(finding, value, last_place(figure.entry))
        finding.verdict = "agrees" if miss <= AGREES else "close" if miss <= CLOSE else "differs"
        finding.is_rough = is_rough_work and miss > CLOSE and miss * unit <= SMALL_MISS * abs(value)
        if miss > CLOSE and not finding.is_rough:
            finding.grade, finding.remark = "suspect", f"Either it or the {partners} beside it is wrong."


def _lacks_a_label(figure: Figure, transcript: Transcript) -> bool:
    """A line of numbers with no label, where the other lines have one, may be a header or a total."""
    labels = (transcript.points[figure.point].entry(name) for name in figure.column.needs)
    return not all(label and label.text for label in labels)
