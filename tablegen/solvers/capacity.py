"""The moment that a beam of known bars will resist: a rectangle or a T, with or without top steel."""

from dataclasses import replace

from tablegen.basics.units import MOMENT
from tablegen.solvers import bars, section
from tablegen.solvers import common as q
from tablegen.solvers.conditions import limit, when
from tablegen.solvers.model import Quantity, Solver, step, with_special_case

_TOP_STEEL_COUNTS = "A_s_prime > 0 and x > d_prime"
_TOP_STEEL_GOVERNS = f"{_TOP_STEEL_COUNTS} and M_s_prime < min(M_c, M_s)"
WHAT_GOVERNS = (
    limit(f"M_s <= M_c and ({_TOP_STEEL_GOVERNS}) == 0", q.STEEL_GOVERNS.note),
    limit(_TOP_STEEL_GOVERNS, "The top steel governs."),
    q.CONCRETE_GOVERNS.of("M_r"),
)
CAUTIONS = (q.much_steel("A_s > b * d / 10"), *q.STRENGTHS_TYPED)


def _moment(name: str, meaning: str) -> Quantity:
    return Quantity(name, meaning, MOMENT, in_trade_units=True)


INPUTS = (q.b, q.d, q.A_s, q.allowed_f_c, q.allowed_f_s, q.n)
_M_c, _M_s = _moment("M_c", "Moment that the concrete allows"), _moment("M_s", "Moment that the steel allows")
STEEL_RATIO = replace(q.STEEL_RATIO, minor=True)
MOMENTS = (
    with_special_case(
        step(_M_c, "f_c * I / x", unsafe="high"), section.IS_RECTANGLE, step(_M_c, "f_c * k * j * b * d**2 / 2", "II.8")
    ),
    with_special_case(
        step(_M_s, "f_s * I / (n * (d - x))", unsafe="high"),
        section.IS_RECTANGLE,
        step(_M_s, "f_s * A_s * j * d", "II.7"),
    ),
    step(
        _moment("M_s_prime", "Moment that the top steel allows"),
        "f_s * I / (n_prime * (x - d_prime))",
        unsafe="high",
        undefined=(
            section.NO_TOP_STEEL,
            when("x <= d_prime", "The top steel is not in compression, and sets no limit."),
        ),
    ),
    step(
        _moment("M_r", "Moment of resistance"),
        f"where({_TOP_STEEL_COUNTS}, min(M_c, M_s, M_s_prime), min(M_c, M_s))",
        unsafe="high",
    ),
    step(q.steel_governs, f"M_s <= M_c or ({_TOP_STEEL_GOVERNS})"),
)

BEAM_CAPACITY = Solver(
    "beam-capacity",
    "Moment of resistance of a beam of known bars",
    "Derived from Appendix II, equations 4 to 48",
    (*INPUTS, *section.PARTS),
    (STEEL_RATIO, *section.steps(), *MOMENTS),
    section.ASSUMPTIONS,
    conditions=(*WHAT_GOVERNS, *CAUTIONS),
    example={"b": "12", "d": "22", "A_s": "1.5 2 2.5 3", "f_c": "650", "f_s": "16000", "n": "15"},
    answers=("M_r",),
    alternatives=section.ALTERNATIVES,
    optional=("n_prime",),
    unchecked=(q.ONLY_BENDING,),
    added=("p", *bars.ADDED),
    member="beam",
    parts_assumed=section.PARTS_ASSUMED,
    is_everyday=True,
)
