"""Finding the law of one field.

A law must be short, be borne out by figures that did not shape it, and explain many more digits than it costs.
"""

from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tablegen.checker.judging.findings import AGREES, CLOSE, SMALL_MISS
from tablegen.checker.laws.constants import Fitted, with_short_constants
from tablegen.checker.laws.fitting import EXACT, bits_missed, robust_fits
from tablegen.checker.laws.forms import MAX_INEXACT_TERMS, Form, designs, is_plausible, products, sums
from tablegen.checker.laws.model import Data
from tablegen.engine.points import Floats

MIN_FIGURES = 6  # Half of them find a law, and the other half must confirm it.

_MAX_SAMPLED = 48  # So many figures are enough to choose a form, so a long table does not slow the search.
_MAX_TIDIED = 2_000  # And so many are enough to fix its constants.
_FORMS_TIDIED = 4  # The right form is nearly always among the first few.
_BITS_OF_A_CONSTANT = 12  # About three digits, which is what a form is charged until its constants are known.
_MIN_SHARE_CONFIRMED = 0.45  # Of the figures that were held back. A few misprints may all fall among them.
_SLACK_IF_HELD_BACK = 2  # Half the figures fix the constants less well than all do.
_MIN_SHARE_FITTING = 0.8  # No printer gets more of a table wrong.
_MIN_SHARE_IF_SURE = 0.6  # But a part of a column may slip, and a plain or exact law that fits the rest is sure.
_GAIN_IF_SURE = 3  # Such a law must repay its cost so many times.
_GAIN_OVER_COST, _MIN_GAIN = (
    1.5,
    12,
)  # The digits explained must repay the law's cost so many times, and these bits more.
_MIN_BITS_EACH = 3.5  # A figure that tells less than a digit or so fits many laws, as the sizes in a catalogue do.
_MIN_SHARE_OF_A_TERM = 0.03  # A term that is always smaller only patches up the rough arithmetic of a shorter law.
_LONG = 20  # No catalogue keeps exactly to a law through so many different sizes.
_MAX_DRIFT = 0.35  # Rounding errors are independent. If they are correlated beyond this, the law only approximates.
_MAX_MISSES_AT_AN_END = 1  # Several together show that the table has left the law, and are not misprints.
_MISSES_AT_AN_EXTREME = 3  # One or two may be misprints, which make figures extreme.
_ROUGH_MEDIAN_MISS = 0.003  # Slide-rule work misses by about this share, and by up to SMALL_MISS.


class Belief(NamedTuple):
    """`surplus` is the bits that the law explains, less those that it costs."""

    fitted: Fitted
    surplus: float
    well_confirmed: bool
    is_exact: bool


