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


class Misworking(NamedTuple):
    """What a step of these solvers would be in a table that followed the transcribed text."""

    solvers: tuple[str, ...]
    step: str
    formula: str
    text: str
    kind: str = "as-transcribed"


def _following(equation: str, solvers: str, step: str, formula: str) -> Misworking:
    text = f"calculated by equation {equation} as transcribed, which is among the errata"
    return Misworking(tuple(solvers.split()), step, formula, text)


_PLATE = "w * r_0**2 * ({} * x**2 {} C_1 / x**2 {} C_3 * {} + {})"

MISWORKINGS = (
    _following("II.5", "balanced", "p", "1 / (2 * f_c / f_s * (1 + f_s / (n * f_c)))"),
    _following("II.11", "balanced given-steel parabolic-balanced", "C", "1 / R"),
    _following("II.24", "t-beam", "z", "((x * d - u**3 / 3) * b + (x - u)**2 * (u + (x - u) / 3) * b_prime) / F"),
    _following(
        "II.36", "doubly", "k", "sqrt(2 * n * (p + p_prime * d_ratio) + n**2 * (p + p_prime)**2 - n * (p + p_prime))"
    ),
    _following("II.42", "doubly", "C_s_prime", "p * (1 - k) / k * (1 - k / 3) + p_prime * (k / 3 - d_ratio)"),
    _following("II.66", "parabolic-balanced", "p", "3 / 2 * f_s / f_c * (1 + f_s / (n * f_c))"),
    _following("II.67", "parabolic", "k", "sqrt(3 * n * p / 2 + (3 * n * p / 4)**2) - 2 * n * p / 3"),
    _following("II.67", "parabolic", "k", "sqrt(3 * n * p / 2 + (2 * n * p / 3)**2) - 3 * n * p / 4"),
    _following("II.67", "parabolic", "k", "sqrt(3 * n * p / 2 + (2 * n * p / 3)**2) - 2 * n * p / 3"),
    _following("II.69", "parabolic", "C_c", "3 * k * j / 8"),
    _following("II.69", "parabolic-balanced", "R", "3 * f_c * k * j / 8"),
    _following("III.9", "chimney-hoops", "p_0", "h_1 * F / (2 * 0.783 * f_s) + 0.0025"),
    _following("XXI.54", "flat-slab-moments", "M_1", _PLATE.format("(1 + 3 * g) / 16", "-", "+", "log10(x)", "C_4")),
    _following(
        "XXI.55", "flat-slab-moments", "M_2", _PLATE.format("(3 + g) / 16", "+", "-", "log10(x)**2", "C_2") + " * x**2"
    ),
    _following("XXI.56", "flat-slab-moments", "M_a", "q * r_0 * (-(C_a / x) - C_c * log10(x) + C_d)"),
    *(
        Misworking((solver,), step, formula, f"calculated with the treatise's {rounded}", "rounded-constant")
        for solver, step, formula, rounded in [
            ("flat-slab", "m_w", "0.2 + C_1 + C_2", "0.2 for (3 + g)/16"),
            ("flat-slab-moments", "M_1", _PLATE.format("0.1", "-", "-", "log10(x)", "C_4"), "0.1 for (1 + 3g)/16"),
            ("flat-slab-moments", "M_2", _PLATE.format("0.2", "+", "-", "log10(x)", "C_2"), "0.2 for (3 + g)/16"),
        ]
    ),
)

PAPER_ERRATA = (
    Erratum("Neutral axis", "1 − 2$u$$E_c$/($p$$E_s$)", "1 + 2$u$$E_c$/($p$$E_s$)"),
    Erratum("Talbot's axis", "Both terms over 1 − $q$/3", "The second term over (1 − $q$/3)²"),
    Erratum("Stress at q = 1/2", "9/16", "9/10"),
)
