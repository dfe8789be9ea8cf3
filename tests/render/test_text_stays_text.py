"""Whatever a user writes in a title, a label or a note is shown, and never obeyed."""

import html
import json
import shutil
import subprocess

import openpyxl
import pytest
from helpers import saved
from markdown_it import MarkdownIt
from pypdf import PdfReader

import tablegen

TEXTS = [
    "<script>alert(1)</script><img src=x> &amp;",
    "{{ 7*7 }} {% raw %} {0} %s",
    r"\input{secret} $x^2$ 5% a_b #1 ~ & $\frac$",
    "=SUM(A1:A9)",
    "**bold** [a](b.html) | `c` [red]d[/red]",
    "<r><t>rich</t></r>",
]
pytestmark = pytest.mark.parametrize("text", TEXTS)


@pytest.fixture
def table(write, text):
    quoted = json.dumps(text)
    body = f"""format = 1
        title = {quoted}
        notes = [{quoted}]
        inputs.x = {{ values = [1, 2], label = {quoted} }}
        formulas.y = "x"
        values.y = {{ label = {quoted}, mark = {{ when = "x > 1", note = {quoted} }} }}"""
    return tablegen.load(write(body, ".toml"))


def unspaced(text):
    return "".join(text.split())


def test_html(table, text):
    page = saved(table, "html").read_text(encoding="utf-8")
    assert page.count(html.escape(text)) >= 5 and "<script" not in page


def test_markdown(table, text):
    page = MarkdownIt("commonmark").enable("table").render(saved(table, "md").read_text(encoding="utf-8"))
    assert page.count(html.escape(text, quote=False)) == 5


def test_xlsx(table, text):
    cells = [cell for row in openpyxl.load_workbook(saved(table, "xlsx")).active for cell in row]
    assert cells[0].value.strip() == text
    assert {cell.data_type for cell in cells} == {"s", "n"}


def test_pdf(table, text, pango):
    assert unspaced(PdfReader(saved(table, "pdf")).pages[0].extract_text()).count(unspaced(text)) >= 4


def test_chart(table, text):
    assert text in html.unescape(saved(table, "svg").read_text(encoding="utf-8"))


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="LaTeX is not installed")
def test_latex(table, text):
    subprocess.run(["pdflatex", "-interaction=nonstopmode", saved(table, "tex")], capture_output=True, check=True)
    assert unspaced(text) in unspaced(PdfReader("saved.pdf").pages[0].extract_text())


def test_terminal_codes_are_spelt_out(run, write, text):
    coded = f"\x1b[2J\x07\x9b{text}"
    spec = write(f'format = 1\ntitle = {json.dumps(coded)}\ninputs.x = 1\nformulas.y = "x"', ".toml")
    figures = write(f"x\ty\t{coded}\n1\t1\t2\n2\t{coded}\t3")
    for result in (run("show", spec), run("list", spec), run("check", spec, figures), run("show", coded)):
        shown = result.out + result.err
        assert r"\x1b[2J" in shown and not set(shown) & set("\x1b\x07\x9b")
