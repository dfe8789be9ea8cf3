"""What was released keeps working. released/ has the specs and templates of commit e1cf7ea, and is never edited."""

import hashlib
import shutil
from pathlib import Path

import pytest
from helpers import TREATISE, saved
from pypdf import PdfReader

import tablegen

RELEASED = Path(__file__).parent / "released"
DIGESTS = dict(line.split()[::-1] for line in (RELEASED / "figures.sha256").read_text().splitlines())


@pytest.mark.parametrize("name", [name.removesuffix(".csv") for name in DIGESTS])
def test_a_spec_of_format_1_gives_the_figures_that_it_gave(name):
    table = tablegen.load(RELEASED / "table_specs" / f"{name}.toml")
    assert hashlib.sha256(saved(table, "csv").read_bytes()).hexdigest() == DIGESTS[f"{name}.csv"]
    assert ("none is copied" in " ".join(str(table).split())) == (name in TREATISE)


def test_the_whole_folder_of_templates(run, engine):
    templates = "--templates", RELEASED / "templates", "--engine", engine
    assert run("build", "2", "--book", "Mine", "--format", "pdf,html,tex", *templates).code == 0
    text = "".join(page.extract_text() for page in PdfReader("output/book.pdf").pages)
    assert all(words in text for words in ("0.349", "along", "Chart for Table 2"))
    assert all(words in Path("output/book.html").read_text("utf-8") for words in ("0.349", "along", "Chart for"))
    assert run("calc", "rectangular", "p=0.01", "n=15", "--report", "sheet.pdf", *templates).code == 0


@pytest.mark.parametrize("file", sorted(path.name for path in (RELEASED / "templates").iterdir()))
def test_any_one_template_among_the_present_ones(run, file):
    Path("mine").mkdir()
    shutil.copy(RELEASED / "templates" / file, "mine")
    assert run("build", "2", "--book", "Mine", "--format", "pdf,html,tex", "--templates", "mine").code == 0
