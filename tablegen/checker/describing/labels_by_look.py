"""Which columns of a table hold its labels, and what its fields are called, where no formula can tell."""

import re
from collections import Counter
from collections.abc import Hashable, Iterator
from itertools import pairwise, product
from statistics import fmean
from textwrap import shorten

from tablegen.basics.richtext import one_line
from tablegen.checker.describing.description import LABELS
from tablegen.checker.describing.roles import DescribedTable, Role, numbers_of
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import could_be_labels, numbers_in
from tablegen.checker.structure.marks import decimal_marks
from tablegen.checker.structure.model import Field, Table
from tablegen.checker.structure.stubs import filled
from tablegen.errors import InputError
from tablegen.formula.parse import require_symbol

DISTINCT_SHARE = 0.85  # The labels tell the records apart, although a few may be misprinted or missing.

_MAX_STUB_COLUMNS = 4  # Printed tables seldom have more.
_MAX_STUBS_PROPOSED = 2  # A third choice is hardly ever right.
_CELLS_SEEN = 500  # A column shows whether it is labels long before this.

# What it costs, in bits, to take a column for the stub. Labels usually come first, and are round and evenly spaced.
_NOT_THE_FIRST = 2.0
_UNEVEN_STEPS = 2.0  # It is the cost if no two steps are alike.
_PER_DIGIT = 0.7  # It is paid for each significant digit beyond two.
_OTHER_DECIMAL_MARK = 0.5  # This only settles ties.

_HEADER_LINES, _LONGEST_NAME = 4, 48  # A longer name would swamp a law or a finding.
_WORDS_IN_A_SYMBOL = 2  # A law must stay short enough to type.
_MINOR_WORDS = {"of", "in", "per", "the", "by", "for", "at", "to", "value", "values"}


def ways_to_describe(tables: list[Table], options: Options) -> Iterator[tuple[list[DescribedTable], float]]:
    """The tables with their likeliest labels, and then with their next likeliest. Each way comes with its cost."""
    ways = {table: _ways(table, options) for table in tables if table.figures}
    for rank in range(max(map(len, ways.values()), default=1)):
        chosen = {table: own[min(rank, len(own) - 1)] for table, own in ways.items()}
        names = _Names(options)
        described = [_described(table, stub, mark, names) for table, (_, stub, mark) in chosen.items()]
        yield [one for one in described if one.values], max(cost for cost, _, _ in chosen.values()) if chosen else 0


def _ways(table: Table, options: Options) -> list[tuple[float, list[Field], str]]:
    marks = [options.decimal_mark] if options.decimal_mark else decimal_marks(table)
    likeliest, *others = sorted(_stubs(table, options), key=lambda one: one[0]) or [(0, [])]
    # A rival stub must leave some other figures. Any table would run smoothly with its two columns changed round.
    others = [one for one in others if len(table.figures) > len(one[1]) + len(likeliest[1])]
    stubs = [likeliest, *others][:_MAX_STUBS_PROPOSED]
    return sorted(
        (
            (cost - stubs[0][0] + _OTHER_DECIMAL_MARK * rank, stub, mark)
            for (cost, stub), (rank, mark) in product(stubs, enumerate(marks))
        ),
        key=lambda way: way[0],
    )


