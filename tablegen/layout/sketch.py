"""A picture as lines and labels, which any format can draw. Lengths are in points, and y runs down."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from tablegen.basics.richtext import Rich

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]


class Pen(NamedTuple):
    """`grey` and `fill` run from 0 for black to 1 for white."""

    width: float = 0.9
    dashes: tuple[float, ...] = ()
    grey: float = 0
    fill: float | None = None


OUTLINE, THIN = Pen(), Pen(0.4)
SOLID = Pen(0.3, fill=0)
CENTRE_LINE = Pen(0.45, (9, 2, 1.5, 2))
_CAPITAL_HEIGHT = 0.66  # As a share of the size of the type.


class Label(NamedTuple):
    """`y` is that of the baseline. One that `is_turned` reads upward."""

    x: float
    y: float
    text: Rich
    anchor: Anchor = "middle"
    size: float = 9
    is_turned: bool = False


@dataclass
class Sketch:
    """Each pen's lines are drawn together, in the order in which the pens were first used."""

    width: float
    height: float
    lines: dict[Pen, list[Sequence[Point]]] = field(default_factory=dict)
    labels: list[Label] = field(default_factory=list)

    def line(self, *points: Point, pen: Pen = OUTLINE) -> None:
        self.lines.setdefault(pen, []).append(points)

    def shape(self, *points: Point, pen: Pen = OUTLINE) -> None:
        self.line(*points, *points[:2], pen=pen)

    def box(self, left: float, top: float, right: float, bottom: float, pen: Pen = OUTLINE) -> None:
        self.shape((left, top), (right, top), (right, bottom), (left, bottom), pen=pen)

    def circle(self, centre: Point, radius: float, pen: Pen = OUTLINE) -> None:
        self.shape(*arc(centre, radius, 0, 2 * math.pi)[:-1], pen=pen)

    def label(self, x: float, y: float, text: Rich, anchor: Anchor = "middle", size: float = 9) -> None:
        self.labels.append(Label(x, y, text, anchor, size))

    def arrow(self, tail: Point, tip: Point, pen: Pen = THIN) -> None:
        length = math.dist(tail, tip)
        size = min(3.2 + 3 * pen.width, length)
        if size > 2:
            dx, dy = ((end - start) * size / length for start, end in zip(tail, tip, strict=True))
            x, y = tip[0] - dx, tip[1] - dy
            self.line(tail, (x, y), pen=pen)
            self.shape(tip, (x - dy / 4, y + dx / 4), (x + dy / 4, y - dx / 4), pen=SOLID)

    def depth(self, x: float, top: float, bottom: float, text: Rich, side: Anchor = "end") -> None:
        """An upright dimension, with its label to the left, or to the right if that is where it starts."""
        self._dimension((x, top), (x, bottom), (3, 0))
        self.label(x + (4 if side == "start" else -4), (top + bottom) / 2 + 3, text, side)

    def breadth(self, y: float, left: float, right: float, text: Rich) -> None:
        self._dimension((left, y), (right, y), (0, 3))
        self.label((left + right) / 2, y - 4, text)

    def turn_over(self, level: float) -> None:
        """Mirror all that has been drawn about a level. Labels stay upright."""
        self.lines = {
            pen: [[(x, 2 * level - y) for x, y in points] for points in lines] for pen, lines in self.lines.items()
        }
        self.labels = [label._replace(y=2 * level - label.y + _CAPITAL_HEIGHT * label.size) for label in self.labels]

    def _dimension(self, start: Point, end: Point, tick: Point) -> None:
        middle = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        for x, y in (start, end):
            self.line((x - tick[0], y - tick[1]), (x + tick[0], y + tick[1]), pen=THIN)
            self.arrow(middle, (x, y))


def arc(centre: Point, radius: float, start: float, end: float) -> list[Point]:
    """Angles run anticlockwise from the right."""
    count = math.ceil(abs(end - start) * (1.5 + radius**0.5)) + 1
    angles = (start + (end - start) * index / count for index in range(count + 1))
    return [(centre[0] + radius * math.cos(angle), centre[1] - radius * math.sin(angle)) for angle in angles]
