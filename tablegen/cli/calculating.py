"""The command that calculates one member, or a schedule of them."""

import json
import logging
from pathlib import Path
from typing import Annotated

import typer
from typer import Argument, Option

from tablegen.basics import progress
from tablegen.basics.richtext import plain
from tablegen.cli.options import (
    AsJson,
    DecimalMark,
    Encoding,
    Engine,
    Font,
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
from tablegen.errors import InputError, located
from tablegen.spec.settings import pairs

log = logging.getLogger(__name__)

ROWS_LEFT_UNANSWERED = 1


def calc(
    solver: Annotated[str, Argument(help="A solver, or a table.")],
    inputs: Annotated[Texts, Argument(metavar="NAME=VALUE", help="As in n=15, bars=3-#6 or 'f_c=4.5 MPa'.")] = None,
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
    schedule: Annotated[
        str | None, Option("--from", metavar="FILE", help="Calculate each row of this schedule of members.")
    ] = None,
    output: Annotated[
        str | None, Option("--output", "-o", metavar="FILE", help="Write the results, .csv or .xlsx.")
    ] = None,
    mapping: Mapping = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    pages: PagesWanted = None,
) -> None:
    """Calculate one member step by step, or with --from a whole schedule."""
    from tablegen.compute.working import require_an_answer, unrounded, worked
    from tablegen.inputs.method import open_member
    from tablegen.render.working import working_text
    from tablegen.solvers.conditions import CONDITIONS
    from tablegen.spec import phrases

    given = pairs([*(inputs or []), *(settings or [])])
    particulars = {phrases.JOB: job, phrases.AUTHOR: author, phrases.DATE: date}
    if report is None and any([title, *particulars.values()]):
        raise InputError("those options are for a sheet. Name one with --report sheet.pdf.")
    if schedule is not None:
        if report is not None or as_json:
            raise InputError("--report and --json are for one member. For a schedule, write -o results.csv or .xlsx.")
        how = {"encoding": encoding, "sheet": sheet, "pages": pages}
        _calculate_schedule(solver, units, given, schedule, output, pairs(mapping, at_last=True), decimal, **how)
        return
    if any([output, mapping, decimal, encoding, sheet, pages]):
        raise InputError("those options are for a schedule. Name one with --from members.csv.")
    spec = open_member(solver, units, given)
    said = require_an_answer(spec)
    working = None if as_json and report is None else worked(spec)
    if working and report is not None:
        from tablegen.layout.sheet import sheet_of
        from tablegen.publishing.files import save_document
        from tablegen.render.style import style_of

        document = sheet_of(working, title, particulars)
        save_document(document, Path(report), style_of(paper, font, templates, engine))
    if working and not as_json:
        tell(working_text(working))
        return
    texts = {one.code: dict.fromkeys(plain(text) for other, text in said if other.code == one.code) for one, _ in said}
    conditions = [{"code": code, "text": " ".join(own)} for code, own in sorted(texts.items()) if code]
    key = f"{CONDITIONS}_" if CONDITIONS in spec.terms else CONDITIONS
    tell(json.dumps({**unrounded(spec), key: conditions}))


def _calculate_schedule(
    solver: str,
    units: str | None,
    shared: dict[str, str],
    file: str,
    output: str | None,
    mapping: dict[str, str],
    decimal: str | None,
    **how: str | None,
) -> None:
    from tablegen.basics.output import Outputs
    from tablegen.inputs.headers import HeaderMatcher
    from tablegen.inputs.method import Method
    from tablegen.render.formats import format_named
    from tablegen.schedule.grid import grid_of
    from tablegen.schedule.members import read_schedule
    from tablegen.schedule.results import calculated_schedule
    from tablegen.schedule.writing import WRITERS, to_text

    if output is not None:
        with located(output):
            write = WRITERS[format_named(Path(output).suffix, WRITERS)]
    method = Method(solver, units, shared)
    matcher = HeaderMatcher(method, mapping)
    source, sheets = read_printed_file(file, **how)
    with located(source), progress.shown():
        results = calculated_schedule(read_schedule(grid_of(sheets, matcher), matcher, decimal), method)
    if output is not None:
        with Outputs() as outputs:
            outputs.add(Path(output), [write(results)])
    for warning in results.warnings:
        log.warning("%s: %s", source, warning)
    tell(output or to_text(results))
    if results.unanswered:
        raise typer.Exit(ROWS_LEFT_UNANSWERED)