def _stubs(table: Table, options: Options) -> Iterator[tuple[float, list[Field]]]:
    """Each run of columns that tells the rows apart, with its cost. Only the first column may be out of order.

    | Circumference | Area  | Diameter |   <- the last column is the likeliest stub
    | 3.142         | 0.785 | 1        |
    | 6.283         | 3.142 | 2        |
    | 9.425         | 7.069 | 3        |
    """
    columns = _label_columns(table)
    if stated := [label for labels in columns for label in labels if _is_stated(label, table, options)]:
        yield 0, stated
        return
    above = [_keys(label) for label in _in_headers(table)] + [[record.block for record in table.records]]
    for first in dict.fromkeys([0, 1, len(columns) // 2, len(columns) - 1]):
        stub: list[Field] = []
        for labels in columns[max(first, 0) : first + _MAX_STUB_COLUMNS]:
            stub += labels
            comes_first = stub[0].columns[0] is next(iter(table.figures), None) and not _has_names(table)
            if len(set(zip(*above, *map(_keys, stub), strict=True))) >= DISTINCT_SHARE * len(table.records):
                if comes_first or any(could_be_labels(end.distinct[:_CELLS_SEEN]) for end in (stub[0], stub[-1])):
                    yield _cost(stub[0]) + (_NOT_THE_FIRST if first else 0), stub
                break


def _label_columns(table: Table) -> list[list[Field]]:
    """The labels that each column could give. Two columns that make one number, as feet and inches do, are one."""
    beside = [label for label in table.labels if label.place == "beside" and len(set(_keys(label))) > 1]
    joined = {column: label for label in beside if _is_in_two_columns(label) for column in label.parents}
    columns: dict[Field, dict[Field, None]] = {}
    for label in (joined.get(label.columns[0], label) for label in beside if len(label.parents) < 2):
        columns.setdefault(label.columns[0], {})[label] = None
    return list(map(list, columns.values()))


def _is_in_two_columns(label: Field) -> bool:
    """Any column under 12 could be inches. It is taken so only if the feet beside it stay the same for several rows."""
    return len(label.parents) > 1 and len({cell.text for cell in label.parents[0].distinct}) < len(set(_keys(label)))


def _in_headers(table: Table) -> list[Field]:
    return [label for label in table.labels if label.place in ("level", "caption") and len(set(_keys(label))) > 1]


def _is_stated(label: Field, table: Table, options: Options) -> bool:
    if not options.description.confirmed:
        return False
    axis, numbers = numbers_of(label, table)
    return not options.description.having(axis, LABELS).isdisjoint(numbers)


def _keys(label: Field) -> list[Hashable]:
    return [cell and (cell.content.number if cell.is_figure else cell.text) for cell in label.cells]


def _has_names(table: Table) -> bool:
    """Whether the rows begin with names in words. The numbers that follow are then seldom labels."""
    first = next((column for column in table.word_columns if column.distinct), None)
    return first is not None and first.positions[0] < table.figures[0].positions[0]


def _steps(label: Field) -> list[float]:
    numbers = [cell.content.number for cell in label.distinct[:_CELLS_SEEN] if cell.is_figure]
    return [float(after - before) for before, after in pairwise(number for number in numbers if number is not None)]


def _cost(label: Field) -> float:
    steps = _steps(label)
    even_share = fmean([before == after for before, after in pairwise(steps)] or [0])
    contents = (
        cell.content for cell in label.distinct[:_CELLS_SEEN] if cell.is_figure and not cell.content.denominator
    )
    digits = fmean([len(content.number.normalize().as_tuple().digits) for content in contents if content.number] or [0])
    return _UNEVEN_STEPS * (1 - even_share) + _PER_DIGIT * max(digits - 2, 0)


def _described(table: Table, stub: list[Field], mark: str, names: "_Names") -> DescribedTable:
    taken = {column for label in stub for column in label.columns}
    figures = [field for field in table.figures if taken.isdisjoint(field.columns)]
    row_names = [] if stub else [_filled(column) for column in table.word_columns[:1] if _has_names(table)]
    inputs = [names.role(label, table) for label in [*_in_headers(table), *row_names, *stub]]
    for_all = tuple(role.name for role in inputs)
    beside_levels = tuple(role.name for role in inputs if role.field.place != "level")
    values = [names.role(field, table, for_all if field.place == "under" else beside_levels) for field in figures]
    return DescribedTable(table, mark, inputs, values)


def _filled(column: Field) -> Field:
    cells = [cell for cell in column.cells if cell]
    return Field(column.place, list(filled(cells)), column.headers) if len(cells) == len(column.cells) else column


class _Names:
    """Gives each field of a sheet words and a symbol that no other has. A name that the user gave is used for both."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._counts: Counter[str] = Counter()
        self._heads: set[str] = set()

    def role(self, field: Field, table: Table, needs: tuple[str, ...] | None = None) -> Role:
        """Only a field of figures has `needs`."""
        axis, numbers = numbers_of(field, table)
        given = self._options.description.stated(axis, "name").get(numbers[0], "") if numbers else ""
        is_flagged = bool(given) or not self._options.description.stated(axis, "role").keys().isdisjoint(numbers)
        heads = given or _words_over(field, table)
        words = f"{heads} ({_place(field)})" if heads in self._heads else heads or _place(field)
        self._heads.update(filter(None, [heads]))
        symbol = _symbol(heads) or ("y" if needs is not None else "z" if field.place == "level" else "x")
        self._counts[symbol] += 1
        symbol += f"_{self._counts[symbol]}" if self._counts[symbol] > 1 else ""
        return Role(field, symbol, "flag" if is_flagged else "look", needs=needs or (), words=words)


def _words_over(field: Field, table: Table) -> str:
    """Labels such as n = 15 name themselves. A field under the header levels does not take their numbers or names."""
    if field.distinct and field.distinct[0].symbol:
        return field.distinct[0].symbol
    headers = field.headers[:1] if field.place == "level" else field.headers or field.columns[0].headers
    if field.place == "under":
        of_levels = {name for level in table.levels for name in level.headers[:1]}
        headers = [header for header in headers if header not in of_levels and not numbers_in(header)]
    for count in range(_HEADER_LINES, 0, -1):
        words = one_line(" ".join(reversed(headers[:count]))).replace("_", "").rstrip(".,:; ")
        if len(words) <= _LONGEST_NAME:
            break
    return shorten(words, _LONGEST_NAME, placeholder="…") if re.search(r"[^\W\d]", words) else ""


def _place(field: Field) -> str:
    if field.place in ("beside", "under") and field.positions:
        return "the figure" if field.place == "under" else f"column {field.positions[0] + 1}"
    return "header" if field.place == "level" else "subheading"


def _symbol(words: str) -> str:
    major = [word for word in re.findall(r"\b[A-Za-z][A-Za-z0-9_]*", words) if word.lower() not in _MINOR_WORDS]
    try:
        require_symbol(symbol := "_".join(major[:_WORDS_IN_A_SYMBOL]))
    except InputError:
        return ""
    return symbol
