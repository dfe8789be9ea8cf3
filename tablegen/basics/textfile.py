"""Reading users' files, in whatever encoding they were saved."""

import codecs
import logging
import re
from pathlib import Path
from typing import IO, AnyStr

from tablegen.basics.limits import Limit
from tablegen.basics.output import note_as_read
from tablegen.errors import InputError, quoted

log = logging.getLogger(__name__)

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_PART = 1 << 20
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "mac_roman", "cp850", "cp932", "gb18030"]


def read_start(stream: IO[AnyStr], count: int) -> AnyStr:
    note_as_read(stream)
    try:
        return stream.read(count)
    except UnicodeError:
        raise InputError("it is not text in the encoding that it was opened with. Open it with mode 'rb'.") from None
    except (ValueError, OSError) as error:
        raise InputError(f"cannot be read ({error}). Give a file that is open for reading.") from None


def read_stream(stream: IO[AnyStr], limit: Limit, start: AnyStr | None = None) -> AnyStr:
    """`start` is what has been read of it already. It is read in parts, since a limit may be very large."""
    parts = [] if start is None else [start]
    size = sum(map(len, parts))
    while part := read_start(stream, _PART):
        parts.append(part)
        if (size := size + len(part)) > limit.most:
            raise InputError(f"the file is over the limit of {limit.most:,} {limit.counted}. {limit.remedy}")
    return part.join(parts)


def opened(path: Path) -> IO[bytes]:
    try:
        return path.open("rb")
    except FileNotFoundError:
        raise InputError("no such file. Check the path and its spelling.") from None
    except OSError as error:
        raise InputError(
            f"cannot be read ({error.strerror}). Name a file that you may read and no program holds open."
        ) from None


def read_bytes(path: Path, limit: Limit) -> bytes:
    with opened(path) as stream:
        return read_stream(stream, limit)


def decode(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text of the file called `name`, with plain line ends."""
    encoding = encoding or _unicode_encoding(data) or _code_page(data, name)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {quoted(encoding)}. Try utf-8 or cp1252.") from None
    except UnicodeError:
        raise InputError(f"is not valid {encoding} text. Save it as UTF-8.") from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("is not a text file. Save it as UTF-8 text.")
    return re.sub(r"\r+\n|\r", "\n", text)


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > len(data[:2000]) / 4:
        return "utf-16-be" if even > odd else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeError:
        return None
    return "utf-8"


def _code_page(data: bytes, name: str) -> str:
    """A guess, and so announced. Western Windows is likeliest unless whole words are outside ASCII."""
    encoding = "cp1252"
    western = data.decode(encoding, errors="replace")
    runs = re.findall(r"[^\x00-\x7f]{4,}", western)
    if "\ufffd" in western or any(len(set(filter(str.isalpha, run))) > 2 for run in runs):
        from charset_normalizer import from_bytes

        best = from_bytes(data, cp_isolation=_CODE_PAGES).best()
        encoding = best.encoding if best else "latin-1"
    log.warning("%s is not UTF-8, so it was read as %s. If letters look wrong, save it as UTF-8.", name, encoding)
    return encoding
