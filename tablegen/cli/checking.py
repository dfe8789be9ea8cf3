"""The commands that read and check printed figures."""

import json
import logging
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from tablegen.basics import progress
from tablegen.basics.richtext import printable
from tablegen.cli.options import (
    PRINTED,
    AsJson,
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
    RowsWanted,
    Settings,
    SheetName,
    Templates,
    Texts,
    Units,
)
from tablegen.cli.streams import read_printed_file, tell
from tablegen.errors import InputError, counted, located, quoted
from tablegen.spec.settings import pairs

if TYPE_CHECKING:
    from collections.abc import Iterable

    from tablegen.checker.outcome import Outcome
    from tablegen.checker.request import Request
    from tablegen.checker.survey.summary import Survey
    from tablegen.reading.rows import Sheet
    from tablegen.render.style import Style

log = logging.getLogger(__name__)

FOUND_DIFFERENCES = 1


def check(
    against: Annotated[
        str | None, Argument(metavar="TABLE-OR-SOLVER", help="What to recompute by. Leave it out to have it found.")
    ] = None,
    file: Annotated[str | None, Argument(help=PRINTED)] = None,
    formulas: Formulas = None,
    differences: Annotated[
        bool, Option("--differences", help="Use no formula: find what breaks a smooth run.")
    ] = False,
    infer: Annotated[bool, Option("--infer", help="Find a formula in the figures, and check them by it.")] = False,
    settings: Settings = None,
    mapping: Mapping = None,
    columns: Columns = None,
    lines: Lines = None,
    tolerance: Annotated[str | None, Option(help="Widen 'close', in last-place units (3) or per cent (1%).")] = None,
    places: Annotated[Texts, Option(metavar="[SYMBOL=]N", help="The decimal places a value was printed to.")] = None,
    figures: Annotated[Texts, Option(metavar="[SYMBOL=]N", help="Or its significant figures.")] = None,
    value: Annotated[str | None, Option(metavar="SYMBOL", help="The value that a wide table holds.")] = None,
    decimal: DecimalMark = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    pages: PagesWanted = None,
    rows: RowsWanted = None,
    units: Units = None,
    as_json: AsJson = False,
    shows_all: Annotated[bool, Option("--all", help="List every figure that does not agree, close ones too.")] = False,
    accept: Annotated[bool, Option("--accept", help="In an edition, take the right value for every error.")] = False,
    explain: Annotated[bool, Option("--explain", help="Also show what each stage of the check decided.")] = False,
    report: Annotated[str | None, Option(metavar="FILE", help="Also write an errata sheet, .html or .pdf.")] = None,
    paper: Paper = "letter",
    font: Font = None,
    templates: Templates = None,
    engine: Engine = None,
) -> None:
    """Check printed figures against recomputed ones. With a folder, an edition; with nothing, the treatise's own."""
    from tablegen.checker.options import options_for
    from tablegen.checker.reporting import published, records
    from tablegen.checker.reporting.errata import errata_document
    from tablegen.checker.reporting.report import to_text
    from tablegen.checker.request import Request
    from tablegen.checker.survey.report import commands_for
    from tablegen.publishing import files as publish
    from tablegen.render.style import style_of

    style = style_of(paper, font, templates, engine)
    if report is not None:
        publish.report_format(Path(report))
    for_reading, for_judging = [decimal, encoding, sheet, pages, rows], [tolerance, places, figures, value, explain]
    has_options = any(
        [formulas, differences, infer, settings, units, mapping, columns, lines, *for_reading, *for_judging]
    )
    if against is not None and file is None and os.path.isdir(against):  # noqa: PTH112
        if has_options:
            raise InputError(
                f"{against}: an edition says itself how each table is read and checked. Leave those options out."
            )
        found = _checked_edition(against, accept)
        tell_survey(found, commands_for(found, against, {}, []), as_json, shows_all, report, style)
        return
    if accept:
        raise InputError(
            "--accept is for an edition, as in: tablegen check DIR --accept. Make one with survey --edition."
        )
    if against is None:
        if has_options:
            raise InputError("those options are for a file of your own, as in: tablegen check 12 printed.csv")
        with progress.shown():
            checks = published.check_published()
        outcomes = {check.title: check.outcome for check in checks}
        result = (
            json.dumps(published.published_record(checks)) if as_json else published.published_text(checks, shows_all)
        )
    else:
        target, path = _target_and_file(against, file)
        options = options_for(
            mapping=pairs(mapping, at_last=True),
            columns=pairs(columns),
            lines=pairs(lines),
            tolerance=tolerance,
            places=_digits(places),
            figures=_digits(figures),
            value=value,
            decimal=decimal,
            units=units,
        )
        request = Request.of(target, formulas, differences, pairs(settings), options, infer)
        source, sheets = read_printed_file(
            path, encoding=encoding, sheet=sheet, pages=pages, rows=rows, most_numbers=request.most_numbers
        )
        outcome = _checked(request, sheets, source, explain, as_json)
        outcomes = {source: outcome}
        result = json.dumps(records.to_record(outcome)) if as_json else to_text(outcome, shows_all=shows_all)
    if report is not None:
        with progress.shown():
            publish.save_document(errata_document(outcomes, lists_close=shows_all), Path(report), style)
    tell(result)
    if not all(outcome.passed for outcome in outcomes.values()):
        raise typer.Exit(FOUND_DIFFERENCES)


