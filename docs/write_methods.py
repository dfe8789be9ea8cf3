"""Write methods.md from the solvers and their tests: python docs/write_methods.py"""

import ast
from collections.abc import Iterable
from pathlib import Path

from tablegen.basics.decimals import rounded_text
from tablegen.basics.richtext import prose
from tablegen.checker.reporting.published import Published, check_published
from tablegen.checker.reporting.report import tally
from tablegen.layout.formulas import formula_of
from tablegen.layout.notes import sentences
from tablegen.render.markdown import rich_markdown
from tablegen.solvers import SOLVERS
from tablegen.solvers.errata import PAPER_ERRATA, TREATISE_ERRATA, Erratum
from tablegen.spec.catalogue import open_solver

DOCS = Path(__file__).parent

INTRODUCTION = """\
<!-- Made by write_methods.py from the solvers. Edit those, and run it again. -->

# Methods

The source is Taylor and Thompson, *A Treatise on Concrete, Plain and Reinforced*. II.6 means equation 6 of
Appendix II; III is the appendix on chimneys, and XXI the chapter of examples and flat slabs. We worked from scanned
excerpts, which give each table's formulas and page but not its cells.

Every formula holds in any consistent units; those shown here are the default ones. Where a result has an unsafe
side, `tablegen check` says when a printed figure errs that way. An input outside its usual range is worked, with a
warning."""

ERRATA = """\
## Errata

These equations are wrong as transcribed. Whether each fault is the printer's or the scanner's is unknown."""


def _table(heads: list[str], rows: Iterable[Iterable[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in [heads, ["---"] * len(heads), *rows])


def _words(text: str) -> str:
    return rich_markdown(prose(text))


def _errata(errata: Iterable[Erratum]) -> str:
    return _table(["Equation", "As transcribed", "Corrected"], (map(_words, erratum) for erratum in errata))


def _evidence(name: str, published: list[Published]) -> list[str]:
    """Each file of solver tests that names the solver says in its docstring what it holds the solver to."""
    sources = {path.name: path.read_text("utf-8") for path in sorted(DOCS.parent.glob("tests/solvers/test_*.py"))}
    return [
        f"{ast.get_docstring(ast.parse(source))} ([tests](../tests/solvers/{file}))"
        for file, source in sources.items()
        if f'"{name}"' in source
    ] + [f"{one.title}: {tally(one.outcome)}" for one in published if one.outcome.spec.name == name]


def _section(name: str, published: list[Published]) -> list[str]:
    spec, solver = open_solver(name), SOLVERS[name]
    inputs = [
        [
            f"`{one.name}`",
            spec.terms[one.name].meaning,
            spec.terms[one.name].unit.label,
            " or ".join(one.choices) or str(one.range),
            " to ".join(rounded_text(end, 3) for end in one.usual) if one.usual else "",
            one.default or "",
        ]
        for one in solver.inputs
    ]
    steps = [
        [f"`{formula_of(step, spec).text}`", step.equation, spec.terms[step.name].meaning, step.unsafe or ""]
        for step in solver.steps
    ]
    undefined: dict[str, list[str]] = {}
    for step in solver.steps:
        for condition in step.undefined:
            undefined.setdefault(rich_markdown(spec.language.prose(condition.footnote or condition.note)), []).append(
                f"`{step.name}`"
            )
    return [
        f"## {name}",
        f"{solver.title}. {solver.source}.",
        rich_markdown(sentences(spec, [*solver.statements, *solver.uses.values()])),
        _table(["Input", "Meaning", "Unit", "Range", "Usual", "Default"], inputs),
        *(
            f"In place of `{other.replaces}`, give {', '.join(f'`{one.name}`' for one in other.inputs)}."
            for other in solver.alternatives
        ),
        *(f"`{name}` may be given as an input." for name in solver.optional),
        _table(["Step", "Equation", "Meaning", "Unsafe if"], steps),
        "\n".join(f"- No value for {' or '.join(names)}: {note}" for note, names in undefined.items()),
        "\n".join(
            dict.fromkeys(
                f"- `{one.code}`: {_words(one.footnote or one.note)}" for one in solver.conditions if one.code
            )
        ),
        "Evidence:",
        "\n".join(f"- {line}" for line in _evidence(name, published)),
    ]


def methods() -> str:
    published = check_published()
    blocks = [
        INTRODUCTION,
        " · ".join(f"[{name}](#{name})" for name in [*SOLVERS, "errata"]),
        *(block for name in SOLVERS for block in _section(name, published)),
        ERRATA,
        _errata(TREATISE_ERRATA),
        "In the paper of the same period, whose title and author our excerpt does not show:",
        _errata(PAPER_ERRATA),
    ]
    return "\n\n".join(filter(None, blocks)) + "\n"


if __name__ == "__main__":
    (DOCS / "methods.md").write_text(methods(), "utf-8", newline="\n")
