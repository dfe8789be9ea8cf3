"""A page is a function of its address, and never shows or gives an answer that is not that of its form."""

import csv
import math
import os
import random
import re
import shutil
import time
import urllib.request
from pathlib import Path

import pandas as pd
import pytest
from browsing import downloaded
from helpers import csv_rows, numbers_in, saved, usually
from playwright.sync_api import expect

import tablegen

ROUNDS = usually(1, 14)  # Each has every kind of step once.
SCHEDULE = {"Mark": ["B1", "B2"], "b": [12, 10], "d": [22, 18], "Bars": ["3-#8", "2-#7"], "Span": [20, 14]}
_FIELDS = "Object.fromEntries(new FormData(document.getElementById('inputs')))"


def inputs_of(form, prefix=""):
    """The form's inputs as keywords, with the unit that each field shows."""
    own = {key.removeprefix(prefix): text for key, text in form.items() if key.startswith(prefix)}
    texts = {name: text for name, text in own.items() if text and "." not in name and name not in ("set", "solver")}
    units = {
        name: form.get(f"in.{prefix}{name}", "") for name, text in texts.items() if not re.search("[a-su-x]", text)
    }
    return {name: f"{text} {units.get(name, '')}".strip() for name, text in texts.items()}


def same_member(page, form):
    load = tablegen.load("beam-rating", **inputs_of(form)).frame.w_safe[0]
    shown = float(numbers_in(page.locator(".answer").inner_text())[0])
    assert 0.99 * load < shown <= load
    return lambda file: f"{load:.6g}" in numbers_in(file.read_text("utf-8"))


def same_table(name):
    def compare(page, form):
        table = tablegen.load(name, **inputs_of(form))
        rows = re.findall(r"<td[^>]*>(.*?)</td>", saved(table, "html").read_text("utf-8").split("</table>")[0])
        assert page.locator(".figures td").all_text_contents() == [re.sub("<[^>]*>", "", cell) for cell in rows]
        value = "k" if "p" in form else "live_safe"
        expected = [row[value] for row in csv_rows(table)]
        return lambda file: [row[value] for row in csv.DictReader(file.read_text().splitlines())] == expected

    return compare


def same_schedule(page, form):
    frame = pd.DataFrame(SCHEDULE).rename(columns={"Span": f"Span ({form['unit.Span'] or 'in'})"})
    shared = inputs_of(form, "all.") | dict(pair.split("=") for pair in form["set"].split("; "))
    loads = tablegen.calc("beam-rating", frame, **shared)["w_safe (lb/ft)"].tolist()
    assert page.locator("#results > .scrolls td.number").all_text_contents() == [
        str(math.floor(load)) for load in loads
    ]
    return lambda file: pd.read_csv(file)["w_safe (lb/ft)"].tolist() == loads


def same_book(page, form):
    book = tablegen.book("12", **{name: text for name, text in inputs_of(form).items() if name in ("n", "units")})
    assert page.locator("#drawn li").all_text_contents() == [
        " ".join(str(book.tables[0]).split("═")[0].split("\nRatio")[0].split())
    ]
    return lambda file: file.read_bytes() == saved(book, "html").read_bytes()


def open_schedule(page, address):
    page.goto(f"{address}schedule")
    page.get_by_label("Or paste").fill(pd.DataFrame(SCHEDULE).to_csv(index=False))
    page.get_by_role("button", name="Calculate").click()
    return f"{page.url}&set=n=15&all.f_c=650&all.f_s=16000"


# Each page's address, what may be typed or chosen in its fields, and its comparison with Python.
WALKS = {
    "member": (
        "solvers/beam-rating",
        {
            "span": ["18 ft 6 in", "5 m"],
            "n": ["12", "15"],
            "support": ["simple", "cantilever"],
            "stirrups": ["yes", "no"],
        },
        same_member,
    ),
    "ready table": ("tables/table-12?p=0.01,+0.02", {"n": ["7", "9, 25", "10-14"], "p": ["1%, 2%"]}, same_table("12")),
    "solver table": (
        "solvers/slab/table?h=5,6&d=h-1&spacing=6",
        {"n": ["12", "10, 15"], "d": ["h - 1 in", "h - 30 mm"], "support": ["simple", "continuous"]},
        same_table("slab"),
    ),
    "book": ("book?tables=table-12", {"n": ["7", "9, 25"], "paper": ["A4", "Letter"]}, same_book),
    "schedule": (
        "",
        {"all.f_c": ["500", "4 MPa"], "set": ["n=12", "n=15; support=simple"], "unit.Span": ["ft", "in"]},
        same_schedule,
    ),
}


