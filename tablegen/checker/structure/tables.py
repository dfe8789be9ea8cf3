"""Gathering blocks into tables, and their cells into fields."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import median_low

from tablegen.checker.structure import stubs
from tablegen.checker.structure.blocks import Block
from tablegen.checker.structure.cells import Cell, lines_look_alike, wording
from tablegen.checker.structure.levels import Level, levels_of, spanning_captions
from tablegen.checker.structure.model import Field, Place, Record, Table
from tablegen.checker.structure.stacked_values import Kinds, last_captions
from tablegen.checker.structure.unfolding import head_wording, same_head

Key = tuple[Place, Hashable]


@dataclass
class _Panel:
    """A block with the part that each column plays. Each of `groups` is the columns under one set of labels."""

    block: Block
    levels: list[Level]
    keys: dict[int, Key]
    groups: list[list[int]]
    captions: dict[Key, Cell] = field(default_factory=dict)


def tables_of(
    blocks: list[Block], uses_levels: bool = True, kinds_of: Callable[[list[Block]], Kinds] | None = None
) -> list[Table]:
    """`kinds_of` tells the kinds of line apart, for tables whose columns each hold several values."""
    runs: list[list[_Panel]] = []
    captions: dict[Key, Cell] = {}
    for before, block in pairwise(blocks[:1] + blocks):
        panel = _panel(block, levels_of(block) if uses_levels else [])
        if block.number != before.number:
            captions = {}
        if not (runs and _continues(runs[-1][-1], panel)):
            runs.append([])
            captions = {key: cell for key, cell in captions.items() if isinstance(key[1], str)}
        panel.captions = captions = captions | dict(_caption_numbers(panel))
        runs[-1].append(panel)
    return [_table(panels, kinds_of([one.block for one in panels]) if kinds_of else None) for panels in runs]


def _panel(block: Block, levels: list[Level]) -> _Panel:
    grouped: dict[Hashable, list[int]] = defaultdict(list)
    for at in range(block.width):
        if any(at in level.labels for level in levels):
            grouped[tuple(level.numbers(at) for level in levels)].append(at)
    groups = _without_repeated_labels(list(grouped.values()), block)
    under = [at for group in groups for at in group]
    words = {at: head_wording(block, at) for at in under}
    # Under each label the values are told apart by their heads, or where those fail, by their order.
    by_words = len(set(words.values())) == max(map(len, groups), default=0) and all(
        len({words[at] for at in group}) == len(group) for group in groups
    )
    order = list(dict.fromkeys(words.values()))
    keys: dict[int, Key] = {
        at: ("under", order.index(words[at]) if by_words else rank) for group in groups for rank, at in enumerate(group)
    }
    beside = [at for at in range(block.width) if at not in keys]
    keys |= {at: ("beside", rank) for rank, at in enumerate(beside)}
    return _Panel(block, levels, keys, groups or [[]])


def _without_repeated_labels(groups: list[list[int]], block: Block) -> list[list[int]]:
    """A group that is a multiple of the usual width, with its headers over again, has a label printed twice.

    p       10     12     12     20       <- four groups, although two of the labels are alike
    """
    usual = median_low(map(len, groups)) if groups else 1
    parted = []
    for group in groups:
        headers = [head_wording(block, position) for position in group]
        is_repeated = len(groups) > 2 and (usual == 1 or headers == headers[:usual] * (len(group) // usual))
        parted += [group[start : start + usual] for start in range(0, len(group), usual)] if is_repeated else [group]
    return parted


def _continues(last: _Panel, panel: _Panel) -> bool:
    def words(one: _Panel) -> dict[Key, tuple[str, ...]]:
        return {key: head_wording(one.block, at) for at, key in one.keys.items()}

    before, now = words(last), words(panel)
    if before.keys() != now.keys() or len(last.levels) != len(panel.levels) or last.block.number != panel.block.number:
        return False
    if not panel.block.has_own_heads or any(before.values()):
        return not panel.block.has_own_heads or all(same_head(before[key], now[key]) or not now[key] for key in now)
    return not any(now.values()) and (
        bool(panel.block.captions) or lines_look_alike(panel.block.rows[0], last.block.rows)
    )


def _caption_numbers(panel: _Panel) -> Iterator[tuple[Key, Cell]]:
    """Each number in a title or cut-in head, known by its place counted up from the figures, and by any symbol."""
    captions = sorted([*panel.block.captions, *spanning_captions(panel.block, panel.levels)], key=lambda one: one.index)
    numbered = [caption for caption in captions if caption.numbers]
    for height, caption in zip(range(len(numbered), 0, -1), numbered, strict=True):
        for at, number in enumerate(reversed(caption.numbers)):
            cell = caption.part(number)
            yield ("caption", (height, at)), cell
            if number.symbol:
                yield ("caption", number.symbol), cell


def _table(panels: list[_Panel], kinds: Kinds) -> Table:
    records = [
        Record(number, row)
        for number, panel in enumerate(panels)
        for row in range(len(panel.block.rows))
        for _ in panel.groups
    ]
    first = panels[0]
    table = Table(
        records, [], [], [one.text for one in first.block.captions], first.block.number, first.block.is_turned
    )
    stub: list[tuple[Field, list[list[Cell]]]] = []
    for key in dict.fromkeys(key for _, key in sorted(first.keys.items())):
        column = Field(key[0], _cells(panels, key), _heads(first, key))
        printed = [one for one in column.distinct[:2_000] if one.reading.kind != "ditto"]
        if 2 * sum(cell.is_numeric for cell in printed) >= len(printed) > 0:
            table.figures += _split(column, panels, kinds, table.word_columns) if kinds else [column]
        else:
            table.word_columns.append(column)
        if key[0] == "under":
            table.labels.append(Field("under", column.cells, column.heads, parents=(column,)))
            continue
        labels = [stubs.with_whole_numbers(stubs.filled(_column(panel, key))) for panel in panels]
        table.labels += _label_fields(column, _by_record(panels, labels))
        stub.append((column, labels))
    for (feet, whole), (inches, rest) in pairwise(stub):
        heads = " ".join([*feet.heads[:1], *inches.heads[:1]])
        lengths = stubs.feet_and_inches(_by_record(panels, whole), _by_record(panels, rest), heads)
        if lengths:
            table.labels.append(Field("beside", list(lengths), feet.heads[1:], parents=(feet, inches)))
    table.labels += [*_level_fields(panels), *_caption_fields(panels)]
    return table


def _column(panel: _Panel, key: Key) -> list[Cell]:
    at = next(at for at, own in panel.keys.items() if own == key)
    return [row[at] for row in panel.block.rows]


def _by_record(panels: list[_Panel], columns: list[list[Cell]]) -> list[Cell]:
    """Each row's cell, once for each record of the row."""
    return [cell for panel, column in zip(panels, columns, strict=True) for cell in column for _ in panel.groups]


