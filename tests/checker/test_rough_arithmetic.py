"""Slide-rule work is told from misprints. It blames no label, and leaves no figure unjudged."""

import pytest
from printer import printed
from printing import to

RATIOS = [step / 1000 for step in range(4, 24, 2)]
OUT_BY = {10: 0, 12: 0.006, 15: -0.007, 20: 0.007}


def axis(p, n):
    return (2 * p * n + (p * n) ** 2) ** 0.5 - p * n


def page(changes=(), labels=tuple(OUT_BY)):
    rows = [[f"{p:.3f}", *(to(axis(p, n) * (1 + share), 3) for n, share in OUT_BY.items())] for p in RATIOS]
    for row, column, text in changes:
        rows[row][column] = text
    return "\n".join("   ".join(f"{cell:>6}" for cell in row) for row in [["p", *labels], *rows])


@pytest.mark.parametrize("seed", range(12))
def test_a_rough_table_in_any_layout(check, seed):
    rough = printed("table-12", seed, roughness=0.007)
    result = check("table-12", rough.text)
    assert len(result.frame) == len(rough.figures) and not result.summary["unconfirmed"]
    assert "the label for" not in repr(result)
    standing_out = set(result.frame.printed[(result.frame.verdict == "differs") & ~result.frame.rough])
    assert {figure.text for figure in rough.figures if figure.is_misprint} <= standing_out


def test_the_report_leads_with_what_stands_out_and_sums_up_the_rest(check):
    result = check("12", page([(1, 2, "0.336"), (7, 3, "0.690")]))
    lines = [line for line in repr(result).splitlines() if "printed" in line or "slide-rule" in line]
    assert "printed 0.690" in lines[0] and "printed 0.336" in lines[1] and "others are within 0.8%" in lines[-1]
    differing = result.frame[result.frame.verdict == "differs"]
    assert set(differing.printed[~differing.rough]) == {"0.336", "0.690"} and not result.passed


def test_the_tolerance_that_is_offered_passes_only_the_rough_figures(check):
    assert "--tolerance 0.8%" in repr(check("12", page()))
    assert check("12", page(), tolerance="0.8%").passed
    with_a_small_slip = check(
        "12", page([(9, 1, to(axis(0.022, 10) + 0.003, 3))])
    )  # It is 0.6% out, in an exact column.
    assert "slide-rule" in repr(with_a_small_slip) and "--tolerance" not in repr(with_a_small_slip)


def test_a_label_is_replaced_only_by_what_a_slip_could_have_made(check):
    assert "its figures fit n = 10" in repr(check("12", page(labels=[70, 12, 15, 20])))
    exact_for_another = [(row, 4, to(axis(p, 27.5), 3)) for row, p in enumerate(RATIOS)]
    result = check("12", page(exact_for_another))
    assert "judged at that value" not in repr(result) and result.summary["unconfirmed"] == len(RATIOS)


def test_rough_figures_never_pass(check):
    assert not check("12", page()).passed


def test_an_input_in_the_caption_is_kept_although_rough_figures_fit_a_nearby_one_better(check):
    ratios = [6, 8, 10, 12, 15, 20, 30, 40]
    rows = [f"{n},{to(axis(0.0226, n), 3)}" for n in ratios]
    result = check("12", "\n".join(["Values for a ratio of steel of 0.023", "n,k", *rows]))
    assert list(result.frame.computed) == pytest.approx([axis(0.023, n) for n in ratios]) and result.frame.rough.all()
