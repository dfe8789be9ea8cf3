"""The pictures of an errata sheet: a scanned page with its figures marked, and the cutting of a single cell."""

import io
from base64 import b64encode
from collections import defaultdict
from functools import lru_cache
from typing import TYPE_CHECKING, Literal

from tablegen.basics.richtext import Rich, Span
from tablegen.checker.outcome import Outcome
from tablegen.checker.structure.cells import Cell
from tablegen.checker.transcribing.transcript import Entry
from tablegen.reading.ocr_cells import Box, OcrCell, Picture, ScannedText

if TYPE_CHECKING:
    from PIL import Image

Mark = Literal["error", "rough", "doubt"]

MARKS_EXPLAINED = (
    "A solid red box marks an error or a suspect. A dashed blue box marks a figure or a label that is in doubt."
)
ROUGH_MARK_EXPLAINED = "A figure that is only rough is underlined."

_INKS: dict[Mark, str] = {"error": "#b3170b", "rough": "#a86500", "doubt": "#1550b5"}
_ABOVE_THE_FIGURES = 330  # Pixels of the straightened page that are kept, for the table's title and headers.
_AROUND_THE_FIGURES = 60  # And those kept on its other three sides.
_AROUND_A_FIGURE = 5  # Pixels between a figure and its box.
_STROKE = 3  # Pixels. A thinner line is lost when the page is printed.
_DASH = 7  # Pixels, for each dash and each space.
_JPEG_QUALITY = 75  # The marks stay sharp at this quality.


def ocr_of(cell: Cell) -> OcrCell | None:
    """Where the cell stands in a scan, if it came from one."""
    text = cell.text
    return text.ocr if isinstance(text, ScannedText) and text.ocr.picture else None


def cutting_url(ocr: OcrCell) -> str:
    return "data:image/png;base64," + b64encode(ocr.cutting or _cut_from_its_page(ocr)).decode()


def _cut_from_its_page(ocr: OcrCell) -> bytes:
    assert ocr.picture
    page, stream = _opened(ocr.picture), io.BytesIO()
    left, top, right, bottom = ocr.box
    margin, scale = _AROUND_A_FIGURE + _STROKE, page.width / ocr.picture.size[0]
    edges = max(left - margin, 0), max(top - margin, 0), right + margin, bottom + margin
    page.crop(Box(*(round(edge * scale) for edge in edges))).save(stream, "PNG")
    return stream.getvalue()


@lru_cache(maxsize=2)
def _opened(picture: Picture) -> "Image.Image":
    from PIL import Image

    return Image.open(io.BytesIO(picture.jpeg), formats=["JPEG"]).convert("L")


def cutting(cell: Cell) -> Rich:
    ocr = ocr_of(cell)
    return (Span(cutting_url(ocr), "cutting"),) if ocr else ()


def marked_pages(outcome: Outcome) -> dict[int, str]:
    """For each page, by its number, the part that holds the table, as a data: URL."""
    pages: dict[Picture, dict[Box, Mark | None]] = defaultdict(dict)
    for entry, mark in _marked_entries(outcome):
        if (ocr := ocr_of(entry.cell)) and ocr.picture:
            pages[ocr.picture][ocr.box] = mark or pages[ocr.picture].get(ocr.box)
    return {picture.number: _marked(picture, marks) for picture, marks in pages.items()}


def _marked_entries(outcome: Outcome) -> list[tuple[Entry, Mark | None]]:
    """Every figure and label, with its mark if it has one. A figure whose label is in doubt leaves the mark to it."""
    entries: list[tuple[Entry, Mark | None]] = []
    for finding in outcome.findings:
        entries += [(entry, None) for entry in outcome.transcript.points[finding.figure.point].in_table.values()]
        if finding.is_mismatch or finding.grade:
            entries.append((finding.figure.entry, "rough" if finding.is_rough else "error"))
        elif finding.doubtful_label:
            entries += [(finding.figure.entry, None), (finding.doubtful_label, "doubt")]
        else:
            entries.append((finding.figure.entry, "doubt" if finding.needs_attention and not finding.passes else None))
    return entries + [(choice.label.entry, "error") for choice in outcome.wrong_labels]


def _marked(picture: Picture, marks: dict[Box, Mark | None]) -> str:
    """Solid and dashed lines tell the marks apart where there is no colour."""
    from PIL import Image, ImageDraw

    image = Image.open(io.BytesIO(picture.jpeg)).convert("RGB")
    scale, draw = image.width / picture.size[0], ImageDraw.Draw(image)
    for box, mark in marks.items():
        if mark:
            for line in _outline(Box(*(round(edge * scale) for edge in box)), mark):
                draw.line(line, _INKS[mark], _STROKE)
    table = Box.joined(*marks)
    shown = (
        max(table.left - 2 * _AROUND_THE_FIGURES, 0),
        max(table.top - _ABOVE_THE_FIGURES, 0),
        min(table.right + 2 * _AROUND_THE_FIGURES, picture.size[0]),
        min(table.bottom + _AROUND_THE_FIGURES, picture.size[1]),
    )
    stream = io.BytesIO()
    image.crop(Box(*(round(edge * scale) for edge in shown))).save(stream, "JPEG", quality=_JPEG_QUALITY)
    return "data:image/jpeg;base64," + b64encode(stream.getvalue()).decode()


def _outline(box: Box, mark: Mark) -> list[tuple[int, int, int, int]]:
    """The strokes of a figure's mark, each as the x and y of its two ends."""
    left, top = box.left - _AROUND_A_FIGURE, box.top - _AROUND_A_FIGURE
    right, bottom = box.right + _AROUND_A_FIGURE, box.bottom + _AROUND_A_FIGURE
    if mark == "rough":
        return [(left, bottom, right, bottom)]
    step = 2 * _DASH if mark == "doubt" else _DASH
    across = [(x, y, min(x + _DASH, right), y) for x in range(left, right, step) for y in (top, bottom)]
    down = [(x, y, x, min(y + _DASH, bottom)) for y in range(top, bottom, step) for x in (left, right)]
    return across + down
