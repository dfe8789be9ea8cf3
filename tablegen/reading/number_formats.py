"""A number as a spreadsheet shows it, under its number format."""

import math
import re
from decimal import ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from itertools import takewhile
from operator import eq, ge, gt, le, lt, ne

from tablegen.basics.decimals import fraction_text, plain_text, rounded_text
from tablegen.reading.cells import Stored

_LITERALS = re.compile(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]')
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) ?(-?[0-9]+(?:\.[0-9]*)?|-?\.[0-9]+)\]")
_COMPARISONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "=": eq, "<>": ne}
_CONTEXT = Context(prec=400, rounding=ROUND_HALF_UP)  # This holds the largest number to the most places.
_FIGURES_KEPT = 15  # A spreadsheet keeps no more. The rest of a float is binary noise.
_LARGEST_NUMBER = 1e300  # A spreadsheet overflows at about this.
_MAX_PLACES = 30  # A format can ask for no more.
_MAX_DENOMINATOR_DIGITS = 9  # Finding a finer fraction would be slow, and no table has one.


def shown(value: float, number_format: str = "General") -> Stored:
    """A number as a spreadsheet's format shows it, without colours, currency signs, quoted words or thousands marks."""
    text = _formatted(value, number_format)
    if re.search("[0-9]", text):
        text.in_full = (
            rounded_text(100 * value, _FIGURES_KEPT) + "%" if text.endswith("%") else rounded_text(value, _FIGURES_KEPT)
        )
        text.with_words = _with_words(value, number_format) or text.in_full
    return text


def _with_words(value: float, number_format: str) -> str:
    """The whole number between the words of its format, if that has any: 0" cm" gives 30 cm, and "#"0 gives #7."""
    pieces = re.findall(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|(?i:general)|.', number_format.split(";")[0])
    digits = [index for index, piece in enumerate(pieces) if piece in ("0", "#", "?") or piece.lower() == "general"]
    if not digits or "%" in pieces:
        return ""

    def words(some: list[str]) -> str:
        literals = (piece for piece in some if piece[0] not in "_*[" and piece not in (",", "."))
        return "".join(piece[1:] if piece[0] == "\\" else piece.strip('"') for piece in literals).strip()

    before, after = words(pieces[: digits[0]]), words(pieces[digits[-1] + 1 :])
    if not re.search(r"""[^\W\d]|[#"'′″]""", before + after):
        return ""
    thousands = len(list(takewhile(",".__eq__, pieces[digits[-1] + 1 :])))  # 0," ksi" shows 16000 as 16 ksi.
    return f"{before}{rounded_text(value / 1000**thousands, _FIGURES_KEPT)} {after}".strip()


def _formatted(value: float, number_format: str) -> Stored:
    if not abs(value) < _LARGEST_NUMBER:
        return Stored("#NUM!")
    number = Decimal(rounded_text(value, _FIGURES_KEPT))
    section = _section_for(value, number_format)
    pattern = _LITERALS.sub("", section)
    if _shows_no_digits(pattern, number, number_format):
        return Stored("—" if section.strip() else "")
    if fraction := re.search(r"[?#0]/([?#]+|[1-9][0-9]*)", pattern):
        return Stored(_as_fraction(Fraction(number), fraction[1]))
    digits = re.search(r"[#0?][#0?,]*(?:\.([#0?]*))?(,*)([eE][-+])?|\.([#0?]+)", pattern)
    if not digits:
        return Stored(plain_text(number))
    per_cent, decimals = ("%" if "%" in pattern else ""), (digits[1] or digits[4] or "")[:_MAX_PLACES]
    thousands = len(digits[0]) - len(digits[0].rstrip(","))
    number = number.scaleb(2 * len(per_cent) - 3 * thousands, _CONTEXT)
    power = number.adjusted() if digits[3] and number else 0
    text = f"{number.scaleb(-power, _CONTEXT).quantize(Decimal(f'1e-{len(decimals)}'), context=_CONTEXT):f}"
    if optional := len(decimals) - len(decimals.rstrip("#?")):
        text = re.sub(rf"\.?0{{1,{optional}}}$", "", text)
    return Stored(text + (f"e{power}" if digits[3] else "") + per_cent)


def _shows_no_digits(pattern: str, number: Decimal, number_format: str) -> bool:
    """Whether this section of a format shows words, a dash or nothing in place of the number.

    Accounting formats pad the dash for zero with ??, which shows no digit for a zero.
    """
    placeholders = "[0#?]" if number else "0"
    return ";" in number_format and not re.search(f"(?i){placeholders}|general|@", pattern)


def _section_for(value: float, number_format: str) -> str:
    """The sections are for positive numbers, negative ones and zero, unless they have conditions such as [>=10]."""
    sections = re.sub(r'"[^"]*"|\\.', '"x"', number_format).split(";")
    conditions = [_CONDITION.search(section) for section in sections]
    if not any(conditions):
        wanted = 0 if value > 0 else 1 if value < 0 else 2
        return sections[wanted if wanted < len(sections) else 0]
    for section, condition in zip(sections, conditions, strict=True):
        if not condition or _COMPARISONS[condition[1]](value, float(condition[2])):
            return section
    return "General"


def _as_fraction(number: Fraction, below: str) -> str:
    if below.isdigit():
        near = Fraction(math.floor(abs(number) * int(below) + Fraction(1, 2)), int(below))  # Halves go away from zero.
    else:
        near = abs(number).limit_denominator(10 ** min(len(below), _MAX_DENOMINATOR_DIGITS) - 1)
    return fraction_text(-near if number < 0 else near)
