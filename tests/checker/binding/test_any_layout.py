"""However a table is laid out, no verdict is false, and every figure is judged unless the page is ambiguous.

The layouts are seeded.
"""

import pytest
from helpers import usually
from printer import outcome, printed

from tablegen import InputError

TABLES = ["table-1", "table-2", "table-8", "table-9", "table-11", "table-11b", "table-12", "slab-loads", "bars"]


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("seed", range(usually(1, 25)))
def test_a_printed_page(check, table, seed):
    page = printed(table, f"{table} {seed}")
    try:
        judged, false = outcome(page, check(table, page.text))
    except InputError:
        judged, false = 0, []
    assert false == [], f"{page.layout}\n{page.text}"
    assert judged == len(page.figures) or page.is_ambiguous, f"{page.layout}\n{page.text}"
