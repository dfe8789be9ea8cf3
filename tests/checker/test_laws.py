"""Finding a table's formula from its own figures, adding up its totals, and grading what is found."""

import json
import random
from math import asin, exp, log10, pi, radians, sin, sqrt

import pytest
from helpers import usually

import tablegen


def table(heads, rows):
    return "\n".join(",".join(map(str, row)) for row in [heads.split(","), *rows])


def graded(result):
    frame = result.frame[result.frame.finding.notna()]
    return dict(zip(frame.printed, frame.finding, strict=True))


@pytest.fixture
def infer(write):
    return lambda text, **keywords: tablegen.check(write(text), infer=True, **keywords)


def test_a_law_is_stated_in_the_pages_terms_and_can_be_given_back_as_a_formula(run, write):
    slips = {37: "1057.21", 81: "5153.90"}
    path = write(table("Diameter,Area", [[d, slips.get(d, f"{0.7854 * d * d:.2f}")] for d in range(1, 101)]))
    text = run("check", path, "--infer").out
    assert "cannot show the whole table to be wrong" in text.splitlines()[0]
    assert "Area = 0.7854 × Diameter² fits 98 of 100 figures; 0.7854 is π/4." in text and "transposed" in text
    record = json.loads(run("check", path, "--infer", "--json").out)
    (law,) = record["laws"]
    assert record["against"] is None and (law["field"], law["figures"], law["fit"]) == ("Area", 100, 98)
    assert graded(tablegen.check(path, formula=law["formula"])) == dict.fromkeys(slips.values(), "error")


