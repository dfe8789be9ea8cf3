"""Writing a number as the page would have printed it."""

import re
from decimal import Decimal
from fractions import Fraction

from tablegen.basics.decimals import fraction_text, plain_text
from tablegen.checker.structure.notations.parts import ALL_PARTS, Parts
from tablegen.checker.structure.notations.scale import POWER_OF_TEN, ROUNDINGS
from tablegen.checker.transcribing.transcript import Entry
from tablegen.reading.cells import read_cell

_SIXTEENTHS = 16  # A column of halves and quarters may well have sixteenths in it too.


def parts_of(printed: Entry) -> Parts | None:
    """The notation of a figure that is written in two parts, as degrees and minutes are."""
    return next((parts for parts in ALL_PARTS if printed.read and parts.name == printed.read.notation), None)


def written_like(printed: Entry, number: Decimal) -> str:
    """The number in the printed figure's own notation, with its decimal mark, its thousands marks and its unit."""
    notation, content = printed.read.notation if printed.read else "", read_cell(printed.text)
    if parts := parts_of(printed):
        return parts.written(number, printed.text)
    if notation == POWER_OF_TEN.name and printed.number and content.number:
        number = number.scaleb(content.number.adjusted() - printed.number.adjusted())
    elif notation in ROUNDINGS.values():
        number = Decimal(round(number * printed.denominator)) / printed.denominator
    elif printed.denominator:
        finest = max(printed.denominator, _SIXTEENTHS) if printed.denominator.bit_count() == 1 else printed.denominator
        return f"{fraction_text(Fraction(round(number * finest), finest))} {content.unit}".strip()
    has_decimal_comma = "," in printed.text and "." not in printed.text and content.if_thousands != printed.number
    has_thousands_commas = not has_decimal_comma and re.search(r"[0-9],[0-9]{3}", printed.text)
    text = f"{number:,f}" if has_thousands_commas else plain_text(number)
    text = re.sub(r"^(-?)0\.", r"\1.", text) if re.match(r"[-−]?[.,·]", printed.text) else text
    mark = "," if has_decimal_comma else "·" if "·" in printed.text else "."
    return f"{text.replace('.', mark)} {content.unit}".strip()
