"""What a beam of known bars will carry: a rectangle or a T, with or without top steel."""

from dataclasses import replace

from tablegen.basics.units import FORCE, LINE_LOAD, MOMENT
from tablegen.solvers import bars, section, spans
from tablegen.solvers import common as q
from tablegen.solvers.model import Quantity, Solver, minor, step, when, with_special_case
from tablegen.solvers.t_beams import STEM

_TOP_STEEL_COUNTS = "A_s_prime > 0 and x > d_prime"
_TOP_STEEL_GOVERNS = f"{_TOP_STEEL_COUNTS} and M_s_prime < min(M_c, M_s)"
_WHAT_GOVERNS = {
    "The steel governs.": f"M_s <= M_c and ({_TOP_STEEL_GOVERNS}) == 0",
    "The top steel governs.": _TOP_STEEL_GOVERNS,
    q.CONCRETE_GOVERNS.note: "steel_governs == 0",
}


def _moment(name: str, meaning: str) -> Quantity:
    return Quantity(name, meaning, MOMENT, in_trade_units=True)


def _load(name: str, meaning: str) -> Quantity:
    return Quantity(name, meaning, LINE_LOAD, in_trade_units=True)


_INPUTS = (q.b, q.d, q.A_s, q.allowed_f_c, q.allowed_f_s, q.n)
_M_c, _M_s = _moment("M_c", "Moment that the concrete allows"), _moment("M_s", "Moment that the steel allows")
_STEEL_RATIO = replace(q.STEEL_RATIO, minor=True)
_MOMENTS = (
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
    (*_INPUTS, *section.PARTS),
    (_STEEL_RATIO, *section.steps(), *_MOMENTS),
    section.ASSUMPTIONS,
    marks={"M_r": (q.CONCRETE_GOVERNS,)},
    example={"b": "12", "d": "22", "A_s": "1.5 2 2.5 3", "f_c": "650", "f_s": "16000", "n": "15"},
    answers=("M_r",),
    governs=tuple(when(holds, note) for note, holds in _WHAT_GOVERNS.items()),
    cautions=(
        when("A_s > b * d / 10", "The steel is over a tenth of the section. Check the unit of each input."),
        *q.STRENGTHS_TYPED,
    ),
    alternatives=section.ALTERNATIVES,
    optional=("n_prime",),
    unchecked=(q.ONLY_BENDING,),
    added=("p", *bars.ADDED),
    member="beam",
    parts_assumed=section.PARTS_ASSUMED,
    is_everyday=True,
)

_FLANGE_IS_IN_TENSION = f"t > 0 and {spans.IS_CANTILEVER}"
_NO_STEM = "t > 0 and b_prime == 0"
_WEB = "where(t > 0, b_prime, b)"
_NEEDS_STEM = when(_NO_STEM, "The shear cannot be judged without the stem’s breadth, $b_prime$.")
_TOO_SHALLOW = when("h > 0 and h <= d", "The overall depth, $h$, must be greater than the depth to steel.")
# Where the overall depth is not known, the beam is at least as deep as its steel.
_LEAST_WEIGHT = f"density * ({_WEB} * (max(h, d) - min(t, d)) + b * min(t, d))"

