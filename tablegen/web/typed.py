"""What people type into a field, as the setting that it stands for."""

import re

from tablegen.basics.units import System
from tablegen.errors import InputError, quoted
from tablegen.spec.axis import read_setting
from tablegen.spec.term import Term
from tablegen.spec.usual import is_unusual

_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?![0-9])")
_DECIMAL_COMMA = re.compile(r"(?<![0-9.,])([0-9]+),([0-9]+)(?![0-9.]|,[0-9])")
_FEET_AND_INCHES = re.compile(r"([0-9]{1,3})-([0-9]|1[01])(?: ft)?")


def setting_of(text: str, term: Term, system: System, *, takes_one: bool) -> str:
    """A comma may mark thousands or decimals, or part a list. The reading whose values are usual is the one meant.

    A table takes a list if it can, as the command does. For one value, two likely readings are an error.
    """
    if term.quantity.is_a_long_length and (length := _FEET_AND_INCHES.fullmatch(text)):
        is_a_range = not takes_one and int(length[2]) > int(length[1])
        return text if is_a_range else f"{length[1]} ft {length[2]} in"
    if not re.search("[0-9],[0-9]", text):
        return text
    without_thousands = _THOUSANDS.sub(lambda number: number[0].replace(",", ""), text)
    with_points = _DECIMAL_COMMA.sub(r"\1.\2", text).replace(";", ",")
    readings = [reading for reading in (without_thousands, with_points) if reading != text]
    usual = {one: _is_usual(one, term, system) for one in ([] if takes_one else [text]) + readings}
    valid = [reading for reading, is_usual in usual.items() if is_usual is not None]
    likely = [reading for reading in valid if usual[reading]] or valid
    if len(likely) > 1 and likely[0] != text and not re.search(",000(?![0-9])", text):
        raise InputError(f"{quoted(text)} may be {likely[0]} or {likely[1]}. Type the one that you mean.")
    return likely[0] if likely else text


def _is_usual(text: str, term: Term, system: System) -> bool | None:
    """None if the text is no setting for this input."""
    try:
        ends = read_setting(text, term, system).extremes()
    except InputError:
        return None
    return not (term.quantity.usual and any(is_unusual(term.quantity, float(end), system) for end in ends))
