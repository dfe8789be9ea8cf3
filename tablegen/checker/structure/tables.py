"""Gathering the cells of a table's blocks into fields."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from itertools import pairwise

from tablegen.checker.structure import stubs
from tablegen.checker.structure.cells import Cell, wording
from tablegen.checker.structure.model import Block, Field, Record, Table
from tablegen.checker.structure.panels import Key, Panel, has_a_symbol, panels_by_table
from tablegen.checker.structure.stacked_values import LineKeys, nearest_captions

_CELLS_SAMPLED = 2_000  # A column shows whether it is numbers long before this.


def tables_of(
    blocks: list[Block], uses_levels: bool = True, group_lines: Callable[[list[Block]], LineKeys] | None = None
) -> list[Table]:
    """The tables that the blocks make. `group_lines` is for tables whose columns each hold several values."""
    return [
        _table(panels, group_lines([panel.block for panel in panels]) if group_lines else None)
        for panels in panels_by_table(blocks, uses_levels)
    ]


def _table(panels: list[Panel], line_keys: LineKeys) -> Table:
    first = panels[0]
    titles = [caption.text for caption in first.block.captions]
    table = Table(_records(panels), [], [], titles, first.block.number, first.block.is_turned)
    stub: list[tuple[Field, list[Cell]]] = []
    for key in dict.fromkeys(key for _, key in sorted(first.keys.items())):
        column = Field(key[0], _cells(panels, key), _headers(first, key))
        if _is_mostly_numbers(column):
            table.figures += _unstacked(column, panels, line_keys, table.word_columns) if line_keys else [column]
        else:
            table.word_columns.append(column)
        if column.place == "under":
            table.labels.append(Field("under", column.cells, column.headers, parents=(column,)))
        else:
            labels = [stubs.with_whole_numbers(stubs.filled(_column(panel, key))) for panel in panels]
            stub.append((column, _by_record(panels, labels)))
            table.labels += _label_fields(*stub[-1])
    table.labels += [*_length_fields(stub), *_level_fields(panels), *_caption_fields(panels)]
    return table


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
    position = next(position for position, own_key in panel.keys.items() if own_key == key)
    return [row[position] for row in panel.block.rows]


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
    positions = [position for position, own_key in sorted(panel.keys.items()) if own_key == key]
    lines = ([line[position].text for position in positions] for line in reversed(panel.block.headers))
    return list(dict.fromkeys(next(filter(None, texts)) for texts in lines if any(texts)))


def _label_fields(printed: Field, labels: list[Cell]) -> list[Field]:
    """A field for each number in the labels. If there are several, the header is only a hint for each."""
    parts = stubs.parts_of(labels)
    headers, hints = (printed.headers, []) if len(parts) == 1 else ([], printed.headers)
    parts += filter(None, [stubs.as_ratios(labels)])
    return [Field(printed.place, list(part), headers, hints + printed.hints, (printed,)) for part in parts]


def _length_fields(stub: list[tuple[Field, list[Cell]]]) -> Iterator[Field]:
    """A field for each two neighbouring columns that may be feet and inches."""
    for (feet, feet_labels), (inches, inch_labels) in pairwise(stub):
        headers = " ".join([*feet.headers[:1], *inches.headers[:1]])
        if lengths := stubs.feet_and_inches(feet_labels, inch_labels, headers):
            yield Field("beside", list(lengths), feet.headers[1:], parents=(feet, inches))


def _level_fields(panels: list[Panel]) -> Iterator[Field]:
    for depth, level in enumerate(panels[0].levels):
        cells: list[Cell] = []
        for panel in panels:
            printed = panel.levels[depth].labels
            missing = next(iter(printed.values())).with_text("?")
            labels = stubs.with_whole_numbers([printed.get(group[0], missing) for group in panel.groups])
            cells += labels * len(panel.block.rows)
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
