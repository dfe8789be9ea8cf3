"""The commands that make, show and describe tables."""

import logging
import os
import shutil
import sys
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tablegen.basics import progress
from tablegen.cli.options import (
    Columns,
    DecimalMark,
    Encoding,
    Engine,
    Font,
    Lines,
    Mapping,
    PagesWanted,
    Paper,
    Settings,
    SheetName,
    Templates,
    Texts,
    Units,
)
from tablegen.cli.streams import read_printed_file, tell
from tablegen.errors import InputError
from tablegen.spec.settings import pairs

log = logging.getLogger(__name__)


def build(
    tables: Annotated[
        Texts, Argument(metavar="[TABLE]...", help="Built-in names, such as 12, solvers or spec files.")
    ] = None,
    settings: Settings = None,
    units: Units = None,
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
        paths, no_pdf = publish.build(tables or [], pairs(settings), names, Path(output), style, book, units)
    for path in paths:
        tell(str(path))
    if no_pdf:
        raise no_pdf


def show(
    table: Annotated[str, Argument(help="A built-in name, a solver or a spec file.")],
    settings: Settings = None,
    units: Units = None,
) -> None:
    """Show a table in the terminal."""
    from tablegen.compute.solver_table import open_as_table
    from tablegen.compute.sweep import Sweep
    from tablegen.layout.table import lay_out
    from tablegen.render.terminal import to_text

    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    with progress.shown():
        text = to_text(lay_out(Sweep(open_as_table(table, units, pairs(settings)))), width)
    tell(text)


def list_(name: Annotated[str | None, Argument(help="A table or solver to describe.")] = None) -> None:
    """List the tables and solvers, or describe one."""
    from tablegen.cli import describe
    from tablegen.spec.catalogue import open_either

    tell(describe.overview() if name is None else describe.details(open_either(name)))


def new(
    source: Annotated[str, Argument(metavar="TABLE-OR-SOLVER", help="What to start from.")],
    file: Annotated[str, Argument(help="The spec file to make. It is never overwritten.")],
    units: Units = None,
    like: Annotated[
        str | None, Option(metavar="FILE", help="Take the grid, headers and precision of this printed table.")
    ] = None,
    settings: Settings = None,
    mapping: Mapping = None,
    columns: Columns = None,
    lines: Lines = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    pages: PagesWanted = None,
    wording: Annotated[bool, Option("--wording", help="List every fixed phrase, to be reworded.")] = False,
) -> None:
    """Write a commented spec to edit."""
    from tablegen.basics.output import Outputs
    from tablegen.compute.solver_table import with_places
    from tablegen.spec.catalogue import is_solver, open_either
    from tablegen.spec.starter import keys_of, starter, with_wording

    if os.path.lexists(file):
        raise InputError(f"{file}: it exists already, and is left as it is. Choose another name.")
    spec = open_either(source, units)
    keys = keys_of(spec, source)
    if is_solver(source):
        keys = with_places(spec.name, keys)
    if like is not None:
        from tablegen.checker.check import run_check
        from tablegen.checker.options import options_for
        from tablegen.checker.reporting.reprint import reprint

        options = options_for(
            mapping=pairs(mapping, at_last=True), columns=pairs(columns), lines=pairs(lines), decimal=decimal
        )
        name, sheets = read_printed_file(like, encoding=encoding, sheet=sheet, pages=pages)
        with progress.shown():
            outcome = run_check(sheets, name, spec, pairs(settings), replace(options, fits_inputs=True))
        reprinted = reprint(outcome, keys, is_users_own=Path(source).is_file())
        keys = reprinted.keys
        log.log(logging.INFO if reprinted.coverage.is_whole else logging.WARNING, "%s", reprinted.coverage.sentence)
        for warning in reprinted.warnings:
            log.warning("%s", warning)
    elif any([settings, mapping, columns, lines, decimal, encoding, sheet, pages]):
        raise InputError("those options say how to read a printed table. Name one with --like FILE.")
    with Outputs() as outputs:
        outputs.add(Path(file), [starter(spec, with_wording(spec, keys) if wording else keys).encode()])
    tell(file)
