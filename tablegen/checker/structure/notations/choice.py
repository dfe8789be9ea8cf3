"""Deciding a field's notation, once for all its cells."""

import re

from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.notations.left_out_digits import LEADING_DIGITS, WHOLE_PARTS
from tablegen.checker.structure.notations.model import NEVER, Column, Notation
from tablegen.checker.structure.notations.parts import DASH_FOR_ZERO, IN_PARTS
from tablegen.checker.structure.notations.scale import POWER_OF_TEN, ROUNDED_TO_FRACTIONS
from tablegen.checker.structure.notations.signs import SIGN_CARRIED

PLAIN = Notation("plain", lambda column, heads: column, lambda printed, read, heads: False, NEVER)

# The first that is likely is taken, so those that the heads name come first.
NOTATIONS = {
    notation.name: notation
    for notation in (
        *IN_PARTS,
        POWER_OF_TEN,
        SIGN_CARRIED,
        LEADING_DIGITS,
        WHOLE_PARTS,
        *ROUNDED_TO_FRACTIONS,
        DASH_FOR_ZERO,
        PLAIN,
    )
}

_CELLS_SEEN = 1_000  # A field shows its notation long before this.


def notated(columns: list[Column], heads: str, stated: str = "") -> dict[Cell, Cell]:
    """Each cell that the field's notation reads in its own way, with that reading. The user may have `stated` it."""
    notation = NOTATIONS[stated] if stated else _likeliest(columns, heads)
    changes = {}
    for column in columns:
        for old, new in zip(column, notation.read(column, heads), strict=True):
            if new is not old:
                new.notation, changes[old] = notation.name, new
    return changes


def _likeliest(columns: list[Column], heads: str) -> Notation:
    seen = [column[:_CELLS_SEEN] for column in columns[: _CELLS_SEEN // max(len(columns[0]), 1) + 1]]
    printed = [cell for column in seen for cell in column]
    text = "\n".join([heads, *(cell.text for cell in printed if cell.is_numeric)])
    for notation in NOTATIONS.values():
        if re.search(notation.sign, text):
            read = [cell for column in seen for cell in notation.read(column, heads)]
            if read != printed and notation.is_likely(printed, read, heads):
                return notation
    return PLAIN
