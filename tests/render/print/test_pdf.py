"""PDF, read back as text."""

import re
import unicodedata
from collections import Counter
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from fontTools.ttLib import TTCollection, TTFont
from helpers import TREATISE, csv_rows, numbers_in, saved, usually
from pypdf import PdfReader
from scanning import STIX

import tablegen


def page_texts(path):
    return [page.extract_text() for page in PdfReader(path).pages]


def assert_holds_every_figure(text, table, values):
    wanted = Counter(row[name] for row in csv_rows(table) for name in values if row[name])
    # The space in 12 100 reads like one between columns, so such a pair counts both ways.
    joined = re.sub(r"(?<![\d.])(\d\d) (\d00)(?![\d.])", r"\1 \1\2 \2", text.replace("\u00a0", " "))
    assert wanted - Counter(numbers_in(joined)) == Counter()


def test_the_book(run, engine):
    assert run("build", "--format", "pdf", "--engine", engine).code == 0
    assert sorted(path.stem for path in Path("output").iterdir()) == sorted([*TREATISE, "treatise"])
    book, pages = PdfReader("output/treatise.pdf"), page_texts("output/treatise.pdf")
    starts = {mark.title: book.get_destination_page_number(mark) for mark in book.outline}
    assert [title.split(".")[0] for title in starts] == [
        *("Contents", "Notation", "Table 1", "Table 2", "Table 8", "Table 9"),
        *("Table 11, Part 1", "Table 11, Part 2", "Table 12", "Appendix A", "Appendix B"),
    ]
    assert re.findall(r"[. ] *(\d+)$", pages[1], re.M) == [str(page + 1) for page in list(starts.values())[1:]]
    assert all(title.split(".")[0] in pages[start] for title, start in starts.items())
    assert "Table 9" in pages[starts["Table 9. Constants for Flat Slabs"] + 1].replace("Chart for Table 9", "")
    assert re.search("grids are reconstructed.*common logarithms", " ".join(pages[0].split()))
    values = ["C_P C_T z j", "k", "k C_c C_s C_s_prime", "C_1 C_2 C_3 C_4 C_a C_b C_c C_d", "k j C p", "C f_s", "k"]
    for name, names, start in zip(TREATISE, values, list(starts.values())[2:], strict=False):
        for own in (pages[start : start + 2], page_texts(f"output/{name}.pdf")):
            assert_holds_every_figure("\n".join(own), tablegen.load(name), names.split())
    assert not any(page.images for page in book.pages), "charts are vector"
    assert sum("Chart for" in text for text in pages) == len(TREATISE)
    assert "sqrt(2*n*p+(n*p)**2)-n*p" in "".join("".join(pages).split()), "formulas can be searched for"
    for page in pypdfium2.PdfDocument("output/treatise.pdf"):
        inked = np.flatnonzero(page.render(0.5, grayscale=True).to_numpy()[:365].min(axis=1) < 200)
        assert 2 * inked[-1] > 60 + 672 * 2 / 3, "no page is left a third empty"


def test_a_long_table_continues_with_its_title_and_heads(engine):
    table = tablegen.load("table-12", p="0.0001:0.015:0.0001")
    pages = page_texts(saved(table, "pdf", engine=engine))
    assert len(pages) >= 3
    assert [("(continued)" in text, "7.5" in text) for text in pages[:3]] == [(False, True), (True, True), (True, True)]
    assert_holds_every_figure("\n".join(pages), table, ["k"])


@pytest.mark.parametrize(("paper", "width"), [("letter", 612), ("a4", 595.28)])
def test_a_wide_table_is_split_and_nothing_is_cut_off(paper, width, monkeypatch, pango):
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


def test_a_book_of_ones_own(run, engine):
    run("build", "paper-t-beam", "1", "--book", "Floor Tables", "--format", "pdf", "--engine", engine)
    book = PdfReader("output/book.pdf")
    assert book.metadata.title == "Floor Tables"
    assert [mark.title[:10] for mark in book.outline] == ["Contents", "Notation", "Table 2. M", "Table 1. C"]


def test_another_font(run, pango):
    run("build", "1", "--format", "pdf", "--font", "DejaVu Serif")
    assert_holds_every_figure(page_texts("output/table-1.pdf")[0], tablegen.load(1), ["C_P", "j"])
    fonts = PdfReader("output/table-1.pdf").pages[0]["/Resources"]["/Font"].values()
    assert any("Chosen" in font.get_object()["/BaseFont"] for font in fonts)
    assert run("build", "1", "--font", "No Such Face").refused("No Such Face")


def test_a_font_in_a_collection_reaches_page_and_chart(run, engine, monkeypatch, tmp_path):
    collection = TTCollection()
    collection.fonts = [TTFont(STIX.with_name(name)) for name in ("DejaVuSans.ttf", "DejaVuSerif.ttf")]
    for record in collection.fonts[1]["name"].names:
        record.string = {1: "Gathered", 16: "Gathered", 6: "Gathered"}.get(record.nameID, record.string)
    (tmp_path / "fonts").mkdir()
    collection.save(tmp_path / "fonts" / "both.ttc")
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    assert run("build", "1", "--format", "pdf,svg", "--font", "Gathered", "--engine", engine).code == 0
    assert_holds_every_figure(page_texts("output/table-1.pdf")[0], tablegen.load(1), ["C_P", "j"])
    assert "Gathered" in Path("output/table-1.svg").read_text("utf-8")


@pytest.mark.parametrize("labels", [("Ứng suất bê tông", "Chiều dày"), ("עומק", "קורה"), ("عمق", "جسر")])
def test_heads_in_any_script_stand_over_their_own_columns(labels, spec, engine):
    body = "inputs.x = [1, 2]\nformulas = {{ y = '7777', z = '8888' }}\nvalues.y.label = '{}'\nvalues.z.label = '{}'"
    path = saved(tablegen.load(spec(body.format(*labels))), "pdf", engine=engine)
    text = pypdfium2.PdfDocument(path)[0].get_textpage()
    letters = [(text.get_text_range(at, 1), text.get_charbox(at)) for at in range(text.count_chars())]
    seven, eight = (next(box for letter, box in letters if letter == digit) for digit in "78")
    own = set(labels[0]) - set(labels[1]) - set("Trial xyz")
    places = [box[0] for letter, box in letters if unicodedata.normalize("NFKC", letter) in own and box[1] > seven[3]]
    assert places and all(abs(place - seven[0]) < abs(place - eight[0]) for place in places)


def test_a_letter_that_no_font_has_draws_one_warning(run, spec, engine):
    path = spec('notes = ["\U000e0a00\U00030000 and \U00030000"]\ninputs.x = [1, 2]\nformulas.y = "x"')
    result = run("build", path, "--book", "Mine", "--format", "pdf", "--engine", engine)
    assert (result.code, result.err.count("\n"), "U+30000" in result.err) == (0, 1, True)


@pytest.mark.parametrize("name", usually(["2", "11b"], ["2", "11", "11b", "12"]))
def test_a_chart_takes_the_room_under_the_notes_and_a_formula_stays_with_its_drawing(run, name, pango):
    run("build", name, "--book", "Mine", "--format", "pdf")
    pages = page_texts("output/book.pdf")
    assert "Example" in pages[-1] and "Chart for" in pages[-1]
    assert [("Drawn to scale" in text) for text in pages] == [("(II." in text) for text in pages]
