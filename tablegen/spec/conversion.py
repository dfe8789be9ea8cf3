"""A spec's inputs and formulas in another system of units."""

from fractions import Fraction

from tablegen.basics.decimals import plain_text, to_figures
from tablegen.basics.units import RATIO, System, Unit
from tablegen.formula.rescale import rescaled
from tablegen.formula.typeset import as_text
from tablegen.spec.axis import Progression
from tablegen.spec.model import Spec

_MOST_FIGURES = 7
# A converted number may be this far out, which lets 650 psi be 4.4816 MPa and come back as 650.
_TOLERANCE = Fraction(1, 100_000)


def shortened(number: Fraction) -> Fraction:
    """The number itself if it is a short decimal, as lengths are, or else the shortest decimal that is very near it."""
    candidates = [Fraction(to_figures(number, figures)) for figures in range(1, _MOST_FIGURES + 1)]
    return number if number in candidates else next(one for one in candidates if abs(one / number - 1) <= _TOLERANCE)


def factors_to(system: System, spec: Spec) -> dict[str, Fraction]:
    """How many times as large each symbol's number is in the base units of another system."""
    dimensions = {name: term.quantity.dimension or RATIO for name, term in spec.terms.items()}
    return {name: spec.system.size_of(dimension) / system.size_of(dimension) for name, dimension in dimensions.items()}


def setting_in(unit: Unit, system: System, spec: Spec, name: str) -> str:
    """The setting that gives the same values, or the same formula, in a unit of another system."""
    factors = factors_to(system, spec)
    if name in spec.formulas_set:
        return as_text(rescaled(spec.solver.steps_by_name[name].formula, factors, factors[name], shortened))
    values = spec.axes[name].values
    label = f" {unit.label}" if unit.size != 1 else ""

    def text(value: Fraction) -> str:
        return plain_text(to_figures(value, 3 * _MOST_FIGURES))

    scale = factors[name] / unit.size
    if isinstance(values, Progression):
        start, step = shortened(values.start * scale), shortened(values.step * scale)
        return f"{text(start)} to {text(start + step * (len(values) - 1))} by {text(step)}{label}"
    return ", ".join(text(shortened(value * scale)) for value in values) + label
