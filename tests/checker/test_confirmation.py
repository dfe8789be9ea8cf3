"""Which mismatches are held against the page, which labels their figures identify, and what a partial check does."""

import json

import pytest
from printing import STEEL, as_csv, axis, tidy_rows, to, wide_rows, wrong

import tablegen

RATIOS = (8, 10, 12, 15, 20, 25, 30, 40)


def counts(result):
    return {verdict: count for verdict, count in result.summary.items() if count}


def spoilt(rows, places):
    """The rows with an unrelated figure in each of these places."""
    for row, column in places:
        rows[row][column] = to(0.7 + (37 * row + 59 * column) % 101 / 400, 3)
    return as_csv(rows)


def test_scattered_mismatches_differ(check):
    result = check("12", spoilt(wide_rows(RATIOS), [(1, 1), (2, 2), (2, 3), (6, 7)]))
    assert counts(result) == {"agrees": 60, "differs": 4}


def test_a_large_patch_is_unconfirmed_with_the_agreement_inside_it_and_is_reported_once(run, write):
    patch = [(row, column) for row in range(2, 6) for column in range(2, 6) if (row, column) != (3, 3)]
    path = write(spoilt(wide_rows(RATIOS), [*patch, (8, 8)]))
    result = run("check", "12", path, "--json")
    record = json.loads(result.out)
    unconfirmed = [cell for cell in record["cells"] if cell["verdict"] == "unconfirmed"]
    assert (result.code, len(unconfirmed), record["summary"]["differs"]) == (1, 16, 1)
    assert not any(cell["causes"] or cell["unsafe"] for cell in unconfirmed)
    assert [region["extent"] for region in record["regions"]] == ["patch"]
    assert run("check", "12", path).out.count("Unconfirmed") == 1


def test_a_column_that_fails_is_unconfirmed(check):
    result = check("12", spoilt(wide_rows(RATIOS), [(row, 4) for row in range(1, 8)]))
    assert counts(result) == {"agrees": 56, "unconfirmed": 8}


def test_when_most_of_a_table_fails_the_first_line_says_that_it_was_not_read(check):
    content = spoilt(wide_rows(head="n = {}"), [(row, column) for row in range(1, 7) for column in range(1, 5)])
    result = check("12", content, value="k")
    assert counts(result) == {"unconfirmed": 32}
    assert "could not be read as this table, because 24 of its 32 figures" in repr(result).splitlines()[0]


def test_a_pattern_confirms_its_region(check):
    rows = wide_rows()
    for row in rows[1:]:
        row[2] = to(100 * float(row[2]), 1)
    assert counts(check("12", as_csv(rows))) == {"agrees": 24, "differs": 8}


def test_a_tidy_file_with_named_columns_is_believed_however_much_fails(check):
    result = check("rectangular", spoilt(tidy_rows(), [(row, 1) for row in range(1, 9)]), n=15)
    assert counts(result) == {"agrees": 8, "differs": 8}


@pytest.mark.parametrize("printed", ["51", "5", "12", "l5"])
def test_figures_identify_their_header_and_a_misprint_under_it_is_still_found(run, write, printed):
    rows = wide_rows()
    rows[0][3], rows[4][3] = printed, "0.334"
    record = json.loads(run("check", "12", write(as_csv(rows)), "--json").out)
    assert (record["summary"]["agrees"], record["summary"]["differs"]) == (31, 1)
    assert record["labels"] == [{"row": 1, "name": "n", "printed": printed, "fits": 15, "figures": 8}]


def test_a_wrong_label_fails_the_check_although_every_figure_agrees(check):
    rows = wide_rows()
    rows[3][0] = "0.060"
    result = check("12", as_csv(rows))
    assert (counts(result), result.passed) == ({"agrees": 32}, False)
    assert "reads '0.060', but its figures fit p = 0.006" in repr(result)


