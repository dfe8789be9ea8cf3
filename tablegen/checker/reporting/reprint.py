"""A spec with a printed table's own grid, order, heads, precision and fixed inputs."""

import logging
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise, product
from typing import Any

from tablegen.basics.decimals import brief, fraction_text
from tablegen.basics.units import Unit
from tablegen.checker.binding.transcript import Column, Entry
from tablegen.checker.labels.model import Label, labels_of
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.reprint_words import PrintedWords
from tablegen.checker.structure.cells import Cell
from tablegen.errors import InputError, quoted, some_of
from tablegen.reading.ocr_cells import ScannedText
from tablegen.spec.model import Spec

log = logging.getLogger(__name__)

Point = tuple[Fraction, ...]

_SHORTEST_RANGE = 5


def reprint(outcome: Outcome, base: dict[str, Any], is_users_own: bool) -> dict[str, Any]:
    """The keys of the spec, from those of the `base` that the file was checked against.

    If the base `is_users_own`, its title and labels outrank the page's.
    """
    spec, transcript = outcome.spec, outcome.transcript
    printed = PrintedWords(transcript)

    def head(words: str, name: str, section: str) -> dict[str, Any]:
        own = _shown(base.get(section, {}).get(name))
        return own if own and is_users_own else own | printed.head(words, spec.terms[name])

    labels = labels_of(outcome.findings, transcript)
    sides, lost = _sides(outcome, _doubted_labels(labels))
    columns = {column.name: column for block in reversed(transcript.columns.values()) for column in reversed(block)}
    entries = {name: one for point in transcript.points for name, one in {**point.in_titles, **point.in_table}.items()}
    inputs = {name: _fixed(outcome, name, base) for name in outcome.calculation.points.inputs}
    layout: dict[str, Any] = {"rows": [], "columns": [], "together": [], "numbered": transcript.is_numbered}
    for side, (names, points) in sides.items():
        for group, lists in _factors(names, points):
            for name, values in zip(group, lists, strict=True):
                inputs[name] = _axis(values, entries[name].unit, _has_fractions(outcome, name), spec, name)
            swept = [name for name, values in zip(group, lists, strict=True) if len(values) > 1]
            layout.get(side, []).extend(swept)
            if len(swept) > 1 or len(set(lists[0])) < len(lists[0]):
                layout["together"].append(swept)
    given = [name for name in inputs if name in spec.derived]
    formulas = {name: text for name, text in base.get("formulas", {}).items() if name not in given}
    solver = spec.solver.given(given)
    needed = {name for step in solver.steps for name in step.needs}
    for name in (name for name in spec.input_names if name in needed and name not in inputs):
        inputs[name] = _fixed(outcome, name, base)
    for name, entry in inputs.items():
        words = columns[name].words if name in columns else transcript.words_across.get(name, "")
        inputs[name] = entry | head(words, name, "inputs")
    shown = {
        name: _shown(base.get("values", {}).get(name), "mark", "unsafe")
        | _value(outcome, columns[name])
        | head(columns[name].words, name, "values")
        for name in dict.fromkeys(finding.figure.name for finding in outcome.findings)
    }
    data = {key: value for key, value in base.items() if key not in ("chart", "source", "example")}
    title = base["title"] if is_users_own else printed.title() or base["title"]
    data |= {"title": title, "formulas": formulas, "values": shown}
    data["inputs"] = {
        name: next(iter(one.values())) if list(one) in (["value"], ["values"]) else one for name, one in inputs.items()
    }
    data["layout"] = {key: value for key, value in layout.items() if value or key in ("rows", "columns")}
    if lost:
        log.warning("The spec leaves out %s: an input cannot be read there, or no figure bears it out.", some_of(lost))
    if inferred := _inferred_labels(labels):
        log.warning("The scan does not plainly show %s, which the spec has as its figures bear out.", some_of(inferred))
    if printed.doubtful:
        doubtful = some_of([quoted(words) for words in printed.doubtful])
        log.warning("The spec has its own wording in place of %s, which the scan does not plainly show.", doubtful)
    return data