BEAM_RATING = replace(
    BEAM_CAPACITY,
    name="beam-rating",
    title="Safe uniform load on a beam of known bars",
    source=f"{BEAM_CAPACITY.source}, as in Chapter XXI, Examples 7 and 13",
    inputs=(
        *_INPUTS,
        q.beam_span,
        spans.support,
        spans.allowed_shear,
        *section.PARTS,
        q.absent_unless_given(q.h),
        q.density,
        bars.perimeter,
    ),
    steps=(
        spans.DIVISOR,
        _STEEL_RATIO,
        *section.steps(_FLANGE_IS_IN_TENSION),
        *_MOMENTS,
        step(
            _load("w_m", "Load that bending allows"),
            "divisor * M_r / span**2",
            unsafe="high",
            undefined=(_TOO_SHALLOW,),
        ),
        spans.SHARE_BY_SUPPORT,
        step(
            _load("w_v", "Load beyond which web steel is needed"),
            f"v * {_WEB} * j * d / (share * span)",
            unsafe="high",
            undefined=(_NEEDS_STEM,),
        ),
        spans.SHEAR_CEILING,
        step(
            _load("w_max", "Load that shear allows, with web steel"),
            f"v_max * {_WEB} * j * d / (share * span)",
            undefined=(_NEEDS_STEM,),
            minor=True,
        ),
        step(_load("w", "Total safe load"), f"where({_NO_STEM} or v_max == 0, w_m, min(w_m, w_max))", unsafe="high"),
        step(spans.shear_governs, f"where({_NO_STEM} or v_max == 0, 0, w_max < w_m)"),
        minor("V", "Shear at the support", "share * w * span", dimension=FORCE),
        step(spans.v_actual, f"V / ({_WEB} * j * d)", unsafe="low", undefined=(_NEEDS_STEM,)),
        spans.ALLOWED_BOND,
        step(
            spans.u_actual,
            "V / (perimeter * j * d)",
            unsafe="low",
            undefined=(when("perimeter == 0", "The bond stress depends on the bars, which are not given."),),
        ),
        step(
            _load("dead", "Weight of beam"),
            f"density * where(t > 0, b * min(t, h) + {STEM} * max(h - t, 0), b * h)",
            unsafe="low",
            undefined=(
                when("h == 0", "The weight depends on the overall depth, $h$, which is not given."),
                _TOO_SHALLOW,
            ),
        ),
        step(_load("live", "Safe live load"), "w - dead", unsafe="high"),
    ),
    assumptions=(*section.ASSUMPTIONS, spans.MOMENT_BY_DIVISOR, "The load $w$ includes the beam’s own weight."),
    marks={
        "M_r": (when("shear_governs == 0 and steel_governs == 0", q.CONCRETE_GOVERNS.note),),
        "w": (
            when("w > w_v", "The beam carries this load only if it has web steel, since $w$ exceeds $w_v$."),
            spans.SHEAR_GOVERNS,
        ),
        "live": (replace(when("w < dead", "The beam cannot safely bear its own weight."), voids=True),),
    },
    example={**BEAM_CAPACITY.example, "span": "192"},
    answers=("w", "live", "w_v", "M_r"),
    governs=(
        spans.SHEAR_GOVERNS,
        *(when(f"shear_governs == 0 and ({holds})", note) for note, holds in _WHAT_GOVERNS.items()),
        *spans.SUPPORTS,
        when(_FLANGE_IS_IN_TENSION, "The flange is in tension, so only the stem resists."),
        spans.HIGH_BOND,
        when("perimeter == 0", "Bond is not checked, since the bars are not given."),
    ),
    cautions=(
        *BEAM_CAPACITY.cautions,
        *q.short_span("max(h, d)"),
        spans.DIVISOR_TOO_LARGE,
        when(_NO_STEM, "The shear is not checked, and may govern. Give the stem’s breadth, $b_prime$."),
        when("v_max == 0", "No limit is set on the shear that web steel may take. Give one, as $v_max$."),
        when(
            f"w < {_LEAST_WEIGHT}",
            "The beam cannot safely carry its own weight, which is at least {w}.",
            minor("w", "", _LEAST_WEIGHT, dimension=LINE_LOAD),
        ),
    ),
    alternatives=tuple(map(bars.with_perimeter, section.ALTERNATIVES)),
    optional=("n_prime", "divisor", "v_max", "u"),
    unchecked=(spans.UNCHECKED,),
    added=(
        *BEAM_CAPACITY.added,
        *("support", "h", "density", "perimeter", "w_m", "share", "v_max", "w_max", "shear_governs"),
        *("V", "v_actual", "u", "u_actual", "dead", "live"),
    ),
)
