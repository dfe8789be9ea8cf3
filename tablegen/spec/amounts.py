"""Numbers as users type them: with or without a unit, alone, in lists or in ranges."""

import re
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral

from tablegen.basics import limits
from tablegen.basics.decimals import NUMBER, exact
from tablegen.basics.richtext import one_line
from tablegen.errors import InputError, quoted

_AMOUNT = re.compile(rf"({NUMBER})\s*(.*)")
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9]) (?=[0-9]{3}(?![0-9]))|(?<=[0-9])_(?=[0-9])")


@dataclass(frozen=True)
class Amount:
    number: Fraction
    unit: str = ""


def amount(raw: object) -> Amount:
    """From a number, or from text such as '16000', '4.5 MPa' or '0.8%'."""
    if isinstance(raw, Fraction):
        return Amount(raw)
    if isinstance(raw, Integral) and not isinstance(raw, bool):
        limits.NUMBER_LENGTH.enforce(int(raw).bit_length() * 3 // 10)
    if isinstance(raw, list | tuple | dict):
        raise InputError("a list or table stands where one number should. Give a number, such as 15.")
    text = _SPACED_THOUSANDS.sub("", one_line(str(raw)).replace("−", "-"))
    _refuse_curly_quotes(text)
    match = _AMOUNT.fullmatch(text)
    if not match:
        raise InputError(f'{quoted(text)} is not a finite number. Write one such as 15, 0.008 or "4.5 MPa".')
    if re.match(r",[0-9]", match[2]):
        raise InputError(comma_mend(text))
    if re.match(r"[\^*]|/\s*[0-9]|[0-9.]", match[2]):
        raise InputError(
            f"{quoted(text)} is not a plain number. Write its value, or put it in [formulas], with ** for a power."
        )
    return Amount(exact(match[1]), match[2])


def comma_mend(text: str) -> str:
    """The message for a comma inside a number."""
    if re.search(r"(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])", text):
        mended = re.sub(r",(?=[0-9]{3}(?![0-9]))", "", text)
        return f"{quoted(text)} has a comma inside a number. Leave it out: {mended[:60]}."
    return f"{quoted(text)} has a comma inside a number. Write a decimal point: {text.replace(',', '.')[:60]}."


def from_text(text: str) -> object:
    """What a spec would hold for the right-hand side of --set: '12', '8,10,12' or '400:900:50'."""
    text = one_line(text)
    _refuse_curly_quotes(text)
    if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"":
        text = text[1:-1]
    text = text.removeprefix("[").removesuffix("]")
    if re.search(r"(?<![0-9.])[0-9]+,0[0-9]|^0,[0-9]+(?![0-9,.])|^[0-9]{1,2},[0-9]{3}(?![0-9,.])", text):
        raise InputError(f"{comma_mend(text)} For a list, put a space after each comma.")
    if ":" in text:
        ends = _sharing_last_unit(text.split(":"))
        if len(ends) != 3:
            raise InputError(f"{quoted(text)} is not a range. Write from:to:step, as in 400:900:50.")
        return dict(zip(["from", "to", "step"], ends, strict=True))
    return _sharing_last_unit(text.removesuffix(",").split(","))


def _sharing_last_unit(texts: list[str]) -> list[str]:
    """In '8, 10, 12 ft' the unit belongs to all three."""
    amounts = [amount(text) for text in texts]
    if any(one.unit for one in amounts[:-1]):
        return texts
    return [f"{text} {amounts[-1].unit}" for text in texts[:-1]] + texts[-1:]


def _refuse_curly_quotes(text: str) -> None:
    if re.search("[“”„‘’]", text):
        raise InputError(f'{quoted(text)} has curly quotes. Type straight ones (") instead.')
