"""Rectangular beams and slabs by the straight-line theory (Appendix II)."""

from dataclasses import replace

from tablegen.basics.units import STRESS
from tablegen.solvers import common as q
from tablegen.solvers import spans
from tablegen.solvers.conditions import limit, warning, when
from tablegen.solvers.model import Quantity, Range, Solver, Usual, minor, step

_RESISTANCE = step(q.R, "f_c * k * j / 2", "II.8", unsafe="high")

BALANCED = Solver(
    "balanced",
    "Rectangular beam with concrete and steel both at their working stresses",
    "Appendix II, equations 2 to 12, from p. 751",
    (q.f_c, q.f_s, q.n),
    (
        q.BALANCED_AXIS,
        q.ARM,
        step(q.p, "f_c * k / (2 * f_s)", "II.4", unsafe="low"),
        _RESISTANCE,
        q.DEPTH_CONSTANT_STEP,
    ),
    q.STRAIGHT_LINE,
    uses={"j": q.USE_OF_K, "C": q.USE_OF_C},
    example={"f_c": "500 600 650 700 800", "f_s": "16000", "n": "15"},
    member="beam",
)

RECTANGULAR = Solver(
    "rectangular",
    "Neutral axis of a rectangular beam with a given ratio of steel",
    "Appendix II, equation 6",
    (q.p, q.n),
    (
        q.CRACKED_AXIS,
        q.ARM,
        step(Quantity("stress_ratio", "Ratio of stresses", shown_as="f_s/f_c"), "n * (1 - k) / k", "II.1"),
    ),
    q.STRAIGHT_LINE,
    uses={"k": q.USE_OF_K},
    example={"p": "0.006 0.008 0.01 0.012", "n": "15"},
    member="beam",
)

RECTANGULAR_NP = Solver(
    "rectangular-np",
    "Neutral axis of a rectangular section against the product of n and p",
    "Appendix II, equations 6 and 8",
    (Quantity("np", "Product of the ratios of moduli and of steel", usual=Usual(0.0005, 5)),),
    (
        step(q.k, "sqrt(2 * np + np**2) - np", "II.6"),
        q.ARM,
        step(Quantity("K_c", "Factor for stress", shown_as="2/kj"), "2 / (k * j)", "II.8", unsafe="low"),
    ),
    q.STRAIGHT_LINE,
    uses={"k": q.USE_OF_K, "K_c": "The greatest compression is $K_c$ times $M$/($b$$d$²)."},
    example={"np": "0.05 0.1 0.2 0.3 0.4 0.5"},
    member="beam",
)

GIVEN_STEEL = Solver(
    "given-steel",
    "Rectangular beam with a given ratio of steel and stress in the concrete",
    "Appendix II, equations 4 to 12",
    (q.p, q.f_c, q.n),
    (
        q.CRACKED_AXIS,
        q.ARM,
        step(q.f_s, "f_c * k / (2 * p)", "II.4", unsafe="low"),
        _RESISTANCE,
        q.DEPTH_CONSTANT_STEP,
    ),
    q.STRAIGHT_LINE,
    uses={"j": q.USE_OF_K, "C": f"{q.USE_OF_C} That is safe only if the steel may bear the stress $f_s$."},
    example={"p": "0.006 0.008 0.01 0.012", "f_c": "650", "n": "15"},
    member="beam",
)

DOUBLY = Solver(
    "doubly",
    "Rectangular beam with steel in top and bottom",
    "Appendix II, equations 36 to 48, from p. 757",
    (
        replace(q.p, meaning="Ratio of tension steel"),
        Quantity(
            "p_prime",
            "Ratio of compression steel",
            range=Range("0", q.MOST_STEEL, includes_low=True),
            is_steel_ratio=True,
            usual=q.p.usual,
        ),
        Quantity(
            "d_ratio",
            "Depth of top steel",
            range=Range("0", "1", includes_low=True),
            shown_as="d_prime/d",
            usual=Usual(0.01, 0.5),
        ),
        q.n,
    ),
    (
        step(
            q.k,
            "sqrt(2 * n * (p + p_prime * d_ratio) + n**2 * (p + p_prime)**2) - n * (p + p_prime)",
            "II.36",
        ),
        step(
            q.C_c,
            "k / 2 * (1 - k / 3) + n * p_prime * (k - d_ratio) * (1 - d_ratio) / k",
            "II.40",
            unsafe="high",
        ),
        step(q.C_s, "p * (1 - d_ratio) - k**2 / (2 * n * (1 - k)) * (k / 3 - d_ratio)", "II.41", unsafe="high"),
        step(
            Quantity("C_s_prime", "Constant for compression steel"),
            "p * ((1 - k) / (k - d_ratio)) * (1 - k / 3) + p_prime * (k / 3 - d_ratio)",
            "II.42",
            unsafe="high",
            undefined=(when("k <= d_ratio", "The top steel is not in compression: $k$ ≤ $d_ratio$."),),
        ),
    ),
    (*q.STRAIGHT_LINE, "Compression steel counts $n$ times its area, not $n$ − 1 times."),
    uses={
        "C_c": "The moment of resistance is $b$ $d$² times the least of $f_c$ $C_c$, $f_s$ $C_s$ and "
        "$f_s_prime$ $C_s_prime$, each at its allowed stress (II.43 to II.48)."
    },
    example={"p": "0.01 0.015 0.02", "p_prime": "0.01", "d_ratio": "0.1", "n": "15"},
    member="beam",
)

