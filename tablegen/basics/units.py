"""Dimensions, the three systems of units, and conversion between units as old books write them."""

import logging
import math
import re
import unicodedata
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from tablegen.basics.unit_names import AMBIGUOUS, CAUTIONS, COMPOUNDS, FORCES, GRAVITY, INCH, LENGTHS, POUND
from tablegen.errors import InputError, quoted, unknown

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Dimension:
    """Powers of force and length. `pattern` spells the unit from a system's own."""

    force: Fraction
    length: Fraction
    name: str = field(default="a quantity of another kind", compare=False)
    pattern: str = field(default="", compare=False)


def _dimension(force: float, length: float, name: str, pattern: str) -> Dimension:
    return Dimension(Fraction(force), Fraction(length), name, pattern)


RATIO = _dimension(0, 0, "a pure number", "")
LENGTH = _dimension(0, 1, "a length", "{length}")
AREA = _dimension(0, 2, "an area", "{length}²")
VOLUME = _dimension(0, 3, "a volume", "{length}³")
SECOND_MOMENT = _dimension(0, 4, "a moment of inertia", "{length}⁴")
FORCE = _dimension(1, 0, "a force", "{force}")
LINE_LOAD = _dimension(1, -1, "a load per unit length", "{force}/{length}")
STRESS = _dimension(1, -2, "a stress or a load per unit area", "{stress}")
DENSITY = _dimension(1, -3, "a weight per unit volume", "{force}/{length}³")
MOMENT = _dimension(1, 1, "a moment", "{force}·{length}")
MOMENT_PER_LENGTH = _dimension(1, 0, "a moment per unit length", "{force}·{length}/{length}")
DEPTH_CONSTANT = _dimension(-0.5, 1, "a length over the root of a force", "{length}/√{force}")

_NAMED = (RATIO, LENGTH, AREA, VOLUME, FORCE, LINE_LOAD, STRESS, DENSITY, MOMENT, DEPTH_CONSTANT)


def named_dimension(force: Fraction, length: Fraction) -> Dimension:
    pattern = "·".join(f"{{{base}}}^{power}" for base, power in [("force", force), ("length", length)] if power)
    wanted = Dimension(force, length, pattern=re.sub(r"\^1(?![0-9/])", "", pattern))
    return next((dimension for dimension in _NAMED if dimension == wanted), wanted)


@dataclass(frozen=True)
class Unit:
    """`size` is one of this unit, measured in the base units of the system it was made for."""

    label: str
    dimension: Dimension = field(hash=False)  # fractions are slow to hash
    size: Fraction = field(default=Fraction(1), hash=False)


@dataclass(frozen=True)
class System:
    name: str
    title: str
    force: str
    length: str
    stress: str
    newtons: Fraction
    metres: Fraction
    floor_load: str
    beam_load: str
    moment: str
    span: str
    density: str

    def trade_unit(self, dimension: Dimension | None) -> str:
        """The unit in which engineers quote a floor's load, a beam's load or a moment."""
        return {STRESS: self.floor_load, LINE_LOAD: self.beam_load, MOMENT: self.moment}[dimension or RATIO]

    def base_unit(self, dimension: Dimension) -> Unit:
        label = dimension.pattern.format(force=self.force, length=self.length, stress=self.stress)
        return Unit(label, dimension)

    def unit(self, text: str, dimension: Dimension | None = None) -> Unit:
        """The unit that `text` names, which must have `dimension` if that is given."""
        if dimension is not None and text == self.base_unit(dimension).label:
            return self.base_unit(dimension)
        found, size = _measure(text)
        if dimension not in (None, found):  # mt is a metric ton where a force is wanted, and else a metre-tonne
            found, size = _measure(re.sub(r"(?i)\bmt\b", "t m", text))
        if dimension is not None and found != dimension:
            label = self.base_unit(dimension).label
            remedy = f"Use a unit such as {label}." if label else "Give it without that unit."
            raise InputError(f"{quoted(text)} measures {found.name}, but {dimension.name} is needed. {remedy}")
        for name in CAUTIONS.keys() & set(re.findall(r"(?<!long )(?<!short )\b[a-z_]+", text.lower())):
            log.warning("%s %s", quoted(name), CAUTIONS[name])
        return Unit(_pretty(text), found, size / self.size_of(found))

    def owns(self, unit: Unit) -> bool:
        """Whether a unit belongs to this system, as feet do to that of inches. Metric units go by powers of ten."""

        def is_metric_in(system: System) -> bool:
            power = math.log10(unit.size * self.size_of(unit.dimension) / system.size_of(unit.dimension))
            return math.isclose(power, round(power), abs_tol=1e-9)

        if self.name != "us" or unit.dimension == RATIO:
            return is_metric_in(self)
        return not (is_metric_in(SYSTEMS["si"]) or is_metric_in(SYSTEMS["kgf"]))

    def size_of(self, dimension: Dimension) -> Fraction:
        """The base unit in newtons and metres: exact, unless the dimension has a root in it."""
        return Fraction(self.newtons**dimension.force) * Fraction(self.metres**dimension.length)

    def size_of_us(self, dimension: Dimension) -> Fraction:
        """The US base unit in this system's, since the solvers' examples are in US units."""
        return SYSTEMS["us"].size_of(dimension) / self.size_of(dimension)


