"""The parts of matplotlib that we use, imported so that a backend which is not installed does no harm."""

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# A notebook names its backend in MPLBACKEND, even to commands of another environment, where the import would then fail.
_backend = None if "matplotlib" in sys.modules else os.environ.pop("MPLBACKEND", None)
try:
    import matplotlib
    from matplotlib import ticker
    from matplotlib.axes import Axes
    from matplotlib.backend_bases import RendererBase
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from matplotlib.backends.backend_svg import RendererSVG
    from matplotlib.figure import Figure
    from matplotlib.font_manager import fontManager
finally:
    if _backend is not None:
        os.environ["MPLBACKEND"] = _backend
if _backend:
    with suppress(ValueError):
        matplotlib.rcParams["backend"] = _backend  # as the import itself would have done

__all__ = ["Axes", "Figure", "FigureCanvasAgg", "RendererBase", "RendererSVG", "default_style", "fontManager", "ticker"]

_ONE_AT_A_TIME = threading.RLock()  # matplotlib's settings, its fonts and its parser of formulas are all shared.


@contextmanager
def default_style() -> Iterator[None]:
    """Draw with matplotlib's own defaults, and then put the caller's settings back."""
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if not key.startswith("backend")}
    with _ONE_AT_A_TIME, matplotlib.rc_context(defaults):
        yield