def _sides(outcome: Outcome, doubted: set[Cell]) -> tuple[dict[str, tuple[list[str], list[Point]]], list[str]]:
    """The inputs of the panels, rows and columns, and their values in the order printed. Halves follow one another."""
    transcript = outcome.transcript
    halves: dict[object, int] = {}
    ordered = sorted(
        (finding.figure for finding in outcome.findings),
        key=lambda one: (one.block, halves.setdefault(id(one.column.inputs), len(halves)), one.row),
    )
    fullest = max(transcript.points, key=lambda one: len(one.in_row) + len(one.in_heads) + len(one.in_titles))
    stub = max((figure.column.inputs for figure in ordered), key=len)
    names = {
        "panels": list(fullest.in_titles),
        "rows": sorted(stub, key=lambda name: stub[name].position),
        "columns": [name for name in transcript.words_across if name in fullest.in_heads],
    }
    found: dict[str, dict[object, Point]] = {side: {} for side in names}
    is_one_block = len({figure.block for figure in ordered}) == 1
    lost: dict[str, None] = {}
    rows_with: dict[tuple[str, Point], dict[object, int]] = defaultdict(dict)
    for figure in ordered:
        for side, wanted in names.items():
            entries = {name: entry for name in wanted if (entry := transcript.points[figure.point].entry(name))}
            if len(entries) < len(wanted):
                continue
            faulty = [
                f"{name} = {quoted(entry.text)}"
                for name, entry in entries.items()
                if entry.cell in doubted or not _is_usable(entry, outcome.spec, name)
            ]
            values = tuple(map(_exact, entries.values()))
            if faulty:
                place = figure.place if side == "rows" else f"column {figure.column.position + 1}"
                lost[f"{place} ({faulty[0]})"] = None
            elif side == "rows" and is_one_block and wanted:  # a row that is printed twice is kept twice
                printings = rows_with[figure.name, values]
                printing = printings.setdefault((figure.row, figure.column.inputs[wanted[0]]), len(printings))
                found[side][values, printing] = values
            else:
                found[side][values] = values
    sides = {side: (names[side], list(found[side].values())) for side in names}
    if not all(points for _, points in sides.values()):
        raise InputError(f"{outcome.source}: none of its inputs can be read. `tablegen read` shows the cells as read.")
    return sides, list(lost)


def _doubted_labels(labels: list[Label]) -> set[Cell]:
    """Those with no figure to bear them out. One in its place among sound labels is kept, over its misprints."""
    doubted, sound = set(), set()
    for label in labels:
        is_fitted = any(finding.verdict in ("agrees", "close") for finding in label.findings)
        is_typed = not label.findings[0].figure.is_scanned
        stands_alone = not any(one.is_supported for one in label.siblings.labels)
        is_in_place = label.is_in_order and (is_typed or bool(label.compared))
        if is_fitted or is_in_place or (is_typed and stands_alone):
            sound.add(label.entry.cell)
        else:
            doubted.add(label.entry.cell)
    return doubted - sound


def _inferred_labels(labels: list[Label]) -> list[str]:
    """The labels of a scan that are kept, although the picture alone leaves them in doubt."""
    inferred = {
        f"{label.name} = {label.entry.text}": None
        for label in labels
        if label.is_supported and isinstance(text := label.entry.cell.text, ScannedText)
        if text.is_settled or text.ocr.first.is_doubtful
    }
    return list(inferred)


def _is_usable(entry: Entry, spec: Spec, name: str) -> bool:
    return entry.number is not None and spec.terms[name].quantity.admits(_exact(entry))


def _exact(entry: Entry) -> Fraction:
    number = Fraction(entry.number or 0)
    return (number.limit_denominator(entry.denominator) if entry.denominator else number) * entry.unit.size


