"""Every format holds the same figures."""

import json
import re
import shutil
import subprocess
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from helpers import csv_rows, numbers_in, saved
from pypdf import PdfReader

import tablegen


def from_html(table):
    html = re.sub(r"(?s)<tfoot>.*?</tfoot>", "", saved(table, "html").read_text(encoding="utf-8"))
    return re.findall(r"<td[^>]*>(?:<span[^>]*>)?([^<]*)", html)


def from_markdown(table):
    rows = [line for line in saved(table, "md").read_text(encoding="utf-8").splitlines() if line.startswith("|")]
    return [cell for row in rows[2:] if "along" not in row for cell in row.split("|")[3:-1]]


def from_latex(table):
    body = saved(table, "tex").read_text(encoding="utf-8").split(r"\endfoot")[1].split(r"\end{")[0]
    body = re.sub(
        r"\\(padto\{[^}]*\}|phantom)\{[^}]*\}", "", body.replace("~", "\u00a0").replace(r"\ensuremath{\pm}", "")
    )
    return [cell for row in body.splitlines() if "along" not in row for cell in row.split("&")[2:]]


def from_xlsx(table):
    rows = list(openpyxl.load_workbook(saved(table, "xlsx")).active.iter_rows(min_col=2))
    cells = [
        cell for row in rows if isinstance(row[0].value, int | float) for cell in row[1:] if cell.value is not None
    ]
    cells = [cell for cell in cells if not re.match("[a-z]", str(cell.value))]  # the codes of the conditions
    places = [len(cell.number_format.partition(".")[2].partition('"')[0]) for cell in cells]
    return [c.value if c.data_type == "s" else f"{c.value:.{n}f}" for c, n in zip(cells, places, strict=True)]


@pytest.mark.parametrize("read", [from_html, from_markdown, from_latex, from_xlsx])
@pytest.mark.parametrize(
    ("name", "settings", "values"),
    [("chimney-steel", {}, ["A_s", "t"]), ("slab-loads", {"span": [1, 10]}, ["w"])],
)
def test_the_same_figures_as_csv(read, name, settings, values):
    table = tablegen.load(name, **settings)
    assert ["".join(numbers_in(text)) for text in read(table)] == [row[v] for row in csv_rows(table) for v in values]


def test_json_is_unrounded_with_units_and_formulas():
    table = tablegen.load("chimney-steel")
    record = json.loads(saved(table, "json").read_text())
    assert (record["inputs"]["D"]["unit"], record["values"]["A_s"]["unit"]) == ("ft", "in²")
    assert "III.6" in [formula["equation"] for formula in record["formulas"]]
    for row, printed in zip(record["rows"], csv_rows(table), strict=True):
        assert printed["t"] == ("" if row["t"] is None else str(Decimal(row["t"]).quantize(Decimal("0.1"))))
    assert len(str(record["rows"][0]["t"])) > 12


def test_csv_is_ascii_so_that_excel_needs_no_hint():
    assert saved(tablegen.load("table-9"), "csv").read_bytes().isascii()


def test_the_figure_holds_the_curves_and_the_wide_frame_is_as_laid_out():
    table = tablegen.load(12, n=[10, 15])
    curves = [line for line in table.plot().axes[0].lines if not line.get_label().startswith("_")]
    for n, curve in zip([10, 15], curves, strict=True):
        p = curve.get_xdata()
        assert curve.get_ydata() == pytest.approx((2 * p * n + (p * n) ** 2) ** 0.5 - p * n)
    assert (table.wide.index.name, list(table.wide.columns)) == ("p", [10, 15])
    assert tablegen.load(11).wide.loc[(16000, 650), (15, "k")] == pytest.approx(9750 / 25750)
    assert list(tablegen.load(1).wide.columns) == ["C_P", "C_T", "z", "j"]


