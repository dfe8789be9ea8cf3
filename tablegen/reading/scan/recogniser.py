"""RapidOCR's recogniser, which gives the chance of every letter at each step along a strip of print.

Its own decoder keeps only the likeliest letters. We need the odds of other readings, so we run its model directly,
from the file in its wheel. Nothing is downloaded.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from tablegen.basics import progress
from tablegen.errors import InputError
from tablegen.reading.scan.straighten import Grey

_MODEL = "PP-OCRv6_rec_small.onnx"  # other programs may have had RapidOCR download more into the same folder
_HEIGHT, _STEP = 48, 8  # The model takes strips of this height, and gives one step for each so many pixels along them.
_STRIP_WIDTH = 640  # Pixels. The model is fastest for each letter at about this width.
_WIDEST_CUTTING = 3000  # Pixels. A longer line is squeezed, since it is prose.
_GAP = 16  # Pixels between two cuttings, which is enough to keep their letters apart.
_LEAST_CHANCE = 1e-6  # No letter is ruled out altogether.
_FAIR_CHANCE = 0.003  # A runner-up with less is never right.
_NO_DIGIT = 10  # This column of chances follows those of 0 to 9.

# Levels of the recogniser's sureness of a word's least sure letter.
GUESSED = 0.5  # Below this, another letter is as likely.
FIT_TO_LEARN_FROM = 0.6  # Shapes are averaged over many examples, so a few wrong ones do no harm.
NO_SPECK = 0.8  # Specks are read as letters, but seldom as surely as this.
SURE = 0.9  # Clean print is read at least as surely as this.
PLAINLY_READ = 0.98  # Words have no second reader, so they need more to be trusted.

# What the model may call each digit, above all in old-style figures.
_LOOK_ALIKES = ["0oOQDО〇°", "1Il|iı丨Ⅰ", "2zZ", "3З", "4+", "5sS", "6bб", "7", "8SB", "9gq"]
AS_DIGITS = str.maketrans({letter: group[0] for group in reversed(_LOOK_ALIKES) for letter in group})


@dataclass(frozen=True)
class Recognised:
    """`sureness` is the chance of the least sure letter. `digits` has each step's chances of 0 to 9 and none."""

    text: str
    sureness: float
    digits: NDArray[np.float64]
    _chances: dict[str, float] = field(default_factory=dict)

    @property
    def likeliest_digits(self) -> str:
        path = self.digits.argmax(axis=1).tolist()
        return "".join(
            str(digit) for digit, last in zip(path, [_NO_DIGIT, *path], strict=False) if digit not in (_NO_DIGIT, last)
        )

    @property
    def runners_up(self) -> set[str]:
        """The likeliest digits with one changed to its next best, where that has a fair chance."""
        path, best = self.digits.argmax(axis=1), self.likeliest_digits
        steps = np.flatnonzero((path != _NO_DIGIT) & (np.diff(path, prepend=_NO_DIGIT) != 0))
        seconds = np.argsort(self.digits[steps, :_NO_DIGIT], axis=1)[:, -2]
        pairs = enumerate(zip(steps, seconds, strict=True))
        return {
            f"{best[:index]}{digit}{best[index + 1 :]}"
            for index, (step, digit) in pairs
            if self.digits[step, digit] > _FAIR_CHANCE
        }

    def log_chance(self, digits: str) -> float:
        """The logarithm of the chance that these are the digits shown, whatever else stands among them."""
        if digits not in self._chances:
            self._chances[digits] = self._over_every_alignment(digits)
        return self._chances[digits]

    def _over_every_alignment(self, digits: str) -> float:
        labels = np.full(2 * len(digits) + 1, _NO_DIGIT)
        labels[1::2] = [int(digit) for digit in digits]
        may_skip = labels[2:] != labels[:-2]
        reached = np.zeros(len(labels))
        reached[0] = 1
        for chances in self.digits[:, labels]:
            before = reached.copy()
            reached[1:] += before[:-1]
            reached[2:] += before[:-2] * may_skip
            reached *= chances
        return float(np.log(max(reached[-2:].sum(), 1e-30)))


@cache
def _model() -> tuple[Any, list[str], list[list[int]]]:
    # Unless this is set before the import, onnxruntime reports to Microsoft and keeps a device id in the user's cache.
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime

    onnxruntime.disable_telemetry_events()  # for Windows's own tracing, which ignores that variable
    package = find_spec("rapidocr")
    model = Path(package.origin).parent / "models" / _MODEL if package and package.origin else None
    if model is None or not model.is_file():
        raise InputError(
            f"RapidOCR's model {_MODEL} is missing. Install it: pip install --force-reinstall rapidocr==3.10.0"
        )
    options = onnxruntime.SessionOptions()
    options.log_severity_level = 4
    options.add_session_config_entry("session.intra_op.allow_spinning", "0")  # Idle threads would hold their cores.
    session = onnxruntime.InferenceSession(model, options, providers=["CPUExecutionProvider"])
    letters = ["", *session.get_modelmeta().custom_metadata_map["character"].splitlines(), " "]
    return (
        session,
        letters,
        [[letters.index(letter) for letter in group if letter in letters] for group in _LOOK_ALIKES],
    )


def recognise(cuttings: Sequence[Grey], widening: float = 1.0) -> list[Recognised]:
    """Each cutting is ink, with its margins. Several go in one strip, which is twice as fast."""
    strips: list[list[Grey]] = [[]]
    for cutting in cuttings:
        width = max(round(cutting.shape[1] * _HEIGHT / cutting.shape[0] * widening), _STEP)
        scaled = cv2.resize(cutting, (min(width, _WIDEST_CUTTING), _HEIGHT), interpolation=cv2.INTER_CUBIC)
        if strips[-1] and sum(part.shape[1] for part in strips[-1]) + width > _STRIP_WIDTH:
            strips.append([])
        strips[-1].append(np.pad(scaled, [(0, 0), (_GAP // 2, _GAP // 2 + -scaled.shape[1] % _STEP)]))
    return [found for strip in strips if strip for found in _read_strip(strip)]


def _read_strip(parts: list[Grey]) -> list[Recognised]:
    progress.stop_if_cancelled()
    session, letters, groups = _model()
    strip = 1 - np.hstack(parts).astype(np.float32) / 127.5
    chances = session.run(None, {session.get_inputs()[0].name: np.repeat(strip[None, None], 3, axis=1)})[0][0]
    found = []
    for own in np.split(chances, np.cumsum([part.shape[1] // _STEP for part in parts[:-1]])):
        path = own.argmax(axis=1)
        steps = np.flatnonzero((path != 0) & (np.diff(path, prepend=0) != 0))
        text = "".join(letters[index] for index in path[steps]).strip()
        sureness = min((float(own[step, path[step]]) for step in steps if letters[path[step]] != " "), default=0)
        digits = np.column_stack([own[:, group].sum(axis=1) for group in groups]).astype(float)
        found.append(Recognised(text, sureness, np.column_stack([digits, 1 - digits.sum(axis=1)]).clip(_LEAST_CHANCE)))
    return found
