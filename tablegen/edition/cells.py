"""A table's cells as they were printed, with some lines on each side, in a file that tablegen alone writes."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field

from tablegen.checker.describing.description import Place
from tablegen.edition.schema import CellsFile, RowKeys, read_file
from tablegen.edition.store import Store
from tablegen.reading.cells import is_numeric
from tablegen.reading.doubts import scanned_text, with_doubts
from tablegen.reading.files import cut_afresh
from tablegen.reading.ocr_cells import Box, Picture, ScannedText
from tablegen.reading.rows import Row, Sheet

_HEADING = (
    "# The cells as they were printed. To correct one, add a decision to the table's own file, and leave this as it is."
)


@dataclass(frozen=True)
class Cells:
    """`text` has the lines of a plain text, by number. Any other source has no lines to show or to cut again."""

    rows: list[Row]
    text: dict[int, str] = field(default_factory=dict)

    def within(self, place: Place) -> list[Row]:
        return [row for row in self.rows if not place.last_line or place.first_line <= row.line <= place.last_line]

    def size_within(self, place: Place) -> list[int]:
        """How many rows of figures there are, and how many figures the fullest has."""
        counts = [count for row in self.within(place) if (count := sum(map(is_numeric, row.cells)))]
        return [len(counts), max(counts, default=0)]

    def cut_for(self, place: Place) -> "tuple[Cells, str]":
        """The cells for a table that stands on other lines, and the name of their cut. Only a text is cut again."""
        wanted = [Row(line, []) for line in self.text if place.first_line <= line <= place.last_line]
        if not wanted:
            return self, ""
        lines = [self.text.get(line, "") for line in range(1, wanted[-1].line + 1)]
        cut = next(cut_afresh(Sheet([], lines=lines), wanted))
        return of_a_text(cut.rows, self.text, place), cut.cut


def of_a_text(rows: list[Row], text: dict[int, str], place: Place) -> Cells:
    """The lines on each side of the table are kept whole."""
    outside = [line for line in text if text[line].strip() and not place.first_line <= line <= place.last_line]
    around = [Row(line, [" ".join(text[line].split())]) for line in outside]
    return Cells(sorted([*rows, *around], key=lambda row: row.line), text)


def files_for(cells: Cells, name: str) -> dict[str, bytes]:
    """The file of the cells, and a picture of each scanned page."""
    scanned = [cell for row in cells.rows for cell in row.cells if isinstance(cell, ScannedText)]
    pictures = {cell.ocr.picture.number: cell.ocr.picture for cell in scanned if cell.ocr.picture}
    lines = [_HEADING, *(["scanned = true"] if any(row.is_scanned for row in cells.rows) else [])]
    lines += [f"page_sizes.{number} = {list(picture.size)}" for number, picture in pictures.items()]
    lines += ["rows = [", *(f"  {_row_text(row)}," for row in cells.rows if any(row.cells)), "]"]
    if cells.text:
        lines += [
            f"text_from = {min(cells.text)}",
            "text = [",
            *(f"  {_toml(line)}," for line in cells.text.values()),
            "]",
        ]
    pages = {f"pages/{number}.jpg": picture.jpeg for number, picture in pictures.items()}
    return {f"cells/{name}.toml": "\n".join([*lines, ""]).encode()} | pages


def _row_text(row: Row) -> str:
    boxes = [list(cell.ocr.box) if isinstance(cell, ScannedText) and cell.ocr.picture else [] for cell in row.cells]
    optional = {"page": row.page, "doubt": row.doubt, "cell_lines": row.cell_lines, "boxes": any(boxes) and boxes}
    keys = {"line": row.line, "cells": list(map(with_doubts, row.cells))} | {
        key: one for key, one in optional.items() if one
    }
    return f"{{ {', '.join(f'{key} = {_toml(value)}' for key, value in keys.items())} }}"


def _toml(value: object) -> str:
    """TOML writes texts and lists as JSON does, but for one control code. tomlkit would be slow on so many."""
    return json.dumps(value, ensure_ascii=False, default=int).replace("\x7f", r"\u007f")


def read_cells(store: Store, name: str, data: bytes | None) -> Cells:
    file = read_file(CellsFile, store, f"cells/{name}.toml", data)
    pictures = {
        int(number): Picture(int(number), (size[0], size[1]), jpeg)
        for number, size in file.page_sizes.items()
        if (jpeg := store.read(f"pages/{number}.jpg"))
    }
    rows = [_row(keys, file.scanned, pictures.get(keys.page)) for keys in file.rows]
    return Cells(rows, dict(enumerate(file.text, file.text_from)))


def _row(keys: RowKeys, is_scanned: bool, picture: Picture | None) -> Row:
    cells = keys.cells
    if is_scanned:
        boxes = dict(enumerate(keys.boxes))
        cells = [
            _scanned(text, picture, boxes.get(position, [])) if text else "" for position, text in enumerate(cells)
        ]
    return Row(keys.line, cells, keys.doubt, keys.page, is_scanned, cell_lines=tuple(map(tuple, keys.cell_lines)))


def _scanned(text: str, picture: Picture | None, box: Sequence[int]) -> ScannedText:
    return scanned_text(text, picture, Box(*box)) if len(box) == len(Box._fields) else scanned_text(text)
