"""What one cell of a typed or scanned table says."""

import re
import unicodedata
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import lru_cache
from typing import Literal

from tablegen.basics import limits
from tablegen.basics.decimals import places_of

Kind = Literal["figure", "blank", "ditto", "dash", "damaged", "words"]

LEAST_FIGURES = 3  # So 12 000 is not taken to have two significant figures, nor 100 to have one.
LIKE_SIZE = 4  # Figures of one column are seldom further apart than this factor from one row to the next.
DITTO = "〃"
UNSAVED = "=?"  # This stands for a formula whose value the workbook has not saved.
_DITTOS = {DITTO, '"', "″", "”", "“", "„", "''", ",,", "»", "do", "do.", "ditto", "id.", "idem"}
_DASHES = re.compile(r"(?:[-−–—―‒_.…·]\s*)+[*†‡§‖¶]*|n/?a|n\.a\.|nan|none|null|nil|∞", re.I)
_FOOTNOTE = re.compile(
    r"\s*(?:[*†‡§‖¶#⁰¹²³⁴-⁹ᵃᵇᶜᵈ]+|[(\[]\^?\w[)\]]|\[[0-9]{1,3}\]|\^\w|[a-d]\)?|(?<=[0-9]) ?[1-9]\))$"
)
_REMARK = re.compile(r"(?<=[0-9])[,;] ?[^\W\d_]{3}[^0-9]*$")
_UNIT = re.compile(
    r"(?:%|per ?cent\.?|[\"']|(?:sq\.? ?|cu\.? ?)?"
    r"(?:p[sclf][if]|ks[if]|klf|[MmkG]Pa|Pa|lbs?|lbf|pounds?|kips?|kgf?|kp|kN|kNm|Nmm|N|(?i:in|ins|inch|inches|ft|feet)|mm|cm|m)"
    r"(?![A-Za-z]|(?<=in) [0-9])[^=;]{0,30})"
)
# Old books set 3/16 as 3-16. Only the fractions of a foot rule are read so, for 0-010 is a damaged decimal.
_FRACTION = re.compile(r"(?:([0-9]+)[ -]+)?([0-9]+)(?:/([1-9][0-9]*)|(?<=[13579])-(2|3|4|8|16|32|64))")
_FEET_AND_INCHES = re.compile(r"([0-9]+) ?(?:['′]|ft\.?)[ -]*([0-9][-0-9./ ¼-¾⅐-⅞]*?) ?(?:[\"″]|''|ins?\.?)")
_EMPHASIS = re.compile(r"([*_=`$]{1,3})(.+?)\1")
# What proofreaders of e-books leave in a text: a query such as [**sic?], and tags for bold, italic or small capitals.
_PROOFREADERS_MARKS = re.compile(r" ?\[(?:\*\*[^\[\]]*|sic\??)\]|</?(?:[bifgu]|sc|em|strong)>")
_POWER_OF_TEN = re.compile(r" ?[×xX·*] ?10(?:\^\(?([-−–+]?[0-9]{1,3})\)?|(⁻?[⁰¹²³⁴-⁹]{1,3}))")
_LEADERS = re.compile(r"(?: ?\.){2,}$|…+$")
_SMALL_FRACTION = re.compile("[¼-¾⅐-⅞]|[⁰¹²³⁴-⁹]+[/⁄][₀-₉]+")
_SIGNS = str.maketrans("−–‒‐‑·⋅∙˙‧•・⁄∕’′″”", "-----.......//''\"\"")
_NUMBER = re.compile(
    r"(?P<whole>[0-9]*|[1-9][0-9]{0,2}(?P<gap>[ ,.'])[0-9]{3}(?:(?P=gap)[0-9]{3})*)"
    r"(?:(?P<mark>[.,])(?P<fraction>[0-9]*|(?:[0-9]{3} )+[0-9]{1,3}))?(?:[eE](?P<power>[-+]?[0-9]{1,3}))?"
)
_SHEET_ERROR = re.compile(rf"#[A-Z0-9/_]+[!?]?|#+|Err:[0-9]+|{re.escape(UNSAVED)}")
DIAMETER_SIGN = "[Øø⌀Φφϕ∅]"
# These hold digits, but are labels and not damaged figures: M15, C20/25, Ø12 and 1 in 250.
_CODED_LABEL = re.compile(
    rf"[A-Z][0-9]+|[A-Z]{{1,2}} ?[0-9]+/[0-9]+|[0-9]* ?{DIAMETER_SIGN} ?[0-9.,/ ]*|[0-9]+ (?:in|to|on) [0-9.,/ ]+"
)
_EXACT = Context(prec=40)
_MAX_WORDS_IN_A_DAMAGED_FIGURE = 2  # With more, the cell is a phrase that happens to hold digits.
_LARGEST_EXPONENT = limits.NUMBER_EXPONENT.most - 100  # This leaves room to multiply a figure without overflow.
_PLAIN = re.compile(r"0?\.[0-9]+|[0-9]+")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_LOOK_ALIKES = str.maketrans("oOQDlI|i!SsBZzgGb", "00001111155822966")


