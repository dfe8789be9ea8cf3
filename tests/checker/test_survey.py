"""A whole book: its tables are found, each is checked by what fits, and any can then be checked alone."""

import json
import re
import shlex
from math import pi, sqrt
from pathlib import Path

import pytest
from PIL import Image
from pypdf import PdfReader
from scanning import constants, drawn

from tablegen.basics import limits
from tablegen.reading import files
from tablegen.reading.extents import extents_in
from tablegen.reading.files import first_reading, read_sheets

PROSE = """
In 1909 the writer built 12 tanks, of which 3 leaked, and the rest were sound after
ten years of hard service in the yard.
"""
ROOTS = [f"{x:>6}   {'3.782' if x == 15 else f'{sqrt(x):.3f}':>6}" for x in range(10, 24)]
CIRCLES = [f"| {d:>8} | {'87.54' if d == 10 else f'{pi * d**2 / 4:.2f}':>6} |" for d in range(4, 14)]
BEAMS = ["   ".join(row[:3]) for row in constants(15, [0.002 * step for step in range(1, 9)])]
BOOK = "\n".join(
    [
        *(PROSE, "TABLE 1. Square Roots", "", "Number     Root", *ROOTS),
        *(PROSE, "TABLE 2. Circles", "", "| Diameter |   Area |", *CIRCLES),
        *(PROSE, "TABLE 3. Beams, n = 15", "", "  p      k      j", *BEAMS),
        *(PROSE, "PRICES OF TIMBER", "", "Wood   Plank   Beam", "Oak     4.50   9.10", "Elm     2.75   3.00"),
        *("Ash     3.10   8.25", PROSE),
    ]
)


@pytest.fixture
def book():
    Path("book.txt").write_text(BOOK)
    Path("circles.toml").write_text('format = 1\ntitle = "C"\ninputs.d = {}\nformulas.A = "pi * d**2 / 4"')
    return "book.txt"


def line_of(text):
    return BOOK.split("\n").index(text) + 1


def test_each_table_is_checked_by_what_fits_and_can_be_checked_alone(run, book):
    result = run("survey", book, "12", "circles.toml", "--json")
    found = json.loads(result.out)["tables"]
    assert result.code == 1
    assert [(table["caption"], table["against"]) for table in found] == [
        ("TABLE 1. Square Roots", None),
        ("TABLE 2. Circles", "circles"),
        ("TABLE 3. Beams, n = 15", "table-12"),
        ("PRICES OF TIMBER", None),
    ]
    assert (found[0]["first_row"], found[0]["last_row"]) == (line_of("TABLE 1. Square Roots"), line_of(ROOTS[-1]))
    assert [cell["printed"] for cell in found[0]["cells"] if cell["finding"] == "error"] == ["3.782"]
    assert [cell["row"] for cell in found[1]["cells"] if cell["verdict"] == "differs"] == [line_of(CIRCLES[6])]
    assert {cell["verdict"] for cell in found[3]["cells"]} == {"untested"}
    for table in found[:3]:
        assert json.loads(run(*shlex.split(table["command"])[1:], "--json").out)["cells"] == table["cells"]


def test_the_list_the_findings_and_the_errata_sheet(run, book, spec):
    unused = spec('inputs.x = {}\nformulas.y = "exp(x)"')
    text = run("survey", book, unused, "--report", "errata.pdf").out
    assert re.search(r"Against rectangular: 16 agree\b", text) and f"No table fits {unused.stem}" in text
    assert "printed 3.782, read 3.873: error" in text and "printed 87.54" in text
    assert f"tablegen check book.txt --rows {line_of('TABLE 1. Square Roots')}-{line_of(ROOTS[-1])} --infer" in text
    sheet = " ".join(" ".join(page.extract_text() for page in PdfReader("errata.pdf").pages).split())
    assert all(words in sheet for words in ("87.54", "3.782", "PRICES OF TIMBER"))


def test_subheadings_and_repeated_headers_do_not_end_a_table():
    lines = ["x   y", *ROOTS[:4], "Continued", "x   y", *ROOTS[4:8], "d   Area", *ROOTS[8:]]
    sheet = first_reading(read_sheets("\n".join(lines), ""))
    assert [(extent.first, extent.last) for extent in extents_in(sheet)] == [(1, 11), (12, 18)]


def test_a_table_that_cannot_be_checked_does_not_stop_the_rest(run, book, monkeypatch):
    monkeypatch.setattr(limits, "DIFFERENCED_CELLS", limits.Limit(28, "cells", "Remedy."))
    found = json.loads(run("survey", book, "circles.toml", "--json").out)["tables"]
    assert "Remedy" in found[0]["failure"] and found[1]["against"] == "circles"


def test_a_book_without_tables_or_past_the_limit_is_refused(run, write, book, monkeypatch):
    assert run("survey", write(PROSE, ".txt")).refused("no table")
    monkeypatch.setattr(limits, "SURVEYED_TABLES", limits.Limit(3, "tables", "Remedy."))
    assert run("survey", book).refused("over the limit")


def test_a_scanned_book_has_each_page_read_once(run, monkeypatch):
    pytest.importorskip("rapidocr")
    roots = [[str(x), "4.090" if x == 22 else f"{sqrt(x):.3f}"] for x in range(16, 30)]
    pages = [drawn([["Number", "Root"], *roots], "Table 1. Square Roots"), Image.new("L", (600, 800), 245)]
    pages[1].save("book.pdf", save_all=True, append_images=[pages[0], pages[1]], resolution=200)
    read, paged_sheet = [], files._paged_sheet
    monkeypatch.setattr(files, "_paged_sheet", lambda data, page: read.append(page) or paged_sheet(data, page))
    (table,) = json.loads(run("survey", "book.pdf", "--json").out)["tables"]
    assert len(read) == len(set(read)) == 3 and table["page"] == 2 and "--pages 2" in table["command"]
    assert [cell["printed"] for cell in table["cells"] if cell["finding"]] == ["4.090"]


def test_reading_a_scan_marks_only_the_doubts_that_a_check_cannot_settle(run, write):
    rows = [[p, f"{k}?", j] for p, k, j, _ in constants(15, [0.002 * step for step in range(1, 9)])]
    rows[3][1] = ".884?"
    path = write("\n".join(["Read from a scan by tablegen.", "n = 15", "p,k,j", *map(",".join, rows)]))
    for flags in ([], ["--against", "12"]):
        assert run("read", path, "-o", "cells.csv", *flags).code == 0
        assert [
            cell for cell in Path("cells.csv").read_text("utf-8-sig").replace("\n", ",").split(",") if "?" in cell
        ] == [".884?"]
    assert run("read", path, "--against", "12").refused("-o")


def test_heads_that_are_spelt_down_their_columns_are_words_and_not_our_symbols(run, write):
    words = ["Buck", "Corn", "Hemp"]  # Their letters include k, C, n and p.
    heads = ["      |" + "|".join(f" {word[line]}" for word in words) for line in range(4)]
    rows = [f"{state:6}|{48 + 2 * (rank % 3 == 1)}|56|44" for rank, state in enumerate(["Iowa", "Ohio", "Utah"] * 3)]
    path = write("\n".join([*heads, "------+--+--+--", *rows]), ".txt")
    assert first_reading(read_sheets(path.read_bytes(), "")).rows[0].cells[1:] == words
    (table,) = json.loads(run("survey", path, "--json").out)["tables"]
    assert table["against"] is None and not any(cell["finding"] for cell in table["cells"])
