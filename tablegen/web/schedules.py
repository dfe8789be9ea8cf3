"""Calculating a schedule of members. The file is held in memory, and the address holds all that is said about it.

solver, units, decimal
set=f_c=650; n=15     inputs for all the members, which may also be given singly, as all.f_c=650
map.Depth=d           what a column holds
unit.Span=ft          the unit of a column whose header has none
title.7=1             a line that is no member
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from io import BytesIO
from typing import NamedTuple

from flask import Blueprint, Response, abort, current_app, redirect, render_template, request, url_for
from werkzeug.wrappers import Response as Redirection

from tablegen.basics.units import SYSTEMS
from tablegen.errors import InputError, located, some_of, unknown
from tablegen.inputs.headers import HeaderMatcher, InputColumn
from tablegen.inputs.method import Method
from tablegen.reading.files import first_reading, read_printed, read_sheets
from tablegen.reading.rows import Row, Sheet
from tablegen.render.formats import format_named
from tablegen.schedule.grid import Grid, grid_of
from tablegen.schedule.members import Schedule, read_schedule
from tablegen.schedule.results import CalculatedSchedule, calculated_schedule
from tablegen.schedule.writing import WRITERS, cell_text
from tablegen.solvers import SOLVERS, solvers_by_group
from tablegen.spec.settings import pairs
from tablegen.spec.usual import likely_units
from tablegen.web.forms import InputField, address_of, as_settings, in_its_usual_unit
from tablegen.web.replies import download, warnings_into
from tablegen.web.typed import setting_of
from tablegen.web.uploads import PASTED, Upload, uploaded
from tablegen.web.wording import at_its_field

pages = Blueprint("schedules", __name__, url_prefix="/schedule")

LEFT_OUT = "-"
_USUAL_SOLVER = "beam-rating"
_MOST_ROWS_SHOWN, _MOST_COLUMNS_SHOWN = 200, 200  # A browser is slow with more. The downloads have them all.
_CELLS_SHOWN = 3  # These are enough to tell what a column holds.
_LINES_OFFERED = 4  # A title that is mistaken for the headers stands among the first few lines.
_KEPT_FOR_THE_NEXT_FILE = ("solver", "units", "set", "decimal", "all.", "in.all.")


class _Held(NamedTuple):
    name: str
    sheets: list[Sheet]


class _Column(NamedTuple):
    """`units` are those that its bare numbers may be in, with the one that is taken unless another is chosen first."""

    header: str
    cells: str
    taken_for: str
    units: list[str]


@dataclass
class _Attempt:
    """As much as could be done. `choices` has the meaning of each input that a column could give.

    `fields` are for inputs that all the members share, and `lines` are those that may be titles.
    """

    method: Method | None = None
    choices: dict[str, str] = field(default_factory=dict)
    columns: list[_Column] = field(default_factory=list)
    fields: list[InputField] = field(default_factory=list)
    lines: list[Row] = field(default_factory=list)
    results: CalculatedSchedule | None = None
    warnings: list[str] = field(default_factory=list)
    errors: dict[str, str] = field(default_factory=dict)


def _asked(prefix: str = "") -> dict[str, str]:
    return {key.removeprefix(prefix): text for key, text in request.args.items() if key.startswith(prefix) and text}


def _attempt(held: _Held) -> _Attempt:
    attempt = _Attempt()
    try:
        with warnings_into(attempt.warnings):
            _calculate(held, attempt)
    except InputError as error:
        attempt.errors = attempt.errors or {"": str(error)}
    return attempt


def _calculate(held: _Held, attempt: _Attempt) -> None:
    """The columns are shown at each stage, so that whatever stops the next can be corrected."""
    method = attempt.method = _method(attempt)
    attempt.choices = {name: method.term(name).meaning for name in method.inputs}
    attempt.choices |= {
        name: "Compression bars as drawn" if "prime" in name else "Bars as drawn" for name in method.callouts
    }
    titles = _asked("title.")
    lines = [row for row in first_reading(iter(held.sheets)).rows if any(row.cells)]
    attempt.lines = [row for place, row in enumerate(lines) if place < _LINES_OFFERED or str(row.line) in titles]
    sheets = [replace(one, rows=[row for row in one.rows if str(row.line) not in titles]) for one in held.sheets]
    first, *rows = [row for row in lines if str(row.line) not in titles] or lines
    mapping = {
        header: name.replace(LEFT_OUT, "")
        for header, name in _asked("map.").items()
        if name in (*attempt.choices, LEFT_OUT)
    }
    attempt.columns = _columns(Grid(first.cells, rows), [], method)

    grid = grid_of(iter(sheets), HeaderMatcher(method, mapping))
    headers = [
        header or (name if (name := _title(place)) in mapping else "") for place, header in enumerate(grid.headers)
    ]
    notes = [f"Lines that you marked as titles: {some_of(list(titles))}."] if titles else []
    grid = grid._replace(headers=headers, notes=(*grid.notes, *notes))
    matcher = HeaderMatcher(method, {header: name for header, name in mapping.items() if header in headers})
    found = list(filter(None, map(matcher.column, headers, range(len(headers)))))
    attempt.columns = _columns(grid, found, method)
    schedule = read_schedule(grid, _with_units(matcher, attempt.columns, found), request.args.get("decimal") or None)
    _show(schedule, grid, attempt, method)
    if not attempt.errors:
        attempt.results = results = calculated_schedule(schedule, method)
        attempt.warnings += results.warnings
        doubtful = {*titles, *map(str, results.lines_without_answers[:_MOST_ROWS_SHOWN])}
        attempt.lines = [row for row in lines if str(row.line) in doubtful]


def _method(attempt: _Attempt) -> Method:
    """The method with each valid input that is given for all the members. The others become errors at their fields."""
    solver, units = request.args.get("solver") or _USUAL_SOLVER, request.args.get("units") or None
    if solver not in SOLVERS:  # A path would open a file on this machine.
        raise unknown("solver", solver, SOLVERS)
    blank, shared = Method(solver, units, {}), {}
    listed = pairs([text for text in request.args.get("set", "").split(";") if text.strip()])
    singly = {name: text for name, text in as_settings(_asked(), blank.base).items() if name.startswith("all.")}
    for key, text in (listed | singly).items():
        name = key.removeprefix("all.")
        try:
            text = (
                setting_of(text, blank.term(name), blank.base.system, takes_one=True) if name in blank.inputs else text
            )
            Method(solver, units, {name: text})  # This refuses a setting that is not valid.
            shared[name] = text
        except InputError as error:
            attempt.errors[key if key in singly else "set"] = (
                at_its_field(str(error), name) if key in singly else str(error)
            )
        if key in singly and name in blank.inputs:
            attempt.fields.append(_field(blank, name, singly[key]))
    return Method(solver, units, shared)


def _field(method: Method, name: str, text: str = "") -> InputField:
    return in_its_usual_unit(InputField(method.term(name), text, takes_one=True), method.base.system)


def _with_units(matcher: HeaderMatcher, columns: list[_Column], found: list[InputColumn]) -> HeaderMatcher:
    chosen = _asked("unit.")
    shown = ((columns[one.position], one) for one in found if one.position < len(columns))
    units = {
        own.header: f"{','.join(one.names)} ({chosen[own.header]})"
        for own, one in shown
        if chosen.get(own.header) in own.units
    }
    return replace(matcher, mapping={**matcher.mapping, **units})


def _show(schedule: Schedule, grid: Grid, attempt: _Attempt, method: Method) -> None:
    """Show the columns as they were finally taken, and a field for each input that is still wanted."""
    offered = {column.header: column.units for column in attempt.columns}
    cells = [row._replace(cells=member.cells) for row, member in zip(grid.rows, schedule.members, strict=True)]
    columns = _columns(Grid(schedule.headers, cells), schedule.columns, method)
    attempt.columns = [column._replace(units=offered.get(column.header, [])) for column in columns]
    given = method.given_by(schedule.sources)
    spec, have_fields = method.for_inputs(given), [one.term.name for one in attempt.fields]
    missing = [name for name in spec.input_names if name not in {*given, *spec.axes, *have_fields}]
    attempt.fields += [_field(method, name) for name in missing]
    attempt.fields.sort(key=lambda one: list(method.inputs).index(one.term.name))


def _title(position: int) -> str:
    return f"Column {position + 1}"


def _columns(grid: Grid, inputs: list[InputColumn], method: Method) -> list[_Column]:
    by_position, columns = {column.position: column for column in inputs}, []
    for place, header in enumerate(grid.headers[:_MOST_COLUMNS_SHOWN]):
        own = by_position.get(place, InputColumn(place, ()))
        is_bare = len(own.names) == 1 and own.names[0] in method.inputs and not own.unit
        likely = likely_units(method.inputs[own.names[0]], method.base.system) if is_bare else []
        units = list(dict.fromkeys(unit.label for unit in [method.term(own.names[0]).unit, *likely])) if likely else []
        cells = ", ".join(filter(None, (row.cell(place) for row in grid.rows[:_CELLS_SHOWN])))
        columns.append(_Column(header or _title(place), cells, ",".join(filter(None, own.names)), units))
    return columns


def _held(key: str) -> _Held:
    return current_app.extensions["schedules"].get(key) or abort(404, "That schedule is no longer held. Give it again.")


def _page(asked: Mapping[str, str], key: str = "", refusal: str = "") -> tuple[str, int]:
    """`refusal` is the fault of a new file, beside which the earlier schedule is still shown."""
    held = _held(key) if key else None
    attempt = _attempt(held) if held else _Attempt()
    page = render_template(
        "schedule.html", key=key, held=held, attempt=attempt, asked=asked, refusal=refusal, groups=solvers_by_group(),
        usual_solver=_USUAL_SOLVER, systems=SYSTEMS, left_out=LEFT_OUT, most_rows=_MOST_ROWS_SHOWN, cell_text=cell_text,
        is_figure=lambda cell: isinstance(cell, Decimal), query=_asked(), address=address_of(request.path, _asked()),
    )  # fmt: skip
    return page, 400 if attempt.errors or refusal else 200


@pages.get("")
def blank() -> tuple[str, int]:
    return _page(request.args)


@pages.post("")
@pages.post("/<key>")
def upload(key: str = "") -> Redirection | tuple[str, int]:
    file = uploaded("file") or Upload(PASTED, request.form.get("text", "").encode())
    try:
        if not file.data.strip():
            raise InputError("There is no schedule. Choose a file, or paste the rows with their headers.")
        with located(file.name):
            sheet = request.form.get("sheet", "").strip() or None
            sheets = list(read_sheets(read_printed(BytesIO(file.data)), file.name, sheet=sheet))
            first_reading(iter(sheets))
    except InputError as error:
        return _page(request.values, key, str(error))
    key = current_app.extensions["schedules"].hold(_Held(file.name, sheets))
    kept = {name: text for name, text in request.values.items() if text and name.startswith(_KEPT_FOR_THE_NEXT_FILE)}
    return redirect(address_of(url_for(".shown", key=key), kept), 303)


@pages.get("/<key>")
def shown(key: str) -> tuple[str, int]:
    return _page(request.args, key)


@pages.get("/<key>/results.<extension>")
def saved(key: str, extension: str) -> Response:
    extension, attempt = format_named(extension, WRITERS), _attempt(_held(key))
    if attempt.results is None:
        raise InputError(" ".join(attempt.errors.values()))
    return download(f"results.{extension}", [WRITERS[extension](attempt.results)])
