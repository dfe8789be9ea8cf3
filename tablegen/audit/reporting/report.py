"""The outcome of a check in words, and as JSON."""

import math
from typing import Any

from tablegen.audit.judging.judge import Finding
from tablegen.audit.outcome import Outcome
from tablegen.basics.decimals import float_text, plain_text, rounded_text
from tablegen.errors import listing

_LIKELY = 0.6
_PHRASES = {
    "agrees": ("agrees", "agree"),
    "close": ("is close", "are close"),
    "differs": ("differs", "differ"),
    "unreadable": ("is unreadable", "are unreadable"),
    "undefined": ("is undefined", "are undefined"),
}


def tally(outcome: Outcome) -> str:
    return tally_of(outcome.summary, sum(finding.is_unsafe for finding in outcome.findings))


def tally_of(summary: dict[str, int], unsafe: int = 0) -> str:
    """Such as 'Of 18 figures, 17 agree and 1 differs.'"""
    total = sum(summary.values())
    counts = [f"{count:,} {_PHRASES[verdict][count > 1]}" for verdict, count in summary.items() if count]
    warning = f"; {unsafe:,} err{'s' * (unsafe == 1)} on the unsafe side" if unsafe else ""
    return f"Of {total:,} figure{'s' * (total > 1)}, {listing(counts)}{warning}."


def fit_sentence(outcome: Outcome) -> str:
    fits = "; ".join(map(str, outcome.fits))
    return f"The table may have been worked for other inputs: {fits}." if fits else ""


def reading_notes(outcome: Outcome) -> list[str]:
    tolerance = outcome.options.tolerance
    reach = f"{float_text(float(tolerance.units))} units of the last place"
    if tolerance.fraction:
        reach += f", or {float_text(float(100 * tolerance.fraction))}%"
    precisions = "; ".join(f"{name}, {text}" for name, text in outcome.precisions.items())
    return [f"Precision: {precisions}. Close is within {reach}.", *outcome.notes]


def inputs_text(outcome: Outcome, finding: Finding) -> str:
    """The inputs that the file gives beside or above the figure, as it gives them."""
    entries = outcome.transcript.points[finding.figure.point].in_table
    return ", ".join(f"{name} = {entry.text or '?'}" for name, entry in entries.items())


def computed_text(finding: Finding) -> str:
    """Two digits further than the figure was printed."""
    if finding.correct is None or math.isnan(finding.computed):
        return "no value"
    digits = len(finding.correct.as_tuple().digits) + 2
    return rounded_text(finding.computed, digits) if digits <= 8 else plain_text(finding.correct)


def verdict_text(finding: Finding) -> str:
    if math.isnan(finding.distance) or finding.verdict == "unreadable":
        return finding.verdict
    size = abs(finding.distance)
    units = f"{size:,.0f}" if 10 <= size < 1e12 else f"{size:.2g}"
    share = size * 10.0**-finding.places / abs(finding.computed) if finding.computed else math.inf
    per_cent = f" ({rounded_text(100 * share, 2)}%)" if share < 1e4 else ""
    side = ", on the unsafe side" if finding.is_unsafe else ""
    direction = "high" if finding.distance > 0 else "low"
    return f"{finding.verdict}, {units} unit{'s' * (units != '1')}{per_cent} {direction}{side}"


def explanations(finding: Finding, *, with_kinds: bool = False) -> list[str]:
    causes = [
        f"{'Likely' if cause.likelihood >= _LIKELY else 'Possibly'}{f' ({cause.kind})' * with_kinds}: {cause.text}."
        for cause in finding.causes
    ]
    return [*filter(None, [finding.remark]), *causes]


def to_text(outcome: Outcome, title: str = "") -> str:
    lines = [
        f"{title or outcome.source}, against {outcome.spec.name}: {tally(outcome)}",
        fit_sentence(outcome),
    ]
    for finding in outcome.disagreements:
        figure, inputs = finding.figure, inputs_text(outcome, finding)
        printed = " ".join(figure.entry.text.split())[:60]
        lines.append(
            f"  line {figure.line}: {figure.name}{f' at {inputs}' * bool(inputs)}: printed {printed}, "
            f"computed {computed_text(finding)}: {verdict_text(finding)}"
        )
        lines += [f"      {text}" for text in explanations(finding, with_kinds=True)]
    return "\n".join(filter(None, lines + reading_notes(outcome)))


def cell_records(outcome: Outcome) -> list[dict[str, Any]]:
    inputs = outcome.inputs
    return [
        {
            "row": finding.figure.line,
            "name": finding.figure.name,
            "inputs": {name: _json_number(values[finding.figure.point]) for name, values in inputs.items()},
            "printed": finding.figure.entry.text,
            "computed": _json_number(finding.computed),
            "unit": finding.figure.entry.unit.label,
            "distance": _json_number(round(finding.distance, 3)),
            "verdict": finding.verdict,
            "unsafe": finding.is_unsafe,
            "remark": finding.remark,
            "causes": [
                {"kind": cause.kind, "text": cause.text, "likelihood": round(cause.likelihood, 2)}
                for cause in finding.causes
            ],
        }
        for finding in outcome.findings
    ]


def fit_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {"name": fit.term.name, "value": _json_number(float(fit.value)), "agrees": len(fit.mended)}
        for fit in outcome.fits
    ]


def to_record(outcome: Outcome) -> dict[str, Any]:
    return {
        "summary": outcome.summary,
        "cells": cell_records(outcome),
        "better_fit": fit_records(outcome),
        "precision": outcome.precisions,
        "unused_columns": outcome.transcript.unused,
        "notes": outcome.notes,
    }


def _json_number(number: float) -> float | None:
    if not math.isfinite(number):
        return None
    return int(number) if number.is_integer() and abs(number) < 1e15 else number
