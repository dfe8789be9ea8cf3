"""Numbers as users type them: with or without a unit, alone, in lists or in ranges."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from math import floor, isfinite, log10
from numbers import Integral
from typing import Any

from tablegen.basics import limits
from tablegen.basics.decimals import NUMBER, brief, exact, plain_text
from tablegen.basics.richtext import one_line
from tablegen.errors import InputError, quoted

_AMOUNT = re.compile(rf"({NUMBER})\s*(.*)")
_RANGE_IN_WORDS = re.compile(r"(?:from )?([^:,]+?) to ([^:,]+?)(?:,? (?:by|step|in steps of) ([^:,]+))?", re.I)
_RANGE_WITH_A_DASH = re.compile(r"([0-9.]+) ?[-–] ?([0-9.]+(?: ?[^-0-9./,: ][^,:]*)?)")
_MOST_STEPS = 12  # of a range that gives no step
_SMALL_FRACTION = re.compile("[¼-¾⅐-⅞]")
_FRACTION = re.compile(
    r"(?P<sign>-?) ?(?:(?P<whole>[0-9]{1,9})[ -]+)?(?P<above>[0-9]{1,9})/(?P<below>[0-9]{1,9})"
    r"[ -]*(?P<unit>(?![-0-9./*^]).*)"
)
_FEET_AND_INCHES = re.compile(
    r"([0-9]+) ?(?:['′]|f(?:oo|ee)?t\.?)[ ,-]*([0-9][-0-9./ ]*?) ?(?:[\"″]|''|in(?:s|ch|ches)?\.?)", re.I
)
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9/]))|(?<=[0-9])_(?=[0-9])")


@dataclass(frozen=True)
class Amount:
    number: Fraction
    unit: str = ""
    is_fraction: bool = False


def amount(raw: object) -> Amount:
    """From a number, or from text such as '16000', '4.5 MPa', '0.8%', '4 1/4 in', '4¼' or '9 ft 6 in'."""
    if isinstance(raw, Fraction):
        return Amount(raw)
    if hasattr(raw, "magnitude"):
        magnitude, unit = pint_parts(raw)
        return Amount(amount(magnitude).number, unit)
    if isinstance(raw, Integral) and not isinstance(raw, bool):
        limits.NUMBER_LENGTH.enforce(int(raw).bit_length() * 3 // 10)
    if isinstance(raw, list | tuple | dict):
        raise InputError("a list or table stands where one number should. Give a number, such as 15.")
    text = _SPACED_THOUSANDS.sub("", _with_straight_quotes(one_line(str(raw))).replace("−", "-"))
    text = (
        _SMALL_FRACTION.sub(lambda small: " " + unicodedata.normalize("NFKC", small[0]), text).replace("⁄", "/").strip()
    )
    if length := _FEET_AND_INCHES.fullmatch(text):
        inches = amount(length[2])
        if inches.unit or inches.number >= 12:
            raise InputError(
                f"{quoted(text)} is not feet and inches. Write it as 9 ft 6 in, with fewer than 12 inches."
            )
        return Amount(exact(length[1]) + inches.number / 12, "ft")
    if (fraction := _FRACTION.fullmatch(text)) and int(fraction["below"]):
        part = Fraction(int(fraction["above"]), int(fraction["below"]))
        if fraction["whole"] and part >= 1:
            raise InputError(f"{quoted(text)} has a fraction of 1 or more after a whole number. Write it as 4 1/4.")
        number = int(fraction["whole"] or 0) + part
        return Amount(-number if fraction["sign"] else number, fraction["unit"], is_fraction=True)
    match = _AMOUNT.fullmatch(text)
    if not match:
        raise InputError(f'{quoted(text)} is not a finite number. Write one such as 15, 0.008 or "4.5 MPa".')
    if re.match(r",[0-9]", match[2]):
        raise InputError(comma_message(text))
    if re.match(r"[\^*]|/\s*[0-9]|[0-9.]", match[2]):
        raise InputError(
            f"{quoted(text)} is not a plain number. Write its value, or put it in [formulas], with ** for a power."
        )
    return Amount(exact(match[1]), match[2])


def without_noise(number: float, largest: float) -> float:
    """0.009000000000000001, as np.arange gives it, is 0.009. Noise is judged beside the `largest` of its list."""
    if not isfinite(number) or not largest or float(f"{number:.13g}") == number:
        return number
    short = round(number, 9 - floor(log10(largest)))
    is_swamped = 0 < abs(number) < 1e-18 * largest
    return short + 0.0 if abs(short - number) <= 1e-13 * largest and not is_swamped else number


def pint_parts(quantity: Any) -> tuple[Any, str]:
    """The magnitude of a pint quantity, and its unit by full names, since its symbols are not always the trade's."""
    return quantity.magnitude, f"{quantity.units:C}".replace("dimensionless", "")


