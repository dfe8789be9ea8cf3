"""A matplotlib figure in the book's look: black on white, and lettered as the page is. Lengths are in points."""

import io
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from tablegen.basics.decimals import book_text, places_of
from tablegen.basics.richtext import Rich, plain
from tablegen.render.charts.library import Axes, Figure, default_style, fontManager, ticker
from tablegen.render.print.fonts import Font

POINTS_PER_INCH = 72
LABEL_SIZE, FIGURE_SIZE = 9.0, 8.5
GRID: dict[str, Any] = {"color": "0.75", "linewidth": 0.4, "linestyle": "-", "alpha": 1}
_ROUND_STEPS = [1, 2, 5, 10]
_LABEL_BELOW, _LABEL_INSET = 17.0, 11.0  # from the frame to the top of its words, and from the edge to their baseline
_MATH_LETTERS = re.compile(r"[A-Za-z0-9,α-ωΑ-Ω]+")


class _ChartFigure(Figure):
    """A figure that shows in a notebook, which otherwise draws figures only once pyplot has been used."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        with default_style():
            self.savefig(picture, format="png")
        return picture.getvalue()


class Plate:
    """The `figure`, and for each of its texts the `words` that it stands for, which an SVG file sets as true text."""

    def __init__(self, width: float, height: float, font: Font) -> None:
        self.width, self.height, self.font = width, height, font
        self.words: dict[str, Rich] = {}
        size = width / POINTS_PER_INCH, height / POINTS_PER_INCH
        self.figure = _ChartFigure(size, dpi=100, facecolor="white", edgecolor="white", frameon=True)
        self.figure.set_layout_engine("none")

    def text_of(self, words: Rich) -> str:
        """As matplotlib writes it. A user's dollar sign stays one, and begins no formula."""
        is_typeset = all(style == "roman" or _MATH_LETTERS.fullmatch(text) for text, style in words)
        # Its formulas have no fonts for other scripts, and take a backslash among their words for a command.
        if is_typeset and self.font.is_plain(plain(words)) and not re.search(r"[\\$]", plain(words)):
            forms = {"italic": r"$\mathit{{{}}}$", "subscript": r"$_\mathrm{{{}}}$"}
            text = "".join(forms.get(style, "{}").format(text) for text, style in words).replace("$$", "")
        else:
            text = plain(words).replace("$", r"\$")
        self.words[text] = words
        return text

    def lettering(self, words: Rich = (), size: float = LABEL_SIZE) -> dict[str, Any]:
        """The properties of a text, with fonts for all the letters of these words."""
        faces = [self.font.faces[0], *(self.font.face_for(letter) for letter in plain(words))]
        known = set(fontManager.get_font_names())
        for face in dict.fromkeys(face for face in faces if face.name not in known):
            fontManager.addfont(face.path)
        return {
            "fontfamily": list(dict.fromkeys([*(face.name for face in faces), "STIXGeneral"])),
            "math_fontfamily": "stix",
            "fontsize": size,
            "fontweight": "normal",
            "fontstyle": "normal",
            "color": "black",
            "usetex": False,
            "parse_math": True,
        }

    def write(self, x: float, y: float, words: Rich, size: float) -> None:
        """Centred on a point, which is measured from the top left."""
        place = x / self.width, 1 - y / self.height
        self.figure.text(*place, self.text_of(words), ha="center", va="baseline", **self.lettering(words, size))

    def axes(self, left: float, top: float, right: float, bottom: float) -> Axes:
        """A frame with these edges, measured from the top left."""
        box = left / self.width, 1 - bottom / self.height, (right - left) / self.width, (bottom - top) / self.height
        axes = self.figure.add_axes(box, facecolor="none", axisbelow=True)
        axes.spines[:].set(visible=True, color="black", linewidth=0.8)
        axes.minorticks_off()
        axes.grid(False)
        axes.tick_params(
            bottom=False, top=False, left=False, right=False, length=0, pad=3.5,
            labelbottom=True, labeltop=False, labelleft=True, labelright=False,
        )  # fmt: skip
        return axes

    def label_axes(self, axes: Axes, x: Rich, y: Rich, margin: float) -> None:
        """Call this when the ticks are settled. `margin` is the room at the frame's left."""
        width, height = self.size_of(axes)
        axes.set_xlabel(self.text_of(x), loc="center", **self.lettering(x))
        axes.set_ylabel(self.text_of(y), loc="center", **self.lettering(y))
        axes.xaxis.set_label_coords(0.5, -_LABEL_BELOW / height)
        axes.yaxis.set_label_coords((_LABEL_INSET - margin) / width, 0.5)
        axes.set_title("", y=1)  # or else every drawing measures the ticks, to keep a title clear of them
        lettering = self.lettering(size=FIGURE_SIZE)
        for label in (*axes.get_xticklabels(), *axes.get_yticklabels()):
            label.set(**lettering)
        for label in axes.get_yticklabels():
            label.set_verticalalignment("center_baseline")

    def size_of(self, axes: Axes) -> tuple[float, float]:
        box = axes.get_position()
        return box.width * self.width, box.height * self.height


def round_ticks(length: float, apart: float, are_whole: bool = False) -> ticker.MaxNLocator:
    """Round numbers at least so far apart, along an axis of this length."""
    return ticker.MaxNLocator(max(int(length / apart), 3), steps=_ROUND_STEPS, integer=are_whole)


class BookFigures(ticker.Formatter):
    """Ticks as the table prints its figures: with its decimal mark, and all to the same number of places."""

    def __init__(self, decimal_mark: str) -> None:
        self._decimal_mark = decimal_mark

    def __call__(self, x: float, pos: int | None = None) -> str:
        return book_text(Decimal(f"{x:.12g}"), self._decimal_mark)

    def format_ticks(self, values: Sequence[float]) -> list[str]:
        if len(values) < 2:
            return list(map(self, values))
        step = Decimal(f"{values[1] - values[0]:.3g}").normalize()
        numbers = [round(Decimal(value) / step) * step for value in values]
        return [
            book_text(number if places_of(step) > 0 or abs(number) > 1e15 else Decimal(int(number)), self._decimal_mark)
            for number in numbers
        ]
