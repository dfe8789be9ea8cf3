"""Parting a grid into blocks. A block is a run of rows of figures, with the heads and captions that stand over it.

TABLE 9. Flat slabs             a caption
Constants   1.4    1.6          heads, which the second block inherits
g = 0.05                        a caption, of the kind called a cut-in head
C_1        0.22   0.36          the first block
g = 0.1
C_1        0.21   0.34          the second block
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise, takewhile

from tablegen.basics import limits
from tablegen.checker.structure.cells import Cell, Line, lines_look_alike, wording
from tablegen.checker.structure.stubs import with_signs_carried

TITLE = re.compile(r"(?i)(?:[0-9]+\. )?(?:table|tafel|tabelle|tableau|tabla)\b\.? ?([0-9]+|[IVXLC]+\b)?(, part \w+)?")
# A last row that sums up the others, or stands for all that lies beyond them.
_CLOSING_ROW = re.compile(
    r"(?i)[<>](?!=)|∞|\[?(?:inf(?:inity|inite|in)?|totals?|sums?|summe|means?|mittel|averages?|over|above|under|über)\b"
)
_MOST_NUMBERED_HEADS = 3  # rows of bare numbers over one table
_MOST_CAPTIONS = 8  # where no title shows where the notes of the last table end
_ROWS_COMPARED = 4
_MAX_ROWS_WITH_SIGNS_LEFT_OUT = 1_000  # A longer table was written by a program, which prints every sign.
_LONGEST_STUB_HEAD = 24  # characters, on a line of its own among the other heads


@dataclass
class Block:
    """Heads and rows are all of one width. `number` is that of the table, if a title over the block gives one."""

    captions: list[Cell]
    heads: list[Line]
    rows: list[Line]
    number: str = ""
    has_own_heads: bool = True
    is_turned: bool = False

    @property
    def width(self) -> int:
        return len(self.rows[0])

    def columns(self, positions: Collection[int]) -> "Block":
        def cut(lines: list[Line]) -> list[Line]:
            return [[line[at] for at in positions] for line in lines]

        rows = [row for row in cut(self.rows) if any(cell.text for cell in row)]
        return replace(self, heads=cut(self.heads), rows=rows)


@dataclass
class Parting:
    """The blocks of a grid. `furniture` has the rows that only number columns or give errors of interpolation."""

    blocks: list[Block] = field(default_factory=list)
    furniture: set[int] = field(default_factory=set)


def parted(lines: list[Line], more_heads: int = 0, head_lines: Collection[int] = ()) -> Parting:
    """Rows of numbers at the top of a block may be heads or figures. `more_heads` moves that boundary from its
    likeliest place, and `head_lines` are the lines that the user says give inputs.
    """
    parting = Parting()
    parting.furniture = {line[0].index for line in lines if line and _is_furniture(line)}
    parting.furniture |= {line[0].index for line, below in pairwise(lines) if _numbers_the_columns(line, below)}
    kept = [line for line in lines if _texts(line) and line[0].index not in parting.furniture]
    runs = _runs(kept)
    above: list[Line] = []
    for (words, figures), following in zip(runs, [*runs[1:], ([], [])], strict=True):
        above += words
        is_under_column_numbers = bool(figures) and figures[0][0].index - 1 in parting.furniture
        are_heads = not is_under_column_numbers and bool(figures) and _stands_among_heads(figures, *following)
        if not figures or (are_heads and not _begin_again(above, *following)):
            above += figures
            continue
        last = parting.blocks[-1] if parting.blocks else None
        if last and _is_damaged_row(above, last.rows[-1], figures[0]):
            last.rows += _damaged(above, last.width)
            above = []
        count = _head_count(figures, above, last, more_heads, head_lines)
        above, figures = above + figures[:count], figures[count:]
        # Short rows are filled out to the width of their heads, so the size is held to the limit first.
        across = max((sum(bool(cell.numbers) for cell in line) for line in above), default=1)
        limits.PRINTED_FIGURES.enforce(across * len(figures))
        if above and _could_be_a_row(above[-1], figures[:_ROWS_COMPARED]) and not count:
            above, figures = above[:-1], _damaged(above[-1:], len(figures[0])) + figures
        _add_blocks(parting.blocks, above, figures, head_lines)
        above = []
    if parting.blocks and above and _could_be_a_row(above[0], parting.blocks[-1].rows[-_ROWS_COMPARED:]):
        parting.blocks[-1].rows += _damaged(above[:1], parting.blocks[-1].width)
    parting.blocks = [tidied for block in parting.blocks if (tidied := _tidied(block)).rows]
    return parting


def is_closing_row(line: Line) -> bool:
    """Whether a row is a total or a mean, or stands for all that lies beyond the others, as '> 12' does."""
    return bool(_CLOSING_ROW.match(line[0].text))


def _texts(line: Line) -> list[str]:
    """The distinct texts of a line: a spanner is written in every column that it covers."""
    return list(dict.fromkeys(cell.text for cell in line if cell.text))


def _is_furniture(line: Line) -> bool:
    if line[-1].text.startswith("±") or (not line[0].is_numeric and any(cell.text.startswith("±") for cell in line)):
        return True
    if not re.fullmatch(r"\(?[0-9]{1,3}\)?|", line[-1].text):
        return False
    texts = _texts(line)
    bracketed = [text for text in texts if re.fullmatch(r"\([0-9]{1,4}\)", text)]
    if 2 * len(bracketed) > len(texts):
        return True
    return line[0].index == 0 and not line[0].text and texts == [str(at) for at in range(len(line) - 1)]  # from pandas


def _numbers_the_columns(line: Line, below: Line) -> bool:
    """Whether it counts the columns from the first, allowing for a few numbers being misread."""
    if len(line) < 3 or line[0].text.strip("()") not in ("1", "I", "l"):
        return False
    counted = sum(cell.text.strip("().") == str(at) for at, cell in enumerate(line, start=1))
    return 3 * counted >= 2 * len(line) and not lines_look_alike(line, [below])


def _is_figures(line: Line) -> bool:
    """A row may begin with a label of several words, or end with a remark."""
    numeric = sum(cell.is_numeric for cell in line)
    if numeric == len(line):
        return True
    words = sum(next(run).is_words for _, run in groupby(line, lambda cell: cell.text))
    dashes = sum(cell.reading.kind in ("dash", "ditto") for cell in line)
    has_a_figure = any(cell.is_figure for cell in line) or numeric > words
    return has_a_figure and (numeric + dashes >= words or numeric > max(words / 2, 2))


def _runs(lines: list[Line]) -> list[tuple[list[Line], list[Line]]]:
    """Each run of rows of figures, with the lines of words over it."""
    runs: list[tuple[list[Line], list[Line]]] = [([], [])]
    for is_figures, run in groupby(lines, _is_figures):
        if is_figures:
            figures = list(run)
            cut = _start_of_next_heads(figures)
            runs[-1][1].extend(figures[:cut])
            runs.append((figures[cut:], []))
        else:
            runs[-1][0].extend(run)
    return runs


def _start_of_next_heads(figures: list[Line]) -> int:
    """A run may end, after a blank line, with the header levels of the next block."""
    for at in range(max(len(figures) - _MOST_NUMBERED_HEADS, 1), len(figures)):
        follows_a_gap = figures[at][0].row.line - figures[at - 1][0].row.line > 1
        has_no_stub = not any(line[0].numbers for line in figures[at:])
        before = figures[max(at - _ROWS_COMPARED, 0) : at]
        if (
            follows_a_gap
            and has_no_stub
            and (all(map(_has_a_stub, before)) or not lines_look_alike(figures[at], before))
        ):
            return at
    return len(figures)


def _stands_among_heads(figures: list[Line], between: list[Line], following: list[Line]) -> bool:
    """Whether a few rows of numbers, with no stub, belong with the heads of the figures that follow."""
    if (
        len(figures) > _MOST_NUMBERED_HEADS
        or not following
        or any(_has_a_stub(line) and (len(line) > 1 or len(following[0]) == 1) for line in figures)
    ):
        return False
    if any(TITLE.match(" ".join(_texts(line))) for line in between):
        return False
    if any(_same_words(line, other) for line in figures for other in following[:_ROWS_COMPARED]):
        return False
    if any(len(_texts(line)) > 1 for line in between) and not any(
        cell.is_words for line in following[1:2] for cell in line[:1]
    ):
        return True
    return len(following) > len(figures) or not lines_look_alike(figures[-1], following[:_ROWS_COMPARED])


def _begin_again(heads: list[Line], between: list[Line], following: list[Line]) -> bool:
    """Whether the lines that come next are the same heads over again."""
    earlier = [_texts(line) for line in heads if len(_texts(line)) > 1]
    return any(_texts(line) in earlier for line in [*between, following[0]])


def _has_a_stub(line: Line) -> bool:
    is_all_spanners = len(line) > 2 and all(len(list(run)) > 1 for _, run in groupby(line, lambda cell: cell.text))
    return (line[0].is_numeric and not is_all_spanners) or any(number.symbol for number in line[0].numbers)


def _same_words(line: Line, other: Line) -> bool:
    return line[0].is_words and line[0].text == other[0].text


def _could_be_a_row(line: Line, rows: list[Line]) -> bool:
    """Whether a line of words next to these rows is one of them, with remarks in its cells or its columns lost."""
    touches = bool(rows) and min(abs(line[0].index - rows[at][0].index) for at in (0, -1)) == 1
    if not touches or any(number.symbol for cell in line for number in cell.numbers):
        return False
    if len(_texts(line)) == 1:
        text = _texts(line)[0]
        return len(re.findall("[0-9]+", text)) > 1 and not re.search(r"[^\W\d]", text)
    return bool(line[0].numbers and rows[0][0].is_numeric) and lines_look_alike(line, rows)


def _is_damaged_row(between: list[Line], before: Line, after: Line) -> bool:
    """Whether a lone line of words between two like rows is neither a cut-in head nor a fresh set of heads."""
    if len(between) != 1 or after[0].row.line - before[0].row.line > 2:
        return False
    (line,) = between
    if _could_be_a_row(line, [before]):
        return True
    has_numbers = any(cell.numbers for cell in line)
    spans_the_table = len(_texts(line)) == 1 and (has_numbers or len(line) != len(before) or " " in line[0].text)
    is_restart = before[0].is_figure and after[0].is_figure and after[0].reading.number < before[0].reading.number  # type: ignore[operator]
    is_full = sum(bool(cell.text) for cell in line) == len(before)
    has_symbols = any(len(cell.text) < 3 and cell.text.isalpha() for cell in line)
    return (
        is_full
        and not (spans_the_table or has_numbers or has_symbols or is_restart)
        and lines_look_alike(before, [after])
    )


def _damaged(lines: list[Line], width: int) -> list[Line]:
    """A line that was never cut into cells stands, unreadable, in every column."""
    return [
        line
        if len(_texts(line)) > 1
        else [replace(line[0].saying(f"{_texts(line)[0]}?"), position=at, source=None) for at in range(width)]
        for line in lines
    ]


def _head_count(figures: list[Line], above: list[Line], last: Block | None, more: int, flagged: Collection[int]) -> int:
    """How many of the first rows of figures are header levels."""
    top = figures[: min(_MOST_NUMBERED_HEADS, len(figures) - 1)]
    if stated := [at for at, line in enumerate(top, start=1) if line[0].row.line in flagged]:
        return stated[-1]
    if last and not above:
        return 0
    has_heads = any(len(_texts(line)) > 1 for line in above)
    if last and not has_heads and last.heads:  # under a cut-in head, the heads are repeated or else inherited
        return next((at for at, line in enumerate(top) if not _repeats_a_head(line, last.heads, figures[-1])), len(top))
    count = 0
    for at, line in enumerate(top):
        body = figures[at + 1 : at + 1 + _ROWS_COMPARED + _MOST_NUMBERED_HEADS]
        stub = next((place for place in range(len(line)) if any(row[place:] and row[place].numbers for row in body)), 0)
        first = next(place for place, cell in enumerate(line) if cell.is_numeric)
        is_unlike = not lines_look_alike(line, _rows_to_compare(line, body))
        lacks_a_stub = first > stub and not line[stub].numbers
        is_level = sum(cell.is_numeric for cell in line) > 1 or is_unlike
        if lacks_a_stub and is_level and (is_unlike or not (has_heads or count)):
            count = at + 1
        elif at == 0 and not line[0].is_numeric and is_unlike and line[2:]:
            count = 1
        else:
            break
    if more < 0 and not (count and lines_look_alike(figures[count - 1], figures[count : count + _ROWS_COMPARED])):
        return count
    return min(count + more, len(top))


def _rows_to_compare(line: Line, body: list[Line]) -> list[Line]:
    """The rows below that are surely figures. The nearest may be headers too, unless their stubs are like this one."""
    with_like_stubs = [row for row in body if row[0].is_numeric or (line[0].text and _is_sibling(row[0], line[0]))]
    return with_like_stubs or body[-_ROWS_COMPARED:]


def _is_sibling(cell: Cell, other: Cell) -> bool:
    """Whether two stubs differ only in their numbers, as R11 and R13 do."""
    return bool(cell.numbers) and wording(cell.text) == wording(other.text)


def _repeats_a_head(line: Line, heads: list[Line], row: Line) -> bool:
    """Whether a line of numbers has the words of an earlier header level, as when a table is continued below."""

    def words(cells: Line) -> list[str]:
        return [cell.text for cell in cells if cell.is_words]

    if line[0].is_numeric:
        return False
    levels = [head for head in heads if sum(cell.is_numeric for cell in head) > 1]
    is_unlike_a_row = line[0].is_words or not (lines_look_alike(line, [row]) or line[0].text)
    return is_unlike_a_row and any(words(head) == words(line) for head in levels)


def _add_blocks(blocks: list[Block], above: list[Line], figures: list[Line], flagged: Collection[int]) -> None:
    """Add the run as a block, or as several if header levels or bare cut-in heads come again within it."""
    width = max(map(len, figures))
    lone = [line for line in figures if len(line) == 1]
    has_bare_cut_ins = len(lone) < len(figures) / 2 and len(lone) > 1 and figures[0] is lone[0]
    heads = _captions_and_heads(above, max(map(len, figures)))[1] or (blocks[-1].heads if blocks else [])
    has_levels = any(sum(cell.is_numeric for cell in head) > 1 for head in heads)
    for at, line in enumerate(figures):
        is_head = has_levels and at > 0 and _repeats_a_head(line, heads, blocks[-1].rows[-1] if blocks else line)
        if (is_head or (len(line) == 1 and (has_bare_cut_ins or line[0].row.line in flagged))) and line is not figures[
            -1
        ]:
            above = [*above, line]
            continue
        if above or not blocks:
            blocks.append(
                _block(above, max(map(len, figures[at : at + _ROWS_COMPARED])), blocks[-1] if blocks else None)
            )
            above = []
        rows = blocks[-1].rows
        rows += _damaged([line], width) if len(line) == 1 < width else [line]


def _captions_and_heads(above: list[Line], width: int) -> tuple[list[Cell], list[Line]]:
    titles = [at for at, line in enumerate(above) if TITLE.match(" ".join(_texts(line)))]
    above = above[titles[-1] :] if titles else above
    captions: list[Cell] = []
    heads: list[Line] = []
    is_above_heads = False
    for line in reversed(above):
        texts, cell = _texts(line), next(cell for cell in line if cell.text)
        is_setting = len(texts) == 2 and bool(heads) and line[0].is_words and line[1].is_numeric and len(line) == 2
        is_caption = (len(line) == 1 < width) or (
            len(texts) == 1 and line[0].text != "" and not line[-1].text and line[2:] and bool(cell.numbers)
        )
        if is_setting:
            captions.append(cell.saying(" = ".join(texts)))
        elif is_caption or is_above_heads or (titles and line is above[0]):
            captions.append(cell if len(texts) == 1 else cell.saying(" ".join(texts)))
            is_a_stubs_head = len(texts) == 1 and len(cell.text) < _LONGEST_STUB_HEAD and not cell.numbers
            is_above_heads = is_above_heads or (any(len(_texts(head)) > 1 for head in heads) and not is_a_stubs_head)
        else:
            heads.append(line)
    if not titles:
        captions = captions[:_MOST_CAPTIONS]
    return captions[::-1], heads[::-1]


def _block(above: list[Line], width: int, last: Block | None) -> Block:
    captions, heads = _captions_and_heads(above, width)
    title = TITLE.match(captions[0].text) if captions else None
    number = "".join(title.groups("")) if title else ""
    is_new_table = bool(number) and (not last or number != last.number)
    if not last or is_new_table:
        return Block(captions, heads, [], number)
    cut_ins = [next(cell for cell in line if cell.text) for line in heads if len(_texts(line)) == 1]
    if len(cut_ins) == len(heads) and (width > 1 or not heads):
        inherited = [line for line in last.heads if not _is_replaced(line, heads)]
        return Block(captions + cut_ins, inherited, [], last.number, has_own_heads=False)
    kept = [line for line in last.heads if not _is_replaced(line, heads)]
    if len(kept) + len(heads) == len(last.heads) and all(any(cell.numbers for cell in line) for line in heads):
        fresh = iter(heads)  # only the header levels are printed again
        heads = [next(fresh) if _is_replaced(line, heads) else line for line in last.heads]
    return Block(captions, heads, [], last.number)


def _is_replaced(head: Line, fresh: list[Line]) -> bool:
    def wordings(line: Line) -> set[str]:
        return {wording(text) for text in _texts(line)}

    return any(
        wordings(head) == wordings(line) or (len(_texts(head)) == 1 == len(_texts(line)) and _spans_alike(head, line))
        for line in fresh
    )


def _spans_alike(head: Line, line: Line) -> bool:
    return wording(_texts(head)[0])[:6] == wording(_texts(line)[0])[:6]


def _tidied(block: Block) -> Block:
    """With every line of one width, and without a closing row or the columns that are empty throughout."""
    rows = block.rows
    while len(rows) > 1 and is_closing_row(rows[-1]) and rows[-2][0].reading.kind != "words":
        rows = rows[:-1]
    width = max(map(len, [*rows, *block.heads]))
    rows = [
        row if len(row) == width and row[-1].text else _whole(row, rows[max(at - 2, 0) : at] + rows[at + 1 : at + 3])
        for at, row in enumerate(rows)
    ]
    _doubt_the_overfull(rows, max(map(len, block.heads), default=0))

    def padded(line: Line) -> Line:
        return line + [replace(line[0].saying(""), position=at, source=None) for at in range(len(line), width)]

    block = replace(
        block,
        heads=[_mended_head(padded(line)) for line in block.heads],
        rows=[padded(line) if len(line) < width else line for line in rows],
    )
    used = [
        at
        for at in range(width)
        if any(line[at].text for line in block.rows)
        or any(line[at].text for line in block.heads[-1:] if len(_texts(line)) > 1)
    ]
    return _with_signs(_with_stub_rejoined(block if len(used) == width else block.columns(used)))


def _with_signs(block: Block) -> Block:
    if len(block.rows) > _MAX_ROWS_WITH_SIGNS_LEFT_OUT:
        return block
    columns = [with_signs_carried(list(column)) for column in zip(*block.rows, strict=True)]
    return replace(block, rows=[list(row) for row in zip(*columns, strict=True)])


def _with_stub_rejoined(block: Block) -> Block:
    """Under 'Cask holding 3.2 cu. ft.', the ditto marks and the next number may each have been given a column."""
    first, *others = block.rows or [[]]
    gap = len(list(takewhile(lambda cell: not cell.text, first[1:])))
    if (
        others
        and gap
        and first[0].is_words
        and len(first[0].numbers) == 1
        and all(row[0].reading.kind == "ditto" for row in others)
    ):
        first = [first[0], *first[1:gap], first[0].part(first[0].numbers[0]), *first[gap + 1 :]]
        return replace(block, rows=[first, *others]).columns(range(gap, block.width))
    return block


def _whole(row: Line, neighbours: list[Line]) -> Line:
    """A short row whose figures are unlike those round them has lost a cell, and no column of it can be trusted."""
    width = min(map(len, neighbours), default=0)
    if (len(row) >= width and row[-1].text) or not row[0].is_figure or not all(other[-1].text for other in neighbours):
        return row
    if not neighbours or len(_texts(row)) < 2 or lines_look_alike(row, neighbours):
        return row
    return _damaged([[row[0].saying(" ".join(_texts(row)))]], width)[0]


def _doubt_the_overfull(rows: list[Line], heads: int) -> None:
    """A stray comma gives a row more figures than there are heads, and more than its siblings have."""
    overfull = [row for row in rows if heads and any(cell.is_numeric for cell in row[heads:])]
    for row in overfull if 2 * len(overfull) < len(rows) else ():
        doubted = row[0].row._replace(
            doubt="Its line has more cells than there are heads, so it is unsure which is which."
        )
        for cell in row:
            cell.row = doubted


def _mended_head(head: Line) -> Line:
    """Among heads a ditto mark repeats what stands to its left, and 'n =' belongs with the number after it."""
    mended = head[:1]
    for cell in head[1:]:
        if cell.reading.kind == "ditto":
            cell = cell.saying(mended[-1].text)
        elif mended[-1].text.endswith("=") and cell.is_numeric:
            cell = mended[-1] = cell.saying(f"{mended[-1].text} {cell.text}")
        mended.append(cell)
    return mended
