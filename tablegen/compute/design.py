"""A table's design, as flags or keywords choose it: its values, its layout and its title."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from tablegen.compute.sweep import Sweep
from tablegen.engine.points import Floats
from tablegen.errors import InputError, listing, located, quoted, unknown
from tablegen.solvers.spans import LOADS, SAFE_LOADS
from tablegen.spec.catalogue import spec_of
from tablegen.spec.model import Spec
from tablegen.spec.starter import value_keys
from tablegen.spec.symbols import name_for

Keys = dict[str, Any]
Names = str | Sequence[str] | None  # A list of names, or one text with commas between them.

_FIGURES_OF_THE_SMALLEST = 3  # The inputs of these methods are seldom known to more.
_MAX_FIGURES_OF_THE_LARGEST = 5  # In a column with a very wide range, the smallest figures get fewer than three.
_MAX_PLACES = 9  # A column that needs more is better shown to significant figures.
_USUAL_SIZE = 0.75  # This quantile lies among the figures that a reader would use, well away from the zero.
_POINTS_SAMPLED = 2_000  # This is enough to find the range of each column.
_WITH_A_UNIT = re.compile(r"(.+?) ?\((.+)\)")


@dataclass(frozen=True)
class Design:
    """Whatever is None is left as the table has it. A value may carry a unit, as in 'P (kip)'."""

    values: list[str] | None = None
    rows: list[str] | None = None
    columns: list[str] | None = None
    title: str | None = None

    @classmethod
    def of(cls, values: Names = None, rows: Names = None, columns: Names = None, title: str | None = None) -> "Design":
        return cls(_names("values", values), _names("rows", rows), _names("columns", columns), title)

    def __bool__(self) -> bool:
        return self != Design()


def _names(flag: str, given: Names) -> list[str] | None:
    texts = [given] if isinstance(given, str) else given
    if texts is not None and not (isinstance(texts, list | tuple) and all(isinstance(text, str) for text in texts)):
        raise InputError(f"--{flag}: {quoted(given)} is not a list of names. Write one such as h,span.")
    names = None if texts is None else [name.strip() for text in texts for name in text.split(",") if name.strip()]
    if twice := [name for name in names or [] if (names or []).count(name) > 1]:
        raise InputError(f"--{flag}: {quoted(twice[0])} is named twice. Name it once.")
    return names


def name_and_unit(text: str) -> tuple[str, str]:
    found = _WITH_A_UNIT.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def designed(spec: Spec, keys: Keys, design: Design) -> Keys:
    """The keys of this spec, changed as the design asks."""
    keys = keys | ({} if design.title is None else {"title": design.title})
    if design.rows is not None or design.columns is not None:
        keys["layout"] = keys.get("layout", {}) | _sides(spec, design)
    if design.values is not None:
        with located("--values"):
            chosen = _values(spec, keys.get("values", {}), design.values)
        is_reduced = not chosen.keys() >= spec.values.keys()  # The example and the chart may need what is left out.
        keys = {key: entry for key, entry in keys.items() if not (is_reduced and key in ("example", "chart"))}
        keys = with_places(
            spec.name,
            keys | {"values": chosen},
            [name for name in chosen if chosen[name] != keys.get("values", {}).get(name)],
        )
    return keys


def swept_inputs(spec: Spec) -> list[str]:
    """The swept inputs as a layout names them, with a callout in place of its parts."""
    callout_of = {part: name for name, callout in spec.callouts.items() for part in callout.parts}
    swept = (name for name in spec.input_names if len(spec.axes.get(name, "")) > 1)
    return list(dict.fromkeys(callout_of.get(name, name) for name in swept))


def _sides(spec: Spec, design: Design) -> Keys:
    """A side that is not given takes what the other leaves: all of it down the side, but only one across the top."""
    swept = swept_inputs(spec)
    sides: dict[str, list[str]] = {}
    for side, given in [("rows", design.rows), ("columns", design.columns)]:
        sides[side] = list(spec.by_name(dict.fromkeys(given or [])))
        for name in (name for name in sides[side] if name not in swept):
            if name not in (*spec.input_names, *spec.callouts):
                raise InputError(f"--{side}: {unknown('input', name, swept)}")
            raise InputError(
                f"--{side}: {name} is not swept. Give it several values, or choose from {listing(swept, 'or')}."
            )
    placed = {partner for names in sides.values() for name in names for partner in spec.group_of(name)}
    left = [name for name in swept if name not in placed]
    if design.rows is None:
        return sides | {"rows": left}
    return sides | {"columns": left[:1]} if design.columns is None else sides


def _values(spec: Spec, present: Keys, wanted: list[str]) -> Keys:
    if not wanted:
        raise InputError(f"no value is named. Choose from {listing(spec.solver.results, 'or')}.")
    symbols, values = {name: term.symbol for name, term in spec.terms.items()}, {}
    for text in wanted:
        spelt, unit = name_and_unit(text)
        name = name_for(spelt, spec.terms, symbols)
        if name in spec.input_names:
            raise InputError(
                f"{name} is an input, and is shown already. Choose from {listing(spec.solver.results, 'or')}."
            )
        if name not in spec.solver.steps_by_name:
            raise unknown("value", name, spec.solver.results)
        values[name] = (present.get(name) or value_keys(spec, [name])[name]) | ({"unit": unit} if unit else {})
    return values


def with_places(name: str, keys: Keys, values: Iterable[str] | None = None, *, is_a_page: bool = False) -> Keys:
    """The keys with one number of places for each of these values, as a handbook has, chosen to suit its figures.

    A value that nears or passes zero, as a load does on long spans, has some tiny figures by chance. On a page
    its usual size sets the places instead, so that loads of 250 are not printed to tenths for the sake of a 0.4.
    """
    sweep, names = Sweep(spec_of(name, keys)), list(keys["values"] if values is None else values)
    sample = np.unique(np.linspace(0, sweep.size - 1, min(sweep.size, _POINTS_SAMPLED)).astype(np.intp))
    columns = sweep.calculation(sample).values([sweep.spec.terms[value].formula for value in names])
    entries = dict(keys["values"])
    for value, column in zip(names, columns, strict=True):
        nears_zero = value in (*LOADS, *SAFE_LOADS) or ((column < 0).any() and (column > 0).any())
        if (places := _places(column, by_usual_size=bool(is_a_page and nears_zero))) is not None:
            others = {key: setting for key, setting in entries[value].items() if key not in ("figures", "places")}
            entries[value] = {"places": places} | others
    return keys | {"values": entries}


def _places(column: Floats, by_usual_size: bool) -> int | None:
    sizes = np.abs(column[np.isfinite(column) & (column != 0)])
    if not len(sizes):
        return None
    least = np.quantile(sizes, _USUAL_SIZE) if by_usual_size else sizes.min()
    smallest, largest = (math.floor(math.log10(size)) for size in (least, sizes.max()))
    places = max(min(_FIGURES_OF_THE_SMALLEST - 1 - smallest, _MAX_FIGURES_OF_THE_LARGEST - 1 - largest), 0)
    return places if places <= _MAX_PLACES else None
