"""A drawing or a chart as SVG, with its labels as true text."""

import re
from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from markupsafe import Markup, escape

from tablegen.basics.richtext import SUBSCRIPT_SCALE, Rich
from tablegen.layout.sketch import Label, Pen, Point, Sketch

SERIF = "'STIX Two Text', STIXGeneral, 'Times New Roman', Times, 'Liberation Serif', serif"
_SUBSCRIPT_DROP = 0.2


@dataclass(frozen=True)
class Picture:
    """Lines that are already SVG `paths`, and the words that go with them. Lengths are in points."""

    width: float
    height: float
    paths: list[str]
    labels: list[Label]


def to_svg(picture: Picture | Sketch, name: str = "", families: str = SERIF) -> Markup:
    width, height = f"{picture.width:.1f}", f"{picture.height:.1f}"
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="{escape(name)}" width="{width}pt" '
        f'height="{height}pt" viewBox="0 0 {width} {height}" font-family="{escape(families)}" stroke-linejoin="round">'
    )
    paths = picture.paths if isinstance(picture, Picture) else [_path(*pair) for pair in picture.lines.items()]
    return Markup("\n".join([opening, *paths, *(_text(label) for label in picture.labels if label.text), "</svg>"]))


def svg_url(svg: bytes) -> str:
    return "data:image/svg+xml;base64," + b64encode(svg).decode()


def _grey(level: float) -> str:
    return "#" + f"{round(255 * level):02x}" * 3


def _path(pen: Pen, lines: list[Sequence[Point]]) -> str:
    data = "".join("M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in _straightened(line)) for line in lines)
    fill, stroke = "none" if pen.fill is None else _grey(pen.fill), _grey(pen.grey) if pen.width else "none"
    dashes = f' stroke-dasharray="{" ".join(map(str, pen.dashes))}"' if pen.dashes else ""
    return f'<path d="{data}" fill="{fill}" stroke="{stroke}" stroke-width="{pen.width}"{dashes}/>'


def _straightened(line: Sequence[Point]) -> list[Point]:
    """Without the points that no eye could tell from the chord past them."""
    kept = list(line[:1])
    for (x, y), (next_x, next_y) in pairwise(line[1:]):
        dx, dy = next_x - kept[-1][0], next_y - kept[-1][1]
        if abs(dx * (y - kept[-1][1]) - dy * (x - kept[-1][0])) >= 0.02 * (dx * dx + dy * dy) ** 0.5:
            kept.append((x, y))
    return kept + list(line[-1:])


def _text(label: Label) -> str:
    place = f'x="{label.x:.1f}" y="{label.y:.1f}"'
    turn = f' transform="rotate(-90 {label.x:.1f} {label.y:.1f})"' if label.is_turned else ""
    spans = _spans(label.text, label.size)
    return f'<text {place}{turn} font-size="{label.size}" text-anchor="{label.anchor}">{spans}</text>'


def _spans(text: Rich, size: float) -> str:
    spans, level = [], 0.0
    for letters, style in text:
        drop = _SUBSCRIPT_DROP * size if style == "subscript" else 0
        looks = {"italic": ' font-style="italic"', "subscript": f' font-size="{SUBSCRIPT_SCALE * size:.1f}"'}
        shift = f' dy="{drop - level:.1f}"' if drop != level else ""
        spans.append(f"<tspan{looks.get(style, '')}{shift}>{escape(_with_ends_kept(letters))}</tspan>")
        level = drop
    return "".join(spans)


def _with_ends_kept(text: str) -> str:
    """WeasyPrint drops a plain space at either end of a span."""
    return re.sub("^ | $", "\u00a0", text)
