"""A spec with a printed table's own grid, order, headers, precision and fixed inputs."""

from collections import Counter
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from tablegen.basics.decimals import brief, fraction_text, places_of
from tablegen.basics.units import Unit
from tablegen.checker.labels.model import Label, labels_of
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.coverage import Coverage, coverage_of
from tablegen.checker.reporting.printed_grid import PrintedGrid, printed_grid
from tablegen.checker.reporting.printed_words import PrintedWords
from tablegen.checker.transcribing.transcript import Column, Entry
from tablegen.errors import InputError, quoted, some_of
from tablegen.reading.ocr_cells import ScannedText
from tablegen.spec.catalogue import spec_of
from tablegen.spec.schema import MOST_INPUT_PLACES

Keys = dict[str, Any]

_SHORTEST_RANGE = 5  # Fewer values are easier to read as a list.
_KEYS_OF_THE_BASE_ALONE = ("chart", "source", "example")  # They describe the base's grid, which the reprint lacks.


@dataclass(frozen=True)
class Reprint:
    """The keys of the spec, how much of the page they cover, and each way in which they depart from it."""

    keys: Keys
    coverage: Coverage
    warnings: list[str]


def reprint(outcome: Outcome, base: Keys, is_users_own: bool) -> Reprint:
    """`base` has the keys of the spec that the file was checked against.

    If the base `is_users_own`, its title and labels outrank the page's. A partial reprint says so in a note.
    """
    labels = labels_of(outcome.findings, outcome.transcript)
    grid = printed_grid(outcome, labels)
    writer = _KeyWriter(outcome, base, is_users_own)
    keys = writer.keys(grid)
    coverage = coverage_of(spec_of(outcome.spec.name, keys), outcome)
    if coverage.blank:
        keys["layout"] |= {"blank": coverage.blank}
    if not coverage.is_whole:
        keys["notes"] = [*keys.get("notes", []), coverage.sentence]
    return Reprint(keys, coverage, _departures(outcome, grid, coverage, labels, writer.words))


def _departures(
    outcome: Outcome, grid: PrintedGrid, coverage: Coverage, labels: list[Label], words: PrintedWords
) -> list[str]:
    warnings = []
    if grid.lost:
        warnings.append(f"A label cannot be read, or is not supported by its figures, in {some_of(grid.lost)}.")
    if grid.lists_panels_as_rows:
        warnings.append(
            "A spec cannot give each panel its own rows, so the page's panels are listed one after another."
        )
    if _has_a_value_before_an_input(outcome):
        warnings.append("A spec puts the inputs first, so the columns are not in the page's order.")
    if inferred := _inferred_labels(labels):
        warnings.append(f"The scan does not plainly show {some_of(inferred)}, but the figures support that reading.")
    if words.doubtful:
        doubtful = some_of([quoted(text) for text in words.doubtful])
        warnings.append(f"The spec has its own wording in place of {doubtful}, which the scan does not plainly show.")
    return warnings


def _has_a_value_before_an_input(outcome: Outcome) -> bool:
    columns = {finding.figure.column for finding in outcome.findings}
    return any(stub.position > column.position for column in columns for stub in column.inputs.values())


def _inferred_labels(labels: list[Label]) -> list[str]:
    """The labels of a scan that are kept, although the picture alone leaves them in doubt."""
    inferred: dict[str, None] = {}
    for label in labels:
        text = label.entry.cell.text
        if label.is_supported and isinstance(text, ScannedText) and (text.is_settled or text.ocr.first.is_doubtful):
            inferred[f"{label.name} = {label.entry.text}"] = None
    return list(inferred)


