"""Solving for labels: which other values would make the figures under each one agree."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tablegen.basics.decimals import brief, fraction_text, plain_text
from tablegen.checker.judging.comparison import Comparison
from tablegen.checker.judging.findings import AGREES, CLOSE, Finding
from tablegen.checker.labels.candidates import Origin, candidates_for
from tablegen.checker.labels.model import Label
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Floats, Indices, of_floats

_MAX_LABELS_SOLVED_FULLY = 300  # Trying every round number takes milliseconds for each label.
_MAX_PROBES = 3  # A candidate is first tried on this many figures, so that one misprint among them does no harm.
_MAX_FIGURES_TRIED = 60  # More figures under one label would not change which value fits.
_MAX_ROUND_NUMBERS_KEPT = 40  # If more than this pass the probes, the figures hardly depend on the label.
_BINARY_FRACTIONS = (2, 4, 8, 16, 32, 64)


@dataclass(frozen=True, eq=False)
class Alternative:
    """Another value for a label, in its field's unit. `distances` says how far out each figure would then be."""

    label: Label
    value: Fraction
    origin: Origin
    distances: dict[Finding, float]

    @property
    def agreeing(self) -> int:
        return sum(distance <= AGREES for distance in self.distances.values())

    @property
    def passing(self) -> int:
        """The number of figures that would agree or be close."""
        return sum(distance <= CLOSE for distance in self.distances.values())

    @property
    def fits_every_figure(self) -> bool:
        return self.passing == len(self.distances)

    @property
    def is_a_fraction(self) -> bool:
        return self.label.siblings.has_fractions and self.value.denominator in _BINARY_FRACTIONS

    @property
    def digits(self) -> int:
        """How far from round it is: its significant digits, or the digits of a fraction's denominator."""
        if self.is_a_fraction:
            return len(str(self.value.denominator))
        return len(brief(self.value).normalize().as_tuple().digits)

    @property
    def text(self) -> str:
        """The value in the style of the labels beside it."""
        return fraction_text(self.value) if self.is_a_fraction else plain_text(brief(self.value))


def alternatives_for(
    labels: list[Label], comparison: Comparison, origins: Collection[Origin] = tuple(Origin)
) -> dict[Label, list[Alternative]]:
    """The values that would fit at least one figure of each label, the most trusted first."""
    found: dict[Label, list[Alternative]] = {label: [] for label in labels}
    by_input = defaultdict(list)
    for label in labels:
        if figures_tried(label):
            by_input[label.name].append(label)
    for name, own_labels in by_input.items():
        trial = _InputTrial(name, own_labels, comparison)
        for alternative in trial.measured(list(trial.promising(origins))):
            found[alternative.label].append(alternative)
    return found


def figures_tried(label: Label) -> list[Finding]:
    """An even sample of the label's figures that can be read."""
    readable = [finding for finding in label.findings if finding.figure.entry.number is not None]
    return readable[:: len(readable) // _MAX_FIGURES_TRIED + 1]


class _InputTrial:
    """Tries other values of one input under many labels at once."""

    def __init__(self, name: str, labels: list[Label], comparison: Comparison) -> None:
        self._name, self._labels, self._comparison = name, labels, comparison
        self._quantity = comparison.spec.terms[name].quantity
        wanted = {finding for label in labels for finding in label.findings}
        self._places = {
            finding: (batch_number, index)
            for batch_number, batch in enumerate(comparison.batches)
            for index, finding in enumerate(batch.findings)
            if finding in wanted
        }

    def promising(self, origins: Collection[Origin]) -> Iterator[tuple[Label, Fraction, Origin]]:
        """The candidates under which one of their label's worst figures would be close."""
        places = self._comparison.most_places[self._name]
        groups = [
            (label, origin, values[self._quantity.admits(values * float(label.siblings.unit.size))])
            for rank, label in enumerate(self._labels)
            for origin in origins
            if origin != Origin.ROUND_NUMBER or _is_worth_solving(label, rank)
            for values in [candidates_for(label, origin, places)]
        ]
        trials = [(label, values, _probes(label)) for label, _, values in groups]
        seen = set()
        for (label, origin, values), distances in zip(groups, self._distances(trials), strict=True):
            numbers = [f"{value:.12g}" for value in values[_best_rows(distances)]]
            if origin == Origin.ROUND_NUMBER:
                numbers = sorted(numbers, key=lambda text: len(text.strip("-0.")))[:_MAX_ROUND_NUMBERS_KEPT]
            for value in map(Fraction, numbers):
                if value != label.value and (label, value) not in seen:
                    seen.add((label, value))
                    yield label, value, origin

    def measured(self, candidates: list[tuple[Label, Fraction, Origin]]) -> Iterator[Alternative]:
        trials = [(label, np.array([float(value)]), figures_tried(label)) for label, value, _ in candidates]
        for candidate, (_, _, findings), distances in zip(candidates, trials, self._distances(trials), strict=True):
            yield Alternative(*candidate, dict(zip(findings, distances[0].tolist(), strict=True)))

    def _distances(self, trials: list[tuple[Label, Floats, list[Finding]]]) -> list[Floats]:
        """For each trial, an array with a row for each value and a column for each finding."""
        if not trials:
            return []
        inputs = [np.repeat(values * float(label.siblings.unit.size), len(own)) for label, values, own in trials]
        places = [np.tile([self._places[finding] for finding in own], (len(values), 1)) for _, values, own in trials]
        flat = self._flat_distances(np.concatenate(inputs), np.concatenate(places))
        parts = np.split(flat, np.cumsum([len(part) for part in inputs[:-1]]))
        return [part.reshape(len(values), len(own)) for part, (_, values, own) in zip(parts, trials, strict=True)]

    def _flat_distances(self, inputs: Floats, places: Indices) -> Floats:
        calculation, distances = self._comparison.calculation, np.empty(len(inputs))
        for batch_number in np.unique(places[:, 0]):
            here = places[:, 0] == batch_number
            batch, indices = self._comparison.batches[batch_number], places[here, 1]
            points = calculation.points.taken(batch.points[indices]).with_input(self._name, of_floats(inputs[here]))
            (computed,) = Calculation(calculation.solver, points).estimates([batch.formula])
            with np.errstate(all="ignore"):
                distances[here] = np.abs(computed.value - batch.printed[indices]) / batch.units[indices]
        return distances


def _is_worth_solving(label: Label, rank: int) -> bool:
    """Some round number fits any single figure, so one is sought only for a blank or for several failing figures."""
    failing = sum(finding.verdict != "agrees" for finding in label.findings)
    return rank < _MAX_LABELS_SOLVED_FULLY and (failing > 1 or label.entry.is_carried)


def _probes(label: Label) -> list[Finding]:
    """The figures that are furthest out. Those with no distance at all come first."""
    findings = sorted(figures_tried(label), key=lambda finding: -np.nan_to_num(abs(finding.distance), nan=np.inf))
    return findings[:_MAX_PROBES]


def _best_rows(distances: Floats) -> Indices:
    """The candidates that bring the most probes close, if any brings one."""
    close = (distances <= CLOSE).sum(axis=1)
    return np.flatnonzero(close >= close.max(initial=1))