LAWS = {
    "a power": lambda x: f"{3.33 * x**1.5:.2f}",
    "a reciprocal": lambda x: f"{5730 / x:.1f}",
    "a line": lambda x: f"{32 + 1.87 * x:.1f}",
    "a quadratic": lambda x: f"{8 + x * x / 17.1:.2f}",
    "an exact cubic": lambda x: str(x * (x + 1) * (2 * x + 1) // 6),
    "a sine": lambda x: f"{sin(radians(x)):.4f}",
    "a logarithm": lambda x: f"{log10(x):.4f}",
    "an exponential": lambda x: f"{31 * exp(-0.037 * x):.3f}",
}


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("place", [2, 30, 60])
def test_a_misprint_anywhere_in_a_lawful_column_is_found(infer, name, place):
    rows = {x: LAWS[name](x) for x in range(2, 62, 2)}
    right = rows[place]
    rows[place] = wrong = "7" + right
    result = infer(table("Degrees,y", rows.items()))
    assert list(graded(result)) == [wrong] and len(result.laws) == 1
    assert result.frame.computed[place // 2 - 1] == pytest.approx(float(right), rel=0.01)


def test_a_two_way_table_in_whole_numbers_is_judged_exactly(infer):
    rows = [[x, *(x * (x + 1) * (2 * x + 1 + 3 * n) // 6 + ((x, n) == (9, 3)) for n in range(6))] for x in range(2, 20)]
    assert graded(infer(table("X,N = 0,N = 1,N = 2,N = 3,N = 4,N = 5", rows))) == {"421": "error"}


def test_each_field_has_its_own_law_or_falls_back_on_differences(infer):
    rows = [[d, f"{pi * d:.3f}", f"{sqrt(d) + log10(d + 3) ** 3:.3f}"] for d in range(4, 30)]
    result = infer(table("d,Girth,Odd", rows))
    assert [law["field"] for law in result.laws] == ["Girth"] and "No law was found for Odd" in repr(result)
    assert set(result.frame[result.frame.name == "Odd"].verdict) <= {"smooth", "untested"}


def test_a_slipped_part_of_a_column_is_found_although_it_is_smooth(infer):
    rows = [[d, f"{3.4 * ((d - (18 <= d <= 25)) / 16) ** 2:.3f}"] for d in range(5, 37)]
    assert list(graded(infer(table("d,Weight", rows))).values()) == ["error"] * 8


def test_a_law_between_two_fields_gives_one_suspect(infer):
    chance = random.Random(1)
    bores = [round(chance.uniform(1, 12), 3) for _ in range(14)]
    rows = [
        [name, bore, f"{pi * bore + (name == 'g'):.3f}"] for name, bore in zip("abcdefghijklmn", bores, strict=True)
    ]
    result = infer(table("Pipe,Bore,Girth", [[f"kind {name}", *rest] for name, *rest in rows]))
    assert list(graded(result).values()) == ["suspect"] and "Either it or" in repr(result)


def test_slide_rule_work_is_rough_and_no_finding(infer):
    chance = random.Random(2)
    rows = {x: f"{81.3 * sqrt(x) * chance.gauss(1, 0.002):.1f}" for x in range(5, 45)} | {20: "633.6"}
    result = infer(table("x,y", rows.items()))
    assert list(graded(result)) == ["633.6"] and result.frame.rough.any()


def lawless(seed):
    """Prices, measurements, random figures, and the figures of a law in shuffled order."""
    chance = random.Random(seed)
    xs = range(1, chance.choice([7, 10, 15, 25, 40]))
    price = [chance.randrange(10, 90, 5)]
    for _ in xs:
        price.append(price[-1] + chance.choice([5, 10, 10, 15, 25]))
    columns = [
        [f"{cents / 100:.2f}" for cents in price],
        [f"{chance.gauss(1, 0.04) * 90 * x:.1f}" for x in xs],
        [str(chance.randrange(10, 10 ** chance.choice([2, 3, 4]))) for _ in xs],
        chance.sample([f"{pi * x * x / 4:.2f}" for x in xs], len(xs)),
    ]
    return table("x,y", zip(xs, columns[seed % 4], strict=False))


def test_fewer_than_one_lawless_table_in_200_gets_a_law(write):
    count, with_laws = usually(204, 2000), 0
    for seed in range(count):
        try:
            with_laws += bool(tablegen.check(write(lawless(seed)), infer=True).laws)
        except tablegen.InputError as error:
            assert "no figure in it follows a law" in str(error)
    assert with_laws < count / 200


def test_exact_figures_are_judged_exactly(write):
    cubes = write(table("x,c", [[x, x**3 + (x == 13)] for x in range(5, 20)]))
    assert graded(tablegen.check(cubes, formula="c = x**3")) == {"2198": "error"}
    roots = write(table("x,r", [[x, f"{sqrt(x) + (x == 13) / 1000:.3f}"] for x in range(5, 20)]))
    assert tablegen.check(roots, formula="r = sqrt(x)").passed
    assert not tablegen.check(roots, formula="r = sqrt(x)", tolerance=0).passed


STORES = [["Tent", 62, 80], ["Poles", 18, 22], ["Pegs", 7, 9], ["Stove", 41, 55]]


@pytest.mark.parametrize("stubs", [["Tent", "Poles", "Pegs", "Stove"], [1851, 1852, 1853, 1854]])
def test_a_column_is_added_up(infer, stubs):
    rows = [[stub, *row[1:]] for stub, row in zip(stubs, STORES, strict=True)]
    result = infer(table("Article,Summer,Winter", [*rows, ["Total", 182, 166]]))
    assert graded(result) == {"182": "error"} and list(result.frame.computed.dropna()) == [128, 166]


def test_a_total_may_be_out_by_the_rounding_of_its_terms_and_a_mean_is_left_alone(infer):
    rows = [[name, 33.3, 10 + rank, 4 + rank] for rank, name in enumerate(["North", "South", "West"])]
    assert infer(table("Part,Share,Men,Rate", [*rows, ["Total", "100.0", 33, 5]])).passed


def test_where_a_row_and_a_column_are_out_alike_their_figure_is_the_error(infer):
    rows = [[*row, row[1] + row[2]] for row in [*STORES, ["Total", 128, 166]]]
    rows[1][1] = 81
    result = infer(table("Article,Summer,Winter,Total", rows))
    assert graded(result) == {"81": "error"} and result.frame[result.frame.printed == "81"].computed.item() == 18


def test_the_end_of_a_run_that_steepens_and_a_row_of_zeros_are_not_suspect(write):
    flight = [[x, f"{20 * sin(0.5 * asin(x / 1500)):.2f}"] for x in range(500, 1600, 100)]
    marks = [[0, "0.000"], *([x, f"{x / 830 + x * x / 7e6 - 0.2:.3f}"] for x in range(200, 3000, 100))]
    for rows in (flight, marks):
        assert tablegen.check(write(table("x,y", rows)), differences=True).passed


def test_a_figure_beside_a_rounded_label_is_not_suspect(write):
    rows = [[f"{mm / 25.4:.2f}", f"{7962 * log10(mm / 351) * 2.3026:.1f}"] for mm in range(370, 420)]
    assert tablegen.check(write(table("Inches,Metres", rows)), differences=True).passed


def test_errors_come_before_suspects(infer):
    odd = {x: f"{sqrt(x) + log10(x + 3) ** 3:.3f}" for x in range(4, 30)} | {12: "50.910"}
    text = repr(infer(table("x,Square,Odd", [[x, x * x + (x == 20), y] for x, y in odd.items()])))
    assert text.index("printed 401") < text.index("printed 50.910")


def test_a_survey_uses_our_methods_only_where_the_table_names_them(run, write):
    rows = [[f"{p / 500:.3f}", f"{sqrt(30 * p / 500 + (0.03 * p) ** 2) - 0.03 * p:.3f}"] for p in range(1, 12)]
    methods = [
        json.loads(run("survey", write(title + table(heads, rows), ".txt"), "--json").out)["tables"][0]["against"]
        for title, heads in [("", "Reach,Mark"), ("TABLE 2. Concrete Beams\n", "p,k")]
    ]
    assert methods == [None, "rectangular"]


def test_a_refusal_offers_infer_first(run, write):
    result = run("check", write(table("x,y", [[x, f"{sin(x / 3):.4f}"] for x in range(1, 12)])))
    assert result.refused("--infer") and result.err.index("--infer") < result.err.index("--formula")


def test_a_law_takes_no_odd_power_of_a_function(infer):
    result = infer(table("x,y", [[x, f"{23 * log10(x) ** 4.5:.1f}"] for x in range(50, 170, 10)]))
    assert not any("**4.5" in law["formula"] for law in result.laws)


def test_a_line_with_no_label_is_not_accused_by_a_law_between_fields(infer):
    chance = random.Random(1)
    bores = [round(chance.uniform(1, 12), 3) for _ in range(14)]
    rows = [[size, bore, f"{pi * bore:.3f}"] for size, bore in enumerate(bores, start=10)]
    result = infer(table("Size,Bore,Girth", [["", "5.000", "17.000"], *rows]))
    assert result.laws and not graded(result)


def test_the_numbers_of_the_columns_are_not_figures_at_the_foot_either(infer):
    rows = [[x, *(x * factor for factor in (13, 17, 19, 23))] for x in range(2, 14)]
    result = infer(table("1,2,3,4,5", ["xabcd", *rows, [1, 2, 3, 4, 5], [1, 6, 7, 8, 9], "xefgh"]))
    assert result.passed and len(result.frame) == 48


def test_no_tolerance_is_offered_for_a_law(infer):
    chance = random.Random(2)
    text = repr(infer(table("x,y", [[x, f"{81.3 * sqrt(x) * chance.gauss(1, 0.002):.1f}"] for x in range(5, 45)])))
    assert "as slide-rule work is" in text and "--tolerance" not in text


def test_a_long_head_is_shortened_and_a_value_is_given_in_its_columns_notation(infer):
    minutes = {x: 37 * x + 20 * (x == 9) for x in range(2, 20)}
    rows = [[x, f"{total // 60}.{total % 60:02}"] for x, total in minutes.items()]
    text = repr(infer(table("Height of the eye above the level of the sea in English feet,Deg. Min.", rows)))
    assert "Height of the eye above the level of the sea in… = 9: printed 5.53, computed 5.33" in text


@pytest.mark.parametrize(("total", "grade"), [("182", "error"), ("138", "suspect")])
def test_a_typed_list_with_one_figure_to_each_name_is_added_up(write, total, grade):
    lines = [f"{name:12}{summer:>6}" for name, summer, _ in [["Article", "Lbs.", ""], *STORES, ["Total", total, ""]]]
    result = tablegen.check(write("\n".join(lines), ".txt"), infer=True)
    assert graded(result) == {total: grade} and list(result.frame.computed.dropna()) == [128]


def test_a_line_whose_columns_are_uncertain_is_not_accused_by_a_law_between_fields(write):
    chance = random.Random(1)
    bores = [round(chance.uniform(1, 9), 3) for _ in range(14)]
    lines = [f"{size} {bore:.3f} {pi * bore:.3f}" for size, bore in enumerate(bores, start=10)]
    lines[7] = f"17 {bores[7]:.3f} 5.125 {pi * bores[7]:.3f}"
    result = tablegen.check(write("\n".join(["Size Bore Girth", *lines]), ".txt"), infer=True)
    assert result.laws and not graded(result)
