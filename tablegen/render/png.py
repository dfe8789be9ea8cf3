"""A sketch as a PNG file."""

import io
import math
from collections.abc import Iterator, Sequence
from itertools import cycle, groupby, pairwise
from operator import itemgetter

from PIL import Image, ImageDraw, ImageFont

from tablegen.basics.richtext import SUBSCRIPT_SCALE, plain
from tablegen.layout.sketch import Label, Point, Sketch
from tablegen.render.print.fonts import Font

_DOTS = 200  # an inch
_FINER = 3  # Pillow does not smooth lines, so they are drawn large and reduced
_SCALE = _DOTS * _FINER / 72


def to_png(sketch: Sketch, font: Font) -> bytes:
    image = Image.new("L", (round(sketch.width * _SCALE), round(sketch.height * _SCALE)), 255)
    draw = ImageDraw.Draw(image)
    for pen, lines in sketch.lines.items():
        for line in lines:
            if pen.fill is not None:
                draw.polygon(_scaled(line), round(255 * pen.fill))
            for dash in _dashes(line, pen.dashes) if pen.width else ():
                draw.line(_scaled(dash), round(255 * pen.grey), round(pen.width * _SCALE), "curve")
    font.cover("".join(plain(label.text) for label in sketch.labels))
    for label in sketch.labels:
        _write(image, label, font)
    stream = io.BytesIO()
    image.reduce(_FINER).save(stream, "PNG", dpi=(_DOTS, _DOTS))
    return stream.getvalue()


def _scaled(line: Sequence[Point]) -> list[Point]:
    return [(x * _SCALE, y * _SCALE) for x, y in line]


def _dashes(line: Sequence[Point], pattern: tuple[float, ...]) -> Iterator[Sequence[Point]]:
    if not pattern:
        yield line
        return
    lengths = cycle(enumerate(pattern))
    index, left = next(lengths)
    for start, end in pairwise(line):
        while (distance := math.dist(start, end)) > 1e-6:
            share = min(left / distance, 1)
            stop = start[0] + (end[0] - start[0]) * share, start[1] + (end[1] - start[1]) * share
            if index % 2 == 0:
                yield start, stop
            start, (index, left) = stop, next(lengths) if left <= distance else (index, left - distance)


def _write(image: Image.Image, label: Label, font: Font) -> None:
    """Each run of letters is set in the face that the page would use for it."""
    em, runs = label.size * _SCALE, []
    for text, style in label.text:
        slant = "italic" if style == "italic" else "normal"
        # A space stays with the word before it, or words that run from right to left would be set in the wrong order.
        leads = (text[: at + 1].rstrip(" ")[-1:] or " " for at in range(len(text)))
        faces = [font.face_for(letter, slant) for letter in leads]
        for face, run in groupby(zip(faces, text, strict=True), itemgetter(0)):
            size = em * (SUBSCRIPT_SCALE if style == "subscript" else 1)
            runs.append(
                (
                    "".join(map(itemgetter(1), run)),
                    ImageFont.truetype(str(face.path), size, face.index),
                    style == "subscript",
                )
            )
    width = sum(face.getlength(letters) for letters, face, _ in runs)
    ink, x = Image.new("L", (math.ceil(width + em), round(2 * em))), 0.0
    for letters, sized, is_low in runs:
        ImageDraw.Draw(ink).text((x, em * (1.3 + 0.2 * is_low)), letters, 255, sized, "ls")
        x += sized.getlength(letters)
    before = width * {"start": 0, "middle": 0.5, "end": 1}[label.anchor]
    left, top = label.x * _SCALE - before, label.y * _SCALE - 1.3 * em
    if label.is_turned:
        ink, left, top = ink.rotate(90, expand=True), label.x * _SCALE - 1.3 * em, label.y * _SCALE + before - ink.width
    image.paste(0, (round(left), round(top)), ink)
