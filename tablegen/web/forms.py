"""A field for each input of a spec or solver, made from the quantity's own data."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from urllib.parse import urlencode

from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.basics.units import SYSTEMS, System, Unit
from tablegen.errors import InputError
from tablegen.inputs.method import Opener
from tablegen.layout.wording import head_of
from tablegen.solvers.bars import SECOND_SIZE
from tablegen.solvers.model import Quantity
from tablegen.spec.callouts import CALLOUTS, callouts_of, with_callouts_expanded
from tablegen.spec.model import Spec
from tablegen.spec.starter import setting_text
from tablegen.spec.term import Term
from tablegen.web.replies import warnings_into

# An address with by.A_s=other says that A_s is given in the other way, whatever its own field still holds.
_CHOICE_PREFIX, _OTHER_WAY = "by.", "other"
_OWN_WAY = "own"
# One with in.span=ft says that a bare number for the span is in feet. Without it, that is in inches, as everywhere.
UNIT_PREFIX = "in."
# Most members have no flange or top steel, and take the usual allowances. These fields are folded away.
_FOLDS = {"Flange": ("t", "b_prime"), "Compression steel": ("A_s_prime", "d_prime", "n_prime", "displaced")}
_OTHER_FOLD = "Allowances and other inputs"
_ALWAYS_SHOWN = ("support", "h", "shape", "stirrups")  # These have defaults too, but most users should give them.
_CALLOUT_LABELS = {"": "Bars as drawn, such as 3-#6", "_prime": "Compression bars as drawn, such as 2-#5"}


@dataclass(frozen=True)
class InputField:
    """`usual` is what stands if the field is left empty. One with `instead_of` is another way to give that input.

    One that `takes_one` value offers its choices as a list, and has a `unit` if it is not asked for in the base unit.
    """

    term: Term
    text: str
    usual: str = ""
    instead_of: str = ""
    is_optional: bool = False
    takes_one: bool = False
    unit: str = ""

    @property
    def fold(self) -> str:
        """The heading under which it is folded away, if it is."""
        name = self.term.name
        if not self.is_optional or name in _ALWAYS_SHOWN:
            return ""
        return next((title for title, names in _FOLDS.items() if name in names), _OTHER_FOLD)

    @property
    def is_given(self) -> bool:
        return self.text not in ("", self.usual)

    @property
    def label(self) -> Rich:
        if self.is_checkbox:
            return roman(self.term.meaning.removeprefix("1 to ").capitalize())
        return roman(self.term.meaning) if self.term.name in CALLOUTS else label_of(self.term)

    @property
    def is_checkbox(self) -> bool:
        """A table may sweep a yes-or-no input over both its values, which takes a text field."""
        return self.term.quantity.is_yes_or_no and self.usual in ("", "0") and self.text in ("", "0", "1")


def label_of(term: Term) -> Rich:
    """Such as 'Stress in steel, f_s (psi)', or 'Spacing of bars (in)' where the symbol is only a word."""
    head = head_of(term)
    is_a_word = re.fullmatch("[a-z ]{3,}", plain(head.symbol)) and all(span.style == "roman" for span in head.symbol)
    symbol = () if head.label and is_a_word else head.symbol
    label = joined(", ", [part for part in (roman(head.label), symbol) if part])
    return label + roman(f" ({head.unit})") if head.unit else label


def other_way_fields(blank: Spec, typed: Mapping[str, str]) -> list[InputField]:
    """Fields for a solver's alternatives, such as bars in place of their area.

    A second size of bar is usually given in a callout, so it has fields only if the address uses them.
    """
    fields: dict[str, InputField] = {}
    for way in blank.solver.alternatives:
        own = {quantity.name for quantity in way.inputs}
        callouts = [name for name in callouts_of(blank.solver) if f"bar{CALLOUTS[name]}" in own]
        for quantity in (*way.inputs, *(Quantity(name, _CALLOUT_LABELS[CALLOUTS[name]]) for name in callouts)):
            name = quantity.name
            if name not in blank.input_names and (name not in SECOND_SIZE or name in typed) and quantity.dimension:
                term = Term(
                    replace(quantity, meaning=blank.language.say(quantity.meaning)),
                    blank.system.base_unit(quantity.dimension),
                )
                fields.setdefault(name, InputField(term, typed.get(name, ""), quantity.default or "", way.replaces))
    return list(fields.values())


def chosen_ways_only(asked: Mapping[str, str], blank: Spec) -> dict[str, str]:
    """What the address asks for, less the inputs of each way that was not chosen."""
    others = other_way_fields(blank, asked)
    dropped = {field.term.name for field in others if asked.get(_CHOICE_PREFIX + field.instead_of) == _OWN_WAY}
    dropped |= {key for key in asked if key.startswith(_CHOICE_PREFIX) or asked.get(_CHOICE_PREFIX + key) == _OTHER_WAY}
    return {key: text for key, text in asked.items() if key not in dropped}


def with_units_of_fields(asked: Mapping[str, str]) -> dict[str, str]:
    """What the address asks for, with its field's unit written after each bare number that has one."""
    return {
        key: f"{text} {unit}" if (unit := asked.get(UNIT_PREFIX + key)) and _is_bare(text) else text
        for key, text in asked.items()
        if not key.startswith(UNIT_PREFIX)
    }


