"""The faces that print is set in, and how wide their letters are."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fontTools.ttLib import TTFont

from tablegen.basics.richtext import Rich
from tablegen.errors import InputError, quoted

SUBSCRIPT_SCALE = 0.72  # as in the stylesheets
_UNKNOWN_WIDTH = 1.0


@dataclass(frozen=True)
class Face:
    family: str
    path: Path
    style: str = "normal"
    weight: str = "normal"


class Font:
    """The chosen faces and then STIX, which has every symbol we use. Widths are in ems."""

    def __init__(self, faces: list[Face]) -> None:
        self.faces = faces
        self._widths: dict[str, dict[str, float]] = {"normal": {}, "italic": {}}
        for face in reversed(faces):
            if face.weight == "normal":
                self._widths[face.style] |= _advances(face.path)

    def width(self, text: str, style: str = "normal") -> float:
        widths = self._widths[style]
        return sum(widths.get(letter, _UNKNOWN_WIDTH) for letter in text)

    def rich_width(self, text: Rich) -> float:
        return sum(
            self.width(letters, "italic" if style == "italic" else "normal")
            * (SUBSCRIPT_SCALE if style == "subscript" else 1)
            for letters, style in text
        )

    def wrap(self, text: str, measure: float) -> list[str]:
        lines, used = [""], 0.0
        for word in self._breakable_words(text, measure):
            width = self.width(word)
            if lines[-1] and used + width > measure:
                lines.append("")
                used = 0
            lines[-1] += f" {word}" if lines[-1] else word
            used += width + self.width(" ")
        return lines if text else []

    def _breakable_words(self, text: str, measure: float) -> Iterator[str]:
        for word in text.split(" "):
            start, used = 0, 0.0
            for index, letter in enumerate(word):
                used += self.width(letter)
                if used > measure and index > start:
                    yield word[start:index]
                    start, used = index, self.width(letter)
            yield word[start:]


@cache
def font_named(name: str | None) -> Font:
    return Font([*(_installed(name) if name else []), *_stix()])


def _stix() -> list[Face]:
    """matplotlib ships STIX. Finding its folder without importing it saves a third of a second."""
    package = find_spec("matplotlib")
    assert package and package.origin
    folder = Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"
    return [
        Face("Symbols", folder / "STIXGeneral.ttf"),
        Face("Symbols", folder / "STIXGeneralItalic.ttf", style="italic"),
        Face("Symbols", folder / "STIXGeneralBol.ttf", weight="bold"),
    ]


def _installed(name: str) -> list[Face]:
    from matplotlib import font_manager, ft2font

    entries = list(font_manager.fontManager.ttflist)
    known = {entry.fname for entry in entries}
    for path in set(font_manager.findSystemFonts()) - known:  # matplotlib's own list can be out of date
        with suppress(OSError, RuntimeError):
            entries.append(font_manager.ttfFontProperty(ft2font.FT2Font(path)))
    entries = [entry for entry in entries if Path(entry.fname).suffix.lower() in (".ttf", ".otf")]
    entries = [entry for entry in entries if Path(entry.fname).exists()]
    names = sorted({entry.name for entry in entries if entry.name.lower().startswith(name.lower())}, key=len)
    faces = []
    for style, weight, wanted in [
        ("normal", "normal", 400),
        ("italic", "normal", 400),
        ("normal", "bold", 700),
    ]:
        fitting = [entry for entry in entries if entry.name in names[:1] and entry.style == style]
        if fitting:
            best = min(fitting, key=lambda e: (e.stretch != "normal", abs(_weight(e.weight) - wanted), e.fname))
            faces.append(Face("Chosen", Path(best.fname), style, weight))
    if not faces or faces[0].style != "normal":
        raise InputError(
            f"no TrueType or OpenType font named {quoted(name)} is installed. Install it, or leave out --font."
        )
    return faces


def _weight(weight: str | int) -> int:
    return weight if isinstance(weight, int) else 700 if "bold" in weight else 400


def _advances(path: Path) -> dict[str, float]:
    with TTFont(path, lazy=True) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[glyph][0] / em for code, glyph in font.getBestCmap().items()}
