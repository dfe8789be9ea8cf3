"""Checking a table by the first of some specs that fits it, or a method of ours that it names, or else unaided."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from tablegen.checker.binding.chance import is_beyond_chance
from tablegen.checker.check import run_check
from tablegen.checker.describing.description import Description
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.checker.trace import Trace
from tablegen.checker.unaided import check_unaided
from tablegen.errors import InputError
from tablegen.reading.rows import Sheet
from tablegen.spec.model import Spec

_MIN_SHARE_NEAR = 0.6  # Of the figures compared. A method that misses more is probably another table's.
_MIN_FIGURES_NEAR = 4  # Fewer would fit some table of a large book by chance.
_OUR_SUBJECT = re.compile(r"(?i)concret|b[eé]ton|reinforc|neutral|ratio of (?:steel|modul)|steel ratio|\bslabs?\b")
_OUR_SYMBOLS = re.compile(r"(?m)^([kjpnCKR]|f_?[cs]|C_\w)\b(?: ?=| ?\(|\.?$)")
_MIN_SYMBOLS = 2  # One letter alone, such as n or C, heads columns on any subject.


def check_by_what_fits(
    sheets: list[Sheet], description: Description, specs: Sequence[Spec], options: Options
) -> Outcome:
    options = replace(options, description=description)
    for spec in [*specs, *([None] if _names_our_subject(sheets[0]) else [])]:
        if outcome := _if_it_fits(sheets, spec, options):
            return outcome
    return check_unaided(sheets, "", options, laws=True)


def _names_our_subject(sheet: Sheet) -> bool:
    """Almost any smooth column fits one of our methods with some inputs, so the table's own words must point to it."""
    words = "\n".join(cell for row in sheet.rows for cell in row.cells)
    return bool(_OUR_SUBJECT.search(words)) or len(set(_OUR_SYMBOLS.findall(words))) >= _MIN_SYMBOLS


def _if_it_fits(sheets: list[Sheet], spec: Spec | None, options: Options) -> Outcome | None:
    with suppress(InputError):
        outcome = run_check(sheets, "", spec, {}, options, trace := Trace())
        compared = [finding for finding in outcome.findings if finding.verdict != "unreadable"]
        near = sum(finding.is_near for finding in compared)
        is_no_accident = any(map(is_beyond_chance, trace.interpretations[0].bindings))
        if is_no_accident and near >= max(_MIN_FIGURES_NEAR, _MIN_SHARE_NEAR * len(compared)):
            return outcome
    return None
