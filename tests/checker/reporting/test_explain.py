"""`check --explain` shows what each stage decided, even of a file that is refused."""

import json
import re

from printing import as_csv, wide_rows

STAGES = ["Cells", "Blocks", "Fields", "Binding", "Comparison", "Labels", "Confirmation", "Causes"]


def stages(text):
    return re.findall(r"^(\w+) \(\w+/[\w.]*\)$", text, re.M)


def test_every_stage_is_shown_before_the_usual_report(run, write):
    path = write(as_csv(wide_rows((10, 12, 15))))
    explained, plain = run("check", "12", path, "--explain"), run("check", "12", path)
    assert (stages(explained.out), explained.code) == (STAGES, 0)
    assert explained.out.endswith(plain.out)
    assert "headers in line 1; 8 rows of 4 in lines 2 to 9" in explained.out
    assert re.search(r"10 over 2; .*12 over 3; .*15 over 4\.", explained.out)
    assert re.search(r"n from line 1, known by \w+: cost", explained.out)
    assert re.search(r"k in columns 2-4, known by fit: cost [0-9.]+, evidence [0-9.]+, 100%", explained.out)


def test_records_without_a_label_are_counted(run, write):
    rows = "n,p,k\n,.002,.217\n15,.005,.319\n15,.010,.418\n15,.015,.483"
    assert "missing from 1 record" in run("check", "rectangular", write(rows), "--explain").out


def test_a_refused_file_shows_the_stages_that_ran(run, write):
    result = run("check", "12", write("Size,Price\n1,7.35\n2,19.10\n3,44.85"), "--explain")
    assert (stages(result.out), result.code) == (STAGES[:4], 2)
    assert "no field fits any value" in result.out


def test_the_methods_that_were_tried_are_shown_if_none_was_named(run, write):
    result = run("check", write(as_csv(wide_rows((10, 12, 15)))), "--explain")
    assert stages(result.out)[0] == "Method" and "rectangular scores" in result.out


def test_json_stays_json(run, write):
    result = run("check", "12", write(as_csv(wide_rows((10, 12, 15)))), "--explain", "--json")
    assert json.loads(result.out)["passed"] and stages(result.err) == STAGES