@pytest.mark.parametrize("name", WALKS)
def test_a_random_walk(page, address, name):
    start, choices, compare = WALKS[name]
    chance = random.Random(name)
    page.goto(address + start if start else open_schedule(page, address))
    first = page.evaluate("navigation.currentEntry.index")

    def edit():
        field, texts = chance.choice(list(choices.items()))
        element = page.locator(f"#inputs [name='{field}']")
        is_a_menu = element.evaluate("element => element.tagName") == "SELECT"
        element.select_option(label=chance.choice(texts)) if is_a_menu else element.fill(chance.choice(texts))

    steps = ["edit", "edit and download", "units", "back", "reload"] * ROUNDS
    chance.shuffle(steps)
    for step in steps:
        file = None
        if step.startswith("edit"):
            edit()
            file = downloaded(page, "HTML" if name in ("member", "book") else "CSV") if "download" in step else None
        elif step == "units" and page.locator(".units a").count():
            with page.expect_navigation():
                chance.choice(page.locator(".units a:not([aria-current])").all()).click()
        elif step == "back" and page.evaluate("navigation.currentEntry.index") > first:
            with page.expect_event("load"):
                page.evaluate("history.back()")
        elif step == "reload":
            before = page.evaluate(_FIELDS)
            page.reload()
            assert inputs_of(page.evaluate(_FIELDS)).keys() == inputs_of(before).keys()
        expect(page.locator("body")).not_to_have_class(re.compile("is-stale"))
        is_right = compare(page, page.evaluate(_FIELDS))
        assert file is None or is_right(file), step


def test_an_answer_is_marked_while_it_is_stale_and_a_slow_reply_never_replaces_a_newer_one(page, address):
    page.goto(f"{address}tables/table-12?p=0.01")
    held = []
    page.route(lambda url: "n=7&" in url, lambda route: held.append(route))
    with page.expect_request(lambda request: "n=7&" in request.url):
        page.locator("#in-n").fill("7")
    expect(page.get_by_text("Out of date")).to_be_visible()
    page.locator("#in-n").fill("25")
    expect(page.locator(".figures td")).to_have_text(["0.500"])  # np = 1/4
    held[0].continue_()
    page.wait_for_timeout(200)
    expect(page.locator(".figures td")).to_have_text(["0.500"])
    expect(page.get_by_text("Out of date")).to_be_hidden()


def test_long_work_stops_when_it_is_cancelled(page, address):
    page.goto(f"{address}tables/table-12?p=0.01")
    page.evaluate("document.getElementById('download-1').search = 'p=1e-6:0.06:1e-6'")  # This PDF would take minutes.
    page.get_by_text("Download", exact=True).click()
    with page.expect_request("**/download.pdf*") as asked:
        page.get_by_role("link", name="PDF", exact=True).click()
    page.get_by_role("button", name="Cancel").click()
    for _ in range(200):
        with urllib.request.urlopen(f"{address}work/{asked.value.headers['work']}") as reply:
            if b'"Working"' in reply.read():  # This is what is said of work that is not under way.
                return
        time.sleep(0.1)
    pytest.fail("the work went on")


def test_back_in_firefox_shows_the_form_of_its_address(address):
    from marionette_driver import Wait
    from marionette_driver.marionette import Marionette

    if not (program := shutil.which("firefox-esr") or shutil.which("firefox")):
        assert not os.environ.get("CI")
        pytest.skip("Firefox is not installed")
    firefox = Marionette(bin=program, headless=True, port=0, gecko_log=str(Path("firefox.log").absolute()))
    try:
        firefox.start_session()

        def shows(support):
            script = "return [document.getElementById('in-support').value, document.querySelector('.answer').innerText]"

            def agrees(_):
                chosen, answer = firefox.execute_script(script)
                return chosen == support and re.search(f"taken as (a )?{support}", answer)

            return Wait(firefox, timeout=20, ignored_exceptions=Exception).until(agrees)

        firefox.navigate(f"{address}solvers/beam-rating")
        firefox.find_element("xpath", "//option[.='cantilever']").click()
        assert shows("cantilever")
        firefox.navigate(address)
        firefox.go_back()
        assert shows("cantilever")
        firefox.execute_script("history.back()")
        assert shows("continuous")
        firefox.execute_script("history.forward()")
        assert shows("cantilever")
    finally:
        firefox.quit(in_app=False)
        firefox.cleanup()
