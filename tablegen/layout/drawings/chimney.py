"""A chimney's ring in plan, and the stresses and forces across its diameter."""

import math

from tablegen.basics.richtext import Rich
from tablegen.compute.working import unrounded
from tablegen.layout.drawings.member import COMPRESSED, FORCE, WIDTH, Drawn, Member
from tablegen.layout.drawings.steel import MOST_BARS_DRAWN, draw_bar
from tablegen.layout.sketch import CENTRE_LINE, THIN, Pen, Sketch, arc
from tablegen.spec import phrases
from tablegen.spec.catalogue import open_solver

_RADIUS, _CENTRE = 54.0, (118.0, 82.0)
_LEFT, _RIGHT, _BASE = 262.0, 432.0, 72.0  # the diameter on which the stresses stand


def drawn(member: Member) -> Drawn | None:
    k = member.value("k")
    if not 0.001 < k < 0.999:
        return None
    sketch = Sketch(WIDTH, 168)
    _plan(sketch, k, member)
    _stresses(sketch, k, member)
    sketch.label(_CENTRE[0], sketch.height - 3, member.words(phrases.PLAN))
    sketch.label((_LEFT + _RIGHT) / 2, sketch.height - 3, member.words(phrases.STRESSES))
    return sketch, ["k"]


def _plan(sketch: Sketch, k: float, member: Member) -> None:
    x, y = _CENTRE
    half = _RADIUS * min(member.value("t") / member.value("D", 1) or 0.09, 0.2)
    axis, alpha = x + _RADIUS * (1 - 2 * k), math.acos(1 - 2 * k)
    outer, inner = (
        arc(_CENTRE, radius, -angle, angle)
        for radius in (_RADIUS + half, _RADIUS - half)
        for angle in [math.acos(min(max((axis - x) / radius, -1), 1))]
    )
    sketch.shape(*outer, *reversed(inner), pen=COMPRESSED)
    for radius in (_RADIUS + half, _RADIUS - half):
        sketch.circle(_CENTRE, radius)
    count = round(member.value("count"))
    if 0 < count <= MOST_BARS_DRAWN:
        size = 2 * _RADIUS * member.value("bar") / member.value("D")
        for angle in (2 * math.pi * index / count for index in range(count)):
            draw_bar(sketch, member, (x + _RADIUS * math.cos(angle), y + _RADIUS * math.sin(angle)), size)
    else:
        sketch.circle(_CENTRE, _RADIUS, Pen(0.9, (1.2, 3.5)))
    sketch.line((axis, y - _RADIUS - 12), (axis, y + _RADIUS + 12), pen=CENTRE_LINE)
    sketch.label(axis + 22, y + _RADIUS + 13, member.words(phrases.AXIS), "start", 8)
    sketch.line((x + _RADIUS, y), _CENTRE, (axis, y - _RADIUS * math.sin(alpha)), pen=THIN)
    sketch.line(*arc(_CENTRE, 12, 0, alpha), pen=THIN)
    sketch.label(x + 18 * math.cos(alpha / 2), y - 18 * math.sin(alpha / 2) + 3, member.symbols("alpha"))
    sketch.breadth(y - _RADIUS - 16, x - _RADIUS, x + _RADIUS, member.symbols("D"))
    for side in (-1, 1):
        sketch.line((x + side * _RADIUS, y - _RADIUS - 16), (x + side * _RADIUS, y), pen=Pen(0.3, (1, 2)))
        sketch.arrow((x - _RADIUS + side * (half + 11), y), (x - _RADIUS + side * half, y))
    sketch.label(x - _RADIUS - half - 14, y + 3, member.symbols("t"), "end")


def _stresses(sketch: Sketch, k: float, member: Member) -> None:
    """Those of the steel, which at the compressed side is n times the concrete's."""
    ring = unrounded(open_solver("chimney").with_settings({"k": k}))
    diameter, middle = _RIGHT - _LEFT, (_LEFT + _RIGHT) / 2
    axis, slope = _RIGHT - k * diameter, 30 / max(k, 1 - k)
    compression = middle + (ring["z"] or 0) * diameter
    tension = compression - (ring["j"] or 0) * diameter
    high, low = _BASE - slope * (1 - k), _BASE + slope * k
    sketch.shape((axis, _BASE), (_RIGHT, _BASE), (_RIGHT, low), pen=COMPRESSED)
    sketch.shape((_LEFT, _BASE), (_RIGHT, _BASE), (_RIGHT, low), (_LEFT, high))
    sketch.label(_LEFT - 4, (_BASE + high) / 2 + 3, member.symbols("f_s"), "end")
    sketch.label(_RIGHT + 4, (_BASE + low) / 2 + 3, member.symbols("n", "f_c"), "start")
    sketch.line((axis, 30), (axis, _BASE + 12), pen=CENTRE_LINE)
    sketch.breadth(44, axis, _RIGHT, member.symbols("k", "D"))

    def force(x: float, tail: float, tip: float, text: Rich) -> None:
        sketch.arrow((x, tail), (x, tip), FORCE)
        sketch.label(x, 9 if tail < _BASE else _BASE + 74, text, size=9 if tail < _BASE else 8)

    force(middle, 13, _BASE, member.symbols("W"))
    force(compression, _BASE + 64, _BASE, member.words(phrases.COMPRESSION))
    force(tension, _BASE, _BASE + 64, member.words(phrases.TENSION))
    sketch.line((middle, _BASE), (middle, _BASE + 38), pen=THIN)
    sketch.breadth(_BASE + 36, middle, compression, member.symbols("z", "D"))
    sketch.breadth(_BASE + 53, tension, compression, member.symbols("j", "D"))
