"""Cutting one line of glyphs into words, and trimming each of the specks and slivers at its ends."""

from collections.abc import Callable, Sequence

from tablegen.reading.ocr_cells import Box
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.straighten import TYPE_HEIGHT
from tablegen.reading.scan.text_lines import TextLine, Word

IsGap = Callable[[Box, Box], bool]  # Whether the space between two neighbouring marks separates two words.


def words_of(line: TextLine, is_gap: IsGap, boundaries: Sequence[float] = ()) -> list[Word]:
    """The words of a line. In a ruled frame, `boundaries` say where its columns meet.

    Dots that lead the eye from a label are dropped. A short run of them in a cell is a dash, meaning no value.
    """

    def ends_a_run(before: Box, after: Box) -> bool:
        is_wide = after.left - before.right > size.WIDEST_LEADER_GAP * line.height
        return is_wide or any(before.centre < x < after.centre for x in boundaries)

    words = [word for marks in _runs(line.glyphs, is_gap) if (word := _trimmed(marks, line))]
    dashes = [Word(dots, is_dash=True) for dots in _runs(line.leaders, ends_a_run)]
    dashes = [dash for dash in dashes if dash.box.width < size.LONGEST_DOTS_IN_A_CELL * line.height]
    return sorted(words + dashes, key=lambda word: word.box.left)


def _runs(marks: list[Box], is_gap: IsGap) -> list[list[Box]]:
    runs: list[list[Box]] = []
    for mark in marks:
        if not runs or is_gap(runs[-1][-1], mark):
            runs.append([])
        runs[-1].append(mark)
    return runs


def _trimmed(marks: list[Box], line: TextLine) -> Word | None:
    kept = list(marks)
    while kept and _begins_with_a_sliver(kept, line):
        kept.pop(0)
    while kept and _begins_with_a_sliver(kept[::-1], line):
        kept.pop()
    word = _without_specks(kept, line)
    if word and not word.is_dash:
        word.has_lost_ink = _is_a_worn_digit([mark for mark in marks if mark not in word.marks], word.box)
    return word


def _is_a_worn_digit(dropped: list[Box], word: Box) -> bool:
    """Whether the marks that were trimmed from the end of a word stand together where one more digit would."""
    after = [mark for mark in dropped if 0 <= mark.centre - word.right < size.DIGIT_WIDTH * TYPE_HEIGHT]
    if len(after) < 2:
        return False
    box = Box.joined(*after)
    is_level = word.top - size.OVERHANG * TYPE_HEIGHT <= box.top and box.height < size.TALL_FIGURE * TYPE_HEIGHT
    return is_level and box.height > size.SHORTEST_LETTER * TYPE_HEIGHT and box.width > size.WIDEST_POINT * TYPE_HEIGHT


def _without_specks(marks: list[Box], line: TextLine) -> Word | None:
    if letters := [box for box in marks if not line.is_small(box)]:
        body = Box.joined(*letters)
        return Word([box for box in marks if box in letters or _belongs_with(box, body, line.height)])
    return Word(marks, is_dash=True) if marks and _is_a_dash(Box.joined(*marks), line.height) else None


def _begins_with_a_sliver(marks: list[Box], line: TextLine) -> bool:
    """Whether the first mark is a piece of an upright rule: thin, and set apart or taller than the letters."""
    first, *rest = marks
    letter = next((mark for mark in rest if not line.is_small(mark)), None)
    if not line.is_thin(first) or letter is None:
        return line.is_thin(first)
    is_apart = max(rest[0].left - first.right, first.left - rest[0].right) > size.SLIVER_APART * TYPE_HEIGHT
    overhang = max(letter.top - first.top, first.bottom - letter.bottom)
    return is_apart or overhang > size.SLIVER_OVERHANG * TYPE_HEIGHT


def _is_a_dash(box: Box, height: float) -> bool:
    return size.SHORTEST_DASH < box.width / height < size.LONGEST_DASH and box.height < size.THICKEST_BLANK * height


def _belongs_with(mark: Box, body: Box, height: float) -> bool:
    """Whether a small mark is part of a word. A point or a minus sign may stand before it, and a note mark after."""
    is_level = body.top - size.HIGHEST_MARK * height < mark.middle < body.bottom + size.OVERHANG * height
    is_high = mark.middle <= body.top + size.OVERHANG * height
    is_note_mark = is_high and mark.width * mark.height > (size.SMALLEST_NOTE_MARK * height) ** 2
    is_speck_after = (
        mark.left > body.right + (size.MARK_AFTER_FIGURE if is_note_mark else size.SPECK_AFTER_FIGURE) * height
    )
    is_speck_before = is_high and mark.right <= body.left - size.SPECK_BEFORE_FIGURE * height
    is_too_far_for_a_point = body.left - mark.right > size.ROOM_FOR_A_POINT * height and not _is_a_dash(mark, height)
    return is_level and not (is_speck_after or is_speck_before or is_too_far_for_a_point)