class _KeyWriter:
    """Writes each section of the spec from the outcome of a check."""

    def __init__(self, outcome: Outcome, base: Keys, is_users_own: bool) -> None:
        self._outcome, self._spec, self._base, self._is_users_own = outcome, outcome.spec, base, is_users_own
        self.words = PrintedWords(outcome.transcript)
        self._first_columns: dict[str, Column] = {}
        for block in outcome.transcript.columns.values():
            for column in block:
                self._first_columns.setdefault(column.name, column)

    def keys(self, grid: PrintedGrid) -> Keys:
        inputs = self._inputs(grid)
        base_formulas = self._base.get("formulas", {})
        kept = {key: value for key, value in self._base.items() if key not in _KEYS_OF_THE_BASE_ALONE}
        return kept | {
            "title": self._base["title"] if self._is_users_own else self.words.title() or self._base["title"],
            "formulas": {name: formula for name, formula in base_formulas.items() if name not in inputs},
            "inputs": {name: _shortest_form(entry) for name, entry in inputs.items()},
            "values": self._values(),
            "layout": self._layout(grid),
        }

    def _layout(self, grid: PrintedGrid) -> Keys:
        layout: Keys = {
            side: [name for run in runs if len(run.steps) > 1 for name in run.names]
            for side, runs in (("rows", grid.rows), ("columns", grid.columns))
        }
        runs = (*grid.panels, *grid.rows, *grid.columns)
        # Only an input that is listed under `together` may repeat a value.
        if together := [run.names for run in runs if len(run.names) > 1 or len(set(run.steps)) < len(run.steps)]:
            layout["together"] = together
        transcript = self._outcome.transcript
        columns = {figure.column for figure in transcript.figures}
        if any(column.in_headers and set(column.needs).isdisjoint(layout["columns"]) for column in columns):
            layout["repeat"] = True
        if not any(cell.startswith("±") for row in transcript.sheet.rows for cell in row.cells):
            layout["interpolation"] = False
        return layout | ({"numbered": True} if transcript.is_numbered else {})

    def _inputs(self, grid: PrintedGrid) -> dict[str, Keys]:
        inputs = {name: self._fixed_input(name) for name in self._outcome.input_names}
        for run in (*grid.panels, *grid.rows, *grid.columns):
            for name, values in zip(run.names, zip(*run.steps, strict=True), strict=True):
                inputs[name] = self._printed_input(name, values)
        solver = self._spec.solver.given([name for name in inputs if name in self._spec.derived])
        needed = {name for step in solver.steps for name in step.needs} - inputs.keys()
        inputs |= {name: self._fixed_input(name) for name in self._spec.input_names if name in needed}
        return {name: entry | self._header(name, "inputs") for name, entry in inputs.items()}

    def _fixed_input(self, name: str) -> Keys:
        """An input that the file does not vary. One that no printed value needs takes the base's first value."""
        spec, best_fits = self._spec, self._outcome.fits[:1]
        if best_fits and best_fits[0].term.name == name:
            value = Fraction(best_fits[0].value) * best_fits[0].term.unit.size
        elif name in spec.axes:
            value = spec.axes[name][0]
        else:
            entry = self._base["inputs"].get(name, 1)
            example = 1 if isinstance(entry, dict) else entry  # A spec that is only for checking gives no values.
            value = Fraction(example[0] if isinstance(example, list) else example)
        unit = self._typable(spec.axes[name].typed_unit if name in spec.axes else None, name)
        return {"value": brief(value / unit.size)} | self._unit_key(unit, name)

    def _printed_input(self, name: str, values: tuple[Fraction, ...]) -> Keys:
        entries = [entry for point in self._outcome.transcript.points if (entry := point.entry(name))]
        printed_unit = Counter(entry.unit for entry in entries).most_common(1)[0][0]
        unit = self._typable(printed_unit, name)
        shown = [value / unit.size for value in values]
        if any(entry.denominator for entry in entries):
            return _listed([fraction_text(number) for number in shown]) | self._unit_key(unit, name)
        places = _places_key(entries, shown) if unit.size == printed_unit.size else {}
        return (_as_range(shown) or _listed([brief(number) for number in shown])) | places | self._unit_key(unit, name)

    def _values(self) -> dict[str, Keys]:
        names = {finding.figure.name: None for finding in self._outcome.findings}
        first_blocks = {finding.figure.name: finding.figure.block for finding in reversed(self._outcome.findings)}
        in_order = sorted(names, key=lambda name: (first_blocks[name], self._first_columns[name].position))
        return {
            name: self._base_keys("values", name, "mark", "unsafe")
            | self._precision(name)
            | self._header(name, "values")
            for name in in_order
        }

    def _precision(self, name: str) -> Keys:
        """Places that a spec cannot state, such as those of a column in thousands, become significant figures."""
        findings = [finding for finding in self._outcome.findings if finding.figure.name == name]
        precision = Counter(finding.precision for finding in findings).most_common(1)[0][0]
        printed_unit = self._first_columns[name].unit
        unit, keys = self._typable(printed_unit, name), {precision.kind: precision.digits}
        if precision.kind == "places" and (precision.digits < 0 or unit.size != printed_unit.size):
            numbers = (number for finding in findings if (number := finding.figure.entry.number) is not None)
            keys = {"figures": max(len(number.normalize().as_tuple().digits) for number in numbers)}
        return keys | self._unit_key(unit, name)

    def _header(self, name: str, section: str) -> Keys:
        own = self._base_keys(section, name, "label", "symbol")
        if own and self._is_users_own:
            return own
        column = self._first_columns.get(name)
        words = column.words if column else self._outcome.transcript.words_across.get(name, "")
        return own | self.words.header(words, self._spec.terms[name])

    def _base_keys(self, section: str, name: str, *keys: str) -> Keys:
        entry = self._base.get(section, {}).get(name)
        return {key: entry[key] for key in keys if key in entry} if isinstance(entry, dict) else {}

    def _typable(self, unit: Unit | None, name: str) -> Unit:
        """The unit, if a spec can name it. It has no way to say 'in thousands'."""
        own = self._spec.terms[name].unit
        with suppress(InputError):
            if unit and unit.size != own.size and self._spec.system.unit(unit.label).size == unit.size:
                return unit
        return own

    def _unit_key(self, unit: Unit, name: str) -> Keys:
        """An input of the spec's own has no unit unless it is given one, so even a base unit is stated for it."""
        is_specs_own = self._spec.solver.quantities[name].dimension is None
        return {"unit": unit.label} if unit.label and (unit.size != 1 or is_specs_own) else {}


def _listed(values: list[str] | list[Decimal]) -> Keys:
    return {"values": values} if len(values) > 1 else {"value": values[0]}


def _as_range(values: list[Fraction]) -> Keys:
    steps = {after - before for before, after in pairwise(values)}
    if len(values) < _SHORTEST_RANGE or len(steps) > 1 or min(steps) <= 0:
        return {}
    return {"from": brief(values[0]), "to": brief(values[-1]), "step": brief(min(steps))}


def _places_key(entries: list[Entry], values: list[Fraction]) -> Keys:
    """The places to which the labels are printed, if that is more than their values need, as in 1.060."""
    printed = Counter(places_of(entry.number) for entry in entries if entry.number is not None).most_common(1)[0][0]
    needed = max(0, *(places_of(brief(value)) for value in values))
    return {"places": printed} if len(values) > 1 and needed < printed <= MOST_INPUT_PLACES else {}


def _shortest_form(entry: Mapping[str, Any]) -> Any:
    """`n = 15` says the same as `n = { value = 15 }`."""
    return next(iter(entry.values())) if list(entry) in (["value"], ["values"]) else entry
