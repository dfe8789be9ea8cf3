"""Setting one PDF on a second core, while this process writes the others."""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from tempfile import TemporaryFile

from tablegen.layout.document import Document
from tablegen.render.formats import render_document
from tablegen.render.style import Style


@contextmanager
def pdf_under_way(document: Document, style: Style) -> Iterator[Callable[[], list[bytes]]]:
    """Gives a call that waits for the PDF. If the helper fails in any way, the call does the work, and so says why.

    multiprocessing is not used, since it would run the caller's script again.
    """
    helper = _started(document, style) if (os.cpu_count() or 1) > 1 else None

    def finished() -> list[bytes]:
        pdf = helper.communicate()[0] if helper else b""
        is_sound = helper and helper.returncode == 0 and pdf.startswith(b"%PDF")
        return [pdf] if is_sound else render_document(document, "pdf", style)

    try:
        yield finished
    finally:
        if helper and helper.returncode is None:
            helper.kill()
            helper.communicate()


def _started(document: Document, style: Style) -> "subprocess.Popen[bytes] | None":
    """Its warnings are dropped, for each table gives its own."""
    try:
        with TemporaryFile() as order:
            pickle.dump((document, style), order)
            order.seek(0)
            command, path = [sys.executable, "-P", "-m", __name__], {"PYTHONPATH": os.pathsep.join(sys.path)}
            return subprocess.Popen(
                command, stdin=order, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=os.environ | path
            )
    except OSError:
        return None


if __name__ == "__main__":
    gc.disable()  # it lives for one document
    ordered, styled = pickle.load(sys.stdin.buffer)
    sys.stdout.buffer.writelines(render_document(ordered, "pdf", styled))
