"""The pages of a PDF or an image file, one at a time, as one sheet."""

import io
import math
import threading
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import numpy as np
from PIL import Image, ImageFile, ImageOps

from tablegen.basics import limits, progress
from tablegen.basics.quiet import warnings_ignored
from tablegen.errors import InputError, located
from tablegen.reading.cells import is_numeric
from tablegen.reading.gridding import gridded
from tablegen.reading.ocr_cells import Box, ScannedText
from tablegen.reading.page_numbers import PageNumbers
from tablegen.reading.rows import Row, Sheet
from tablegen.reading.scan.neighbours import set_against_neighbours
from tablegen.reading.scan.page import Page, upright_page
from tablegen.reading.scan.pdf_text import text_lines
from tablegen.reading.scan.straighten import Grey

_MIN_SHARE_PICTURED = 0.08  # A picture that covers less of a page is an ornament or a logo, and not a scan.
_MIN_DOTS, _USUAL_DOTS, _MAX_DOTS = 200, 300, 400  # To the inch. Fewer lose the points, and more only take longer.
_POINTS_PER_INCH = 72
_MAX_PIXELS_DRAWN = 30_000_000  # This bounds the memory that a very large page takes.
_MAX_STRETCH = 5  # A pixel that is said to be longer than this many times its width is a mistake in the file.
_MIN_STRETCH = 0.02  # A smaller difference does not affect reading.
_LONGEST_PAGE_NUMBER = 4  # Digits.
_ROWS_EACH_SIDE = 2  # A column is full if it has figures this far above and below.
_STRICT_LOADING = threading.Lock()
_PDFIUM = threading.Lock()  # PDFium is not safe in two threads at once.


class NoTableError(InputError):
    """The pages were read, and hold no table. In a book, most pages are so."""


def page_count(data: bytes, is_pdf: bool) -> int:
    import pypdfium2

    try:
        if not is_pdf:
            with warnings_ignored("PIL"):
                image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF"])
                return getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        with _PDFIUM, closing(pypdfium2.PdfDocument(data)) as document:
            return len(document)
    except (pypdfium2.PdfiumError, Image.DecompressionBombError, OSError, ValueError, SyntaxError, EOFError, TypeError):
        paged_sheet(data, is_pdf, None)  # This fails too, and says why.
        raise


def paged_sheet(data: bytes, is_pdf: bool, wanted: PageNumbers | None) -> Sheet:
    rows: list[Row] = []
    for number, count, content in (_pdf_pages if is_pdf else _image_pages)(data, wanted):
        progress.announce(f"Reading page {number}" + (f" of {count}" if count > 1 else ""))
        with located(f"page {number}"):
            found = content if isinstance(content, list) else _scanned_rows(content, number)
        rows += [row._replace(page=number) for row in _with_page_number_apart(found)]
    if not rows:
        raise NoTableError(
            "it is blank, or its print is too faint or small to read. Scan it at 200 dots an inch or more."
        )
    if not _holds_a_table(rows):
        raise NoTableError("no table of figures was found on it. Check that it is the right page, and is not blurred.")
    return Sheet(rows)


def _with_page_number_apart(rows: list[Row]) -> list[Row]:
    """A whole number alone on the first or last line is the page's own, whichever column it stands under."""
    for index in (0, -1) if rows else ():
        filled = [cell for cell in rows[index].cells if cell]
        if len(filled) == 1 and filled[0].isdigit() and len(filled[0]) <= _LONGEST_PAGE_NUMBER:
            rows[index] = rows[index]._replace(cells=[f"page {filled[0]}"])
    return rows


def _scanned_rows(grey: Grey, number: int) -> list[Row]:
    page = upright_page(grey, number)
    if page is None:
        return []
    rows = _with_page_number_apart(gridded(page.lines()))  # This comes first, or its column could lend it a point.
    set_against_neighbours(rows)
    _mark_holes(rows, page)
    return [row._replace(is_scanned=True) for row in rows]


def _mark_holes(rows: list[Row], page: Page) -> None:
    """A gap in a full column of figures is a figure that did not print, or that we did not see."""
    for index, row in enumerate(rows):
        above, below = rows[max(index - _ROWS_EACH_SIDE, 0) : index], rows[index + 1 : index + 1 + _ROWS_EACH_SIDE]
        figures = _scanned_figures(row.cells)
        if not (figures and above and below):
            continue
        for position in [position for position, cell in enumerate(row.cells) if not cell]:
            if column := _full_column(above, below, position, len(row.cells)):
                across, down = column[0].ocr.box, figures[0].ocr.box
                row.cells[position] = page.scanned_text("?", Box(across.left, down.top, across.right, down.bottom))


def _scanned_figures(cells: list[str]) -> list[ScannedText]:
    return [cell for cell in cells if isinstance(cell, ScannedText) and is_numeric(cell)]


def _full_column(above: list[Row], below: list[Row], position: int, width: int) -> list[ScannedText]:
    """The figures above and below a gap, if there is no other gap among them."""
    cells = [row.cell(position) for row in [*above, *below] if len(row.cells) == width]
    figures = _scanned_figures(cells)
    is_between_figures = is_numeric(above[-1].cell(position)) and is_numeric(below[0].cell(position))
    return figures if is_between_figures and len(figures) == len(cells) > _ROWS_EACH_SIDE else []


