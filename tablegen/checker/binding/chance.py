"""Whether a binding that had its pick of methods, or of fixed inputs, fits better than chance would."""

import numpy as np

from tablegen.checker import weights
from tablegen.checker.binding.model import Binding, Holding
from tablegen.checker.binding.sample import Sample
from tablegen.engine.points import Floats


def is_beyond_chance(binding: Binding) -> bool:
    if not binding.holdings:
        return False
    if _is_headed(binding):
        return True
    sample = Sample(binding.table, binding.decimal_mark)
    labels = [source.field for source in binding.sources.values() if source.field]
    # Neighbouring columns of any table are nearly in proportion, so labels that look like results need a better fit.
    is_round = max(map(sample.digits, labels), default=0) < weights.ROUND_LABEL_DIGITS
    is_close = binding.close >= (weights.CLOSE_TO_NAME_A_METHOD if is_round else weights.EXACT)
    used = len(binding.holdings) + sum(label.place in ("beside", "under") for label in labels)
    is_most = 2 * used >= len(binding.table.figures)
    return (
        binding.score >= weights.ENOUGH_TO_NAME_A_METHOD
        and is_close
        and is_most
        and not _could_be_anything(binding, sample)
    )


def _is_headed(binding: Binding) -> bool:
    """Whether heads name a value that fits, and also another value or an input."""
    named = {holding.name for holding, fit in binding.holdings.items() if holding.by != "fit" and fit.near >= 1 / 2}
    return len(named) > 1 or (bool(named) and any(source.by != "fit" for source in binding.sources.values()))


def _could_be_anything(binding: Binding, sample: Sample) -> bool:
    """A straight line, a power or a logarithm, with a constant to choose, is the law of a thousand other things.

    So is a product of two columns, and so is any law with many fitted inputs.
    """
    spare = len({holding.name for holding in binding.holdings}) - len(binding.fitted)
    if abs(spare) >= weights.SPARE_VALUES:  # far more values than fitted inputs, or far fewer
        return spare < 0
    has_a_constant = any(
        not source.field or len(source.field.distinct) == 1
        for source in binding.sources.values()
        if not source.is_stated
    )
    varying = [source for source in binding.sources.values() if source.field and len(source.field.distinct) > 1]
    test = _is_plain_law if has_a_constant or len(varying) > 1 else _is_a_square
    return all(test(*_varying(binding, holding, sample)) for holding in binding.holdings)


def _varying(binding: Binding, holding: Holding, sample: Sample) -> tuple[Floats, Floats, Floats]:
    """The inputs that vary, a column for each, with the figures and the size of their last places."""
    evidence = sample.evidence[holding.field]
    inputs = np.column_stack([source.sampled[evidence.places] for source in binding.sources.values()])
    known = np.isfinite(inputs).all(axis=1)
    inputs = inputs[known]
    varying = inputs[:, np.ptp(inputs, axis=0) > 0] if len(inputs) else inputs
    return varying, evidence.printed[known], evidence.last_place[known]


def _is_a_square(inputs: Floats, printed: Floats, last_place: Floats) -> bool:
    """A table of squares is no table of square bars."""
    return any(_mostly_within(column**2, printed, last_place) for column in inputs.T)


def _is_plain_law(inputs: Floats, printed: Floats, last_place: Floats) -> bool:
    if len(printed) < inputs.shape[1] + 2:
        return len(printed) < 2

    def fitted(x: Floats, y: Floats) -> Floats:
        terms = np.column_stack([x / np.abs(x).max(axis=0), np.ones(len(y))])
        errors = np.abs(terms @ np.linalg.lstsq(terms, y)[0] - y)
        sound = errors <= np.quantile(errors, weights.ROUGH, method="higher")  # fitted again without any misprints
        return terms @ np.linalg.lstsq(terms[sound], y[sound])[0]

    laws = [fitted(inputs, printed)]
    if (inputs > 0).all() and (printed > 0).all():
        laws += [np.exp(fitted(np.log(inputs), np.log(printed))), fitted(np.log(inputs), printed)]
    return any(_mostly_within(law, printed, last_place) for law in laws)


def _mostly_within(law: Floats, printed: Floats, last_place: Floats) -> bool:
    return bool(np.mean(np.abs(law - printed) <= last_place) >= weights.ROUGH)
