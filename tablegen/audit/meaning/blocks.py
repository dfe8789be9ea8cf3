"""Finding the runs of figures in a sheet, and the rows that stand above each. No symbol is needed for this."""

import re
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile, zip_longest

from tablegen.audit.reading.cells import is_numeric, read_cell, shown_places
from tablegen.audit.reading.rows import Row

_RULE = re.compile(r"[-=_:+─═━ ]*")
_COLUMN_NUMBER = re.compile(r"[(\[][0-9]{1,4}[)\]]")
_NUMBERED_TITLE = re.compile(r"\s*(?:table|tabelle|tafel|tableau|tabla|tabella)\b", re.I)
_MOST_NUMBERED_HEADS = 4
_MOST_PREAMBLE = 12
_PROFILED = 30


@dataclass
class Block:
    """Each list holds indices into `rows`. Rows of numbers that may be heads are among those `above`."""

    rows: list[Row]
    above: list[int]
    body: list[int]

    @cached_property
    def width(self) -> int:
        return max(len(self.rows[index].cells) for index in self.body)


def blocks_in(rows: list[Row]) -> list[Block]:
    blocks: list[Block] = []
    gap: list[int] = []
    run: list[int] = []
    is_one_column = not any(any(row.cells[1:]) for row in rows)
    for index, row in enumerate(rows):
        if not any(row.cells) or (is_decoration(row) and not _is_first_of_figures(rows, index, bool(run))):
            continue
        holds_figures = _holds_figures(row, rows[run[-1]] if run else None)
        holds_figures |= is_one_column and read_cell(row.cells[0]).kind == "figure"
        if run and (
            not holds_figures or row.page != rows[run[-1]].page or _opens_new_heads(row, rows[run[-1]], rows[run[0]])
        ):
            _add_block(blocks, Block(rows, gap, run))
            gap, run = [], []
        (run if holds_figures else gap).append(index)
    if run:
        _add_block(blocks, Block(rows, gap, run))
    return blocks


def _is_first_of_figures(rows: list[Row], index: int, is_amid_figures: bool) -> bool:
    """Whether a row that counts 1, 2, 3 does so by chance."""
    if not _is_counting(rows[index]):
        return False
    if is_amid_figures or (index > 0 and _COLUMN_NUMBER.fullmatch(rows[index - 1].cell(0))):
        return True
    below = next((row for row in rows[index + 1 : index + 4] if any(row.cells)), rows[index])
    return all(map(are_alike, rows[index].cells[1:], below.cells[1:]))


def _phrase(row: Row) -> str:
    """A row's words on one line. A cell that spans several columns is said once."""
    return " ".join(" ".join(dict.fromkeys(filter(None, row.cells))).split())


def _numbered_title_at(block: Block) -> int | None:
    return next((index for index in reversed(block.above) if _NUMBERED_TITLE.match(_phrase(block.rows[index]))), None)


def numbered_title(block: Block) -> str:
    """Such as 'Table 11. Constants', if the block has one."""
    at = _numbered_title_at(block)
    return "" if at is None else _phrase(block.rows[at])


def own_rows_above(block: Block) -> list[int]:
    """Pages before that of a numbered title belong to whatever went before."""
    at = _numbered_title_at(block)
    return [index for index in block.above if at is None or block.rows[index].page >= block.rows[at].page]


def title_of(block: Block) -> str:
    """The block's title, with any lines that it runs on to, as far as they set no input."""
    texts = [_phrase(block.rows[index]) for index in block.above]
    if not (first := numbered_title(block)):
        is_lone = len(texts) > 1 and len(set(block.rows[block.above[0]].cells) - {""}) == 1
        return texts[0] if is_lone and "=" not in texts[0] else ""
    later = takewhile(
        lambda text: text.isupper() and "=" not in text and not first.endswith(text), texts[texts.index(first) + 1 :]
    )
    return " ".join([first, *later]) if "=" not in first else ""


def is_decoration(row: Row) -> bool:
    """A rule, a row that numbers the columns, or one that gives their errors under a label."""
    if row.cells and "." in row.cells[-1] and row.cells[-1][0] != "±":
        return False
    texts = [text for text in row.cells if text]
    if texts and texts[-1].startswith("±"):
        return not any(is_numeric(text) for text in texts if not text.startswith("±"))
    return all(map(_RULE.fullmatch, texts)) or all(map(_COLUMN_NUMBER.fullmatch, texts)) or _is_counting(row)


def _is_counting(row: Row) -> bool:
    """Such as 1, 2, 3 from the margin on; pandas' 0, 1, 2; or the −1, −2, −3 that Excel makes of (1), (2), (3)."""
    first = row.cell(0) or row.cell(1)
    if first not in ("0", "1", "-1") or (first == "1" and not row.cell(0)):
        return False
    texts = [text for text in row.cells if text]
    step = -1 if first == "-1" else 1
    return len(texts) > 2 - (first == "0") and texts == [str(int(first) + step * at) for at in range(len(texts))]