SYSTEMS = {
    "us": System("us", "US units", "lb", "in", "psi", POUND, INCH, "lb/ft2", "lb/ft", "lb·in", "ft", "lb/ft3"),
    "si": System(
        "si", "SI units", "N", "mm", "MPa", Fraction(1), Fraction("0.001"), "kN/m2", "kN/m", "kN·m", "m", "kN/m3"
    ),
    "kgf": System(
        "kgf",
        "kilogram and centimetre units",
        "kgf",
        "cm",
        "kgf/cm²",
        GRAVITY,
        Fraction("0.01"),
        "kgf/m2",
        "kgf/m",
        "kgf·m",
        "m",
        "kgf/m3",
    ),
}


def system_named(name: str) -> System:
    if not isinstance(name, str) or name.lower() not in SYSTEMS:
        raise unknown("system of units", name, SYSTEMS)
    return SYSTEMS[name.lower()]


_METRIC = {"meter", "gram", "force_gram", "newton", "pascal", "bar", "joule", "liter"}
_PER_CENT = {"%", "percent", "per cent", "per cent.", "pct"}
_FACTOR = re.compile(
    r"""[\s·*.-]*(?P<root>√)?(?:(?P<shape>sq|square|cu|cubic)[.\s]+)?"""
    r"""(?P<name>[A-Za-zµμ_]+|['"#])\.?(?:(?:\^|\*\*)?(?P<power>-?[1-4])(?![0-9]))?[\s.]*""",
    re.I,
)


@lru_cache(maxsize=256)
def _measure(text: str) -> tuple[Dimension, Fraction]:
    """A unit's dimension, and its size in newtons and metres.

    We take the text apart and hand pint single names, because its own parser does arithmetic on what it is given.
    """
    if text.lower() in _PER_CENT:
        return RATIO, Fraction(1, 100)
    spelt = unicodedata.normalize("NFKC", text).replace("−", "-").replace("⋅", "·").replace("′′", '"').replace("′", "'")
    spelt = re.sub(r"(?i)\b(short|long|net|gross|metric|imperial|us)[ -](tons?|cwt)\b", r"\1_\2", spelt)
    spelt = re.sub(r"(?i)\b(?:lin(?:eal|ear)?|running)\b\.? ?", "", spelt)
    force, length, size = Fraction(0), Fraction(0), Fraction(1)
    for position, part in enumerate(re.split(r"(?i)/|\bper\b", spelt[:60])):
        factors = list(_FACTOR.finditer(part))
        if len(spelt) > 60 or not factors or "".join(factor[0] for factor in factors) != part:
            raise InputError(f"{quoted(text)} is not a unit. Write one such as psi, MPa, kg/cm2 or ft.")
        for factor in factors:
            power = Fraction(factor["power"] or {"s": 2, "c": 3, "": 1}[(factor["shape"] or "")[:1].lower()])
            power *= Fraction(-1 if position else 1, 2 if factor["root"] else 1)
            dimension, factor_size = _look_up(factor["name"])
            force, length = force + dimension.force * power, length + dimension.length * power
            size *= Fraction(factor_size**power)
    if not 1e-30 < size < 1e30:
        raise InputError(f"{quoted(text)} is too large or small a unit. Write one such as psi, MPa or ft.")
    return named_dimension(force, length), size


def _look_up(name: str) -> tuple[Dimension, Fraction]:
    folded = name.lower()
    if folded in FORCES or folded in LENGTHS:
        return (FORCE, FORCES[folded]) if folded in FORCES else (LENGTH, LENGTHS[folded])
    if folded in COMPOUNDS:
        return _measure(COMPOUNDS[folded])
    if folded in AMBIGUOUS:
        raise InputError(f"{quoted(name)} is ambiguous. {AMBIGUOUS[folded]}")
    from pint import PintError

    # A small prefix and a letter or two spell almost anything, so only metric units may have one.
    if not any(
        prefix in ("", "kilo", "mega") or unit in _METRIC for prefix, unit, _ in _registry().parse_unit_name(name)
    ):
        raise _unknown_unit(name)
    try:
        amount = _registry().Quantity(Fraction(1), _registry().get_name(name)).to_base_units()
    except (PintError, ValueError, TypeError):
        raise _unknown_unit(name) from None
    powers = dict(amount.dimensionality)
    mass, length, time = (Fraction(powers.pop(f"[{base}]", 0)) for base in ("mass", "length", "time"))
    size = Fraction(amount.magnitude)
    if mass == 1 and not (length or time or powers):  # lb and kg are weights in every book we serve
        return FORCE, size * GRAVITY
    if powers or time != -2 * mass or not (mass or length):
        raise InputError(f"{quoted(name)} is not a unit of force or length. Write one such as psi, MPa or ft.")
    return named_dimension(mass, length - mass), size


def _unknown_unit(name: str) -> InputError:
    """It suggests no near name, for that would be a unit of another size."""
    return InputError(
        f"unknown unit {quoted(name)}. Check its spelling, or write it out in full, as in pounds per square inch."
    )


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    return UnitRegistry(non_int_type=Fraction)


def _pretty(text: str) -> str:
    text = re.sub(r"(?:\^|\*\*)?([23])\b", lambda match: "²" if match[1] == "2" else "³", text)
    return text.replace("*", "·").replace("_", " ")
