"""The decimal mark that a table uses, and the unit that a field's cells carry."""

from collections import Counter

from tablegen.checker.structure.model import Field, Table

_CELLS_SEEN = 2_000  # A field shows its decimal marks and units long before this.
_MIN_SHARE_OF_OTHER_MARK = 1 / 4  # A mark that is rarer than this, beside the usual one, is only a misprint.


def usual_unit(field: Field) -> str:
    """The unit that most of the field's cells carry, or the words that follow the numbers of its labels."""
    units = Counter(cell.content.unit or cell.after for cell in field.distinct[:_CELLS_SEEN])
    return max(units, key=lambda unit: units[unit], default="")


def decimal_marks(table: Table) -> list[str]:
    """The marks that the table may use, likeliest first. There are two only if its figures leave it open."""
    contents = [cell.content for field in [*table.figures, *table.labels] for cell in field.distinct[:_CELLS_SEEN]]
    sure = Counter(content.mark for content in contents if content.mark and content.if_thousands is None)
    marks = [",", "."] if sure[","] > sure["."] else [".", ","]
    is_open = (
        any(content.if_thousands is not None for content in contents)
        and sure[marks[1]] >= _MIN_SHARE_OF_OTHER_MARK * sure[marks[0]]
    )
    return marks if is_open else marks[:1]
