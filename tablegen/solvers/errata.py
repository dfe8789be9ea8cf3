"""Where the transcribed text of the treatise is wrong, and what the solvers use instead.

Whether a fault is the printer's or the scanner's is unknown, so each is "as transcribed".
"""

from typing import NamedTuple


class Erratum(NamedTuple):
    """$k$ in the text is a symbol."""

    equation: str
    transcribed: str
    corrected: str


_LEVER = "$p$ (1 − $k$)"

TREATISE_ERRATA = (
    Erratum("II.5", "2 $f_c/f_s$", "2 $f_s/f_c$"),
    Erratum("II.11", "$M$ = $b$$d$²/$C$", "$M$ = $b$$d$²/$C$²"),
    Erratum("II.24", "($k$$d$² − $t$³/3) $b$", "($k$$d$ $t$² − 2$t$³/3) $b$"),
    Erratum("II.31", "$f_c$", "$f_s$"),
    Erratum("II.36", "$n$ ($p$ + $p_prime$) under the root", "$n$ ($p$ + $p_prime$) outside the root"),
    Erratum("II.39, II.42", f"{_LEVER}/$k$", f"{_LEVER}/($k$ − $d_prime/d$)"),
    Erratum("II.58", "A garbled second line", "Its first line holds"),
    Erratum("II.66", "The fraction inverted", "$p$ = (2/3) / (($f_s/f_c$)(1 + $f_s$/($n$$f_c$)))"),
    Erratum("II.67", "(2/3) $n$$p$", "(3/4) $n$$p$"),
    Erratum("II.69 to II.71", "A leading 3/8", "A leading 2/3"),
    Erratum("III.9", "18.8 $f_s$ as the divisor", "18.8 $f_s$ $t$, as in the line before it"),
    Erratum("XXI.54", "No sign before $C_3$", "− $C_3$"),
    Erratum("XXI.55", "$w$$r$², and the logarithm squared", "$w$$r_0$², and log ($r/r_0$)"),
    Erratum("XXI.56", "$C_a$ ($r_0/r$)", "$C_a$ ($r_0/r$)²"),
)

PAPER_ERRATA = (
    Erratum("Neutral axis", "1 − 2$u$$E_c$/($p$$E_s$)", "1 + 2$u$$E_c$/($p$$E_s$)"),
    Erratum("Talbot's axis", "Both terms over 1 − $q$/3", "The second term over (1 − $q$/3)²"),
    Erratum("Stress at q = 1/2", "9/16", "9/10"),
)
