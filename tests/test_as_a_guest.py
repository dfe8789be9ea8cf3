"""The package works inside other people's programs, and leaves their settings as it found them."""

import threading
import warnings

import matplotlib
import nbclient
import nbformat
from helpers import saved

import tablegen
from tablegen.reading.workbook import workbook_sheets


def test_a_chart_shows_once_in_a_fresh_notebook_and_once_after_pyplot():
    sources = ["import tablegen\ntablegen.load(2).plot()", "%matplotlib inline\ntablegen.load(2).plot()"]
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    nbclient.NotebookClient(notebook, kernel_name="python3").execute()
    assert [sum("image/png" in output.get("data", {}) for output in cell.outputs) for cell in notebook.cells] == [1, 1]


def test_the_callers_chart_style_has_no_effect_and_is_kept():
    def charts():
        return [saved(tablegen.load(2), extension).read_bytes() for extension in ("svg", "png")]

    usual = charts()
    style = {
        "lines.solid_capstyle": "round",
        "path.sketch": (1, 100, 2),
        "axes.xmargin": 0.3,
        "text.antialiased": False,
    }
    with matplotlib.rc_context(style):
        assert charts() == usual
        assert matplotlib.rcParams["axes.xmargin"] == 0.3


def test_threads_that_read_workbooks_leave_the_warning_filters_alone():
    data = saved(tablegen.load(12), "xlsx").read_bytes()
    workbook_sheets(data)  # Importing a library may add filters of its own.
    before = list(warnings.filters)
    threads = [threading.Thread(target=lambda: [workbook_sheets(data) for _ in range(3)]) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert warnings.filters == before
