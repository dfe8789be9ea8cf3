"""The commands that make, show and describe tables."""

import logging
import os
import shutil
import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from tablegen.basics import progress
from tablegen.cli.options import (
    Across,
    Columns,
    DecimalMark,
    Encoding,
    Engine,
    Font,
    Formulas,
    Lines,
    Mapping,
    PagesWanted,
    Paper,
    Rows,
    Settings,
    SheetName,
    Templates,
    Texts,
    Title,
    Units,
    Values,
)
from tablegen.cli.streams import read_printed_file, tell
from tablegen.errors import InputError
from tablegen.spec.settings import pairs

if TYPE_CHECKING:
    from collections.abc import Iterable

    from tablegen.checker.options import Options
    from tablegen.reading.rows import Sheet

log = logging.getLogger(__name__)


def build(
    tables: Annotated[
        Texts,
        Argument(
            metavar="TABLE", help="Built-in names, such as 12, solvers or spec files. Or the folder of an edition."
        ),
    ] = None,
    settings: Settings = None,
    units: Units = None,
    formulas: Formulas = None,
    values: Values = None,
    rows: Rows = None,
    across: Across = None,
    title: Title = None,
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
    from tablegen.compute.design import Design
    from tablegen.compute.several_tables import open_tables
    from tablegen.publishing import files as publish
    from tablegen.render.style import style_of

    names = ",".join(formats or ["pdf,html,csv"]).split(",")
    style = style_of(paper, font, templates, engine)
    with progress.shown():
        if folders := [table for table in tables or [] if os.path.isfile(Path(table, "edition.toml"))]:  # noqa: PTH113
            from tablegen.edition.edition import open_edition
            from tablegen.publishing import edition

            if any([(tables or [])[1:], settings, units, formulas, values, rows, across, title]):
                raise InputError(
                    f"{folders[0]}: an edition is built alone, and as it was printed. "
                    "Keep only --format, -o, --book and the style."
                )
            paths, no_pdf = edition.build(open_edition(folders[0]), names, Path(output), style, book)
        else:
            specs = open_tables(tables or [], units, pairs(settings), Design.of(values, rows, across, title), formulas)
            paths, no_pdf = publish.build(specs, names, Path(output), style, book, not (tables or formulas))
    for path in paths:
        tell(str(path))
    if no_pdf:
        raise no_pdf


def show(
    table: Annotated[str | None, Argument(help="A built-in name, a solver or a spec file.")] = None,
    settings: Settings = None,
    units: Units = None,
    formulas: Formulas = None,
    values: Values = None,
    rows: Rows = None,
    across: Across = None,
    title: Title = None,
) -> None:
    """Show a table in the terminal."""
    from tablegen.compute.design import Design
    from tablegen.compute.solver_table import open_as_table
    from tablegen.compute.sweep import Sweep
    from tablegen.layout.table import lay_out
    from tablegen.render.terminal import to_text

    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else None
    with progress.shown():
        spec = open_as_table(table, units, pairs(settings), Design.of(values, rows, across, title), formulas)
        text = to_text(lay_out(Sweep(spec)), width)
    tell(text)


def list_(name: Annotated[str | None, Argument(help="A table or solver to describe.")] = None) -> None:
    """List the tables and solvers, or describe one."""
    from tablegen.cli import describe
    from tablegen.spec.catalogue import open_either

    tell(describe.overview() if name is None else describe.details(open_either(name)))


def new(
    source: Annotated[str, Argument(metavar="TABLE-OR-SOLVER", help="What to start from, unless it is --formula.")],
    file: Annotated[
        str | None, Argument(metavar="FILE", help="The spec file to make. It is never overwritten.")
    ] = None,
    units: Units = None,
    formulas: Formulas = None,
    values: Values = None,
    rows: Rows = None,
    across: Across = None,
    title: Title = None,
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
    from tablegen.compute.design import Design, designed
    from tablegen.spec.catalogue import spec_of
    from tablegen.spec.starter import starter, with_wording

    if file is None and not formulas:
        raise InputError(
            f"no file is named. Name one after the table or solver, as in: tablegen new {source} mine.toml"
        )
    target, path = (None, source) if file is None else (source, file)
    if os.path.lexists(path):
        raise InputError(f"{path}: it exists already, and is left as it is. Choose another name.")
    design = Design.of(values, rows, across, title)
    if like is not None:
        from tablegen.checker.options import options_for

        options = options_for(
            mapping=pairs(mapping, at_last=True), columns=pairs(columns), lines=pairs(lines), decimal=decimal
        )
        printed = read_printed_file(like, encoding=encoding, sheet=sheet, pages=pages)
        keys = _reprint_keys(target, formulas, units, pairs(settings), options, *printed)
        keys = designed(spec_of(Path(path).stem, keys), keys, design)
    elif any([mapping, columns, lines, decimal, encoding, sheet, pages]):
        raise InputError("those options say how to read a printed table. Name one with --like FILE.")
    else:
        from tablegen.compute.solver_table import starter_keys

        keys = starter_keys(target, units, pairs(settings), design, formulas)
    spec = spec_of(Path(path).stem, keys)
    with Outputs() as outputs:
        outputs.add(Path(path), [starter(spec, with_wording(spec, keys) if wording else keys).encode()])
    tell(path)


def _reprint_keys(
    target: str | None,
    formulas: Texts,
    units: str | None,
    settings: dict[str, str],
    options: "Options",
    name: str,
    sheets: "Iterable[Sheet]",
) -> dict[str, Any]:
    from tablegen.checker.check import run_check
    from tablegen.checker.reporting.reprint import reprint
    from tablegen.compute.solver_table import method_and_keys

    spec, keys = method_and_keys(target, units, formulas)
    with progress.shown():
        outcome = run_check(sheets, name, spec, settings, replace(options, fits_inputs=True))
    reprinted = reprint(outcome, keys, is_users_own=target is not None and Path(target).is_file())
    log.log(logging.INFO if reprinted.coverage.is_whole else logging.WARNING, "%s", reprinted.coverage.sentence)
    for warning in reprinted.warnings:
        log.warning("%s", warning)
    return reprinted.keys
