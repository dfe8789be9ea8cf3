"""Telling whoever watches what is under way: a status line on a terminal, or a page in the browser."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from tablegen.basics.richtext import printable

_DELAY_SECONDS = 1.0
_BAR_WIDTH = 40


class Cancelled(BaseException):
    """Whoever asked for the work no longer wants it. Like Ctrl-C, this passes every handler of ordinary errors."""


@dataclass
class Status:
    """`part` names the part of a long task that is under way, and `share` is how much of that task is done."""

    doing: str = "Working"
    part: str = ""
    share: float = 0
    is_cancelled: Callable[[], bool] = lambda: False


_status: ContextVar[Status | None] = ContextVar("status", default=None)


def stop_if_cancelled() -> None:
    """Long work calls this often, as every announcement does."""
    if (status := _status.get()) and status.is_cancelled():
        raise Cancelled


def announce(doing: str) -> None:
    """Say what is under way; cheap enough to call whether or not anyone is watching."""
    stop_if_cancelled()
    if status := _status.get():
        status.doing = doing


def count(part: str, done: int, total: int) -> None:
    """Say how far a long task has come, for a progress bar."""
    stop_if_cancelled()
    if status := _status.get():
        status.part, status.share = part, done / total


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
    from rich.progress_bar import ProgressBar
    from rich.spinner import Spinner
    from rich.table import Table
    from rich.text import Text

    spinner = Spinner("line")
    with Live(spinner, console=Console(stderr=True), transient=True, redirect_stdout=False) as live:
        while not finished.wait(0.1):
            spinner.update(text=Text(printable(status.part or status.doing)))
            if status.part:
                line = Table.grid(padding=(0, 2))
                line.add_row(spinner, ProgressBar(1, status.share, _BAR_WIDTH))
                live.update(line)
