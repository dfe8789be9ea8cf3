"""Gathering the cells of a table's blocks into fields."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from itertools import pairwise
from typing import Literal

from tablegen.checker.describing.description import FIGURES, LABELS, LEFT_OUT, Axis, Description
from tablegen.checker.structure import stubs
from tablegen.checker.structure.cells import Cell, wording
from tablegen.checker.structure.model import Block, Field, Record, Table
from tablegen.checker.structure.notations.choice import notated
from tablegen.checker.structure.notations.parts import FEET_AND_INCHES, joined, parts_named, with_parts_joined
from tablegen.checker.structure.notations.scale import ROUNDINGS
from tablegen.checker.structure.panels import Key, Panel, has_a_symbol, panels_by_table
from tablegen.checker.structure.stacked_values import LineKeys, nearest_captions

_CELLS_SAMPLED = 2_000  # A column shows whether it is numbers long before this.


def tables_of(
    blocks: list[Block],
    said: Description,
    uses_levels: bool = True,
    group_lines: Callable[[list[Block]], LineKeys] | None = None,
) -> list[Table]:
    """The tables that the blocks make. `group_lines` is for tables whose columns each hold several values."""
    named = {number for field in said.confirmed if field.axis == "column" for number in field.numbers[:1]}
    blocks = [with_parts_joined(block, named) for block in blocks]
    return [
        _table(panels, said, group_lines([panel.block for panel in panels]) if group_lines else None)
        for panels in panels_by_table(blocks, uses_levels)
    ]


def _table(panels: list[Panel], said: Description, line_keys: LineKeys) -> Table:
    first = panels[0]
    titles = [caption.text for caption in first.block.captions]
    table = Table(_records(panels), [], [], titles, first.block.number, first.block.is_turned)
    stub: list[tuple[Field, list[Cell]]] = []
    left_out = {number - 1 for number in said.having("column", LEFT_OUT)}
    for key in first.positions:
        headers, printed = _headers(first, key), _cells(panels, key)
        role, notation = (_stated(said, aspect, printed, table) for aspect in ("role", "notation"))
        read = notated(_printed_columns(panels, key), " ".join(reversed(headers)), notation)
        cells = [read.get(cell, cell) if cell and cell.position not in left_out else None for cell in printed]
        column = Field(key[0], cells, headers)
        if not any(cells):
            continue
        if not _is_mostly_numbers(column):
            table.word_columns.append(column)
        elif role != LABELS:
            table.figures += _unstacked(column, panels, line_keys, table.word_columns) if line_keys else [column]
        if role == FIGURES:
            continue
        if column.place == "under":
            table.labels.append(Field("under", column.cells, column.headers, parents=(column,)))
        else:
            labels = [stubs.with_whole_numbers(stubs.filled(_exactly(_column(panel, key), read))) for panel in panels]
            stub.append((column, _by_record(panels, labels)))
            table.labels += _label_fields(*stub[-1])
    table.labels += [*_fields_in_two_columns(stub), *_level_fields(panels, said), *_caption_fields(panels)]
    return table


def _stated(said: Description, aspect: Literal["role", "notation"], cells: list[Cell | None], table: Table) -> str:
    """What the user has said of any of a field's columns or, in a table on its side, of its line."""
    axis: Axis = "line" if table.is_turned else "column"
    if not (statements := said.stated(axis, aspect)):
        return ""
    numbers = dict.fromkeys(cell.row.line if table.is_turned else cell.position + 1 for cell in cells if cell)
    return next((statements[number] for number in numbers if statements.get(number, LEFT_OUT) != LEFT_OUT), "")


def _printed_columns(panels: list[Panel], key: Key) -> list[list[Cell]]:
    """A field's cells in the order in which they are read. A column beside the levels runs on from panel to panel."""
    columns = [[row[position] for row in panel.block.rows] for panel in panels for position in panel.positions[key]]
    return [[cell for column in columns for cell in column]] if key[0] == "beside" else columns


def _exactly(labels: list[Cell], read: dict[Cell, Cell]) -> list[Cell]:
    """Labels are exact, so a notation that only says how finely figures were rounded does not apply to them."""
    return [new if (new := read.get(cell)) and new.notation not in ROUNDINGS.values() else cell for cell in labels]


def _records(panels: list[Panel]) -> list[Record]:
    return [
        Record(index, row)
        for index, panel in enumerate(panels)
        for row in range(len(panel.block.rows))
        for _ in panel.groups
    ]


def _is_mostly_numbers(column: Field) -> bool:
    printed = [cell for cell in column.distinct[:_CELLS_SAMPLED] if cell.content.kind != "ditto"]
    return 2 * sum(cell.is_numeric for cell in printed) >= len(printed) > 0


def _column(panel: Panel, key: Key) -> list[Cell]:
    return [row[panel.positions[key][0]] for row in panel.block.rows]


