"""The likely readings of one figure, from what the recogniser and the page's own typeface each make of it."""

import re
from functools import cached_property

import numpy as np

from tablegen.reading.ocr_cells import ABOUT_EQUAL, PLAIN, Readings
from tablegen.reading.scan.punctuation import FIGURE_PARTS, punctuated
from tablegen.reading.scan.recogniser import AS_DIGITS, SURE, Recognised
from tablegen.reading.scan.straighten import Grey
from tablegen.reading.scan.typeface import DIGIT_COST, SOUND, Typeface, TypefaceMatch

_MIN_FIT_IN_TYPEFACE = 0.5  # A figure whose digits score less than half of a true one's is in another size or face.
_MAX_READINGS = 5  # Less likely strings of digits are never right.
_MAX_INK_LEFT_OVER = 0.5  # As a share of one digit's ink. A point or a note mark has no more.
_INK_LEFT_OVER_PER_DIGIT = 0.08  # No digit matches its shape exactly.

# These are natural logarithms of odds.
_MAX_AGAINST = 9.0  # The recogniser can be sure and wrong, so it may hold no more than this against a reading.
_AGAINST_PER_DIGIT = 0.1  # Among readings that it rules out, this prefers the shorter.
_ODDS_PER_DIGIT_OF_FIT = 30.0  # So a fit that is better by a third of a digit can overrule the recogniser.
_FURTHEST_BEHIND = 12.0  # A reading further behind than this is dropped.
_CERTAIN = -0.05  # This is 95%.
_CONCEIVABLE = -6  # This is one chance in 400.


def figure_text(found: Recognised) -> str | None:
    """The text with its look-alikes as digits, if it is a figure."""
    folded = found.text.translate(AS_DIGITS)
    digits, letters = sum(map(str.isdigit, found.text)), re.sub(r"[\W\doOIl]|ft|in", "", found.text)
    is_figure = digits >= len(letters) and (digits or len(found.text) > 1 or found.text == "I")
    is_proportions = found.text.count(":") > 1  # A mix such as 1:2:4 is a label, and is read as words.
    return folded if is_figure and not is_proportions and FIGURE_PARTS.fullmatch(folded) else None


def figure_readings(cutting: Grey, views: list[Recognised], typeface: Typeface) -> Readings | None:
    """The readings of a cutting that the recogniser has seen in several `views`. It is None if that is no figure."""
    first = views[0].text
    if first.count(":") > 1:
        return None
    if re.fullmatch(r"\+ ?[0-9][0-9.·]*", first):  # An old-style 4 can look like a plus sign.
        text = first.replace(" ", "").replace("·", ".")
        return Readings({text: 0, text.replace("+", "4"): ABOUT_EQUAL / 2}, is_clear=False)
    figure = _Figure(cutting, views, typeface)
    if not figure.texts and not figure.is_one_by_its_shapes():
        return None
    readings = figure.readings()
    return Readings(readings, figure.is_clear(re.sub(r"\D", "", next(iter(readings)))))


