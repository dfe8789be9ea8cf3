"""What one cell of a typed or scanned table says."""

import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import lru_cache
from typing import Literal

from tablegen.basics import limits

Kind = Literal["figure", "blank", "ditto", "dash", "damaged", "words"]

DITTO = "〃"
_DITTOS = {DITTO, '"', "″", "”", "“", "„", "''", ",,", "»", "do", "do.", "ditto", "id.", "idem"}
_DASHES = re.compile(r"(?:[-−–—―‒_.…·]\s*)+[*†‡§‖¶]*|n/?a|n\.a\.|nan|none|null", re.I)
_FOOTNOTE = re.compile(r"\s*(?:[*†‡§‖¶#⁰¹²³⁴-⁹ᵃᵇᶜᵈ]+|[(\[]\^?\w[)\]]|\^\w|[a-d]\)?)$")
_UNIT = re.compile(
    r"(?:%|per ?cent\.?|[\"']|(?:sq\.? ?|cu\.? ?)?"
    r"(?:p[sclf][if]|ks[if]|klf|[MmkG]Pa|Pa|lbs?|lbf|pounds?|kips?|kgf?|kp|kN|kNm|Nmm|N|in|inch|inches|ft|feet|mm|cm|m)"
    r"(?![A-Za-z]).{0,30})"
)
_FRACTION = re.compile(r"(?:([0-9]+)[ -])?([0-9]+)/([1-9][0-9]*)")
_NUMBER = re.compile(
    r"(?P<whole>[0-9]*|[1-9][0-9]{0,2}(?P<gap>[ ,.'])[0-9]{3}(?:(?P=gap)[0-9]{3})*)"
    r"(?:(?P<mark>[.,])(?P<fraction>[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}))?(?:[eE](?P<power>[-+]?[0-9]{1,3}))?"
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_LOOK_ALIKES = str.maketrans("oOQDlI|i!SsBZzgGb", "00001111155822966")


class Stored(str):
    """The text of a number that a spreadsheet holds as a number, so that its point is surely a point."""


@dataclass(frozen=True, slots=True)
class Reading:
    """`number` of a damaged cell is its likely reading.

    `mark` is the decimal mark used. In 12,100 or 1.509 it might instead part the thousands: then `if_thousands`
    is the other number that the cell could mean.
    """

    kind: Kind
    number: Decimal | None = None
    unit: str = ""
    mark: str = ""
    if_thousands: Decimal | None = None


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text.strip("()[] ")))


@lru_cache(maxsize=65_536, typed=True)
def read_cell(text: str) -> Reading:
    if not text:
        return Reading("blank")
    if text.lower() in _DITTOS:
        return Reading("ditto")
    if len(text) > limits.NUMBER_LENGTH.most:
        return Reading("words")
    if _DASHES.fullmatch(text):
        return Reading("dash")
    if reading := _figure(text):
        return replace(reading, if_thousands=None) if isinstance(text, Stored) else reading
    likely = _figure(re.sub(r"(?<=[.,]) | (?=[.,])", "", text.translate(_LOOK_ALIKES)))
    if likely and re.search(r"[0-9]|[.,]\w", text):
        return Reading("damaged", likely.if_thousands if likely.mark == "," and likely.if_thousands else likely.number)
    return Reading("words" if re.search(r"[^\W\d]{3}", text) else "damaged")


def _figure(text: str) -> Reading | None:
    text = re.sub(r"""^(?:'|="(?=.*"$))""", "", text).removesuffix('"' if text.startswith("=") else "")
    if reading := _number_and_unit(text):
        return reading
    return _number_and_unit(_FOOTNOTE.sub("", text))


def _number_and_unit(text: str) -> Reading | None:
    text = re.sub("[¼-¾⅐-⅞]", lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub("[０-９．，－]", lambda match: unicodedata.normalize("NFKC", match[0]), text)
    text = " ".join(text.translate(str.maketrans("−–‒·⋅∙⁄’", "---.../'")).split())
    match = re.fullmatch(r"([-+]?) ?([0-9.,][-0-9.,/' ]*?(?:[eE][-+]?[0-9]+)?) ?((?:[^-0-9.,/ ].*)?)", text)
    while match and match[3] and not _UNIT.fullmatch(match[3]):  # the lazy digits stopped at an apostrophe
        match = re.fullmatch(r"([-+]?) ?([0-9][0-9.,']*[0-9])()", text)
    if not match:
        return None
    sign, digits, unit = match.groups()
    if fraction := _FRACTION.fullmatch(digits):
        whole, above, below = (int(part or 0) for part in fraction.groups())
        return Reading("figure", Context(prec=40).divide(Decimal(sign + str(whole * below + above)), below), unit)
    if _EITHER_WAY.fullmatch(digits):
        before, mark, after = digits[:-4], digits[-4], digits[-3:]
        return Reading("figure", Decimal(f"{sign}{before}.{after}"), unit, mark, Decimal(sign + before + after))
    parts = _NUMBER.fullmatch(digits)
    if not parts or not re.search("[0-9]", parts["whole"] + (parts["fraction"] or "")):
        return None
    if (parts["mark"] and parts["mark"] == parts["gap"]) or digits.endswith(","):
        return None
    whole_digits, decimals = (re.sub("[^0-9]", "", parts[name] or "") for name in ("whole", "fraction"))
    number = Decimal(f"{sign}{whole_digits or 0}.{decimals}e{parts['power'] or 0}")
    if abs(number.adjusted()) > limits.NUMBER_EXPONENT.most - 100:
        return None
    return Reading("figure", number, unit, parts["mark"] or {",": ".", ".": ","}.get(parts["gap"], ""))
