"""The command that checks a whole book."""

import json
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from tablegen.basics import progress
from tablegen.basics.output import require_unread
from tablegen.cli.checking import FOUND_DIFFERENCES
from tablegen.cli.options import (
    AsJson,
    DecimalMark,
    Encoding,
    Engine,
    Font,
    PagesWanted,
    Paper,
    SheetName,
    Templates,
    Texts,
)
from tablegen.cli.streams import printed_bytes, tell
from tablegen.errors import InputError


def survey(
    file: Annotated[str, Argument(help="A book, typed or scanned, or - for standard input.")],
    specs: Annotated[
        Texts, Argument(metavar="[SPEC]...", help="Specs, tables or solvers to try first, in order.")
    ] = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    pages: PagesWanted = None,
    as_json: AsJson = False,
    shows_all: Annotated[bool, Option("--all", help="List every finding.")] = False,
    report: Annotated[str | None, Option(metavar="FILE", help="Also write an errata sheet, .html or .pdf.")] = None,
    paper: Paper = "letter",
    font: Font = None,
    templates: Templates = None,
    engine: Engine = None,
) -> None:
    """Find and check every table of numbers in a book."""
    from tablegen.checker.options import options_for
    from tablegen.checker.survey import report as reports
    from tablegen.checker.survey import whole_book
    from tablegen.publishing import files as publish
    from tablegen.render.style import style_of
    from tablegen.spec.catalogue import open_either

    style, options = style_of(paper, font, templates, engine), options_for(decimal=decimal)
    if report is not None:
        publish.report_format(Path(report))
    opened = {target: open_either(target) for target in specs or []}
    targets = {spec.name: target for target, spec in opened.items()}
    source, data = printed_bytes(file)
    if report is not None:  # A survey may take minutes, so do not wait for the refusal.
        require_unread(Path(report))
    with progress.shown():
        found = whole_book.survey(
            data, source, list(opened.values()), options, encoding=encoding, sheet=sheet, pages=pages
        )
        if report is not None:
            publish.save_document(reports.errata_document(found), Path(report), style)
    flags = [
        part for flag, given in [("--decimal", decimal), ("--encoding", encoding)] if given for part in (flag, given)
    ]
    commands = [reports.command_for(table, file, targets, flags) for table in found.tables]
    tell(
        json.dumps(reports.to_record(found, commands))
        if as_json
        else reports.to_text(found, commands, shows_all=shows_all)
    )
    if found.has_failed:
        raise typer.Exit(FOUND_DIFFERENCES)
    if not any(table.is_tested for table in found.tables):
        raise InputError(
            f"{source}: none of its tables could be tested. If you know their formulas, give them as specs."
        )
