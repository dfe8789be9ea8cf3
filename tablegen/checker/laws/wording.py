"""A law in the page's own terms."""

import re
from collections.abc import Callable
from decimal import Decimal

from tablegen.checker.laws.constants import known_as
from tablegen.checker.laws.model import Law

_AS_PRINTED = {
    "*pi/180)": "°)", "*pi/360)": "°/2)", "*pi/90)": "° × 2)", "**2 ": "² ", "**3 ": "³ ",
    "**": "^", " * ": " × ", " - ": " − ", "sqrt(": "√(", "log10(": "log(",
}  # fmt: skip


def law_sentence(law: Law, called: Callable[[str], str], fit: int, figures: int) -> str:
    """Such as 'Area = 0.7854 × Diameter² fits 98 of 100 figures; 0.7854 is π/4.'"""
    text = f"{law.formula} "
    for typed, printed in _AS_PRINTED.items():
        text = text.replace(typed, printed)

    def in_words(symbol: re.Match[str]) -> str:
        words = called(symbol[0]) if symbol[0] in (law.name, *law.variables) else symbol[0]
        return f"[{words}]" if " " in words and symbol.start() else words

    numbers = dict.fromkeys(re.findall(r"(?<![\w.])[0-9]+\.[0-9]+", law.expression))
    known = "".join(f"; {number} is {name}" for number in numbers if (name := known_as(Decimal(number))))
    return f"{re.sub(r'[A-Za-z][A-Za-z0-9_]*', in_words, text)}fits {fit:,} of {figures:,} figures{known}."
