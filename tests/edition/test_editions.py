"""Making an edition, deciding on its figures, and renewing it. Every right value is a square or a cube."""

import json
import re
import shutil
import threading
from pathlib import Path

import pytest
from editions import BOOK, CUBES, PRICES, SQUARES, SQUARES_FILE, decide, files_in, powers
from helpers import ROOT
from scanning import constants, drawn

import tablegen
from tablegen.edition import schema
from tablegen.edition.edition import decision_at, open_edition


@pytest.fixture
def work(run):
    Path("book.txt").write_text(BOOK)
    assert run("survey", "book.txt", "--edition", "work").code == 1


def still_open(folder="work"):
    return sorted(tablegen.survey(folder).frame.printed)


def test_it_is_checked_again_without_its_source(run, work):
    surveyed = json.loads(run("survey", "book.txt", "--json").out)["tables"]
    Path("book.txt").unlink()
    checked = run("check", "work", "--json")
    assert checked.code == 1
    assert [table["cells"] for table in json.loads(checked.out)["tables"]] == [table["cells"] for table in surveyed]


def test_accepting_takes_each_right_value_and_keeps_what_was_printed(run, work):
    cells = files_in("work/cells")
    accepted = run("check", "work", "--accept", "--json")
    assert (accepted.code, accepted.err) == (0, "tablegen: 2 corrections accepted.\n")
    records = [cell for table in json.loads(accepted.out)["tables"] for cell in table["cells"]]
    assert {cell["printed"]: cell["decision"]["right"] for cell in records if "decision" in cell} == {
        "298": str(17**2),
        "5413": str(17**3),
    }
    assert [cell for cell in records if cell["finding"]] == [] and files_in("work/cells") == cells


def test_accepting_leaves_a_suspect_open(run):
    lawless = [round(10_000 * (0.3 * x**0.5 + 2 ** (-x / 9) + x / (x + 7))) for x in range(20, 40)]
    lawless[9] += 400
    Path("book.txt").write_text("TABLE 1.\nx  y\n" + "\n".join(f"{x}  {y}" for x, y in enumerate(lawless, 20)))
    run("survey", "book.txt", "--edition", "work")
    Path(SQUARES_FILE).write_text(SQUARES_FILE.read_text().replace("[check]", "[check]\ndifferences = true"))
    assert run("check", "work", "--accept").code == 1
    assert list(tablegen.survey("work").frame.finding) == ["suspect"]


@pytest.mark.parametrize(
    ("keys", "is_settled"),
    [
        ({"kind": "stands"}, True),
        ({"kind": "misread", "right": "289"}, True),
        ({"kind": "misprint", "right": "289", "note": "See p. 9."}, True),
        ({"kind": "misread", "right": "389"}, False),
    ],
)
def test_each_kind_of_decision_can_be_made_by_hand(work, keys, is_settled):
    decide(SQUARES_FILE, line=11, column=2, printed="298", **keys)
    assert still_open() == (["5413"] if is_settled else ["389", "5413"])


def test_a_correction_that_is_itself_wrong_is_named(run, work):
    decide(SQUARES_FILE, line=11, column=2, printed="298", kind="misprint", right="389")
    assert "makes it '389', which does not fit the check either" in run("check", "work").out


def test_a_wrong_label_is_corrected(run):
    rows = [[p, "15", k, j] for p, k, j, _ in constants(15, [step / 1000 for step in range(2, 14)])]
    rows[4][0] = ".0090"
    Path("book.txt").write_text("\n".join(",".join(row) for row in [["p", "n", "k", "j"], *rows]))
    run("survey", "book.txt", "rectangular", "--edition", "work")
    assert tablegen.survey("work").frame[["printed", "right"]].to_numpy().tolist() == [[".0090", ".0060"]]
    decide(SQUARES_FILE, line=6, column=1, printed=".0090", kind="misprint", right=".0060")
    assert run("check", "work").code == 0
    run("build", "work", "--format", "csv")
    assert ".0060,15,.344,.885,column 1: for .0090 read .0060" in Path("output/table-001.csv").read_text("utf-8-sig")


def test_a_right_figure_is_not_changed_to_fit_a_label_that_is_out_of_order(run):
    Path("book.txt").write_text(SQUARES.replace("    21     441", "    12     441"))
    run("survey", "book.txt", "--edition", "work")
    run("check", "work", "--accept")
    assert tablegen.survey("work").frame[["finding", "printed", "right"]].to_numpy().tolist() == [
        ["suspect", "12", "21"]
    ]


