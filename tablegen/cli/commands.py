"""The command line. Each command imports what it needs, so that --help and the light commands start at once."""

import errno
import gc
import io
import json
import logging
import os
import shutil
import signal
import sys
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer
from typer import Argument, Option

from tablegen.basics import progress
from tablegen.basics.richtext import printable
from tablegen.errors import InputError, located, quoted
from tablegen.spec.settings import pairs

if TYPE_CHECKING:
    from collections.abc import Iterator

    from tablegen.audit.reading.rows import Sheet

FOUND_DIFFERENCES, BAD_INPUT = 1, 2

app = typer.Typer(
    help="Regenerate, extend and check the design tables of Taylor and Thompson's Treatise on Concrete.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Texts = list[str] | None
Settings = Annotated[
    Texts,
    Option(
        "--set",
        metavar="NAME=VALUE",
        help="Replace an input: n=12, n=8,10,12, f_c=400:900:50 or 'f_c=4.5 MPa'.",
    ),
]
Units = Annotated[str | None, Option(help="For a solver, the units of bare numbers: us (the default), si or kgf.")]
Paper = Annotated[str, Option(help="letter or a4.")]
Font = Annotated[str | None, Option(help="An installed font for PDF, such as 'Old Standard'. The default is STIX.")]
Engine = Annotated[str | None, Option(help="weasyprint or plutoprint. The default is the first that loads.")]
Templates = Annotated[str | None, Option(metavar="DIR", help="A folder of templates or CSS to use before ours.")]
Mapping = Annotated[Texts, Option("--map", metavar="HEAD=SYMBOL", help="Say what a column holds.")]
Columns = Annotated[Texts, Option("--column", metavar="PLACE=SYMBOL", help="Or say it by place: 3=k.")]
DecimalMark = Annotated[str | None, Option(help="The file's decimal mark, point or comma, if ambiguous.")]
Encoding = Annotated[str | None, Option(help="The file's encoding, if it is guessed wrongly.")]
SheetName = Annotated[str | None, Option(help="The sheet of a workbook to read.")]
PagesWanted = Annotated[str | None, Option(help="The pages of a PDF or TIFF file to read, as in 519-520.")]
_PRINTED = "Text, a workbook, HTML, LaTeX, a PDF or a scan; - is standard input."
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]


