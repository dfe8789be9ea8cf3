"""The inputs at each point of a file. They come from the file where it has them, and else from --set or the spec."""

from collections.abc import Collection
from fractions import Fraction

import numpy as np

from tablegen.basics.decimals import brief, plain_text
from tablegen.checker.transcribing.transcript import Entry, Transcript
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, Series, fixed, listed
from tablegen.errors import InputError, listing, located
from tablegen.solvers.model import Quantity
from tablegen.spec.model import Spec


def calculation_for(transcript: Transcript, spec: Spec, set_by_user: Collection[str]) -> tuple[Calculation, list[str]]:
    """The solver at the file's points, and notes on where its inputs came from.

    An input that is unreadable or out of range at some point is NaN there.
    """
    in_file = {bound.name for bound in transcript.fields if bound.is_input}.union(transcript.fitted)
    solver = spec.solver.given(in_file & set(spec.derived)).leading_to({figure.name for figure in transcript.figures})
    inputs, assumed = {}, []
    for name in (quantity.name for quantity in solver.inputs):
        entries: list[Entry | None] = [point.entry(name) for point in transcript.points] if name in in_file else [None]
        falls_back_on_spec = None in entries and len(spec.axes.get(name, "")) == 1
        inputs[name] = _series(entries, spec.axes[name][0] if falls_back_on_spec else None, spec.terms[name].quantity)
        assumed += [_setting_text(spec, name)] if falls_back_on_spec else []
    notes = {
        "Inputs found by fit: {}.": transcript.fitted_settings,
        "Inputs not in the file: {}.": assumed,
        "Inputs read from the file's titles: {}.": sorted(_only_in_titles(transcript) & inputs.keys()),
        "The file's own values stand in place of --set for {}.": sorted(in_file & set(set_by_user)),
    }
    sentences = [sentence.format(listing(items)) for sentence, items in notes.items() if items]
    return Calculation(solver, Points(len(transcript.points), inputs)), sentences


def _only_in_titles(transcript: Transcript) -> set[str]:
    inputs = [bound for bound in transcript.fields if bound.is_input]
    elsewhere = {bound.name for bound in inputs if bound.field.place != "caption"}
    return {bound.name for bound in inputs} - elsewhere - transcript.fitted.keys()


def _setting_text(spec: Spec, name: str) -> str:
    unit = spec.terms[name].unit
    return f"{name} = {plain_text(brief(spec.axes[name][0] / unit.size))} {unit.label}".strip()


def _series(entries: list[Entry | None], fallback: Fraction | None, quantity: Quantity) -> Series:
    """The value of each entry, or the `fallback` where there is no entry."""
    if entries == [None] and fallback is not None:
        return fixed(fallback)
    # A long file repeats its inputs, and exact arithmetic is slow, so each distinct one is converted once.
    keys = [entry and (entry.number, id(entry.unit)) for entry in entries]
    values = {
        key: _value_of(entry) if entry else fallback for key, entry in dict(zip(keys, entries, strict=True)).items()
    }
    impossible = {key: value for key, value in values.items() if value is not None and not quantity.admits(value)}
    # One impossible value is a misprint, to be reported with its row. A column of them is in the wrong unit.
    if 2 * sum(key in impossible for key in keys) > len(entries):
        _refuse_column(quantity, next(iter(impossible.values())))
    positions = {key: position for position, key in enumerate(values)}
    series = listed([None if key in impossible else value for key, value in values.items()])
    return series.taken(np.array([positions[key] for key in keys]))


def _value_of(entry: Entry) -> Fraction | None:
    return None if entry.number is None else Fraction(entry.number) * entry.unit.size


def _refuse_column(quantity: Quantity, impossible: Fraction) -> None:
    try:
        with located(f"column {quantity.name}"):
            quantity.require(impossible)
    except InputError as error:
        advice = f" For a column of percentages, give it the header '{quantity.name} (%)'." if "%" in str(error) else ""
        raise InputError(f"{error}{advice}") from None
