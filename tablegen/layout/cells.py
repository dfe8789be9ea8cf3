"""A table's figures as cells, with the marks of their footnotes."""

import logging
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tablegen.basics.richtext import Rich
from tablegen.compute.cautions import Caution, cautions
from tablegen.compute.sweep import Sweep
from tablegen.engine.points import Indices
from tablegen.layout.footnotes import Footnotes
from tablegen.layout.model import figure_cell
from tablegen.spec import phrases
from tablegen.spec.model import Spec

log = logging.getLogger(__name__)

_TEXTS_COMPARED = 20  # So many points of a warning show whether its text changes from one to another.


def cells_of(sweep: Sweep, footnotes: Footnotes) -> NDArray[np.object_]:
    """A row for each point and a column for each value."""
    spec, points = sweep.spec, np.arange(sweep.size)
    calculation, language, columns = sweep.calculation(points), spec.language, []
    warnings = [
        (caution, _footnote(caution, spec), _concerned(caution, sweep)) for caution in cautions(spec, calculation)
    ]
    for caution in (caution for caution, _, _ in warnings if caution.stands_alone):
        log.warning("%s: %s", spec.name, caution.first_text)
    for name, figures in sweep.figures(points).items():
        cells = figures.map(lambda figure: figure_cell(figure, language.mark))
        is_undefined = figures.map(lambda figure: figure is None).astype(bool)
        marks = [(mark, np.flatnonzero(calculation.holds(mark.holds))) for mark in spec.marks.get(name, [])]
        undefined = np.flatnonzero(is_undefined)
        for mark, places in ((mark, places[~is_undefined[places]]) for mark, places in marks if mark.voids):
            cells[places], is_undefined[places] = figure_cell(None), True
            _mark(cells, places, mark.note, footnotes)
        marked = [(places, mark.note) for mark, places in marks]
        marked += [(caution.points, note) for caution, note, concerned in warnings if name in concerned]
        for places, note in marked:
            _mark(cells, places[~is_undefined[places]], note, footnotes)
        reasons = calculation.at(undefined).reasons(name)
        for reason in dict.fromkeys(reasons):
            _mark(cells, undefined[reasons == reason], language.prose(reason), footnotes)
        columns.append(cells)
    return np.stack(columns, axis=1)


def _footnote(caution: Caution, spec: Spec) -> Rich:
    """One note serves for all the points of a warning, although the figures that it quotes may differ."""
    first, *others = caution.texts(caution.points[:: -(-len(caution.points) // _TEXTS_COMPARED)])
    is_constant = set(others) <= {first}
    return first if is_constant else spec.language.prose(phrases.FIRST_SO_MARKED, warning=first) or first


def _concerned(caution: Caution, sweep: Sweep) -> list[str]:
    """The values that bear a warning. They vary as it does, and are the solver's answers if any such are shown."""
    spec = sweep.spec
    varying = [name for name in spec.values if _swept_behind([name], sweep) >= _swept_behind(caution.symbols, sweep)]
    from_answers = [
        name for name in varying if spec.solver.leading_to([name]).steps_by_name.keys() & spec.solver.answers
    ]
    return from_answers or varying or list(spec.values)


def _swept_behind(names: Iterable[str], sweep: Sweep) -> set[str]:
    return {quantity.name for quantity in sweep.spec.solver.leading_to(names).inputs}.intersection(sweep.swept)


def _mark(cells: NDArray[np.object_], points: Indices, note: Rich, footnotes: Footnotes) -> None:
    if len(points) and note:
        sign = footnotes.mark(note)
        marked = {
            cell: cell if sign in cell.mark else replace(cell, mark=cell.mark + sign) for cell in set(cells[points])
        }
        cells[points] = [marked[cell] for cell in cells[points]]
