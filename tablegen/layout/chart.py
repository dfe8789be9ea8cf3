"""The curves of a table's design chart, from a sweep much denser than the table's."""

from fractions import Fraction

import numpy as np

from tablegen.basics.decimals import book_text, brief
from tablegen.basics.richtext import roman
from tablegen.compute.sweep import Sweep
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed, of_floats
from tablegen.layout import wording
from tablegen.layout.document import Chart, Curve, Plot

_SAMPLES = 241
_MOST_CURVES = 10
_MOST_PLOTS = 4


def chart_of(sweep: Sweep) -> Chart | None:
    """None if no input is swept. What [chart] leaves unsaid, or --set has made fixed, follows the layout."""
    spec = sweep.spec
    preferred = [*reversed(sweep.rows), *sweep.columns, *sweep.panels]
    if not preferred:
        return None
    x = spec.chart.x if spec.chart.x in preferred else preferred[0]
    others = [name for name in (*sweep.columns, *preferred) if name != x]
    free = [name for name in others if name not in spec.chart_at]
    family = spec.chart.curves if spec.chart.curves in others else next(iter(free), None)
    held = {name: _held_value(sweep, name) for name in spec.axes if name not in (x, family)}

    along = spec.axes[x].floats(np.arange(len(spec.axes[x])))
    if not spec.terms[x].quantity.is_whole:
        along = np.linspace(along.min(), along.max(), _SAMPLES)
    points = Points(len(along), {x: of_floats(along)} | {name: fixed(value) for name, value in held.items()})
    members = {"": points} if family is None else _family(sweep, family, points)

    x_unit = wording.axis_unit(spec, x)
    shown_x = (along / float(x_unit.size)).tolist()
    plots = []
    for term in (spec.terms[name] for name in spec.chart.y or list(spec.values)[:_MOST_PLOTS]):
        curves = [
            Curve(label, shown_x, Calculation(spec.solver, member).values([term.formula])[0].tolist())
            for label, member in members.items()
        ]
        plots.append(Plot(wording.head_of(term), curves))
    family_head = wording.head_of(spec.terms[family], wording.axis_unit(spec, family)) if family else None
    caption = (*roman("Drawn for "), *wording.settings(spec, held), *roman(".")) if held else ()
    return Chart(wording.head_of(spec.terms[x], x_unit), family_head, plots, caption)


def _held_value(sweep: Sweep, name: str) -> Fraction:
    """The table's own value that is nearest to the one [chart] asks for, or else its middle one."""
    axis = sweep.spec.axes[name]
    if name not in sweep.spec.chart_at:
        return axis[len(axis) // 2]
    return axis[int(np.argmin(np.abs(axis.floats(np.arange(len(axis))) - float(sweep.spec.chart_at[name][0]))))]


def _family(sweep: Sweep, name: str, points: Points) -> dict[str, Points]:
    axis = sweep.spec.axes[name]
    chosen = range(0, len(axis), -(-len(axis) // _MOST_CURVES))
    size = wording.axis_unit(sweep.spec, name).size
    return {book_text(brief(axis[index] / size)): points.with_input(name, fixed(axis[index])) for index in chosen}
