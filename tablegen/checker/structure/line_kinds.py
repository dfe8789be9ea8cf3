"""What kind of line each one is, so far as it and its neighbours show: figures, words, a total, or no data at all."""

import re
from itertools import groupby, pairwise

from tablegen.checker.structure.cells import Line, lines_look_alike
from tablegen.reading.extents import TITLE

ROWS_COMPARED = 4  # Figures drift down a column, so a line is compared only with the rows nearest to it.

_CLOSING_ROW = re.compile(
    r"(?i)[<>](?!=)|∞|\[?(?:inf(?:inity|inite|in)?|totals?|sums?|summe|means?|mittel|averages?|over|above|under|über)\b"
)
_MIN_NUMBERED_COLUMNS = 3  # A row of just 1 and 2 is as likely to be figures.
_MIN_COLUMNS_TO_BE_SURE = 5  # So many figures hardly ever count up by ones.
_SHARE_OF_COLUMN_NUMBERS_READ = 2 / 3  # A scan misreads some of these small numbers.
_MAX_NUMBERS_IN_A_HEADER = 2  # Headers such as '1 in. pipe' hold a few numbers, so a wordy row needs more than this.


def distinct_texts(line: Line) -> list[str]:
    """Each text of a line once, although a spanner is written in every column that it covers."""
    return list(dict.fromkeys(cell.text for cell in line if cell.text))


def has_several_texts(line: Line) -> bool:
    return len(distinct_texts(line)) > 1


def is_title(line: Line) -> bool:
    return bool(TITLE.match(" ".join(distinct_texts(line))))


def is_closing_row(line: Line) -> bool:
    """Whether a row is a total or a mean, or stands for all that lies beyond the others, as '> 12' does.

    | 1     | .785 |
    | 2     | 3.14 |
    | Total | 3.93 |   <- a closing row
    """
    return bool(_CLOSING_ROW.match(line[0].text))


def non_data_rows(lines: list[Line]) -> set[int]:
    """The indices of the rows whose numbers are neither figures nor labels.

    The numbers of the columns may be printed again at the foot of a table.
    """
    numbering = [line for line, below in pairwise([*lines, []]) if _numbers_the_columns(line, below)]
    counts = {_texts(line) for line in numbering if len(line) >= _MIN_COLUMNS_TO_BE_SURE}
    repeats = [line for line in lines if counts and _texts(line) in counts]
    others = [line for line in lines if line and _is_non_data_row(line)]
    return {line[0].index for line in numbering + repeats + others}


def _texts(line: Line) -> tuple[str, ...]:
    return tuple(cell.text for cell in line)


def _is_non_data_row(line: Line) -> bool:
    if _gives_interpolation_errors(line):
        return True
    may_be_column_numbers = bool(re.fullmatch(r"\(?[0-9]{1,3}\)?|", line[-1].text))
    return may_be_column_numbers and (_has_bracketed_column_numbers(line) or _is_default_pandas_header(line))


def _gives_interpolation_errors(line: Line) -> bool:
    """Whether a row gives errors of interpolation, as the last rows of our own tables do.

    | .004  | .292  | .903  |
    | .008  | .384  | .872  |
    | Error | ±.004 | ±.001 |   <- not data
    """
    has_a_label = not line[0].is_numeric
    return line[-1].text.startswith("±") or (has_a_label and any(cell.text.startswith("±") for cell in line))


def _has_bracketed_column_numbers(line: Line) -> bool:
    """Whether most of a row is numbers in brackets. They need not start at 1, since a table may be continued.

    | p    | k    | j    |
    | (1)  | (8)  | (9)  |   <- not data
    | .004 | .292 | .903 |
    """
    texts = distinct_texts(line)
    return 2 * sum(bool(re.fullmatch(r"\([0-9]{1,4}\)", text)) for text in texts) > len(texts)


def _is_default_pandas_header(line: Line) -> bool:
    """Whether this is the first row that pandas writes for a frame whose columns have no names.

    |   | 0    | 1    |   <- not data
    | 0 | .004 | .292 |
    """
    counts_from_zero = distinct_texts(line) == [str(position) for position in range(len(line) - 1)]
    return line[0].index == 0 and not line[0].text and counts_from_zero


def _numbers_the_columns(line: Line, below: Line) -> bool:
    """Whether a row counts the columns from the first, and is unlike the row below it.

    | p    | k    | j    |
    | 1    | 2    | 3    |   <- not data
    | .004 | .292 | .903 |
    """
    if len(line) < _MIN_NUMBERED_COLUMNS or line[0].text.strip("()") not in ("1", "I", "l"):
        return False
    numbers = [cell.content.number or 0 for cell in line[1:]]
    stands_apart = not any(cell.is_numeric for cell in below)
    if stands_apart and len(line) >= _MIN_COLUMNS_TO_BE_SURE and all(b - a == 1 for a, b in pairwise(numbers)):
        return True  # It may stand at the foot, or go on from the first half of the table, as 1, 7, 8, 9, 10 does.
    in_place = sum(cell.text.strip("().") == str(number) for number, cell in enumerate(line, start=1))
    return in_place >= _SHARE_OF_COLUMN_NUMBERS_READ * len(line) and bool(below) and not lines_look_alike(line, [below])


def is_row_of_figures(line: Line) -> bool:
    """Whether a line is mostly figures. It may begin with a label of words, or end with a remark.

    | Kind       | d | Area | Remark |
    | Round bars | 1 | .785 | stock  |   <- a row of figures
    """
    numeric = sum(cell.is_numeric for cell in line)
    if numeric == len(line):
        return True
    phrases = sum(next(run).is_words for _, run in groupby(line, lambda cell: cell.text))
    placeholders = sum(cell.content.kind in ("dash", "ditto") for cell in line)
    has_a_figure = any(cell.is_figure for cell in line) or numeric > phrases
    outnumbers_the_words = numeric + placeholders >= phrases
    has_many_numbers = numeric > max(phrases / 2, _MAX_NUMBERS_IN_A_HEADER)
    return has_a_figure and (outnumbers_the_words or has_many_numbers)


def has_a_stub(line: Line) -> bool:
    """Whether a line begins with a label of its own, which is a number or something like 'n = 15'."""
    runs = (list(run) for _, run in groupby(line, lambda cell: cell.text))
    is_all_spanners = len(line) > 2 and all(len(run) > 1 for run in runs)
    return (line[0].is_numeric and not is_all_spanners) or any(number.symbol for number in line[0].numbers)


def has_several_numbers(line: Line) -> bool:
    return sum(cell.is_numeric for cell in line) > 1
