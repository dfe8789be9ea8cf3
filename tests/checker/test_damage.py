"""Labels and headers are damaged while the figures stay right, and a misprint is planted elsewhere. It is seeded.

No right figure differs, the misprint never passes, and a table that is partly unchecked never passes. A tidy file, and
a label over only one or two figures, are exempt from the first rule: there the label is taken as it is printed.
"""

from itertools import product

import pytest
from helpers import usually
from printer import DAMAGES, faults, printed

from tablegen import InputError

TABLES = ["table-1", "table-2", "table-8", "table-9", "table-11", "table-11b", "table-12", "slab-loads"]


@pytest.mark.parametrize("damage", DAMAGES)
def test_damaged_pages(check, damage):
    """Refusing a page is safe, but refusing many would make the other rules say nothing."""
    tables, judged, figures = usually(TABLES[DAMAGES.index(damage) % 4 :: 4], TABLES), 0, 0
    for table, seed in product(tables, range(usually(1, 4))):
        page = printed(table, f"{table} {damage} {seed}", damage)
        try:
            result = check(table, page.text)
        except InputError:
            result = None
        assert faults(page, result) == [], f"{page.layout}\n{page.text}\n{result!r}"
        judged += result.frame.verdict.isin(["agrees", "close", "differs"]).sum() if result else 0
        figures += len(page.figures)
    assert judged >= 2 / 3 * figures


def test_figures_are_not_accused_under_a_label_that_was_left_out(check):
    page = printed("table-9", "table-9 old header 2", "old header")
    result = check("table-9", page.text)
    assert faults(page, result) == [] and "a blank may hide one" in repr(result)
