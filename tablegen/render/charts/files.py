"""A chart as SVG, whose words the page sets in its own fonts, or as PNG."""

import io
import math
import re
from typing import Any

from tablegen.basics.richtext import Rich, plain, roman
from tablegen.layout.document import Chart, ErrorPlot
from tablegen.layout.sketch import Anchor, Label
from tablegen.render.charts.design import design_chart
from tablegen.render.charts.errors import error_plot
from tablegen.render.charts.library import FigureCanvasAgg, RendererBase, RendererSVG, default_style
from tablegen.render.charts.plate import POINTS_PER_INCH, Plate
from tablegen.render.print.fonts import Font
from tablegen.render.svg import Picture

_DOTS_PER_INCH = 200
_ASCENT, _DESCENT = 0.7, 0.22  # of the type's size
_ANCHORS: dict[str, tuple[Anchor, float]] = {"left": ("start", 0), "center": ("middle", 0.5), "right": ("end", 1)}


def picture_of(chart: Chart | ErrorPlot, width: float, height: float, font: Font, title: str = "") -> Picture:
    with default_style():
        if isinstance(chart, ErrorPlot):
            plate = error_plot(chart, width, height, font)
        else:
            plate = design_chart(chart, width, height, font, title)
        plate.figure.set(dpi=POINTS_PER_INCH, frameon=False)
        for artist in plate.figure.findobj():
            artist.set_clip_on(False)  # nothing overflows, and a clipping path would have a random name
        stream = io.StringIO()
        renderer = _WordsApart(plate, stream)
        plate.figure.draw(renderer)
        renderer.finalize()  # type: ignore[no-untyped-call]
    paths = [" ".join(path.split()) for path in re.findall(r"<path [^>]*>", stream.getvalue())]
    return Picture(width, height, [re.sub(r"(\.[0-9]{2})[0-9]+", r"\1", path) for path in paths], renderer.labels)


def to_png(chart: Chart, width: float, height: float, font: Font, title: str) -> bytes:
    with default_style():
        plate, stream = design_chart(chart, width, height, font, title), io.BytesIO()
        font.cover("".join(map(plain, plate.words.values())))
        plate.figure.set_dpi(_DOTS_PER_INCH)
        FigureCanvasAgg(plate.figure).print_png(stream, metadata={"Software": "tablegen"})
    return stream.getvalue()


class _WordsApart(RendererSVG):
    """Draws lines as plain paths, and gathers the words as `labels`.

    matplotlib's own way to keep words as text is a global setting, and sets symbols letter by letter in its fonts.
    """

    draw_markers = RendererBase.draw_markers
    draw_path_collection = RendererBase.draw_path_collection

    def __init__(self, plate: Plate, stream: io.StringIO) -> None:
        super().__init__(plate.width, plate.height, stream)  # type: ignore[no-untyped-call]
        self._plate = plate
        self.labels: list[Label] = []

    def _words(self, text: str) -> Rich:
        return self._plate.words.get(text) or self._plate.words.get(text.replace("$", r"\$")) or roman(text)

    def get_text_width_height_descent(self, s: str, prop: Any, ismath: Any) -> tuple[float, float, float]:
        size = prop.get_size_in_points()
        return size * self._plate.font.rich_width(self._words(s)), size * (_ASCENT + _DESCENT), size * _DESCENT

    def draw_text(
        self, gc: Any, x: float, y: float, s: str, prop: Any, angle: float, ismath: Any = False, mtext: Any = None
    ) -> None:
        anchor, share = _ANCHORS[mtext.get_horizontalalignment() if mtext else "left"]
        along = share * self.get_text_width_height_descent(s, prop, ismath)[0]
        x, y = x + along * math.cos(math.radians(angle)), y - along * math.sin(math.radians(angle))
        self.labels.append(Label(x, y, self._words(s), anchor, prop.get_size_in_points(), is_turned=bool(angle)))
