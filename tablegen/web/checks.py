"""Checking a file or a scan, and settling its doubtful figures by eye."""

import re
from collections.abc import Iterator

from flask import Blueprint, Response, abort, current_app, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Redirection

from tablegen.basics.richtext import one_line
from tablegen.checker.reporting.errata import errata_document
from tablegen.checker.reporting.grid import corrected_rows, grid_csv
from tablegen.checker.reporting.report import method_text
from tablegen.checker.settling import settled_sheet
from tablegen.checker.survey import report as surveys
from tablegen.checker.survey.summary import Survey
from tablegen.compute.sweep import Sweep
from tablegen.reading.corrections import with_corrections
from tablegen.reading.rows import Sheet
from tablegen.render.formats import DOCUMENT_FORMATS, FORMATS, Subject, format_named, render_document
from tablegen.render.style import style_of
from tablegen.solvers import SOLVERS
from tablegen.spec.catalogue import built_in, spec_of
from tablegen.spec.toml import parse_toml
from tablegen.web.findings import view_of
from tablegen.web.grid import runs_in
from tablegen.web.jobs import BY_DIFFERENCES, LEFT_OUT, OWN_SPEC, READING_FIELDS, Job
from tablegen.web.replies import download
from tablegen.web.tables import open_for_editing
from tablegen.web.uploads import PASTED, Upload, uploaded

pages = Blueprint("checks", __name__, url_prefix="/check")

_PATIENCE = 1.0  # seconds, before the page shows progress instead
_LONGEST_CELL = 300


def _job(key: str) -> Job:
    return current_app.extensions["jobs"].get(key) or abort(404, "That check is no longer held. Give the file again.")


def _page(job: Job, key: str) -> str:
    return render_template(
        "check.html", job=job, key=key, view=view_of(job), tables=built_in(), solvers=SOLVERS, own_spec=OWN_SPEC,
        left_out=LEFT_OUT, by_differences=BY_DIFFERENCES, method_text=method_text, surveys=surveys,
    )  # fmt: skip


@pages.get("")
def blank() -> str:
    return _page(Job({}, None, None), "")


@pages.get("/<key>")
def shown(key: str) -> str | tuple[str, int]:
    job = _job(key)
    if not job.finished.wait(_PATIENCE):
        return render_template("progress.html", status=job.status, key=key)
    return _page(job, key), 400 if job.error else 200


@pages.post("/<key>/cancel")
def cancel(key: str) -> Redirection:
    _job(key).cancelled.set()
    return redirect(url_for(".shown", key=key), 303)


@pages.post("")
@pages.post("/<key>")
def ask(key: str = "") -> Redirection:
    last = _job(key) if key else Job({}, None, None)
    form = {name: text for name, text in request.form.items() if not name.startswith(("cell-", "sure-", "grid-"))}
    printed, own_spec = uploaded("file"), uploaded("spec")
    if printed:
        form["text"] = ""
    elif form.get("text", "").strip() and form["text"] != last.form.get("text"):
        printed = Upload(PASTED, form["text"].encode())
    if own_spec:
        form["against"] = OWN_SPEC
    if last.survey and (number := form.pop("table", "")):
        form |= _fields_for(last, number)
    job = Job(form, printed or last.printed, own_spec or last.own_spec)
    if printed or last.survey or any(form.get(name, "") != last.form.get(name, "") for name in READING_FIELDS):
        job.form = {name: text for name, text in form.items() if not name.startswith(("column-", "line-"))}
    else:
        job.sheets, job.corrections = last.sheets, list(last.corrections)
        _correct(job, last)
    return redirect(url_for(".shown", key=current_app.extensions["jobs"].start(job)), 303)


def _fields_for(last: Job, number: str) -> dict[str, str]:
    """The fields that check one table of a survey alone."""
    tables = {str(place): table for place, table in enumerate(last.survey.tables if last.survey else [], 1)}
    table = tables.get(number) or abort(404, "The survey has no such table.")
    at = table.description.place
    place = {
        "rows": f"{at.first_line}-{at.last_line}" if at.last_line else "",
        "pages": str(at.page or ""),
        "sheet": at.sheet,
    }
    if last.spec and table.against == last.spec.name:
        return place
    return place | {
        "against": "" if table.against else BY_DIFFERENCES,
        "formula": "",
        "set": "",
        "tolerance": "",
        "units": "",
    }


def _correct(job: Job, last: Job) -> None:
    """A cell is corrected if its field was changed, in the findings or the grid, or was ticked as correctly read."""
    sheet = last.sheet
    if sheet is None:
        return
    changes: dict[tuple[int, int], str] = {}
    width = max((len(row.cells) for row in sheet.rows), default=0)
    for index, position, new in _corrected_fields(sheet, width):
        if (index, position) not in changes:
            row = sheet.rows[index]
            (run,) = (run for run in runs_in(row, width) if position in run)
            changes |= {(index, spanned): new for spanned in run if spanned == position or spanned < len(row.cells)}
            job.corrections.append(f"line {row.line}, {_correction_text(one_line(row.cell(position)), new)}")
    if changes:
        job.sheets = [with_corrections(sheet, changes)]


def _corrected_fields(sheet: Sheet, width: int) -> Iterator[tuple[int, int, str]]:
    """The row, position and text of each. An empty field means a blank in the grid, but no answer in the findings."""
    for name, text in request.form.items():
        found = re.fullmatch(r"(cell|grid)-([0-9]{1,9})-([0-9]{1,9})", name)
        if not found or int(found[2]) >= len(sheet.rows) or int(found[3]) >= width:
            continue
        index, position, is_in_grid = int(found[2]), int(found[3]), found[1] == "grid"
        old, new = one_line(sheet.rows[index].cell(position)), one_line(text)
        is_confirmed = not is_in_grid and f"sure-{index}-{position}" in request.form
        if (new or is_in_grid) and (new != old or is_confirmed):
            yield index, position, new[:_LONGEST_CELL]


def _correction_text(old: str, new: str) -> str:
    return f"{new or 'a blank'} for {old or 'a blank'}" if new != old else new


@pages.post("/<key>/edit")
def edit(key: str) -> Redirection:
    """Opens the reprint as a table whose inputs, layout and values can be changed."""
    job = _job(key)
    if job.outcome is None:
        abort(404, "That check has no outcome to reprint.")
    return open_for_editing("reprint", parse_toml(job.reprint_spec()))


@pages.get("/<key>/<any(errata, mended, corrected, reprint):what>.<extension>")
def saved(key: str, what: str, extension: str) -> Response:
    job = _job(key)
    checked = job.outcome
    if what == "errata" and (found := checked or job.survey):
        errata = surveys.errata_document(found) if isinstance(found, Survey) else errata_document({found.source: found})
        extension = format_named(extension, DOCUMENT_FORMATS)
        return download(f"errata.{extension}", render_document(errata, extension, style_of()))
    if what == "mended" and checked:
        return download("as-read.csv", [grid_csv(settled_sheet(checked).rows)])
    outcome = job.outcome or abort(404, "That check has no outcome to download.")
    if what == "corrected":
        return download("corrected.csv", [grid_csv(corrected_rows(outcome))])
    text = job.reprint_spec()
    if extension == "toml":
        return download("reprint.toml", [text.encode()])
    extension, subject = format_named(extension), Subject(Sweep(spec_of("reprint", parse_toml(text))))
    return download(f"reprint.{extension}", FORMATS[extension].render(subject, style_of()))
