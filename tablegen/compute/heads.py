"""Which column of a frame holds which input, for `solve`. Schedules have stricter rules of their own."""

import logging
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.basics.spelling import loose_spelling
from tablegen.errors import InputError, quoted
from tablegen.solvers.model import Quantity

log = logging.getLogger(__name__)

_WITH_UNIT = re.compile(r"(.+?) ?(?:[(\[]([^()\[\]]+)[)\]]|, ?(.+))")
_WITHOUT_UNIT = re.compile(r" ?[(\[,].*")
_ALIKE_ENOUGH = 0.75  # by difflib's measure, which passes one wrong letter in a short word


class InputColumn(NamedTuple):
    position: int
    unit: str


def named_by(head: object, inputs: Mapping[str, Quantity]) -> tuple[list[str], str]:
    """The inputs that a head may stand for, by name, symbol or meaning, and the unit that it states."""
    text = one_line(str(head))[:200]
    parts = _WITH_UNIT.fullmatch(text)
    for words, unit in [(text, ""), *([(parts[1], parts[2] or parts[3])] if parts else [])]:
        if words in inputs:
            return [words], unit
        found = [
            name
            for name, quantity in inputs.items()
            if loose_spelling(words) in map(loose_spelling, filter(None, [name, quantity.shown_as, quantity.meaning]))
        ]
        if found:
            return found, unit
    return [], ""


def input_columns(
    heads: Sequence[object], inputs: Mapping[str, Quantity], others: Collection[str], exact: Collection[str]
) -> dict[str, InputColumn]:
    """The column of each input that has one. A header that is exactly one of the names in `others` is not an input.

    The `exact` inputs are known only by their own names, so that an older frame's V or T is not taken for v or t.
    """
    claims: dict[str, list[InputColumn]] = {}
    for position, head in enumerate(heads):
        names, unit = ([], "") if head in others and head not in inputs else named_by(head, inputs)
        names = [name for name in names if name not in exact or _WITHOUT_UNIT.sub("", str(head)) == name]
        if len(names) > 1:
            raise InputError(
                f"the column {quoted(head)} may be {' or '.join(names)}. Give it one of those names as its header."
            )
        for name in names:
            claims.setdefault(name, []).append(InputColumn(position, unit))
    return {name: _one_column(name, columns, heads, inputs[name]) for name, columns in claims.items()}


def _one_column(name: str, columns: list[InputColumn], heads: Sequence[object], quantity: Quantity) -> InputColumn:
    """D and d are often two quantities. So for a symbol of one letter the case decides, and a warning says how."""
    texts = {column: str(heads[column.position]).strip() for column in columns}
    other_case = [
        column for column, text in texts.items() if len(name) == 1 and re.match(rf"{name.swapcase()}\b", text)
    ]
    chosen = [column for column in columns if column not in other_case] or other_case
    if len(chosen) > 1:
        first, second = (quoted(heads[column.position]) for column in chosen[:2])
        raise InputError(f"the columns {first} and {second} both give {name}. Rename one, or leave it out.")
    for column in other_case:
        how = "taken as" if column in chosen else "not taken as"
        meaning = f" ({quantity.meaning.lower()})" if quantity.meaning else ""
        log.warning(
            "the column %s was %s %s%s. If that is wrong, rename it.", quoted(texts[column]), how, name, meaning
        )
    return chosen[0]


def warn_of_misspelling(unused_heads: Iterable[object], defaulted: Iterable[Quantity]) -> None:
    """An input that has a default would otherwise take it in silence."""
    heads = {loose_spelling(str(head)[:200]): head for head in unused_heads}
    for quantity in (quantity for quantity in defaulted if len(loose_spelling(quantity.name).rstrip("'")) > 1):
        name = loose_spelling(quantity.name)
        near = [head for head in heads if name in head] or get_close_matches(name, heads, 1, _ALIKE_ENOUGH)
        if near:
            default = f"is taken as {quantity.default}" if quantity.default else "is left to its default"
            log.warning(
                "the column %s is not used, and %s %s. If it holds %s, give it that header.",
                *(quoted(heads[near[0]]), quantity.name, default, quantity.name),
            )
