"""What `tablegen list` says about the tables and solvers."""

from tablegen.basics.decimals import brief, plain_text
from tablegen.errors import listing
from tablegen.layout.formulas import formula_of
from tablegen.render.terminal import wrapped
from tablegen.solvers import solvers_by_group
from tablegen.solvers.bars import SECOND_SIZE
from tablegen.spec.callouts import callouts_of
from tablegen.spec.catalogue import built_in, treatise_names
from tablegen.spec.model import Spec


def overview() -> str:
    titles = {name: data["title"] for name, data in built_in().items()}
    sections = {
        "Tables of the treatise": {name: titles[name] for name in treatise_names()},
        "Tables of our own, not the treatise's": {n: title for n, title in titles.items() if n not in treatise_names()},
    }
    for group, solvers in solvers_by_group().items():
        sections[f"Solvers: {group.lower()}"] = {solver.name: solver.title for solver in solvers}
    return "\n\n".join(_section(heading, list(rows.items())) for heading, rows in sections.items())


def details(spec: Spec) -> str:
    solver = spec.solver
    origin = f"Solver {solver.name}. {solver.source}." if solver.name else ""
    sections = [
        f"{spec.name}: {spec.title}\n{origin}".strip(),
        _section("Inputs", [(name, f"{_meaning(spec, name)}: {_values(spec, name)}") for name in spec.input_names]),
        _section("Outputs", [(name, _meaning(spec, name)) for name in spec.values]),
        _section(
            "Formulas",
            [(formula.equation, formula.text) for formula in (formula_of(step, spec) for step in solver.steps)],
        ),
    ]
    for other in (way for way in solver.alternatives if way.required.isdisjoint(SECOND_SIZE)):
        names = listing(quantity.name for quantity in other.inputs)
        sections[1] += f"\n  In place of {other.replaces}: {names}"
    for name in callouts_of(solver):
        sections[1] += f"\n  As a callout: {name}={'#4@8' if 'count' not in solver.possible_inputs else '3-#6'}"
    for name in (name for name in solver.optional if name not in spec.input_names):
        sections[1] += f"\n  Optional: {name}"
    if solver.statements:
        sections.append(
            "Assumptions\n" + "\n".join(wrapped(spec.language.say(text), indent="  ") for text in solver.statements)
        )
    return "\n\n".join(sections)


def _section(heading: str, rows: list[tuple[str, str]]) -> str:
    width = max((len(name) for name, _ in rows), default=0)
    return "\n".join([heading, *(f"  {name.ljust(width)}  {text}".rstrip() for name, text in rows)])


def _meaning(spec: Spec, name: str) -> str:
    term = spec.terms[name]
    return (term.meaning or name) + (f" ({term.unit.label})" if term.unit.label else "")


def _values(spec: Spec, name: str) -> str:
    if choices := spec.terms[name].quantity.choices:
        return listing(choices, "or")
    if name not in spec.axes:
        return str(spec.terms[name].quantity.range)
    axis = spec.axes[name]
    shown = range(len(axis)) if len(axis) <= 8 else (0, 1, len(axis) - 1)
    texts = [plain_text(brief(axis[index] / spec.terms[name].unit.size)) for index in shown]
    return ", ".join(texts if len(axis) <= 8 else [*texts[:2], "...", texts[2]])
