"""Putting back the digits that a table-maker prints only now and then."""

import re
from dataclasses import replace
from decimal import Decimal
from itertools import compress, pairwise

from tablegen.basics.decimals import places_of, plain_text
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Field, Table

# With fewer, the short figures could be misprints that have lost their points. Those must be reported, not repaired.
_MIN_ABRIDGED = 3
_MIN_SHARE_ABRIDGED = 1 / 3
_MIN_SHARE_IN_ORDER = 3 / 4  # This allows for a misprint, which puts two steps out of order.
_MIN_LAST_DIGITS = 3  # Two columns headed 0 and 1 could be anything.


def with_leading_digits(column: list[Cell]) -> list[Cell]:
    """Give each short figure the first digits, and the point, of the last full one, if that puts the column in order.

    | .20 | 0.246 |
    | 22  | 70    |   <- .22 and 0.270
    | 24  | 92    |
    | .26 | 0.311 |
    | 28  | 28    |

    A column that is as orderly as it stands, such as 4.5, 6, 7.5, 9, is left alone.
    """
    completed, full = [], ""
    for cell in column:
        full = cell.text if re.fullmatch(r"[0-9]*[.,·][0-9]+", cell.text) else full
        is_abridged = cell.text.isascii() and cell.text.isdigit() and len(cell.text) <= len(re.split("[.,·]", full)[-1])
        completed.append(cell.with_text(full[: -len(cell.text)] + cell.text) if is_abridged else cell)
    short = [old.text for old, new in zip(column, completed, strict=True) if new is not old]
    figures = [(new, new is not old) for old, new in zip(column, completed, strict=True) if new.is_figure]
    if len(short) < max(_MIN_ABRIDGED, _MIN_SHARE_ABRIDGED * len(figures)) or len(set(map(len, short))) > 1:
        return column
    steps = [_number(after) - _number(before) for (before, _), (after, _) in pairwise(figures)]
    follows_a_full_one = [is_short and not was_short for (_, was_short), (_, is_short) in pairwise(figures)]
    first_steps = list(compress(steps, follows_a_full_one))
    as_printed = [
        _number(after) - _number(before) for before, after in pairwise(one for one in column if one.is_figure)
    ]
    for sign in (1, -1):
        is_better = sum(step * sign > 0 for step in steps) > sum(step * sign > 0 for step in as_printed)
        if is_better and _are_in_order(steps, sign) and _are_in_order(first_steps, sign):
            return completed
    return column


def _are_in_order(steps: list[Decimal], direction: int) -> bool:
    return sum(step * direction > 0 for step in steps) >= _MIN_SHARE_IN_ORDER * len(steps)


def _number(cell: Cell) -> Decimal:
    return cell.content.number or Decimal(0)


def with_last_digits_across(table: Table) -> Table | None:
    """The table with its stub and its one level joined into one label, if the level may only continue the stub.

    | p    | .000 | .001 | .002 |
    | .005 | .319 | .344 | .365 |   <- .005, .006 and .007
    | .010 | .418 | .433 | .446 |

    Headers such as 0, 1 and 2 may also be the next digit of the stub, as in a table of logarithms.
    """
    stubs = [label for label in table.labels if label.place == "beside" and label.distinct]
    if len(table.levels) != 1 or not stubs:
        return None
    stub, level = stubs[0], table.levels[0]
    down, across = (sorted({_number(cell) for cell in field.distinct if cell.is_figure}) for field in (stub, level))
    if len(down) < 2 or len(across) < _MIN_LAST_DIGITS or across[0] != 0:
        return None
    step, next_place = min(b - a for a, b in pairwise(down)), Decimal(1).scaleb(-max(map(places_of, down)) - 1)
    ways = [(Decimal(1), Decimal(1))] if across[-1] < step else []
    if all(number in range(10) for number in across):
        ways += [(Decimal(1), next_place), *([(Decimal(10), Decimal(1))] if places_of(step) <= 0 else [])]
    joined = [_joined(stub, level, *way) for way in ways]
    others = [label for label in table.labels if label not in (stub, level)]
    return replace(table, labels=[*joined, *others]) if joined else None


def _joined(stub: Field, level: Field, stub_weight: Decimal, level_weight: Decimal) -> Field:
    def label(down: Cell | None, across: Cell | None) -> Cell | None:
        if not (down and across and down.is_figure):
            return down
        number = stub_weight * _number(down) + level_weight * _number(across)
        return down.with_text(plain_text(number) if across.is_figure else "?")

    return Field(
        "under", list(map(label, stub.cells, level.cells)), stub.headers, parents=(*stub.columns, *level.columns)
    )
