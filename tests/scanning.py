"""Pages drawn as an old press and a careless scanner would leave them. The benchmark of scans uses these too."""

import random
from pathlib import Path

import matplotlib
import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

STIX = Path(matplotlib.get_data_path()) / "fonts/ttf/STIXGeneral.ttf"
TIGHT = 0.1  # A padding at which the rules all but touch the digits.
LOOK_ALIKES = {"3": "8", "8": "3", "0": "6", "6": "0", "5": "6", "1": "7", "7": "1", "9": "0", "2": "7", "4": "1"}


def constants(n, ratios):
    """Rows of p, k, j and kj/2 by the textbook's closed form, printed with no leading zeros."""
    rows = []
    for p in ratios:
        k = (2 * p * n + (p * n) ** 2) ** 0.5 - p * n
        figures = [f"{p:.4f}", f"{k:.3f}", f"{1 - k / 3:.3f}", f"{k * (1 - k / 3) / 2:.4f}"]
        rows.append([text.removeprefix("0") for text in figures])
    return rows


def misprinted(text, chance=random):
    """One digit, never the last, changed for its look-alike."""
    at = chance.choice([at for at, letter in enumerate(text[:-1]) if letter.isdigit()])
    return text[:at] + LOOK_ALIKES[text[at]] + text[at + 1 :]


def drawn(rows, title="", font=STIX, dots=200, ruled=True, old_style=False, worn_tails=(), padding=0.9):
    """The first row is the headers. The cells of `worn_tails`, by row and column, have a very faint last digit.

    `padding` is the space between a column's rule and its figures, in ems.
    """
    em = 9.5 * dots / 72
    face = ImageFont.truetype(str(font), round(em))
    style = {"font": face, "fill": 20} | ({"features": ["onum", "tnum"]} if old_style else {})
    widths = [max(map(face.getlength, column)) + 2 * padding * em for column in zip(*rows, strict=True)]
    edges = np.cumsum([4 * em, *widths])
    top, pitch = 6 * em, 1.35 * em
    bottom = top + (len(rows) + 1) * pitch
    page = Image.new("L", (round(edges[-1] + 4 * em), round(bottom + 4 * em)), 245)
    pen, rule = ImageDraw.Draw(page), {"fill": 20, "width": max(round(dots / 150), 1)}
    pen.text((page.width / 2, 4 * em), title, anchor="ms", **style)
    for line, row in enumerate(rows):
        for column, (edge, text) in enumerate(zip(edges[1:], row, strict=True)):
            right, baseline = edge - padding * em, top + (line + 0.9 + 0.6 * bool(line)) * pitch
            if (line, column) in worn_tails:
                pen.text((right, baseline), text[-1], anchor="rs", **style | {"fill": 185})
                text, right = text[:-1], right - face.getlength(text[-1])
            pen.text((right, baseline), text, anchor="rs", **style)
    for level in (top, top + 1.35 * pitch, bottom):
        pen.line([edges[0], level, edges[-1], level], **rule)
    for edge in edges[1:-1] if ruled else []:
        pen.line([edge, top, edge, bottom], **rule)
    return page


def worn(page, seed=0, askew=1.0, dots=200):
    """Turned, blurred, unevenly inked and lit, and speckled."""
    chance = np.random.default_rng(seed)
    page = page.rotate(askew, Image.Resampling.BICUBIC, expand=True, fillcolor=245)
    ink = 245 - np.asarray(page.filter(ImageFilter.GaussianBlur(dots / 380)), float)
    patches = Image.fromarray(chance.uniform(0.72, 1.15, (page.height // 9, page.width // 9)).astype(np.float32))
    ink *= np.asarray(patches.resize(page.size, Image.Resampling.BICUBIC))
    ink[chance.random(ink.shape) < 0.0002] = 200
    light = np.linspace(1, 0.85, page.width)
    return Image.fromarray(((245 - ink) * light + chance.normal(0, 6, ink.shape)).clip(0, 255).astype(np.uint8))


def with_margin_specks(page, seed=0):
    """A strip of dirt down the left margin, with specks about as large as a decimal point or a thin digit."""
    chance, page = random.Random(seed), page.copy()
    pen, margin = ImageDraw.Draw(page), page.height / 30
    for _ in range(40):
        x, y = chance.uniform(0.5, 0.9) * margin, chance.uniform(0.15, 0.9) * page.height
        pen.ellipse([x, y, x + chance.uniform(2, 5), y + chance.uniform(2, 14)], fill=30)
    return page


def with_gutter_shadow(page):
    """The right edge darkens almost to black, as it does where a page curves into the binding."""
    towards_the_edge = np.clip((np.linspace(0, 1, page.width) - 0.86) / 0.14, 0, 1)
    return Image.fromarray((np.asarray(page, float) * (1 - 0.85 * towards_the_edge**2)).astype(np.uint8))
