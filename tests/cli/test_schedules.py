"""calc --from: a schedule of members."""

import csv
from pathlib import Path

import openpyxl
import pytest

SHARED = ["f_c=650", "f_s=16000", "n=15"]
SLABS = "mark,h,d,bar,spacing,span,shape,Divisor\nS0,5,4,5/8,4,9 ft 6 in,square,8\n"
LIVE = pytest.approx(148.8, abs=0.05)


@pytest.fixture
def worked(run, write):
    def worked(solver, content, *more):
        result = run(
            "calc",
            solver,
            "--from",
            content if isinstance(content, Path) else write(content),
            *SHARED,
            *more,
            "-o",
            "out.csv",
        )
        assert result.code < 2, result.err
        return result, list(csv.DictReader(Path("out.csv").read_text("utf-8-sig").splitlines()))

    return worked


def test_the_users_columns_come_first_and_the_results_are_in_the_units_of_calc(worked):
    result, (row,) = worked("slab", SLABS)
    assert (result.code, result.err) == (0, "")
    assert [list(row)[:8], list(row.values())[:8]] == [line.split(",") for line in SLABS.splitlines()]
    assert (float(row["live (lb/ft²)"]), row["remarks"]) == (
        LIVE,
        "The concrete governs. The span is taken as simply supported.",
    )


def test_a_bad_row_gets_its_reason_and_the_others_are_worked(worked):
    more = ["S1,5,four,5/8,4,96,,", "S2,5,4.9,5/8,4,96,,8", "S3,5,4,5/8,,96,,8", "Second floor", "S4,5,4,5/8,4,9,,"]
    result, rows = worked("slab", SLABS + "\n".join([*more, "S5,5,4,0,5,4,96,round,8"]))
    reasons = ["governs", "d: 'four'", "outside the slab", "no value for spacing", "", "9 ft?", "more cells"]
    assert [reason in row["remarks"] for reason, row in zip(reasons, rows, strict=True)] == [True] * 7
    assert [bool(row["live (lb/ft²)"]) for row in rows] == [True, False, False, False, False, True, False]
    assert "divisor is blank, and was taken as 10" in rows[5]["remarks"]
    assert result.code == 1 and "lines 3, 4, 5 and 8 have no answer" in result.err and "line 7 has a warn" in result.err


@pytest.mark.parametrize(
    "text",
    [
        "Floors\n\nMark;H;d;Bar;Spacing;Span (ft);Shape;divisor\nS0;5;4;0,625;4;9,5;Square;8\n",
        "|h|d|bar|spacing|span|shape|divisor|\n|-|-|-|-|-|-|-|\n| 5 | 4 | #5 | 4 | 9'-6\" | square | 8 |\n",
        "h\td\tbar\tspacing\tspan\tshape\tdivisor\nin\tin\tin\tin\tft\t\t\n5\t4\t⅝\t4\t9½\tsquare\t8\n",
        "mark   h   d   bar   spacing   span   shape    divisor\nS0     5   4   5/8   4         114    square   8\n",
    ],
)
def test_a_schedule_as_people_save_it(worked, text):
    assert float(worked("slab", text)[1][0]["live (lb/ft²)"]) == LIVE


def test_rectangles_tees_bars_and_areas_may_be_mixed(worked):
    text = "b,d,A_s,bar,count,t,b'\n12,22,2.41,,,,\n48,\",3,,,4,10\n48,22,,1,3,4,10\n"
    moments = [float(row["M_r (lb·in)"]) for row in worked("beam-capacity", text, "shape=square")[1]]
    assert moments == pytest.approx([659903.5, 974245.9, 974245.9], abs=1)


def test_a_workbook_is_used_in_full_and_text_stays_text(run, worked):
    book = openpyxl.Workbook()
    for row in [SLABS.split()[0].split(","), ["=1+1", 5, 4, 0.625, 4, 114, "square", 8]]:
        book.active.append(row)
    book.active["A2"].data_type, book.active["D2"].number_format = "s", "0.0"
    book.save("in.xlsx")
    (row,) = worked("slab", Path("in.xlsx"))[1]
    assert (row["mark"], float(row["live (lb/ft²)"])) == ("'=1+1", LIVE)
    assert run("calc", "slab", "--from", "in.xlsx", *SHARED, "-o", "out.xlsx").code == 0
    headers, cells = openpyxl.load_workbook("out.xlsx").active.rows
    live = [cell.value for cell in headers].index("live (lb/ft²)")
    assert (cells[0].value, cells[0].data_type, cells[live].value) == ("=1+1", "s", LIVE)


def test_refusals(run, write):
    file = write(SLABS)
    assert run("calc", "slab", "--from", file).refused("no column gives f_c, f_s and n")
    assert run("calc", "slab", "--from", file, *SHARED, "-o", file).refused("being read")
    assert run("calc", "slab", "--from", file, *SHARED, "-o", "out.pdf").refused("csv or xlsx")
    assert run("calc", "slab", "--from", write("1,2\n3,4\n"), *SHARED).refused("no row names an input")
    assert run("calc", "slab", *SHARED, "-o", "out.csv").refused("--from")


def test_a_row_of_totals_is_not_worked_as_a_member(run, write):
    schedule = write("Mark,b,d,A_s\nB1,12,20,1.77\nB2,10,18,1.2\nTotal,22,38,2.97")
    result = run("calc", "beam-capacity", "f_c=650", "f_s=16000", "n=15", "--from", schedule)
    assert result.code == 1 and "line 4 has no answer" in result.err