def comma_message(text: str) -> str:
    """The message for a comma inside a number."""
    if re.search(r"(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", text):
        fixed = re.sub(r",(?=[0-9]{3}(?![0-9]))", "", text)
        return f"{quoted(text)} has a comma inside a number. Leave it out: {fixed[:60]}."
    return f"{quoted(text)} has a comma inside a number. Write a decimal point: {text.replace(',', '.')[:60]}."


def from_text(text: str) -> object:
    """What a spec would hold for a setting: '12', '8,10,12', '400:900:50', '400-900' or '400 to 900 by 50'."""
    text = _with_straight_quotes(one_line(text))
    if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"":
        text = text[1:-1]
    text = text.removeprefix("[").removesuffix("]")
    if re.search(r"(?<![0-9.])[0-9]+,0[0-9]|^0,[0-9]+(?![0-9,.])|^[0-9]{1,2},[0-9]{3}(?![0-9,.])", text):
        raise InputError(f"{comma_message(text)} For a list, put a space after each comma.")
    if dashed := _RANGE_WITH_A_DASH.fullmatch(text):
        text = f"{dashed[1]} to {dashed[2]}"
    if in_words := _RANGE_IN_WORDS.fullmatch(text):
        first, last, step = in_words.groups()
        first, last = _sharing_last_unit([first, last])
        step = step or _round_step(amount(first), amount(last))
        if unit := amount(step).unit or amount(last).unit:
            first, last, step = (part if amount(part).unit else f"{part} {unit}" for part in (first, last, step))
        return {"from": first, "to": last, "step": step}
    if ":" in text:
        ends = _sharing_last_unit(text.split(":"))
        if len(ends) != 3:
            raise InputError(f"{quoted(text)} is not a range. Write from:to:step, as in 400:900:50.")
        return dict(zip(["from", "to", "step"], ends, strict=True))
    return _sharing_last_unit(text.removesuffix(",").split(","))


def _round_step(first: Amount, last: Amount) -> str:
    """The least round step that goes from one to the other in a few whole steps; failing that, a tenth of the way."""
    if first.unit != last.unit or last.number <= first.number:
        raise InputError("its step cannot be guessed. Write the lower end first, and the step, as in 400 to 900 by 50.")
    span = last.number - first.number
    power = Fraction(10) ** (brief(span).adjusted() - 1)
    steps = (power * multiple for multiple in (1, 2, 5, 10, 20, 50))
    return plain_text(
        brief(next((step for step in steps if span % step == 0 and span / step <= _MOST_STEPS), span / 10))
    )


def _sharing_last_unit(texts: list[str]) -> list[str]:
    """In '8, 10, 12 ft' the unit belongs to all three."""
    amounts = [amount(text) for text in texts]
    if any(value.unit for value in amounts[:-1]):
        return texts
    return [f"{text} {amounts[-1].unit}" for text in texts[:-1]] + texts[-1:]


def _with_straight_quotes(text: str) -> str:
    """Word processors and spreadsheets curl the marks for feet and inches, as in 14’-6”. Other curls are refused."""
    if re.search("(?<![0-9¼-¾⅐-⅞’])[“”„‘’]", text):
        raise InputError(f'{quoted(text)} has curly quotes. Type straight ones (") instead.')
    return text.translate(str.maketrans("‘’“”", "''\"\""))
