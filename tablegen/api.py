"""The Python interface. docs/python.md describes it, and `tablegen` exports it."""

import inspect
import os
from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from tablegen.basics.decimals import in_own_context
from tablegen.basics.keywords import naming_keywords
from tablegen.basics.output import FilesRead, protecting
from tablegen.basics.textfile import opened
from tablegen.basics.units import SYSTEMS
from tablegen.checker.options import Digits, Places, options_for
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import records, report
from tablegen.checker.reporting.errata import errata_document
from tablegen.checker.request import Request
from tablegen.compute.design import Design
from tablegen.compute.several_tables import open_tables
from tablegen.compute.solver_table import open_as_table
from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, counted, located
from tablegen.layout.book import USUAL_TITLE
from tablegen.publishing.book import bound, require_title
from tablegen.publishing.files import report_format, save_document, save_table
from tablegen.reading.data_frames import frame_sheet
from tablegen.reading.files import read_printed, read_sheets
from tablegen.reading.page_numbers import Pages
from tablegen.reading.rows import Sheet
from tablegen.render.formats import Subject, figure_of
from tablegen.render.style import style_of
from tablegen.render.terminal import to_text
from tablegen.solvers import solvers_and_inputs
from tablegen.spec.catalogue import Target, is_solver, open_either, open_table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    Printed = str | os.PathLike[str] | IO[str] | IO[bytes] | pd.DataFrame

PathLike = str | os.PathLike[str]

_MOST_SHOWN_IN_A_NOTEBOOK = 20_000


@in_own_context
@naming_keywords()
def solve(
    solver: str, frame: "pd.DataFrame | None" = None, /, *, units: str = "us", conditions: bool = False, **inputs: Any
) -> "pd.DataFrame":
    """Run a solver on numbers, lists, arrays or Series, which broadcast together, or on the columns of a frame.

    The result has a row for each point, and holds the inputs and the unrounded results, NaN where undefined.
    Each condition that holds is logged once, and `conditions=True` adds a column with the codes of each row.
    For a schedule of members, with remarks and your own columns kept, see `calc`.

    These are the solvers, with the inputs that each needs. `tablegen list SOLVER` gives their meanings and formulas,
    and the inputs that are optional.
    """
    from tablegen.compute.arrays import solve_arrays

    return solve_arrays(solver, units, frame, inputs, conditions)


solve.__doc__ = f"{inspect.cleandoc(solve.__doc__ or '')}\n\n{solvers_and_inputs()}"


@in_own_context
@naming_keywords()
def calc(
    solver: str,
    schedule: "pd.DataFrame",
    /,
    *,
    units: str | None = None,
    map: Mapping[str, str] | None = None,
    decimal: str | None = None,
    **inputs: Any,
) -> "pd.DataFrame":
    """Calculate each member of a schedule, as `tablegen calc --from` does. A keyword is one value or a Series.

    The result is the schedule with the results and remarks added. `map` says what a column holds, by its header.
    """
    from tablegen.schedule.from_pandas import calculated_frame

    return calculated_frame(schedule, solver, units, inputs, options_for(mapping=map).mapping, decimal)


@in_own_context
@naming_keywords()
def load(table: Target | None = None, /, **inputs: Any) -> "Table":
    """Open a built-in table or a spec file, or make a table from a solver or a `formula`. Keywords replace its inputs.

    `units` may be "us", "si" or "kgf", and a table then takes its grid for that system. An input may be a formula
    of others, as in n="280/(3*f_c)". `values`, `rows`, `columns` and `title` choose the table's design, as the
    command's flags do.
    """
    own = [] if table is None or is_solver(table) else open_table(table).input_names  # A spec may use these names.
    options = {
        name: inputs.pop(name)
        for name in ("formula", "values", "rows", "columns", "title")
        if name in inputs and name not in own
    }
    names_a_system = "units" in inputs and ("units" not in own or str(inputs["units"]).lower() in SYSTEMS)
    units, formula = inputs.pop("units") if names_a_system else None, options.pop("formula", None)
    with protecting(set()) as read:
        return Table(Sweep(open_as_table(table, units, inputs, Design.of(**options), formula)), read)


