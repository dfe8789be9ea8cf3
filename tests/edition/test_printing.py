"""The corrected edition, in each format."""

import json
import re
from pathlib import Path

import openpyxl
import pytest
from editions import BOOK, SQUARES_FILE, decide
from pypdf import PdfReader

RULED = """TABLE 7. Allowances.

------------------+-------------------+
ARTICLES.         |      GUNS.        |
                  +---------+---------+
                  |  Heavy. |  Light. |
------------------+---------+---------+
Sponges           |    2    |    1    |
Rammers           |    3    |   --    |
Priming-wires     |  1 set  |  1 set  |
Ladles            |   14    |    9    |
Worms             |    6    |   12    |
Fuze-wrenches, of the pattern approved by the Bureau in 1864 |  7  |  4  |
------------------+---------+---------+
"""


@pytest.fixture
def work(run):
    Path("book.txt").write_text(BOOK)
    run("survey", "book.txt", "--edition", "work")
    decide(SQUARES_FILE, line=11, column=2, printed="298", kind="misprint", right="289", note="See <b>p. 9</b>.")


def text_of(path):
    if path.suffix == ".pdf":
        return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())
    if path.suffix == ".xlsx":
        cells = (cell for row in openpyxl.load_workbook(path).active.iter_rows() for cell in row)
        return " ".join(str(cell.value) for cell in cells if cell.value is not None)
    text = path.read_text("utf-8-sig")
    return " ".join((re.sub("<[^>]*>", "", text) if path.suffix == ".html" else text).split())


@pytest.mark.parametrize("extension", ["pdf", "html"])
def test_the_book_has_its_own_numbers_its_marks_and_its_errata(run, work, extension):
    assert run("build", "work", "--format", extension, "--book", "The Reckoner").code == 0
    text = text_of(Path(f"output/edition.{extension}"))
    assert "The Reckoner" in text and "TABLE 2. Squares" in text and "Table 1" not in text
    assert "289*" in text and re.search(r"5413 ?\?", text)
    errata = text.rpartition("Errata")[2]
    assert all(words in errata for words in ("for 298 read 289", "Number = 17", "5413 is in doubt; perhaps 4913"))
    assert text.count("against laws taken from its own figures") == 2 and text.count("Not checked.") == 1
    assert all(price in text for price in ("4.75", "11.20", "17.40"))


def test_short_tables_share_a_page(run, work):
    run("build", "work", "--format", "pdf")
    pages = [page.extract_text() for page in PdfReader("output/edition.pdf").pages[2:]]
    assert max(page.count("hecked.") for page in pages) > 1


@pytest.mark.parametrize("extension", ["csv", "md", "tex", "xlsx"])
def test_a_table_that_stands_alone_has_its_own_errata(run, work, extension):
    run("build", "work", "--format", extension)
    first, second, third = (text_of(Path(f"output/table-00{number}.{extension}")) for number in (1, 2, 3))
    assert "for 298 read 289" in first and "5413 is in doubt" in second and "set as printed" in third


def test_a_misreading_is_no_erratum(run, work):
    decide("work/tables/002.toml", line=32, column=2, printed="5413", kind="misread", right="4913")
    run("build", "work", "--format", "json")
    table = json.loads(Path("output/table-002.json").read_text("utf-8"))
    assert table["errata"] == [] and {"line": 32, "cells": ["17", "4913"]} in table["rows"]


def test_an_editors_text_stays_text(run, work):
    decide(SQUARES_FILE, line=3, column=2, printed="Power", kind="misprint", right="=HYPERLINK(\\input)")
    run("build", "work", "--format", "html,csv,tex")
    assert "&lt;b&gt;p. 9" in Path("output/edition.html").read_text("utf-8")
    assert ",=HYPERLINK" not in Path("output/table-001.csv").read_text("utf-8-sig")
    assert "\\input" not in Path("output/table-001.tex").read_text("utf-8")


def test_a_table_with_no_formula_keeps_its_heads_and_every_word(run):
    Path("book.txt").write_text(RULED)
    run("survey", "book.txt", "--edition", "work")
    run("build", "work", "--format", "md,pdf")
    head, _, *rows = (
        [cell.strip() for cell in line.strip("|").split("|")]
        for line in Path("output/table-001.md").read_text("utf-8").splitlines()
        if line.startswith("|")
    )
    assert head == ["ARTICLES.", "GUNS.; Heavy.", "GUNS.; Light."]
    assert [row[1:] for row in rows] == [["2", "1"], ["3", "—"], ["1 set"] * 2, ["14", "9"], ["6", "12"], ["7", "4"]]
    assert "approved by the Bureau in 1864" in text_of(Path("output/edition.pdf"))


def test_a_long_caption_is_printed_once_and_whole(run):
    caption = "TABLE 2. Squares of the numbers " + "from ten to twenty-five, " * 6 + "for the use of gunners."
    Path("book.txt").write_text(BOOK.replace("TABLE 2. Squares.", caption))
    run("survey", "book.txt", "--edition", "work")
    run("build", "work", "--format", "md")
    text = text_of(Path("output/table-001.md"))
    assert text.count("Squares of the numbers") == text.count("for the use of gunners") == 1
    assert text.count("twenty-five") == 6
