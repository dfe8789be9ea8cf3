"""Pages that are cut on their printed rules, and the dirt around a table that must not become part of it."""

import pytest
from PIL import Image, ImageDraw
from scanning import TIGHT, constants, drawn, with_gutter_shadow, with_margin_specks, worn

import tablegen

RATIOS = [step / 1000 for step in range(2, 18)]
TABLE = [["p", "k", "j"], *(row[:3] for row in constants(15, RATIOS))]
HALVES = [TABLE[0] * 2, *(left + right for left, right in zip(TABLE[1:9], TABLE[9:], strict=True))]


def counts(page, against="rectangular", **inputs):
    page.save("page.png")
    summary = tablegen.check(against, "page.png", **inputs or {"n": 15}).summary
    return {verdict: count for verdict, count in summary.items() if count}


def test_columns_whose_rules_all_but_touch_the_digits_are_kept_apart():
    assert counts(worn(drawn(HALVES, dots=300, padding=TIGHT), dots=300)) == {"agrees": 32}


def test_a_misprint_between_tight_rules_is_found():
    rows = [list(row) for row in HALVES]
    rows[5][1] = ".844"
    assert counts(drawn(rows, dots=300, padding=TIGHT)) == {"agrees": 31, "differs": 1}


def test_broken_rules_still_part_the_columns():
    page = drawn(HALVES, dots=300, padding=2 * TIGHT)
    plain = drawn(HALVES, dots=300, padding=2 * TIGHT, ruled=False)
    for top in range(400, page.height, 130):
        page.paste(plain.crop((0, top, page.width, top + 35)), (0, top))
    assert counts(page) == {"agrees": 32}


def test_rules_need_not_be_parallel():
    page = drawn(HALVES, dots=300, padding=2 * TIGHT)
    width, height = page.size
    corners = (0, 0, -12, height, width + 12, height, width, 0)
    page = page.transform(page.size, Image.Transform.QUAD, corners, Image.Resampling.BICUBIC, fillcolor=245)
    assert counts(page) == {"agrees": 32}


@pytest.mark.parametrize("spoil", [with_margin_specks, with_gutter_shadow])
def test_dirt_beside_the_frame_is_no_column(spoil):
    assert counts(spoil(drawn(HALVES))) == {"agrees": 32}


def test_a_mix_is_read_with_its_colons(spec, run):
    parts = spec('inputs = { s = [1], g = [1] }\nformulas.y = "100 / (1 + s + g)"\nvalues.y.places = 2')
    mixes = [(1, 2), (2, 3), (2, 4), (3, 5), (3, 6), (4, 8)]
    drawn([["Mix", "y"], *([f"1:{s}:{g}", f"{100 / (1 + s + g):.2f}"] for s, g in mixes)], dots=300).save("page.png")
    assert "1:2:4" in run("read", "page.png").out and tablegen.check(parts, "page.png").passed


def test_a_figure_typed_alone_over_a_doubtful_one_is_judged_as_typed(run, tmp_path):
    page = drawn(TABLE)
    ImageDraw.Draw(page).ellipse([245, 380, 275, 402], fill=20)
    page.save("page.png")
    run("read", "page.png", "-o", "cells.csv")
    lines = (tmp_path / "cells.csv").read_text("utf-8-sig").splitlines()
    blotted = next(index for index, line in enumerate(lines) if line.startswith(".0060"))
    for typed, verdict in [(".344", "agrees"), (".844", "differs"), ("344", "differs")]:
        lines[blotted] = f".0060,{typed},.885"
        (tmp_path / "cells.csv").write_text("\n".join(lines), "utf-8")
        assert tablegen.check("rectangular", "cells.csv", n=15).frame.verdict[8] == verdict
