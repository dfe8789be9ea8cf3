"""Arranging a sweep's figures in panels, rows and columns."""

import logging
from dataclasses import replace
from decimal import Decimal
from itertools import pairwise, product, zip_longest

import numpy as np

from tablegen.basics import limits, progress
from tablegen.basics.decimals import places_of
from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.compute.applicable import absent_inputs, applicable_lines, assumed_inputs
from tablegen.compute.sweep import Sweep
from tablegen.errors import located
from tablegen.formula.tree import Call, Number
from tablegen.layout import notes, wording
from tablegen.layout.cells import cells_of
from tablegen.layout.footnotes import Footnotes
from tablegen.layout.formulas import formula_of, shown_steps, written
from tablegen.layout.interpolation import error_cell, interpolated, worst_errors
from tablegen.layout.model import Cell, Column, Head, LaidOut, Panel, figure_cell, group_starts
from tablegen.spec import phrases
from tablegen.spec.model import Spec

log = logging.getLogger(__name__)

_MOST_COLUMNS_WITHOUT_A_HINT = 30  # More fill three pages across.
_MOST_UNDER_A_BARE_NUMBER = 2  # columns; three are wide enough for a head such as 'n = 15'
_LONGEST_RULE = 20  # Letters. A longer formula is part of the method, and stands under the table.
_FEW_VALUES = 5  # with more, there is no room for their meanings in the heads


def require_typesettable(sweep: Sweep) -> None:
    sweep = sweep.page
    with located(sweep.spec.name):
        limits.TYPESET_FIGURES.enforce(sweep.size * len(sweep.spec.values))
        limits.PANELS.enforce(sweep.count(sweep.panels))
        limits.COLUMNS.enforce(sweep.count(sweep.columns) * len(_across(sweep)))


def lay_out(sweep: Sweep) -> LaidOut:
    require_typesettable(sweep)
    sweep = sweep.page
    spec, footnotes = sweep.spec, Footnotes()
    progress.announce(f"Laying out {spec.name}")
    shape = (sweep.count(sweep.panels), sweep.count(sweep.rows), -1)
    values = list(spec.values)
    shown = [across * len(values) + values.index(name) for across, name in sweep.body_columns]
    _hint_if_wide(sweep)
    marked = cells_of(sweep, footnotes)
    cells, on_labels = (
        marked.cells.reshape(shape)[:, :, shown],
        [own.reshape(shape)[:, :, 0] for own in marked.on_labels],
    )
    (stub, innermost), heads, groups = _stub(sweep), _body_heads(sweep), _groups(sweep)
    errors = {name: worst_errors(sweep, name)[:, shown] for name in interpolated(sweep)}
    errors = {name: worst for name, worst in errors.items() if np.isfinite(worst).any()}
    feet = [_error_label(spec, name) for name in errors]
    panels = []
    for panel, (caption, block) in enumerate(zip(_captions(sweep), cells, strict=True)):
        body = []
        for index, (above, down) in enumerate(zip(heads, block.T.tolist(), strict=True)):
            foot = [error_cell(worst[panel, index], down, spec.language.mark) for worst in errors.values()]
            body.append(Column(len(stub) + 1 + index, above, down, foot=foot))
        own_stub = list(stub)
        for place, marks in ((place, marks[panel]) for place, marks in zip(innermost, on_labels, strict=True)):
            if any(marks):
                labels = [replace(cell, mark=mark) for cell, mark in zip(stub[place].cells, marks, strict=True)]
                own_stub[place] = replace(stub[place], cells=labels)
        panels.append(Panel(caption, own_stub, body, groups, feet))
    conditions = [*wording.each_condition(spec, dict.fromkeys(_stated_conditions(sweep), 0)), *_rules(spec).values()]
    return LaidOut(
        name=spec.name,
        heading=notes.heading(spec),
        title=notes.title_of(spec),
        conditions=joined("; ", conditions),
        panels=panels,
        footnotes=footnotes.listed(),
        formulas=[formula_of(step, spec) for step in shown_steps(spec)],
        paragraphs=notes.paragraphs(sweep, _explained(sweep), has_feet=bool(feet)),
        language=spec.language,
        each_condition=conditions,
        differences=notes.differences_of([spec]) if spec.source else "",
    )


def _hint_if_wide(sweep: Sweep) -> None:
    across = _across(sweep)
    if len(sweep.body_columns) > _MOST_COLUMNS_WITHOUT_A_HINT and len(across) > 1:
        log.warning(
            "%s: the table has %d columns. For fewer, choose its values, as in --values %s (values= in Python).",
            *(sweep.spec.name, len(sweep.body_columns), across[0]),
        )


