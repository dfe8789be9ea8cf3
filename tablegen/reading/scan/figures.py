"""The likely readings of one figure, from what the recogniser and the page's own typeface each make of it."""

import re
from itertools import product

import numpy as np

from tablegen.reading.ocr_cells import ABOUT_EQUAL, PLAIN, Readings
from tablegen.reading.scan.measures import POINT, ROOM_FOR_A_POINT
from tablegen.reading.scan.recogniser import AS_DIGITS, Recognised
from tablegen.reading.scan.straighten import TYPE_HEIGHT, Grey
from tablegen.reading.scan.typeface import DIGIT_COST, SOUND, Placed, Typeface, TypefaceMatch

_PARTS = re.compile(r"(?P<sign>[-−–—]?) ?(?P<body>[0-9.,·:;'\- ]*[0-9])[.,·:;\- ]*(?P<tail>[*†‡§%\"″]*|(?:ft|in)\.?)")
_MARKS = {",": ",", ";": ",", "-": "-"}
_MOST_AGAINST = 9.0  # that the recogniser may hold against a reading, since it can be sure and wrong
_PER_DIGIT_OF_FIT = 30.0
_IN_THE_TYPEFACE = 0.5
_FURTHEST_BEHIND = 12.0
_MOST_READINGS = 5
# Natural logarithms of odds
_CERTAIN, _CONCEIVABLE = -0.05, -6
_POINT_WAS_READ = 2.5
_COMMA_FOR_POINT = 1.6


def figure_text(found: Recognised) -> str | None:
    """The text with its look-alikes as digits, if it is a figure."""
    folded = found.text.translate(AS_DIGITS)
    digits, letters = sum(map(str.isdigit, found.text)), re.sub(r"[\W\doOIl]|ft|in", "", found.text)
    is_figure = digits >= len(letters) and (digits or len(found.text) > 1 or found.text == "I")
    is_proportions = found.text.count(":") > 1  # A mix such as 1:2:4 is a label, and is read as words.
    return folded if is_figure and not is_proportions and _PARTS.fullmatch(folded) else None


def figure_readings(cutting: Grey, views: list[Recognised], typeface: Typeface) -> Readings | None:
    """None if it is no plain figure to either reader."""
    match = TypefaceMatch(typeface, cutting)
    own, texts = match.best(), [text for view in views if (text := figure_text(view))]
    is_sound = bool(own) and _is_whole(match, match.fit(own)[1], cutting)
    if views[0].text.count(":") > 1:
        return None
    if re.fullmatch(r"\+ ?[0-9][0-9.·]*", views[0].text):  # An old-style 4 can look like a plus sign.
        text = views[0].text.replace(" ", "").replace("·", ".")
        return Readings({text: 0, text.replace("+", "4"): ABOUT_EQUAL / 2}, is_clear=False)
    if not texts and not (is_sound and len(own) >= len(views[0].text) - 1 and _is_figure_like(views[0], own)):
        return None
    told = [re.sub(r"\D", "", text) for text in texts]
    candidates = {*told, *(view.likeliest_digits for view in views), own} - {""}
    scores = _scores(candidates, views, match, uses_typeface := _suits(match, candidates))
    best = max(scores, key=lambda digits: scores[digits])
    candidates |= {digits for view in views for digits in view.runners_up}
    candidates |= match.runners_up(best) if uses_typeface and match.knows(best) else set()
    scores = _scores(candidates, views, match, uses_typeface)
    top = max(scores.values())
    readings: dict[str, float] = {}
    for digits in sorted((one for one in scores if top - scores[one] < _FURTHEST_BEHIND), key=lambda one: -scores[one])[
        :_MOST_READINGS
    ]:
        for text, behind in _punctuated(digits, texts, match if uses_typeface else None, typeface).items():
            readings.setdefault(text, top - scores[digits] + behind)
    least = min(readings.values())
    readings = {text: readings[text] - least for text in sorted(readings, key=lambda text: readings[text])}
    best = re.sub(r"\D", "", next(iter(readings)))
    is_agreed = set(told) == {best} and len(told) == len(views)
    if uses_typeface and match.knows(best):
        is_clear = is_agreed and own == best and is_sound
    else:  # a size or a digit that the page has too little of
        is_clear = (
            is_agreed
            and all(view.log_chance(best) > _CERTAIN for view in views)
            and not (is_sound and match.knows(best))
        )
    return Readings({text: behind for text, behind in readings.items() if behind < _FURTHEST_BEHIND}, is_clear)


def is_sure(look: Readings) -> bool:
    return look.is_clear and all(behind >= PLAIN / 2 for behind in list(look.readings.values())[1:])


def _is_figure_like(view: Recognised, digits: str) -> bool:
    return view.log_chance(digits) > _CONCEIVABLE and view.sureness < 0.9


def _is_whole(match: TypefaceMatch, placed: list[Placed], cutting: Grey) -> bool:
    """Whether each digit is a fair likeness, and they leave no more ink over than a point or a mark has."""
    left_over = match.unexplained(placed).sum() / max(float(cutting.sum()) / 255 / len(placed), 1)
    return match.soundness(placed) > SOUND and left_over < 0.5 + 0.08 * len(placed)


def _suits(match: TypefaceMatch, candidates: set[str]) -> bool:
    """Whether the figure is in the typeface at all, and not in another size."""
    return any(match.knows(digits) and _mean_fit(match, digits) > _IN_THE_TYPEFACE for digits in candidates)


