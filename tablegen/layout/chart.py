"""The curves of a table's design chart, from a sweep much denser than the table's."""

from collections.abc import Sequence

import numpy as np

from tablegen.basics.richtext import Rich, joined, roman
from tablegen.compute.sweep import Sweep
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Points, fixed, of_floats
from tablegen.layout import wording
from tablegen.layout.document import Chart, Curve, Plot
from tablegen.spec import phrases
from tablegen.spec.model import Spec
from tablegen.spec.schema import MOST_PLOTS

_SAMPLES = 121  # With so many points, a curve looks smooth across a page.
_MOST_CURVES = 10  # More cannot be labelled legibly.
_MAX_VALUES_IN_A_PLOT = 4  # More symbols do not fit beside the axis.


def chart_of(sweep: Sweep) -> Chart | None:
    """The chart, or None if no input is swept. What [chart] leaves unsaid follows the table's layout."""
    if not sweep.swept:
        return None
    spec = sweep.spec
    x, in_family = _x_and_family(sweep)
    (with_x,) = sweep.dimensions([x])
    nearest = spec.positions_near(spec.chart_at)
    held = {name: index for name, index in nearest.items() if name not in (*with_x, *in_family)}
    points = _points_along(spec, x, with_x, held)
    members = _family(spec, in_family, points) if in_family else {(): points}

    groups = [[entry] if isinstance(entry, str) else entry for entry in spec.chart.y or list(spec.values)]
    values = {label: _values_at(member, spec, groups) for label, member in members.items()}
    groups = groups if in_family else _with_likes_together(spec, groups, values[()])
    x_unit = wording.axis_unit(spec, x)
    shown_x = (points.inputs[x].floats / float(x_unit.size)).tolist()
    plots = [_plot(spec, group, shown_x, values) for group in groups[:MOST_PLOTS]]
    caption = _caption(spec, held, groups[MOST_PLOTS:])
    return Chart(wording.head_of(spec.terms[x], x_unit), plots, caption, spec.language.mark)


def _x_and_family(sweep: Sweep) -> tuple[str, list[str]]:
    """The input along the bottom, and those that change from one curve to the next."""
    spec = sweep.spec
    swept = wording.printed_inputs(spec, [*reversed(sweep.rows), *sweep.columns, *sweep.panels])
    preferred = sorted(swept, key=lambda name: bool(wording.axis_names(spec, name)))
    x = spec.chart.x if spec.chart.x in preferred else preferred[0]
    others = [name for name in (*sweep.columns, *preferred) if name not in sweep.dimensions([x])[0]]
    free = (name for name in others if name not in spec.chart_at)
    family = spec.chart.curves if spec.chart.curves in others else next(free, None)
    return x, sweep.dimensions([family])[0] if family else []


def _points_along(spec: Spec, x: str, with_x: list[str], held: dict[str, int]) -> Points:
    """Many points between the ends of x, unless it is a whole number or has other inputs tied to its values."""
    order = np.argsort(spec.axes[x].floats(np.arange(len(spec.axes[x]))), kind="stable")
    inputs = {name: spec.axes[name].series(order) for name in with_x}
    if not spec.terms[x].quantity.is_whole and len(with_x) == 1:
        inputs = {x: of_floats(np.linspace(inputs[x].floats.min(), inputs[x].floats.max(), _SAMPLES))}
    return Points(len(inputs[x].floats), inputs | {name: fixed(spec.axes[name][index]) for name, index in held.items()})


def _values_at(points: Points, spec: Spec, groups: Sequence[list[str]]) -> dict[str, Floats]:
    formulas = {name: spec.terms[name].formula for group in groups for name in group}
    calculation = Calculation(spec.solver, points)
    values = dict(zip(formulas, calculation.values(list(formulas.values())), strict=True))
    for name, column in values.items():
        for condition in (condition for condition in spec.solver.conditions if name in condition.voids):
            column[calculation.holds(condition.holds)] = np.nan
    return values


def _caption(spec: Spec, held: dict[str, int], uncharted: Sequence[list[str]]) -> Rich:
    held = {name: held[name] for name in wording.printed_inputs(spec, held)}
    sentences = [spec.language.prose(phrases.DRAWN_FOR, inputs=wording.settings(spec, held))] if held else []
    if left_out := [wording.symbol_of(spec.terms[name]) for group in uncharted for name in group]:
        sentences.append(spec.language.prose(phrases.NOT_CHARTED, values=joined(", ", left_out)))
    return joined(" ", sentences)


def _family(spec: Spec, names: list[str], points: Points) -> dict[Rich, Points]:
    """A curve for each value of the first input, with those that run beside it."""
    count, named = len(spec.axes[names[0]]), wording.axis_names(spec, names[0])
    members = {}
    for index in range(0, count, -(-count // _MOST_CURVES)):
        label = roman(named[index]) if named else wording.settings(spec, dict.fromkeys(names, index))
        members[label] = Points(points.size, points.inputs | {name: fixed(spec.axes[name][index]) for name in names})
    return members


def _with_likes_together(spec: Spec, groups: Sequence[list[str]], values: dict[str, Floats]) -> list[list[str]]:
    """Lone values share a plot if they are in one unit and run over much the same range."""

    def are_alike(first: str, other: str) -> bool:
        lows, highs = ([end.reduce(values[name]) for name in (first, other)] for end in (np.fmin, np.fmax))
        overlaps = min(highs) / 2 - max(lows) / 2 > (max(highs) / 2 - min(lows) / 2) / 2
        return spec.terms[first].unit == spec.terms[other].unit and bool(overlaps) and not np.isnan(lows).any()

    merged: list[list[str]] = []
    for group in groups:
        lone_values = (plot for plot in merged if len(group) == 1 and plot[:1] in groups)
        likes = [plot for plot in lone_values if are_alike(plot[0], group[0])]
        if likes and len(likes[0]) < _MAX_VALUES_IN_A_PLOT:
            likes[0] += group
        else:
            merged.append(list(group))
    return merged


def _plot(spec: Spec, names: list[str], x: list[float], values: dict[Rich, dict[str, Floats]]) -> Plot:
    terms = [spec.terms[name] for name in names]
    curves = [
        Curve(
            joined(", ", list(filter(None, [wording.symbol_of(term) if len(terms) > 1 else (), label]))),
            x,
            y[term.name].tolist(),
        )
        for term in terms
        for label, y in values.items()
    ]
    return Plot([wording.head_of(term) for term in terms], curves)
