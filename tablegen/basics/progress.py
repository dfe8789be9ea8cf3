"""Telling whoever watches what is under way: a status line on a terminal, or a page in the browser."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from tablegen.basics.richtext import printable

_DELAY_SECONDS = 1.0


@dataclass
class Status:
    doing: str = "Working"


_status: ContextVar[Status | None] = ContextVar("status", default=None)


def announce(doing: str) -> None:
    """Say what is under way; cheap enough to call whether or not anyone is watching."""
    if status := _status.get():
        status.doing = doing


@contextmanager
def told_to(status: Status) -> Iterator[None]:
    """Keep `status` up to date with this thread's announcements."""
    token = _status.set(status)
    try:
        yield
    finally:
        _status.reset(token)


@contextmanager
def shown() -> Iterator[None]:
    """Show the latest announcement on standard error, once the block has lasted a second."""
    if not sys.stderr.isatty():
        yield
        return
    status, finished = Status(), threading.Event()
    watcher = threading.Thread(target=_watch, args=[status, finished], daemon=True)
    watcher.start()
    try:
        with told_to(status):
            yield
    finally:
        finished.set()
        watcher.join()


def _watch(status: Status, finished: threading.Event) -> None:
    if finished.wait(_DELAY_SECONDS):
        return
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner = Spinner("line")
    with Live(spinner, console=Console(stderr=True), transient=True, redirect_stdout=False):
        while not finished.wait(0.1):
            spinner.update(text=Text(printable(status.doing)))
