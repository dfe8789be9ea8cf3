"""The steel in a drawing: the bars as they were given, or else a sign that stands for them."""

import math
from typing import NamedTuple

from tablegen.layout.drawings.member import Member
from tablegen.layout.sketch import SOLID, Point, Sketch

MOST_BARS_DRAWN = 200  # more could not be told apart
_SMALLEST_DOT = 0.9
_BAND = 0.8  # the part of the breadth over which an area of steel is spread


class Layer(NamedTuple):
    """Where steel lies in the sketch. `scale` is the length there of one unit of the member's."""

    middle: float
    level: float
    breadth: float
    scale: float


def draw_steel(sketch: Sketch, member: Member, layer: Layer, suffix: str = "") -> None:
    """`suffix` is "_prime" for top steel. Without bars, an area is drawn as a band, and a ratio as a few dots."""
    size, area = member.value(f"bar{suffix}") * layer.scale, member.value(f"A_s{suffix}") * layer.scale**2
    places = _places(member, layer, size, suffix)
    for x, y in places:
        draw_bar(sketch, member, (layer.middle + x, layer.level + y), size)
    if places:
        return
    if area:
        across, down = _BAND * layer.breadth / 2, max(area / (_BAND * layer.breadth), _SMALLEST_DOT) / 2
        sketch.box(layer.middle - across, layer.level - down, layer.middle + across, layer.level + down, SOLID)
        return
    for place in (-0.3, 0.3) if suffix else (-0.3, -0.1, 0.1, 0.3):
        sketch.circle((layer.middle + place * layer.breadth, layer.level), min(2.6, layer.breadth / 14), SOLID)


def draw_bar(sketch: Sketch, member: Member, centre: Point, size: float) -> None:
    (x, y), half = centre, max(size, _SMALLEST_DOT) / 2
    if member.value("shape"):
        sketch.box(x - half, y - half, x + half, y + half, SOLID)
    else:
        sketch.circle(centre, half, SOLID)


def _places(member: Member, layer: Layer, size: float, suffix: str) -> list[Point]:
    """The centres of the bars, from the middle of the layer. Bars that one row cannot hold go in several."""
    count = round(member.value(f"count{suffix}"))
    if not count and not suffix and (pitch := member.value("spacing") * layer.scale):
        count = max(round(layer.breadth / pitch), 1)
        return _row(count, pitch, 0) if count <= MOST_BARS_DRAWN else []
    if not size or not 0 < count <= MOST_BARS_DRAWN:
        return []
    rows = math.ceil(count / max(math.floor((layer.breadth / size - 1) / 2), 1))
    pitch = (layer.breadth - size) / math.ceil(count / rows)
    counts = [len(range(row, count, rows)) for row in range(rows)]
    return [offset for row, some in enumerate(counts) for offset in _row(some, pitch, (rows - 1 - 2 * row) * size)]


def _row(count: int, pitch: float, level: float) -> list[Point]:
    return [((index - (count - 1) / 2) * pitch, level) for index in range(count)]
