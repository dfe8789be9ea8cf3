"""A gross misprint in any one figure of a table that passes must fail the check."""

import re

import pytest
from helpers import usually
from printer import printed

import tablegen

EIGHTHS = '[inputs]\np = [1, 2]\n[formulas]\ng = "p / 8"\n'
GROWTH = '[inputs]\nt = [11, 12]\n[formulas]\nh = "3.7 * 1.06**t"\n'
# Tables in which a part is easily taken for a header, or for columns of something else.
AWKWARD = {
    "a first row under words": (
        EIGHTHS,
        "Measure,Pints,Gallons\nDram,0.046,0.006\nGill,0.458,0.057\nPot,4.583,0.573\nPail,45.832,5.729",
    ),
    "a half beside specks": (
        GROWTH,
        ",DEGREFS,HEAD,DEGREES,HEAB\n3,11,7.0,15,8.9\n,12,7.4,16,9.4\n1,13,7.9,17,10.0\n7,14,8.4,18,10.6",
    ),
}


def passes(check, against, text):
    try:
        return check(against, text).passed
    except tablegen.InputError:
        return False


def grossly_wrong(figure):
    """Its first digit that is not zero is moved half way round."""
    return re.sub("[1-9]", lambda digit: str((int(digit[0]) + 3) % 9 + 1), figure, count=1)


def with_each_misprint(text, figures):
    for found in re.finditer(r"[0-9]+\.[0-9]+", text):
        if found[0] in figures:
            yield text[: found.start()] + grossly_wrong(found[0]) + text[found.end() :]


@pytest.mark.parametrize("name", AWKWARD)
def test_an_awkward_table(check, spec, name):
    against, text = spec(AWKWARD[name][0]), AWKWARD[name][1]
    assert passes(check, against, text)
    misprinted = list(with_each_misprint(text, re.findall(r"[0-9]+\.[0-9]+", text)))
    assert len(misprinted) == 8 and not any(passes(check, against, one) for one in misprinted)


@pytest.mark.parametrize("seed", range(usually(4, 10)))
def test_any_layout(check, seed):
    page = printed("table-12", seed)
    text = page.text
    for figure in (figure for figure in page.figures if figure.is_misprint):
        text = text.replace(figure.text, f"{figure.true:.3f}")
    assert passes(check, "table-12", text)
    figures = {f"{figure.true:.3f}" for figure in page.figures} - {f"{step / 1000:g}" for step in range(1, 31)}
    misprinted = list(with_each_misprint(text, figures))
    assert misprinted and not any(passes(check, "table-12", one) for one in [*misprinted[::5], misprinted[-1]])


@pytest.mark.parametrize(
    "text",
    [
        "p,k,,\n.004,.292,.0l2,.446\n.006,.344,.0l4,.471\n.008,.384,.0l6,.493",  # A half with no headers.
        "OOO,OO,0,1,2,3\n.004,.006,.008,.010,.012,.014\n.292,.344,.384,.418,.446,.471",  # Columns taken for headers.
    ],
)
def test_figures_like_the_compared_ones_are_never_left_out_of_a_pass(check, text):
    result = check("rectangular", text, n=15)
    assert len(result.frame) == 6 or not result.passed


def test_a_column_that_plainly_holds_something_else_does_not_fail_the_check(check):
    assert check("rectangular", "p,k,Wastage\n.004,.292,.310\n.006,.344,.250\n.008,.384,.400", n=15).passed
    assert check("rectangular", "p,k,\n.004,.292,310\n.006,.344,25\n.008,.384,4000", n=15).passed
