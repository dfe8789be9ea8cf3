"""Setting one PDF on a second core, while this process writes the others."""

import gc
import logging
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection

from tablegen.layout.document import Document
from tablegen.render.formats import render_document
from tablegen.render.style import Style


@contextmanager
def pdf_under_way(document: Document, style: Style) -> Iterator[Callable[[], list[bytes]]]:
    """Gives a call that waits for the PDF. If the helper fails in any way, the call does the work, and so says why."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    helper = context.Process(target=_set, args=(document, style, sender), daemon=True)
    if (os.cpu_count() or 1) > 1 and not multiprocessing.current_process().daemon:
        with suppress(OSError):
            helper.start()
    sender.close()

    def finished() -> list[bytes]:
        try:
            return [receiver.recv_bytes()]
        except (EOFError, OSError):
            return render_document(document, "pdf", style)

    try:
        yield finished
    finally:
        if helper.pid:
            helper.terminate()
            helper.join()
        receiver.close()


def _set(document: Document, style: Style, sender: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.disable()  # it lives for one document
    logging.disable()  # each table has given its own warnings already
    with suppress(Exception):
        sender.send_bytes(b"".join(render_document(document, "pdf", style)))
