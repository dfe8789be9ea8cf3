"""Loading WeasyPrint, and saying what to install when the Pango library that it needs is missing."""

import io
import sys
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

from tablegen.errors import InputError

_HOW_TO_INSTALL = {
    "darwin": "run `brew install pango`. If it is still not found, "
    "run `export DYLD_FALLBACK_LIBRARY_PATH=$(brew --prefix)/lib`",
    "win32": "install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in its UCRT64 shell, "
    r"and set WEASYPRINT_DLL_DIRECTORIES to C:\msys64\ucrt64\bin",
    "linux": "run `sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` (Debian, Ubuntu), "
    "`sudo dnf install pango` (Fedora) or `sudo pacman -S pango` (Arch)",
}


class PangoMissingError(InputError):
    """PDF cannot be made on this machine as it stands, though every other format can."""


def load_weasyprint() -> Any:
    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):  # it prints before it raises
            import weasyprint
    except (OSError, ImportError):
        how = _HOW_TO_INSTALL.get(sys.platform, "use your system's package manager")
        raise PangoMissingError(
            f"no PDF was made, because the Pango library is missing. To install it, {how}."
        ) from None
    return weasyprint
