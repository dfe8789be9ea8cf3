"""The methods of the treatise. To add one, write its Solver and list it here."""

from tablegen.errors import unknown
from tablegen.solvers import (
    aggregates,
    beams,
    capacity,
    chimneys,
    columns,
    flat_slabs,
    members,
    parabolas,
    shear,
    stepped_chimney,
    t_beams,
)
from tablegen.solvers.model import Solver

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
        members.SLAB,
        members.BEAM_REVIEW,
        members.BEAM_DESIGN,
        capacity.BEAM_CAPACITY,
        capacity.BEAM_RATING,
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
    )
}


def solver_named(name: str) -> Solver:
    if not isinstance(name, str) or name.lower() not in SOLVERS:
        raise unknown("solver", name, SOLVERS)
    return SOLVERS[name.lower()]