@np.errstate(all="ignore")
def best_law(data: Data, forms: list[list[Form]] | None = None) -> Belief | None:
    """The law that explains the most, if any earns belief. Only products are tried besides the `forms`, if given."""
    if len(np.unique(data.y)) < MIN_FIGURES:
        return None
    order = np.random.default_rng(0).permutation(len(data.y))
    half = min((len(order) + 1) // 2, _MAX_SAMPLED)
    shaping, held_back = data.taken(order[:half]), data.taken(order[half : 2 * half])
    single = list(dict.fromkeys(products(shaping, with_functions=forms is None)))
    groups = [group for group in [single, *(sums(data.x.shape[1]) if forms is None else forms)] if group]
    confirmed = [one for group in groups for one in _confirmed(group, shaping, held_back) if is_plausible(one[1], data)]
    seen = data.taken(np.sort(order[:_MAX_TIDIED]))
    tidied = (with_short_constants(form, seen) for _, form in sorted(confirmed, key=itemgetter(0))[:_FORMS_TIDIED])
    beliefs = (belief for fitted in tidied if fitted and (belief := _belief_in(fitted, seen, forms is None)))
    return max(beliefs, key=lambda belief: (belief.is_exact, belief.surplus), default=None)


def _confirmed(forms: list[Form], shaping: Data, held_back: Data) -> list[tuple[float, Form]]:
    """The forms that are fitted to some figures and then foretell the others, each with what it costs in bits."""
    count = len(forms[0].terms)
    shaping, held_back = forms[0].target(shaping), forms[0].target(held_back)
    if len(shaping.y) < count + 2 or not np.isfinite(shaping.y).all():
        return []
    constants = robust_fits(designs(forms, shaping.x), shaping.y, shaping.unit)
    misses = np.abs((designs(forms, held_back.x) @ constants[..., None])[..., 0] - held_back.y) / held_back.unit
    reach = np.maximum(_SLACK_IF_HELD_BACK * CLOSE, SMALL_MISS * np.abs(held_back.y) / held_back.unit * (count == 1))
    is_confirmed = (misses <= (reach if count <= MAX_INEXACT_TERMS else EXACT)).mean(axis=1) >= _MIN_SHARE_CONFIRMED
    costs = 2 * bits_missed(misses) + _BITS_OF_A_CONSTANT * min(count, MAX_INEXACT_TERMS)
    is_exact = np.median(misses, axis=1) <= EXACT  # Chance does not do this, so such a form is tried first.
    return [
        (count if is_exact[one] else costs[one] + forms[one].bits, forms[one]) for one in np.flatnonzero(is_confirmed)
    ]


def _belief_in(fitted: Fitted, data: Data, is_from_labels: bool) -> Belief | None:
    errors = (data.y - fitted.values(data.x)) / data.unit
    is_defined = np.isfinite(errors)
    if is_defined.mean() < _MIN_SHARE_FITTING:
        return None
    errors, data = errors[is_defined], data.taken(np.flatnonzero(is_defined))
    misses, size, terms = np.abs(errors), np.abs(data.y) / data.unit, len(fitted.form.terms)
    is_exact = (misses <= EXACT).mean() >= _MIN_SHARE_IF_SURE
    fits = misses <= (EXACT if is_exact or terms > MAX_INEXACT_TERMS else CLOSE)
    is_plain = _is_plain(fitted) and is_from_labels
    scatter = np.median(misses / size) * size
    is_rough = is_plain and fits.mean() < _MIN_SHARE_IF_SURE and (scatter <= _ROUGH_MEDIAN_MISS * size).all()
    if is_rough:
        fits = misses <= np.maximum(CLOSE, SMALL_MISS * size)
    if len(np.unique(data.y[fits])) < MIN_FIGURES:
        return None

    doubt = np.maximum(_grain(data), 2 * (scatter if is_rough else misses))
    told = np.log2(np.maximum(np.minimum(np.ptp(data.y[fits]) / data.unit, 2 * size) / (2 * doubt), 1))[fits]
    gain = told.mean() * len(np.unique(data.y[fits]))
    is_sure = (is_exact or (is_plain and not is_rough)) and gain >= _GAIN_IF_SURE * fitted.bits + _MIN_GAIN
    may_have_slipped = is_sure and told.mean() >= 2 * _MIN_BITS_EACH and fits.sum() >= MIN_FIGURES * terms
    is_long_and_exact = is_exact and len(np.unique(data.y[fits])) >= _LONG
    counts_the_rows = np.ptp(np.diff(np.unique(data.y))) < EXACT * data.unit.min() and np.ptp(errors) > 2 * AGREES
    misses_at_an_end = _misses_at_an_end(fits, data.x)
    objections = [
        counts_the_rows and not is_exact,
        gain < _GAIN_OVER_COST * fitted.bits + _MIN_GAIN,
        fits.mean() < (_MIN_SHARE_IF_SURE if may_have_slipped else _MIN_SHARE_FITTING),
        told.mean() < _MIN_BITS_EACH + (terms > 1) + data.x.shape[1] * (not is_from_labels)
        and not fits.all()
        and not is_long_and_exact,
        not (is_from_labels or is_exact or _is_plain(fitted) or (terms > 1 and data.x.shape[1] == 1)),
        not is_exact and fitted.least_share(data.x) < _MIN_SHARE_OF_A_TERM,
        not (is_exact or _is_plain(fitted)) and _drifts(errors, fits, data.x),
        not is_sure and misses_at_an_end > _MAX_MISSES_AT_AN_END,
    ]
    agrees_closely = (
        terms < MAX_INEXACT_TERMS and (misses <= AGREES).mean() >= _MIN_SHARE_FITTING and not misses_at_an_end
    )
    well_confirmed = (is_sure or agrees_closely) and (is_exact or not _parts_at_an_extreme(errors, fits, data.y))
    surplus = gain - fitted.bits - float(bits_missed(misses))
    return None if any(objections) else Belief(fitted, surplus, bool(well_confirmed), bool(is_exact))


def _is_plain(fitted: Fitted) -> bool:
    """Whether the law is one product of whole or half powers. No table follows such a law closely by chance."""
    first, *others = fitted.form.terms
    return not others and all(factor.power.denominator <= 2 and not factor.rate for factor in first)


def _grain(data: Data) -> int:
    """The step, in units of the last place, that most figures keep to. Prices in fives tell less than their digits."""
    units = np.round(data.y / data.unit)
    return next(step for step in (100, 50, 25, 10, 5, 1) if (units % step == 0).mean() >= _MIN_SHARE_FITTING)


def _drifts(errors: Floats, fits: NDArray[np.bool_], x: Floats) -> bool:
    """Whether the errors go beyond rounding, and wander from one side to the other along some variable."""
    errors, x = errors[fits], x[fits]
    if np.ptp(errors) <= 2 * AGREES + _MAX_DRIFT:  # The figures may be rounded or cut short.
        return False
    centred = errors - np.median(errors)
    orders = (np.lexsort(np.roll(x, -variable, axis=1).T) for variable in range(x.shape[1]))
    return any(centred[order][1:] @ centred[order][:-1] > _MAX_DRIFT * (centred @ centred) for order in orders)


def _parts_at_an_extreme(errors: Floats, fits: NDArray[np.bool_], y: Floats) -> bool:
    """Whether the very largest or smallest figures all miss on one side, as those of an arc do beside its tangent."""
    order = np.argsort(y)
    ends = order[:_MISSES_AT_AN_EXTREME], order[-_MISSES_AT_AN_EXTREME:]
    return any(not fits[end].any() and len(set(np.sign(errors[end]))) == 1 for end in ends)


def _misses_at_an_end(fits: NDArray[np.bool_], x: Floats) -> int:
    """The longest run of a variable's first or last values at which most figures miss."""
    longest = 0
    for values in x.T:
        codes = np.unique(values, return_inverse=True)[1]
        holds = 2 * np.bincount(codes, fits) > np.bincount(codes)
        longest = max(longest, int(holds.argmax()), int(holds[::-1].argmax()))
    return longest
