"""Tables whose headers only continue the stub, as those of logarithms do."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise

from tablegen.basics.decimals import places_of, plain_text
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Field, Table
from tablegen.checker.structure.notations.model import number_in

_MIN_LAST_DIGITS = 3  # Two columns headed 0 and 1 could be anything.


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
    down, across = (sorted({number_in(cell) for cell in field.distinct if cell.is_figure}) for field in (stub, level))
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
        number = stub_weight * number_in(down) + level_weight * number_in(across)
        return down.with_text(plain_text(number) if across.is_figure else "?")

    return Field(
        "under", list(map(label, stub.cells, level.cells)), stub.headers, parents=(*stub.columns, *level.columns)
    )
