"""Small drawn tables, and the records that they make. No formula is involved."""

import pytest

from tablegen.checker.structure.candidates import structures
from tablegen.reading.text import text_sheets


def readings(drawing):
    """For each candidate structure, the records of its tables: the texts of each record's labels and figures."""
    for structure in structures(next(text_sheets(drawing.strip("\n")))):
        yield [
            [
                {cell.text for field in (*table.labels, *table.figures) if (cell := field.cells[at])}
                for at in range(len(table.records))
            ]
            for table in structure.tables
        ]


def has_record(tables, *texts):
    return any(set(texts) <= record for table in tables for record in table)


def test_a_figure_is_addressed_by_its_stub_its_level_and_its_cut_in_head():
    drawing = """
            n = 12         n = 15
f_c       k       C      k       C
    Stress in steel, 16,000
600     .310   .1095   .360   .1026
700     .344   .0968   .396   .0911
    Stress in steel, 18,000
600     .286   .1136   .333   .1061
700     .318   .1003   .368   .0939
"""
    (records,) = next(readings(drawing))
    assert len(records) == 8
    assert has_record([records], "600", "16,000", "15", ".360", ".1026")
    assert has_record([records], "700", "18,000", "12", ".318", ".1003")
    assert not has_record([records], "12", ".360")


def test_halves_side_by_side_are_one_table():
    (records,) = next(readings("d,area,d,area\n1,.785,3,7.07\n2,3.14,4,12.57"))
    assert records == [{"1", ".785"}, {"2", "3.14"}, {"3", "7.07"}, {"4", "12.57"}]


def test_a_block_continued_below_joins_its_table():
    (records,) = next(readings("n,.001,.002\n10,.13,.18\n15,.16,.22\n\nn,.003,.004\n10,.22,.25\n15,.26,.29"))
    assert len(records) == 8
    assert has_record([records], "15", ".004", ".29")


def test_a_table_with_another_number_stands_apart():
    tables = next(readings("TABLE 1\nd,area\n1,.785\n2,3.14\n\nTABLE 2\nd,area\n3,7.07\n4,12.57"))
    assert [len(records) for records in tables] == [2, 2]


@pytest.mark.parametrize("repeat", ["", '""""', "do."])
def test_a_blank_or_a_ditto_takes_the_label_above(repeat):
    assert has_record(next(readings(f"n,p,k\n12,.005,.292\n{repeat},.010,.384\n15,.005,.319")), "12", ".010", ".384")


@pytest.mark.parametrize(
    ("drawing", "record"),
    [
        ("p,.005,.010,.015\nk,.319,.418,.483\nj,.894,.861,.839", (".010", ".418", ".861")),
        (
            "f_s,,500,600\n12000,k,.385,.429\n,j,.872,.857\n14000,k,.349,.391\n,j,.884,.870",
            ("14000", "600", ".391", ".870"),
        ),
    ],
    ids=["on its side", "a line for each value"],
)
def test_a_rarer_layout_is_among_the_candidates(drawing, record):
    assert any(has_record(tables, *record) for tables in readings(drawing))


def test_a_row_that_numbers_the_columns_makes_no_record():
    (records,) = next(readings("p,k,j\n(1),(2),(3)\n.005,.319,.894\n.010,.418,.861"))
    assert len(records) == 2
