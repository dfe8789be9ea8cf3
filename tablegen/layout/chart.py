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

_SAMPLES = 121
_MOST_CURVES = 10


def chart_of(sweep: Sweep) -> Chart | None:
    """None if no input is swept. What [chart] leaves unsaid, or --set has made fixed, follows the layout."""
    spec = sweep.spec
    preferred = sorted(
        [*reversed(sweep.rows), *sweep.columns, *sweep.panels], key=lambda one: bool(spec.axes[one].names)
    )
    if not preferred:
        return None
    x = spec.chart.x if spec.chart.x in preferred else preferred[0]
    (with_x,) = sweep.dimensions([x])
    others = [name for name in (*sweep.columns, *preferred) if name not in with_x]
    free = [name for name in others if name not in spec.chart_at]
    family = spec.chart.curves if spec.chart.curves in others else next(iter(free), None)
    in_family = sweep.dimensions([family])[0] if family else []
    held = {name: at for name, at in spec.positions_near(spec.chart_at).items() if name not in (*with_x, *in_family)}

    order = np.argsort(spec.axes[x].floats(np.arange(len(spec.axes[x]))), kind="stable")
    inputs = {name: spec.axes[name].series(order) for name in with_x}
    along = inputs[x].floats
    if not spec.terms[x].quantity.is_whole and len(with_x) == 1:
        along = np.linspace(along.min(), along.max(), _SAMPLES)
        inputs = {x: of_floats(along)}
    points = Points(len(along), inputs | {name: fixed(spec.axes[name][at]) for name, at in held.items()})
    members = _family(spec, in_family, points) if family else {(): points}

    groups = [[entry] if isinstance(entry, str) else entry for entry in spec.chart.y or list(spec.values)]
    names = list(dict.fromkeys(name for group in groups for name in group))
    values = {
        label: dict(
            zip(names, Calculation(spec.solver, member).values([spec.terms[n].formula for n in names]), strict=True)
        )
        for label, member in members.items()
    }
    groups = groups if family else _with_likes_together(spec, groups, values[()])
    x_unit = wording.axis_unit(spec, x)
    shown_x = (along / float(x_unit.size)).tolist()
    plots = [_plot(spec, group, shown_x, values) for group in groups[:MOST_PLOTS]]
    left_out = [wording.symbol_of(spec.terms[name]) for group in groups[MOST_PLOTS:] for name in group]
    captions = [
        *([spec.language.prose(phrases.DRAWN_FOR, inputs=wording.settings(spec, held))] if held else []),
        *([spec.language.prose(phrases.NOT_CHARTED, values=joined(", ", left_out))] if left_out else []),
    ]
    return Chart(wording.head_of(spec.terms[x], x_unit), plots, joined(" ", captions), spec.language.mark)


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

    def are_alike(one: str, other: str) -> bool:
        lows, highs = ([end.reduce(values[name]) for name in (one, other)] for end in (np.fmin, np.fmax))
        overlaps = min(highs) / 2 - max(lows) / 2 > (max(highs) / 2 - min(lows) / 2) / 2
        return spec.terms[one].unit == spec.terms[other].unit and bool(overlaps) and not np.isnan(lows).any()

    merged: list[list[str]] = []
    for group in groups:
        likes = [one for one in merged if len(group) == 1 and [one[0]] in groups and are_alike(one[0], group[0])]
        if likes and len(likes[0]) < 4:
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
