"""The command line. Each command imports what it needs, so that --help and the light commands start at once."""

import gc
import io
import logging
import signal
import sys
from typing import Annotated, NoReturn

import typer
from typer import Argument, Option

from tablegen.basics.output import protecting
from tablegen.basics.richtext import printable
from tablegen.cli import calculating, checking, making, surveying
from tablegen.cli.streams import tell
from tablegen.errors import InputError

BAD_INPUT = 2
_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000

app = typer.Typer(
    help="Regenerate, extend and check the design tables of Taylor and Thompson's Treatise on Concrete.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        tell(f"tablegen {version('tablegen')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def serve(
    edition: Annotated[str | None, Argument(metavar="[DIR]", help="An edition to open in the workbench.")] = None,
    port: Annotated[int, Option(help="The port to listen on, or 0 for any that is free.")] = 8909,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open a page in the browser, on this machine alone, to make and check tables."""
    from tablegen.edition.edition import open_edition
    from tablegen.web import server

    server.serve(port, not no_browser, tell, None if edition is None else open_edition(edition))


for command in (
    making.build,
    making.show,
    making.list_,
    making.new,
    calculating.calc,
    checking.check,
    surveying.survey,
    checking.read,
    serve,
):
    app.command(command.__name__.removesuffix("_"))(command)


class _Messages(logging.StreamHandler):  # type: ignore[type-arg]
    """Each warning is given once, however many tables or formats draw it."""

    def __init__(self) -> None:
        super().__init__()
        self._said: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage() not in self._said:
            self._said.add(record.getMessage())
            super().emit(record)

    def format(self, record: logging.LogRecord) -> str:
        return printable(f"tablegen: {super().format(record)}")


def _fail(message: str) -> NoReturn:
    print(printable(f"tablegen: {message}").replace("\n", r"\n"), file=sys.stderr)
    sys.exit(BAD_INPUT)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows would otherwise choke on the first prime
            stream.reconfigure(encoding="utf-8", errors="replace")
    logging.getLogger("tablegen").handlers = [_Messages()]
    logging.getLogger("tablegen").setLevel(logging.INFO)
    # Typesetting and checking make many objects and little garbage, so the collector would spend its time in vain.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    # Being told to stop unwinds the stack as Ctrl-C does, so that staged files are cleared away.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with protecting(set()):
            app(prog_name="tablegen")
    except InputError as error:
        _fail(str(error))
    except MemoryError:
        _fail("this machine ran out of memory. Use a coarser grid or a smaller file.")
