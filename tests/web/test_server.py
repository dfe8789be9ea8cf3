"""What the local page refuses, and what it keeps apart."""

import csv
import io
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from helpers import OURS, TREATISE, crossed, csv_rows, saved, usually
from scanning import constants

import tablegen
from tablegen.render.formats import FORMATS
from tablegen.solvers import SOLVERS

TYPED = "p,n,k\n.005,15,.319\n.010,15,.481"


def checked(client, **form):
    response = client.post("/check", data=form, follow_redirects=True)
    while "<progress" in response.text:
        response = client.get(response.request.path)
    return response


@pytest.mark.parametrize("host", ["example.test", "localhost.example.test", "127.0.0.1.example.test:80"])
def test_another_host_name_is_refused(client, host):
    assert client.get("/", headers={"Host": host}).status_code == 403


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://example.test"},
        {"Origin": "http://localhost:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "same-site"},
        {"Referer": "http://localhost.example.test/"},
    ],
)
def test_a_post_from_another_site_is_refused(client, headers):
    assert client.post("/check", data={"text": TYPED}, headers=headers).status_code == 403
    assert client.get("/", headers=headers).status_code == 200
    assert client.get("/", headers=headers | {"Sec-Fetch-Dest": "image"}).status_code == 403


def test_no_path_that_a_request_names_is_opened(client):
    Path("mine.toml").write_text('format = 1\ntitle = "Secret"\ninputs.p = 1\nformulas.k = "p"')
    assert client.get("/tables/mine.toml").status_code == 404
    assert "Unknown table or solver" in checked(client, text=TYPED, against="mine.toml").text
    assert checked(client, text="mine.toml").status_code == 400


def test_a_spec_of_ones_own_can_be_uploaded(client):
    spec = io.BytesIO(b'format = 1\ntitle = "Squares"\ninputs.x = 1\nformulas.y = "x**2"'), "squares.toml"
    assert "against squares: Of 2 figures, 2 agree" in checked(client, text="x,y\n2,4\n3,9", spec=spec).text


def test_the_commands_limits_hold(client):
    response = client.get("/tables/table-12?p=1e-6:0.1:1e-6")
    assert response.status_code == 400 and "typeset figures is over the limit" in response.text
    assert client.get("/tables/table-12/download.pdf?p=1e-6:0.1:1e-6").status_code == 400


def test_users_text_stays_text(client):
    markup = '"><script>alert(1)</script>'
    upload = io.BytesIO(f"{TYPED}\n.02,15,.5".encode()), markup.replace('"', "'")
    pages = [client.get("/tables/table-12", query_string={"n": markup, markup: 1}), checked(client, text=markup)]
    for page in [*pages, checked(client, file=upload, against="table-12")]:
        assert "&lt;script&gt;alert" in page.text and "<script>" not in page.text


def test_a_typed_figure_can_be_corrected(client):
    first = checked(client, text=TYPED, against="table-12")
    form = {"text": TYPED, "against": "table-12", "cell-2-2": ".418"}
    assert 'name="printed" value=".481"' in first.text
    assert "2 agree" in client.post(first.request.path, data=form, follow_redirects=True).text
    assert "1 differs" in client.get(first.request.path).text


def test_requests_at_the_same_time_keep_to_themselves(client):
    def ask(n):
        own = client.application.test_client()
        text = "\n".join(f"{p},{k}" for p, k, _, _ in constants(n, [step / 1000 for step in range(1, n)]))
        verdict = checked(own, text=f"p,k\n{text}", against="rectangular", set=f"n={n}").text
        return f"Of {n - 1} figures, {n - 1} agree" in verdict, own.get(f"/tables/table-12/download.csv?n={n}").text

    with ThreadPoolExecutor(6) as pool:
        for n, (passed, table) in enumerate(pool.map(ask, range(8, 20)), start=8):
            assert passed and table.splitlines()[10] == f"0.01,{n},0{constants(n, [0.01])[0][1]}"


