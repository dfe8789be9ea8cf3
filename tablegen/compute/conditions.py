"""Finding the points at which a spec's conditions hold. Their sentences are written only when they are shown."""

import logging
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.basics.decimals import to_figures
from tablegen.basics.richtext import Rich, plain, roman, symbol
from tablegen.basics.units import Unit
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices, combined
from tablegen.engine.rounding import Precision, rounded
from tablegen.errors import counted
from tablegen.formula.tree import Name, Node
from tablegen.solvers.conditions import Condition
from tablegen.spec import phrases
from tablegen.spec.model import Spec
from tablegen.spec.term import in_unit
from tablegen.spec.usual import is_unusual, unusual_input, unusual_result, usual_range

log = logging.getLogger(__name__)

UNUSUAL_INPUT = "unusual-input"
ANSWER_FIGURES = Precision("figures", 3)  # The inputs of these methods are seldom known to more.
_FIGURES_OF_A_REFUSAL = Precision("figures", 4)  # It quotes inputs, which the user must be able to recognise.
_CALLOUT_OF = {"A_s": "bars", "A_s_prime": "bars_prime"}

# The unit in which an input was typed, at a point.
UnitOf = Callable[[str, int], Unit]


class Notice(NamedTuple):
    """A condition, the points at which it holds, its sentence at any of them, and its note for a table."""

    condition: Condition
    points: Indices
    texts: Callable[[Indices], list[Rich]]
    footnote: Rich = ()

    @property
    def first_text(self) -> Rich:
        return self.texts(self.points[:1])[0]


def notices(
    spec: Spec,
    calculation: Calculation,
    unit_of: UnitOf | None = None,
    results: Mapping[str, Floats] | None = None,
    *,
    with_remarks: bool = True,
) -> list[Notice]:
    """Each condition that holds somewhere and bears on the spec's values. One slip of units is reported once.

    Without `unit_of`, the inputs are in the spec's own units. `results` saves calculating them again.
    """
    conditions = [
        one
        for one in spec.solver.conditions
        if (one.code or with_remarks) and (not one.on or any(map(one.bears_on, spec.values)))
        if one.is_verbatim or not (one.code and spec.is_of_any_size)
    ]
    truths = calculation.values([one.holds for one in conditions]) if conditions else []
    holding = ((one, np.flatnonzero(np.abs(truth) > 0)) for one, truth in zip(conditions, truths, strict=True))
    own = [
        Notice(one, points, partial(_texts, one, spec, calculation), _footnote(one, spec))
        for one, points in holding
        if len(points)
    ]
    slips = list(_unusual_inputs(spec, calculation, unit_of or (lambda name, _: spec.shown_unit(name))))
    found = slips + [_elsewhere_than(slips, one) if _may_follow_a_slip(one) else one for one in own]
    for unusual in () if spec.is_of_any_size else _unusual_results(spec, calculation, results or {}):
        found.append(_elsewhere_than(filter(_may_follow_a_slip, found), unusual))
    return only_refusals_where_refused(found)


def only_refusals_where_refused(found: list[Notice]) -> list[Notice]:
    """A member with no answer has nothing else said of it. Notices that are left with no point are dropped."""
    refusals = [one for one in found if one.condition.kind == "refusal"]
    kept = (one if one.condition.kind == "refusal" else _elsewhere_than(refusals, one) for one in found)
    return [one for one in kept if len(one.points)]


def codes_at(found: Iterable[Notice], size: int) -> NDArray[np.object_]:
    """The codes at each point, with spaces between them."""
    holds: dict[str, NDArray[np.bool_]] = {}
    for notice in (notice for notice in found if notice.condition.code):
        holds.setdefault(notice.condition.code, np.zeros(size, dtype=bool))[notice.points] = True
    combinations, places = combined(dict(sorted(holds.items())), size)
    return np.array([" ".join(codes) for codes in combinations], dtype=object)[places]


