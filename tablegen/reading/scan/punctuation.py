"""Where the points, commas and signs stand among the digits of a scanned figure. They are its faintest marks."""

import re
from itertools import pairwise, product
from math import inf

import numpy as np

from tablegen.reading.scan.measures import POINT, ROOM_FOR_A_POINT
from tablegen.reading.scan.straighten import TYPE_HEIGHT
from tablegen.reading.scan.typeface import Floats, Placed, Typeface, TypefaceMatch

FIGURE_PARTS = re.compile(
    r"(?P<sign>[-−–—]?) ?(?P<body>[0-9.,·:;'\- ]*[0-9])[.,·:;\- ]*(?P<tail>[*†‡§%\"″]*|(?:ft|in)\.?)"
)

_MARKS = {",": ",", ";": ",", "-": "-"}  # Any other mark that the recogniser reads is a point.
_MAX_MARKS = 3  # No figure in a table has more, so only the likeliest places for one are tried.
_DENOMINATORS = {*range(17), 32, 64}  # Old books set these fractions with a hyphen, as in 3-16.

# These are natural logarithms of odds.
_POINT_WAS_READ = 2.5  # The recogniser misses or invents about one point in twelve.
_POINT_AFTER_LEADING_ZERO = 3  # No whole number begins with a zero.
_SIGN_IS_A_SPECK = 4  # This is rare, but the odds are short enough to stop an accusation.
_SIGN_IS_A_POINT = 3.0  # A blurred point is more often read as a dash.
_POINT_FOR_HYPHEN = 1.4  # The formula may choose between these two.
_POINT_FOR_COMMA = 1  # A blotted point often grows a tail, and the formula may choose.
_COMMA_FOR_POINT = 1.6  # A comma seldom loses its tail, and the formula may not choose.

# The ink before a digit is measured in full points, and the room in pitches of the type.
_INK_AT_EVEN_ODDS = 0.45  # A worn point may have only half of its ink.
_ODDS_PER_INK, _MAX_ODDS_FROM_INK = 4, 2  # Specks are common, so ink alone is weak evidence.
_WEIGHT_OF_LEADING_INK = 1.5  # Before the first digit there is no room to measure, so ink counts for more.
_MAX_INK_OF_A_POINT = 6  # More is a piece of a rule or a letter.
_ROOM_AT_EVEN_ODDS = 1.2  # A point is cast on a body about 0.4 of a digit wide, and this is half way.
_ODDS_PER_ROOM, _ODDS_WITH_NO_ROOM, _MAX_ODDS_FROM_ROOM = (
    20,
    -5,
    3.2,
)  # No room rules a point out. A gap may be a space.


def punctuated(digits: str, texts: list[str], match: TypefaceMatch | None, typeface: Typeface) -> dict[str, float]:
    """The digits with each likely set of marks, and how far each is behind the likeliest.

    `texts` are what the recogniser read. There is a `match` if the figure is in the page's typeface.
    """
    parts = [found for text in texts if (found := FIGURE_PARTS.fullmatch(text))]
    sign, tail = ("-" if parts[0]["sign"] else "", parts[0]["tail"]) if parts else ("", "")
    odds, marks = _marks_as_read(digits, [found["body"] for found in parts])
    if match and match.knows(digits):
        odds += _odds_from_ink(match, match.fit(digits)[1], typeface, bool(sign))
    else:
        odds *= 2  # The recogniser is then the only witness.
    if len(digits) > 1 and digits[0] == "0" and odds[0] < 0:
        odds[1] += _POINT_AFTER_LEADING_ZERO
    readings = {sign + text + tail: behind for text, behind in _with_likely_marks(digits, odds.tolist(), marks).items()}
    return readings | _without_the_sign(readings, digits + tail) if sign else readings


def _marks_as_read(digits: str, bodies: list[str]) -> tuple[np.ndarray, list[str]]:
    """The log odds of a mark before each digit, and what that mark would be. Places are counted from the end."""
    odds, marks = np.zeros(len(digits)), ["."] * len(digits)
    for body in bodies:
        by_digits_after = {sum(map(str.isdigit, body[mark.end() :])): mark[0] for mark in re.finditer(r"[^0-9 ]", body)}
        for index in range(len(digits)):
            mark = by_digits_after.get(len(digits) - index, "")
            odds[index] += (_POINT_WAS_READ if mark else -_POINT_WAS_READ) / len(bodies)
            marks[index] = _MARKS.get(mark, marks[index])
    return odds, marks