def _holds_figures(row: Row, last: Row | None) -> bool:
    if last and len(row.cells) > 1 and is_numeric(row.cells[0]) and is_numeric(last.cells[0]):
        return True  # nearly every row of a long table, so it is told at once
    numeric = [position for position, text in enumerate(row.cells) if text and is_numeric(text)]
    filled = len(row.cells) - row.cells.count("")
    if last and len(row.cells) < len(last.cells) and row.cells[0].count(" ") > 1 and _is_words(row.cells[0]):
        return False  # a note with a comma in it
    if last and any(is_numeric(last.cell(position)) for position in numeric):
        return filled > 1 or numeric[0] > 0 or len(row.cells) > 1
    if not numeric:
        return bool(last) and any(read_cell(text).kind == "ditto" for text in row.cells)
    words = sum(_is_words(text) for text in row.cells)
    return filled > 1 and (len(numeric) > 1 or 2 * words <= filled)


def _is_words(text: str) -> bool:
    return read_cell(text).kind in ("words", "damaged") and not is_numeric(text)


def _opens_new_heads(row: Row, last: Row, first: Row) -> bool:
    """Amid figures, a word in the stub begins new heads if it was a head before, or its numbers are strangers."""
    stub = next((at for at, text in enumerate(last.cells) if text), 0)
    if not _is_words(row.cell(stub)) or _is_words(last.cell(stub)):
        return False
    numbers = [at for at, text in enumerate(row.cells) if is_numeric(text) and is_numeric(last.cell(at))]
    strangers = sum(not are_alike(row.cell(at), last.cell(at)) for at in numbers)
    return row.cell(stub) == first.cell(stub) or (strangers == len(numbers) > 1)


def are_alike(text: str, other: str) -> bool:
    """Whether two figures might be neighbours in one table: of about one size, and as finely printed."""
    one, two = read_cell(text).number, read_cell(other).number
    if not one or not two:
        return False
    return 1 / 3 < abs(one / two) < 3 and abs(shown_places(one) - shown_places(two)) <= ("." in text and "." in other)


def _add_block(blocks: list[Block], block: Block) -> None:
    """Rows of numbers with words or a gap where the figures have their stub are heads, until shown to be not."""
    rows = block.rows
    profiled = [rows[index] for index in block.body[-_PROFILED:]]
    profiled = profiled[len(profiled) > 1 :]
    numeric = [
        position
        for position, cells in enumerate(zip_longest(*(row.cells for row in profiled), fillvalue=""))
        if 2 * sum(map(is_numeric, cells)) > len(cells) or (cells[-1] and len(cells) == 2 and is_numeric(cells[-1]))
    ]

    is_indexed = all(re.fullmatch("[0-9]{1,3}", rows[index].cell(0)) for index in block.body[:3])
    stub = numeric[:1] + [at for at in numeric[1:2] if is_indexed and _is_words(rows[block.body[0]].cell(at))]

    # An outer stub is filled only now and then, so a gap in it tells only if the numbers beside it are strangers.
    first, second = (rows[index] for index in (block.body * 2)[:2])
    if numeric and not any(are_alike(first.cell(at), second.cell(at)) for at in numeric):
        stub += [at for at in range(numeric[0]) if is_numeric(second.cell(at)) and not is_numeric(first.cell(at))][:1]

    def is_odd(index: int) -> bool:
        return any(not rows[index].cell(at) or _is_words(rows[index].cell(at)) for at in stub)

    for _ in range(_MOST_NUMBERED_HEADS):
        if len(block.body) > 1 and is_odd(block.body[0]) and not _is_under_full_heads(block):
            block.above.append(block.body.pop(0))
    while blocks and _are_few(blocks[-1]) and all(map(is_odd, blocks[-1].body)):
        earlier = blocks.pop()
        block.above = earlier.above + earlier.body + block.above
    blocks.append(block)


def _is_under_full_heads(block: Block) -> bool:
    """Whether the first row's numbers are like those below, and each has a head of its own above it already."""
    if not block.above:
        return False
    heads, first, second = (block.rows[index] for index in (block.above[-1], *block.body[:2]))
    numbers = [at for at, text in enumerate(first.cells) if is_numeric(text)]
    words = [heads.cell(at) for at in numbers]
    alike = sum(are_alike(first.cell(at), second.cell(at)) for at in numbers)
    return all(words) and len(set(words)) >= min(len(words), 2) and 2 * alike >= len(numbers)


def _are_few(block: Block) -> bool:
    """No more rows than heads might have, or than a list of inputs such as 'n, 15'."""
    is_list = all(sum(map(is_numeric, block.rows[index].cells)) == 1 for index in block.body[:_MOST_PREAMBLE])
    return len(block.body) <= (_MOST_PREAMBLE if is_list else 2)
