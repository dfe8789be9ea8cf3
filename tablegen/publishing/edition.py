"""Writing the corrected edition of a book's tables, in any of our formats."""

import csv
import io
import json
from collections.abc import Iterator, Sequence
from pathlib import Path

from tablegen.basics import progress
from tablegen.basics.output import Outputs
from tablegen.basics.spreadsheets import csv_bytes, csv_text
from tablegen.edition import setting
from tablegen.edition.checking import Checked
from tablegen.edition.edition import Edition
from tablegen.edition.errata import Erratum, errata_of, heading_and_title, how_checked
from tablegen.errors import InputError
from tablegen.publishing.files import missing_engine
from tablegen.render.formats import DOCUMENT_FORMATS, format_named, render_document
from tablegen.render.print.engines import NoEngineError
from tablegen.render.style import Style

_CHARTS = ("svg", "png")


def build(
    edition: Edition, formats: Sequence[str], folder: Path, style: Style, title: str | None
) -> tuple[list[Path], NoEngineError | None]:
    """PDF and HTML give one bound book. Any other format gives a file for each table, with that table's errata."""
    extensions = list(dict.fromkeys(map(format_named, formats)))
    if chart := next((extension for extension in extensions if extension in _CHARTS), None):
        raise InputError(f"--format {chart} is for charts, and an edition has none. Leave it out.")
    if no_pdf := missing_engine(style) if "pdf" in extensions else None:
        extensions.remove("pdf")
    tables = edition.tables()
    with Outputs() as outputs:
        for extension in extensions:
            progress.announce(f"Writing the {extension} files")
            for name, content in files_of(edition, tables, extension, style, title):
                outputs.add(folder / f"{name}.{extension}", [content])
    return outputs.paths, no_pdf


def files_of(
    edition: Edition, tables: list[Checked], extension: str, style: Style, title: str | None = None
) -> Iterator[tuple[str, bytes]]:
    if extension in DOCUMENT_FORMATS:
        yield (
            "edition",
            b"".join(render_document(setting.bound_edition(edition.index, tables, title), extension, style)),
        )
        return
    for table in (table for table in tables if table.decided.corrected.rows):
        yield f"table-{table.name}", _table_file(table, extension, style)
    if extension == "csv":
        errata = [list(map(str, erratum)) for table in tables for erratum in errata_of(table)]
        yield "errata", _csv([list(Erratum._fields), *errata])


def _table_file(table: Checked, extension: str, style: Style) -> bytes:
    from tablegen.render.latex import to_latex
    from tablegen.render.markdown import to_markdown
    from tablegen.render.xlsx import to_xlsx

    if extension == "csv":
        return _csv(_rows_with_remarks(table))
    if extension == "json":
        heading, title = heading_and_title(table)
        rows = [{"line": row.line, "cells": row.cells} for row in table.decided.corrected.rows]
        errata = [erratum._asdict() for erratum in errata_of(table)]
        keys = {"number": heading, "title": title, "checked": how_checked(table), "rows": rows, "errata": errata}
        return json.dumps(keys, ensure_ascii=False).encode()
    laid_out = setting.laid_out(table, sets_fractions=extension == "tex", with_errata=True)
    if extension == "xlsx":
        return to_xlsx(laid_out)
    return (to_latex(laid_out, style) if extension == "tex" else to_markdown(laid_out)).encode()


def _rows_with_remarks(table: Checked) -> list[list[str]]:
    """A mark would spoil a figure as data, so a last column says what was corrected or is in doubt in each row."""
    rows = table.decided.corrected.rows
    width, errata = max(len(row.cells) for row in rows), errata_of(table)
    lines = []
    for index, row in enumerate(rows):
        remarks = "; ".join(f"column {one.column}: {one.reading}" for one in errata if one.row == index + 1)
        lines.append([*map(row.cell, range(width)), remarks] if remarks else list(row.cells))
    return [*lines, [], [how_checked(table)]]


def _csv(rows: list[list[str]]) -> bytes:
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([list(map(csv_text, row)) for row in rows])
    return csv_bytes(stream.getvalue())