def _mean_fit(match: TypefaceMatch, digits: str) -> float:
    placed = match.fit(digits)[1]
    return float(np.mean([match.soundness([one]) for one in placed]))


def _scores(
    candidates: set[str], views: list[Recognised], match: TypefaceMatch, uses_typeface: bool
) -> dict[str, float]:
    by_model = {
        one: float(np.mean([max(view.log_chance(one), -_MOST_AGAINST - 0.1 * len(one)) for view in views]))
        for one in candidates
    }
    fits = {one: match.fit(one)[0] - DIGIT_COST * len(one) for one in candidates if uses_typeface and match.knows(one)}
    best_fit = max(fits.values(), default=0)
    # Nothing is known against a digit that the page has too few of.
    return {one: by_model[one] + _PER_DIGIT_OF_FIT * (fits.get(one, best_fit) - best_fit) for one in candidates}


def _punctuated(digits: str, texts: list[str], match: TypefaceMatch | None, typeface: Typeface) -> dict[str, float]:
    """The digits with each likely set of points, and how far each is behind the likeliest."""
    parts = [found for text in texts if (found := _PARTS.fullmatch(text))]
    sign, tail = (("-" if parts[0]["sign"] else ""), parts[0]["tail"]) if parts else ("", "")
    odds, marks = np.zeros(len(digits)), ["."] * len(digits)
    for found in parts:
        told = {
            len(re.sub(r"\D", "", found["body"][mark.end() :])): mark[0]
            for mark in re.finditer(r"[^0-9 ]", found["body"])
        }
        for at in range(len(digits)):
            odds[at] += (_POINT_WAS_READ if len(digits) - at in told else -_POINT_WAS_READ) / len(parts)
            marks[at] = _MARKS.get(told.get(len(digits) - at, ""), marks[at])
    if match and match.knows(digits):
        odds += _odds_from_ink(match, match.fit(digits)[1], typeface, bool(sign))
    else:
        odds *= 2
    if len(digits) > 1 and digits[0] == "0" and odds[0] < 0:  # no whole number begins so
        odds[1] += 3
    open_places = sorted(range(len(digits)), key=lambda at: -odds[at])[:3]
    readings: dict[str, float] = {}
    for choice in product((True, False), repeat=len(open_places)):
        chosen = {at for at, is_on in zip(open_places, choice, strict=True) if is_on}
        behind = sum(abs(odds[at]) for at in open_places if (at in chosen) != (odds[at] > 0))
        for text, cost in _spellings(digits, {at: marks[at] for at in sorted(chosen)}).items():
            readings[sign + text + tail] = min(float(behind) + cost, readings.get(sign + text + tail, 99))
    if sign:  # a dash before a figure may be a speck, or its point
        readings |= {text[1:]: behind + 4 for text, behind in readings.items()}
        readings |= (
            {f".{digits}{tail}": 3.0} if f"-{digits}{tail}" == min(readings, key=lambda one: readings[one]) else {}
        )
    return readings


def _spellings(digits: str, marks: dict[int, str]) -> dict[str, float]:
    """Only the last mark can be a decimal one. A comma and a point are easily mistaken."""

    def spelt(last: str) -> str:
        others = "." if last == "," and len(digits) - max(marks) != 3 else ","
        before = dict.fromkeys(marks, others) | {max(marks): last}
        return "".join(before.get(at, "") + digit for at, digit in enumerate(digits))

    if not marks:
        return {digits: 0}
    *earlier, last = marks
    if earlier and not all(at and (after - at) == 3 for at, after in zip(earlier, [*earlier[1:], last], strict=True)):
        return {}
    is_thousands = len(digits) - last == 3 and last > 0 and digits[0] != "0"
    if marks[last] == "-":
        is_fraction = bool(re.fullmatch(r"[1-9]?[1-9]-[1-9][0-9]?", spelt("-"))) and last <= len(digits) - last
        return (
            {spelt("-"): 0, spelt("."): 1.4}
            if is_fraction and int(digits[:last]) < int(digits[last:]) and int(digits[last:]) in (*range(17), 32, 64)
            else {spelt("."): 0}
        )
    if marks[last] == ",":
        return {spelt(","): 0, spelt("."): 1} if is_thousands else {spelt(","): 0}
    return {spelt("."): 0, spelt(","): _COMMA_FOR_POINT} if is_thousands else {spelt("."): 0}


def _odds_from_ink(match: TypefaceMatch, placed: list[Placed], typeface: Typeface, has_sign: bool) -> list[float]:
    """For a point before each digit: whether there is a dot there and, between digits, room for one."""
    ink, dot = match.unexplained(placed), (POINT * TYPE_HEIGHT) ** 2
    below = min(one.top for one in placed) + TYPE_HEIGHT // 3
    odds = []
    for before, one in zip([None, *placed], placed, strict=False):
        start = before.right - 1 if before else max(one.left - int(ROOM_FOR_A_POINT * TYPE_HEIGHT), 0)
        amount = float(ink[below:, start : one.left + 1].sum()) / dot
        by_dot = float(np.clip(4 * (amount - 0.45), -2, 2))
        if before is None:
            odds.append(min(by_dot, 0) if has_sign else 1.5 * by_dot if amount < 6 else 0)
            continue
        room = (one.left + one.right - before.left - before.right) / 2 / typeface.pitch
        odds.append(by_dot + float(np.clip(20 * (room - 1.2), -5, 3.2)))
    return odds
