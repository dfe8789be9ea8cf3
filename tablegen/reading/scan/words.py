"""Cutting one line of glyphs into words, and trimming each of the specks and slivers at its ends."""

from collections.abc import Callable

from tablegen.reading.ocr_cells import Box
from tablegen.reading.scan import measures as size
from tablegen.reading.scan.straighten import TYPE_HEIGHT
from tablegen.reading.scan.text_lines import TextLine, Word

IsGap = Callable[[Box, Box], bool]  # Whether the space between two neighbouring marks separates two words.


def words_of(line: TextLine, is_gap: IsGap, is_gap_in_leaders: IsGap | None = None) -> list[Word]:
    """Dots that lead the eye from a label are dropped. A short run of them in a cell is a dash, meaning no value."""

    def ends_a_run(before: Box, after: Box) -> bool:
        is_wide = after.left - before.right > size.WIDEST_LEADER_GAP * line.height
        return is_wide or bool(is_gap_in_leaders and is_gap_in_leaders(before, after))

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
    marks = list(marks)
    for end, inwards in [(0, 1), (-1, -1)]:
        while (
            marks
            and line.is_thin(marks[end])
            and _is_sliver(marks[end], marks[end + inwards] if len(marks) > 1 else None)
        ):
            marks.pop(end)
    if letters := [box for box in marks if not line.is_small(box)]:
        body = Box.joined(*letters)
        return Word([box for box in marks if box in letters or _belongs_with(box, body, line.height)])
    return Word(marks, is_dash=True) if marks and _is_a_dash(Box.joined(*marks), line.height) else None


def _is_sliver(box: Box, neighbour: Box | None) -> bool:
    """Whether a thin mark is a piece of an upright rule: it is apart from any letter, or of another height."""
    if neighbour is None:
        return True
    is_apart = max(neighbour.left - box.right, box.left - neighbour.right) > size.SLIVER_APART * TYPE_HEIGHT
    overhang = max(neighbour.top - box.top, box.bottom - neighbour.bottom)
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
    return is_level and not (is_speck_after or is_speck_before)