class Stored(str):
    """The text of a number that a spreadsheet holds as a number, so that its point is surely a point.

    `in_full` is the number with the digits that its format hides. `with_words` also has the words that the format shows
    beside it, as in 30 cm.
    """

    in_full = with_words = ""


@dataclass(frozen=True, slots=True)
class CellContent:
    """What a cell holds. For a damaged figure, `number` is its likely reading.

    `mark` is the decimal mark used. In 12,100 or 1.509 it might instead separate the thousands: then `if_thousands`
    is the other number that the cell could mean. A vulgar fraction has a `denominator`. A figure that
    `is_bracketed` may be a negative one.
    """

    kind: Kind
    number: Decimal | None = None
    unit: str = ""
    mark: str = ""
    if_thousands: Decimal | None = None
    denominator: int = 0
    is_bracketed: bool = False

    def number_under(self, decimal_mark: str) -> Decimal | None:
        """The figure, in a table that has this mark for decimals."""
        if self.kind != "figure":
            return None
        return self.number if self.if_thousands is None or self.mark == decimal_mark else self.if_thousands


def is_unit(text: str) -> bool:
    return bool(_UNIT.fullmatch(text.strip("()[] ")))


def shown_places(number: Decimal) -> int:
    """The last place that is surely meant: zeros that end a whole number may only be filling."""
    places = places_of(number)
    if places != 0 or not number:
        return places
    digits = "".join(map(str, number.as_tuple().digits))
    return max(len(digits.rstrip("0")), min(LEAST_FIGURES, len(digits))) - len(digits)


def is_numeric(text: str) -> bool:
    """Whether a cell is a figure, or a damaged one."""
    content = read_cell(text)
    if content.kind not in ("damaged", "words"):
        return content.kind == "figure"
    if content.number is not None or text.startswith(("#", "=")) or not text.strip("?"):
        return content.kind == "damaged"
    is_prose = (
        "=" in text
        or bool(_CODED_LABEL.fullmatch(text))
        or len(re.findall(r"[^\W\d]{2,}", text)) > _MAX_WORDS_IN_A_DAMAGED_FIGURE
    )
    return not is_prose and sum(map(str.isnumeric, text)) > sum(map(str.isalpha, text))


@lru_cache(maxsize=65_536, typed=True)
def read_cell(text: str) -> CellContent:
    if not text:
        return CellContent("blank")
    if len(text) < limits.NUMBER_LENGTH.most and _PLAIN.fullmatch(text):  # Most cells take this short cut.
        return CellContent("figure", Decimal(text), mark="." if "." in text else "")
    if kind := _kind_without_a_number(text):
        return CellContent(kind)
    if figure := _figure(text):
        return replace(figure, if_thousands=None) if isinstance(text, Stored) else figure
    return _damaged_figure(text) or CellContent("words" if re.search(r"[^\W\d]{3}", text) else "damaged")


def _kind_without_a_number(text: str) -> Kind | None:
    if text.lower() in _DITTOS:
        return "ditto"
    if _SHEET_ERROR.fullmatch(text):
        return "damaged"
    if len(text) > limits.NUMBER_LENGTH.most:
        return "words"
    return "dash" if _DASHES.fullmatch(text) else None


def _damaged_figure(text: str) -> CellContent | None:
    """A figure with letters for digits, or a space or a dash for its point, as in O.4l8, 8 92 or 0-418."""
    repaired = re.sub(r"(?<=[.,]) | (?=[.,])", "", text.translate(_LOOK_ALIKES))
    likely = _figure(repaired) or _figure(re.sub(r"(?:(?<=0)[-:;]|(?<=[0-9])(?: |\.\.|,,))(?=[0-9])", ".", repaired))
    if not likely or not re.search(r"[0-9]|[.,]\w", text):
        return None
    return CellContent("damaged", likely.if_thousands if likely.mark == "," and likely.if_thousands else likely.number)