def _image_pages(data: bytes, wanted: PageNumbers | None) -> Iterator[tuple[int, int, Grey]]:
    try:
        with warnings_ignored("PIL"):
            image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF"])
            count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        numbers = (wanted or PageNumbers()).among(count)
        limits.SCANNED_PAGES.enforce(len(numbers))
        for number in numbers:
            image.seek(number - 1)
            limits.PIXELS.enforce(image.width * image.height)
        for number in numbers:
            image.seek(number - 1)
            yield number, count, _grey(image)
    except Image.DecompressionBombError:
        raise InputError(f"it is far over the limit of {limits.PIXELS.most:,} pixels. {limits.PIXELS.remedy}") from None
    except InputError:
        raise
    except (OSError, ValueError, SyntaxError, EOFError, TypeError):
        raise InputError("the picture is cut short or damaged. Save or download it again.") from None


def _grey(image: Image.Image) -> Grey:
    """The picture as it is shown: turned as the camera noted, and with white behind whatever is transparent."""
    with _STRICT_LOADING, warnings_ignored("PIL"):
        # WeasyPrint tells Pillow to make the best of a truncated file, which would lose a table's last rows.
        was_lenient, ImageFile.LOAD_TRUNCATED_IMAGES = ImageFile.LOAD_TRUNCATED_IMAGES, False
        try:
            image.load()
        finally:
            ImageFile.LOAD_TRUNCATED_IMAGES = was_lenient
        image = ImageOps.exif_transpose(_with_square_pixels(image))
    if image.mode.startswith(("I", "F")):
        levels = np.asarray(image, dtype=np.float32)
        return (levels * (255 / max(float(levels.max()), 1))).astype(np.uint8)
    if image.has_transparency_data:
        shown = image.convert("LA") if image.mode != "P" else image.convert("RGBA").convert("LA")
        image = Image.composite(shown.getchannel("L"), Image.new("L", image.size, 255), shown.getchannel("A"))
    return np.asarray(image.convert("L"))


def _with_square_pixels(image: Image.Image) -> Image.Image:
    """A fax has twice as many dots to the inch across as down."""
    across, down = (float(dots) for dots in image.info.get("dpi", (1, 1)))
    if not 1 / _MAX_STRETCH < across / (down or math.inf) < _MAX_STRETCH or math.isclose(
        across, down, rel_tol=_MIN_STRETCH
    ):
        return image
    size = round(image.width * max(down / across, 1)), round(image.height * max(across / down, 1))
    limits.PIXELS.enforce(size[0] * size[1])
    return (image.convert("L") if image.mode == "1" else image).resize(size, Image.Resampling.BICUBIC)


def _pdf_pages(data: bytes, wanted: PageNumbers | None) -> Iterator[tuple[int, int, Grey | list[Row]]]:
    import pypdfium2

    try:
        with _PDFIUM:
            document = pypdfium2.PdfDocument(data)
            count = len(document)
        try:
            numbers = (wanted or PageNumbers()).among(count)
            limits.PDF_PAGES.enforce(len(numbers))
            with _PDFIUM:
                texts = {number: _rows_of_text(document, number) for number in numbers}
            limits.SCANNED_PAGES.enforce(sum(rows is None for rows in texts.values()))
            for number, rows in texts.items():
                with _PDFIUM:
                    content = _drawn(document, number) if rows is None else rows
                yield number, count, content
        finally:
            with _PDFIUM:
                document.close()
    except pypdfium2.PdfiumError as error:
        if "password" in str(error).lower():
            raise InputError("the PDF is encrypted. Open it with its password, and save a copy without one.") from None
        raise InputError("the PDF is cut short or damaged. Save or download it again.") from None


def _pictures(page: Any) -> list[tuple[float, int]]:
    """The area on the page of each picture, and its count of pixels."""
    import pypdfium2.raw as pdfium

    found = []
    for picture in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]):
        area, part = 1.0, picture
        while part is not None:  # inside a form, lengths are in the form's own units
            a, b, c, d, _, _ = part.get_matrix().get()
            area, part = area * abs(a * d - b * c), part.container
        width, height = picture.get_px_size()
        limits.PIXELS.enforce(width * height)
        found.append((area, width * height))
    return found


def _rows_of_text(document: Any, number: int) -> list[Row] | None:
    """The rows of a page's own text, or None if it must be read as a picture. Text over a scan is not trusted."""
    with closing(document[number - 1]) as page:
        pictures, (width, height) = _pictures(page), page.get_size()
        if sum(area for area, _ in pictures) >= _MIN_SHARE_PICTURED * width * height:
            return None
        rows = gridded(text_lines(page))
    return rows if _holds_a_table(rows) or (rows and not pictures) else None


def _holds_a_table(rows: list[Row]) -> bool:
    return any(sum(map(is_numeric, row.cells)) > 1 for row in rows)


def _drawn(document: Any, number: int) -> Grey:
    with closing(document[number - 1]) as page:
        width, height = page.get_size()
        own = max(
            (_POINTS_PER_INCH * (pixels / max(area, 1)) ** 0.5 for area, pixels in _pictures(page)), default=_USUAL_DOTS
        )
        dots = min(
            max(own, _MIN_DOTS), _MAX_DOTS, _POINTS_PER_INCH * (_MAX_PIXELS_DRAWN / max(width * height, 1)) ** 0.5
        )
        return np.array(page.render(dots / _POINTS_PER_INCH, grayscale=True).to_pil().convert("L"))
