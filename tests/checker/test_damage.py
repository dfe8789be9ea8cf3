"""Labels and headers are damaged while the figures stay right, and a misprint is planted elsewhere. It is seeded.

No right figure differs, the misprint never passes, and a table that is partly unchecked never passes. A tidy file, and
a label over only one or two figures, are exempt from the first rule: there the label is taken as it is printed.
"""

import pytest
from printer import DAMAGES, faults, printed

from tablegen import InputError

TABLES = ["table-1", "table-2", "table-8", "table-9", "table-11", "table-11b", "table-12", "slab-loads"]


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("damage", DAMAGES)
@pytest.mark.parametrize("seed", range(2))
def test_a_damaged_page(check, table, damage, seed):
    page = printed(table, f"{table} {damage} {seed}", damage)
    try:
        result = check(table, page.text)
    except InputError:
        result = None
    assert faults(page, result) == [], f"{page.layout}\n{page.text}\n{result!r}"
