"""Pages that are cut on their printed rules, and the dirt around a table that must not become part of it."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image, ImageDraw, ImageFont
from scanning import STIX, TIGHT, constants, drawn, with_gutter_shadow, with_margin_specks, worn

import tablegen
from tablegen.reading.scan.small_decimals import with_decimals_enlarged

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


def test_a_subheading_across_the_table_is_one_cell_where_the_rules_stop(run):
    rows = [HALVES[0], *HALVES[1:5], [""] * 6, *HALVES[5:]]
    page, em = drawn(rows, dots=300, padding=0.3), 9.5 * 300 / 72
    pen, baseline = ImageDraw.Draw(page), em * (6 + 6.5 * 1.35)
    pen.rectangle([0, baseline - 1.05 * em, page.width, baseline + 0.4 * em], fill=245)
    font = ImageFont.truetype(str(STIX), round(em))
    pen.text((page.width / 2, baseline), "For all of the beams in a floor, n = 15", anchor="ms", font=font, fill=20)
    page.save("page.png")
    run("read", "page.png", "-o", "cells.csv", "--against", "12")
    assert "For all of the beams in a floor" in Path("cells.csv").read_text("utf-8")


def test_decimals_in_smaller_type():
    page, large, small = Image.new("L", (900, 1100), 245), *(ImageFont.truetype(str(STIX), size) for size in (44, 32))
    pen = ImageDraw.Draw(page)
    for row, x in enumerate(range(11, 25)):
        whole, decimals = f"{x**0.5:.3f}".split(".")
        pen.text((300, 150 + 60 * row), str(x), anchor="rs", font=large, fill=20)
        pen.text((500, 150 + 60 * row), f"{whole}.", anchor="rs", font=large, fill=20)
        pen.text((501, 150 + 60 * row), decimals, anchor="ls", font=small, fill=20)
    page.save("page.png")
    Path("roots.toml").write_text('format = 1\ntitle = "Roots"\n[inputs]\nx = [2, 3]\n[formulas]\ny = "sqrt(x)"')
    assert tablegen.check("roots.toml", "page.png").summary["agrees"] == 14
    cutting = 255 - np.asarray(page.crop((455, 110, 570, 165)))
    assert with_decimals_enlarged(cutting).shape[1] > 1.15 * cutting.shape[1]
