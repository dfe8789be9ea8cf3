"""Labels with signs and classes, numbers in two cells, a table-maker's abridgements, and awkward markup."""

import json
from math import log10, pi

import pytest

import tablegen

BARS = '[inputs]\nn = [1, 2]\nd = [7, 9]\n[formulas]\nA = "n * pi * d**2 / 4"'
ROOTS = '[inputs]\nx = [2, 3]\n[formulas]\ny = "sqrt(x)"'


def all_agree(result):
    return result.summary["agrees"] if result.passed and not result.summary["close"] else repr(result)


@pytest.mark.parametrize("form", ["Ø{}", "φ{}", "{}Ø", "⌀ {}"])
def test_a_diameter_sign(check, spec, form):
    rows = [["Bars", *(form.format(d) for d in (8, 10, 12))]]
    rows += [[n, *(f"{n * pi * d**2 / 4:.1f}" for d in (8, 10, 12))] for n in (1, 2, 3, 4)]
    for grid in (rows, zip(*rows, strict=True)):
        assert all_agree(check(spec(BARS), "\n".join(",".join(map(str, row)) for row in grid))) == 12


def test_whole_numbers_among_halves_are_not_abridged_decimals(check, spec):
    rows = [f"{n},{d},{n * pi * d**2 / 4:.1f}" for n in (1, 2, 3) for d in (4.5, 6, 7.5, 9)]
    assert all_agree(check(spec(BARS), "\n".join(["n,d,A", *rows]))) == 12


def test_a_class_of_concrete(check, spec):
    rows = [f"C{fck}/{cube},{0.85 * fck / 1.5:.2f}" for fck, cube in [(20, 25), (25, 30), (30, 37), (35, 45), (40, 50)]]
    design = spec('[inputs]\nfck = [20, 25]\n[formulas]\nfcd = "0.85 * fck / 1.5"')
    assert all_agree(check(design, "\n".join(["Class,fcd", *rows]))) == 5


def test_one_in_so_many_is_a_ratio_or_its_second_number(check, spec):
    assert all_agree(check("12", "Steel,n = 15\n1 in 250,.292\n1 in 200,.319\n1 in 125,.384\n1 in 100,.418")) == 4
    assert all_agree(check(spec(ROOTS), "Fall,y\n1 in 200,14.14\n1 in 300,17.32\n1 in 500,22.36\n1 in 700,26.46")) == 4


def test_no_input_is_taken_from_the_end_of_a_range_in_a_note(check, spec):
    with pytest.raises(tablegen.InputError):
        check(spec(BARS), "For rods of 8–12 mm\nn,Area\n1,50.3\n2,100.5\n3,150.8\n4,201.1")


def test_a_specs_bare_number_is_not_converted_from_another_system(check, spec):
    result = check(spec(ROOTS), "x (cm),y\n5.08,1.414\n7.62,1.732\n12.7,2.236\n17.78,2.646")
    assert not result.passed


def test_a_header_that_is_the_specs_label_is_not_overruled(check, spec):
    labelled = spec(
        '[inputs]\nw = [50, 100]\nm = { values = [2.1, 3.6], label = "Measured" }\n'
        '[formulas]\nr = "0.8 + 0.0272 * w"\ne = "r - m"\n[values]\nr = {}\ne = { label = "Excess" }'
    )
    rows = ["50,2.1,2.2,+0.1", "100,3.6,3.5,-0.1", "150,4.8,4.9,+0.1", "200,6.3,6.2,-0.1", "250,7.5,7.6,+0.1"]
    result = check(labelled, "\n".join(["w,Measured,r,Excess", *rows]))
    assert {column["head"]: column["name"] for column in result.columns}["Measured"] == "m"


def test_the_last_digit_across_the_top_of_a_table_of_logarithms(check, spec):
    rows = [f"{tens}," + ",".join(f"{log10(10 * tens + unit):.4f}" for unit in range(5)) for tens in range(10, 14)]
    assert (
        all_agree(
            check(spec('[inputs]\nx = [100, 101]\n[formulas]\ny = "log10(x)"'), "\n".join(["x,0,1,2,3,4", *rows]))
        )
        == 20
    )


def test_one_lost_point_is_a_misprint_and_no_abridgement(check):
    result = check("12", "p,n = 15\n.004,.292\n.005,319\n.006,.344\n.007,.365\n.008,.384")
    assert list(result.frame.printed[result.frame.verdict == "differs"]) == ["319"]


@pytest.mark.parametrize(
    "text",
    [
        "| x | 2 | 3 | 2 1/4 |\n|---|---|---|---|\n| y | 1.414 | 1.732 | 1.500 |\n| Stock | 40 | 7 | 12 |",
        r"\begin{array}{|c|}\hline\begin{array}{rr}x & y\\2 & 1.414\\3 & 1.732\\5 & 2.236\end{array}\\\end{array}",
        "<style>a:nth-child(2n+){display:none}</style><table><tr><th>x<th>y<tr><td>2<td>1.414<tr><td>3<td>1.732"
        "<tr><td>2<span>1</span>⁄<span>4</span><td>1.500</table>",
    ],
    ids=["on its side under a rule", "a frame round an array", "a broken selector and a fraction in spans"],
)
def test_markup(check, spec, text):
    assert all_agree(check(spec(ROOTS), text)) == 3


def test_a_flag_may_name_an_input_that_ends_like_a_unit(run, spec, write):
    rates = spec('[inputs]\nper_inch = [2, 3]\n[formulas]\ny = "sqrt(per_inch)"')
    result = run("check", rates, write("Rate,Total\n2,1.414\n3,1.732\n5,2.236"), "--column", "1=per_inch", "--json")
    assert json.loads(result.out)["passed"]


def test_a_refusal_blames_no_right_cell_and_owns_up_to_a_method_that_fits(run, spec, write):
    refusal = run("check", spec(ROOTS), write("Name,Size,Cost\nOak,2,17.5\nAsh,3,4.25\nElm,5,90.1"))
    assert refusal.refused("column 2") and "Oak" not in refusal.err and "17.5" not in refusal.err
    squares = "\n".join(f"{size / 8},{size**2 / 64:.4f}" for size in range(2, 18))
    assert run("check", write(squares)).refused("fits 16 of 16 figures, but", "name it")
