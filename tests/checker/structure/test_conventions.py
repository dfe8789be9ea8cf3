"""Printers' conventions for labels and headers. Every figure here is right, and is worked out in the test."""

import pytest
from printing import as_columns, as_csv, axis, to


@pytest.fixture
def flats(spec):
    return spec('inputs = { t = [1, 2], b = [1, 2] }\nformulas.w = "3.4 * b * t**2"\nlayout.columns = ["b"]')


def body(thicknesses, widths):
    return [[label, *(to(3.4 * b * t * t, 2) for b in widths)] for label, t in thicknesses.items()]


def all_agree(result, count):
    return (result.summary["agrees"], result.passed, result.not_compared) == (count, True, [])


PLAIN = {"3": 3, "4": 4, "5": 5, "7": 7}


@pytest.mark.parametrize(
    "headers",
    [
        [["Size", "1", "1", "1", "2"], ["", "", "1/4", "1/2", ""]],
        [["Size", "", "1-", "1-", ""], ["", "1", "1/4", "1/2", "2"]],
    ],
    ids=["fraction below", "split at a hyphen"],
)
def test_a_header_that_is_split_over_two_lines(check, flats, headers):
    assert all_agree(check(flats, as_csv([*headers, *body(PLAIN, [1, 1.25, 1.5, 2])])), 16)


@pytest.mark.parametrize(
    "stub",
    [
        {"4.0": 4, ".2": 4.2, ".4": 4.4, "5.0": 5, ".2 ": 5.2},
        {"≤3": 3, "4": 4, "5": 5, "6": 6, "≥7": 7},
        {"3": 3, "4": 4, "57 5": 5, "6": 6, "7": 7},
    ],
    ids=["tenths under a whole number", "bounds", "a page number"],
)
def test_a_stub(check, flats, stub):
    assert all_agree(check(flats, as_csv([["Size", 2, 3], *body(stub, [2, 3])])), 10)


def test_grades_as_headers(check, flats):
    assert all_agree(check(flats, as_csv([["Size", "M15", "M20", "M25"], *body(PLAIN, [15, 20, 25])])), 12)


def test_headers_that_are_the_names_in_a_spec(check, spec):
    named = spec(
        'inputs.t = [1, 2]\ninputs.b = { values = [45, 75], names = ["30 to 60", "60 to 90"] }\n'
        'formulas.w = "3.4 * b * t**2"'
    )
    assert all_agree(check(named, as_csv([["Size", "30 to 60", "60 to 90"], *body(PLAIN, [45, 75])])), 8)


def test_a_last_row_at_infinity_is_not_compared(check, flats):
    result = check(flats, as_csv([["Size", 2, 3], *body(PLAIN, [2, 3]), ["[inf]", "400.00", "600.00"]]))
    assert (result.summary["agrees"], result.passed) == (8, True)


def test_a_first_row_with_a_worded_stub_is_no_header(check, flats):
    rows = [[f"R_{t}x{t}", t, to(3.4 * t * t, 1)] for t in (1, 1.5, 2, 3, 5, 8, 13, 21)]
    assert check(flats, as_csv(rows), b=1).summary["agrees"] == 8


def test_a_list_of_conversions(check, spec):
    rods = spec('inputs.r = [1, 2]\nformulas.m = "5.0292 * r"')
    assert all_agree(check(rods, "\n".join(f"{r:>3} = {5.0292 * r:.3f}" for r in range(1, 12))), 11)


def test_an_inch_mark_on_the_first_figure(check, spec):
    collars = spec('inputs.d = [1, 2]\nformulas.c = "1.25 * d + 0.25"')
    assert all_agree(check(collars, "d,c\n1/4″,9/16″\n1/2,7/8\n3/4,1 3/16\n1,1 1/2"), 4)


def test_large_figures_that_are_cut_to_tens(check, spec):
    lengths = spec('inputs.q = [1, 2]\nformulas.l = "6933 / q**2"')
    rows = [[q, int(6933 / q**2) // 10 * 10 if q < 9 else round(6933 / q**2)] for q in range(2, 15)]
    assert check(lengths, as_csv([["q", "l"], *rows])).passed


def test_a_subheading_that_gives_a_ratio_is_not_taken_for_its_symbol(check):
    def k(p, share):
        """The root of k² = 2 n (p (1 − k) − p′ (k − 0.1))."""
        total, moment = 15 * p * (1 + share), 15 * p * (1 + 0.1 * share)
        return to((total**2 + 2 * moment) ** 0.5 - total, 3)

    blocks = [[[f"p′ = {share} p"], *([p, k(p, share)] for p in (0.008, 0.014, 0.02))] for share in (0.5, 1, 1.5)]
    assert (
        check("8", as_csv([["p", "k"], *(row for block in blocks for row in block)]), d_ratio=0.1).summary["agrees"]
        == 9
    )


def test_a_word_in_a_wrapped_header_is_not_taken_for_a_symbol(check, spec):
    output = spec('inputs = { hours = [1, 2], tons = [1, 2] }\nformulas.rate = "tons / hours"')
    headers = [["Shift", "Ore", "Mean"], ["length", "raised", "output,"], ["", "", "tons"], ["", "", "an hour"]]
    rows = [[hours, tons, to(tons / hours, 2)] for hours, tons in [(12, 87), (31, 204), (18, 133), (44, 351), (9, 70)]]
    assert all_agree(check(output, as_csv([*headers, *rows])), 5)


def test_a_page_number_in_a_header_of_plain_text(check):
    rows = [["p", "n = 10", "[Pg 57] n = 15"], *([p, to(axis(p, 10), 3), to(axis(p, 15), 3)] for p in (0.004, 0.008))]
    assert all_agree(check("12", as_columns(rows)), 4)