class _Figure:
    """One cutting as both readers see it. `texts` are the views that the recogniser took for a figure."""

    def __init__(self, cutting: Grey, views: list[Recognised], typeface: Typeface) -> None:
        self._views, self._typeface, self._match = views, typeface, TypefaceMatch(typeface, cutting)
        self.texts = [text for view in views if (text := figure_text(view))]
        self._by_recogniser = [re.sub(r"\D", "", text) for text in self.texts]
        self._by_shapes = self._match.best()
        self._shapes_fit = bool(self._by_shapes) and _is_whole(self._match, self._by_shapes, cutting)
        self._candidates = {*self._by_recogniser, *(view.likeliest_digits for view in views), self._by_shapes} - {""}

    @cached_property
    def _is_in_typeface(self) -> bool:
        known = filter(self._match.knows, self._candidates)
        return any(_mean_fit(self._match, digits) > _MIN_FIT_IN_TYPEFACE for digits in known)

    def is_one_by_its_shapes(self) -> bool:
        """Whether the page's digits explain a cutting that the recogniser took, unsurely, for something else."""
        view = self._views[0]
        is_as_long = len(self._by_shapes) >= len(view.text) - 1
        return (
            self._shapes_fit and is_as_long and view.log_chance(self._by_shapes) > _CONCEIVABLE and view.sureness < SURE
        )

    def readings(self) -> dict[str, float]:
        """Each likely text, with how far it is behind the likeliest, which comes first."""
        scores = self._scores(self._candidates | self._runners_up())
        top, match = max(scores.values()), self._match if self._is_in_typeface else None
        likely = [digits for digits in scores if top - scores[digits] < _FURTHEST_BEHIND]
        readings: dict[str, float] = {}
        for digits in sorted(likely, key=lambda digits: -scores[digits])[:_MAX_READINGS]:
            for text, behind in punctuated(digits, self.texts, match, self._typeface).items():
                readings.setdefault(text, top - scores[digits] + behind)
        least = min(readings.values())
        in_order = sorted(readings, key=lambda text: readings[text])
        return {text: readings[text] - least for text in in_order if readings[text] - least < _FURTHEST_BEHIND}

    def is_clear(self, digits: str) -> bool:
        """Every view must give these digits, and so must the typeface. Without it, the views must be certain."""
        if self._by_recogniser != [digits] * len(self._views):
            return False
        knows_these_digits = self._match.knows(digits)
        if self._is_in_typeface and knows_these_digits:
            return self._by_shapes == digits and self._shapes_fit
        shapes_say_otherwise = self._shapes_fit and knows_these_digits
        return all(view.log_chance(digits) > _CERTAIN for view in self._views) and not shapes_say_otherwise

    def _runners_up(self) -> set[str]:
        """Strings that differ by one digit from what either reader likes best."""
        scores = self._scores(self._candidates)
        best = max(scores, key=lambda digits: scores[digits])
        by_shapes = self._match.runners_up(best) if self._is_in_typeface and self._match.knows(best) else set()
        return by_shapes.union(*(view.runners_up for view in self._views))

    def _scores(self, candidates: set[str]) -> dict[str, float]:
        """The log odds of each string of digits. Nothing is held against a digit that the page has too few of."""
        known = filter(self._match.knows, candidates) if self._is_in_typeface else ()
        fits = {digits: self._match.fit(digits)[0] - DIGIT_COST * len(digits) for digits in known}
        best_fit = max(fits.values(), default=0)
        return {
            digits: self._log_chance(digits) + _ODDS_PER_DIGIT_OF_FIT * (fits.get(digits, best_fit) - best_fit)
            for digits in sorted(candidates)
        }

    def _log_chance(self, digits: str) -> float:
        floor = -_MAX_AGAINST - _AGAINST_PER_DIGIT * len(digits)
        return float(np.mean([max(view.log_chance(digits), floor) for view in self._views]))


def is_sure(figure: Readings) -> bool:
    """Whether a figure is clear and has no near rival, so that reading it again would be a waste of time."""
    return figure.is_clear and all(behind >= PLAIN / 2 for behind in list(figure.readings.values())[1:])


def _is_whole(match: TypefaceMatch, digits: str, cutting: Grey) -> bool:
    """Whether each digit is a fair likeness, and they leave no more ink over than a point or a mark has."""
    placed = match.fit(digits)[1]
    left_over = match.unexplained(placed).sum() / max(float(cutting.sum()) / 255 / len(placed), 1)
    return match.soundness(placed) > SOUND and left_over < _MAX_INK_LEFT_OVER + _INK_LEFT_OVER_PER_DIGIT * len(placed)


def _mean_fit(match: TypefaceMatch, digits: str) -> float:
    placed = match.fit(digits)[1]
    return float(np.mean([match.soundness([digit]) for digit in placed]))
