"""How a file was read, in words: whatever was assumed, converted or left out."""

from collections import Counter
from dataclasses import replace

from tablegen.basics.decimals import float_text
from tablegen.basics.units import Unit
from tablegen.checker.binding.transcript import Column
from tablegen.checker.outcome import Outcome
from tablegen.errors import listing, some_of

_MOST_REASONS = 6
_LONGEST_HEAD = 44


def reading_notes(outcome: Outcome, *, quotes_headers: bool = True) -> list[str]:
    """Unless it `quotes_headers`, what was not compared is only counted."""
    tolerance = outcome.options.tolerance
    reach = f"{float_text(float(tolerance.units))} units of the last place"
    if tolerance.fraction:
        reach += f", or {float_text(float(100 * tolerance.fraction))}%"
    precisions = "; ".join(f"{name}, {text}" for name, text in outcome.precisions.items())
    return [f"Precision: {precisions}. Close is within {reach}.", *notes_on(outcome, quotes_headers=quotes_headers)]


def notes_on(outcome: Outcome, *, quotes_headers: bool = True) -> list[str]:
    unused = unused_columns(outcome) if quotes_headers else [field.where for field in outcome.transcript.unused]
    short = sum(finding.is_short for finding in outcome.findings)
    notes = [
        *outcome.notes,
        _conversions(outcome),
        _blanks(outcome),
        (f"Figures shorter than their column, judged by the digits that they show: {short:,}." if short else ""),
        (f"Unused columns: {some_of(unused)}." if unused else ""),
        *(_omissions(outcome) if quotes_headers else _left_out(outcome)),
    ]
    return list(filter(None, notes))


def distinct_columns(outcome: Outcome) -> list[Column]:
    """Blocks under the same heads are described once."""
    columns = (column for block in outcome.transcript.columns.values() for column in block)
    return list(
        {
            (one.position, one.name, one.unit, *(entry.text for entry in one.in_headers.values())): one
            for one in columns
        }.values()
    )


def unused_columns(outcome: Outcome) -> list[str]:
    return list(dict.fromkeys(one.header or f"{one.where} (no head)" for one in outcome.transcript.unused))


BINDING_HEADERS = ["Field", "Head", "Holds", "Known by"]


def binding_rows(outcome: Outcome) -> list[list[str]]:
    """What each field was taken for, under BINDING_HEADS. Inputs come first."""
    rows = []
    for one in outcome.transcript.fields:
        is_converted = one.unit and one.unit.size != outcome.spec.terms[one.name].unit.size
        head = one.header if len(one.header) <= _LONGEST_HEAD else f"…{one.header[1 - _LONGEST_HEAD :]}"
        rows.append(
            (one.where, head, f"{one.name} ({one.unit.label})" if one.unit and is_converted else one.name, one.known_by)
        )
    return [list(row) for row in dict.fromkeys(rows)]


def fitted_sentence(outcome: Outcome) -> str:
    fitted = outcome.transcript.fitted_settings
    return (
        f"The file does not give {listing(outcome.transcript.fitted)}. The figures fit {listing(fitted)}."
        if fitted
        else ""
    )


def _conversions(outcome: Outcome) -> str:
    transcript, terms = outcome.transcript, outcome.spec.terms
    units = {(column.name, column.unit) for column in distinct_columns(outcome)}
    parts = {id(part): part for point in transcript.points for part in (point.in_headers, point.in_titles)}.values()
    units |= {(name, entry.unit) for part in parts for name, entry in part.items()}
    units |= {(name, entry.unit) for point in transcript.points[:5000] for name, entry in point.in_row.items()}

    def spelt(unit: Unit) -> str:
        label = unit.label or outcome.spec.system.base_unit(unit.dimension).label
        return {"%": "per cent", "": "a plain number"}.get(label, label)

    phrases = [
        f"{name} from {spelt(unit)} to {spelt(replace(terms[name].unit, dimension=unit.dimension))}"
        for name, unit in units
        if unit.size != terms[name].unit.size
    ]
    return f"Units converted: {listing(sorted(phrases))}." if phrases else ""


def _blanks(outcome: Outcome) -> str:
    points = outcome.transcript.points
    carried = {
        (name, finding.figure.line): None
        for finding in outcome.findings
        for name, entry in points[finding.figure.point].in_row.items()
        if entry.is_carried
    }
    counts = Counter(name for name, _ in carried)
    phrases = [
        f"{name} in {f'{count:,} rows' if count > 3 else lines_text([line for one, line in carried if one == name])}"
        for name, count in counts.items()
    ]
    return f"A blank was taken as above for {listing(phrases)}." if phrases else ""


def lines_text(lines: list[int]) -> str:
    lines = sorted(set(lines))
    if len(lines) > 3:
        return f"lines {lines[0]} to {lines[-1]}"
    return f"{'lines' if len(lines) > 1 else 'line'} {listing(map(str, lines))}"


def _omissions(outcome: Outcome) -> list[str]:
    reasons: dict[str, list[int]] = {}
    for omission in outcome.transcript.omissions:
        reasons.setdefault(omission.why, []).append(omission.line)
    notes = [f"Not compared, {len(lines):,} in {lines_text(lines)}: {why}" for why, lines in reasons.items()]
    if len(notes) > _MOST_REASONS:
        return [*notes[:_MOST_REASONS], "--json lists the others that were not compared."]
    return notes


def _left_out(outcome: Outcome) -> list[str]:
    lines = [omission.line for omission in outcome.left_out]
    return [f"Figures of the table that were not compared: {len(lines):,}, in {lines_text(lines)}."] if lines else []
