import tomllib
from pathlib import Path

import pytest
from helpers import TREATISE, csv_rows, saved
from scanning import constants, drawn

import tablegen


def as_csv(rows):
    return "\n".join(map(",".join, rows))


def test_a_scan_is_reprinted_on_its_own_grid_with_the_misprint_mended(run):
    right = [row[:3] for row in constants(12, [0.002, 0.003, 0.005, 0.0075, 0.01, 0.0125, 0.015, 0.02])]
    printed = [list(row) for row in right]
    printed[3][1] = ".844"
    drawn([["p", "k", "j"], *printed]).save("page.png")
    assert run("new", "rectangular", "mine.toml", "--like", "page.png").code == 0
    assert tomllib.loads(Path("mine.toml").read_text("utf-8"))["inputs"]["n"] == 12
    rows = csv_rows(tablegen.load("mine.toml"))
    assert [[float(row[name]) for name in "pkj"] for row in rows] == [list(map(float, row)) for row in right]


def test_the_twin_for_another_ratio(run, write):
    ratios = [0.004, 0.008, 0.012, 0.016]
    file = write(as_csv([["p", "k"], *(row[:2] for row in constants(15, ratios))]))
    run("new", "12", "mine.toml", "--like", file, "--set", "n=15")
    twin = csv_rows(tablegen.load("mine.toml", n=12))
    assert [float(row["k"]) for row in twin] == [float(row[1]) for row in constants(12, ratios)]


def test_rows_that_form_no_grid_run_side_by_side(run, write):
    points = [(10, 0.005), (10, 0.01), (15, 0.01), (12, 0.02)]
    file = write(as_csv([["n", "p", "k"], *([str(n), *constants(n, [p])[0][:2]] for n, p in points)]))
    run("new", "rectangular", "mine.toml", "--like", file)
    assert tomllib.loads(Path("mine.toml").read_text("utf-8"))["layout"]["together"] == [["n", "p"]]
    assert [(int(row["n"]), float(row["p"])) for row in csv_rows(tablegen.load("mine.toml"))] == points


@pytest.mark.parametrize("name", TREATISE)
def test_a_reprint_of_our_own_table_has_its_figures(name, run):
    file = saved(tablegen.load(name), "md")
    assert run("new", name, "mine.toml", "--like", file).code == 0
    again = saved(tablegen.load("mine.toml"), "csv")
    assert tablegen.check(name, again).summary == tablegen.check(name, file).summary


def test_lists_that_run_together_must_be_of_one_length(run, spec):
    body = 'solver = "rectangular"\n[inputs]\nn = [10, 15]\np = [0.01, 0.02, 0.03]\n[values]\nk = { places = 3 }\n'
    assert run("show", spec(body + '[layout]\ntogether = [["n", "p"]]')).refused("together", "2", "3")


def test_a_title_of_two_lines_is_kept_whole_but_a_user_s_own_outranks_it(run, write, spec):
    page = write("TABLE 4. Depth of Axis and\nArm of Couple\np,k\n.005,.319\n.010,.418\n.015,.483")
    own = spec('solver = "rectangular"\ninputs = { p = [0.01], n = 15 }\nvalues.k.places = 3')
    run("new", "rectangular", "theirs.toml", "--like", page)
    run("new", own, "own.toml", "--like", page)
    assert 'title = "TABLE 4. Depth of Axis and Arm of Couple"' in Path("theirs.toml").read_text()
    assert 'title = "Trial"' in Path("own.toml").read_text()


SQUARES = 'inputs = { x = [1], c = [1] }\nformulas.y = "c * x**2"\nvalues.y.places = 3'


def test_a_whole_reprint_says_how_many_figures_it_covers(run, write):
    file = write(as_csv([["p", "k", "j"], *(row[:3] for row in constants(15, [0.004, 0.008, 0.012, 0.016]))]))
    assert "covers all 8 figures" in run("new", "rectangular", "mine.toml", "--like", file, "--set", "n=15").err


def test_a_partial_reprint_names_what_is_missing_in_the_terminal_and_on_its_page(run, write):
    rows = [row[:2] for row in constants(15, [step / 1000 for step in range(2, 12)])]
    rows[4][0] = "blot"
    said = run("new", "rectangular", "mine.toml", "--like", write(as_csv([["p", "k"], *rows])), "--set", "n=15").err
    assert "covers 9 of the 10 figures" in said and "1 figure in line 6" in said
    assert "covers 9 of the 10 figures" in run("show", "mine.toml").out


def test_panels_with_rows_of_their_own_are_not_crossed(run, write, spec):
    panels = {2: [1, 2, 3, 4], 3: [1.5, 2.5, 3.5, 4.5]}
    page = "\n\n".join(f"c = {c}\nx,y\n" + "\n".join(f"{x},{c * x * x:.3f}" for x in xs) for c, xs in panels.items())
    assert "its own rows" in run("new", spec(SQUARES), "mine.toml", "--like", write(page)).err
    frame = tablegen.load("mine.toml").frame
    assert list(zip(frame.c, frame.x, strict=True)) == [(c, x) for c, xs in panels.items() for x in xs]


def test_cells_that_the_page_leaves_blank_stay_blank(run, write, spec):
    page = "x,c = 2,c = 3\n1,2.000,\n2,8.000,12.000\n3,18.000,27.000\n4,,48.000"
    run("new", spec(SQUARES), "mine.toml", "--like", write(page))
    rows = [line.split() for line in run("show", "mine.toml").out.splitlines()]
    assert ["1", "2.000"] in rows and ["4", "48.000"] in rows


def test_the_order_of_columns_and_the_places_of_the_stub_are_kept(run, write):
    rows = [[p, j, k] for p, k, j, _ in constants(15, [0.004, 0.008, 0.012])]
    run("new", "rectangular", "mine.toml", "--like", write(as_csv([["p", "j", "k"], *rows])), "--set", "n=15")
    assert ["0.0080", f"0{rows[1][1]}", f"0{rows[1][2]}"] in map(str.split, run("show", "mine.toml").out.splitlines())