def _with_likely_marks(digits: str, odds: list[float], marks: list[str]) -> dict[str, float]:
    places = sorted(range(len(digits)), key=lambda index: -odds[index])[:_MAX_MARKS]
    readings: dict[str, float] = {}
    for choice in product((True, False), repeat=len(places)):
        chosen = {index for index, has_mark in zip(places, choice, strict=True) if has_mark}
        behind = sum(abs(odds[index]) for index in places if (index in chosen) != (odds[index] > 0))
        for text, cost in _spellings(digits, {index: marks[index] for index in sorted(chosen)}).items():
            readings[text] = min(behind + cost, readings.get(text, inf))
    return readings


def _without_the_sign(readings: dict[str, float], bare: str) -> dict[str, float]:
    """A dash before a figure may be a speck, or the figure's own point."""
    unsigned = {text[1:]: behind + _SIGN_IS_A_SPECK for text, behind in readings.items()}
    is_a_whole_number = min(readings, key=lambda text: readings[text]) == f"-{bare}"
    return unsigned | ({f".{bare}": _SIGN_IS_A_POINT} if is_a_whole_number else {})


def _spellings(digits: str, marks: dict[int, str]) -> dict[str, float]:
    """The texts that these marks could make, with their costs. Only the last mark can be a decimal one."""
    if not marks:
        return {digits: 0}
    if not all(place > 0 and after - place == 3 for place, after in pairwise(marks)):
        return {}
    last = max(marks)
    with_point, with_comma = _spelt(digits, marks, "."), _spelt(digits, marks, ",")
    if marks[last] == "-":
        with_hyphen = _spelt(digits, marks, "-")
        return {with_hyphen: 0, with_point: _POINT_FOR_HYPHEN} if _is_a_fraction(with_hyphen) else {with_point: 0}
    could_be_thousands = len(digits) - last == 3 and last > 0 and digits[0] != "0"
    if marks[last] == ",":
        return {with_comma: 0, with_point: _POINT_FOR_COMMA} if could_be_thousands else {with_comma: 0}
    return {with_point: 0, with_comma: _COMMA_FOR_POINT} if could_be_thousands else {with_point: 0}


def _spelt(digits: str, marks: dict[int, str], last_mark: str) -> str:
    is_decimal_comma = last_mark == "," and len(digits) - max(marks) != 3
    before = dict.fromkeys(marks, "." if is_decimal_comma else ",") | {max(marks): last_mark}
    return "".join(before.get(index, "") + digit for index, digit in enumerate(digits))


def _is_a_fraction(text: str) -> bool:
    parts = re.fullmatch(r"([1-9]?[1-9])-([1-9][0-9]?)", text)
    return bool(parts and int(parts[1]) < int(parts[2]) and int(parts[2]) in _DENOMINATORS)


def _odds_from_ink(match: TypefaceMatch, placed: list[Placed], typeface: Typeface, has_sign: bool) -> list[float]:
    """The log odds of a point before each digit: whether there is a dot there and, between digits, room for one."""
    low_ink = match.unexplained(placed)[min(digit.top for digit in placed) + TYPE_HEIGHT // 3 :]
    first = placed[0]
    leading = _ink_between(low_ink, max(first.left - int(ROOM_FOR_A_POINT * TYPE_HEIGHT), 0), first.left + 1)
    if has_sign:  # That ink may be the sign itself.
        odds = [min(_odds_of_a_dot(leading), 0)]
    else:
        odds = [_WEIGHT_OF_LEADING_INK * _odds_of_a_dot(leading) if leading < _MAX_INK_OF_A_POINT else 0]
    for before, digit in pairwise(placed):
        room = (digit.left + digit.right - before.left - before.right) / 2 / typeface.pitch
        by_room = np.clip(_ODDS_PER_ROOM * (room - _ROOM_AT_EVEN_ODDS), _ODDS_WITH_NO_ROOM, _MAX_ODDS_FROM_ROOM)
        odds.append(_odds_of_a_dot(_ink_between(low_ink, before.right - 1, digit.left + 1)) + float(by_room))
    return odds


def _ink_between(ink: Floats, left: int, right: int) -> float:
    return float(ink[:, left:right].sum()) / (POINT * TYPE_HEIGHT) ** 2


def _odds_of_a_dot(ink: float) -> float:
    return float(np.clip(_ODDS_PER_INK * (ink - _INK_AT_EVEN_ODDS), -_MAX_ODDS_FROM_INK, _MAX_ODDS_FROM_INK))
