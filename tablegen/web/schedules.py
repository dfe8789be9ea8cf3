"""Calculating a schedule of members. The file is held in memory, and the address holds all that is said about it."""

from dataclasses import dataclass, field
from decimal import Decimal
from io import BytesIO
from typing import NamedTuple

from flask import Blueprint, Response, abort, current_app, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Redirection

from tablegen.basics.units import SYSTEMS
from tablegen.errors import InputError, located, unknown
from tablegen.inputs.headers import HeaderMatcher, InputColumn
from tablegen.inputs.method import Method
from tablegen.reading.files import first_reading, read_printed, read_sheets
from tablegen.reading.rows import Sheet
from tablegen.render.formats import format_named
from tablegen.schedule.grid import Grid, grid_of
from tablegen.schedule.members import read_schedule
from tablegen.schedule.results import CalculatedSchedule, calculated_schedule
from tablegen.schedule.writing import WRITERS, cell_text
from tablegen.solvers import SOLVERS, solvers_by_group
from tablegen.spec.settings import pairs
from tablegen.web.jobs import LEFT_OUT
from tablegen.web.replies import download, warnings_into, with_advice
from tablegen.web.uploads import PASTED, Upload, uploaded

pages = Blueprint("schedules", __name__, url_prefix="/schedule")

_USUAL_SOLVER = "beam-rating"
_ADVICE = "Say below what each column holds, or give one value for all the members."
_MOST_ROWS_SHOWN, _MOST_COLUMNS_SHOWN = 200, 200  # A browser is slow with more. The downloads have them all.
_CELLS_SHOWN = 3  # These are enough to tell what a column holds.


class _Held(NamedTuple):
    name: str
    sheets: list[Sheet]


class _Column(NamedTuple):
    header: str
    cells: str
    taken_for: str


@dataclass
class _Attempt:
    """As much as could be done. `choices` has the meaning of each input that a column could give."""

    choices: dict[str, str] = field(default_factory=dict)
    columns: list[_Column] = field(default_factory=list)
    results: CalculatedSchedule | None = None
    warnings: list[str] = field(default_factory=list)
    error: str = ""


def _attempt(held: _Held) -> _Attempt:
    attempt = _Attempt()
    try:
        with warnings_into(attempt.warnings):
            _calculate(held, attempt)
    except InputError as error:
        attempt.error = with_advice(str(error), _ADVICE)
    return attempt


def _calculate(held: _Held, attempt: _Attempt) -> None:
    """The columns are shown at each stage, so that whatever stops the next can be corrected."""
    asked, solver = request.args, request.args.get("solver") or _USUAL_SOLVER
    if solver not in SOLVERS:  # A path would open a file on this machine.
        raise unknown("solver", solver, SOLVERS)
    shared = pairs([text for text in asked.get("set", "").split(";") if text.strip()])
    method = Method(solver, asked.get("units") or None, shared)
    attempt.choices = {name: quantity.meaning for name, quantity in method.inputs.items()}
    attempt.choices |= dict.fromkeys(method.callouts, "Bars as drawn, such as 3-#6")
    said = {key.removeprefix("map."): name for key, name in asked.items() if key.startswith("map.")}
    mapping = {
        header: name.replace(LEFT_OUT, "") for header, name in said.items() if name in (*attempt.choices, LEFT_OUT)
    }
    first, *rows = (row for row in first_reading(iter(held.sheets)).rows if any(row.cells))
    attempt.columns = _columns(Grid(first.cells, rows), [])

    matcher = HeaderMatcher(method, mapping)
    grid = grid_of(iter(held.sheets), matcher)
    attempt.columns = _columns(grid, list(filter(None, map(matcher.column, grid.headers, range(len(grid.headers))))))
    schedule = read_schedule(grid, matcher, asked.get("decimal") or None)
    cells = [row._replace(cells=member.cells) for row, member in zip(grid.rows, schedule.members, strict=True)]
    attempt.columns = _columns(Grid(schedule.headers, cells), schedule.columns)
    attempt.results = calculated_schedule(schedule, method)
    attempt.warnings += attempt.results.warnings


def _columns(grid: Grid, inputs: list[InputColumn]) -> list[_Column]:
    names = {column.position: " and ".join(filter(None, column.names)) for column in inputs}
    return [
        _Column(
            header, ", ".join(filter(None, (row.cell(place) for row in grid.rows[:_CELLS_SHOWN]))), names.get(place, "")
        )
        for place, header in enumerate(grid.headers[:_MOST_COLUMNS_SHOWN])
    ]


def _held(key: str) -> _Held:
    return current_app.extensions["schedules"].get(key) or abort(404, "That schedule is no longer held. Give it again.")


def _page(key: str = "", name: str = "", attempt: _Attempt | None = None) -> tuple[str, int]:
    page = render_template(
        "schedule.html", key=key, name=name, attempt=attempt, asked=request.values, groups=solvers_by_group(),
        usual_solver=_USUAL_SOLVER, systems=SYSTEMS, left_out=LEFT_OUT, most_rows=_MOST_ROWS_SHOWN, cell_text=cell_text,
        is_figure=lambda cell: isinstance(cell, Decimal), query=request.query_string.decode(errors="replace"),
    )  # fmt: skip
    return page, 400 if attempt and attempt.error else 200


@pages.get("")
def blank() -> tuple[str, int]:
    return _page()


@pages.post("")
def upload() -> Redirection | tuple[str, int]:
    file = uploaded("file") or Upload(PASTED, request.form.get("text", "").encode())
    try:
        if not file.data.strip():
            raise InputError("there is no schedule. Choose a file, or paste the rows with their headers.")
        with located(file.name):
            sheet = request.form.get("sheet", "").strip() or None
            sheets = list(read_sheets(read_printed(BytesIO(file.data)), file.name, sheet=sheet))
            first_reading(iter(sheets))
    except InputError as error:
        return _page(attempt=_Attempt(error=with_advice(str(error), "Choose another file, or name its sheet.")))
    key = current_app.extensions["schedules"].hold(_Held(file.name, sheets))
    chosen = {name: request.form[name] for name in ("solver", "units", "set", "decimal") if request.form.get(name)}
    return redirect(url_for(".shown", key=key, **chosen), 303)  # type: ignore[arg-type]


@pages.get("/<key>")
def shown(key: str) -> tuple[str, int]:
    held = _held(key)
    return _page(key, held.name, _attempt(held))


@pages.get("/<key>/results.<extension>")
def saved(key: str, extension: str) -> Response:
    extension, attempt = format_named(extension, WRITERS), _attempt(_held(key))
    if attempt.results is None:
        raise InputError(attempt.error)
    return download(f"results.{extension}", [WRITERS[extension](attempt.results)])
