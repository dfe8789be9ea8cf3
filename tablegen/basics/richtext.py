"""Text with symbols in it, in a form that every format can set and none can mistake for markup."""

import re
import unicodedata
from typing import Literal, NamedTuple


class Span(NamedTuple):
    """The text of a cutting or a plate is the data: URL of a picture, which only an errata sheet has."""

    text: str
    style: Literal["roman", "italic", "subscript", "cutting", "plate"] = "roman"


Rich = tuple[Span, ...]

GREEK = {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.upper()}")
    for name in (
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "mu", "nu", "xi",
        "pi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega",
    )
}  # fmt: skip

# Control codes, the marks that reverse the direction of text, and code points that no encoding can hold.
_UNPRINTABLE = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """`text` with control codes spelt out, so that no terminal or file format acts on them."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def one_line(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(printable(text).split()))


def roman(text: str) -> Rich:
    return (Span(text),) if text else ()


def symbol(spelling: str) -> Rich:
    """A symbol from its spelling in a formula: f_c, C_s_prime, alpha, or a ratio such as d_prime/d."""
    first, slash, rest = spelling.partition("/")
    if slash:
        return (*symbol(first), Span("/"), *symbol(rest))
    letter, *parts = first.split("_")
    letter = GREEK.get(letter, letter)
    subscripts = [part for part in parts if part and part != "prime"]
    is_word = len(letter) > 2
    if is_word or not letter:
        return (Span(first.replace("_", " ")),)
    spans = [Span(letter, "italic")]
    if subscripts:
        spans.append(Span(",".join(subscripts), "subscript"))
    if "prime" in parts:
        spans.append(Span("′"))
    return tuple(spans)


def prose(text: str) -> Rich:
    """Our own wording, in which $f_c$ stands for a symbol. Users' text goes through `roman` instead."""
    pieces = enumerate(text.split("$"))
    return tuple(span for index, piece in pieces for span in (symbol if index % 2 else roman)(piece))


def joined(separator: str, parts: list[Rich]) -> Rich:
    return tuple(span for part in parts for span in (Span(separator), *part))[1:]


def plain(text: Rich) -> str:
    return "".join(f"_{span.text}" if span.style == "subscript" else span.text for span in text)
