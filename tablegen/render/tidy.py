"""CSV and JSON: one row to a grid point, for programs to read. Both are written a part at a time."""

import json
from collections.abc import Iterator
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from tablegen.basics.decimals import float_text, plain_text
from tablegen.basics.richtext import plain
from tablegen.basics.spreadsheets import csv_bytes
from tablegen.compute.sweep import Sweep
from tablegen.engine.points import Floats
from tablegen.formula.typeset import as_text
from tablegen.layout import notes
from tablegen.layout.formulas import formula_of, shown_steps
from tablegen.solvers.conditions import CONDITIONS
from tablegen.solvers.model import Step


def to_csv(sweep: Sweep) -> Iterator[bytes]:
    """Excel needs a byte-order mark only for a name such as σ_cbc. A file that began with ID it would take for SYLK."""
    names = [*sweep.names, *filter(None, [sweep.conditions_header])]
    sweep.log_conditions()
    yield csv_bytes(",".join(f'"{name}"' if name.startswith("ID") else name for name in names) + "\n")
    for points in sweep.parts():
        columns = [_texts(column, "") for column in sweep.inputs(points).values()]
        columns += [figures.map(_figure_text) for figures in sweep.figures(points).values()]
        columns += [sweep.codes(points)] if sweep.conditions_header else []
        # A row of one empty field would be taken for no row at all.
        yield "".join((",".join(row) or '""') + "\n" for row in zip(*columns, strict=True)).encode()


def to_json(sweep: Sweep) -> Iterator[bytes]:
    spec = sweep.spec
    sweep.log_conditions()
    description = {
        "name": spec.name,
        "heading": notes.heading(spec),
        "title": spec.title,
        "source": plain(notes.standing(spec)),
        "solver": spec.solver.name or None,
        "units": spec.system.name,
        "notes": spec.notes,
        "inputs": {name: _describe(sweep, name) for name in sweep.input_names},
        "values": {name: _describe(sweep, name) | {how.kind: how.digits} for name, how in spec.values.items()},
        "formulas": [
            {"text": _by_names(step), "tex": formula_of(step, spec).tex, "equation": step.equation or None}
            for step in shown_steps(spec)
        ],
    }
    fields = [f'"{name}": {{}}' for name in sweep.names]
    if sweep.conditions_header:
        description[CONDITIONS] = [{"code": code, "text": text} for code, text in sweep.conditions.explained.items()]
        fields.append(f'"{sweep.conditions_header}": "{{}}"')
    yield json.dumps(description, indent=2).removesuffix("\n}").encode() + b',\n  "rows": [\n'
    row = "    {{" + ", ".join(fields) + "}}"
    for points in sweep.parts():
        columns = [_texts(column, "null") for column in sweep.unrounded(points).values()]
        columns += [sweep.codes(points)] if sweep.conditions_header else []
        yield ((",\n" if points[0] else "") + ",\n".join(map(row.format, *columns))).encode()
    yield b"\n  ]\n}\n"


def _by_names(step: Step) -> str:
    """The rows are keyed by names, so their formulas use those and not the page's symbols."""
    formula = as_text(step.formula)
    return f"{step.name} such that {formula} = 0" if step.root else f"{step.name} = {formula}"


def _describe(sweep: Sweep, name: str) -> dict[str, object]:
    term = sweep.spec.terms[name]
    return {"meaning": term.meaning or None, "unit": term.unit.label or None}


def _texts(values: Floats, undefined: str) -> NDArray[np.object_]:
    distinct, codes = np.unique(values, return_inverse=True)
    return np.array([float_text(value) or undefined for value in distinct.tolist()], dtype=object)[codes]


def _figure_text(figure: Decimal | None) -> str:
    return "" if figure is None else plain_text(figure)