def _error_label(spec: Spec, name: str) -> Rich:
    """A spec that has translated only the words "along p" keeps that short label, and gains no English."""
    language = spec.language
    along = language.prose(phrases.ALONG, input=wording.symbol_of(spec.terms[name]))
    if phrases.ALONG in language.wording and phrases.INTERPOLATION_ERROR not in language.wording:
        return along
    return language.prose(phrases.INTERPOLATION_ERROR, along=along)


def _stated_conditions(sweep: Sweep) -> list[str]:
    """The fixed inputs, less those of parts that the member lacks, and defaults that no figure depends on."""
    spec = sweep.spec
    needed = {quantity.name for quantity in spec.solver.leading_to(spec.values).inputs}
    idle = spec.defaulted & absent_inputs(spec)
    if spec.unstated:
        idle |= spec.unstated.difference(assumed_inputs(spec, applicable_lines(spec)))
    return [name for name in sweep.fixed if name not in idle and (name in needed or name not in spec.defaulted)]


def _rules(spec: Spec) -> dict[str, Rich]:
    """The short formulas that give the solver an input, such as d = h − 1 in, without which no row can be used."""
    rules = {}
    is_the_solvers = {*spec.solver.optional, *spec.values}
    for step in (step for step in shown_steps(spec) if step.name in spec.derived and step.name not in is_the_solvers):
        term, text, formula = spec.terms[step.name], written(step, spec), step.formula
        if (
            isinstance(formula, Call)
            and formula.operation in ("add", "sub")
            and isinstance(formula.operands[1], Number)
        ):
            text += roman(wording.with_unit("", spec.system.base_unit(term.unit.dimension)))
        if len(plain(text)) <= _LONGEST_RULE and not spec.is_of_any_size:
            rules[step.name] = joined(", ", list(filter(None, [roman(term.meaning), text])))
    return rules


def _axis_cells(sweep: Sweep, name: str) -> list[Cell]:
    """An axis's values, all to the same number of places."""
    numbers = wording.axis_numbers(sweep.spec, name)
    if wording.shown_axis(sweep.spec, name).as_fractions:
        return list(map(Cell, wording.axis_texts(sweep.spec, name), numbers))
    places = max(sweep.spec.terms[name].places, *map(places_of, numbers))
    if places <= 9 and max(map(abs, numbers)) < 1e15:
        last_place = Decimal(1).scaleb(-places)
        numbers = [number.quantize(last_place) for number in numbers]
    return [figure_cell(number, sweep.spec.language.mark) for number in numbers]


