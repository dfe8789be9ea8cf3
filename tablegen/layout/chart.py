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
    (with_x,) = sweep.dimensions([x])
    others = [name for name in (*sweep.columns, *preferred) if name not in with_x]
    free = [name for name in others if name not in spec.chart_at]
    family = spec.chart.curves if spec.chart.curves in others else next(iter(free), None)
    in_family = sweep.dimensions([family])[0] if family else []
    held = {name: _held_value(sweep, name) for name in spec.axes if name not in (*with_x, *in_family)}

    order = np.argsort(spec.axes[x].floats(np.arange(len(spec.axes[x]))), kind="stable")
    inputs = {name: spec.axes[name].series(order) for name in with_x}
    along = inputs[x].floats
    if not spec.terms[x].quantity.is_whole and len(with_x) == 1:
        along = np.linspace(along.min(), along.max(), _SAMPLES)
        inputs = {x: of_floats(along)}
    points = Points(len(along), inputs | {name: fixed(value) for name, value in held.items()})
    members = _family(sweep, in_family, points) if family else {"": points}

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
    spec, axis = sweep.spec, sweep.spec.axes[name]
    asked = next(
        (one for one in spec.group_of(name) if one in spec.chart_at and len(spec.axes[one]) == len(axis)), None
    )
    if asked is None:
        return axis[len(axis) // 2]
    return axis[int(np.argmin(np.abs(spec.axes[asked].floats(np.arange(len(axis))) - float(spec.chart_at[asked][0]))))]


def _family(sweep: Sweep, names: list[str], points: Points) -> dict[str, Points]:
    """A curve for each value of the first input, with those that run beside it."""
    spec, count = sweep.spec, len(sweep.spec.axes[names[0]])
    members = {}
    for index in range(0, count, -(-count // _MOST_CURVES)):
        sizes = [wording.axis_unit(spec, name).size for name in names]
        label = ", ".join(
            book_text(brief(spec.axes[name][index] / size)) for name, size in zip(names, sizes, strict=True)
        )
        members[label] = Points(points.size, points.inputs | {name: fixed(spec.axes[name][index]) for name in names})
    return members
