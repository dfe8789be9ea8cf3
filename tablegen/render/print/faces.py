"""Finding fonts: those that come with matplotlib, and those that are installed."""

import io
import os
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from fontTools.ttLib import TTCollection, TTFont

from tablegen.errors import InputError, quoted

_FOLDERS = [
    *("/usr/share/fonts", "/usr/local/share/fonts", "~/.fonts", "~/.local/share/fonts", "$XDG_DATA_HOME/fonts"),
    *("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"),
    *("$WINDIR/Fonts", "$LOCALAPPDATA/Microsoft/Windows/Fonts"),
]
# For a letter that STIX lacks, those that look most like it are tried first.
_KINDRED = ("Times New Roman", "Liberation Serif", "Tinos", "FreeSerif", "Noto Serif", "Noto Naskh", "DejaVu Serif")


@dataclass(frozen=True)
class Face:
    """`family` is what the stylesheets call it, `name` its own, and `index` its place in a collection."""

    family: str
    path: Path
    style: str = "normal"
    weight: str = "normal"
    index: int = 0
    name: str = "STIXGeneral"

    @property
    def url(self) -> str:
        return f"{self.path.as_uri()}?{self.index}"

    def data(self) -> bytes:
        """A font file that holds this face alone."""
        if self.path.suffix.lower() not in (".ttc", ".otc"):
            return self.path.read_bytes()
        stream = io.BytesIO()
        with TTFont(self.path, fontNumber=self.index, recalcTimestamp=False) as font:
            font.save(stream)
        return stream.getvalue()


class _Installed(NamedTuple):
    name: str
    path: Path
    number: int
    style: str
    weight: int
    is_stretched: bool

    def face(self, family: str, weight: str = "normal") -> Face:
        return Face(family, self.path, self.style, weight, self.number, self.name)


def _bundled() -> Path:
    """Found without importing matplotlib, which is slow, and which a page with no chart does not need."""
    package = find_spec("matplotlib")
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"


def stix() -> list[Face]:
    return [
        Face("Symbols", _bundled() / "STIXGeneral.ttf"),
        Face("Symbols", _bundled() / "STIXGeneralItalic.ttf", style="italic"),
        Face("Symbols", _bundled() / "STIXGeneralBol.ttf", weight="bold"),
    ]


def _installed() -> list[_Installed]:
    folders = [_bundled(), *(Path(os.path.expanduser(os.path.expandvars(folder))) for folder in _FOLDERS)]  # noqa: PTH111
    paths = (path for folder in folders if folder.is_absolute() for path in sorted(folder.rglob("*.[oOtT][tT][cCfF]")))
    return [entry for path in paths for entry in _faces_in(path)]


@cache
def _faces_in(path: Path) -> list[_Installed]:
    found = []
    with suppress(Exception), path.open("rb") as stream:  # fontTools fails in many ways on a damaged font
        is_collection = stream.read(4) == b"ttcf"
        stream.seek(0)
        for number, font in enumerate(
            TTCollection(stream, lazy=True) if is_collection else [TTFont(stream, lazy=True)]
        ):
            name, metrics = font["name"].getDebugName(16) or font["name"].getDebugName(1), font["OS/2"]
            style = "italic" if metrics.fsSelection & 0x201 else "normal"
            if any(table in font for table in ("glyf", "CFF ")) and "lastresort" not in name.replace(" ", "").lower():
                found.append(_Installed(name, path, number, style, metrics.usWeightClass, metrics.usWidthClass != 5))
    return found


def chosen(name: str) -> list[Face]:
    entries = _installed()
    names = sorted(
        {entry.name for entry in entries if entry.name.lower().startswith(name.lower())},
        key=lambda text: (len(text), text),
    )
    faces = []
    for style, weight, wanted in [("normal", "normal", 400), ("italic", "normal", 400), ("normal", "bold", 700)]:
        if fitting := [entry for entry in entries if entry.name in names[:1] and entry.style == style]:
            faces.append(
                min(fitting, key=lambda face: (face.is_stretched, abs(face.weight - wanted))).face("Chosen", weight)
            )
    if not faces or faces[0].style != "normal":
        raise InputError(
            f"no TrueType or OpenType font named {quoted(name)} is installed. Install it, or leave out --font."
        )
    return faces


def fallbacks(family: str) -> Iterator[Face]:
    """Every upright face of ordinary weight, likeliest first."""

    def rank(entry: _Installed) -> tuple[int, bool]:
        kinship = next((index for index, name in enumerate(_KINDRED) if entry.name.startswith(name)), len(_KINDRED))
        return kinship, "Mono" in entry.name or entry.is_stretched

    usual = (entry for entry in _installed() if entry.style == "normal" and 300 <= entry.weight <= 500)
    return (entry.face(family) for entry in sorted(usual, key=rank))


@cache
def advances(path: Path, index: int) -> dict[str, float]:
    """The width of each letter that a face has, in ems."""
    with TTFont(path, fontNumber=index, lazy=True) as font:
        em, metrics = font["head"].unitsPerEm, font["hmtx"]
        return {chr(code): metrics[glyph][0] / em for code, glyph in (font.getBestCmap() or {}).items()}


@cache
def letters_of(path: Path, index: int) -> frozenset[int]:
    """Far quicker than `advances`, which has to read the glyphs' names."""
    with suppress(Exception), TTFont(path, fontNumber=index, lazy=True) as font:
        font.setGlyphOrder([f"g{number}" for number in range(font["maxp"].numGlyphs)])
        return frozenset(font.getBestCmap())
    return frozenset()
