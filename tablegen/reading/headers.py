"""What a header says, by the same rules for a printed table, a schedule and a pandas frame."""

import re
import unicodedata

from tablegen.reading.cells import is_unit


def one_spelling(text: str) -> str:
    """The same text for f_c, fc, f c, f꜀ and $f_{c}$, and the same for C_s_prime, Cs' and C's. Case is kept."""
    text = unicodedata.normalize("NFKC", re.sub(r"_?prime|[′’ʹ´`]", "'", text)).replace("÷", "/")
    parts = re.sub(r"[\s_${}\\*^,]", "", text).split("/")
    return "/".join(part.replace("'", "") + "'" * part.count("'") for part in parts)


def symbol_and_unit(text: str) -> tuple[str, str]:
    """Split off a unit, so that 'w (psf)', 'w [psf]', 'w in psf' and 'w_psf' all give w and psf."""
    if match := re.fullmatch(r"(.+?) ?[(\[]([^()\[\]]+)[)\]]", text):
        return match[1], match[2].strip()
    for gap in re.finditer(r",? in (?=.)|,? |_|/|(?=%)", text):
        if gap.start() and is_unit(text[gap.end() :]):
            return text[: gap.start()], text[gap.end() :]
    return text, ""