def _cells(panels: list[_Panel], key: Key) -> list[Cell | None]:
    if key[0] == "beside":
        return list(_by_record(panels, [_column(panel, key) for panel in panels]))
    cells: list[Cell | None] = []
    for panel in panels:
        places = [next((at for at in group if panel.keys[at] == key), None) for group in panel.groups]
        cells += [None if at is None else row[at] for row in panel.block.rows for at in places]
    return cells


def _heads(panel: _Panel, key: Key) -> list[str]:
    """The words over the field's first column. A spanner that was typed over only some of its columns counts too."""
    places = [at for at, own in sorted(panel.keys.items()) if own == key]
    texts = (next((line[at].text for at in places if line[at].text), "") for line in reversed(panel.block.heads))
    return [text for text in dict.fromkeys(texts) if text]


def _label_fields(printed: Field, labels: list[Cell]) -> list[Field]:
    parts = stubs.parts_of(labels)
    heads, hints = (printed.heads, []) if len(parts) == 1 else ([], printed.heads)
    return [Field(printed.place, list(part), heads, hints + printed.hints, (printed,)) for part in parts]


def _level_fields(panels: list[_Panel]) -> Iterator[Field]:
    for depth, level in enumerate(panels[0].levels):
        cells: list[Cell] = []
        for panel in panels:
            own = panel.levels[depth].labels
            unlabelled = next(iter(own.values())).saying("?")
            labels = stubs.with_whole_numbers([own.get(group[0], unlabelled) for group in panel.groups])
            cells += labels * len(panel.block.rows)
        yield from _label_fields(Field("level", list(cells), level.names, [level.corner]), cells)


def _caption_fields(panels: list[_Panel]) -> Iterator[Field]:
    """One for each symbol, and one for each other place."""
    keys = sorted(
        {key: None for panel in panels for key in panel.captions}, key=lambda key: not isinstance(key[1], str)
    )
    seen = set()
    for key in keys:
        cells = tuple(panel.captions.get(key) for panel in panels)
        if cells not in seen:
            seen.add(cells)
            sizes = (len(panel.block.rows) * len(panel.groups) for panel in panels)
            words = [cell.printed.text for cell in cells if cell][:1]
            yield Field(
                "caption", [cell for cell, size in zip(cells, sizes, strict=True) for _ in range(size)], [], words
            )


def _split(column: Field, panels: list[_Panel], kinds: list[Hashable], word_columns: list[Field]) -> list[Field]:
    """A field for each kind of line, headed by the words that begin such lines, or by their cut-in head."""
    captions = last_captions([panel.block for panel in panels])
    rows = [(panel, caption) for panel, caption in zip(panels, captions, strict=True) for _ in panel.block.rows]
    by_record = [(kind, caption) for kind, (panel, caption) in zip(kinds, rows, strict=True) for _ in panel.groups]
    fields = []
    for kind in dict.fromkeys(kinds):
        own = [at for at, (other, _) in enumerate(by_record) if other == kind]
        cells = [cell if other == kind else None for cell, (other, _) in zip(column.cells, by_record, strict=True)]
        words = [Counter(cell.text for at in own if (cell := one.cells[at]) and cell.is_words) for one in word_columns]
        heads = [text for counts in reversed(words) for text, _ in counts.most_common(1)]
        if len({wording(by_record[at][1]) for at in own}) == 1 < len(set(map(wording, captions))):
            heads.append(by_record[own[0]][1])
        fields.append(Field(column.place, cells, heads, column.heads, (column,)))
    return [one for one in fields if one.distinct]
