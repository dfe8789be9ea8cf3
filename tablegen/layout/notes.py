"""What stands under a table: its formulas, notation, assumptions and standing."""

from collections.abc import Iterable

from tablegen.basics.richtext import Rich, joined, prose, roman
from tablegen.compute.sweep import Sweep
from tablegen.errors import listing
from tablegen.formula.parse import parse
from tablegen.formula.tree import COMPARISONS, Call, Name, Node, names_in, substituted
from tablegen.formula.typeset import as_tex, as_text
from tablegen.layout import wording
from tablegen.layout.interpolation import interpolation_note
from tablegen.layout.model import Formula, Paragraph
from tablegen.solvers.model import Step
from tablegen.spec.model import Spec

TREATISE = "Taylor and Thompson’s Treatise on Concrete, Plain and Reinforced"


def heading(spec: Spec) -> str:
    if spec.source is None:
        return ""
    part = f", Part {spec.source.part}" if spec.source.part else ""
    return f"Table {spec.source.table}{part}" + ("" if spec.is_treatise else " (adapted)")


def formulas(spec: Spec) -> list[Formula]:
    """Those that the values depend on, except any such as p′ = (p′/p) p, which its own symbols say already."""
    steps = spec.solver.leading_to(spec.values).steps
    return [formula_of(step, spec) for step in steps if not _is_truism(step, spec)]


def _is_truism(step: Step, spec: Spec) -> bool:
    match _spelt(step.formula, spec):
        case Call("mul", (Call("div", (Name(name), divisor)), factor)):
            return name == step.name and divisor == factor
    return False


def _spelt(formula: Node, spec: Spec) -> Node:
    """The formula with each name replaced by the symbol that the page shows for it."""
    shown = {name: spec.terms[name].quantity.shown_as for name in names_in(formula)}
    return substituted(formula, {name: parse(symbol) for name, symbol in shown.items() if symbol})


def formula_of(step: Step, spec: Spec) -> Formula:
    left = _spelt(Name(step.name), spec)
    right = as_tex(_spelt(step.formula, spec))
    if step.root:
        tex = rf"{as_tex(left)}\ \mathrm{{such\ that}}\ {right} = 0"
        return Formula(tex, f"{step.name} such that {as_text(step.formula)} = 0", step.equation)
    if isinstance(step.formula, Call) and step.formula.operation in COMPARISONS:
        right = rf"\left({right}\right)"
    return Formula(f"{as_tex(left)} = {right}", f"{step.name} = {as_text(step.formula)}", step.equation)


def paragraphs(sweep: Sweep) -> list[Paragraph]:
    spec = sweep.spec
    uses = [use for name, use in spec.solver.uses.items() if name in spec.values]
    found = [
        Paragraph("Notation", notation(spec, [*sweep.swept, *spec.derived, *spec.values])),
        Paragraph("Use", prose(" ".join(uses))),
        Paragraph("Assumptions", prose(" ".join(spec.solver.assumptions))),
        *(Paragraph("Note", roman(note)) for note in spec.notes),
        Paragraph("Reading between rows", interpolation_note(sweep)),
        Paragraph("Source", standing(spec)),
    ]
    return [paragraph for paragraph in found if paragraph.text]


def notation(spec: Spec, names: Iterable[str]) -> Rich:
    """Symbols that share a meaning are listed together."""
    symbols: dict[str, list[Rich]] = {}
    for term in (spec.terms[name] for name in dict.fromkeys(names)):
        if term.meaning:
            symbols.setdefault(term.meaning, []).append(wording.symbol_of(term))
    entries = [(*joined(", ", group), *roman(f":\u00a0{meaning.rstrip('.')}.")) for meaning, group in symbols.items()]
    return joined(" ", entries)


def standing(spec: Spec) -> Rich:
    method = f" Method: {spec.solver.source}.".replace("p. ", "p.\u00a0") if spec.solver.source else ""
    changes = f" Inputs changed: {listing(spec.changed)}." if spec.changed else ""
    if spec.source is None:
        return roman(f"Computed by tablegen. This is not a table of {TREATISE}.{changes}{method}")
    place = f"Table {spec.source.table}, p.\u00a0{spec.source.page}, of {TREATISE}"
    if not spec.is_treatise:
        return roman(f"Adapted from {place}; it is no longer the treatise’s table.{changes}{method}")
    return roman(
        f"{place}.{method} The grid is reconstructed, and every figure is recomputed from the formulas; "
        "none is copied from the printed table."
    )
