"""However a table is damaged, a misprint in the damaged place never passes. The examples are seeded."""

import pytest
from helpers import usually
from hypothesis import given, settings
from hypothesis import strategies as st
from printing import as_columns, as_csv, as_html, as_markdown, tidy_rows, wide_rows, wrong

from tablegen import InputError


def halves():
    heads, *rows = tidy_rows()
    return [heads * 2, *(left + right for left, right in zip(rows[:4], rows[4:], strict=True))]


TABLES = {
    "tidy": ("rectangular", {"n": 15}, tidy_rows()),
    "halves": ("rectangular", {"n": 15}, halves()),
    "with n": ("12", {}, [["p", "n", "k"], *([p, n, k] for n in ("12", "15") for p, k, _ in tidy_rows(int(n))[1:5])]),
    "wide": ("12", {}, wide_rows()),
    "wide, named": ("12", {}, wide_rows(head="n = {}")),
    "panels": ("rectangular", {}, [["n = 12"], *tidy_rows(12)[:5], ["n = 15"], *tidy_rows(15)[:5]]),
    "two blocks": ("12", {}, wide_rows((10, 12, 15))[:5] + wide_rows((20, 30, 40))[:5]),
}
DAMAGES = [
    lambda text: text.replace(".", "-"),
    lambda text: text.replace(".", " "),
    lambda text: text.replace(".", ""),
    lambda text: text.replace("0", "O").replace("1", "l"),
    lambda text: text[:-1] + "?" + text[-1:],
    lambda text: f"{text} sic",
    lambda text: f"about {text}",
    lambda text: f"[{text}]",
    lambda text: f"x{text}",
    lambda text: f"{text}..{text}",
    lambda text: "smudged",
    lambda text: "#REF!",
    lambda text: "?",
]


@st.composite
def damaged_tables(draw):
    against, inputs, rows = TABLES[draw(st.sampled_from(sorted(TABLES)))]
    rows = [list(row) for row in rows]
    body = [at for at, row in enumerate(rows) if row[0].startswith("0")]
    at = draw(st.sampled_from(body))
    heads = max(index for index in range(at) if rows[index][0] == "p")
    column = draw(st.sampled_from([place for place, head in enumerate(rows[heads]) if head not in ("p", "n")]))
    text = rows[at][column]
    rows[at][column] = text[:3] + str((int(text[3]) + 5) % 10) + text[4:]
    damage = draw(st.sampled_from(DAMAGES))
    damaged = draw(st.sampled_from(["cell", "row", "head", "heads", "joined", "lost cell", "extra cell", "caption"]))
    match damaged:
        case "cell":
            place = draw(st.integers(0, len(rows[at]) - 1))
            rows[at][place] = damage(rows[at][place])
        case "row" if damage("1") != "smudged" or {at - 1, at + 1} <= set(body):  # or it is one more row of heads
            rows[at] = list(map(damage, rows[at]))
        case "head":
            place = draw(st.sampled_from([0, column]))
            rows[heads][place] = draw(st.sampled_from([damage(rows[heads][place]), ""]))
        case "heads":
            rows[heads] = list(map(damage, rows[heads]))
        case "joined":
            rows[at] = [draw(st.sampled_from([" ", ";", "", "/"])).join(rows[at])]
        case "lost cell":
            del rows[at][0]
        case "extra cell":
            rows[at].insert(draw(st.integers(0, column)), "7")
        case "caption" if heads and len(rows[heads - 1]) == 1:
            rows[heads - 1] = [damage(rows[heads - 1][0])]
    return against, inputs, damaged, draw(st.sampled_from([as_csv, as_columns, as_markdown, as_html]))(rows)


@settings(max_examples=usually(40, 400))
@given(damaged_tables())
def test_a_misprint_in_a_damaged_place_never_passes(check, table):
    against, inputs, damaged, content = table
    try:
        result = check(against, content, **inputs)
    except InputError:
        assert damaged in ("head", "heads"), f"one damaged line got the file refused:\n{content}"
    else:
        assert not result.passed, f"{content}\n{result!r}"


@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("form", [as_csv, as_columns, as_markdown, as_html])
def test_the_undamaged_tables_pass_whole(check, name, form):
    against, inputs, rows = TABLES[name]
    result = check(against, form(rows), **inputs)
    assert (set(result.frame.verdict), result.not_compared) == ({"agrees"}, [])


@pytest.mark.parametrize(
    "row", ["0-010,0-481", "0.010 0.481", "0,010,0,481", "smudged,0.481", "illegible,blot", "0.481"]
)
@pytest.mark.parametrize("place", [2, 5])
def test_one_damaged_line_fails_and_leaves_the_rest_checked(check, row, place):
    lines = as_csv(row[:2] for row in tidy_rows()).splitlines()
    summary = check("rectangular", "\n".join([*lines[:place], row, *lines[place:]]), n=15).summary
    assert summary["agrees"] == 8 and summary["unreadable"] and not summary["differs"]


def test_a_column_whose_number_across_is_lost_is_judged_at_the_value_that_it_fits(check):
    rows = wide_rows()
    rows[0][4] = "blot"
    result = check("12", as_csv(rows))
    assert (result.summary["agrees"], result.passed) == (32, False)
    assert "reads 'blot', but its figures fit n = 20" in repr(result)


def test_figures_that_are_not_compared_are_counted_first_and_listed(check):
    rows = [
        [*row, cost]
        for row, cost in zip(tidy_rows(), ["Cost", *["31", "17", "52", "8", "44", "29", "63", "90"]], strict=True)
    ]
    result = check("rectangular", as_csv([*rows, ["Average", "0.39", "0.87", ""]]), n=15)
    assert result.passed and "(10 other figures not compared)" in repr(result).splitlines()[0]
    assert result.not_compared[0] == {
        "row": 2,
        "text": "31",
        "why": "The column 'Cost' fits no input or value of rectangular.",
    }


def test_another_table_on_the_page_is_named_and_left_alone(check):
    other = "Table 7. Prices\nSize,Cost,Load\n1,3.5,70\n2,4.1,95\n3,9.7,140"
    result = check("rectangular", f"{other}\n\nTable 8. Axes\n{as_csv(tidy_rows())}", n=15)
    assert (result.summary["agrees"], len(result.not_compared)) == (16, 9)
    assert "lines 3 to 5 ('Table 7. Prices')" in repr(result)


def test_a_blank_taken_as_above_is_stated_with_the_input_that_would_fit(check):
    result = check("12", "p,n,k\n.005,12,.292\n.005,,.245\n.005,15,.319")
    assert wrong(result) == {".245": "differs"}
    assert "taken as above for n in line 3" in repr(result) and "n = 8 would explain the row" in repr(result)


def test_a_unit_converted_is_stated(check):
    result = check("balanced", "f_c (MPa),f_s,n,k\n4.4816,16000,15,.379")
    assert result.passed and "f_c from MPa to psi" in repr(result)


def test_a_unit_over_a_plain_number_need_not_be_converted(check, spec):
    assert (
        check(spec('inputs.d = [10, 20]\nformulas.A = "pi/4*d**2"'), "d (mm),A\n10,78.5\n20,314.2").summary["agrees"]
        == 2
    )


def test_a_like_table_under_another_number_is_checked_too(check):
    first, second = "p,n,k\n.005,12,.292\n.010,12,.384", "p,n,k\n.005,15,.319\n.010,15,.481"
    result = check("12", f"Table 12. Axes\n{first}\n\nTable 13. More\n{second}")
    assert wrong(result) == {".481": "differs"}
