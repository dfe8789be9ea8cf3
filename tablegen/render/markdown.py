"""Markdown, with GitHub's tables. These have one row of heads, so each column's heads are run together."""

import re

from tablegen.basics.richtext import Rich, roman
from tablegen.layout.model import Column, Head, LaidOut, Panel

_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
_ACTIVE = re.compile(r"[&<>\\`*_\[\]|#~${}@]|:(?=//)|(?<=www)\.|^[-+=]|^[0-9]+[.)](?= )")


def to_markdown(table: LaidOut) -> str:
    blocks = [f"# {escaped(table.full_title)}", rich_markdown(table.conditions)]
    for panel in table.panels:
        blocks += [f"## {rich_markdown(panel.caption)}" if panel.caption else "", _table(panel)]
    blocks += [f"{escaped(note.mark)} {rich_markdown(note.text)}".strip() for note in table.footnotes]
    blocks.append(
        "\n".join(
            f"- `{formula.text.replace('`', '')}` ({escaped(formula.equation)})".removesuffix(" ()")
            for formula in table.formulas
        )
    )
    blocks += [
        (f"**{escaped(paragraph.lead)}.** " if paragraph.lead else "") + rich_markdown(paragraph.text)
        for paragraph in table.paragraphs
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


def escaped(text: str) -> str:
    return _ACTIVE.sub(lambda match: _ENTITIES.get(match[0], f"{match[0][:-1]}\\{match[0][-1]}"), text)


def rich_markdown(text: Rich) -> str:
    return "".join(
        f"<sub>{escaped(span.text)}</sub>" if span.style == "subscript" else escaped(span.text) for span in text
    )


def _head(head: Head) -> str:
    words = ", ".join(rich_markdown(text) for text in (roman(head.label), head.symbol) if text)
    return f"{words} ({escaped(head.unit)})" if head.unit else words


def _with_numbers_named(heads: tuple[Head, ...]) -> list[Head]:
    """With no spanner to stand under, a bare number must say what it is: 'n = 15'."""
    merged: list[Head] = []
    for head in heads:
        if merged and (over := merged[-1]).is_over_numbers:
            merged[-1] = Head(head.label, (*(over.symbol or roman(over.label)), *roman(" = "), *head.symbol), over.unit)
        else:
            merged.append(head)
    return merged


def _column(column: Column, panel: Panel) -> list[str]:
    cells = [*column.printed(panel.rows), *column.foot]
    texts = [(escaped(cell.text) if cell.number is None else cell.text) + escaped(cell.mark) for cell in cells]
    texts += [rich_markdown(foot) if column.number == 1 else "" for foot in panel.feet if not column.foot]
    head = "; ".join(map(_head, _with_numbers_named(column.heads)))
    width = max(3, *map(len, texts))
    return [head, "-" * (width - 1) + ":", *(text.rjust(width) for text in texts)]


def _table(panel: Panel) -> str:
    columns = [_column(column, panel) for column in panel.columns]
    return "\n".join(f"| {' | '.join(row)} |" for row in zip(*columns, strict=True))