def in_feet_or_metres(field: InputField, system: System) -> InputField:
    """A span's field, asked for in the unit that spans are quoted in. Any other field is left as it is."""
    if not field.term.quantity.is_a_long_length:
        return field
    unit = long_unit(system)
    text = f"{field.text} {field.term.unit.label}" if _is_bare(field.text) else field.text
    bare = text.removesuffix(f" {unit.label}")
    return replace(field, term=replace(field.term, unit=unit), text=bare if _is_bare(bare) else text, unit=unit.label)


def long_unit(system: System) -> Unit:
    return system.unit("ft" if system.name == "us" else "m")


def _is_bare(text: str) -> bool:
    return bool(re.fullmatch(r"[-+0-9.,/ ¼-¾⅐-⅞]+(?:[eE][-+]?[0-9]+)?", text))


def queries_by_units(spec: Spec, typed: Mapping[str, str]) -> dict[str, str]:
    """For each system of units, the query that gives the same inputs there. Bare numbers gain their present unit.

    A formula is left out, since its constants hold only in the units that it was written for.
    """
    kept = {name: _with_unit(spec, name, text) for name, text in typed.items() if name not in spec.formulas_set}
    return {
        system: "?" + urlencode({**(typed if system == spec.system.name else kept), "units": system})
        for system in SYSTEMS
    }


def _with_unit(spec: Spec, name: str, text: str) -> str:
    axis = spec.axes.get(name)
    if axis is None or not spec.terms[name].unit.label or text.startswith("#") or (axis.typed_unit and len(axis) == 1):
        return text
    axis = replace(axis, typed_unit=axis.typed_unit or spec.terms[name].unit)
    return setting_text(replace(spec, axes={name: axis}), name)


@dataclass
class Messages:
    """`errors` are by the name of their field, or else under ''."""

    errors: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def raise_any(self) -> None:
        for message in self.errors.values():
            raise InputError(message)

    def applied(self, opener: Opener, settings: Mapping[str, str]) -> Spec:
        """The spec with each valid setting. The rest become errors."""
        with warnings_into(self.warnings):
            spec, faults = _with_valid_settings(opener, settings)
        has_a_field = {*spec.input_names, *callouts_of(spec.solver)}
        self.errors |= {name if name in has_a_field else "": fault for name, fault in faults.items()}
        return spec


def _with_valid_settings(opener: Opener, settings: Mapping[str, object]) -> tuple[Spec, dict[str, str]]:
    """The spec with each setting that is valid, and the fault of each that is not."""
    solver, faults = opener(()).solver, {}
    valid = {name: raw for name, raw in settings.items() if name not in callouts_of(solver)}
    for name in [name for name in settings if name not in valid]:
        try:
            with_callouts_expanded(valid | {name: settings[name]}, solver)
            valid[name] = settings[name]
        except InputError as error:
            faults[name] = str(error)
    spec = opener(with_callouts_expanded(valid, solver))
    for name, raw in valid.items():
        try:
            spec = spec.with_settings({name: raw}, warns=False)
        except InputError as error:
            faults[name] = str(error)
    return spec.with_settings({}), faults
