"""The ring of a flat slab about its column: in plan, and in section above its radial moments."""

import math
from fractions import Fraction

import numpy as np

from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, fixed, of_floats
from tablegen.formula.tree import Name
from tablegen.layout.drawings.member import COMPRESSED, WIDTH, Drawn, Member
from tablegen.layout.sketch import CENTRE_LINE, THIN, Pen, Sketch
from tablegen.solvers.flat_slabs import FLAT_SLAB_MOMENTS
from tablegen.spec import phrases

_RADIUS, _CENTRE = 66.0, (84.0, 76.0)
_AXIS, _REACH = 318.0, 136.0  # of the section
_SLAB_TOP, _SLAB_FOOT = 88.0, 98.0


def drawn(member: Member) -> Drawn | None:
    ratio = member.value("R")
    if not 1.02 < ratio < 50:
        return None
    sketch = Sketch(WIDTH, 168)
    _moments(sketch, ratio, member)
    _plan(sketch, ratio, member)
    _section(sketch, ratio, member)
    return sketch, ["R", "g", "w", "q"]


def _plan(sketch: Sketch, ratio: float, member: Member) -> None:
    x, y = _CENTRE
    sketch.circle(_CENTRE, _RADIUS / ratio, COMPRESSED)
    for radius, angle, name in [(_RADIUS / ratio, 3.6, "r_0"), (_RADIUS, 0.6, "r_1")]:
        sketch.circle(_CENTRE, radius)
        sketch.arrow(_CENTRE, (x + radius * math.cos(angle), y - radius * math.sin(angle)))
        sketch.label(x + (radius + 8) * math.cos(angle), y + 3 - (radius + 8) * math.sin(angle), member.symbols(name))
    sketch.label(x, sketch.height - 3, member.words(phrases.PLAN))


def _section(sketch: Sketch, ratio: float, member: Member) -> None:
    head = _REACH / ratio
    down = [(_REACH, _SLAB_TOP), (_REACH, _SLAB_FOOT), (head, _SLAB_FOOT), (0.5 * head, 120), (0.5 * head, 148)]
    sketch.line(*((_AXIS - x, y) for x, y in reversed(down)), *((_AXIS + x, y) for x, y in down))
    sketch.line((_AXIS, 60), (_AXIS, 152), pen=CENTRE_LINE)
    for side in (-1, 1):
        sketch.line((_AXIS + side * head, _SLAB_TOP - 12), (_AXIS + side * _REACH, _SLAB_TOP - 12), pen=THIN)
        for x in np.linspace(head, _REACH, round((_REACH - head) / 9) + 2)[:-1]:
            sketch.arrow((_AXIS + side * x, _SLAB_TOP - 12), (_AXIS + side * x, _SLAB_TOP))
        sketch.arrow((_AXIS + side * _REACH, _SLAB_TOP - 26), (_AXIS + side * _REACH, _SLAB_TOP), Pen(1.3))
    sketch.label(_AXIS - (head + _REACH) / 2, _SLAB_TOP - 16, member.symbols("w"))
    sketch.label(_AXIS - _REACH - 4, _SLAB_TOP - 18, member.symbols("q"), "end")
    sketch.breadth(_SLAB_FOOT + 12, _AXIS - head, _AXIS, ())
    sketch.label(_AXIS - head - 4, _SLAB_FOOT + 15, member.symbols("r_0"), "end")
    sketch.breadth(_SLAB_FOOT + 38, _AXIS, _AXIS + _REACH, member.symbols("r_1"))
    sketch.label(_AXIS, sketch.height - 3, member.words(phrases.SECTION))


def _moments(sketch: Sketch, ratio: float, member: Member) -> None:
    """On a column head of unit radius. Where no loads are given each is 1, and the moments begin at m_w and m_q."""
    radii = np.linspace(1, ratio, 25)[:-1]
    w, q = min(member.value("w", 1) * member.value("r_0", 1), 1e300), member.value("q", 1)
    inputs = {"r_0": 1, "r_1": ratio, "w": w / max(w, q, 1e-300), "q": q / max(w, q, 1e-300), "g": member.value("g")}
    points = Points(len(radii), {name: fixed(Fraction(x)) for name, x in inputs.items()} | {"r": of_floats(radii)})
    curves = Calculation(FLAT_SLAB_MOMENTS, points).values([Name("M_2"), Name("M_b")])
    base, scale, face = 54.0, 46 / max(1e-9, *(curve[0] for curve in curves)), _AXIS + _REACH / ratio
    names = ("M_2", "M_b") if member.has("M_2") else ("m_w", "m_q")
    for curve, name, pen, other in zip(curves, names, (Pen(), Pen(0.9, (5, 1.6))), curves[::-1], strict=True):
        along = zip(_AXIS + radii * _REACH / ratio, base - scale * curve, strict=True)
        sketch.line(*along, (_AXIS + _REACH, base), pen=pen)
        apart = max(10 - scale * abs(curve[0] - other[0]), 0) / 2 * (1 if curve[0] < other[0] else -1)
        sketch.label(face - 4, base - scale * curve[0] + 3 + apart, member.symbols(name), "end")
    sketch.line((face, base - 46), (face, base), (_AXIS + _REACH, base), pen=THIN)
    sketch.label(_AXIS + _REACH + 14, 16, member.words(phrases.MOMENTS), "end")
