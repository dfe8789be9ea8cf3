"""The outcome of a check as JSON."""

import math
from typing import Any

from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.notes import distinct_columns, notes_on, unused_columns

_LARGEST_EXACT_WHOLE = 1e15  # A float holds every whole number up to about this.


def to_record(outcome: Outcome) -> dict[str, Any]:
    return {
        "against": outcome.against.name if outcome.against else None,
        "passed": outcome.passed,
        "summary": outcome.summary,
        "cells": cell_records(outcome),
        "laws": law_records(outcome),
        "patterns": pattern_records(outcome),
        "regions": region_records(outcome),
        "labels": label_records(outcome),
        "better_fit": fit_records(outcome),
        "columns": column_records(outcome),
        "fields": field_records(outcome),
        "not_compared": omission_records(outcome),
        "precision": outcome.precisions,
        "unused_columns": unused_columns(outcome),
        "notes": notes_on(outcome),
    }


def law_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {"field": outcome.transcript.called(law.name), "formula": law.formula, "figures": figures, "fit": fit}
        for law in outcome.laws or []
        for fit, figures in [outcome.fit_of(law)]
    ]


def pattern_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {
            "kind": pattern.kind,
            "text": pattern.text,
            "names": list(dict.fromkeys(finding.figure.name for finding in pattern.findings)),
            "rows": sorted({finding.figure.line for finding in pattern.findings}),
            "figures": len(pattern.findings),
        }
        for pattern in outcome.patterns
    ]


def region_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {
            "extent": region.extent,
            "why": region.why,
            "rows": sorted({finding.figure.line for finding in region.findings}),
            "figures": len(region.findings),
        }
        for region in outcome.regions
    ]


def label_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {
            "row": choice.label.entry.cell.row.line,
            "name": choice.label.name,
            "printed": str(choice.label.entry.cell.text),
            "fits": json_number(float(choice.value)),
            "figures": len(choice.label.findings),
        }
        for choice in outcome.wrong_labels
    ]


def column_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {
            "column": column.position + 1,
            "head": column.header,
            "name": column.name,
            "role": "input" if column.is_input else "value",
            "unit": column.unit.label,
            "at": {name: str(entry.text) for name, entry in column.in_headers.items()},
            "by": column.known_by,
        }
        for column in distinct_columns(outcome)
    ]


def field_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {
            "where": bound.where,
            "head": bound.header,
            "name": bound.name,
            "role": "input" if bound.is_input else "value",
            "unit": bound.unit.label if bound.unit else "",
            "notation": bound.field.notation,
            "by": bound.known_by,
        }
        for bound in outcome.transcript.fields
    ]


def omission_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {"row": omission.line, "text": str(omission.text), "why": omission.why}
        | ({"page": omission.page} if omission.page else {})
        | ({"part_of_table": True} if omission.is_part_of_table else {})
        for omission in outcome.transcript.omissions
    ]


def cell_records(outcome: Outcome) -> list[dict[str, Any]]:
    return [
        {
            "row": finding.figure.printed_line,
            "column": finding.figure.entry.cell.position + 1,
            **({"page": finding.figure.page, "readings": list(finding.readings)} if finding.figure.page else {}),
            "name": "the label of " * finding.figure.is_a_label + outcome.transcript.called(finding.figure.name),
            "inputs": {name: json_number(value) for name, value in outcome.inputs_of(finding).items()},
            "printed": str(finding.figure.entry.text),
            "computed": json_number(finding.computed),
            "unit": finding.figure.entry.unit.label,
            "distance": json_number(round(finding.distance, 3)),
            "verdict": finding.verdict,
            "finding": finding.grade,
            "rough": finding.is_rough,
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
        {"name": fit.term.name, "value": json_number(float(fit.value)), "agrees": len(fit.fixed)}
        for fit in outcome.fits
    ]


def json_number(number: float) -> float | None:
    if not math.isfinite(number):
        return None
    return int(number) if number.is_integer() and abs(number) < _LARGEST_EXACT_WHOLE else number