def _by_record(panels: list[Panel], columns: list[list[Cell]]) -> list[Cell]:
    """Each row's cell, once for each record of the row."""
    return [cell for panel, column in zip(panels, columns, strict=True) for cell in column for _ in panel.groups]


def _cells(panels: list[Panel], key: Key) -> list[Cell | None]:
    if key[0] == "beside":
        return list(_by_record(panels, [_column(panel, key) for panel in panels]))
    cells: list[Cell | None] = []
    for panel in panels:
        positions = [next((index for index in group if panel.keys[index] == key), None) for group in panel.groups]
        cells += [None if position is None else row[position] for row in panel.block.rows for position in positions]
    return cells


def _headers(panel: Panel, key: Key) -> list[str]:
    """The words over a field, nearest first. Each line gives the first text that it has over any of its columns."""
    lines = ([line[position].text for position in panel.positions[key]] for line in reversed(panel.block.headers))
    return list(dict.fromkeys(next(filter(None, texts)) for texts in lines if any(texts)))


def _label_fields(printed: Field, labels: list[Cell]) -> list[Field]:
    """A field for each number in the labels. If there are several, the header is only a hint for each."""
    parts = stubs.parts_of(labels)
    headers, hints = (printed.headers, []) if len(parts) == 1 else ([], printed.headers)
    parts += filter(None, [stubs.as_ratios(labels)])
    return [Field(printed.place, list(part), headers, hints + printed.hints, (printed,)) for part in parts]


def _fields_in_two_columns(stub: list[tuple[Field, list[Cell]]]) -> Iterator[Field]:
    """A field for each two neighbouring columns that may be feet and inches, or are headed as other such parts."""
    for (whole, whole_labels), (part, part_labels) in pairwise(stub):
        heads = ["".join(field.headers[:1]) for field in (whole, part)]
        if lengths := stubs.feet_and_inches(whole_labels, part_labels, " ".join(heads)):
            yield Field("beside", list(lengths), whole.headers[1:], parents=(whole, part))
        elif (parts := parts_named(*heads)) and parts is not FEET_AND_INCHES:
            cells = parts.read(list(map(joined, whole_labels, part_labels)), "")
            yield Field("beside", list(cells), whole.headers[1:] or [" ".join(heads)], parents=(whole, part))


def _level_fields(panels: list[Panel], said: Description) -> Iterator[Field]:
    for depth, level in enumerate(panels[0].levels):
        cells: list[Cell] = []
        for panel in panels:
            printed = panel.levels[depth].labels
            missing = next(iter(printed.values())).with_text("?")
            labels = [printed.get(group[0], missing) for group in panel.groups]
            read = notated([labels], "", said.stated("line", "notation").get(missing.row.line, ""))
            cells += stubs.with_whole_numbers(_exactly(labels, read)) * len(panel.block.rows)
        yield from _label_fields(Field("level", list(cells), level.names, [level.corner]), cells)


def _caption_fields(panels: list[Panel]) -> Iterator[Field]:
    """A field for each symbol in the captions, and then one for each other number in them."""
    keys = dict.fromkeys(key for panel in panels for key in panel.captions)
    keys_in_order = sorted(keys, key=lambda key: not has_a_symbol(key))
    sizes = [len(panel.block.rows) * len(panel.groups) for panel in panels]
    for cells in dict.fromkeys(tuple(panel.captions.get(key) for panel in panels) for key in keys_in_order):
        by_record = [cell for cell, size in zip(cells, sizes, strict=True) for _ in range(size)]
        yield Field("caption", by_record, hints=[cell.printed.text for cell in cells if cell][:1])


def _unstacked(column: Field, panels: list[Panel], line_keys: list[Hashable], word_columns: list[Field]) -> list[Field]:
    """A field for each group of lines. Its headers are the words that begin those lines, and their subheading."""
    captions = nearest_captions([panel.block for panel in panels])
    rows = [(panel, caption) for panel, caption in zip(panels, captions, strict=True) for _ in panel.block.rows]
    records = [(key, caption) for key, (panel, caption) in zip(line_keys, rows, strict=True) for _ in panel.groups]
    have_different_captions = len(set(map(wording, captions))) > 1
    fields = []
    for line_key in dict.fromkeys(line_keys):
        own = {index: caption for index, (key, caption) in enumerate(records) if key == line_key}
        headers = [name for words in reversed(word_columns) if (name := _usual_words(words, list(own)))]
        if have_different_captions and len(set(map(wording, own.values()))) == 1:
            headers.append(next(iter(own.values())))
        cells = [cell if index in own else None for index, cell in enumerate(column.cells)]
        fields.append(Field(column.place, cells, headers, column.headers, (column,)))
    return [field for field in fields if field.distinct]


def _usual_words(column: Field, records: list[int]) -> str:
    counts = Counter(cell.text for record in records if (cell := column.cells[record]) and cell.is_words)
    return counts.most_common(1)[0][0] if counts else ""
