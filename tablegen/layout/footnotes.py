"""Handing out reference marks."""

from tablegen.basics.richtext import Rich
from tablegen.layout.model import Footnote

_SIGNS = "*†‡§‖¶"


class Footnotes:
    """Gives each distinct note the next mark in the printer's order, doubling them when they run out."""

    def __init__(self) -> None:
        self._marks: dict[Rich, str] = {}
        self._unmarked: list[Rich] = []

    def mark(self, note: Rich) -> str:
        rounds, position = divmod(len(self._marks), len(_SIGNS))
        return self._marks.setdefault(note, _SIGNS[position] * (rounds + 1))

    def say(self, note: Rich) -> None:
        """Add a note that holds throughout the table, and so needs no mark."""
        self._unmarked.append(note)

    def listed(self) -> list[Footnote]:
        marked = [Footnote(mark, note) for note, mark in self._marks.items()]
        return marked + [Footnote("", note) for note in self._unmarked]
