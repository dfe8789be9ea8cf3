"""Splitting a sheet into blocks. A block is a run of rows of figures, with the headers and captions over it.

    TABLE 9. Flat slabs             a caption
    Constants   1.4    1.6          headers, which the second block inherits
    g = 0.05                        a caption, of the kind called a subheading
    C_1        0.22   0.36          the first block
    g = 0.1
    C_1        0.21   0.34          the second block

The rules are in line_kinds.py, header_rows.py, damaged_rows.py, captions.py and tidying.py. This module applies them.
"""

from collections.abc import Collection
from itertools import groupby, pairwise
from typing import NamedTuple

from tablegen.basics import limits
from tablegen.checker.structure.captions import captions_and_headers, empty_block, with_captions_from_below
from tablegen.checker.structure.cells import Line
from tablegen.checker.structure.damaged_rows import as_a_row, could_be_a_row, is_damaged_row
from tablegen.checker.structure.header_rows import (
    header_count,
    headers_start_again,
    repeats_a_level,
    stands_among_headers,
    start_of_next_headers,
)
from tablegen.checker.structure.line_kinds import ROWS_COMPARED, has_several_numbers, is_row_of_figures
from tablegen.checker.structure.model import Block
from tablegen.checker.structure.tidying import tidied


class _Run(NamedTuple):
    """Consecutive rows of numbers, and the lines of words over them."""

    words: list[Line]
    figures: list[Line]


def split_into_blocks(
    lines: list[Line],
    non_data_rows: set[int],
    extra_headers: int = 0,
    header_lines: Collection[int] = (),
    figure_lines: Collection[int] = (),
) -> list[Block]:
    """Rows of numbers at the top of a block may be headers or figures.

    `extra_headers` moves that boundary from its likeliest place.
    The user says that the `header_lines` are headers, and that the `figure_lines` are rows.
    """
    data = [line for line in lines if any(cell.text for cell in line) and line[0].index not in non_data_rows]
    builder = _BlockBuilder(extra_headers, header_lines, figure_lines)
    for run, following in pairwise([*_runs(data, figure_lines), _Run([], [])]):
        builder.waiting += run.words
        has_a_stated_row = any(line[0].row.line in figure_lines for line in run.figures)
        if not run.figures or (
            not has_a_stated_row and _is_all_headers(run, following, builder.waiting, non_data_rows)
        ):
            builder.waiting += run.figures
        else:
            builder.add_run(run.figures)
    return builder.finished()


def _runs(lines: list[Line], figure_lines: Collection[int]) -> list[_Run]:
    runs = [_Run([], [])]
    for is_figures, group in groupby(lines, lambda line: line[0].row.line in figure_lines or is_row_of_figures(line)):
        if is_figures:
            figures = list(group)
            end = start_of_next_headers(figures)
            runs[-1].figures.extend(figures[:end])
            runs.append(_Run(figures[end:], []))
        else:
            runs[-1].words.extend(group)
    return runs


def _is_all_headers(run: _Run, following: _Run, above: list[Line], non_data_rows: set[int]) -> bool:
    is_under_column_numbers = run.figures[0][0].index - 1 in non_data_rows
    if is_under_column_numbers or not stands_among_headers(run.figures, *following):
        return False
    return not headers_start_again(above, *following)


class _BlockBuilder:
    """Collects blocks from the top of the sheet down. `waiting` has the lines that will stand over the next block."""

    def __init__(self, extra_headers: int, header_lines: Collection[int], figure_lines: Collection[int]) -> None:
        self._extra_headers, self._header_lines, self._figure_lines = extra_headers, header_lines, figure_lines
        self._blocks: list[Block] = []
        self.waiting: list[Line] = []

    @property
    def _last(self) -> Block | None:
        return self._blocks[-1] if self._blocks else None

    def add_run(self, figures: list[Line]) -> None:
        if (last := self._last) and is_damaged_row(self.waiting, last.rows[-1], figures[0]):
            last.rows.append(as_a_row(self.waiting.pop(), last.width))
        count = header_count(figures, self.waiting, last, self._extra_headers, self._header_lines)
        count = next((index for index in range(count) if figures[index][0].row.line in self._figure_lines), count)
        self.waiting, figures = self.waiting + figures[:count], figures[count:]
        self._require_sensible_size(len(figures))
        if self.waiting and not count and could_be_a_row(self.waiting[-1], figures[:ROWS_COMPARED]):
            figures = [as_a_row(self.waiting.pop(), len(figures[0])), *figures]
        self._add_rows(figures)

    def finished(self) -> list[Block]:
        if (last := self._last) and self.waiting and could_be_a_row(self.waiting[0], last.rows[-ROWS_COMPARED:]):
            last.rows.append(as_a_row(self.waiting[0], last.width))
        blocks = with_captions_from_below(self._blocks, self.waiting)
        return [block for block in map(tidied, blocks) if block.rows]

    def _require_sensible_size(self, row_count: int) -> None:
        """Short rows will be padded to the width of their headers, so the limit is applied before that."""
        width = max((sum(bool(cell.numbers) for cell in line) for line in self.waiting), default=1)
        limits.PRINTED_FIGURES.enforce(width * row_count)

    def _add_rows(self, figures: list[Line]) -> None:
        """Add the run as one block, or as several if header levels or subheadings come again within it."""
        width = max(map(len, figures))
        headers = captions_and_headers(self.waiting, width)[1] or (self._last.headers if self._last else [])
        has_levels, has_bare_subheadings = any(map(has_several_numbers, headers)), _has_bare_subheadings(figures)
        for index, line in enumerate(figures):
            row_above = self._last.rows[-1] if self._last else line
            is_a_level = has_levels and index > 0 and repeats_a_level(line, headers, row_above)
            is_a_subheading = len(line) == 1 and (has_bare_subheadings or line[0].row.line in self._header_lines)
            if (is_a_level or is_a_subheading) and line is not figures[-1]:
                self.waiting.append(line)
                continue
            if self.waiting or not self._blocks:
                block_width = max(map(len, figures[index : index + ROWS_COMPARED]))
                self._blocks.append(empty_block(self.waiting, block_width, self._last))
                self.waiting = []
            self._blocks[-1].rows.append(as_a_row(line, width) if len(line) == 1 < width else line)


def _has_bare_subheadings(figures: list[Line]) -> bool:
    """Whether a run starts with a number alone on its line, and has more of them among fuller rows.

    | 12   |          <- a subheading
    | .004 | .266 |
    | .008 | .353 |
    | 15   |          <- another
    | .004 | .292 |
    | .008 | .384 |
    """
    alone = sum(len(line) == 1 for line in figures)
    return len(figures[0]) == 1 and 1 < alone < len(figures) / 2
