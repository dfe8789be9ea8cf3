"""The command that checks a whole book."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from tablegen.basics import progress
from tablegen.basics.output import require_unread
from tablegen.cli.checking import tell_survey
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
from tablegen.cli.streams import printed_bytes
from tablegen.errors import InputError


def survey(
    file: Annotated[str, Argument(help="A book, typed or scanned, or - for standard input.")],
    specs: Annotated[Texts, Argument(metavar="SPEC", help="Specs, tables or solvers to try first, in order.")] = None,
    edition: Annotated[
        str | None, Option(metavar="DIR", help="Keep the tables and your decisions in this folder.")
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
    from tablegen.checker.survey.report import commands_for
    from tablegen.edition import surveying
    from tablegen.publishing import files as publish
    from tablegen.render.style import style_of
    from tablegen.spec.catalogue import open_either

    style, options = style_of(paper, font, templates, engine), options_for(decimal=decimal)
    if report is not None:
        publish.report_format(Path(report))
    targets = {open_either(target).name: target for target in specs or []}
    source, data = printed_bytes(file)
    if report is not None:  # A survey may take minutes, so do not wait for the refusal.
        require_unread(Path(report))
    with progress.shown():
        folder = None if edition is None else Path(edition)
        found = surveying.survey(
            data, source, specs or [], options, folder, encoding=encoding, sheet=sheet, pages=pages
        )
    flags = [
        part for flag, given in [("--decimal", decimal), ("--encoding", encoding)] if given for part in (flag, given)
    ]
    tell_survey(found, commands_for(found, file, targets, flags), as_json, shows_all, report, style)
    if edition is None and not any(table.is_tested for table in found.tables):
        raise InputError(
            f"{source}: none of its tables could be tested. If you know their formulas, give them as specs."
        )
