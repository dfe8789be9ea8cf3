"""A table's figures as cells, with the marks of their conditions.

A figure has one mark at most. What holds for whole rows is marked on their label, and what holds throughout has
a note with no mark.
"""

import logging
import re
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate
from operator import mul
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.compute.conditions import Notice, notices
from tablegen.compute.sweep import Sweep
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import combined
from tablegen.layout.footnotes import Footnotes
from tablegen.layout.model import BLANK, Cell, Column, Footnote, Head, LaidOut, figure_cell
from tablegen.layout.wording import symbol_of
from tablegen.spec import phrases

log = logging.getLogger(__name__)

# The reason for a dash may go on to say what to do about it, which the reader of a page cannot.
_ADVICE = re.compile(r"(?<=\.) (?:Give|Put|Turn) .*|: design .*(?=\.)")

Mask = NDArray[np.bool_]
Objects = NDArray[np.object_]


class Marked(NamedTuple):
    """`cells` has a row for each point and a column for each value.

    `on_labels` has, for each dimension of the stub, the mark that its label bears at each point.
    """

    cells: Objects
    on_labels: list[Objects]


def cells_of(sweep: Sweep, footnotes: Footnotes) -> Marked:
    spec, points = sweep.spec, np.arange(sweep.size)
    calculation, figures = sweep.calculation(points), sweep.figures(points)
    found = [one for one in notices(spec, calculation) if one.footnote and (one.condition.on or one.condition.code)]
    for notice in (notice for notice in found if notice.condition.stands_alone):
        log.warning("%s: %s", spec.name, plain(notice.first_text))

    is_shown = {name: own.map(lambda figure: figure is not None).astype(bool) for name, own in figures.items()}
    is_blank = {name: sweep.left_blank(name) & is_shown[name] for name in figures}
    notes = {name: _dashes(name, is_shown[name], found, calculation, sweep) for name in figures}
    is_shown = {
        name: np.logical_and.reduce([own, ~is_blank[name], *(~one for one in notes[name].values())])
        for name, own in is_shown.items()
    }

    on_labels: list[dict[Rich, Mask]] = [{} for _ in sweep.dimensions(sweep.rows)]
    for (note, names), holds in _by_note(found, is_shown, sweep).items():
        shown = [is_shown[name] for name in names]
        level = _level(holds, shown, sweep)
        subjects = [symbol_of(spec.terms[name]) for name in names] if len(names) < len(figures) else []
        if level is None:
            for name in (name for name in names if name not in sweep.once_in_a_row or len(names) == 1):
                _add(notes[name], note, holds & is_shown[name])
        elif level == 0:
            footnotes.say(_about([spec.language.prose(phrases.THROUGHOUT), *subjects], note))
        else:
            _add(on_labels[level - 1], _about(subjects, note), _spread(holds & np.any(shown, axis=0), level, sweep))

    labels, columns = [_marks(own, footnotes, sweep) for own in on_labels], []
    for name, own in figures.items():
        cells, marks = (
            own.map(lambda figure: figure_cell(figure, spec.language.mark)),
            _marks(notes[name], footnotes, sweep),
        )
        cells[~is_shown[name]] = figure_cell(None)
        cells[marks != ""] = list(map(_marked, cells[marks != ""], marks[marks != ""]))
        cells[is_blank[name]] = BLANK
        columns.append(cells)
    return Marked(np.stack(columns, axis=1), labels)


@lru_cache(maxsize=4096)
def _marked(cell: Cell, mark: str) -> Cell:
    return replace(cell, mark=mark)


def _about(subjects: list[Rich], note: Rich) -> Rich:
    return joined(": ", list(filter(None, [joined(", ", list(filter(None, subjects))), note])))


def _dashes(
    name: str, is_defined: Mask, found: list[Notice], calculation: Calculation, sweep: Sweep
) -> dict[Rich, Mask]:
    """The reason for each dash in a value's column: it is undefined, or a condition voids it."""
    notes: dict[Rich, Mask] = {}
    undefined = np.flatnonzero(~is_defined)
    reasons = calculation.at(undefined).reasons(name)
    for reason in dict.fromkeys(reasons):
        is_reworded = reason in sweep.spec.language.wording
        note = sweep.spec.language.prose(reason if is_reworded else _ADVICE.sub("", reason))
        _add(notes, note, _mask(undefined[reasons == reason], sweep))
    for notice in (notice for notice in found if name in notice.condition.voids):
        _add(notes, notice.footnote, _mask(notice.points, sweep) & is_defined)
    return notes


