"""The faces that print is set in, and how wide their letters are."""

import logging
import unicodedata
from collections.abc import Iterator

from tablegen.basics import fractions
from tablegen.basics.richtext import SUBSCRIPT_SCALE, Rich
from tablegen.render.print.faces import Face, advances, chosen, fallbacks, letters_of, stix

log = logging.getLogger(__name__)

_UNKNOWN_WIDTH = 1.0


class Font:
    """The chosen faces, then STIX, then one more face whenever a letter calls for it. Widths are in ems."""

    def __init__(self, name: str | None = None) -> None:
        self.faces = [*(chosen(name) if name else []), *stix()]
        self._own = len(self.faces)
        self._missing: set[str] = set()
        self._widths: dict[str, dict[str, float]] = {"normal": {}, "italic": {}}

    @property
    def families(self) -> str:
        """For CSS, in the order in which they are tried."""
        return ", ".join([*dict.fromkeys(face.family for face in self.faces), "serif"])

    def face_for(self, letter: str, style: str = "normal") -> Face:
        for index, face in enumerate(self.faces):
            is_apt = index >= self._own or (face.style, face.weight) == (style, "normal")
            if is_apt and letter in advances(face.path, face.index):
                return face
        if letter not in self._missing and unicodedata.category(letter)[0] not in "CZ":
            for face in fallbacks(f"Other{len(self.faces)}"):
                if ord(letter) in letters_of(face.path, face.index):
                    self.faces.append(face)
                    return face
            self._missing.add(letter)
        return self.faces[0]

    def is_plain(self, text: str) -> bool:
        """Whether it runs from left to right in our own faces, so that its width is surely that of its letters."""
        return text.isascii() or all(
            unicodedata.bidirectional(letter) not in ("R", "AL", "NSM")
            and self.face_for(letter) in self.faces[: self._own]
            for letter in fractions.BUILT.sub("", text)
        )

    def cover(self, text: str) -> None:
        """Find faces for all of its letters, and say once which have none."""
        for letter in sorted(set(text)):
            self.face_for(letter)
        if self._missing:
            letters = ", ".join(f"{letter} (U+{ord(letter):04X})" for letter in sorted(self._missing)[:8])
            log.warning(
                "No installed font has %s. Install one that does, such as a Noto font for that script.", letters
            )

    def width(self, text: str, style: str = "normal") -> float:
        widths = self._widths[style]
        for letter in sorted(set(text).difference(widths)):
            if letter in fractions.SMALL_DIGITS and letter not in "¹²³":
                widths[letter] = fractions.SMALL_SCALE * self.width("0")
                continue
            face = self.face_for(letter, style)
            unknown = 0 if unicodedata.category(letter)[0] == "C" else _UNKNOWN_WIDTH
            widths[letter] = advances(face.path, face.index).get(letter, unknown)
        return sum(map(widths.__getitem__, text))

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
