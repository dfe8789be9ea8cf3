"""Text with symbols in it, in a form that every format can set and none can mistake for markup."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Literal, NamedTuple, Self


class Span(NamedTuple):
    """The text of a cutting or a plate is the data: URL of a picture, which only an errata sheet has."""

    text: str
    style: Literal["roman", "italic", "subscript", "break", "cutting", "plate"] = "roman"


class Displayed(str):
    """A formula as a line of text, with the TeX from which a page draws it instead."""

    tex: str

    def __new__(cls, text: str, tex: str = "") -> Self:
        displayed = super().__new__(cls, text)
        displayed.tex = tex
        return displayed


Rich = tuple[Span, ...]

SUBSCRIPT_SCALE = 0.72  # as in the stylesheets

GREEK = {
    name: unicodedata.lookup(f"GREEK SMALL LETTER {name.upper()}")
    for name in (
        "alpha", "beta", "gamma", "delta", "epsilon", "zeta", "eta", "theta", "kappa", "mu", "nu", "xi",
        "pi", "rho", "sigma", "tau", "phi", "chi", "psi", "omega",
    )
}  # fmt: skip

_NAME = re.compile(r"([^\W\d_²³][^\W²³]*)")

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
    """A symbol from its spelling: f_c, C_s_prime, alpha, σ_cbc, or a compound such as d_prime/d or 2/kj."""
    pieces = enumerate(_NAME.split(spelling.replace("'", "′")))
    return tuple(span for index, piece in pieces for span in (_name if index % 2 else roman)(piece))


def _name(name: str) -> Rich:
    letter, *parts = name.split("_")
    letter = GREEK.get(letter, letter)
    subscripts = [part for part in parts if part and part != "prime"]
    if len(letter) > 2 and parts == ["safe"]:  # so that live_safe is set as w_safe is
        return Span(letter), Span("safe", "subscript")
    if len(letter) > 2:  # a word
        return (Span(re.sub("_prime$", "′", name).replace("_", " ")),)
    spans = [Span(letter, "italic")]
    if subscripts:
        spans.append(Span(",".join(subscripts), "subscript"))
    if "prime" in parts:
        spans.append(Span("′"))
    return tuple(spans)


def prose(text: str, spellings: Mapping[str, str] | None = None) -> Rich:
    """Wording in which $f_c$ stands for a symbol, which `spellings` may respell. Other text goes through `roman`."""
    pieces = enumerate(re.split(r"\$([^\W\d_][\w/]*)\$", text))
    return tuple(
        span
        for index, piece in pieces
        for span in (symbol((spellings or {}).get(piece, piece)) if index % 2 else roman(piece))
    )


def joined(separator: str, parts: list[Rich]) -> Rich:
    return tuple(span for part in parts for span in (Span(separator), *part))[1:]


def as_lines(parts: list[Rich]) -> Rich:
    """A format with no line breaks parts them with a space."""
    return tuple(span for part in parts for span in (Span(" ", "break"), *part))[1:]


def plain(text: Rich) -> str:
    return "".join(f"_{span.text}" if span.style == "subscript" else span.text for span in text)