UNCRACKED = Solver(
    "uncracked",
    "Rectangular beam with the concrete bearing tension",
    "Appendix II, equations 49 to 62, from p. 760",
    (
        replace(q.p, range=Range("0", q.MOST_STEEL, includes_low=True)),
        q.n,
        Quantity(
            "h_ratio",
            "Height over depth to steel",
            range=Range("1", includes_low=True),
            shown_as="h/d",
            usual=Usual(1, 2.5),
        ),
        Quantity(
            "e_ratio",
            "Ratio of the concrete's moduli in tension and compression",
            shown_as="E_c_prime/E_c",
            usual=Usual(0.01, 2),
        ),
    ),
    (
        minor("h", "Height, as a fraction of the depth to steel", "h_ratio"),
        minor("m", "Ratio of the concrete's moduli", "e_ratio"),
        minor("S", "Half the linear coefficient of the quadratic in k", "n * p + m * h", "II.55"),
        minor("Q", "Constant term of the quadratic in k", "2 * n * p + m * h**2", "II.55"),
        # Equation 56 divides by zero at m = 1. This form of the same root does not.
        step(q.k, "Q / (S + sqrt(S**2 + (1 - m) * Q))", "II.56"),
        step(
            q.C_c,
            "(k * (1 - k / 3) - m * (h - k)**2 * (1 - k / 3 - 2 * h / 3) / k) / 2",
            "II.59",
            unsafe="high",
        ),
        step(
            q.C_s,
            "C_c * k / (n * (1 - k))",
            "II.51",
            unsafe="high",
            undefined=(when("k >= 1", "The steel is not in tension: $k$ ≥ 1."),),
        ),
        step(
            Quantity("C_t", "Constant for concrete in tension"),
            "C_c * k / (m * (h - k))",
            "II.52",
            unsafe="high",
        ),
    ),
    (q.PLANE_SECTIONS, q.LINEAR_CONCRETE, "The concrete has not cracked, and bears tension."),
    uses={"C_c": "The moment is $b$ $d$² times $f_c$ $C_c$, $f_s$ $C_s$ or $f_c_prime$ $C_t$."},
    example={"p": "0.006 0.008 0.01 0.012", "n": "15", "h_ratio": "1.125", "e_ratio": "0.5"},
    member="beam",
    group="Other theories",
)

BENDING_STRENGTH = (
    q.CRACKED_AXIS,
    q.ARM,
    minor("R_s", "Resistance of the steel", "p * f_s * j", "II.7", STRESS),
    minor("R_c", "Resistance of the concrete", "f_c * k * j / 2", "II.8", STRESS),
    step(q.R, "min(R_s, R_c)", unsafe="high"),
)
STEEL_GOVERNS = step(q.steel_governs, "R_s <= R_c")
USE_OF_W = "The load $w$ includes the member's own weight. The steel governs, except where a load is marked."

SAFE_LOAD = Solver(
    "safe-load",
    "Safe uniform load on a slab or rectangular beam",
    "Chapter XXI, Examples 10 to 13, from p. 476",
    (q.p, q.d, q.span, q.allowed_f_c, q.allowed_f_s, q.n, q.divisor, spans.allowed_shear),
    (
        *BENDING_STRENGTH,
        step(
            Quantity("w", "Total safe load", STRESS, in_trade_units=True), "divisor * R * d**2 / span**2", unsafe="high"
        ),
        STEEL_GOVERNS,
        spans.SHARE_BY_DIVISOR,
        step(
            Quantity("w_v", "Load at which the shear reaches its limit", STRESS, in_trade_units=True),
            "v * j * d / (share * span)",
            unsafe="high",
        ),
        spans.SHEAR_CEILING,
        minor("w_max", "Load that shear allows, with web steel", "v_max * j * d / (share * span)", dimension=STRESS),
        minor("w_web", "Total safe load, with web steel", "min(w, w_max)", dimension=STRESS),
    ),
    (*q.STRAIGHT_LINE, spans.MOMENT_BY_DIVISOR),
    conditions=(
        limit("steel_governs == 1 and w <= w_max", q.STEEL_GOVERNS.note),
        q.CONCRETE_GOVERNS.of("R", "w"),
        limit("steel_governs == 0 and w <= w_max", q.CONCRETE_GOVERNS.note, "w_web"),
        limit("w > w_max", spans.SHEAR_GOVERNS.note, "w_web"),
        *spans.SUPPORTS,
        warning(
            "web-steel",
            "w > w_v",
            "At this load the shear exceeds $v$. A beam needs web steel, and a slab must carry less.",
            footnote="The concrete alone cannot take the shear. A beam needs web steel, and a slab must carry less.",
            on=("w", "w_web"),
        ),
        warning(
            "shear-limit",
            "v_max > 0 and w > w_max",
            "At this load the shear is more than web steel can take.",
            on=("w",),
        ),
        *q.short_span("d"),
        *q.STRENGTHS_TYPED,
        warning("own-weight", "w < 150 * pcf * d", "The member cannot safely carry its own weight.", on=("w", "w_web")),
    ),
    uses={"w": USE_OF_W},
    answers=("w",),
    example={"p": "0.006 0.008 0.01 0.012", "d": "4", "span": "120", "f_c": "650", "f_s": "16000", "n": "15"},
    unchecked=("The load is that which bending allows. Bond and deflection are not checked.",),
    optional=("v_max",),
    added=("v", "share", "w_v", "v_max", "w_max", "w_web"),
    member="beam",
    group="Slabs",
)
