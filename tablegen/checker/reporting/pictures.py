"""The pictures of an errata sheet: a scanned page with its figures marked, and the cutting of each."""

import io
from base64 import b64encode

from tablegen.basics.richtext import Rich, Span
from tablegen.checker.judging.findings import Finding
from tablegen.reading.ocr_cells import OcrCell, Picture, ScannedText

_INKS = {
    "differs": "#b3170b",
    "undefined": "#b3170b",
    "unreadable": "#1550b5",
    "unconfirmed": "#1550b5",
    "close": "#b77f00",
}
_MARGIN = 130  # pixels of the page kept round the table, for its heads and title


def ocr_of(finding: Finding) -> OcrCell | None:
    text = finding.figure.entry.text
    return text.ocr if isinstance(text, ScannedText) and text.ocr.picture else None


def cutting_url(ocr: OcrCell) -> str:
    return "data:image/png;base64," + b64encode(ocr.cutting).decode()


def cutting(finding: Finding) -> Rich:
    ocr = ocr_of(finding)
    return (Span(cutting_url(ocr), "cutting"),) if ocr else ()


def marked_pages(findings: list[Finding]) -> dict[int, str]:
    """For each page, by its number, the part that holds the table, as a data: URL."""
    pages: dict[Picture, list[tuple[Finding, OcrCell]]] = {}
    for finding in findings:
        if (ocr := ocr_of(finding)) and ocr.picture:
            pages.setdefault(ocr.picture, []).append((finding, ocr))
    return {picture.number: _marked(picture, sights) for picture, sights in pages.items()}


def _marked(picture: Picture, sights: list[tuple[Finding, OcrCell]]) -> str:
    """Shapes tell the verdicts apart where there is no colour: a box, a ring, and a line beneath."""
    from PIL import Image, ImageDraw

    image = Image.open(io.BytesIO(picture.jpeg)).convert("RGB")
    scale, draw = image.width / picture.size[0], ImageDraw.Draw(image)
    for finding, ocr in sights:
        left, top, right, bottom = (edge * scale for edge in ocr.box)
        frame, ink = (left - 5, top - 4, right + 5, bottom + 4), _INKS.get(finding.verdict)
        if finding.verdict == "close":
            draw.line([(left, bottom + 2), (right, bottom + 2)], ink, 2)
        elif ink:
            draw.rounded_rectangle(frame, 0 if finding.is_judged else 12, outline=ink, width=3)
    top = max(min(ocr.box.top for _, ocr in sights) - 3 * _MARGIN, 0)
    bottom = min(max(ocr.box.bottom for _, ocr in sights) + _MARGIN // 2, picture.size[1])
    stream = io.BytesIO()
    image.crop((0, round(top * scale), image.width, round(bottom * scale))).save(stream, "JPEG", quality=75)
    return "data:image/jpeg;base64," + b64encode(stream.getvalue()).decode()
