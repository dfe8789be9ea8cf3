"""Fractions as a printer sets them: 4½, or 4³⁄₁₆ where there is no single letter for one."""

import re
import unicodedata

_DIGITS, _RAISED, _LOWERED = "0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹", "₀₁₂₃₄₅₆₇₈₉"
_LETTERS = {unicodedata.normalize("NFKC", letter).replace("⁄", "/"): letter for letter in "½⅓⅔¼¾⅛⅜⅝⅞"}

SMALL_DIGITS = _RAISED + _LOWERED
SMALL_SCALE = 0.6  # The digits of a fraction are this much of the size of the others, as they are in ½.
BUILT = re.compile(f"[{_RAISED}]+⁄[{_LOWERED}]+")
ANY = re.compile(f"[{''.join(_LETTERS.values())}]|{BUILT.pattern}")


def as_set(typed: str) -> str:
    """From a number such as 4 1/2."""

    def fraction(found: re.Match[str]) -> str:
        above, below = (
            part.translate(str.maketrans(_DIGITS, small))
            for part, small in zip(found.groups(), (_RAISED, _LOWERED), strict=True)
        )
        return _LETTERS.get("/".join(found.groups()), f"{above}⁄{below}")

    return re.sub(r"\s?([0-9]+)/([0-9]+)", fraction, typed)


def parts_of(fraction: str) -> list[str]:
    """Its numerator and its denominator, in ordinary digits."""
    return unicodedata.normalize("NFKC", fraction).split("⁄")
