"""The workbench on a folder: what it saves, and how a table that was read wrongly is mended."""

import html
import re
from pathlib import Path

import pytest
from editions import BOOK, SQUARES, SQUARES_FILE, decide

import tablegen
from tablegen.edition.edition import open_edition
from tablegen.web.server import create_app


class Tab:
    """A page that was drawn once, and whose forms may be sent long afterwards."""

    def __init__(self, client, response):
        self.client, self.status, self.text = client, response.status_code, html.unescape(response.text)
        self._raw = response.text

    def _send(self, form, hidden, fields):
        action = re.search(rf'<form id="{form}"[^>]* action="([^"]*)"', self.text)[1]
        kept = html.unescape(re.search(rf'name="{hidden}" value="([^"]*)"', self._raw)[1])
        return Tab(self.client, self.client.post(action, data={hidden: kept} | fields, follow_redirects=True))

    def decide(self, kind, right=""):
        return self._send("finding", "printed", {"kind": kind, "right": right})

    def mend(self, **fields):
        return self._send("check", "shown", {name.replace("_", "-"): text for name, text in fields.items()})

    def cells(self, state):
        return re.findall(rf'<td colspan="1" class="{state}"><a [^>]*>([^<]*)', self.text)


@pytest.fixture
def opened():
    """Serves an edition of a text, and gives a function that opens a tab on it."""

    def opened(text):
        Path("book.txt").write_text(text, "utf-8")
        tablegen.survey("book.txt", edition="work")
        app = create_app(open_edition("work"))
        app.extensions["jobs"].get("edition").finished.wait()
        client = app.test_client()
        return lambda query="table=001", path="": Tab(client, client.get(f"/check/edition{path}?{query}"))

    return opened


def test_two_tabs_and_an_edit_by_hand_lose_nothing(opened):
    tab = opened(BOOK)
    first, second, third = tab(), tab("table=001&cell=2-1"), tab()
    SQUARES_FILE.write_text("# Torn in my copy.\n" + SQUARES_FILE.read_text())
    decide(SQUARES_FILE, line=5, column=2, printed="121", kind="stands")
    first.decide("misprint", "289")
    second.decide("stands")
    first.mend(caption="Squares of Numbers")
    third.mend(line_19="-")
    file = open_edition("work").file("001")
    assert [decision.printed for decision in file.decisions] == ["121", "298", "100"]
    assert file.caption == "Squares of Numbers" and SQUARES_FILE.read_text().startswith("# Torn in my copy.\n")

    late = third.decide("misprint", "299")
    assert late.status == 400 and "no longer holds '298'" in late.text
    assert open_edition("work").file("001") == file


def test_a_line_of_figures_can_be_left_out_and_taken_back(opened):
    without = opened(BOOK)().mend(line_6="-")
    assert "Of 15 figures, 14 agree and 1 differs" in without.text and without.cells("untested") == ["12", "144"]
    assert "Of 16 figures, 15 agree and 1 differs" in without.mend(line_6="").text


def test_figures_that_were_not_tested_are_shown_as_such(opened):
    tab = opened(BOOK)
    assert tab().cells("untested") == [] and len(tab("table=003").cells("untested")) == 10


def test_the_ends_of_a_table_can_be_moved(opened):
    shorter = opened(BOOK)().mend(line_14="last line")
    assert "Of 11 figures, 10 agree" in shorter.text
    assert "Of 14 figures, 13 agree" in shorter.mend(line_17="last line").text
    assert "cannot begin at line 25" in shorter.mend(line_25="first line").text


def test_a_formula_takes_the_place_of_a_law_and_a_bad_one_changes_nothing(opened):
    tab = opened(BOOK)()
    before = SQUARES_FILE.read_text()
    refused = tab.mend(formula="Power = Number **")
    assert refused.status == 400 and 'value="Power = Number **"' in refused.text and SQUARES_FILE.read_text() == before
    assert "against formula: Of 16 figures, 15 agree" in tab.mend(formula="Power = Number * Number").text


def test_a_column_can_be_said_to_be_in_degrees_and_minutes(opened):
    rows = (f"{x}  {x * 25 // 60}.{x * 25 % 60:02}" for x in range(1, 15))
    tab = opened("\n".join(["x  y", *rows]))().mend(formula="y = 25 * x / 60", notation_2="plain")
    assert "14 agree" not in tab.text and "Of 14 figures, 14 agree" in tab.mend(notation_2="degrees-minutes").text


def test_the_corrected_table_has_its_label_corrected_and_keeps_what_stands(opened):
    tab = opened(SQUARES.replace("    21     441", "    12     441"))
    first = tab().mend(formula="Power = Number**2")
    assert "17,289" in tab(path="/corrected.csv").text
    first.decide("stands").decide("misprint", "21")
    assert all(row in tab(path="/corrected.csv").text for row in ("17,298", "21,441"))


def test_a_table_can_be_omitted_and_taken_in_again(opened):
    tab = opened(BOOK)
    assert "Of 2 tables" in tab().mend(omit="yes").text
    tab().mend(omit="no")
    assert "Of 3 tables" in tab("tables=all").text


def test_a_file_that_is_damaged_while_the_server_runs_is_named(opened):
    tab = opened(BOOK)
    SQUARES_FILE.write_text(whole := SQUARES_FILE.read_text() + "\n[[decisions")
    assert f"001.toml: line {whole.count(chr(10)) + 1}" in tab().text
