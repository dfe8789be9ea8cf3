"""The treatise's own figures, and how outcomes are reported."""

import json
import re
from pathlib import Path

import pytest
from helpers import ROOT
from pypdf import PdfReader

TALBOT = ROOT / "table_specs" / "published" / "talbot-beams.csv"


def test_what_the_bare_check_finds(run):
    result = run("check", "--json")
    cells = json.loads(result.out)["cells"]
    differing = [(cell["file"], cell["row"], cell["name"]) for cell in cells if cell["verdict"] == "differs"]
    assert result.code == 1
    assert differing == [
        ("example-8.csv", 2, "C"),
        ("example-8.csv", 2, "p"),
        ("talbot-beams.csv", 15, "k"),  # beam 13, whose p is misread
        ("talbot-beams.csv", 15, "k"),
        ("talbot-beams.csv", 17, "k"),  # beam 2, with 0.30 for 0.38 or 0.39
        ("mckibben-t-beams.csv", 4, "f_c"),
    ]
    assert cells[0]["unsafe"] and cells[0]["computed"] == pytest.approx(0.1299, abs=5e-5)
    assert [cell["verdict"] for cell in cells if cell["file"] == "example-9.csv"] == ["agrees", "agrees"]
    loads = [cell["computed"] for cell in cells if cell["name"] == "w"]
    assert loads == pytest.approx([138.9, 650.8, 833.9, 136.0, 3952, 3161], rel=3e-4)


def test_json(run):
    record = json.loads(run("check", "rectangular", TALBOT, "--set", "n=20", "--json").out)
    (cell,) = (cell for cell in record["cells"] if cell["verdict"] != "agrees")
    assert record["summary"] == {
        "agrees": 17,
        "close": 0,
        "differs": 1,
        "unreadable": 0,
        "undefined": 0,
        "unconfirmed": 0,
    }
    assert (cell["row"], cell["name"], cell["inputs"], cell["printed"]) == (15, "k", {"p": 0.0007, "n": 20}, "0.46")
    assert cell["causes"][0]["kind"] == "input-misread" and "0.0097" in cell["causes"][0]["text"]
    assert (record["better_fit"], record["unused_columns"]) == ([], ["beam", "k_measured", "k_talbot"])


def test_the_terminal_gives_a_verdict_and_then_only_what_does_not_agree(run):
    lines = run("check", "12", TALBOT, "--set", "n=20").out.splitlines()
    assert lines[0].endswith("Of 18 figures, 17 agree and 1 differs.")
    assert [line.split(":")[0] for line in lines if "printed" in line] == ["  line 15"]


def test_talbots_column_at_the_wrong_ratio(run):
    assert "n = 20 fits 17 of 18" in run("check", "12", TALBOT, "--set", "n=15").out


@pytest.mark.parametrize(("k", "code"), [(".418", 0), (".417", 0), (".481", 1), ("o.4l", 1)])
def test_exit_codes(run, write, k, code):
    assert run("check", "12", write(f"p,n,k\n.01,15,{k}")).code == code


def test_the_errata_sheet_marks_just_the_digits_that_differ(run, write):
    run("check", "12", write("p,n,k\n.01,12,.384\n.01,15,.481\n.005,15,.318"), "--report", "errata.html")
    html = Path("errata.html").read_text(encoding="utf-8")
    assert re.findall(r'([0-9.]+)<mark class="(\w+)">(\d+)</mark>', html) == [
        ("0.4", "differs", "81"),
        ("0.31", "close", "8"),
    ]
    assert "transposed" in html and 'aria-label="Errors"' in html


def test_the_errata_sheet_in_print(run, pango):
    run("check", "12", TALBOT, "--set", "n=20", "--report", "errata.pdf")
    page, _ = PdfReader("errata.pdf").pages
    assert "p may be 0.0097" in " ".join(page.extract_text().split())


@pytest.mark.parametrize(
    ("arguments", "phrase"),
    [
        (["12"], "then a"),
        (["12", "absent.csv"], "absent.csv: no such file"),
        (["rectangle", TALBOT], "Did you mean 'rectangular'?"),
        (["12", TALBOT, "--set", "n=20", "--map", "k_talbo=k"], "Did you mean 'k_talbot'?"),
        (["12", TALBOT, "--map", "beam=q"], "unknown symbol 'q'"),
        (["12", TALBOT, "--tolerance", "wide"], "as in 1%"),
        (["12", TALBOT, "--report", "errata.doc"], "pdf or html"),
        (["--set", "n=20"], "a file of your own"),
    ],
)
def test_bad_arguments(run, arguments, phrase):
    assert run("check", *arguments).refused(phrase)