@pytest.mark.parametrize("name", TREATISE + OURS)
def test_each_table_opens_and_its_spec_gives_it_again(client, name, undrawn):
    assert client.get(f"/tables/{name}").status_code == client.get(f"/tables/{name}/figures/1").status_code == 200
    Path("mine.toml").write_bytes(client.get(f"/tables/{name}/download.toml").data)
    assert csv_rows(tablegen.load("mine.toml")) == csv_rows(tablegen.load(name))


def test_a_changed_spec_keeps_its_units(client):
    Path("mine.toml").write_bytes(client.get("/tables/slab-loads/download.toml?span=3:4:0.5 m&d=4 1/4&n=12").data)
    assert csv_rows(tablegen.load("mine.toml")) == csv_rows(tablegen.load("slab-loads", span="3:4:0.5 m", d=4.25, n=12))


@pytest.mark.parametrize("extension", FORMATS)
def test_each_format_is_what_the_command_writes(client, run, extension):
    run("build", "1", "--set", "k=0.2, 0.3", "--format", extension)
    assert (
        client.get(f"/tables/table-1/download.{extension}?k=0.2, 0.3").data
        == Path(f"output/table-1.{extension}").read_bytes()
    )


def test_a_busy_port_gets_a_clear_message(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert run("serve", "--port", port, "--no-browser").refused(f"port {port} is in use", "--port")


@pytest.fixture
def undrawn(monkeypatch):
    """Formulas stand as text, as those too long to draw do. Drawing them takes most of a page's time."""
    monkeypatch.setattr("tablegen.render.equations._LONGEST_DRAWN", 0)


@pytest.mark.parametrize(("name", "units"), crossed(SOLVERS, ["us", "si", "kgf"]))
def test_each_solver_has_a_member_and_a_table_with_no_code_of_its_own(client, name, units, undrawn):
    assert 'class="answer"' in client.get(f"/solvers/{name}?units={units}").text
    assert client.get(f"/solvers/{name}/table?units={units}").status_code == 200


@pytest.mark.parametrize(("name", "units"), crossed(usually(list(SOLVERS)[::4], SOLVERS), ["us", "si", "kgf"]))
def test_the_spec_of_a_solvers_table_gives_it_again(client, name, units):
    Path("mine.toml").write_bytes(client.get(f"/solvers/{name}/table/download.toml?units={units}").data)
    expected = client.get(f"/solvers/{name}/table/download.md?units={units}").text
    assert saved(tablegen.load("mine.toml"), "md").read_text("utf-8") == expected


def test_an_alternative_takes_the_place_of_the_inputs_that_it_stands_for(client):
    query = "b=12&d=20&count=4&bar=%236&f_c=650&f_s=16000&n=15"
    assert "1.767" in client.get(f"/solvers/beam-capacity?{query}").text  # four bars of 3/4 in
    assert client.get(f"/solvers/beam-capacity/table?{query.replace('count=4', 'count=2,3,4')}").status_code == 200


def test_an_uploaded_spec_can_be_changed_and_its_text_stays_text(client):
    spec = b'format = 1\ntitle = "<script>"\ninputs.x = [1, 2]\nformulas.y = "x**2"'
    page = client.post("/specs", data={"spec": (io.BytesIO(spec), "mine.toml")}, follow_redirects=True)
    assert "&lt;script&gt;" in page.text and "<script>" not in page.text
    assert client.get(f"{page.request.path}/download.csv?x=3 to 5 by 1&show.y=0 places").text.split() == [
        "x,y",
        "3,9",
        "4,16",
        "5,25",
    ]
    assert client.get("/specs/unknown").status_code == 404
    assert client.post("/specs", headers={"Origin": "http://example.test"}).status_code == 403


@pytest.mark.parametrize("query", ["place.n=left", "show.k=many", "show.q=3 places", "units=furlongs", "q=1"])
def test_a_bad_choice_gets_a_message(client, query):
    response = client.get(f"/solvers/rectangular/table/download.csv?show.j=none&{query}")
    assert response.status_code == 400 and 'class="column error"' in response.text


def test_a_large_upload_is_not_written_to_disk(client, monkeypatch):
    monkeypatch.setattr("tempfile.TemporaryFile", None)
    upload = io.BytesIO((TYPED + ("\n" + " " * 99) * 6_000).encode()), "large.csv"
    assert "1 differs" in checked(client, file=upload, against="table-12").text


def test_the_script_has_its_type_whatever_the_system_says(client, monkeypatch):
    monkeypatch.setattr("mimetypes.guess_type", lambda *_: ("text/plain", None))
    assert client.get("/static/page.js").mimetype == "text/javascript"


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("400 to 900", range(400, 901, 50)),
        ("from 0.4 to 0.6 ksi in steps of 0.1", [400, 500, 600]),
        ("500 to 700 by 100", [500, 600, 700]),
    ],
)
def test_a_range_in_words(text, values):
    assert sorted(set(tablegen.load(2, f_c=text).frame.f_c)) == list(values)