def _checked_edition(folder: str, accept: bool) -> "Survey":
    from tablegen.edition.edition import open_edition

    with progress.shown():
        edition = open_edition(folder)
        if accept:
            log.info("%s accepted.", counted(edition.accept(), "correction"))
        return edition.survey()


def tell_survey(
    found: "Survey", commands: list[str], as_json: bool, shows_all: bool, report: str | None, style: "Style"
) -> None:
    from tablegen.checker.survey import report as reports
    from tablegen.publishing import files as publish

    if report is not None:
        with progress.shown():
            publish.save_document(reports.errata_document(found), Path(report), style)
    tell(
        json.dumps(reports.to_record(found, commands))
        if as_json
        else reports.to_text(found, commands, shows_all=shows_all)
    )
    if found.has_failed:
        raise typer.Exit(FOUND_DIFFERENCES)


def _target_and_file(first: str, second: str | None) -> tuple[str | None, str]:
    if second is None and first != "-" and (first.endswith(".toml") or not os.path.isfile(first)):  # noqa: PTH113
        raise InputError(
            f"{quoted(first)} is not enough, or is not a file. Name a file, or a table or solver and then a "
            "file: check 12 printed.csv"
        )
    return (None, first) if second is None else (first, second)


def _checked(request: "Request", sheets: "Iterable[Sheet]", source: str, explain: bool, as_json: bool) -> "Outcome":
    from tablegen.checker.reporting.stages import explanation
    from tablegen.checker.trace import Trace

    trace, outcome = Trace(), None
    try:
        with progress.shown():
            return (outcome := request.run(sheets, source, trace))
    finally:
        if explain:
            _show_stages(explanation(trace, outcome), as_json)


def _show_stages(text: str, as_json: bool) -> None:
    """With --json the stages go to standard error, so that standard output is still JSON."""
    if as_json:
        print(printable(text), file=sys.stderr)
    else:
        tell(f"{text}\n")


def read(
    file: Annotated[str, Argument(help=PRINTED)],
    output: Annotated[str | None, Option("--output", "-o", metavar="FILE", help="Write them as CSV.")] = None,
    against: Annotated[
        str | None, Option(metavar="TABLE-OR-SOLVER", help="With -o, what to settle a scan's doubts by.")
    ] = None,
    encoding: Encoding = None,
    sheet: SheetName = None,
    pages: PagesWanted = None,
    rows: RowsWanted = None,
) -> None:
    """Show the cells of a file as they are read."""
    from tablegen.basics.output import Outputs
    from tablegen.checker.reporting.grid import grid_csv, grid_text
    from tablegen.reading.files import first_reading

    source, sheets = read_printed_file(file, encoding=encoding, sheet=sheet, pages=pages, rows=rows)
    with located(source), progress.shown():
        cells = first_reading(sheets)
    has_doubts_to_settle = output is not None and any(row.is_scanned for row in cells.rows)
    if against is not None and not has_doubts_to_settle:
        raise InputError("--against settles the doubts of a scan that is written with -o. Leave it out.")
    if has_doubts_to_settle:
        from tablegen.checker.settling import with_doubts_settled
        from tablegen.spec.catalogue import open_either

        with progress.shown():
            cells = with_doubts_settled(cells, source, None if against is None else open_either(against))
    if output is not None:
        with Outputs() as outputs:
            outputs.add(Path(output), [grid_csv(cells.rows)])
    tell(output or grid_text(cells.rows))


def _digits(texts: Texts) -> dict[str, int]:
    digits = {}
    for text in texts or []:
        name, _, count = (part.strip() for part in text.rpartition("="))
        if not (count.isascii() and count.isdigit() and len(count) < 10):
            raise InputError(f"{quoted(text)} does not give a count of digits. Write 3, or k=3 for one value.")
        digits[name] = int(count)
    return digits
