"""Sorting the lines over a block into captions and headers, and finding the headers that it inherits."""

from dataclasses import replace

from tablegen.checker.structure.cells import Cell, Line, wording
from tablegen.checker.structure.line_kinds import distinct_texts, has_several_texts, is_title
from tablegen.checker.structure.model import Block
from tablegen.reading.extents import TITLE

_MAX_CAPTIONS = 8  # Without a title, lines further up than this are probably the notes of the table before.
_LONGEST_STUB_HEADER = 24  # Characters. A longer line among the headers is a title, so all above it are captions.


def captions_and_headers(above: list[Line], width: int) -> tuple[list[Cell], list[Line]]:
    """Split the lines over a block, working upwards from its figures as far as the last title."""
    title_indices = [index for index, line in enumerate(above) if is_title(line)]
    title = above[title_indices[-1]] if title_indices else None
    captions: list[Cell] = []
    headers: list[Line] = []
    is_above_headers = False
    for line in reversed(above[title_indices[-1] :] if title_indices else above):
        texts, first = distinct_texts(line), _first_filled(line)
        if headers and _is_a_setting(line):
            captions.append(first.with_text(" = ".join(texts)))
        elif is_above_headers or line is title or _is_a_caption(line, width):
            captions.append(first.with_text(" ".join(texts)) if has_several_texts(line) else first)
            is_above_headers |= any(map(has_several_texts, headers)) and not _could_be_the_stubs_header(line)
        else:
            headers.append(line)
    return captions[: None if title else _MAX_CAPTIONS][::-1], headers[::-1]


def _first_filled(line: Line) -> Cell:
    return next(cell for cell in line if cell.text)


def _is_a_setting(line: Line) -> bool:
    """Whether a line over the headers is a name and its value, as a spreadsheet would give a fixed input.

    | Ratio | 15   |          <- read as the caption 'Ratio = 15'
    | p     | k    | j    |
    | .004  | .292 | .903 |
    """
    return len(line) == 2 and has_several_texts(line) and line[0].is_words and line[1].is_numeric


def _is_a_caption(line: Line, width: int) -> bool:
    """Whether a line is one cell over a wider table, or one phrase with a number that starts at the margin.

    | For n = 15 |      |      |   <- a caption, and not the header of the first column
    | p          | k    | j    |
    | .004       | .292 | .903 |
    """
    starts_at_the_margin = len(line) > 2 and bool(line[0].text) and not line[-1].text
    return len(line) == 1 < width or (starts_at_the_margin and not has_several_texts(line) and bool(line[0].numbers))


def _could_be_the_stubs_header(line: Line) -> bool:
    first = _first_filled(line)
    return not has_several_texts(line) and len(first.text) < _LONGEST_STUB_HEADER and not first.numbers


def empty_block(above: list[Line], width: int, last: Block | None) -> Block:
    """A block with its captions and headers, but no rows yet. It inherits the headers that are not printed again."""
    captions, headers = captions_and_headers(above, width)
    title = TITLE.match(captions[0].text) if captions else None
    number = "".join(title.groups("")) if title else ""
    if not last or number not in ("", last.number):
        return Block(captions, headers, [], number)
    inherited = [line for line in last.headers if not _is_replaced(line, headers)]
    if _are_all_subheadings(headers, width):
        return Block(captions + list(map(_first_filled, headers)), inherited, [], last.number, has_own_headers=False)
    if _only_levels_are_new(headers, inherited, last):
        new_levels = iter(headers)
        headers = [next(new_levels) if _is_replaced(line, headers) else line for line in last.headers]
    return Block(captions, headers, [], last.number)


def with_captions_from_below(blocks: list[Block], below: list[Line]) -> list[Block]:
    """Give each subheading to the block over it, if one more stands under the last block and none over the first.

    | p    | k    |
    | .004 | .246 |
    | The above are for n = 10 |
    | .004 | .292 |
    | The above are for n = 15 |
    """
    if len(blocks) < 2 or not below or has_several_texts(below[0]) or not (last := _first_filled(below[0])).numbers:
        return blocks

    def alike(block: Block) -> list[Cell]:
        return [caption for caption in block.captions if wording(caption.text) == wording(last.text)]

    if alike(blocks[0]) or not all(map(alike, blocks[1:])):
        return blocks
    from_below = [*map(alike, blocks[1:]), [last]]
    return [
        replace(block, captions=[caption for caption in block.captions if caption not in alike(block)] + own)
        for block, own in zip(blocks, from_below, strict=True)
    ]


def _are_all_subheadings(headers: list[Line], width: int) -> bool:
    """Whether each line has a single text. Over a table of one column, such a line is a real header.

    | p    | k      | j      |
    | .004 | .266   | .911   |
    |      | n = 15 | n = 15 |   <- a subheading, so the rows below keep the headers p, k and j
    | .004 | .292   | .903   |
    """
    return not any(map(has_several_texts, headers)) and (width > 1 or not headers)


def _only_levels_are_new(headers: list[Line], inherited: list[Line], last: Block) -> bool:
    """Whether every new header holds numbers, and takes the place of one over the last block.

    |      | Depth  | Depth  |
    | p    | n = 10 | n = 12 |
    | .004 | .246   | .266   |
    | p    | n = 15 | n = 20 |   <- the spanner 'Depth' is inherited
    | .004 | .292   | .328   |
    """
    have_numbers = all(any(cell.numbers for cell in line) for line in headers)
    return have_numbers and len(inherited) + len(headers) == len(last.headers)


def _is_replaced(header: Line, new_headers: list[Line]) -> bool:
    return any(_wordings(header) == _wordings(line) for line in new_headers)


def _wordings(line: Line) -> set[str]:
    return {wording(text) for text in distinct_texts(line)}
