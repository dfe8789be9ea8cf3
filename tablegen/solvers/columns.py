"""Columns under a central load."""

from dataclasses import replace

from tablegen.basics.units import STRESS
from tablegen.solvers import common as q
from tablegen.solvers.model import Quantity, Range, Solver, step

COLUMN = Solver(
    "column",
    "Safe stress on a reinforced column",
    "A paper of the treatise's period, whose title and author our excerpt does not show",
    (q.f_c, replace(q.p, range=Range("0", q.MOST_STEEL, includes_low=True)), q.n),
    (step(Quantity("f", "Safe stress on the area of concrete", STRESS), "f_c * (1 + n * p)", unsafe="high"),),
    ("The column is short and loaded on its axis, and steel and concrete shorten together.",),
    example={"f_c": "450", "p": "0.01 0.02 0.03 0.04", "n": "15"},
)
