"""The descriptions that the rules offer for a file, within what the user has confirmed."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import islice, tee

from tablegen.basics.decimals import brief, plain_text
from tablegen.checker.describing.description import LABELS, LEFT_OUT, Description
from tablegen.checker.describing.labels_by_look import ways_to_describe
from tablegen.checker.describing.roles import Described, numbers_of
from tablegen.checker.options import Options, named_in
from tablegen.checker.structure.candidates import OTHER_CUT, LayoutHints, structures
from tablegen.checker.structure.cells import could_be_labels
from tablegen.checker.structure.model import Structure
from tablegen.errors import InputError
from tablegen.reading.cells import read_cell
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec

_MAX_LAYOUTS, _MAX_PENALTY = 6, 4  # Other layouts are too rare to be chosen without a formula.
_DISORDERLY_LEVEL = 10  # Bits. Numbers that go up and down across the top are hardly ever labels.
_DOUBT_OF_A_PROMOTED_ROW = 3  # Bits. No formula is there to show that a row of figures is really a row of labels.
_SIGN_OF_A_HEADER = 1.5  # Bits. A row with no label of its own is then likelier a header than a row of folded panels.


def structures_of(sheets: Iterable[Sheet], spec: Spec | None, options: Options) -> Iterator[Structure]:
    """The structures of each sheet of a workbook, or of each different way of cutting a text into cells.

    If the description names a layout that the cells still allow, only that is offered.
    """
    hints, (sheets, again) = _layout_hints(spec, options), tee(sheets)
    structure = None
    for structure in _every_structure(sheets, hints):
        yield structure
    if structure is None and hints.description.layout is not None:
        yield from _every_structure(again, replace(hints, description=hints.description.without_proposals()))


def _every_structure(sheets: Iterable[Sheet], hints: LayoutHints) -> Iterator[Structure]:
    seen: list[object] = []
    for sheet in sheets:
        if (cells := (sheet.name, [row.cells for row in sheet.rows])) not in seen:
            for structure in structures(sheet, hints):
                structure.departures += [OTHER_CUT] if seen and not sheet.name else []
                yield structure
            seen.append(cells)


def _layout_hints(spec: Spec | None, options: Options) -> LayoutHints:
    if spec is None:
        return LayoutHints(options.description, max_penalty=_MAX_PENALTY)
    inputs = {*spec.input_names, *spec.derived}
    header_lines = [
        line for line, target in options.lines.items() if any(name in inputs for name, _ in named_in(target, spec))
    ]
    named_values = {
        text: plain_text(brief(axis[index] / spec.terms[name].unit.size))
        for name, axis in spec.axes.items()
        for index, text in enumerate(axis.names)
        if read_cell(text).kind != "figure" and text not in spec.terms
    }
    return LayoutHints(options.description, header_lines, _further_stubs(options, spec, inputs), named_values)


def _further_stubs(options: Options, spec: Spec, inputs: set[str]) -> list[int]:
    """Where flags give one input to several columns, the table is in panels, and each later column begins one."""
    columns = [(position, named_in(target, spec)) for position, target in sorted(options.columns.items())]
    input_columns = [(position, names[0][0]) for position, names in columns if names and names[0][0] in inputs]
    return [position - 1 for position, name in input_columns[1:] if name == input_columns[0][1]]


def proposals_by_look(sheets: Iterable[Sheet], options: Options) -> Iterator[tuple[Described, float]]:
    """Whole descriptions that use no formula, best first, each with the bits of evidence needed to justify it.

    The plainest is nearly always right, so the others are not worked out until they are asked for.
    """
    structures = structures_of(sheets, None, options)
    first = list(islice(structures, 1))
    is_plain = bool(first) and not _penalty(first[0]) and not options.description.fields
    given = _proposals(first, options)[:1] if is_plain else []
    yield from given
    yield from _proposals([*first, *structures], options)[len(given) :]


def _proposals(structures: list[Structure], options: Options) -> list[tuple[Described, float]]:
    layouts = sorted(structures, key=_penalty)
    layouts = [layout for layout in layouts if _has_stated_labels(layout, options.description)] or layouts
    proposals = [
        (Described(structure, tables), _penalty(structure) + cost)
        for structure in layouts[:_MAX_LAYOUTS]
        for tables, cost in ways_to_describe(structure.tables, options)
    ]
    if labels := _labels_in(options.description):
        proposals = [one for one in proposals if _labels_in(one[0].description(Description())) == labels][
            :1
        ] or proposals
    return sorted(proposals, key=lambda one: one[1])


def _labels_in(description: Description) -> set[object]:
    labels = (field for field in description.fields if field.role == LABELS and not field.is_confirmed)
    return {(field.axis, field.numbers) for field in labels}


def _has_stated_labels(structure: Structure, description: Description) -> bool:
    """A column that is said to hold labels cannot stand under a header level."""
    beside = (
        numbers_of(label, table) for table in structure.tables for label in table.labels if label.place == "beside"
    )
    found = {number for axis, numbers in beside if axis == "column" for number in numbers}
    return description.having("column", LABELS) <= found


def _penalty(layout: Structure) -> float:
    """A row of numbers is believed to be a header if it has no label, as the first row here has none.

    Span     5    8   10   15
       6   3.0  3.1  3.3  3.5
    """
    levels = (level for table in layout.tables for level in table.levels)
    penalty = layout.penalty + _DISORDERLY_LEVEL * (not all(could_be_labels(level.distinct) for level in levels))
    if not layout.promoted_rows:
        return penalty
    corners = (row[0] for block in layout.blocks for row in block.headers if row[0].index in layout.promoted_rows)
    has_a_label = any(corner.is_numeric for corner in corners)
    return penalty + (_DOUBT_OF_A_PROMOTED_ROW if has_a_label else -_SIGN_OF_A_HEADER)


def require_stated_places(description: Description, sheet: Sheet) -> None:
    """Refuse a statement about a column or a line that the table does not have."""
    width, lines = max((len(row.cells) for row in sheet.rows), default=0), {row.line for row in sheet.rows}
    for field in description.confirmed:
        if field.axis == "column" and (beyond := [number for number in field.numbers if number > width]):
            raise InputError(f"--column {beyond[0]}: the table has only {width} columns. `tablegen read` numbers them.")
        if field.axis == "line" and field.role != LEFT_OUT and not field.name and lines.isdisjoint(field.numbers):
            raise InputError(f"--line {field.numbers[0]}: the table has no such line. `tablegen read` numbers them.")
