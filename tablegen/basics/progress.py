"""A status line for work that lasts. Without a terminal it does nothing."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from tablegen.basics.richtext import printable

_DELAY_SECONDS = 1.0
_doing = "Working"


def announce(doing: str) -> None:
    """Say what is under way; cheap enough to call whether or not anyone is watching."""
    global _doing
    _doing = doing


@contextmanager
def shown() -> Iterator[None]:
    """Show the latest announcement on standard error, once the block has lasted a second."""
    if not sys.stderr.isatty():
        yield
        return
    finished = threading.Event()
    watcher = threading.Thread(target=_watch, args=[finished], daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()


def _watch(finished: threading.Event) -> None:
    if finished.wait(_DELAY_SECONDS):
        return
    from rich.console import Console
    from rich.live import Live
    from rich.spinner import Spinner
    from rich.text import Text

    spinner = Spinner("line")
    with Live(spinner, console=Console(stderr=True), transient=True, redirect_stdout=False):
        while not finished.wait(0.1):
            spinner.update(text=Text(printable(_doing)))
