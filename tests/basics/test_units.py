import pytest
from helpers import csv_rows, point
from pytest import approx

import tablegen

PSI = 4.4482216152605 / 25.4**2  # in MPa, by the definitions of the pound and the inch


@pytest.mark.parametrize(
    ("text", "megapascals"),
    [
        ("4.5 MPa", 4.5),
        ("4.5N/mm²", 4.5),
        ("4500 kPa", 4.5),
        ("50 kg/cm2", 4.903325),
        ("50 kgf/cm^2", 4.903325),
        ("650 psi", 650 * PSI),
        ("650 lb. per sq. in.", 650 * PSI),
        ("0.65 ksi", 650 * PSI),
        ("144 psf", PSI),
        ("144 lb/ft²", PSI),
    ],
)
def test_stresses_as_books_write_them(text, megapascals):
    assert point("column", units="si", f_c=text, p=0, n=15).f == approx(megapascals, rel=1e-12)


def test_one_beam_needs_one_depth_in_every_system():
    stresses, depths = {"f_c": "650 psi", "f_s": "16000 psi", "n": 15}, []
    for units, newtons, millimetres in [("us", 4.4482216152605, 25.4), ("si", 1, 1), ("kgf", 9.80665, 10)]:
        depths.append(point("balanced", units=units, **stresses).C * (1e5 / newtons) ** 0.5 * millimetres)
    assert depths == approx([depths[0]] * 3, rel=1e-12)


@pytest.mark.parametrize(
    ("units", "heads"),
    [("us", ["(psi)", "(in/√lb)"]), ("si", ["(MPa)", "(mm/√N)"]), ("kgf", ["(kgf/cm²)", "(cm/√kgf)"])],
)
def test_heads_carry_the_systems_units(spec, units, heads):
    text = str(
        tablegen.load(spec(f'solver = "balanced"\nunits = "{units}"\n[inputs]\nf_c = [4, 5]\nf_s = 100\nn = 15'))
    )
    assert [head for head in heads if head in text] == heads


def test_an_axis_and_a_column_in_units_of_their_own():
    """Example 11 of the treatise: 136 pounds per square foot on a span of 10 feet."""
    for span in (10, "120 in", "3.048 m"):
        (row,) = csv_rows(tablegen.load("slab-loads", p=0.006, d=4, span=span))
        assert (row["span"], row["w"]) == ("10", "136")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("12 ft", "a length, but a stress"),
        ("3 tons/in2", "ambiguous"),
        ("3 furlogs", "unknown unit"),
        ("3 s", "not a unit"),
    ],
)
def test_a_wrong_unit_is_an_error(text, message):
    with pytest.raises(tablegen.InputError, match=message):
        tablegen.solve("column", f_c=text, p=0, n=15)


def test_a_formulas_unit_must_suit_its_dimension(spec):
    body = '[inputs]\nb = "12 in"\n[formulas]\nA = "b * b"\n[values]\nA = { places = 2, unit = "UNIT" }'
    assert csv_rows(tablegen.load(spec(body.replace("UNIT", "ft2"))))[0]["A"] == "1.00"
    with pytest.raises(tablegen.InputError, match="an area is needed"):
        tablegen.load(spec(body.replace("UNIT", "ft")))


@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("f_s", "16 KSI", 16_000),
        ("f_s", "1 Kg/cm2", 2.54**2 / 0.45359237),
        ("span", "2 Ft.", 24),
        ("w", "3 pli", 3),
        ("w", "1.2 Kips/ft", 100),
        ("w", "3 long tons per ft", 560),
        ("w", "1 mt/in", 1000 / 0.45359237),
        ("w", "12 ftlb/ft2", 1),
    ],
)
def test_units_as_engineers_write_them(name, text, expected):
    beam = {"w": 300, "span": 216, "b_prime": 14, "jd": 24, "v": 40, "A_v": 0.4, "f_s": 16000}
    assert tablegen.solve("web-steel", **beam | {name: text})[name][0] == pytest.approx(expected)


def test_a_hundredweight_draws_a_warning_and_no_other_unit_is_suggested(run):
    assert "100 lb, not 112" in run("calc", "column", "f_c=4 cwt/in2", "p=0.01", "n=15").err
    result = run("calc", "column", "f_c=4 ksy", "p=0.01", "n=15")
    assert result.refused("ksy") and "Did you mean" not in result.err
