"""Whether a binding fits better than chance would, when it was free to choose its method or its fixed inputs."""

import numpy as np

from tablegen.checker.binding.model import Binding, ValueAssignment
from tablegen.checker.binding.sample import Sample
from tablegen.checker.binding.thresholds import EXACT_SHARE, ROUGH_SHARE
from tablegen.checker.judging.findings import CLOSE
from tablegen.checker.laws.fitting import robust_fits
from tablegen.engine.points import Floats

_MIN_SCORE_TO_NAME_A_METHOD = 8.0  # About a hundred methods are tried, which takes seven bits to make up for.
_MIN_SHARE_TO_NAME_A_METHOD = 0.6  # Naming a method is a stronger claim than using one, so most figures must pass.
_MAX_DIGITS_OF_ROUND_LABELS = 2.8  # On average. Labels with more may be the results of some other table.
_DECISIVE_SURPLUS = 2  # With this many more values than fitted inputs, the fit is not chance, and with fewer it is.


def is_beyond_chance(binding: Binding) -> bool:
    if not binding.assignments:
        return False
    if _is_supported_by_headers(binding):
        return True
    sample = Sample(binding.table, binding.decimal_mark)
    fits_well = binding.score >= _MIN_SCORE_TO_NAME_A_METHOD and binding.passing_share >= _share_needed(binding, sample)
    return fits_well and _uses_most_columns(binding) and not _could_be_anything(binding, sample)


def _is_supported_by_headers(binding: Binding) -> bool:
    """Whether headers name a value that mostly fits, and also name another value or an input."""
    fitting = (assignment for assignment, fit in binding.assignments.items() if fit.near >= 1 / 2)
    named_values = {assignment.name for assignment in fitting if assignment.known_by != "fit"}
    has_named_input = any(source.known_by != "fit" for source in binding.sources.values())
    return len(named_values) > 1 or (bool(named_values) and has_named_input)


def _share_needed(binding: Binding, sample: Sample) -> float:
    """Neighbouring columns of any table are nearly in proportion, so labels like results need a better fit."""
    has_round_labels = max(map(sample.digits, binding.input_fields), default=0) < _MAX_DIGITS_OF_ROUND_LABELS
    return _MIN_SHARE_TO_NAME_A_METHOD if has_round_labels else EXACT_SHARE


def _uses_most_columns(binding: Binding) -> bool:
    input_columns = sum(field.place in ("beside", "under") for field in binding.input_fields)
    return 2 * (len(binding.assignments) + input_columns) >= len(binding.table.figures)


def _could_be_anything(binding: Binding, sample: Sample) -> bool:
    """A straight line, a power or a logarithm, with a constant to choose, describes a thousand other tables too.

    So does a product of two columns, and so does any formula with many fitted inputs.
    """
    surplus = len({assignment.name for assignment in binding.assignments}) - len(binding.fitted)
    if abs(surplus) >= _DECISIVE_SURPLUS:
        return surplus < 0
    guessed = [source for source in binding.sources.values() if not source.is_stated]
    has_a_free_constant = any(not source.field or len(source.field.distinct) == 1 for source in guessed)
    has_several_inputs = sum(len(field.distinct) > 1 for field in binding.input_fields) > 1
    is_commonplace = _is_a_simple_law if has_a_free_constant or has_several_inputs else _is_a_square
    return all(is_commonplace(*_sampled(binding, assignment, sample)) for assignment in binding.assignments)


def _sampled(binding: Binding, assignment: ValueAssignment, sample: Sample) -> tuple[Floats, Floats, Floats]:
    """The inputs that vary, with a column for each, then the figures, and then the sizes of their last places."""
    evidence = sample.evidence[assignment.field]
    inputs = np.column_stack([source.sampled[evidence.places] for source in binding.sources.values()])
    is_known = np.isfinite(inputs).all(axis=1)
    inputs = inputs[is_known]
    varying = inputs[:, np.ptp(inputs, axis=0) > 0] if len(inputs) else inputs
    return varying, evidence.printed[is_known], evidence.last_place[is_known]


def _is_a_square(inputs: Floats, printed: Floats, last_place: Floats) -> bool:
    """A table of squares is not evidence of a table of square bars."""
    return any(_mostly_within(column**2, printed, last_place) for column in inputs.T)


def _is_a_simple_law(inputs: Floats, printed: Floats, last_place: Floats) -> bool:
    """Whether a straight line, a power law or a logarithm fits the figures."""
    has_too_few_to_test = len(printed) < inputs.shape[1] + 2
    if has_too_few_to_test:
        return len(printed) < 2
    laws = [_best_line(inputs, printed, last_place)]
    if (inputs > 0).all() and (printed > 0).all():
        laws += [
            np.exp(_best_line(np.log(inputs), np.log(printed), last_place / printed)),
            _best_line(np.log(inputs), printed, last_place),
        ]
    return any(_mostly_within(law, printed, last_place) for law in laws)


def _best_line(x: Floats, y: Floats, unit: Floats) -> Floats:
    terms = np.column_stack([x, np.ones(len(y))])
    line: Floats = terms @ robust_fits(terms[None], y, unit)[0]
    return line


def _mostly_within(law: Floats, printed: Floats, last_place: Floats) -> bool:
    """The law is allowed to be as far out as a method whose figures are only close."""
    return bool(np.mean(np.abs(law - printed) <= CLOSE * last_place) >= ROUGH_SHARE)
