"""The inputs at each point of a file: from the file where it has them, else from --set or the spec."""

from collections.abc import Collection
from fractions import Fraction

import numpy as np

from tablegen.basics.decimals import brief, plain_text
from tablegen.checker.binding.transcript import Entry, Transcript
from tablegen.engine.calculation import Calculation
from tablegen.engine.points import Points, Series, fixed, listed
from tablegen.errors import InputError, listing, located
from tablegen.spec.model import Spec


def calculation_for(transcript: Transcript, spec: Spec, set_by_user: Collection[str]) -> tuple[Calculation, list[str]]:
    """The solver at the file's points, and notes on where its inputs came from.

    An input that is unreadable or out of range at some point is NaN there.
    """
    points = transcript.points
    fields = [bound for bound in transcript.fields if bound.is_input]
    in_file = {bound.name for bound in fields if bound.field.place != "caption"}
    in_titles = {bound.name for bound in fields}.union(transcript.fitted) - in_file
    in_file |= in_titles
    solver = spec.solver.given(in_file & set(spec.derived)).leading_to({figure.name for figure in transcript.figures})

    inputs, assumed = {}, []
    for quantity in solver.inputs:
        name = quantity.name
        entries: list[Entry | None] = [point.entry(name) for point in points] if name in in_file else [None]
        is_given = name in spec.axes and len(spec.axes[name]) == 1
        otherwise = spec.axes[name][0] if is_given and None in entries else None
        inputs[name] = _series(entries, otherwise, spec, name)
        if otherwise is not None:
            unit = spec.terms[name].unit
            assumed.append(f"{name} = {plain_text(brief(otherwise / unit.size))} {unit.label}".strip())
    titled, overruled = sorted(in_titles & set(inputs) - set(transcript.fitted)), sorted(in_file & set(set_by_user))
    fitted = transcript.fitted_settings
    notes = [
        fitted and f"Inputs found by fit: {listing(fitted)}.",
        assumed and f"Inputs not in the file: {listing(assumed)}.",
        titled and f"Inputs read from the file's titles: {listing(titled)}.",
        overruled and f"The file's own values stand in place of --set for {listing(overruled)}.",
    ]
    return Calculation(solver, Points(len(points), inputs)), [note for note in notes if isinstance(note, str)]


def _series(entries: list[Entry | None], otherwise: Fraction | None, spec: Spec, name: str) -> Series:
    if entries == [None] and otherwise is not None:
        return fixed(otherwise)
    quantity = spec.terms[name].quantity
    # A long file repeats its inputs, and exact arithmetic is slow, so each is worked once.
    keys = [None if entry is None else (entry.number, id(entry.unit)) for entry in entries]
    values = {
        key: otherwise if entry is None else _value_of(entry)
        for key, entry in dict(zip(keys, entries, strict=True)).items()
    }
    refused = {key: value for key, value in values.items() if value is not None and not quantity.admits(value)}
    # One such value is a misprint, to be reported with its row. A column of them is in the wrong unit.
    if 2 * sum(key in refused for key in keys) > len(entries):
        try:
            with located(f"column {name}"):
                quantity.require(next(iter(refused.values())))
        except InputError as error:
            raise InputError(
                f"{error} For a column of percentages, head it '{name} (%)'." if "%" in str(error) else str(error)
            ) from None
    series = listed([None if key in refused else value for key, value in values.items()])
    positions = {key: position for position, key in enumerate(values)}
    return series.taken(np.array([positions[key] for key in keys]))


def _value_of(entry: Entry) -> Fraction | None:
    return None if entry.number is None else Fraction(entry.number) * entry.unit.size