@in_own_context
@naming_keywords()
def book(*tables: Target, title: str | None = None, units: str | None = None, **inputs: Any) -> "Book":
    """Bind tables as a book, with a cover, contents and charts. With no `tables` it is the treatise's.

    Each of `tables` is a built-in name, a solver or the path of a spec. `title` goes on the cover, and `units` may be
    "us", "si" or "kgf". Each other keyword replaces that input in every table that has it.
    """
    require_title(title)
    with protecting(set()) as read:
        specs = open_tables(tables, units, inputs, Design(), None)
    return Book([Table(Sweep(spec), read) for spec in specs], title or (USUAL_TITLE if tables else None), read)


@in_own_context
def check(
    against: "Target | Printed | None",
    file: "Printed | None" = None,
    /,
    *,
    map: Mapping[str, str] | None = None,
    column: Places = None,
    line: Places = None,
    tolerance: str | float | None = None,
    places: Digits = None,
    figures: Digits = None,
    value: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    pages: Pages | None = None,
    rows: Pages | None = None,
    units: str | None = None,
    formula: str | list[str] | None = None,
    differences: bool | None = None,
    infer: bool | None = None,
    **inputs: Any,
) -> "Check":
    """Check printed figures against a table or solver or, if only they are given, against whichever they fit.

    A `formula` stands in place of the table, and with `differences=True` none is used. Other keywords give inputs that
    the file lacks.
    """
    if file is None:
        against, file = None, against
    if against is not None and not isinstance(against, str | int | os.PathLike):
        raise InputError(f"a {type(against).__name__} is not a table or solver. Name one first, and then the figures.")
    with protecting(set()) as read:
        spec = None if against is None else open_either(against, units, inputs)
    if column is not None and not isinstance(column, Mapping):  # a spec may have an input of this name
        inputs["column"], column = column, None
    if line is not None and not isinstance(line, Mapping):
        inputs["line"], line = line, None
    later: dict[str, Any] = {
        "pages": pages,
        "rows": rows,
        "formula": formula,
        "differences": differences,
        "infer": infer,
    }
    for name in (name for name in spec.input_names if later.get(name) is not None) if spec else ():
        inputs[name], later[name] = later[name], None
    options = options_for(
        mapping=map,
        columns=column,
        lines=line,
        tolerance=tolerance,
        places=places,
        figures=figures,
        value=value,
        decimal=decimal,
        units=units,
    )
    request = Request.of(spec, later["formula"], bool(later["differences"]), inputs, options, bool(later["infer"]))
    with protecting(read):
        source, sheets = _sheets_of(
            file,
            encoding=encoding,
            sheet=sheet,
            pages=later["pages"],
            rows=later["rows"],
            most_numbers=request.most_numbers,
        )
    return Check(request.run(sheets, source), read)


def _sheets_of(file: Any, **how: Any) -> tuple[str, Iterable[Sheet]]:
    if hasattr(file, "iloc") and hasattr(file, "columns"):
        if how["rows"] is not None:
            raise InputError("rows is for the lines of a file. Give a slice of the frame instead.")
        return "the frame", [frame_sheet(file)]
    if isinstance(file, str | os.PathLike):
        with located(file), opened(Path(file)) as stream:
            return str(file), read_sheets(read_printed(stream), str(file), **how)
    if not hasattr(file, "read"):
        raise InputError(f"a {type(file).__name__} cannot be checked. Give a path, an open file or a DataFrame.")
    name = file.name if isinstance(getattr(file, "name", None), str) else "the open file"
    with located(name):
        return name, read_sheets(read_printed(file), name, **how)


def _path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a {type(path).__name__} is not a path. Give one such as 'table.pdf'.")
    return Path(path)


