"""The work of a request: telling the page how far it has come, and stopping when the page no longer waits for it."""

import logging
import select
import socket
import time
from collections.abc import Callable, Iterable
from typing import Any

from flask import Flask

from tablegen.basics import progress

_SECONDS_BETWEEN_LOOKS = (
    0.05  # A look at the connection is a system call, and some loops ask thousands of times a second.
)


def watch_requests(app: Flask) -> None:
    """A request that names itself in the header Work can be asked about at /work/NAME while it lasts."""
    under_way: dict[str, progress.Status] = {}
    answer = app.wsgi_app

    def watched(environ: dict[str, Any], start_response: Callable[..., Any]) -> Iterable[bytes]:
        name = environ.get("HTTP_WORK", "")
        status = under_way[name] = progress.Status(is_cancelled=_has_closed(environ.get("werkzeug.socket")))
        try:
            with progress.told_to(status):
                return answer(environ, start_response)
        except progress.Cancelled:
            start_response("499 Cancelled", [])
            return []
        finally:
            under_way.pop(name, None)

    app.wsgi_app = watched  # type: ignore[method-assign]

    @app.get("/work/<name>")
    def work(name: str) -> dict[str, object]:
        status = under_way.get(name, progress.Status())
        return {"doing": status.part or status.doing, "share": status.share if status.part else None}

    # WeasyPrint can be stopped only from its log, to which it writes at every page.
    typesetting = logging.getLogger("weasyprint.progress")
    typesetting.setLevel(logging.INFO)
    typesetting.addFilter(_announce_page)


def _announce_page(record: logging.LogRecord) -> bool:
    progress.stop_if_cancelled()
    if "Page %d" in str(record.msg) and isinstance(record.args, tuple):
        progress.announce(f"Typesetting page {record.args[0]}")
    return False


def _has_closed(connection: socket.socket | None) -> Callable[[], bool]:
    """A browser closes its connection when a request is cancelled, or replaced by a newer one."""
    next_look = 0.0

    def has_closed() -> bool:
        nonlocal next_look
        if connection is None or time.monotonic() < next_look:
            return False
        next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        try:
            return bool(select.select([connection], [], [], 0)[0]) and not connection.recv(1, socket.MSG_PEEK)
        except OSError:
            return True

    return has_closed
