"""What was released keeps working. What is in released/ is never edited.

It has the first specs of format 1, a spec of the keys added later, and specs that list every phrase of the solvers that
have since grown. Each folder of templates is named for the commit that it was copied from.
"""

import hashlib
import re
import shutil
import tomllib
from pathlib import Path

import pytest
from helpers import TREATISE, crossed, csv_rows, saved
from pypdf import PdfReader

import tablegen
from tablegen.render.style import ENGINES

RELEASED = Path(__file__).parent / "released"
DIGESTS = dict(line.split()[::-1] for line in (RELEASED / "figures.sha256").read_text().splitlines())


@pytest.mark.parametrize("name", [name.removesuffix(".csv") for name in DIGESTS])
def test_a_spec_of_format_1_gives_the_figures_that_it_gave(name):
    table = tablegen.load(RELEASED / "table_specs" / f"{name}.toml")
    written = saved(table, "csv").read_bytes()
    released_columns = re.sub(rb",[a-z -]*\n", b"\n", written) if b",conditions\n" in written else written
    assert hashlib.sha256(released_columns).hexdigest() == DIGESTS[f"{name}.csv"]
    assert ("none is copied" in " ".join(str(table).split())) == (name in TREATISE)


def test_the_later_keys_still_shape_the_page():
    text = str(tablegen.load(RELEASED / "table_specs" / "every-later-key.toml"))
    assert all(words in text for words in ("Beispiel", "M20", "0,394", "Druckzone"))  # k = 91 / 231


def test_the_keys_of_handbook_tables_still_shape_the_page():
    text = str(tablegen.load(RELEASED / "table_specs" / "keys-of-handbook-tables.toml"))
    assert text.count("196") == 2 and "4-#8" in text and "Interpolation" not in text


@pytest.mark.parametrize("path", sorted(RELEASED.glob("reworded/*.toml")), ids=lambda path: path.stem)
def test_a_spec_that_rewords_every_phrase_still_opens_with_its_own_columns(path):
    keys = tomllib.loads(path.read_text("utf-8"))
    assert {*keys["inputs"], *keys["values"]} <= set(tablegen.load(path).frame)


def test_the_keys_for_rounding_codes_and_other_units_still_shape_the_table():
    rows = csv_rows(tablegen.load(RELEASED / "table_specs" / "keys-of-other-units.toml", units="si"))
    assert [(row["M"], row["conditions"]) for row in rows] == [("1.7", ""), ("9.2", "large")]  # 1.6875 and 9.1875


def test_a_spec_keeps_a_name_that_its_solver_has_since_gained(spec):
    body = 'solver = "column"\n[inputs]\nf_c = 450\np = 0.01\nn = 15\nb = 10\n[formulas]\nP = "f * b**2"\n'
    assert tablegen.load(spec(f"{body}[values]\nP = {{ places = 0 }}")).frame.P[0] == pytest.approx(450 * 1.15 * 100)


def test_a_spec_keeps_its_own_stirrups_and_its_own_bars(spec):
    body = 'solver = "beam-rating"\n[inputs]\nb = 12\nd = 22\nspan = 144\nf_c = 650\nf_s = 16000\nn = 15\n'
    body += "stirrups = 0.22\nbar = 1\ncount = 3\n"
    body += '[formulas]\nA_s = "count * bar**2"\nlegs = "2 * stirrups"\n[values]\nlegs = {}\nw_m = {}'
    (row,) = tablegen.load(spec(body)).frame.itertuples()
    assert (row.A_s, row.legs) == (3, 0.44) and row.w_m > 0


def test_a_released_spec_named_for_its_solver_works_to_the_figure_of_its_cell(run):
    shutil.copy(RELEASED / "reworded" / "slab.toml", "slab.toml")
    (cell,) = (row["w"] for row in csv_rows(tablegen.load("slab.toml")) if row["spacing"] == "8")
    assert cell == "139" and f"w = {cell} lb" in run("calc", "slab.toml", "spacing=8").out  # Example 10 has 138.9.


FOLDERS = sorted(path.name for path in RELEASED.glob("templates_*"))


@pytest.mark.parametrize(("folder", "engine"), crossed(FOLDERS, ENGINES), indirect=["engine"])
def test_the_whole_folder_of_templates(run, engine, folder):
    templates = "--templates", RELEASED / folder, "--engine", engine
    assert run("build", "2", "--book", "Mine", "--format", "pdf,html,tex", *templates).code == 0
    text = "".join(page.extract_text() for page in PdfReader("output/book.pdf").pages)
    assert all(words in text for words in ("0.349", "along", "Chart for Table 2"))
    assert all(words in Path("output/book.html").read_text("utf-8") for words in ("0.349", "along", "Chart for"))
    assert run("calc", "rectangular", "p=0.01", "n=15", "--report", "sheet.pdf", *templates).code == 0
    Path("k.csv").write_text("p,n,k\n.005,15,.319\n.010,15,.481")
    assert run("check", "12", "k.csv", "--report", "errata.pdf", *templates).code == 1
    assert "transposed" in PdfReader("errata.pdf").pages[0].extract_text()


# Many files are alike in several releases, and each content is tried once.
DISTINCT = {
    (path.name, path.read_bytes()): str(path.relative_to(RELEASED)) for path in sorted(RELEASED.glob("templates_*/*"))
}


@pytest.mark.parametrize("file", DISTINCT.values())
def test_any_one_template_among_the_present_ones(run, quick_engine, file):
    Path("mine").mkdir()
    shutil.copy(RELEASED / file, "mine")
    formats = {"print": "pdf", "table": "tex,html", "screen": "html", "tables": "html"}.get(Path(file).stem, "pdf,html")
    style = "--templates", "mine", "--engine", quick_engine
    assert run("build", "2", "--set", "n=15", "--book", "Mine", "--format", formats, *style).code == 0
