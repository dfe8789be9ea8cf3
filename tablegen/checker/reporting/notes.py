"""How a file was read, in words: whatever was assumed, converted or left out."""

from dataclasses import replace

from tablegen.basics.decimals import float_text
from tablegen.basics.units import Unit
from tablegen.checker.outcome import Outcome
from tablegen.checker.transcribing.transcript import Column
from tablegen.errors import listing, some_of

CAVEAT = "A suspect figure is not proved wrong, and a smooth table is not proved right."
_UNTESTED = (
    "A figure is untested if its run is too short or too steep, or is irregular, as prices and measurements are."
)

# These limits keep the notes short. The JSON has everything.
_MAX_REASONS = 6
_LONGEST_HEADER = 44
_MAX_LINES_NAMED = 3
_POINTS_SAMPLED = 5_000


def reading_notes(outcome: Outcome, *, quotes_headers: bool = True) -> list[str]:
    """The precision, and then every other note. Unless it `quotes_headers`, omissions are only counted."""
    tolerance = outcome.options.tolerance
    reach = f"{float_text(float(tolerance.units))} units of the last place"
    if tolerance.fraction:
        reach += f", or {float_text(float(100 * tolerance.fraction))}%"
    if not outcome.precisions:
        return notes_on(outcome, quotes_headers=quotes_headers)
    precisions = "; ".join(f"{name}, {text}" for name, text in outcome.precisions.items())
    return [f"Precision: {precisions}. Close is within {reach}.", *notes_on(outcome, quotes_headers=quotes_headers)]


def notes_on(outcome: Outcome, *, quotes_headers: bool = True) -> list[str]:
    unused = unused_columns(outcome) if quotes_headers else [field.where for field in outcome.transcript.unused]
    short = sum(finding.is_short for finding in outcome.findings)
    notes = [
        *outcome.notes,
        _conversions(outcome) if outcome.against else "",
        _notations(outcome),
        _blanks(outcome),
        (f"Figures shorter than their column, judged by the digits that they show: {short:,}." if short else ""),
        (f"Unused columns: {some_of(unused)}." if unused else ""),
        *(_omissions(outcome) if quotes_headers else _left_out(outcome)),
        *([] if outcome.against else _limits_of_differences(outcome)),
    ]
    return list(filter(None, notes))


def _notations(outcome: Outcome) -> str:
    fields = (bound for bound in outcome.transcript.fields if bound.field.notation)
    phrases = list(dict.fromkeys(f"{bound.where} as {bound.field.notation}" for bound in fields))
    return f"Read in a notation of their own: {some_of(phrases)}." if phrases else ""


def _limits_of_differences(outcome: Outcome) -> list[str]:
    tested = {finding.figure.name for finding in outcome.findings if finding.verdict != "untested"}
    names = dict.fromkeys(finding.figure.name for finding in outcome.findings)
    untested = [outcome.transcript.called(name) for name in names if name not in tested]
    return [
        f"Not tested at all: {some_of(untested)}." if untested else "",
        _UNTESTED if outcome.summary["untested"] else "",
        CAVEAT,
    ]


def distinct_columns(outcome: Outcome) -> list[Column]:
    """The columns of every block, but only once where blocks have the same headers."""

    def identity(column: Column) -> tuple[object, ...]:
        return column.position, column.name, column.unit, *(entry.text for entry in column.in_headers.values())

    columns = (column for block in outcome.transcript.columns.values() for column in block)
    return list({identity(column): column for column in columns}.values())


def unused_columns(outcome: Outcome) -> list[str]:
    return list(dict.fromkeys(bound.header or f"{bound.where} (no header)" for bound in outcome.transcript.unused))


BINDING_HEADERS = ["Field", "Header", "Holds", "Known by"]


def binding_rows(outcome: Outcome) -> list[list[str]]:
    """What each field was taken for, under BINDING_HEADERS. Inputs come first."""
    rows = []
    for bound in outcome.transcript.fields:
        is_converted = outcome.against and bound.unit and bound.unit.size != outcome.spec.terms[bound.name].unit.size
        holds = bound.name if outcome.against else "labels" if bound.is_input else "figures"
        head = bound.header if len(bound.header) <= _LONGEST_HEADER else f"…{bound.header[1 - _LONGEST_HEADER :]}"
        rows.append(
            (
                bound.where,
                head,
                f"{bound.name} ({bound.unit.label})" if bound.unit and is_converted else holds,
                bound.known_by,
            )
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
    units |= {
        (name, entry.unit) for point in transcript.points[:_POINTS_SAMPLED] for name, entry in point.in_row.items()
    }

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
    phrases = []
    for name in dict.fromkeys(name for name, _ in carried):
        lines = [line for other, line in carried if other == name]
        phrases.append(
            f"{outcome.transcript.called(name)} in "
            + (f"{len(lines):,} rows" if len(lines) > _MAX_LINES_NAMED else lines_text(lines))
        )
    return f"A blank was taken as above for {listing(phrases)}." if phrases else ""


def lines_text(lines: list[int]) -> str:
    lines = sorted(set(lines))
    if len(lines) > _MAX_LINES_NAMED:
        return f"lines {lines[0]} to {lines[-1]}"
    return f"{'lines' if len(lines) > 1 else 'line'} {listing(map(str, lines))}"


def _omissions(outcome: Outcome) -> list[str]:
    reasons: dict[str, list[int]] = {}
    for omission in outcome.transcript.omissions:
        reasons.setdefault(omission.why, []).append(omission.line)
    notes = [f"Not compared, {len(lines):,} in {lines_text(lines)}: {why}" for why, lines in reasons.items()]
    if len(notes) > _MAX_REASONS:
        return [*notes[:_MAX_REASONS], "--json lists the others that were not compared."]
    return notes


def _left_out(outcome: Outcome) -> list[str]:
    lines = [omission.line for omission in outcome.left_out]
    return [f"Figures of the table that were not compared: {len(lines):,}, in {lines_text(lines)}."] if lines else []
