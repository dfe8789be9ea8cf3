"""Checking a table by the first of some specs that fits it, or else by a method of ours, or else by differences."""

import re
from collections.abc import Sequence
from contextlib import suppress

from tablegen.checker.binding.chance import is_beyond_chance
from tablegen.checker.check import run_check
from tablegen.checker.differences.outcome import Smoothness, check_by_differences
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.checker.trace import Trace
from tablegen.errors import InputError
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec

_MIN_SHARE_NEAR = 0.6  # Of the figures compared. A method that misses more is probably another table's.
_MIN_FIGURES_NEAR = 4  # Fewer would fit some table of a large book by chance.
_OUR_SUBJECT = re.compile(r"(?i)concret|b[eé]ton|reinforc|steel|stahl|neutral|modul|stress|slab|chimney|\bbars\b")
_OUR_SYMBOLS = re.compile(r"(?m)^(?:[kjpn]|f_?[cs]|C_\w)(?: ?=|$)")


def check_by_what_fits(
    sheets: list[Sheet], source: str, specs: Sequence[Spec], options: Options, is_one_of_many: bool = False
) -> Outcome | Smoothness:
    """The search among our methods takes seconds, so among many tables it is made only for those that may be ours."""
    for spec in specs:
        if outcome := _if_it_fits(sheets, source, spec, options):
            return outcome
    smoothness = check_by_differences(sheets, source, options)
    is_worth_a_search = not is_one_of_many or _may_be_ours(smoothness)
    return (is_worth_a_search and _if_it_fits(sheets, source, None, options)) or smoothness


def _may_be_ours(table: Smoothness) -> bool:
    """Whether it is headed by one of our symbols, or is smooth and speaks of our subject or of nothing at all."""
    words = "\n".join(cell for row in table.sheet.rows for cell in row.cells)
    is_on_our_subject = bool(_OUR_SUBJECT.search(words)) or not re.search(r"[^\W\d]{4}", words)
    return bool(_OUR_SYMBOLS.search(words)) or (table.is_tested and is_on_our_subject)


def _if_it_fits(sheets: list[Sheet], source: str, spec: Spec | None, options: Options) -> Outcome | None:
    with suppress(InputError):
        outcome = run_check(sheets, source, spec, {}, options, trace := Trace())
        compared = [finding for finding in outcome.findings if finding.verdict != "unreadable"]
        near = sum(finding.is_near for finding in compared)
        is_no_accident = any(map(is_beyond_chance, trace.interpretations[0].bindings))
        if is_no_accident and near >= max(_MIN_FIGURES_NEAR, _MIN_SHARE_NEAR * len(compared)):
            return outcome
    return None
