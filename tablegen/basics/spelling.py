"""One way to compare a header with a symbol, for printed tables, schedules and frames alike."""

import re
import unicodedata
from functools import lru_cache


@lru_cache(maxsize=4096)
def one_spelling(text: str) -> str:
    """The same text for f_c, fc, f c, f꜀ and $f_{c}$, and the same for C_s_prime, Cs' and C's. Case is kept."""
    text = unicodedata.normalize("NFKC", re.sub(r"_?prime|[′’ʹ´`]", "'", text)).replace("÷", "/")
    parts = re.sub(r"[\s_${}\\*^,]", "", text).split("/")
    return "/".join(part.replace("'", "") + "'" * part.count("'") for part in parts)


def loose_spelling(text: str) -> str:
    """As `one_spelling`, but without case, full stops or hyphens."""
    return one_spelling(re.sub("[.-]", "", text.casefold()))
