"""From the rows of heads above some figures to what each column holds."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from tablegen.audit.meaning.spanners import spread_spanners
from tablegen.audit.meaning.vocabulary import Match, Meaning, Setting, Vocabulary
from tablegen.audit.reading.cells import is_unit, read_cell
from tablegen.audit.reading.rows import Row
from tablegen.errors import InputError, listing, quoted
from tablegen.spec.model import Spec


@dataclass(eq=False)
class Column:
    """A column of the file. That of a value also knows the columns that hold its inputs."""

    position: int
    head: str
    name: str | None = None
    match: Match = Match.EXACT
    unit: str = ""
    settings: Mapping[str, Setting] = field(default_factory=dict)
    inputs: "dict[str, Column]" = field(default_factory=dict)


@dataclass(frozen=True)
class Header:
    width: int
    inputs: list[Column]
    values: list[Column]
    unused: list[Column]


@dataclass(frozen=True)
class Clues:
    """What is known besides the heads. `value` is the one that a wide table holds, if anyone has said."""

    spec: Spec
    vocabulary: Vocabulary
    value: str | None


def read_header(rows: list[Row], width: int, clues: Clues) -> Header:
    vocabulary = clues.vocabulary
    width = max(width, *(len(row.cells) for row in rows))
    columns = [
        Column(position, " ".join(" ".join(row.cell(position) for row in rows).split())) for position in range(width)
    ]
    numbers, across = _numbers_across(rows, clues)
    for depth, row in enumerate(rows):
        meanings = [vocabulary.meaning(row.cell(position)) for position in range(width)]
        if depth < len(rows) - 1:
            meanings = spread_spanners(meanings, row, rows[depth + 1 :], vocabulary)
        for column, meaning in zip(columns, meanings, strict=True):
            _apply(column, meaning, row.cell(column.position))
    if numbers:
        _set_across(columns, numbers, across, clues)
    _name_wide_columns(columns, clues)

    inputs = [column for column in columns if column.name in vocabulary.inputs]
    values = [column for column in columns if column.name and column not in inputs]
    used = [column for table in _side_by_side(inputs, values) for column in _best_of_each(table, vocabulary)]
    return Header(
        max(len(row.cells) for row in rows),
        [column for column in inputs if column in used],
        [column for column in values if column in used],
        [column for column in columns if column not in used],
    )


def _apply(column: Column, meaning: Meaning, text: str) -> None:
    if is_unit(text) and (column.name or column.settings):
        meaning = Meaning(unit=text.strip("()[] "))
    elif text and not meaning and column.name and read_cell(text).kind == "words":
        column.match = max(column.match, Match.AMONG_WORDS)  # as with 'measured' under 'k'
    column.settings = {**column.settings, **meaning.settings}
    if meaning.name:
        column.name, column.match, column.unit = meaning.name, meaning.match, meaning.unit
    elif meaning.unit and column.name and not _is_under_setting(column, meaning):
        column.unit = meaning.unit
    elif meaning.unit and column.settings:
        name = list(column.settings)[-1]
        column.settings = {**column.settings, name: replace(column.settings[name], unit=meaning.unit)}


def _is_under_setting(column: Column, meaning: Meaning) -> bool:
    """Whether a unit on a line of its own belongs to 'span = 8' just above it, rather than to the value."""
    before_unit = column.head.rpartition(meaning.unit)[0].rstrip("([ ")
    return any(before_unit.endswith(setting.text) for setting in column.settings.values())


def _numbers_across(rows: list[Row], clues: Clues) -> tuple[dict[int, str], str | None]:
    """The bare numbers among the heads by column, and the input that the heads say they are values of."""
    vocabulary = clues.vocabulary
    for depth, row in enumerate(rows):
        numbers = {
            position: text
            for position, text in enumerate(row.cells)
            if read_cell(text).kind == "figure" and text not in vocabulary.mapping
        }
        if numbers:
            meanings = [vocabulary.meaning(upper.cell(position)) for upper in rows[:depth] for position in numbers]
            named = [meaning.name for meaning in meanings if meaning.name in vocabulary.inputs]
            beside = [vocabulary.meaning(text) for upper in rows for text in upper.cells]
            named += [meaning.across for meaning in beside if meaning.across]
            named += [name for meaning in map(vocabulary.meaning, row.cells) for name in meaning.settings]
            return numbers, next(iter(named), None)
    return {}, None


def _set_across(columns: list[Column], numbers: dict[int, str], across: str | None, clues: Clues) -> None:
    spec = clues.spec
    stub = [column for column in columns[: min(numbers)] if not column.settings]
    across = across or _implied_across(stub, list(numbers.values()), spec)
    unit = next((column.unit for column in columns if column.name == across and column.position in numbers), "")
    for position, text in numbers.items():
        column = columns[position]
        column.settings = {**column.settings, across: Setting(text, read_cell(text).unit or unit)}
        if column.name == across:
            column.name, column.unit = None, ""
    if len(stub) == len(spec.layout.rows) == 1 and not stub[0].head:
        stub[0].name = spec.layout.rows[0]


def _implied_across(stub: list[Column], numbers: list[str], spec: Spec) -> str:
    """The input that bare numbers are values of: the one left over in the layout, or else the one with no value."""
    down = {column.name for column in stub}
    laid_out = spec.layout.columns
    if down & set(laid_out):  # the file is the other way round
        laid_out = [*laid_out, *spec.layout.rows]
    left_over = [name for name in laid_out if name not in down]
    choices = left_over or [name for name in spec.input_names if name not in down and name not in spec.axes]
    if len(choices) != 1:
        raise InputError(
            f"the heads {listing(numbers[:4])} are bare numbers, and it is ambiguous which input they are values of. "
            f"Write them as '{(choices or spec.input_names)[-1]} = {numbers[0]}'."
        )
    return choices[0]


def _name_wide_columns(columns: list[Column], clues: Clues) -> None:
    """A column headed only 'n = 12' holds the table's one value."""
    nameless = [column for column in columns if column.settings and not column.name]
    named = {column.name for column in columns if column.settings and column.name}
    if not nameless or named:
        return
    choices = [clues.value] if clues.value else list(clues.spec.values)
    if len(choices) > 1:
        raise InputError(
            f"it is ambiguous which value the column {quoted(nameless[0].head)} holds: {clues.spec.name} has "
            f"{listing(choices)}. Say which, as in --value {choices[0]}."
        )
    for column in nameless:
        column.name = choices[0]