def _print_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        _print(f"tablegen {version('tablegen')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@app.command()
def build(
    tables: Annotated[Texts, Argument(metavar="[TABLE]...", help="Built-in names, such as 12, or spec files.")] = None,
    settings: Settings = None,
    formats: Annotated[
        Texts,
        Option("--format", help="Any of pdf, html, csv, xlsx, json, md, tex, svg, png. [default: pdf,html,csv]"),
    ] = None,
    output: Annotated[str, Option("--output", "-o", metavar="DIR", help="The folder to write to.")] = "output",
    book: Annotated[
        str | None, Option(metavar="TITLE", help="Also bind the tables, as book.pdf and book.html.")
    ] = None,
    paper: Paper = "letter",
    font: Font = None,
    templates: Templates = None,
    engine: Engine = None,
) -> None:
    """Write tables to files. With no TABLE, the treatise's tables and the bound book."""
    from tablegen.publishing import files as publish
    from tablegen.render.style import style_of

    names = ",".join(formats or ["pdf,html,csv"]).split(",")
    style = style_of(paper, font, templates, engine)
    with progress.shown():
        paths, no_pdf = publish.build(tables or [], pairs(settings), names, Path(output), style, book)
    for path in paths:
        _print(str(path))
    if no_pdf:
        raise no_pdf


@app.command()
def show(table: Annotated[str, Argument(help="A built-in name or a spec file.")], settings: Settings = None) -> None:
    """Show a table in the terminal."""
    from tablegen.compute.sweep import Sweep
    from tablegen.layout.table import lay_out
    from tablegen.render.terminal import to_text
    from tablegen.spec.catalogue import open_table

    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    with progress.shown():
        text = to_text(lay_out(Sweep(open_table(table).with_settings(pairs(settings)))), width)
    _print(text)


@app.command("list")
def list_(name: Annotated[str | None, Argument(help="A table or solver to describe.")] = None) -> None:
    """List the tables and solvers, or describe one."""
    from tablegen.cli import describe
    from tablegen.spec.catalogue import open_either

    _print(describe.overview() if name is None else describe.details(open_either(name)))


@app.command()
def new(
    source: Annotated[str, Argument(metavar="TABLE-OR-SOLVER", help="What to start from.")],
    file: Annotated[str, Argument(help="The spec file to make. It is never overwritten.")],
    units: Units = None,
    like: Annotated[
        str | None, Option(metavar="FILE", help="Take the grid, heads and precision of this printed table.")
    ] = None,
    settings: Settings = None,
    mapping: Mapping = None,
    columns: Columns = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    pages: PagesWanted = None,
    wording: Annotated[bool, Option("--wording", help="List every fixed phrase, to be reworded.")] = False,
) -> None:
    """Write a commented spec to edit."""
    from tablegen.basics.output import Outputs
    from tablegen.spec.catalogue import open_either
    from tablegen.spec.starter import keys_of, starter, with_wording

    if os.path.lexists(file):
        raise InputError(f"{file}: it exists already, and is left as it is. Choose another name.")
    spec = open_either(source, units)
    keys = keys_of(spec, source)
    if like is not None:
        from tablegen.audit.check import run_check
        from tablegen.audit.options import options_for
        from tablegen.audit.reporting.reprint import reprint

        options = options_for(mapping=pairs(mapping, at_last=True), columns=pairs(columns), decimal=decimal)
        name, sheets = _read_printed(like, encoding=encoding, sheet=sheet, pages=pages)
        with progress.shown():
            keys = reprint(run_check(sheets, name, spec, pairs(settings), replace(options, fits_inputs=True)), keys)
    elif any([settings, mapping, columns, decimal, encoding, sheet, pages]):
        raise InputError("those options say how to read a printed table. Name one with --like FILE.")
    with Outputs() as outputs:
        outputs.add(Path(file), [starter(spec, with_wording(spec, keys) if wording else keys).encode()])
    _print(file)


@app.command()
def calc(
    solver: Annotated[str, Argument(help="A solver, or a table.")],
    inputs: Annotated[Texts, Argument(metavar="NAME=VALUE...", help="As in n=15 or 'f_c=4.5 MPa'.")] = None,
    units: Units = None,
    settings: Settings = None,
    as_json: AsJson = False,
    report: Annotated[str | None, Option(metavar="FILE", help="Also write a sheet, .pdf or .html.")] = None,
    title: Annotated[str | None, Option(help="The sheet's title.")] = None,
    job: Annotated[str | None, Option(help="The job, for the sheet.")] = None,
    author: Annotated[str | None, Option(help="Its author.")] = None,
    date: Annotated[str | None, Option(help="Its date, as you would have it written.")] = None,
    paper: Paper = "letter",
    font: Font = None,
    templates: Templates = None,
    engine: Engine = None,
) -> None:
    """Work one point, showing each formula, the figures put in and the result."""
    from tablegen.compute.working import unrounded, worked
    from tablegen.layout.sheet import sheet_of
    from tablegen.publishing.files import save_document
    from tablegen.render.style import style_of
    from tablegen.render.working import working_text
    from tablegen.spec import phrases
    from tablegen.spec.catalogue import open_either

    given, particulars = (
        pairs([*(inputs or []), *(settings or [])]),
        {phrases.JOB: job, phrases.AUTHOR: author, phrases.DATE: date},
    )
    spec = open_either(solver, units, given).with_settings(given)
    if report is not None:
        save_document(
            sheet_of(worked(spec), title, particulars), Path(report), style_of(paper, font, templates, engine)
        )
    elif any([title, *particulars.values()]):
        raise InputError("those options are for a sheet. Name one with --report sheet.pdf.")
    _print(json.dumps(unrounded(spec)) if as_json else working_text(worked(spec)))


@app.command()
def check(
    against: Annotated[
        str | None, Argument(metavar="[TABLE-OR-SOLVER]", help="What to recompute by. Leave it out to have it found.")
    ] = None,
    file: Annotated[str | None, Argument(help=_PRINTED)] = None,
    settings: Settings = None,
    mapping: Mapping = None,
    columns: Columns = None,
    tolerance: Annotated[str | None, Option(help="Widen 'close', in last-place units (3) or per cent (1%).")] = None,
    places: Annotated[Texts, Option(metavar="[SYMBOL=]N", help="The decimal places a value was printed to.")] = None,
    figures: Annotated[Texts, Option(metavar="[SYMBOL=]N", help="Or its significant figures.")] = None,
    value: Annotated[str | None, Option(metavar="SYMBOL", help="The value that a wide table holds.")] = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    pages: PagesWanted = None,
    units: Units = None,
    as_json: AsJson = False,
    shows_all: Annotated[bool, Option("--all", help="List every figure that does not agree.")] = False,
    report: Annotated[str | None, Option(metavar="FILE", help="Also write an errata sheet, .html or .pdf.")] = None,
    paper: Paper = "letter",
    font: Font = None,
    templates: Templates = None,
    engine: Engine = None,
) -> None:
    """Check printed figures against recomputed ones. With no arguments, the treatise's own."""
    from tablegen.audit.check import run_check
    from tablegen.audit.options import options_for
    from tablegen.audit.reporting import published
    from tablegen.audit.reporting.errata import errata_document
    from tablegen.audit.reporting.records import to_record
    from tablegen.audit.reporting.report import to_text
    from tablegen.publishing import files as publish
    from tablegen.render.style import style_of
    from tablegen.spec.catalogue import open_either

    style = style_of(paper, font, templates, engine)
    if report is not None:
        publish.report_format(Path(report))
    if against is None:
        if any([settings, mapping, columns, tolerance, places, figures, value, decimal, encoding, sheet, pages, units]):
            raise InputError("those options are for a file of your own, as in: tablegen check 12 printed.csv")
        with progress.shown():
            checks = published.check_published()
        outcomes = {one.title: one.outcome for one in checks}
        result = json.dumps(published.published_record(checks)) if as_json else published.published_text(checks)
    else:
        if file is None and against != "-" and (against.endswith(".toml") or not os.path.isfile(against)):  # noqa: PTH113
            raise InputError(
                f"{quoted(against)} is not enough, or is no such file. Name a file, or a table or solver and then a "
                "file: check 12 printed.csv"
            )
        spec = None if file is None else open_either(against, units, pairs(settings))
        options = options_for(
            mapping=pairs(mapping, at_last=True),
            columns=pairs(columns),
            tolerance=tolerance,
            places=_digits(places),
            figures=_digits(figures),
            value=value,
            decimal=decimal,
            units=units,
        )
        source, sheets = _read_printed(file or against, encoding=encoding, sheet=sheet, pages=pages)
        with progress.shown():
            outcome = run_check(sheets, source, spec, pairs(settings), options)
            outcomes = {source: outcome}
            result = json.dumps(to_record(outcome)) if as_json else to_text(outcome, shows_all=shows_all)
    if report is not None:
        with progress.shown():
            publish.save_document(errata_document(outcomes), Path(report), style)
    _print(result)
    if not all(outcome.passed for outcome in outcomes.values()):
        raise typer.Exit(FOUND_DIFFERENCES)


@app.command()
def read(
    file: Annotated[str, Argument(help=_PRINTED)],
    output: Annotated[str | None, Option("--output", "-o", metavar="FILE", help="Write them as CSV.")] = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    pages: PagesWanted = None,
) -> None:
    """Show the cells of a file as they are read."""
    from tablegen.audit.reading.files import first_reading
    from tablegen.audit.reporting.grid import grid_csv, grid_text
    from tablegen.basics.output import Outputs

    source, sheets = _read_printed(file, encoding=encoding, sheet=sheet, pages=pages)
    if output is not None and os.path.exists(output) and file != "-" and os.path.samefile(file, output):  # noqa: PTH110, PTH121
        raise InputError(f"{output}: it is the file being read, and is left as it is. Choose another name.")
    with located(source), progress.shown():
        rows = first_reading(sheets).rows
    if output is not None:
        with Outputs() as outputs:
            outputs.add(Path(output), [grid_csv(rows)])
    _print(output or grid_text(rows))


@app.command()
def serve(
    port: Annotated[int, Option(help="The port to listen on, or 0 for any that is free.")] = 8909,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open a page in the browser, on this machine alone, to make and check tables."""
    from tablegen.web import server

    server.serve(port, not no_browser, _print)


def _read_printed(file: str, **how: str | None) -> "tuple[str, Iterator[Sheet]]":
    from tablegen.audit.reading.files import read_printed, read_sheets
    from tablegen.basics.textfile import opened

    source = "standard input" if file == "-" else file
    with located(source), nullcontext(sys.stdin.buffer) if file == "-" else opened(Path(file)) as stream:
        return source, read_sheets(read_printed(stream), source, **how)


def _digits(texts: Texts) -> dict[str, int]:
    digits = {}
    for text in texts or []:
        name, _, count = (part.strip() for part in text.rpartition("="))
        if not (count.isascii() and count.isdigit() and len(count) < 10):
            raise InputError(f"{quoted(text)} does not give a count of digits. Write 3, or k=3 for one value.")
        digits[name] = int(count)
    return digits


def _print(text: str) -> None:
    """A reader that stops early, as `head` does, changes neither the verdict nor the exit status."""
    try:
        print(printable(text), flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python would complain as it closed
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows has the second for a closed pipe
            raise InputError(f"standard output cannot be written ({error.strerror}). Send it elsewhere.") from None


class _MessageFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return printable(f"tablegen: {record.getMessage()}")


def _fail(message: str) -> NoReturn:
    print(printable(f"tablegen: {message}").replace("\n", r"\n"), file=sys.stderr)
    sys.exit(BAD_INPUT)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows would otherwise choke on the first prime
            stream.reconfigure(encoding="utf-8", errors="replace")
    handler = logging.StreamHandler()
    handler.setFormatter(_MessageFormatter())
    said: set[str] = set()
    handler.addFilter(lambda record: (text := record.getMessage()) not in said and not said.add(text))  # type: ignore[func-returns-value]
    logging.getLogger("tablegen").handlers = [handler]
    gc.set_threshold(50_000)  # typesetting makes many objects and little garbage
    # Being told to stop unwinds the stack as Ctrl-C does, so that staged files are cleared away.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        app(prog_name="tablegen")
    except InputError as error:
        _fail(str(error))
    except MemoryError:
        _fail("this machine ran out of memory. Use a coarser grid or a smaller file.")
