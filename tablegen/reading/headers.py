"""Telling the unit in a header from the rest of it, for printed tables and schedules alike."""

import re
from functools import lru_cache

from tablegen.reading.cells import is_unit


@lru_cache(maxsize=4096)
def symbol_and_unit(text: str) -> tuple[str, str]:
    """Split off a unit, so that 'w (psf)', 'w [psf]', 'w in psf' and 'w_psf' all give w and psf."""
    if match := re.fullmatch(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]", text):
        return match[1], match[2].strip()
    for gap in re.finditer(r",? in (?=.)|,? |_|/|(?=%)", text):
        if gap.start() and is_unit(text[gap.end() :]):
            return text[: gap.start()], text[gap.end() :]
    return text, ""
