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
from tablegen.checker.survey import report as surveys
from tablegen.checker.survey import summary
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
    Each condition that holds is logged once.
    For a schedule of members, with remarks and your own columns kept, see `calc`.

    Args:
        solver: The name of one of the solvers below.
        frame: A DataFrame whose columns and named index are inputs. A keyword outranks a column.
        units: "us", "si" or "kgf", for bare numbers and for the results.
        conditions: Whether to add a column with the codes of each row's conditions.
        **inputs: Each input by its symbol. Text may carry a unit, as in f_s="16 ksi".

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
    """Calculate each member of a schedule, as `tablegen calc --from` does, and return it with the results added.

    Args:
        solver: The name of a solver, such as "beam-rating".
        schedule: A DataFrame with a row for each member. Its headers may be words or symbols, with units.
        units: "us", "si" or "kgf", for bare numbers and for the results. Left out, the headers decide.
        map: What a column holds, by its header, as in {"Breadth": "b"}.
        decimal: "point" or "comma", for figures that are text.
        **inputs: Inputs that the schedule lacks. Each is one value for all, or a Series with one for each member.
    """
    from tablegen.schedule.from_pandas import calculated_frame

    return calculated_frame(schedule, solver, units, inputs, options_for(mapping=map).mapping, decimal)


@in_own_context
@naming_keywords()
def load(table: Target | None = None, /, **inputs: Any) -> "Table":
    """Open a built-in table or a spec file, or make a table from a solver or a formula.

    Args:
        table: A built-in name such as 12, a solver, or the path of a spec. Leave it out to give a `formula`.
        **inputs: Values that replace the table's inputs: numbers, lists, ranges such as "500-800", or formulas of
            other inputs, as in n="280/(3*f_c)". These names are options instead, unless the spec has such an input:
            `units` ("us", "si" or "kgf"), `formula` (such as "A = pi * d**2 / 4"), `values` (the results to show),
            `rows` and `columns` (the inputs that run down and across), and `title`.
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

    Args:
        *tables: Each is a built-in name, a solver or the path of a spec.
        title: The title for the cover.
        units: "us", "si" or "kgf". Each table takes its grid for that system.
        **inputs: Values that replace an input in every table that has it, as in n=10.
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

    Args:
        against: A built-in name, a solver or the path of a spec. It may be left out.
        file: The printed figures, as a path, an open file or a DataFrame.
        map: What a column holds, by its header, as in {"Ratio": "p"}.
        column: What a column holds, by its place from 1, as in {1: "p", "2-9": "k"}. A role or a notation may be
            given in place of a symbol, and "" leaves the column out.
        line: The same for a line of the file.
        tolerance: How far out a figure may be and still be close: units of its last place, or a share such as "1%".
        places: The decimal places to which the figures were printed, for all or in a dict by symbol.
        figures: The same in significant figures.
        value: The result that a grid holds, if its headers do not name it.
        decimal: "point" or "comma".
        encoding: The encoding of a text that is not UTF-8.
        sheet: The sheet of a workbook.
        pages: The pages of a PDF, as a number, a range or a text such as "519-520".
        rows: The first and last lines of the table in a longer file, such as "120-145".
        units: "us", "si" or "kgf", for a solver.
        formula: A formula, or a list of them, in place of `against`.
        differences: Whether to test only that the figures run smoothly.
        infer: Whether to find the table's laws in its own figures.
        **inputs: Inputs that the file lacks, as in n=15.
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


@in_own_context
def survey(
    file: "PathLike | IO[str] | IO[bytes]",
    /,
    *specs: Target,
    edition: PathLike | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    pages: Pages | None = None,
) -> "Survey":
    """Find and check every table of numbers in a book, or check an edition again from what it has saved.

    Args:
        file: The book, as a path or an open file. Or the folder of an edition, with no other argument.
        *specs: Spec files, tables or solvers to try on each table first, in order.
        edition: A folder in which to keep the tables. If it is an edition already, its decisions are kept.
        decimal: "point" or "comma".
        encoding: The encoding of a text that is not UTF-8.
        sheet: The sheet of a workbook.
        pages: The pages of a PDF, as a number, a range or a text such as "519-520".
    """
    from tablegen.edition import surveying
    from tablegen.edition.edition import open_edition

    with protecting(set()) as read:
        if isinstance(file, str | os.PathLike) and os.path.isdir(file):  # noqa: PTH112 (a name may be of any length)
            if any([specs, edition, decimal, encoding, sheet, pages]):
                raise InputError(f"{file}: an edition says itself how each table is read and checked. Give it alone.")
            return Survey(open_edition(file).survey(), read)
        (source, data), folder = _bytes_of(file), None if edition is None else _path(edition)
        options = options_for(decimal=decimal)
        found = surveying.survey(data, source, specs, options, folder, encoding=encoding, sheet=sheet, pages=pages)
    return Survey(found, read)


def _sheets_of(file: Any, **how: Any) -> tuple[str, Iterable[Sheet]]:
    if hasattr(file, "iloc") and hasattr(file, "columns"):
        if how["rows"] is not None:
            raise InputError("rows is for the lines of a file. Give a slice of the frame instead.")
        return "the frame", [frame_sheet(file)]
    name, data = _bytes_of(file)
    return name, read_sheets(data, name, **how)


def _bytes_of(file: Any) -> tuple[str, bytes | str]:
    if isinstance(file, str | os.PathLike):
        with located(file), opened(Path(file)) as stream:
            return str(file), read_printed(stream)
    if not hasattr(file, "read"):
        raise InputError(f"a {type(file).__name__} cannot be checked. Give a path, an open file or a DataFrame.")
    name = file.name if isinstance(getattr(file, "name", None), str) else "the open file"
    with located(name):
        return name, read_printed(file)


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
        """The design chart, as a new matplotlib figure that pyplot does not know of. `font` is as in `save`."""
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
        """Write the table, whole or not at all.

        Args:
            path: The file. Its extension names the format: pdf, html, csv, json, xlsx, md, tex, svg or png.
            paper: "letter" or "a4".
            font: The name of an installed font, or the path of its file.
            templates: A folder of templates that take the place of ours.
            engine: "weasyprint" or "plutoprint", to set a PDF. Left out, it is the first that works.
        """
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
        """Write the errata sheet, as PDF or HTML by the path's extension. The arguments are those of `Table.save`."""
        with protecting(self._read):
            save_document(
                errata_document({self._outcome.source: self._outcome}),
                _path(path),
                style_of(paper, font, templates, engine),
            )

    @in_own_context
    def __repr__(self) -> str:
        return report.to_text(self._outcome)


