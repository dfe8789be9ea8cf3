"""The methods of the treatise. To add one, write its Solver and list it here."""

from typing import get_args

from tablegen.errors import unknown
from tablegen.solvers import (
    aggregates,
    beams,
    capacity,
    chimneys,
    columns,
    eccentric,
    flat_slabs,
    members,
    parabolas,
    rating,
    shear,
    slabs,
    stepped_chimney,
    t_beams,
)
from tablegen.solvers.model import Group, Solver

SOLVERS = {
    solver.name: solver
    for solver in (
        beams.BALANCED,
        beams.RECTANGULAR,
        beams.RECTANGULAR_NP,
        beams.GIVEN_STEEL,
        beams.DOUBLY,
        beams.UNCRACKED,
        beams.SAFE_LOAD,
        slabs.SLAB,
        members.BEAM_REVIEW,
        members.BEAM_DESIGN,
        capacity.BEAM_CAPACITY,
        rating.BEAM_RATING,
        t_beams.T_BEAM,
        parabolas.PARABOLIC,
        parabolas.PARABOLIC_BALANCED,
        parabolas.TALBOT_PARABOLA,
        parabolas.TALBOT_LINE,
        chimneys.CHIMNEY,
        chimneys.CHIMNEY_DESIGN,
        chimneys.CHIMNEY_REVIEW,
        chimneys.CHIMNEY_THICKNESS,
        stepped_chimney.CHIMNEY_STEPPED,
        chimneys.CHIMNEY_HOOPS,
        flat_slabs.FLAT_SLAB,
        flat_slabs.FLAT_SLAB_MOMENTS,
        shear.WEB_STEEL,
        shear.BENT_BARS,
        columns.COLUMN,
        aggregates.GRADING,
        eccentric.ECCENTRIC,
    )
}


def solver_named(name: str) -> Solver:
    if not isinstance(name, str) or name.lower() not in SOLVERS:
        raise unknown("solver", name, SOLVERS)
    return SOLVERS[name.lower()]


def solvers_by_group() -> dict[str, list[Solver]]:
    """The solvers under what a user has in hand, with the everyday ones first in each group."""
    in_order = sorted(SOLVERS.values(), key=lambda solver: not solver.is_everyday)
    return {group: [solver for solver in in_order if solver.group == group] for group in get_args(Group)}


def solvers_and_inputs() -> str:
    """A line for each solver, with the inputs that have no default, under the heading of its group."""
    lines = []
    for group, solvers in solvers_by_group().items():
        lines.append(f"{group}:")
        for solver in solvers:
            needed = ", ".join(quantity.name for quantity in solver.inputs if quantity.default is None)
            lines.append(f"    {solver.name}({needed}): {solver.title}")
    return "\n".join(lines)