def _mask(points: NDArray[np.intp], sweep: Sweep) -> Mask:
    mask = np.zeros(sweep.size, dtype=bool)
    mask[points] = True
    return mask


def _add(notes: dict[Rich, Mask], note: Rich, holds: Mask) -> None:
    if note and holds.any():
        notes[note] = notes.get(note, False) | holds


def _by_note(found: list[Notice], is_shown: dict[str, Mask], sweep: Sweep) -> dict[tuple[Rich, tuple[str, ...]], Mask]:
    """Where each note holds, by the values that bear it. A proviso that is unmet governs, and hides other limits."""
    masks: dict[tuple[Rich, tuple[str, ...]], Mask] = {}
    for notice in found:
        condition, holds = notice.condition, _mask(notice.points, sweep)
        names = tuple(name for name in _concerned(notice, sweep) if name not in condition.voids)
        for other in found if condition.kind == "limit" else ():
            if other.condition.remedy and all(map(other.condition.bears_on, names)):
                holds[other.points] = False
        is_seen = any((holds & is_shown[name]).any() for name in names)
        if is_seen or (names and condition.kind == "warning" and holds.all()):
            masks[notice.footnote, names] = masks.get((notice.footnote, names), False) | holds
    return masks


def _concerned(notice: Notice, sweep: Sweep) -> list[str]:
    """The values that bear a note. One that names none is borne by those that come from the solver's answers."""
    spec = sweep.spec
    names = list(filter(notice.condition.bears_on, spec.values))
    answers = {*spec.solver.answers, *spec.solver.raised_to.values()}
    from_answers = [name for name in names if spec.solver.leading_to([name]).steps_by_name.keys() & answers]
    return names if notice.condition.on else from_answers or names


def _counts(sweep: Sweep) -> list[int]:
    """Into how many parts the table falls: as a whole, and then by each dimension of the stub."""
    sizes = [sweep.count(sweep.panels), *map(sweep.count, sweep.dimensions(sweep.rows))]
    return [1, *list(accumulate(sizes, mul))[1:]]


def _spread(holds: Mask, level: int, sweep: Sweep) -> Mask:
    parts = holds.reshape(_counts(sweep)[level], -1)
    return np.repeat(parts.any(axis=1), parts.shape[1])


def _level(holds: Mask, shown: list[Mask], sweep: Sweep) -> int | None:
    """The outermost level at which a note holds for all the figures of a part or for none, if that saves marks."""
    has_figure = np.any(shown, axis=0)
    for level, count in enumerate(_counts(sweep)):
        saves_marks = sweep.size // count * len(shown) > 1
        if saves_marks and (_spread(holds & has_figure, level, sweep) == holds)[has_figure].all():
            return level
    return None


def _marks(notes: dict[Rich, Mask], footnotes: Footnotes, sweep: Sweep) -> Objects:
    """One mark at each point, for all the notes that hold there."""
    combinations, places = combined(notes, sweep.size)
    marks = np.full(len(combinations), "", dtype=object)
    for place in places[np.sort(np.unique(places, return_index=True)[1])].tolist():
        marks[place] = footnotes.mark(joined(" ", combinations[place])) if combinations[place] else ""
    return marks[places]


def with_codes(table: LaidOut, sweep: Sweep) -> LaidOut:
    """The table with a last column that has the codes of each row's conditions, and a note that explains each."""
    if not sweep.conditions_header:
        return table
    codes, panels = sweep.codes(np.arange(sweep.size)).reshape(len(table.panels), sweep.count(sweep.rows), -1), []
    for panel, rows in zip(table.panels, codes, strict=True):
        cells = [Cell(" ".join(sorted(set(" ".join(row).split())))) for row in rows]
        column = Column(len(panel.columns) + 1, (Head(sweep.conditions_header),), cells, foot=[BLANK] * len(panel.feet))
        panels.append(panel.with_body([*panel.body, column]))
    explained = [Footnote(f"{code}:", roman(text)) for code, text in sweep.conditions.explained.items()]
    return replace(table, panels=panels, footnotes=[*table.footnotes, *explained])
