"""The user's choices about how pages look."""

import os
from dataclasses import dataclass
from pathlib import Path

from tablegen.errors import InputError, unknown

ENGINES = ("weasyprint", "plutoprint")

_PAPERS = {"letter": (612.0, 792.0), "a4": (595.28, 841.89)}
_SIDE_MARGIN, _END_MARGIN = 54.0, 60.0


@dataclass(frozen=True)
class Paper:
    """Lengths are in points."""

    name: str
    width: float
    height: float
    side_margin: float = _SIDE_MARGIN
    end_margin: float = _END_MARGIN

    @property
    def measure(self) -> float:
        return self.width - 2 * self.side_margin

    @property
    def depth(self) -> float:
        return self.height - 2 * self.end_margin


@dataclass(frozen=True)
class Style:
    paper: Paper
    font: str | None
    templates: Path | None
    engine: str | None


def style_of(
    paper: str = "letter",
    font: str | None = None,
    templates: str | os.PathLike[str] | None = None,
    engine: str | None = None,
) -> Style:
    name, engine = str(paper).lower(), None if engine is None else str(engine).lower()
    if engine not in (None, *ENGINES):
        raise unknown("engine", engine, ENGINES)
    if name not in _PAPERS:
        raise unknown("paper", paper, _PAPERS)
    if templates is not None and not os.path.isdir(str(templates)):  # noqa: PTH112 (Path raises on long names)
        raise InputError(f"{templates}: no such folder. Name the folder that holds your templates or CSS.")
    return Style(
        Paper(name, *_PAPERS[name]), font and str(font), None if templates is None else Path(templates), engine
    )
