"""Keeping users' text as text in the CSV files and workbooks that we write."""

import re
from datetime import UTC, datetime

# A fixed date of creation, so that the same table always gives the same bytes.
CREATED = datetime(2000, 1, 1, tzinfo=UTC)

_LONGEST_TEXT = 32_767  # Excel holds no more in one cell.
# A signed number, with any of the marks and other readings that a scan's doubts add to it.
_SIGNED_FIGURE = re.compile(r"[-+](?:[-0-9.,eE /?…%*]|or|\(or|\))*")


def csv_text(text: str) -> str:
    """The text with an apostrophe before it, if a spreadsheet would otherwise run it as a formula."""
    looks_like_a_formula = text.startswith(("=", "+", "-", "@")) and not _SIGNED_FIGURE.fullmatch(text)
    return f"'{text}" if looks_like_a_formula else text


def csv_bytes(text: str) -> bytes:
    """The file in UTF-8, with a byte-order mark if Excel would need one to read it so."""
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def workbook_text(text: str) -> str:
    """The text as it is safe to give to XlsxWriter, which would pass one that begins <r> through as raw XML."""
    return re.sub("^<r>", " <r>", text)[:_LONGEST_TEXT]
