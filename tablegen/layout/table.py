"""Arranging a sweep's figures in panels, rows and columns."""

from dataclasses import replace
from decimal import Decimal
from itertools import pairwise, product

import numpy as np
from numpy.typing import NDArray

from tablegen.basics import limits, progress
from tablegen.basics.decimals import book_text, places_of
from tablegen.basics.richtext import Rich, prose, roman
from tablegen.compute.sweep import Sweep
from tablegen.engine.points import Indices
from tablegen.errors import located
from tablegen.layout import notes, wording
from tablegen.layout.footnotes import Footnotes
from tablegen.layout.model import Cell, Column, Head, LaidOut, Panel, figure_cell

_MOST_ROWS_UNGROUPED = 8
_FEW_VALUES = 5  # with more, there is no room for their meanings in the heads


def require_typesettable(sweep: Sweep) -> None:
    with located(sweep.spec.name):
        limits.TYPESET_FIGURES.enforce(sweep.size * len(sweep.spec.values))
        limits.PANELS.enforce(sweep.count(sweep.panels))
        limits.COLUMNS.enforce(sweep.count(sweep.columns) * len(sweep.spec.values))


def lay_out(sweep: Sweep) -> LaidOut:
    require_typesettable(sweep)
    spec, footnotes = sweep.spec, Footnotes()
    progress.announce(f"Laying out {spec.name}")
    shape = (sweep.count(sweep.panels), sweep.count(sweep.rows), -1)
    cells = _cells(sweep, footnotes).reshape(shape)
    stub, heads, groups = _stub(sweep), _body_heads(sweep), _groups(sweep)
    panels = []
    for caption, block in zip(_captions(sweep), cells, strict=True):
        numbered = enumerate(zip(heads, block.T.tolist(), strict=True), start=len(stub) + 1)
        panels.append(Panel(caption, stub, [Column(number, *column) for number, column in numbered], groups))
    return LaidOut(
        name=spec.name,
        heading=notes.heading(spec),
        title=spec.title,
        conditions=wording.conditions(spec, {name: spec.axes[name][0] for name in sweep.fixed}),
        panels=panels,
        footnotes=footnotes.listed(),
        formulas=notes.formulas(spec),
        paragraphs=notes.paragraphs(sweep),
    )


def _cells(sweep: Sweep, footnotes: Footnotes) -> NDArray[np.object_]:
    """A row for each point and a column for each value."""
    points = np.arange(sweep.size)
    calculation, columns = sweep.calculation(points), []
    for name, figures in sweep.figures(points).items():
        cells = figures.map(figure_cell)
        is_undefined = figures.map(lambda figure: figure is None).astype(bool)
        for mark in sweep.spec.marks.get(name, []):
            _mark(cells, np.flatnonzero(calculation.holds(mark.holds) & ~is_undefined), mark.note, footnotes)
        undefined = np.flatnonzero(is_undefined)
        reasons = calculation.at(undefined).reasons(name)
        for reason in dict.fromkeys(reasons):
            _mark(cells, undefined[reasons == reason], prose(reason), footnotes)
        columns.append(cells)
    return np.stack(columns, axis=1)


def _mark(cells: NDArray[np.object_], points: Indices, note: Rich, footnotes: Footnotes) -> None:
    if len(points):
        sign = footnotes.mark(note)
        marked = {cell: replace(cell, mark=cell.mark + sign) for cell in set(cells[points])}
        cells[points] = [marked[cell] for cell in cells[points]]


def _axis_cells(sweep: Sweep, name: str) -> list[Cell]:
    """An axis's values, all to the same number of places."""
    numbers = wording.axis_numbers(sweep.spec, name)
    places = max(0, *map(places_of, numbers))
    if places <= 9 and max(map(abs, numbers)) < 1e15:
        last_place = Decimal(1).scaleb(-places)
        numbers = [number.quantize(last_place) for number in numbers]
    return [figure_cell(number) for number in numbers]


def _stub(sweep: Sweep) -> list[Column]:
    spec, rows = sweep.spec, np.arange(sweep.count(sweep.rows))
    stub = []
    if spec.layout.numbered:
        stub.append(Column(1, (Head("Item"),), [figure_cell(Decimal(row + 1)) for row in range(len(rows))]))
    for position, name in enumerate(sweep.rows):
        run, cells = sweep.count(sweep.rows[position + 1 :]), _axis_cells(sweep, name)
        head = wording.head_of(spec.terms[name], wording.axis_unit(spec, name))
        column = [cells[index] for index in (rows // run % len(cells)).tolist()]
        stub.append(Column(len(stub) + 1, (head,), column, (rows % run > 0).tolist() if run > 1 else ()))
    return stub


def _body_heads(sweep: Sweep) -> list[tuple[Head, ...]]:
    """A lone value spans all its columns; several values stand under each spanner."""
    spec = sweep.spec
    with_meaning = len(spec.values) == 1 or (not sweep.columns and len(spec.values) <= _FEW_VALUES)
    values = [wording.head_of(spec.terms[name], with_meaning=with_meaning) for name in spec.values]
    spanners = [_spanners(sweep, name) for name in sweep.columns]
    return list(product(values, *spanners) if len(values) == 1 else product(*spanners, values))


def _spanners(sweep: Sweep, name: str) -> list[Head]:
    spec = sweep.spec
    symbol, unit = wording.symbol_of(spec.terms[name]), wording.axis_unit(spec, name).label
    texts = map(book_text, wording.axis_numbers(spec, name))
    return [Head(symbol=(*symbol, *roman(f" = {text}")), unit=unit) for text in texts]


def _captions(sweep: Sweep) -> list[Rich]:
    axes = [sweep.spec.axes[name] for name in sweep.panels]
    choices = product(*([axis[index] for index in range(len(axis))] for axis in axes))
    return [wording.conditions(sweep.spec, dict(zip(sweep.panels, values, strict=True))) for values in choices]


def _groups(sweep: Sweep) -> list[range]:
    """A group ends wherever an outer stub value changes, and within a long run every few rows."""
    run, size = sweep.count(sweep.rows[-1:]), sweep.spec.layout.group
    if run <= _MOST_ROWS_UNGROUPED and "group" not in sweep.spec.layout.model_fields_set:
        size = run
    cuts = [cut for cut in range(0, run, size) if cut == 0 or run - cut > 1 or size == 1]  # no group of one
    starts = [start + cut for start in range(0, sweep.count(sweep.rows), run) for cut in cuts]
    return [range(*ends) for ends in pairwise([*starts, sweep.count(sweep.rows)])]