def _stub(sweep: Sweep) -> tuple[list[Column], list[int]]:
    """Its columns, and the place of the last one of each dimension."""
    spec, rows = sweep.spec, np.arange(sweep.count(sweep.rows))
    stub, innermost = [], []
    if spec.layout.numbered:
        stub.append(
            Column(
                1, (Head(spec.language.say(phrases.ITEM)),), [figure_cell(Decimal(row + 1)) for row in range(len(rows))]
            )
        )
    dimensions = sweep.dimensions(sweep.rows)
    for position, group in enumerate(dimensions):
        run = sweep.count([name for inner in dimensions[position + 1 :] for name in inner])
        along, repeats = (rows // run % len(spec.axes[group[0]])).tolist(), rows % run > 0
        is_alike = rows > 0  # as the row above, in all the inputs so far that run side by side
        group = wording.printed_inputs(spec, group)
        for name in group:
            cells, head = _axis_cells(sweep, name), wording.head_of(spec.terms[name], wording.axis_unit(spec, name))
            if len(group) > 1:
                is_alike &= [cells[rank] == cells[rank - 1] and rank > 0 for rank in along]
                repeats = (rows % run > 0) | (is_alike & (name != group[-1]))
            named = [(Head(), list(map(Cell, wording.axis_names(spec, name))))] if spec.axes[name].names else []
            parts = [*named, (head, cells)]
            if wording.is_by_name(spec, name):
                parts = [(Head(wording.meaning_of_input(spec, name)), list(map(Cell, wording.axis_names(spec, name))))]
            for own_head, own in parts:
                column = [own[index] for index in along]
                stub.append(Column(len(stub) + 1, (own_head,), column, repeats.tolist() if repeats.any() else ()))
        innermost.append(len(stub) - 1)
    return stub, innermost


def _across(sweep: Sweep) -> list[str]:
    """The values that stand under each spanner."""
    return [name for name in sweep.spec.values if name not in sweep.once_in_a_row]


def _shows_its_meaning(sweep: Sweep, name: str) -> bool:
    is_one_of_few = len(_across(sweep)) == 1 or (not sweep.columns and len(sweep.spec.values) <= _FEW_VALUES)
    return len(sweep.once_in_a_row) <= _FEW_VALUES if name in sweep.once_in_a_row else is_one_of_few


def _named_once(sweep: Sweep) -> str | None:
    """The input across the top that is named once, over its bare values, since their columns have no room for more."""
    spec = sweep.spec
    innermost = wording.printed_inputs(spec, sweep.dimensions(sweep.columns)[-1]) if sweep.columns else []
    if len(innermost) != 1 or wording.is_by_name(spec, innermost[0]):
        return innermost[0] if len(innermost) == 1 else None
    has_no_room = len(_across(sweep)) <= _MOST_UNDER_A_BARE_NUMBER
    return innermost[0] if has_no_room and not spec.axes[innermost[0]].names else None


def _explained(sweep: Sweep) -> set[str]:
    """The quantities whose meanings stand in the heads or captions."""
    spec = sweep.spec
    values = [name for name in spec.values if _shows_its_meaning(sweep, name) or spec.terms[name].label]
    explained = {*sweep.fixed, *sweep.panels, *sweep.rows, *values, *_rules(spec), _named_once(sweep) or ""}
    return explained - {part for callout in spec.callouts.values() for part in callout.parts}


def _body_heads(sweep: Sweep) -> list[tuple[Head, ...]]:
    """A lone value spans all its columns; several values stand under each spanner."""
    spec = sweep.spec
    heads = {
        name: wording.head_of(spec.terms[name], with_meaning=_shows_its_meaning(sweep, name)) for name in spec.values
    }
    values = [heads[name] for name in _across(sweep)]
    groups = [
        list(zip(*(_spanners(sweep, name) for name in wording.printed_inputs(spec, group)), strict=True))
        for group in sweep.dimensions(sweep.columns)
    ]
    if name := _named_once(sweep):
        groups[-1] = _over_bare_values(sweep, name)
    spanners = [sum(choice, ()) for choice in product(*groups)]
    repeated = [(value, *above) if len(values) == 1 else (*above, value) for above in spanners for value in values]
    return [*((heads[name],) for name in sweep.once_in_a_row), *repeated]


def _over_bare_values(sweep: Sweep, name: str) -> list[tuple[Head, ...]]:
    spec = sweep.spec
    named, texts = wording.head_of(spec.terms[name], wording.axis_unit(spec, name)), wording.axis_texts(spec, name)
    are_all_decimals = max(map(abs, wording.axis_numbers(spec, name))) < 1  # 0.010 beside 0.009, but 10 beside 7.5
    if wording.is_by_name(spec, name):
        named, texts = Head(wording.meaning_of_input(spec, name)), wording.axis_names(spec, name)
    elif are_all_decimals or spec.terms[name].places:
        texts = [cell.text for cell in _axis_cells(sweep, name)]
    return [(replace(named, is_over_numbers=True), Head(symbol=roman(text))) for text in texts]


def _spanners(sweep: Sweep, name: str) -> list[Head]:
    spec = sweep.spec
    if wording.is_by_name(spec, name):
        return [Head(f"{wording.meaning_of_input(spec, name)}: {text}") for text in wording.axis_names(spec, name)]
    symbol, unit = wording.symbol_of(spec.terms[name]), wording.axis_unit(spec, name).label
    texts = zip_longest(wording.axis_names(spec, name), wording.axis_texts(spec, name), fillvalue="")
    if spec.axes[name].names:  # On a line of its own, under a name, the unit would seem to be that of the figures.
        in_full = wording.axis_unit(spec, name)
        return [Head(label, (*symbol, *roman(f" = {wording.with_unit(text, in_full)}"))) for label, text in texts]
    return [Head(label, (*symbol, *roman(f" = {text}")), unit) for label, text in texts]


def _captions(sweep: Sweep) -> list[Rich]:
    firsts = np.arange(0, sweep.size, sweep.size // sweep.count(sweep.panels))
    positions = sweep.positions(firsts)
    return [
        wording.conditions(sweep.spec, {name: int(positions[name][panel]) for name in sweep.panels})
        for panel in range(len(firsts))
    ]


def _groups(sweep: Sweep) -> list[range]:
    """A group ends wherever an outer stub value changes, and within a long run every few rows."""
    spec, count = sweep.spec, sweep.count(sweep.rows)
    innermost = sweep.dimensions(sweep.rows)[-1] if sweep.rows else []
    length = sweep.count(innermost)
    are_several = len(wording.printed_inputs(spec, innermost)) > 1
    outer = [spec.axes[innermost[0]][index] for index in range(length)] if are_several else []
    changes = [index for index in range(1, len(outer)) if outer[index] != outer[index - 1]]
    changes = changes if 2 * len(changes) < length - 1 else []  # inputs side by side may still run in groups
    starts = []
    for start, stop in pairwise(
        [first + index for first in range(0, count, length) for index in (0, *changes)] + [count]
    ):
        starts += [start + cut for cut in group_starts(stop - start, spec.layout.group)]
    return [range(*ends) for ends in pairwise([*starts, count])]