def test_a_spec_of_ones_own_goes_with_the_edition(run, spec):
    mine = spec('inputs.Number = 1\nformulas.Power = "Number**3"')
    Path("book.txt").write_text(BOOK)
    run("survey", "book.txt", mine, "--edition", "work")
    mine.unlink()
    assert [table["against"] for table in json.loads(run("check", "work", "--json").out)["tables"]][1] == mine.stem


def test_surveying_again_changes_nothing(run, work):
    run("check", "work", "--accept")
    SQUARES_FILE.write_text(SQUARES_FILE.read_text().replace("[place]", "# Torn in my copy.\n[place]"))
    before = files_in("work")
    assert run("survey", "book.txt", "--edition", "work").code == 0 and files_in("work") == before


def test_decisions_follow_their_figures_through_a_changed_source(run, work):
    run("check", "work", "--accept")
    SQUARES_FILE.write_text(SQUARES_FILE.read_text().replace("[[decisions]]", "# Seen in two copies.\n[[decisions]]"))
    new = powers("TABLE 1. Fourth Powers.", 4, 83_251)
    Path("book.txt").write_text("\n\n\n".join([new, CUBES, SQUARES, PRICES]))
    assert "no longer applies" not in run("survey", "book.txt", "--edition", "work").out
    assert still_open() == ["83251"] and "# Seen in two copies.\n[[decisions]]" in SQUARES_FILE.read_text()


@pytest.mark.parametrize(
    ("source", "why"),
    [
        (BOOK.replace("298", "289"), "that cell no longer holds it"),
        (BOOK.replace("    17     298\n", ""), "that cell no longer holds it"),
        (BOOK.replace(SQUARES, ""), "the source no longer has its table"),
    ],
)
def test_a_decision_that_no_longer_applies_is_named_and_kept(run, work, source, why):
    run("check", "work", "--accept")
    Path("book.txt").write_text(source)
    said = run("survey", "book.txt", "--edition", "work").out
    assert said.count("no longer applies") == 1 and "the decision on '298'" in said and why in said
    assert 'printed = "298"' in SQUARES_FILE.read_text()


def test_what_is_not_a_table_can_be_omitted(run, work):
    SQUARES_FILE.write_text("omit = true\n" + SQUARES_FILE.read_text())
    assert still_open() == ["5413"] and "001.toml is omitted" in run("survey", "book.txt", "--edition", "work").out


def test_decisions_made_at_the_same_time_are_all_kept(work):
    edition = open_edition("work")
    table = edition.table("001")
    decisions = [decision_at(table, index, [1], "stands") for index in range(2, 10)]
    threads = [threading.Thread(target=edition.decide, args=["001", [decision]]) for decision in decisions]
    for step in (threading.Thread.start, threading.Thread.join):
        for thread in threads:
            step(thread)
    assert sorted(decision.line for decision in open_edition("work").file("001").decisions) == list(range(4, 12))


def test_a_save_that_fails_leaves_the_edition_as_it_was(run, work, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    before = files_in("work")
    monkeypatch.setattr("os.fsync", fail)
    assert run("check", "work", "--accept").refused("001.toml", "No space left") and files_in("work") == before


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("tables/001.toml", "[place]", "<<<<<<< HEAD\n[place]", ""),
        ("tables/001.toml", 'kind = "misprint"', 'kind = "wrong"', "kind = 'wrong' is not valid"),
        ("tables/001.toml", 'right = "289"', 'rihgt = "289"', "'rihgt' is not a key"),
        ("tables/001.toml", 'right = "289"', "right = 289", "right = "),
        ("tables/001.toml", 'role = "figures"', 'role = "results"', "'labels'"),
        ("tables/001.toml", '"Power = Number**2"', '"Power = Number**"', "Write a formula"),
        ("cells/001.toml", "{ line = 5,", '{ line = "five",', "line = 'five'"),
        ("edition.toml", "format = 1", "format = 2", "Upgrade"),
    ],
)
def test_a_damaged_file_is_named_with_its_line(run, work, file, old, new, words):
    run("check", "work", "--accept")
    path = Path("work", file)
    text = path.read_text("utf-8")
    path.write_text(text.replace(old, new), "utf-8")
    line = text[: text.index(old)].count("\n") + 1
    before = files_in("work")
    for command in (["check", "work"], ["build", "work"], ["survey", "book.txt", "--edition", "work"]):
        assert run(*command).refused(str(path), f"line {line}", words)
    assert files_in("work") == before


