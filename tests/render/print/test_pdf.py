"""PDF, read back as text."""

import re
from collections import Counter
from pathlib import Path

import pytest
from helpers import TREATISE, csv_rows, numbers_in, saved
from pypdf import PdfReader

import tablegen

pytestmark = pytest.mark.usefixtures("pango")


def page_texts(path):
    return [page.extract_text() for page in PdfReader(path).pages]


def assert_holds_every_figure(text, table, values):
    wanted = Counter(row[name] for row in csv_rows(table) for name in values if row[name])
    # The space in 12 100 reads like one between columns, so such a pair counts both ways.
    joined = re.sub(r"(?<![\d.])(\d\d) (\d00)(?![\d.])", r"\1 \1\2 \2", text.replace("\u00a0", " "))
    assert wanted - Counter(numbers_in(joined)) == Counter()


def test_the_book(run):
    assert run("build", "--format", "pdf").code == 0
    assert sorted(path.stem for path in Path("output").iterdir()) == sorted([*TREATISE, "treatise"])
    book, pages = PdfReader("output/treatise.pdf"), page_texts("output/treatise.pdf")
    starts = {mark.title: book.get_destination_page_number(mark) for mark in book.outline}
    assert [title.split(".")[0] for title in starts] == [
        *("Contents", "Notation", "Table 1", "Table 2", "Table 8", "Table 9"),
        *("Table 11, Part 1", "Table 11, Part 2", "Table 12", "Appendix A", "Appendix B"),
    ]
    assert re.findall(r"\. *(\d+)$", pages[1], re.M) == [str(page + 1) for page in list(starts.values())[1:]]
    assert re.search("grids are reconstructed.*common logarithms", " ".join(pages[0].split()))
    values = ["C_P C_T z j", "k", "k C_c C_s C_s_prime", "C_1 C_2 C_3 C_4 C_a C_b C_c C_d", "k j C p", "C f_s", "k"]
    for name, names, start in zip(TREATISE, values, list(starts.values())[2:], strict=False):
        assert_holds_every_figure(pages[start], tablegen.load(name), names.split())
        assert_holds_every_figure(page_texts(f"output/{name}.pdf")[0], tablegen.load(name), names.split())
    assert not any(page.images for page in book.pages), "charts are vector"
    assert sum("Chart for" in text for text in pages) == len(TREATISE)
    assert all(len(text) > 100 or "Chart for" in text for text in pages), "no page is nearly empty"


def test_a_long_table_continues_with_its_title_and_heads():
    table = tablegen.load("table-12", p="0.0001:0.015:0.0001")
    pages = page_texts(saved(table, "pdf"))
    assert len(pages) >= 3
    assert [("(continued)" in text, "7.5" in text) for text in pages[:3]] == [(False, True), (True, True), (True, True)]
    assert_holds_every_figure("\n".join(pages), table, ["k"])


@pytest.mark.parametrize(("paper", "width"), [("letter", 612), ("a4", 595.28)])
def test_a_wide_table_is_split_and_nothing_is_cut_off(paper, width, monkeypatch):
    from weasyprint import Document

    laid_out, write_pdf = [], Document.write_pdf
    monkeypatch.setattr(Document, "write_pdf", lambda self: laid_out.extend(self.pages) or write_pdf(self))
    table = tablegen.load("table-12", p=[0.0015, 0.0025], n="5:60:1")
    path = saved(table, "pdf", paper=paper)
    text = "\n".join(page_texts(path))
    assert float(PdfReader(path).pages[0].mediabox.width) == pytest.approx(width, abs=0.01)
    assert numbers_in(text).count("0.0015") >= 4, "each panel repeats the stub"
    assert_holds_every_figure(text, table, ["k"])
    texts = [box for page in laid_out for box in page._page_box.descendants(True) if hasattr(box, "text")]
    assert max(0.75 * (box.position_x + box.width) for box in texts) < width - 53


def test_a_book_of_ones_own(run):
    run("build", "paper-t-beam", "1", "--book", "Floor Tables", "--format", "pdf")
    book = PdfReader("output/book.pdf")
    assert book.metadata.title == "Floor Tables"
    assert [mark.title[:10] for mark in book.outline] == ["Contents", "Notation", "Moments of", "Table 1. C"]


def test_another_font(run):
    run("build", "1", "--format", "pdf", "--font", "DejaVu Serif")
    assert_holds_every_figure(page_texts("output/table-1.pdf")[0], tablegen.load(1), ["C_P", "j"])
    fonts = PdfReader("output/table-1.pdf").pages[0]["/Resources"]["/Font"].values()
    assert any("Chosen" in font.get_object()["/BaseFont"] for font in fonts)
    assert run("build", "1", "--font", "No Such Face").refused("No Such Face")
