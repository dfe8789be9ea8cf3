"""Reading the file that a command names, and printing its result."""

import errno
import os
import sys
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tablegen.basics.richtext import printable
from tablegen.errors import InputError, located

if TYPE_CHECKING:
    from collections.abc import Iterator

    from tablegen.reading.rows import Sheet


def printed_bytes(file: str) -> tuple[str, bytes]:
    """What to call the file in messages, and all that it holds."""
    from tablegen.basics.textfile import opened
    from tablegen.reading.files import read_printed

    source = "standard input" if file == "-" else file
    with located(source), nullcontext(sys.stdin.buffer) if file == "-" else opened(Path(file)) as stream:
        return source, read_printed(stream)


def read_printed_file(file: str, **how: Any) -> "tuple[str, Iterator[Sheet]]":
    from tablegen.reading.files import read_sheets

    source, data = printed_bytes(file)
    return source, read_sheets(data, source, **how)


def tell(text: str) -> None:
    """A reader that stops early, as `head` does, changes neither the verdict nor the exit status."""
    try:
        print(printable(text), flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would complain as it closed
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows has the second for a closed pipe
            raise InputError(f"standard output cannot be written ({error.strerror}). Send it elsewhere.") from None