def _factors(names: list[str], points: list[Point]) -> list[tuple[list[str], list[list[Fraction]]]]:
    """The inputs in as many groups as are crossed with one another. Those of one group run side by side."""
    for cut in range(1, len(names)):
        outer, inner = (list(dict.fromkeys(point[part] for point in points)) for part in (slice(cut), slice(cut, None)))
        if points == [one + other for one, other in product(outer, inner)]:
            return _factors(names[:cut], outer) + _factors(names[cut:], inner)
    steady = [at for at in range(len(names)) if len({point[at] for point in points}) == 1]
    groups = [([names[at]], [[points[0][at]]]) for at in steady]
    varying = [at for at in range(len(names)) if at not in steady]
    if steady and len(varying) > 1:
        return groups + _factors(
            [names[at] for at in varying], [tuple(point[at] for at in varying) for point in points]
        )
    if varying:
        groups.append(([names[at] for at in varying], [[point[at] for point in points] for at in varying]))
    return groups


def _has_fractions(outcome: Outcome, name: str) -> bool:
    return any((entry := point.entry(name)) and entry.denominator for point in outcome.transcript.points)


def _typable(unit: Unit, spec: Spec, name: str) -> Unit:
    """A spec has no way to say 'in thousands'."""
    with suppress(InputError):
        if unit.size != spec.terms[name].unit.size and spec.system.unit(unit.label).size == unit.size:
            return unit
    return spec.terms[name].unit


def _axis(values: list[Fraction], unit: Unit, as_fractions: bool, spec: Spec, name: str) -> dict[str, Any]:
    unit = _typable(unit, spec, name)
    shown = [value / unit.size for value in values]
    typed: list[str | Decimal] = [fraction_text(one) if as_fractions else brief(one) for one in shown]
    steps = {after - before for before, after in pairwise(shown)}
    entry: dict[str, Any] = {"values": typed} if len(typed) > 1 else {"value": typed[0]}
    if len(shown) >= _SHORTEST_RANGE and len(steps) == 1 and min(steps) > 0 and not as_fractions:
        entry = {"from": typed[0], "to": typed[-1], "step": brief(min(steps))}
    return entry | _unit_key(unit, spec, name)


def _unit_key(unit: Unit, spec: Spec, name: str) -> dict[str, str]:
    is_own = spec.solver.quantities[name].dimension is None  # a spec's own input has only the unit that it is given
    return {"unit": unit.label} if unit.label and (unit.size != 1 or is_own) else {}


def _fixed(outcome: Outcome, name: str, base: Mapping[str, Any]) -> dict[str, Any]:
    """An input that the file does not vary. One that no printed value needs takes the base's first value."""
    spec = outcome.spec
    example = base["inputs"].get(name, 1)
    value = spec.axes[name][0] if name in spec.axes else Fraction(example[0] if isinstance(example, list) else example)
    for fit in outcome.fits[:1]:
        value = Fraction(fit.value) * fit.term.unit.size if fit.term.name == name else value
    unit = (spec.axes[name].typed_unit if name in spec.axes else None) or spec.terms[name].unit
    return _axis([value], unit, False, spec, name)


def _shown(entry: object, *more: str) -> dict[str, Any]:
    keys: Iterable[str] = ("label", "symbol", *more)
    return {key: entry[key] for key in keys if key in entry} if isinstance(entry, dict) else {}


def _value(outcome: Outcome, column: Column) -> dict[str, Any]:
    spec, name = outcome.spec, column.name
    findings = [finding for finding in outcome.findings if finding.figure.name == name]
    ((precision, _),) = Counter(finding.precision for finding in findings).most_common(1)
    unit, entry = _typable(column.unit, spec, name), {precision.kind: precision.digits}
    if precision.kind == "places" and (precision.digits < 0 or unit.size != column.unit.size):
        numbers = [finding.figure.entry.number for finding in findings]
        entry = {"figures": max(len(number.normalize().as_tuple().digits) for number in numbers if number is not None)}
    return entry | _unit_key(unit, spec, name)