def _figure(text: str) -> CellContent | None:
    """The figure in a cell, once any quotes, brackets, emphasis, leader dots or note marks are taken off."""
    text = _POWER_OF_TEN.sub(lambda power: f"e{_exponent(power)}", _PROOFREADERS_MARKS.sub("", text))
    text = re.sub(r"""^(?:'|="(?=.*"$))""", "", text).removesuffix('"' if text.startswith("=") else "")
    if (bracketed := re.fullmatch(r"\(([0-9.,]+)\)", text)) and (content := _number_and_unit(bracketed[1])):
        return replace(content, is_bracketed=True)
    if emphasised := _EMPHASIS.fullmatch(text):
        text = emphasised[2]
    text = _LEADERS.sub("", text).lstrip("$£€ ")
    text = re.sub(r"°(?=[.·][0-9]|$)", "", text)  # Old books set the sign of degrees before the point, as in 32°·5.
    if (length := _FEET_AND_INCHES.fullmatch(text)) and (inches := _number_and_unit(length[2])):
        return replace(inches, number=_EXACT.fma(12, int(length[1]), inches.number or 0), unit="in")
    return _number_and_unit(text) or _number_and_unit(_FOOTNOTE.sub("", _REMARK.sub("", text)))


def _exponent(power: re.Match[str]) -> int:
    return int(unicodedata.normalize("NFKC", power[1] or power[2]).translate(_SIGNS))


def power_of_ten_in(text: str) -> int:
    """The exponent of a factor such as × 10⁻³ in the text, or 0 if it has none."""
    power = _POWER_OF_TEN.search(text)
    return _exponent(power) if power else 0


def _number_and_unit(text: str) -> CellContent | None:
    text = _in_plain_characters(text)
    match = re.fullmatch(r"([-+]?) ?([0-9.,][-0-9.,/' ]*?(?:[eE][-+]?[0-9]+)?) ?((?:[^-0-9.,/ ].*)?)", text)
    if match and match[3] and not _UNIT.fullmatch(match[3]):  # The rest may be thousands, as in 12'500.
        match = re.fullmatch(r"([-+]?) ?([0-9][0-9.,']*[0-9])()", text)
    if not match:
        return None
    sign, digits, unit = match.groups()
    if fraction := _FRACTION.fullmatch(digits):
        return _vulgar_fraction(sign, fraction, unit)
    if _EITHER_WAY.fullmatch(digits):
        before, mark, after = digits[:-4], digits[-4], digits[-3:]
        return CellContent("figure", Decimal(f"{sign}{before}.{after}"), unit, mark, Decimal(sign + before + after))
    return _decimal(sign, digits, unit)


def _in_plain_characters(text: str) -> str:
    text = _SMALL_FRACTION.sub(lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    text = re.sub("[０-９．，－]", lambda match: unicodedata.normalize("NFKC", match[0]), text)
    return " ".join(text.translate(_SIGNS).split())


def _vulgar_fraction(sign: str, fraction: re.Match[str], unit: str) -> CellContent | None:
    """A fraction of one or more is read only if it stands alone and has a stroke, as 3/2 does."""
    whole, above, after_stroke, after_hyphen = fraction.groups()
    below = int(after_stroke or after_hyphen)
    if int(above) >= below and (whole or after_hyphen):
        return None
    number = _EXACT.divide(Decimal(sign + str(int(whole or 0) * below + int(above))), below)
    return CellContent("figure", number, unit, denominator=below)


def _decimal(sign: str, digits: str, unit: str) -> CellContent | None:
    parts = _NUMBER.fullmatch(digits)
    if not parts:
        return None
    whole, decimals = (re.sub("[^0-9]", "", parts[name] or "") for name in ("whole", "fraction"))
    uses_one_mark_twice = bool(parts["mark"]) and parts["mark"] == parts["gap"]
    if not (whole or decimals) or uses_one_mark_twice or digits.endswith(","):
        return None
    number = Decimal(f"{sign}{whole or 0}.{decimals}e{parts['power'] or 0}")
    mark = parts["mark"] or {",": ".", ".": ","}.get(parts["gap"], "")
    return CellContent("figure", number, unit, mark) if abs(number.adjusted()) <= _LARGEST_EXPONENT else None
