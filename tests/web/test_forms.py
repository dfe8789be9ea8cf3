"""Forms take what people type, keep their meaning in other units, and speak in the page's own terms."""

import ast
import csv
import html
import io
import re
from urllib.parse import parse_qs, quote, urlsplit

import pytest
from helpers import ROOT

import tablegen
from tablegen.web.wording import as_text

SLAB = {"h": "4 to 6 by 1", "d": "h - 1", "bar": "1/2", "spacing": "6", "span": "6, 8", "in.span": "ft"}


def rows_of(client, solver, query):
    response = client.get(f"/solvers/{solver}/table/download.csv", query_string=query)
    return list(csv.DictReader(response.text.splitlines()))


def switched(client, path, query, units):
    link = re.search(f'id="units-{units}"[^>]* href="([^"]*)"', client.get(path, query_string=query).text)[1]
    return {name: texts[0] for name, texts in parse_qs(urlsplit(html.unescape(link)).query).items()}


def test_a_switch_of_units_keeps_the_table_and_comes_back_to_it(client):
    metric = switched(client, "/solvers/slab/table", SLAB, "si")
    assert (metric["d"], metric["bar"], metric["span"]) == ("h - 25.4", "12.7", "1.8288, 2.4384 m")
    loads = [
        tablegen.load("slab", **query).frame.w_safe
        for query in (metric, switched(client, "/solvers/slab/table", metric, "us"))
    ]
    assert loads[0].tolist() == pytest.approx((loads[1] * 0.04788026).tolist(), rel=1e-4)  # kN/m² in a lb/ft²
    assert [row["span"] for row in rows_of(client, "slab", SLAB)][:2] == ["6", "8"]


def test_a_formula_is_rewritten_for_other_units(client):
    query = {"units": "si", "f_c": "7", "f_s": "140", "n": "280 / (3 * f_c)"}
    assert tablegen.load("balanced", **switched(client, "/solvers/balanced", query, "kgf")).frame.k[0] == pytest.approx(
        0.4, 1e-4
    )


@pytest.mark.parametrize(
    ("name", "typed", "values"),
    [
        ("f_s", "16,000", [16000]),
        ("f_s", "12,000-16,000", range(12000, 16001, 500)),
        ("f_s", "14,000, 16,000", [14000, 16000]),
        ("f_c", "500,600", [500, 600]),
        ("f_c", "500-800", range(500, 801, 50)),
        ("bar", "0,5", [0.5]),
        ("span", "18-6", [18.5]),
        ("span", "6-10", [6 + step / 2 for step in range(9)]),
        ("d", "h - 1 1/2 in", [3.5]),
        ("density", "144", [144]),
    ],
)
def test_what_people_type_into_a_table(client, name, typed, values):
    rows = rows_of(client, "slab", {"spacing": "6", "in.span": "ft", "in.density": "lb/ft³", name: typed})
    assert sorted({float(row[name]) for row in rows}) == list(values)


def test_one_value_may_have_a_decimal_comma_unless_that_is_ambiguous(client):
    member = "/solvers/beam-review?b=12&d=22&n=15&"
    assert "3.5\u00a0in²" in client.get(f"{member}A_s=3,5&M=720,000").text
    assert "may be 1500 or 1.500" in client.get(
        "/solvers/beam-review?units=si&b=300&d=500&n=15&A_s=900&M=1,500&in.M=kN·m"
    ).text.replace("1500 kN·m", "1500")


def test_the_menus_show_the_precision_in_use(client):
    page = client.get("/solvers/slab/table", query_string=SLAB).text
    assert re.search(r'name="show.live_safe">\s*<option value="">0 places', page) and ">294<" in page


def test_an_error_stands_at_its_field_and_opens_its_fold(client):
    page = client.get("/solvers/beam-rating?b=12&d=22&A_s=2&span=144&f_c=650&f_s=16000&n=15&v_max=0").text
    assert re.search(r'id="error-v_max"[^>]*>0 is out of range', page) and page.count('class="fold" open') == 1


def test_no_message_in_the_source_names_a_flag_or_a_command_on_the_page():
    paths = (path for path in (ROOT / "tablegen").rglob("*.py") if not {"cli", "web"} & set(path.parts))
    nodes = (node for path in paths for node in ast.walk(ast.parse(path.read_text("utf-8"))))
    messages = [
        ast.unparse(node.exc.args[0])
        for node in nodes
        if isinstance(node, ast.Raise) and getattr(node.exc, "args", None)
    ]
    naming_flags = [
        text.removeprefix("f").strip("'\"").replace("{near}", "")
        for text in messages
        if re.search("--[a-z]|`tablegen", text)
    ]
    assert len(naming_flags) > 20
    assert [text for text in map(as_text, naming_flags) if re.search("--[a-z]|`tablegen", text)] == []


def test_each_limit_on_a_request_is_named(client):
    client.application.config.update(MAX_CONTENT_LENGTH=9000, MAX_FORM_MEMORY_SIZE=3000, MAX_FORM_PARTS=5)
    for words, data in [
        ("upload is", {"text": "x" * 10000}),
        ("pasted text", {"text": "x" * 4000}),
        ("fields", dict.fromkeys("abcdefg", "1")),
    ]:
        response = client.post("/check", data=data, content_type="multipart/form-data")
        assert response.status_code == 413 and words in response.text


def test_a_download_keeps_a_name_in_any_script(client):
    spec = io.BytesIO(b'format = 1\ntitle = "T"\ninputs.x = [1, 2]\nformulas.y = "x"'), "Балки.toml"
    path = client.post("/specs", data={"spec": spec}).location
    assert client.get(f"{path}/download.csv").headers["Content-Disposition"].endswith(quote("Балки.csv"))