class Table:
    """A table, as `load` gives it."""

    def __init__(self, sweep: Sweep, read: FilesRead | None = None) -> None:
        self._subject, self._read = Subject(sweep), read or set()

    @cached_property
    @in_own_context
    def frame(self) -> "pd.DataFrame":
        """A row for each grid point: every input, then the values, unrounded."""
        return self._subject.sweep.frame()

    @cached_property
    @in_own_context
    def wide(self) -> "pd.DataFrame":
        """The unrounded values as they are laid out: the stub is the index, and the heads are the columns."""
        return self._subject.sweep.wide_frame()

    @in_own_context
    def plot(self, *, font: str | None = None) -> "Figure":
        """The design chart, as a new matplotlib figure that pyplot does not know of."""
        return figure_of(self._subject, style_of(font=font))

    @in_own_context
    def save(
        self,
        path: PathLike,
        *,
        paper: str = "letter",
        font: str | None = None,
        templates: PathLike | None = None,
        engine: str | None = None,
    ) -> None:
        """Write the table in the format that the path's extension names."""
        with protecting(self._read):
            save_table(self._subject, _path(path), style_of(paper, font, templates, engine))

    @in_own_context
    def __str__(self) -> str:
        return to_text(self._subject.table)

    def __repr__(self) -> str:
        sweep = self._subject.sweep
        return f"<Table {sweep.spec.name}: {sweep.size:,} points>"

    @in_own_context
    def _repr_html_(self) -> str | None:
        """None, for a table too large to show, has a notebook fall back on `repr`."""
        from tablegen.render.html import to_html

        sweep = self._subject.sweep
        if sweep.size * len(sweep.spec.values) > _MOST_SHOWN_IN_A_NOTEBOOK:
            return None
        try:
            return to_html(self._subject.document, style_of(), "notebook.html")
        except InputError:  # too many panels or columns
            return None


class Book:
    """A book, as `book` gives it. `tables` is the list of its tables."""

    def __init__(self, tables: list[Table], title: str | None, read: FilesRead) -> None:
        self.tables, self._title, self._read = tables, title, read

    @in_own_context
    def save(
        self,
        path: PathLike,
        *,
        paper: str = "letter",
        font: str | None = None,
        templates: PathLike | None = None,
        engine: str | None = None,
    ) -> None:
        """Write the book, as PDF or HTML by the path's extension. The other arguments are those of `Table.save`."""
        style = style_of(paper, font, templates, engine)
        report_format(_path(path))
        with protecting(self._read):
            save_document(bound([table._subject for table in self.tables], self._title), _path(path), style)

    def __repr__(self) -> str:
        return f"<Book {self._title or USUAL_TITLE}: {counted(len(self.tables), 'table')}>"


class Check:
    """The outcome of `check`."""

    def __init__(self, outcome: Outcome, read: FilesRead | None = None) -> None:
        self._outcome, self._read = outcome, read or set()

    @cached_property
    @in_own_context
    def frame(self) -> "pd.DataFrame":
        """A row for each printed figure, with the fields of a cell in `check --json`."""
        import pandas as pd

        frame = pd.DataFrame(records.cell_records(self._outcome))
        return frame.astype({"computed": float, "distance": float})

    @property
    def summary(self) -> dict[str, int]:
        """How many figures have each verdict."""
        return dict(self._outcome.summary)

    @property
    def passed(self) -> bool:
        """Whether every figure agrees or is close, every label fits, and no part of the table was left out."""
        return self._outcome.passed

    @property
    def against(self) -> str | None:
        """The table or solver that the figures were checked against, or None for a check by differences."""
        return self._outcome.spec.name if self._outcome.against else None

    @property
    def laws(self) -> list[dict[str, Any]]:
        """Each law that `infer=True` found: its field, its formula, its count of figures, and how many fit."""
        return records.law_records(self._outcome)

    @property
    @in_own_context
    def columns(self) -> list[dict[str, Any]]:
        """What each column was taken for, and why."""
        return records.column_records(self._outcome)

    @property
    def not_compared(self) -> list[dict[str, Any]]:
        """Each figure of the file that was not compared, with the reason."""
        return records.omission_records(self._outcome)

    @property
    @in_own_context
    def better_fit(self) -> list[dict[str, Any]]:
        """Values of fixed inputs that would fit the figures better, best first."""
        return records.fit_records(self._outcome)

    @in_own_context
    def save(
        self,
        path: PathLike,
        *,
        paper: str = "letter",
        font: str | None = None,
        templates: PathLike | None = None,
        engine: str | None = None,
    ) -> None:
        """Write the errata sheet, as PDF or HTML by the path's extension."""
        with protecting(self._read):
            save_document(
                errata_document({self._outcome.source: self._outcome}),
                _path(path),
                style_of(paper, font, templates, engine),
            )

    @in_own_context
    def __repr__(self) -> str:
        return report.to_text(self._outcome)
