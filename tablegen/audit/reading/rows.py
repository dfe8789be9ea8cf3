"""A row of a user's file, whatever kind of file it came from."""

from typing import NamedTuple

from tablegen.basics.richtext import one_line


class Row(NamedTuple):
    """`line` is the line of the file or the row of the sheet, counted from 1."""

    line: int
    cells: list[str]

    def cell(self, position: int) -> str:
        return self.cells[position] if position < len(self.cells) else ""


def tidy(text: str) -> str:
    """A cell without stray white space or control codes. Line breaks stay, since they part a head's pieces."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    return "\n".join(filter(None, map(one_line, text.replace("\u200b", "").splitlines())))