def test_in_a_tidy_file_the_label_is_only_offered_as_the_cause(check):
    rows = [
        ["f_c", "f_s", "n", "k", "j", "R"],
        [650, 1600, 15, ".379", ".874", "107.5"],
        [500, 16000, 15, ".319", ".894", "71.3"],
    ]
    frame = check("balanced", as_csv(rows)).frame
    assert list(frame.verdict[:3]) == ["differs"] * 3
    assert "f_s may be 16000" in frame.causes[0][0]["text"]


def test_a_garbled_header_does_not_hide_its_column(check):
    rows = wide_rows((10, 15), "n = {}")
    rows[0][2], rows[2][2] = "n - l5", "0.434"
    assert wrong(check("12", as_csv(rows))) == {"0.434": "differs"}


def test_a_column_under_a_repeated_header_that_is_left_out_fails_the_check(check):
    rows = [
        ["p", "k", "Note", "p", "k"],
        *([to(p, 3), to(axis(p, 15), 3), "a", "blot", to(axis(2.5 * p, 15), 3)] for p in STEEL),
    ]
    rows[0] = ["Ratio", "Axis", "Note", "Ratio", "Axis"]
    result = check("rectangular", as_csv(rows), n=15)
    assert (result.summary["agrees"], result.summary["differs"], result.passed) == (8, 0, False)


def test_a_row_that_is_taken_for_a_header_fails_the_check(check):
    heads, *rows = tidy_rows()
    result = check("rectangular", as_csv([["", "0.217", "0.928"], heads, *rows]), n=15)
    assert not result.passed and "The check is incomplete" in repr(result)


def test_a_column_that_the_user_leaves_out_does_not_fail_the_check(check):
    assert check("12", as_csv(wide_rows()), column={5: ""}).passed


def test_a_figure_that_is_right_at_a_coarser_precision_is_given_no_misprint(check):
    rows = tidy_rows()
    rows[4][1] = "0.380"  # k is 0.384 here.
    cell = check("rectangular", as_csv(rows), n=15).frame.iloc[6]
    assert (cell.verdict, cell.causes, cell.remark) == ("differs", [], "It is right to 2 significant figures.")


def test_close_figures_are_only_counted_unless_all_are_asked_for(run, write, tmp_path):
    path = write("p,n,k\n.01,12,.384\n.01,15,.481\n.005,15,.318")
    for flags, listed in [([], 0), (["--all"], 1)]:
        text = run("check", "12", path, "--report", "errata.html", *flags).out
        assert ("1 is close" in text, text.count(": close,")) == (True, listed)
        assert (tmp_path / "errata.html").read_text("utf-8").count("Close, ") == listed


def test_a_row_of_html_is_no_block_of_its_own_although_each_cell_has_a_line(check):
    rows = [line.split(",") for line in spoilt(wide_rows(RATIOS), [(8, 1), (8, 3), (8, 5), (8, 6), (8, 8)]).split("\n")]
    page = "".join("<tr>\n" + "".join(f"<td>{cell}\n" for cell in row) for row in rows)
    assert counts(check("12", f"<table>{page}</table>")) == {"agrees": 59, "differs": 5}


def test_a_doubtful_figure_does_not_vouch_for_a_label_that_breaks_its_run(write):
    labels = ["1.0", "1.5", "2.0", "2.5", "3.0", "3.5", "4.0", "4.5"]
    rows = [f"{x},{0.2 * float(x):.2f}" for x in labels]
    rows[3] = "2.6 (or 2.5),.52?"
    scan = write("\n".join(["Read from a scan by tablegen.", "x,y", *rows]))
    assert tablegen.check(scan, formula="y = 0.2 * x").frame.verdict[3] == "unreadable"


def test_short_figures_do_not_pass_on_a_page_that_is_mostly_lost(write):
    def agreeing(lost):
        rows = [f"{x},{'?' if x > 40 - lost else f'{2 * x}?'}" for x in range(5, 41)]
        return tablegen.check(
            write("\n".join(["Read from a scan by tablegen.", "x,y", *rows])), formula="y = 2 * x"
        ).summary["agrees"]

    assert (agreeing(4), agreeing(28)) == (32, 0)
