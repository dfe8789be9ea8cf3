"""Setting one PDF on a second core, while this process writes the others."""

import gc
import os
import pickle
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from typing import Self

from tablegen.layout.document import Document
from tablegen.render import equations
from tablegen.render.formats import render_document
from tablegen.render.print.engines import engine_named
from tablegen.render.style import Style


class PdfHelper:
    """Another process, which loads its libraries while this one prepares the document.

    If it fails in any way, `pdf` does the work here, and so says why. Its warnings are dropped, for each table gives
    its own. multiprocessing is not used, since it would run the caller's script again.
    """

    def __init__(self, style: Style) -> None:
        self._style = style
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        if (os.cpu_count() or 1) > 1:
            command = [sys.executable, "-P", "-m", __name__, self._style.engine or ""]
            environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
            with suppress(OSError):
                self._process = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
                )
        return self

    def __exit__(self, *error: object) -> None:
        if self._process and self._process.returncode is None:
            self._process.kill()
            self._process.communicate()

    def begin(self, document: Document) -> None:
        """The formulas go with the document ready drawn, since this process needs them for its own files too."""
        if self._process and self._process.stdin:
            drawings = equations.drawings_for([section.table for section in document.sections])
            with suppress(OSError):
                self._process.stdin.write(pickle.dumps((document, self._style, drawings)))
                self._process.stdin.flush()

    def pdf(self, document: Document) -> list[bytes]:
        """Wait for the PDF of the document that was begun."""
        pdf = self._process.communicate()[0] if self._process else b""
        is_sound = self._process and self._process.returncode == 0 and pdf.startswith(b"%PDF")
        return [pdf] if is_sound else render_document(document, "pdf", self._style)


def _serve(engine: str | None) -> None:
    gc.disable()  # This process lives for one document.
    engine_named(engine)
    import_module("tablegen.render.charts.files")
    document, style, drawings = pickle.load(sys.stdin.buffer)
    equations.remember(drawings)
    sys.stdout.buffer.writelines(render_document(document, "pdf", style))


if __name__ == "__main__":
    _serve(sys.argv[1] or None)