def test_an_edition_opens_no_file_outside_itself(run, work, spec):
    outside = spec('inputs.Number = 1\nformulas.Power = "Number**2"')
    for name in (outside.as_posix(), f"specs/../../{outside.name}"):
        SQUARES_FILE.write_text(f"[check]\nagainst = '{name}'")
        assert json.loads(run("check", "work", "--json").out)["tables"][0]["failure"]


def test_what_does_not_apply_to_an_edition_is_refused(run, work):
    Path("other/tables").mkdir(parents=True)
    Path("other/tables/mine.toml").write_text("")
    assert run("survey", "book.txt", "--edition", "other").refused("not an edition", "mine.toml")
    assert run("survey", "book.txt", "--edition", "book.txt").refused("it is a file")
    assert run("check", "other").refused("edition.toml", "--edition")
    assert run("check", "work", "--tolerance", "3").refused("an edition says itself")
    assert run("check", "book.txt", "--accept").refused("--accept is for an edition")
    assert run("build", "work", "--set", "n=10").refused("as it was printed")
    assert run("build", "work", "--format", "svg").refused("has none")


def test_a_scan_needs_no_ocr_to_be_checked_again(run, monkeypatch):
    rows = [row[:3] for row in constants(15, [step / 1000 for step in range(2, 14)])]
    rows[4][1] = ".844"
    drawn([["p", "k", "j"], *rows]).save("page.png")
    assert list(tablegen.survey("page.png", "rectangular", edition="work").frame.right) == [".344"]
    Path("page.png").unlink()
    monkeypatch.setattr("tablegen.reading.files._paged_sheet", None)
    assert run("check", "work", "--report", "errata.html").code == 1
    assert "data:image/png" in Path("errata.html").read_text("utf-8")


def test_python_gives_the_findings_as_a_frame(work):
    found = tablegen.survey("book.txt")
    assert found.frame[["table", "row", "column", "finding", "printed", "right"]].to_numpy().tolist() == [
        ["2", 32, 2, "error", "5413", "4913"],
        ["1", 11, 2, "error", "298", "289"],
    ]
    decide(SQUARES_FILE, line=11, column=2, printed="298", kind="misprint", right="289")
    tablegen.survey("book.txt", edition="work").save("errata.html")
    assert not found.passed and "for 298 read 289" in Path("errata.html").read_text("utf-8")


def test_the_frozen_edition_opens_whole(run):
    """It has every key of format 1, and must never be changed."""
    shutil.copytree(ROOT / "tests" / "released" / "edition_format_1", "frozen")
    assert still_open("frozen") == ["5413"] and "no longer applies" not in run("check", "frozen").out
    texts = "".join(path.read_text("utf-8") for path in Path("frozen").rglob("*.toml"))
    sections = (one for one in vars(schema).values() if isinstance(one, type) and one.__module__ == schema.__name__)
    assert [key for one in sections for key in one.model_fields if not re.search(rf"\b{key}( =|]|\.)", texts)] == []
    assert run("build", "frozen", "--format", "csv").code == 0
    errata = Path("output/errata.csv").read_text("utf-8-sig")
    assert all(pair in errata for pair in ("298,289", "Powre,Power", ".844,.344"))


def test_a_label_that_a_scan_does_not_show_is_one_doubt_and_no_value_is_offered(run, write):
    rows = [row[:3] for row in constants(15, [step / 1000 for step in (2, 3, 5, 8, 9, 12, 14, 17)])]
    rows[3][0] = ".1?"
    path = write("\n".join(["Read from a scan by tablegen.", "n = 15", "p,k,j", *map(",".join, rows)]))
    frame = tablegen.survey(path, "rectangular", edition="work").frame
    assert frame[["finding", "column", "printed", "right"]].to_numpy().tolist() == [["doubt", 1, ".1", ""]]
    decide("work/tables/001.toml", line=7, column=1, printed=".1", kind="stands")
    (table,) = json.loads(run("check", "work", "--json").out)["tables"]
    assert not any("picture" in cell["remark"] for cell in table["cells"])


@pytest.mark.parametrize("preface", ["", "A new preface.\n\n\n"])
def test_a_survey_makes_a_lost_file_of_cells_again_as_its_message_says(run, work, preface):
    decide(SQUARES_FILE, line=11, column=2, printed="298", kind="misprint", right="289")
    Path("work/cells/001.toml").unlink()
    assert run("check", "work").refused("001.toml", "survey the book again")
    Path("book.txt").write_text(preface + BOOK)
    result = run("survey", "book.txt", "--edition", "work")
    assert sorted(still_open("work")) == (["298", "5413"] if preface else ["5413"])
    assert ("no longer applies" in result.out) == bool(preface) and "289" in SQUARES_FILE.read_text("utf-8")
