"""What a beam of known bars will carry: a rectangle or a T, with or without top steel."""

from dataclasses import replace

from tablegen.basics.units import AREA, LENGTH, LINE_LOAD, MOMENT, SECOND_MOMENT, VOLUME
from tablegen.solvers import bars
from tablegen.solvers import common as q
from tablegen.solvers.model import NOT_NEGATIVE, Quantity, Range, Solver, Usual, minor, step, unless, when
from tablegen.solvers.t_beams import STEM, STEM_TOO_BROAD

_CANNOT_BE_WORKED = (
    STEM_TOO_BROAD,
    when(f"A_s + A_s_prime >= b * min(t, d) + {STEM} * max(d - t, 0)", q.ALL_STEEL),
    when("t == 0 and b_prime > 0 and b_prime < b", "A stem needs a flange. Give its thickness, $t$."),
    when("A_s_prime > 0 and d_prime == 0", "Top steel needs a depth. Give $d_prime$."),
    when("d_prime >= d", "The top steel must lie above the bottom steel."),
)

# The axis lies below a level if the steel under it has a greater first moment about it than the concrete over it.
_AXIS_IS_BELOW_TOP_STEEL = (
    "2 * n * A_s * (d - d_prime) > b * d_prime**2 - where(t > 0 and d_prime > t, (b - b_prime) * (d_prime - t)**2, 0)"
)
_AXIS_IS_BELOW_FLANGE = "t > 0 and n * A_s * (d - t) > b * t**2 / 2 + m * A_s_prime * (t - d_prime)"
_TOP_STEEL_COUNTS = "A_s_prime > 0 and x > d_prime"
_TOP_STEEL_GOVERNS = f"{_TOP_STEEL_COUNTS} and M_s_prime < min(M_c, M_s)"


def _moment(name: str, meaning: str) -> Quantity:
    return Quantity(name, meaning, MOMENT, in_trade_units=True)


_INPUTS = (
    q.b,
    q.d,
    q.A_s,
    q.allowed_f_c,
    q.allowed_f_s,
    q.n,
    replace(q.flange, range=NOT_NEGATIVE, default="0"),
    replace(q.b_prime, range=NOT_NEGATIVE, default="0"),
    bars.top_steel,
    Quantity("d_prime", "Depth to top steel", LENGTH, NOT_NEGATIVE, default="0", usual=Usual(0.4, 15)),
    Quantity(
        "displaced",
        "1 to deduct the concrete that top steel displaces",
        range=Range("0", "1", True, True),
        default="0",
        is_whole=True,
    ),
)

_STEPS = (
    step(replace(q.n, name="n_prime", meaning="Ratio of moduli for top steel"), "n", minor=True),
    *unless(
        _CANNOT_BE_WORKED,
        minor("m", "Times that top steel counts", f"where({_AXIS_IS_BELOW_TOP_STEEL}, n_prime - displaced, n)"),
    ),
    minor("o", "Overhang of the flange", f"where({_AXIS_IS_BELOW_FLANGE}, b - b_prime, 0)", dimension=LENGTH),
    minor("s", "Breadth at the neutral axis", "b - o", dimension=LENGTH),
    minor("S", "Half the linear coefficient of the quadratic in x", "n * A_s + m * A_s_prime + o * t", dimension=AREA),
    minor(
        "Q",
        "Constant term of the quadratic in x",
        "2 * n * A_s * d + 2 * m * A_s_prime * d_prime + o * t**2",
        dimension=VOLUME,
    ),
    minor("x", "Depth of neutral axis", "Q / (S + sqrt(S**2 + s * Q))", dimension=LENGTH),
    minor(
        "I",
        "Moment of inertia of the cracked section",
        "s * x**3 / 3 + o * (x**3 - (x - t)**3) / 3 + n * A_s * (d - x)**2 + m * A_s_prime * (x - d_prime)**2",
        dimension=SECOND_MOMENT,
    ),
    step(q.k, "x / d"),
    step(q.j, "I / (n * A_s * (d - x) * d)", unsafe="high"),
    step(_moment("M_c", "Moment that the concrete allows"), "f_c * I / x", unsafe="high"),
    step(_moment("M_s", "Moment that the steel allows"), "f_s * I / (n * (d - x))", unsafe="high"),
    step(
        _moment("M_s_prime", "Moment that the top steel allows"),
        "f_s * I / (n_prime * (x - d_prime))",
        unsafe="high",
        undefined=(
            when("A_s_prime == 0", "There is no top steel."),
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

_SECTION = (
    *q.STRAIGHT_LINE,
    "With a flange, $b$ is its breadth. The stem’s share of the compression is neglected unless $b_prime$ is given.",
    "Top steel counts $n$ times, as in the treatise, unless $n_prime$ or $displaced$ says otherwise.",
)

BEAM_CAPACITY = Solver(
    "beam-capacity",
    "Moment of resistance of a beam of known bars",
    "Derived from Appendix II, equations 4 to 48",
    _INPUTS,
    _STEPS,
    (*_SECTION, q.ONLY_BENDING),
    marks={"M_r": q.CONCRETE_GOVERNS},
    example={"b": "12", "d": "22", "A_s": "1.5 2 2.5 3", "f_c": "650", "f_s": "16000", "n": "15"},
    answers=("M_r",),
    governs=(
        when(f"M_s <= M_c and ({_TOP_STEEL_GOVERNS}) == 0", "The steel governs."),
        when(_TOP_STEEL_GOVERNS, "The top steel governs."),
        q.CONCRETE_GOVERNS,
    ),
    cautions=(when("A_s > b * d / 10", "The steel is over a tenth of the section. Check the unit of each input."),),
    alternatives=(bars.counted(STEM), bars.SPACED, bars.COUNTED_ON_TOP),
    optional=("n_prime",),
    member="beam",
)

_NO_STEM = "t > 0 and b_prime == 0"

BEAM_RATING = replace(
    BEAM_CAPACITY,
    name="beam-rating",
    title="Safe uniform load on a beam of known bars",
    source=f"{BEAM_CAPACITY.source}, as in Chapter XXI, Examples 7 and 13",
    inputs=(*_INPUTS[:6], q.beam_span, q.divisor, replace(q.v, default="40 psi"), *_INPUTS[6:]),
    steps=(
        *_STEPS,
        step(
            Quantity("w", "Total safe load", LINE_LOAD, in_trade_units=True), "divisor * M_r / span**2", unsafe="high"
        ),
        step(
            Quantity("w_v", "Load beyond which web steel is needed", LINE_LOAD, in_trade_units=True),
            "2 * v * where(t > 0, b_prime, b) * j * d / span",
            unsafe="high",
            undefined=(when(_NO_STEM, "The shear cannot be judged without the stem’s breadth, $b_prime$."),),
        ),
    ),
    assumptions=(
        *_SECTION,
        "The bending moment is the total load × $span$² ÷ $divisor$.",
        "The load $w$ includes the beam’s own weight.",
        "Bond and deflection are not considered.",
    ),
    marks={
        **BEAM_CAPACITY.marks,
        "w": when("w > w_v", "The beam carries this load only if it has web steel, since $w$ exceeds $w_v$."),
    },
    example={**BEAM_CAPACITY.example, "span": "192"},
    answers=("w", "w_v", "M_r"),
    cautions=(
        *BEAM_CAPACITY.cautions,
        q.TOO_DEEP,
        when(_NO_STEM, "The shear is not checked, and may govern. Give the stem’s breadth, $b_prime$."),
    ),
)