def test_charts_neither_change_the_callers_style_nor_follow_it():
    import matplotlib

    table = tablegen.load(11)
    plain = [saved(table, kind).read_bytes() for kind in ("svg", "png")]
    style = {"lines.linewidth": 4, "font.size": 20, "axes.grid": True, "axes.facecolor": "red", "xtick.color": "red"}
    with matplotlib.rc_context(style):
        before = dict.copy(matplotlib.rcParams)
        assert [saved(table, kind).read_bytes() for kind in ("svg", "png")] == plain
        assert dict.copy(matplotlib.rcParams) == before


def test_a_narrow_column_has_a_bare_number_under_its_inputs_name():
    table = tablegen.load(2)
    assert "f_c = 500" not in "".join(str(table).splitlines()[:12])
    assert "f<sub>c</sub> = 500 (psi)" in saved(table, "md").read_text("utf-8")


def test_charts():
    table = tablegen.load("table-12")
    svg = saved(table, "svg")
    assert ElementTree.parse(svg).getroot().tag.endswith("svg")
    labels = "|".join("".join(text.itertext()) for text in ElementTree.parse(svg).iterfind("{*}text"))
    assert re.findall(r"n\s=\s([\d.]+)", labels) == ["40", "30", "20", "15", "12", "10", "7.5", "6"]
    assert saved(table, "png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
@pytest.mark.parametrize("name", ["table-8", "t-beam-constants", "chimney-steel"])
def test_latex_compiles(name):
    result = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", saved(tablegen.load(name), "tex")], capture_output=True
    )
    assert result.returncode == 0 and b"Overfull" not in result.stdout


@pytest.fixture
def mine():
    Path("mine").mkdir()
    return Path("mine")


def test_a_users_css_and_templates_stand_before_ours(mine):
    table = tablegen.load("table-1")
    (mine / "custom.css").write_text(".title { color: teal }")
    assert "color: teal" in saved(table, "html", templates=mine).read_text(encoding="utf-8")
    (mine / "screen.html").write_text("{{ document.sections[0].table.panels[0].body[0].cells[5].text }}")
    assert saved(table, "html", templates=mine).read_text() == "1.509"


@pytest.mark.parametrize(
    "template",
    ["{{ document.__class__.__init__.__globals__ }}", '{% include "../secret.txt" %}', "{% if %}", "{{ absent }}"],
)
def test_a_template_cannot_leave_its_sandbox(run, mine, template):
    Path("secret.txt").write_text("secret")
    (mine / "screen.html").write_text(template)
    assert run("build", "1", "--format", "html", "--templates", mine).refused("mine", "template failed")


@pytest.mark.skipif(not shutil.which("lualatex"), reason="LuaLaTeX is not installed")
def test_lualatex_keeps_cyrillic_and_greek(write):
    body = 'format = 1\ntitle = "Балки και Δοκοί"\ninputs.x = [1, 2]\nformulas.y = "x"\nvalues.y.symbol = "σ_б"'
    source = saved(tablegen.load(write(body, ".toml")), "tex")
    subprocess.run(["lualatex", "-interaction=nonstopmode", source], capture_output=True, check=True)
    assert "БалкиκαιΔοκοί" in "".join(PdfReader("saved.pdf").pages[0].extract_text().replace("∆", "Δ").split())
    assert "Missing character" not in Path("saved.log").read_text("utf-8")


def test_a_pdf_reads_no_file_that_a_template_names(run, mine, engine):
    Path("secret.css").write_text(".title::after { content: 'leaked' }")
    (mine / "custom.css").write_text(
        f'</style><link rel="stylesheet" href="{Path("secret.css").resolve().as_uri()}"><style>'
    )
    result = run("build", "1", "--format", "pdf", "--templates", mine, "--engine", engine)
    assert (result.code, "secret.css, which was left out" in result.err) == (0, True)
    assert Path("output/table-1.pdf").read_bytes() == saved(tablegen.load(1), "pdf", engine=engine).read_bytes()
