"""Tables and books in other units. The expected figures come from equilibrium in exact metric numbers."""

import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from helpers import OURS, TREATISE, csv_rows, half_away, saved

import tablegen
from tablegen.web.server import create_app

CUSTOMARY = re.compile(r"\b(?:psi|lb|kip|ft|inch|inches|foot(?! of)(?!\.))\b|[0-9]\u00a0in\b|\(in²?\)")


@pytest.mark.parametrize(("units", "stresses"), [("si", [3.5, 4, 4.5, 5, 5.5, 6]), ("kgf", [35, 40, 45, 50, 55, 60])])
def test_table_11_on_a_round_metric_grid(units, stresses):
    rows = csv_rows(tablegen.load("11", units=units))
    assert sorted({float(row["f_c"]) for row in rows}) == stresses
    for row in rows:
        f_c, f_s, n = (Fraction(row[name]) for name in ("f_c", "f_s", "n"))
        k = f_c / (f_c + f_s / n)  # The strains at the top and at the steel lie on one line.
        thrust = f_c * k / 2
        moment = thrust * (1 - k / 3)
        assert (row["k"], row["p"]) == (half_away(k, 3), half_away(thrust / f_s, 4))
        assert row["C"] == f"{(Decimal(moment.denominator) / moment.numerator).sqrt():.3f}"


def test_metric_slabs_and_bars():
    slabs = tablegen.load("slab-loads", units="si").frame.set_index(["p", "d", "span"])
    k = (0.06**2 + 2 * 0.06) ** 0.5 - 0.06
    newton_metres_in_a_metre = 0.004 * 1000 * 100 * 120 * (1 - k / 3) * 0.1
    assert slabs.w[0.004, 100, 3] == pytest.approx(10 * newton_metres_in_a_metre / 3**2 / 1000)
    (bar,) = (row for row in csv_rows(tablegen.load("bars", units="kgf")) if row["bar"] == "20")
    assert (bar["A_r"], bar["w_r"]) == ("3.142", "2.466")  # As in every metric handbook.


@pytest.mark.parametrize("units", ["si", "kgf"])
@pytest.mark.parametrize("name", TREATISE + OURS)
def test_every_ready_table_has_its_own_grid_and_no_customary_unit(name, units, caplog):
    page = str(tablegen.load(name, units=units))
    assert not CUSTOMARY.search(page) and "Converted" not in page and caplog.messages == []


def test_the_former_metric_table_keeps_its_name_and_its_figures():
    released = Path(__file__).parents[1] / "released" / "table_specs" / "table-11-si.toml"
    assert csv_rows(tablegen.load("table-11-si")) == csv_rows(tablegen.load(released))


def test_a_spec_with_no_metric_grid_is_converted_and_says_so(spec, caplog):
    own = spec("""[inputs]\nh = { from = 4, to = 8, step = 1, unit = "in" }\nb = ["12 in", "12.2 in"]
        [formulas]\nd = "h - 1"\nA = "b * d"\nfeet = "h / 12"
        [values]\nd = { places = 1, unit = "in", mark = { when = "d > 6", note = "Deep." } }\nA = {}\nfeet = {}""")
    table = tablegen.load(own, units="si")
    assert (sorted(set(table.frame.h)), sorted(set(table.frame.b))) == ([100, 125, 150, 175, 200], [300, 310])
    assert table.frame.iloc[0][["d", "A", "feet"]].tolist() == pytest.approx([74.6, 300 * 74.6, 100 / 304.8], 1e-4)
    assert "Converted from US units" in str(table) and re.findall(r"([0-9]+)\*", str(table)) in (
        ["200"],
        ["175", "175"],
    )
    assert "A has no unit, and is given in SI units" in caplog.text


def test_a_value_in_another_systems_unit_is_converted():
    page = str(tablegen.load("11", f_c="4,5 MPa"))
    assert "MPa" not in page and "580.151" in page
    assert not CUSTOMARY.search(str(tablegen.load("slab", units="si", span="6, 8 ft", h="5 in")))


def test_the_command_python_and_the_browser_make_one_book_that_says_how_it_differs(run):
    assert run("build", "--units", "si", "--set", "n=10", "--set", "f_c=4,5,6", "--format", "html").code == 0
    book = tablegen.book(units="si", n=10, f_c=[4, 5, 6])
    page = Path("output/treatise.html").read_text("utf-8")
    assert len(book.tables) == len(TREATISE) and saved(book, "html").read_text("utf-8") == page
    assert create_app().test_client().get("/book/download.html?units=si&n=10&f_c=4,5,6").text == page
    cover, contents = page.split("</nav>")[0].split("<nav>")
    assert "n = 10; stress in concrete 4, 5 and 6\u00a0MPa, in SI units" in cover
    assert contents.count("in SI units") == len(TREATISE) and contents.count("n = 10") == 5
    before_the_quotations = page.rpartition("Appendix B")[0].split("</style>")[1]
    assert not CUSTOMARY.search(re.sub("<[^>]*>", " ", before_the_quotations))


@pytest.mark.parametrize("query", ["ticked=1", "tables=mine.toml", "n=0", "tables=table-1&n=12", "paper=a9"])
def test_the_page_for_a_book_says_what_is_wrong(query):
    page = create_app().test_client().get(f"/book?{query}")
    assert page.status_code == 400 and "download.pdf" not in page.text and "--" not in re.sub("<[^>]*>", "", page.text)
