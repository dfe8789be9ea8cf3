"""Choosing the engine that sets HTML as PDF, and what the two have in common."""

import logging
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from tablegen.errors import InputError
from tablegen.render.print.faces import Face
from tablegen.render.style import ENGINES

log = logging.getLogger(__name__)

# Neither engine, nor the libraries under them, is safe in two threads at once.
ONE_AT_A_TIME = threading.RLock()

_PANGO = {
    "darwin": "run `brew install pango`. If it is still not found, "
    "run `export DYLD_FALLBACK_LIBRARY_PATH=$(brew --prefix)/lib`",
    "win32": "install MSYS2, run `pacman -S mingw-w64-ucrt-x86_64-pango` in its UCRT64 shell, "
    r"and set WEASYPRINT_DLL_DIRECTORIES to C:\msys64\ucrt64\bin",
    "linux": "run `sudo apt install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0` (Debian, Ubuntu), "
    "`sudo dnf install pango` (Fedora) or `sudo pacman -S pango` (Arch)",
}


class NoEngineError(InputError):
    """PDF cannot be made on this machine as it stands, though every other format can."""


@dataclass(frozen=True)
class Heading:
    """A place in the outline, by the id of its element. `running` heads its later pages."""

    anchor: str
    title: str
    running: str


@dataclass(frozen=True)
class Job:
    """`book` is the title that heads every page, if any does."""

    html: str
    faces: list[Face]
    headings: list[Heading]
    book: str

    def font_at(self, url: str) -> bytes | None:
        """Left to itself, an engine would read any file or address that a template named."""
        if face := next((face for face in self.faces if face.url == url), None):
            return face.data()
        log.warning("A template asks for %s, which was left out. Embed it as a data: URL.", url)
        return None


def engine_named(name: str | None) -> Callable[[Job], bytes]:
    """With no name, the first that loads."""
    failures = []
    for engine in [name] if name else ENGINES:
        try:
            with ONE_AT_A_TIME, _suppress_stdout(engine):
                import_module(engine)
        except (OSError, ImportError) as error:
            failures.append(_failure(engine, error))
        else:
            return import_module(f"tablegen.render.print.by_{engine}").set_as_pdf
    raise NoEngineError(f"no PDF was made. {' '.join(failures)}")


def _failure(engine: str, error: Exception) -> str:
    if engine == "weasyprint" and isinstance(error, OSError):
        how = _PANGO.get(sys.platform, "use your system's package manager")
        return f"WeasyPrint needs the Pango library, which is missing. To install it, {how}."
    return f"{engine} cannot be imported ({error}). Run `pip install --force-reinstall {engine}`."


class _Muted:
    """A stream that drops what one thread writes, and passes on the rest."""

    def __init__(self, stream: Any) -> None:
        self._stream, self._thread = stream, threading.get_ident()

    def write(self, text: str) -> int:
        return len(text) if threading.get_ident() == self._thread else self._stream.write(text)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)


@contextmanager
def _suppress_stdout(engine: str) -> Iterator[None]:
    """WeasyPrint prints its own advice before it fails to import."""
    if engine != "weasyprint" or engine in sys.modules:
        yield
        return
    stdout, sys.stdout = sys.stdout, _Muted(sys.stdout)
    try:
        yield
    finally:
        sys.stdout = stdout
