"""Rows outside any run of figures: which are heads and notes, and which are damaged rows of the table."""

import re

from tablegen.audit.meaning.blocks import are_alike, is_decoration
from tablegen.audit.meaning.header import numbers_in
from tablegen.audit.meaning.plan import Plan
from tablegen.audit.meaning.survey import FEWEST_ROWS_OF_A_TABLE, Survey
from tablegen.audit.reading.cells import UNSAVED, is_numeric
from tablegen.audit.reading.rows import Row

_SUMMARY = re.compile(r"(?:averages?|means?|totals?|sums?|page|notes?|source|table)\b", re.I)
_PAGE_OR_DATE = re.compile(
    r"\W*[0-9]{1,4}\W*|[0-9]{4}[-–][0-9]{2,4}|[0-9]{1,4}([-/.])[0-9]{1,2}\1[0-9]{2,4}(?:[ T].*)?"
)
_FIGURE = re.compile(r"[0-9][-.,·][0-9]|[.·][0-9]|[0-9]\W+[0-9]|[0-9]{5}")


def is_summary(row: Row) -> bool:
    """Such as a row of totals, which belongs to no point."""
    return bool(_SUMMARY.match(next(filter(None, row.cells), "")))


def damaged_rows(survey: Survey) -> dict[int, list[int]]:
    """For each block that has a plan, by its index, the rows beside its run of figures that belong to it."""
    blocks, rows = survey.parts.blocks, survey.parts.sheet.rows
    planned = [index for index, plan in enumerate(survey.plans) if plan]
    labels = [one.label for plan in survey.found for way in plan.ways.values() for one in way.sources.values()]
    used = {label.row for label in labels if label}
    used |= {at for block in blocks if len(block.body) >= FEWEST_ROWS_OF_A_TABLE for at in block.body}
    used |= {at for index in planned for at in blocks[index].body}
    found: dict[int, list[int]] = {}
    claimed: set[int] = set()
    for index in planned:
        block, plan = blocks[index], survey.plans[index]
        assert plan
        is_carried = plan.scene.header.rows != survey.scenes[index].header.rows or not plan.scene.header.rows
        found[index] = []
        for edge, step in [(block.body[0], -1), (block.body[-1], 1)]:
            at = edge + step
            while 0 <= at < len(rows) and at not in used and at not in claimed:
                row = rows[at]
                if any(row.cells) and not is_decoration(row):
                    is_amid = step < 0 and is_carried and index > planned[0] and len(block.above) == 1
                    if not _is_damaged(row, rows[edge], plan, survey, is_amid, is_below=step > 0):
                        break
                    found[index].append(at)
                    claimed.add(at)
                at += step
    return found


def _is_damaged(row: Row, neighbour: Row, plan: Plan, survey: Survey, is_amid: bool, is_below: bool) -> bool:
    """`is_amid` says that the table goes on, under the same heads, on both sides of the row."""
    text = " ".join(filter(None, row.cells))
    vocabulary = survey.vocabulary
    heads = [survey.parts.sheet.rows[at].cells for at in plan.scene.header.rows]
    if is_summary(row) or _PAGE_OR_DATE.fullmatch(text) or (is_amid and row.cells in heads):
        return False

    if "=" in text.replace(UNSAVED, "") or any(map(vocabulary.meaning, row.cells)):
        return False

    def is_alike(position: int) -> bool:
        return any(are_alike(number, neighbour.cell(position)) for number in numbers_in(row.cell(position)))

    under_values = [at for at in plan.ways if is_numeric(row.cell(at))]
    if under_values:
        alike = sum(map(is_alike, under_values))
        is_wide = any(source.where == "head" for way in plan.ways.values() for source in way.sources.values())
        has_other_heads = any(cells != row.cells for cells in heads) or (not is_below and not heads)
        return is_amid or 2 * alike >= len(under_values) or (not is_wide and not is_below and has_other_heads)
    if any(row.cells[1:]) and any(places and all(map(is_alike, places)) for places in (plan.inputs, plan.ways)):
        return True
    digits, letters = sum(map(str.isdigit, text)), sum(map(str.isalpha, text))
    if _FIGURE.search(text) and digits * (2 if is_amid else 1) > letters:
        return True
    is_new = not set(filter(None, row.cells)) & {cell for cells in heads for cell in cells}
    return is_amid and is_new and all(map(row.cell, [*plan.ways, *plan.inputs]))