def test_without_scripts_the_chosen_way_of_giving_steel_is_used(client):
    both = "/solvers/beam-capacity?b=12&d=22&A_s=2&f_c=650&f_s=16000&n=15&bars=3-%236"
    assert "Correct one, or give either" in client.get(both).text
    assert "1.32536" in client.get(f"{both}&by.A_s=other").text  # Three bars of 3/4 in have this area.


def test_a_field_may_hold_a_formula(client):
    table = client.get("/solvers/balanced/table/download.csv?units=si&f_c=5,7&f_s=140&n=280/(3*f_c)").text
    assert [row["k"] for row in csv.DictReader(table.splitlines())] == ["0.400", "0.400"]


def test_a_bare_span_in_an_address_is_in_inches_unless_its_field_says_feet(client):
    address = "/solvers/beam-rating?b=12&d=22&A_s=2.5&f_c=650&f_s=16000&n=15&span="
    assert 'value="240 in"' in client.get(f"{address}240").text
    assert all(
        "1390\u00a0lb/ft" in client.get(address + span).text for span in ("240", "20&in.span=ft", "240 in&in.span=ft")
    )


def test_a_fold_is_open_only_if_it_has_a_value(client):
    address = "/solvers/beam-capacity?b=36&d=22&A_s=2.5&f_c=650&f_s=16000&n=15"
    assert [client.get(address + more).text.count('class="fold" open') for more in ("", "&t=4&b_prime=12")] == [0, 1]


def test_without_scripts_bars_that_are_hidden_are_not_used(client):
    address = "/solvers/beam-capacity?b=12&d=22&A_s=2.5&f_c=650&f_s=16000&n=15&bar=1&count=9&by.A_s=own"
    assert "667\u00a0000" in client.get(address).text


def test_the_columns_form_opens_with_a_load(client):
    assert "75\u00a0900\u00a0lb" in client.get("/solvers/column").text  # 450 × (144 + 14 × 1.767)


def test_a_members_table_shows_its_answers_and_its_csv_has_every_result(client):
    query = "h=4,5,6&d=h-1&spacing=6&span=6 to 12 ft by 2"
    assert client.get(f"/solvers/slab/table?{query}").text.count("/figures/") == 3 * 4 * 2
    assert {"k", "j", "live"} <= set(client.get(f"/solvers/slab/table/download.csv?{query}").text.split()[0].split(","))


@pytest.mark.parametrize("text", ["", "<b>x</b>,y\n1,2", "b,d\n", "\0"])
def test_a_bad_schedule_gets_a_message_and_stays_text(client, text):
    response = client.post("/schedule", data={"text": text, "solver": "beam-rating"}, follow_redirects=True)
    assert response.status_code == 400 and 'role="alert"' in response.text and "<b>x" not in response.text


def test_a_schedule_opens_no_file_of_this_machine(client, spec):
    data = {"text": "x\n1", "solver": str(spec('inputs.x = 1\nformulas.y = "x"'))}
    assert "Unknown solver" in client.post("/schedule", data=data, follow_redirects=True).text