def _side_by_side(inputs: list[Column], values: list[Column]) -> list[list[Column]]:
    """A long table is often printed in two halves, side by side. The second begins where an input comes again."""
    tables: list[list[Column]] = [[]]
    for column in sorted(inputs + values, key=lambda column: column.position):
        table = tables[-1]
        if column in inputs and table and column.head == table[0].head and table[-1] in values:
            tables.append([])
        tables[-1].append(column)
    return tables


def _best_of_each(table: list[Column], vocabulary: Vocabulary) -> list[Column]:
    """Of columns that name the same thing, the one that names it most surely. Links values to their inputs."""
    rivals: dict[object, list[Column]] = {}
    for column in table:
        rivals.setdefault((column.name, frozenset(column.settings.items())), []).append(column)
    best = []
    for first, *others in (sorted(group, key=lambda column: column.match) for group in rivals.values()):
        if others and others[0].match == first.match:
            raise InputError(
                f"it is ambiguous whether column {first.position + 1} ({quoted(first.head)}) or column "
                f"{others[0].position + 1} ({quoted(others[0].head)}) holds {first.name}. "
                "Rename one, or choose with --map HEAD=SYMBOL."
            )
        best.append(first)
    inputs = {column.name: column for column in best if column.name and column.name in vocabulary.inputs}
    for column in best:
        column.inputs = inputs
    return best
