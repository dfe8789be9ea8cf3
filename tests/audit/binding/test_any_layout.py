"""However a table is laid out, no verdict is false, and every figure is judged. The layouts are seeded."""

import pytest
from printer import outcome, printed

TABLES = ["table-1", "table-2", "table-8", "table-9", "table-11", "table-11b", "table-12", "slab-loads", "bars"]


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("seed", range(25))
def test_a_printed_page(check, table, seed):
    page = printed(table, f"{table} {seed}")
    assert outcome(page, check(table, page.text)) == (len(page.figures), []), f"{page.layout}\n{page.text}"
