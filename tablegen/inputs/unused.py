"""Columns that no header claims. One may hold an input all the same, which would otherwise be defaulted in silence."""

import logging
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import lru_cache

import numpy as np

from tablegen.basics import units
from tablegen.basics.spelling import loose_spelling
from tablegen.engine.points import Points
from tablegen.errors import listing, quoted, some_of
from tablegen.inputs.headers import InputColumn, is_a_mark, is_a_strength
from tablegen.inputs.method import Method
from tablegen.reading.cells import read_cell
from tablegen.reading.headers import symbol_and_unit
from tablegen.solvers.model import Quantity
from tablegen.solvers.spans import support
from tablegen.spec.model import Spec

log = logging.getLogger(__name__)

_ALIKE_ENOUGH = 0.75  # By difflib's measure, which passes one wrong letter in a short word.
_SUPPORT_OF = {choice: choice for choice in support.choices} | dict(support.synonyms)
_A_SUPPORT = re.compile(
    rf"(?i)(?<![^\W\d])({'|'.join(map(re.escape, sorted(_SUPPORT_OF, key=len, reverse=True)))})(?:s|ed)?(?![^\W\d])"
)
# The words by which a header speaks of a stress, a ratio, a load or a size, and of the thing that it belongs to.
_KINDS = {
    r"stress|allow|permiss|[pk]si\b|mpa\b|σ|f_?[cs]\b": (units.STRESS,),
    r"ratio|modul": (units.RATIO,),
    r"load|moment|thrust": (units.LINE_LOAD, units.FORCE, units.MOMENT),
    r"size|width|breadth|depth|thick|span|length|height|diam|area": (units.LENGTH, units.AREA),
}
_SUBJECT = re.compile("modul|concrete|steel|shear|bond|load")


def _takes_a_support(method: Method) -> bool:
    return support.name in method.inputs and bool(method.inputs[support.name].choices)


def with_supports_found(
    columns: list[InputColumn], unclaimed: Mapping[int, Sequence[str]], method: Method
) -> list[InputColumn]:
    """The columns, with the one among the `unclaimed` that holds the supports, if no header has named those."""
    if not _takes_a_support(method) or any(support.name in column.names for column in columns):
        return columns
    found = [position for position, cells in unclaimed.items() if _holds_supports(cells)]
    return [*columns, InputColumn(found[0], (support.name,))] if len(found) == 1 else columns


def _holds_supports(cells: Iterable[str]) -> bool:
    """Whether a column holds nothing but supports, whatever its header may be."""
    words = {cell.lower().strip(" .") for cell in set(cells) if read_cell(cell).kind not in ("blank", "dash", "ditto")}
    return bool(words) and words <= _SUPPORT_OF.keys()


@lru_cache(maxsize=4096)
def _supports_named_in(cell: str) -> frozenset[str]:
    return frozenset(_SUPPORT_OF[word.lower()] for word in _A_SUPPORT.findall(cell))


def doubts_of_support(spec: Spec, given: Points, notes: Mapping[str, Sequence[str]]) -> tuple[bool, dict[int, str]]:
    """Whether the support was defaulted, and the points at which a note names another one than is taken.

    `notes` has each unused column's cells at these points, by the words that name the column.
    """
    if support.name not in given.inputs or not spec.terms[support.name].quantity.choices:
        return False, {}
    doubts, is_defaulted = {}, support.name in spec.defaulted and "divisor" not in given.inputs
    for title, cells in notes.items():
        for point in (point for point, cell in enumerate(cells) if _supports_named_in(cell)):
            taken = _support_at(given, point, spec)
            if taken and _supports_named_in(cells[point]) - {taken}:
                doubts[point] = f"It has {quoted(cells[point])} under {title}, but its support is taken as {taken}."
                doubts[point] += " Give it in a column headed Support." if is_defaulted else ""
    return is_defaulted, doubts


def _support_at(given: Points, point: int, spec: Spec) -> str:
    """A divisor that is given alone stands for the support that it suits."""

    def value_of(name: str) -> float:
        return float(np.broadcast_to(given.inputs[name].floats, given.size)[point])

    if support.name in spec.defaulted and "divisor" in given.inputs:
        return "cantilever" if value_of("divisor") <= 2 else "simple" if value_of("divisor") <= 8 else "continuous"
    return "" if np.isnan(value_of(support.name)) else support.choices[int(value_of(support.name))]


def strengths_sentence(headers: Sequence[str]) -> str:
    strengths = [quoted(header) for header in headers if is_a_strength(header)]
    if len(strengths) > 1:
        return f"The columns {listing(strengths)} are strengths, not allowed stresses, and were not used."
    return f"The column {strengths[0]} is a strength, not an allowed stress, and was not used." if strengths else ""


def warn_of_unused(headers: Sequence[str], method: Method, given: Collection[str]) -> None:
    """Name the unused columns. Say which are strengths, and which resemble an input that is left to its default."""
    if others := [quoted(header) for header in headers if not is_a_strength(header) and not is_a_mark(header)]:
        log.warning(
            "%s: %s.", "these columns are not used" if others[1:] else "this column is not used", some_of(others)
        )
    if sentence := strengths_sentence(headers):
        log.warning("%s", sentence)
    spelt = {
        loose_spelling(symbol_and_unit(header[:200])[0]): header for header in headers if not is_a_strength(header)
    }
    for name in sorted({*method.base.defaulted, *method.base.solver.optional}.difference(given)):
        quantity = method.inputs[name]
        if header := _resembling((name, quantity.meaning, *quantity.headers), spelt):
            default = f"is taken as {quantity.default}" if quantity.default else "is left to its default"
            log.warning(
                "the column %s is not used, and %s %s. If it holds %s, give it that header.",
                *(quoted(header), name, default, name),
            )


def spoken_of(header: str, method: Method) -> list[str]:
    """The inputs given for all members that a header may be about, as "Stress (1912)" may be about f_c or f_s."""
    kinds = {kind for words, own in _KINDS.items() if re.search(rf"(?i)(?<![a-z])(?:{words})", header) for kind in own}
    subjects = set(_SUBJECT.findall(header.lower()))

    def may_be_meant(quantity: Quantity) -> bool:
        own = _SUBJECT.findall(quantity.meaning.lower())[:1]
        is_of_another_subject = subjects and own and own[0] not in subjects
        return quantity.dimension in kinds and not quantity.choices and not is_of_another_subject

    return [] if is_a_strength(header) else [name for name in method.shared if may_be_meant(method.inputs[name])]


def _resembling(spellings: Iterable[str], headers: Mapping[str, str]) -> str:
    """A symbol of one or two letters resembles too much to be of use."""
    for spelling in (spelling for spelling in map(loose_spelling, spellings) if len(spelling.rstrip("'")) > 2):
        holding = [header for header in headers if spelling in header]
        if near := holding or get_close_matches(spelling, headers, 1, _ALIKE_ENOUGH):
            return headers[near[0]]
    return ""


def basis_of(lists: Mapping[str, Sequence[str]]) -> list[str]:
    """A sentence for each list that is not empty, under its lead."""
    return [f"{lead}: {listing(items)}." for lead, items in lists.items() if items]