class Tally:
    """For each code, how many points have it and what is said of the first. A large request is added in parts."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}
        self._texts: dict[str, dict[str, str]] = {}
        self._footnotes: dict[str, dict[str, None]] = {}

    def add(self, found: Sequence[Notice], place_of: Callable[[int], str]) -> None:
        """`place_of` gives the words that come before the sentence for a point, such as "row 'B2': "."""
        for code in dict.fromkeys(notice.condition.code for notice in found if notice.condition.code):
            own = [notice for notice in found if notice.condition.code == code]
            points = own[0].points if len(own) == 1 else np.unique(np.concatenate([one.points for one in own]))
            self._counts[code] = self._counts.get(code, 0) + len(points)
            for notice in own:
                lead = place_of(int(notice.points[0])) + ("no answer. " if notice.condition.kind == "refusal" else "")
                self._texts.setdefault(code, {}).setdefault(notice.condition.note, lead + plain(notice.first_text))
                self._footnotes.setdefault(code, {})[plain(notice.footnote)] = None

    @property
    def explained(self) -> dict[str, str]:
        return {code: " ".join(texts) for code, texts in sorted(self._footnotes.items())}

    def log(self, name: str, but: str = "") -> None:
        for code, count in self._counts.items():
            if code != but:
                log.warning("%s: %s (%s: %s)", name, " ".join(self._texts[code].values()), code, counted(count, "row"))


def _may_follow_a_slip(notice: Notice) -> bool:
    return notice.condition.kind == "warning" and not notice.condition.stands_alone


def _elsewhere_than(others: Iterable[Notice], notice: Notice) -> Notice:
    covered = [other.points for other in others]
    return notice._replace(points=np.setdiff1d(notice.points, np.concatenate(covered))) if covered else notice


def _sentence(condition: Condition, phrase: str, spec: Spec, /, **figures: Rich | str) -> Rich:
    if condition.is_verbatim:
        return roman(phrase)
    # A spec's wording may take a remark away. Anything with a code is then looked up under another key.
    return spec.language.prose(phrase, **figures) or (
        spec.language.prose(f"{phrase} ", **figures) if condition.code else ()
    )


def _footnote(condition: Condition, spec: Spec) -> Rich:
    """A spec that rewords the note but not the footnote has its own words in both places, if they quote no figure."""
    wording = spec.language.wording
    has_own_note = condition.note in wording and condition.footnote not in wording and not condition.figures
    return _sentence(condition, condition.note if has_own_note else condition.footnote or condition.note, spec)


def _texts(condition: Condition, spec: Spec, calculation: Calculation, points: Indices) -> list[Rich]:
    here = calculation.at(points)
    figures = {name: _amounts(condition, name, formula, spec, here) for name, formula in condition.figures}
    fillings = list(zip(*figures.values(), strict=True)) or [()] * len(points)
    written = {
        one: _sentence(condition, condition.note, spec, **dict(zip(figures, one, strict=True))) for one in set(fillings)
    }
    return [written[one] for one in fillings]


def _amounts(condition: Condition, name: str, formula: Node, spec: Spec, calculation: Calculation) -> list[str]:
    """A figure that a note quotes, with its unit, at every point. Steel is quoted as it was called out."""
    is_refusal, callout, unit = (
        condition.kind == "refusal",
        spec.callouts.get(_CALLOUT_OF.get(name, "")),
        spec.shown_unit(name),
    )
    if callout and len(callout.texts) == 1 and not is_refusal:
        return [callout.texts[0]] * calculation.points.size
    (figures,) = rounded(
        calculation, [(in_unit(formula, unit), _FIGURES_OF_A_REFUSAL if is_refusal else ANSWER_FIGURES)]
    )

    def text(figure: Decimal | None) -> str:
        number = "" if figure is None else spec.language.number(to_figures(figure, 4) if is_refusal else figure)
        return f"{number} {unit.label}".rstrip()

    return figures.map(text).tolist()


def _unusual_points(spec: Spec, name: str, values: Floats, size: int) -> Indices:
    quantity = spec.terms[name].quantity
    if quantity.usual is None or not size:
        return np.arange(0)
    ends = np.array([np.fmin.reduce(values, axis=None), np.fmax.reduce(values, axis=None)])
    if ends.all() and not is_unusual(quantity, ends, spec.system).any():  # far quicker than testing every value
        return np.arange(0)
    return np.flatnonzero(np.broadcast_to(is_unusual(quantity, values, spec.system), size))


def _unusual_inputs(spec: Spec, calculation: Calculation, unit_of: UnitOf) -> Iterator[Notice]:
    def texts(name: str, points: Indices) -> list[Rich]:
        term, series = spec.terms[name], calculation.points.inputs[name]
        typed = [(Fraction(series.exact(point)), unit_of(name, point)) for point in points.tolist()]
        text_of = {pair: roman(unusual_input(term.typed, term.quantity, *pair, spec.system)) for pair in set(typed)}
        return [text_of[pair] for pair in typed]

    for name, series in calculation.points.inputs.items():
        if len(points := _unusual_points(spec, name, series.floats, calculation.points.size)):
            condition = Condition(Name(name), name, "warning", UNUSUAL_INPUT)
            yield Notice(condition, points, partial(texts, name), _out_of_range(name, condition, spec))


def _out_of_range(name: str, condition: Condition, spec: Spec) -> Rich:
    """The footnote for an unusual value. It names the value only if the table shows it."""
    if name not in (*spec.input_names, *spec.values):
        return _sentence(condition, phrases.UNUSUAL_RESULT, spec)
    quantity = spec.terms[name].quantity
    usual = usual_range(quantity, spec.shown_unit(name), spec.system)
    return _sentence(condition, phrases.UNUSUAL_VALUE, spec, symbol=symbol(quantity.spelling), range=usual)


def _unusual_results(spec: Spec, calculation: Calculation, results: Mapping[str, Floats]) -> Iterator[Notice]:
    def texts(name: str, values: Floats, points: Indices) -> list[Rich]:
        term = spec.terms[name]
        return [
            roman(unusual_result(term.typed, term.quantity, value, term.unit, spec.system)) for value in values[points]
        ]

    for name in (name for name in spec.solver.results if spec.terms[name].quantity.usual):
        values = results[name] if name in results else calculation.values([Name(name)])[0]
        if len(points := _unusual_points(spec, name, values, len(values))):
            condition = Condition(Name(name), name, "warning", "unusual-result")
            yield Notice(condition, points, partial(texts, name, values), _out_of_range(name, condition, spec))