class Survey:
    """The outcome of `survey`."""

    def __init__(self, found: summary.Survey, read: FilesRead) -> None:
        self._found, self._read = found, read

    @cached_property
    def frame(self) -> "pd.DataFrame":
        """A row for each finding that is open, errors first. `printed` and `right` are text, as the book has them."""
        import pandas as pd

        tables, rows = self._found.numbered, []
        for number, one in surveys.ranked_findings(self._found):
            table = tables[number].description
            rows.append([number, table.caption, table.place.folio or str(table.place.page or ""), *one[:-1]])
        return pd.DataFrame(rows, columns=["table", "caption", "page", *summary.Listed._fields[:-1]])

    @property
    def passed(self) -> bool:
        """Whether the command would exit with 0. For an edition, whether nothing is open."""
        has_tested = self._found.is_an_edition or any(table.is_tested for table in self._found.tables)
        return has_tested and not self._found.has_failed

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
        """Write the errata sheet, as PDF or HTML by the path's extension. The arguments are those of `Table.save`."""
        with protecting(self._read):
            save_document(surveys.errata_document(self._found), _path(path), style_of(paper, font, templates, engine))

    def __repr__(self) -> str:
        return surveys.to_text(self._found, surveys.commands_for(self._found, self._found.source, {}, []))
