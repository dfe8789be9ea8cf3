"""The Python interface. docs/python.md describes it, and `tablegen` exports it."""

import os
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tablegen.audit.options import Digits, options_for
from tablegen.audit.outcome import Outcome, run_check
from tablegen.audit.reporting import report
from tablegen.audit.reporting.errata import errata_document
from tablegen.basics import limits
from tablegen.basics.textfile import read_bytes
from tablegen.compute.sweep import Sweep
from tablegen.errors import InputError, located
from tablegen.publishing.files import save_document, save_table
from tablegen.render.formats import Subject
from tablegen.render.style import style_of
from tablegen.render.terminal import to_text
from tablegen.spec.catalogue import Target, open_either, open_table

if TYPE_CHECKING:
    import pandas as pd

PathLike = str | os.PathLike[str]

_MOST_SHOWN_IN_A_NOTEBOOK = 20_000


def solve(solver: str, /, *, units: str = "us", **inputs: Any) -> "pd.DataFrame":
    """Run a solver on numbers, lists or arrays, which broadcast together.

    The frame has a row for each point, and holds the inputs and the unrounded results, NaN where undefined.
    """
    from tablegen.compute.arrays import solve_arrays

    return solve_arrays(solver, units, inputs)


def load(table: Target, /, **inputs: Any) -> "Table":
    """Open a built-in table or a spec file. Keywords replace its inputs, as --set does."""
    return Table(Sweep(open_table(table).with_settings(inputs)))


def check(
    against: Target,
    file: PathLike,
    /,
    *,
    map: Mapping[str, str] | None = None,
    tolerance: str | float | None = None,
    places: Digits = None,
    figures: Digits = None,
    value: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    units: str | None = None,
    **inputs: Any,
) -> "Check":
    """Check a file of printed figures against a table or solver. Other keywords give inputs that the file lacks."""
    spec = open_either(against, units)
    options = options_for(
        spec,
        mapping=map,
        tolerance=tolerance,
        places=places,
        figures=figures,
        value=value,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
    )
    with located(file):
        data = read_bytes(Path(file), limits.PRINTED_BYTES)
    return Check(run_check(data, str(file), spec, inputs, options))


class Table:
    """A table, as `load` gives it."""

    def __init__(self, sweep: Sweep) -> None:
        self._subject = Subject(sweep)

    @cached_property
    def frame(self) -> "pd.DataFrame":
        """A row for each grid point: every input, then the values, unrounded."""
        return self._subject.sweep.frame()

    def save(
        self,
        path: PathLike,
        *,
        paper: str = "letter",
        font: str | None = None,
        templates: PathLike | None = None,
    ) -> None:
        """Write the table in the format that the path's extension names."""
        save_table(self._subject, Path(path), style_of(paper, font, templates))

    def __str__(self) -> str:
        return to_text(self._subject.table)

    def __repr__(self) -> str:
        sweep = self._subject.sweep
        return f"<Table {sweep.spec.name}: {sweep.size:,} points>"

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


class Check:
    """The outcome of `check`."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome

    @cached_property
    def frame(self) -> "pd.DataFrame":
        """A row for each printed figure, with the fields of a cell in `check --json`."""
        import pandas as pd

        frame = pd.DataFrame(report.cell_records(self._outcome))
        return frame.astype({"computed": float, "distance": float})

    @property
    def summary(self) -> dict[str, int]:
        """How many figures have each verdict."""
        return dict(self._outcome.summary)

    @property
    def passed(self) -> bool:
        """Whether every figure agrees or is close."""
        return self._outcome.passed

    @property
    def better_fit(self) -> list[dict[str, Any]]:
        """Values of fixed inputs that would fit the figures better, best first."""
        return report.fit_records(self._outcome)

    def save(
        self,
        path: PathLike,
        *,
        paper: str = "letter",
        font: str | None = None,
        templates: PathLike | None = None,
    ) -> None:
        """Write the errata sheet, as PDF or HTML by the path's extension."""
        document = errata_document({self._outcome.source: self._outcome})
        save_document(document, Path(path), style_of(paper, font, templates))

    def __repr__(self) -> str:
        return report.to_text(self._outcome)
