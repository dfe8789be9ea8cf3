"""A field for each input of a spec or solver, made from the quantity's own data."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from urllib.parse import urlencode

from tablegen.basics.richtext import Rich, joined, plain, roman
from tablegen.basics.units import RATIO, SYSTEMS, System
from tablegen.errors import InputError
from tablegen.inputs.method import Opener
from tablegen.layout.wording import head_of
from tablegen.solvers.bars import SECOND_SIZE
from tablegen.solvers.model import Quantity
from tablegen.spec.callouts import CALLOUTS, callouts_of, with_callouts_expanded
from tablegen.spec.conversion import setting_in
from tablegen.spec.model import Spec
from tablegen.spec.starter import setting_text
from tablegen.spec.term import Term
from tablegen.web.replies import warnings_into
from tablegen.web.typed import setting_of
from tablegen.web.wording import at_its_field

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

    One that `takes_one` value offers its choices as a list. It has a `unit` if that is not the one of a bare number.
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


def ways_left_empty(asked: Mapping[str, str], given: Mapping[str, str], blank: Spec) -> dict[str, str]:
    """The part of the address that keeps the other way chosen while none of its fields is filled."""
    filled = {field.instead_of for field in other_way_fields(blank, given) if field.is_given}
    chosen = (key for key, way in asked.items() if key.startswith(_CHOICE_PREFIX) and way == _OTHER_WAY)
    return {key: _OTHER_WAY for key in chosen if key.removeprefix(_CHOICE_PREFIX) not in filled}


def as_settings(asked: Mapping[str, str], blank: Spec) -> dict[str, str]:
    """What the address asks for, by the inputs' own names, with its field's unit written after each bare number."""
    named = blank.by_name({key: key for key in asked if not key.startswith(UNIT_PREFIX)})
    texts = {name: (asked[str(key)].strip(), asked.get(f"{UNIT_PREFIX}{key}")) for name, key in named.items()}
    return {name: f"{text} {unit}" if unit and _is_bare(text) else text for name, (text, unit) in texts.items()}


def in_its_usual_unit(field: InputField, system: System) -> InputField:
    """The field, asked for in the unit that the trade uses, as a span is in feet."""
    unit, own = field.term.quantity.usual_unit(system), field.term.unit
    if unit.size == 1 or own.size != 1:
        return field

    def shown(text: str) -> str:
        text = f"{text} {own.label}" if _is_bare(text) else text
        bare = re.sub(rf" {re.escape(unit.label)}(?=[:,]|$)", "", text)
        return bare if _is_bare(bare) else text

    return replace(
        field, term=replace(field.term, unit=unit), text=shown(field.text), usual=shown(field.usual), unit=unit.label
    )


def usual_text(spec: Spec, name: str) -> str:
    """The setting for an input's present values, in the unit that its field asks for."""
    unit, term = spec.terms[name].quantity.usual_unit(spec.system), spec.terms[name]
    is_foreign = not spec.system.owns(spec.shown_unit(name))  # as a default of 40 psi is in metric units
    is_in_its_own_unit = (unit.size == 1 and not is_foreign) or term.unit.size != 1
    return setting_text(spec, name) if is_in_its_own_unit else setting_in(unit, spec.system, spec, name)


def _is_bare(text: str) -> bool:
    return bool(re.fullmatch(r"(?:[-–+0-9.,;:/ ¼-¾⅐-⅞]|(?<=[0-9])[eE]| to | by )+", text))


def address_of(path: str, query: Mapping[str, str]) -> str:
    return f"{path}?{urlencode(query)}" if query else path


def in_each_system(spec: Spec, typed: Mapping[str, str]) -> dict[str, dict[str, str]]:
    """For each system of units, the query that gives the same inputs there, in its own units."""

    def converted(name: str, system: System) -> str:
        axis = spec.axes.get(name)
        has_a_unit = (
            axis is not None
            and spec.terms[name].unit.dimension != RATIO
            and not axis.names
            and name not in spec.defaulted
        )
        if system == spec.system or not (has_a_unit or name in spec.formulas_set):
            return typed[name]
        unit = spec.terms[name].quantity.usual_unit(system)
        # A table may ask for an input in a unit of its own, so there a bare number would be misread.
        is_labelled = unit.size == 1 and not spec.is_bare_solver and name not in spec.formulas_set
        return setting_in(unit, system, spec, name) + f" {unit.label}" * is_labelled

    return {key: {"units": key} | {name: converted(name, system) for name in typed} for key, system in SYSTEMS.items()}


@dataclass
class Messages:
    """`errors` are by the name of their field. The page shows any other above the answer."""

    errors: dict[str, str] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def raise_any(self) -> None:
        for name, message in self.errors.items():
            raise InputError(f"{name}: {message}" if name else message)

    def applied(self, opener: Opener, settings: Mapping[str, str], *, takes_one: bool = False) -> Spec:
        """The spec with each valid setting. The rest become errors."""
        solver = opener(()).solver
        valid = {name: text for name, text in settings.items() if name not in callouts_of(solver)}
        for name in [name for name in settings if name not in valid]:
            with self._blaming(name):
                with_callouts_expanded(valid | {name: settings[name]}, solver)
                valid[name] = settings[name]
        spec = opener(with_callouts_expanded(valid, solver))
        with warnings_into(self.warnings):
            for name, text in valid.items():
                with self._blaming(name):
                    text = (
                        setting_of(text, spec.terms[name], spec.system, takes_one=takes_one)
                        if name in spec.terms
                        else text
                    )
                    spec = spec.with_settings({name: text}, warns=False)
            return spec.with_settings({})

    @contextmanager
    def _blaming(self, name: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.errors[name] = at_its_field(str(error), name)
