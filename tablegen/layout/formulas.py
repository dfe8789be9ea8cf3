"""A spec's formulas, in the symbols that its page shows."""

from collections.abc import Mapping
from dataclasses import replace

from tablegen.basics.richtext import Displayed, Rich, Span, plain, roman
from tablegen.basics.units import Unit
from tablegen.compute.applicable import absent_inputs, applicable_lines
from tablegen.formula.tree import COMPARISONS, Call, Name, Node, names_in, substituted
from tablegen.formula.typeset import amount_tex, as_rich, as_tex, as_text
from tablegen.layout.model import Formula
from tablegen.layout.wording import with_unit
from tablegen.solvers.model import Step
from tablegen.spec import phrases
from tablegen.spec.model import Spec


def shown_steps(spec: Spec) -> list[Step]:
    """The steps that the values depend on, without parts that the member lacks.

    One such as p′ = (p′/p) p or x/h = x / h is left out, since its own symbols say it already.
    """
    steps = spec.solver.leading_to(spec.values).steps
    if absent_inputs(spec) or spec.solver.added:
        applicable = [replace(line.step, undefined=()) for line in applicable_lines(spec)]
        flags = [step for step in steps if step.quantity.is_flag]
        steps = replace(spec.solver, steps=(*applicable, *flags)).leading_to(spec.values).steps
    return [step for step in steps if not _is_truism(step, spec)]


def _is_truism(step: Step, spec: Spec) -> bool:
    match _spelt(step.formula, spec):
        case formula if formula == _spelt(Name(step.name), spec):
            return True
        case Call("mul", (Call("div", (Name(name), divisor)), factor)):
            return name == step.name and divisor == factor
    return False


def _spelt(formula: Node, spec: Spec) -> Node:
    def node(spelling: str) -> Node:
        above, slash, below = spelling.partition("/")
        is_fraction = slash and above and below and "(" not in spelling
        return Call("div", (Name(above), Name(below))) if is_fraction else Name(spelling)

    return substituted(formula, {name: node(spec.terms[name].quantity.spelling) for name in names_in(formula)})


def formula_of(step: Step, spec: Spec) -> Formula:
    idiom = spec.language.idiom
    left, right = (as_tex(_spelt(side, spec), idiom) for side in (Name(step.name), step.formula))
    text, equation = typed(step, spec), spec.language.say(step.equation)
    if step.root:
        return Formula(f"{left}{idiom.tex(phrases.SUCH_THAT)}{right} = 0", text, equation, left)
    if isinstance(step.formula, Call) and step.formula.operation in COMPARISONS:
        right = rf"\left({right}\right)"
    return Formula(f"{left} = {right}", text, equation, left)


def typed_formula(formula: Node, spec: Spec) -> str:
    symbols = {name: spec.terms[name].typed for name in names_in(formula)}
    return as_text(formula, {name: f"({text})" if "/" in text else text for name, text in symbols.items()})


def displayed(formula: Node, spec: Spec, figures: Mapping[str, str] | None = None) -> tuple[str, Rich]:
    """As TeX and as a line of text, in the page's symbols or with `figures` put in for them."""
    formula, idiom = _spelt(formula, spec) if figures is None else formula, spec.language.idiom
    return as_tex(formula, idiom, figures), as_rich(formula, idiom, figures)


def drawn(tex: str, text: Rich) -> Rich:
    """A formula that a page draws from its TeX, and that other formats give as its text."""
    return (Span(Displayed(plain(text), tex)),)


def drawn_result(figure: str, unit: Unit) -> Rich:
    """Such as '= 650 psi', in the same type as the formulas that lead to it."""
    return drawn(f"= {amount_tex(figure, unit.label)}", roman(f"=\u00a0{with_unit(figure, unit)}"))


def typed(step: Step, spec: Spec) -> str:
    """As a line of plain text."""
    left, right = spec.terms[step.name].typed, typed_formula(step.formula, spec)
    return f"{left} {spec.language.say(phrases.SUCH_THAT)} {right} = 0" if step.root else f"{left} = {right}"


def written(step: Step, spec: Spec) -> Rich:
    """On one line, for a sentence or a calculation sheet."""
    left, right = (as_rich(_spelt(side, spec), spec.language.idiom) for side in (Name(step.name), step.formula))
    if step.root:
        return (*left, *roman(f" {spec.language.say(phrases.SUCH_THAT)} "), *right, *roman(" = 0"))
    return (*left, *roman(" = "), *right)
