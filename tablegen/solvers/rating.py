"""The uniform load that a beam of known bars will carry: by the treatise, and safely whatever else is unknown."""

from dataclasses import replace
from functools import partial

from tablegen.basics.units import FORCE, LINE_LOAD, MOMENT
from tablegen.solvers import bars, capacity, section, spans
from tablegen.solvers import common as q
from tablegen.solvers.capacity import BEAM_CAPACITY
from tablegen.solvers.conditions import limit, proviso, warning, when
from tablegen.solvers.model import minor, step, unless
from tablegen.solvers.t_beams import STEM

_load = partial(spans.load, dimension=LINE_LOAD)

_NO_STIRRUPS, _HAS_STIRRUPS, _STIRRUPS_UNKNOWN = (f"stirrups == {choice}" for choice in range(3))
_FLANGE_IS_IN_TENSION = f"t > 0 and {spans.IS_CANTILEVER}"
# A divisor that is given outranks the support, and one of 8 is that of a simple span.
_IS_A_CONTINUOUS_T = "t > 0 and b_prime > 0 and support == 1 and divisor > 8"
NEEDS_WEB_STEEL = "The beam carries $w$ only if it has web steel, since $w$ exceeds $w_v$."
_NO_STEM = "t > 0 and b_prime == 0"
_WEB = "where(t > 0, b_prime, b)"
_NEEDS_STEM = when(_NO_STEM, "The shear cannot be judged without the stem’s breadth, $b_prime$.")
_NEEDS_BARS = when("perimeter == 0", "The bond stress depends on the bars, which are not given.")
_TOO_SHALLOW = when("h > 0 and h <= d", "The overall depth, $h$, must be greater than the depth to steel.")
_WEIGHT = f"density * where(t > 0, b * min(t, {{h}}) + {STEM} * max({{h}} - t, 0), b * {{h}})"
_SHEAR_IS_UNLIMITED = f"{_NO_STEM} or (v_max == 0 and stirrups != 0)"
_SHEAR_CAP = f"where({_NO_STIRRUPS}, min(w_v, w_max), w_max)"

_CEILINGS = (
    spans.Ceiling("w_v", spans.SHEAR_GOVERNS.note, "stirrups != 1"),
    spans.Ceiling("w_max", spans.SHEAR_GOVERNS.note, f"v_max > 0 and ({_HAS_STIRRUPS} or v_max < v)"),
    spans.Ceiling("w_u", spans.BOND_GOVERNS, "perimeter > 0"),
    spans.Ceiling("w_stem", "The stem at the support governs.", _IS_A_CONTINUOUS_T),
)

# Over a support the flange is in tension, so the stem resists alone. It is taken to have the same tension steel.
_STEM_AT_THE_SUPPORT = (
    *unless(
        [when(f"({_IS_A_CONTINUOUS_T}) == 0", "Only a continuous T-beam has its stem checked at the support.")],
        minor(
            "k_stem",
            "Depth of neutral axis in the stem alone",
            "2 / (1 + sqrt(1 + 2 * b_prime * d / (n * A_s)))",
            "II.6",
        ),
    ),
    minor(
        "M_stem",
        "Moment of resistance of the stem alone",
        "min(f_c * k_stem * b_prime * d / 2, f_s * A_s) * (1 - k_stem / 3) * d",
        dimension=MOMENT,
    ),
    step(_load("w_stem", "Load that the stem allows at the support"), "divisor * M_stem / span**2", minor=True),
)

_STEPS = (
    spans.DIVISOR,
    capacity.STEEL_RATIO,
    *section.steps(_FLANGE_IS_IN_TENSION),
    *capacity.MOMENTS,
    step(_load("w_m", "Load that bending allows"), "divisor * M_r / span**2", unsafe="high", undefined=(_TOO_SHALLOW,)),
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
    step(_load("w", spans.TOTAL_LOAD), f"where({_SHEAR_IS_UNLIMITED}, w_m, min(w_m, {_SHEAR_CAP}))", unsafe="high"),
    step(spans.shear_governs, f"where({_SHEAR_IS_UNLIMITED}, 0, {_SHEAR_CAP} < w_m)"),
    minor("V", "Shear at the support", "share * w * span", dimension=FORCE),
    step(spans.v_actual, f"V / ({_WEB} * j * d)", unsafe="low", undefined=(_NEEDS_STEM,)),
    spans.ALLOWED_BOND,
    step(spans.u_actual, "V / (perimeter * j * d)", unsafe="low", undefined=(_NEEDS_BARS,)),
    step(
        _load("dead", "Weight of beam"),
        _WEIGHT.format(h="h"),
        unsafe="low",
        undefined=(when("h == 0", "The weight depends on the overall depth, $h$, which is not given."), _TOO_SHALLOW),
    ),
    spans.live_load(LINE_LOAD),
    step(
        _load("w_u", "Load that bond allows"),
        "u * perimeter * j * d / (share * span)",
        unsafe="high",
        undefined=(_NEEDS_BARS,),
    ),
    *_STEM_AT_THE_SUPPORT,
    *spans.safe_loads(LINE_LOAD, *_CEILINGS),
)

_ALL_LOADS = (*spans.SAFE_LOADS, *spans.LOADS)
_CONDITIONS = (
    *spans.what_governs(capacity.WHAT_GOVERNS, *_CEILINGS),
    limit("shear_governs == 0 and steel_governs == 0", q.CONCRETE_GOVERNS.note, "M_r", *spans.LOADS),
    spans.SHEAR_GOVERNS,
    *spans.SUPPORTS,
    when(_FLANGE_IS_IN_TENSION, "The flange is in tension, so only the stem resists."),
    proviso(
        "web-steel",
        f"{_STIRRUPS_UNKNOWN} and w > w_v",
        NEEDS_WEB_STEEL,
        footnote="This load needs web steel.",
        on=spans.LOADS,
        remedy="stirrups",
    ),
    spans.HIGH_BOND,
    proviso(
        "support-moment",
        f"{_IS_A_CONTINUOUS_T} and w > w_stem",
        "Over the support the flange is in tension, and the stem alone carries {w_stem}. More needs compression steel "
        "or a haunch there.",
        footnote="This load needs a stronger section over the supports, where the flange is in tension.",
        on=spans.LOADS,
        remedy="a stronger section at the supports",
    ),
    proviso(
        "stirrup-size",
        f"{_HAS_STIRRUPS} and w > w_v",
        "The stirrups are relied on, but their size and spacing are not checked. The solver web-steel designs them.",
        footnote="The stirrups are relied on, but their size and spacing are not checked.",
        on=_ALL_LOADS,
    ),
    proviso("no-bars", "perimeter == 0", "Bond is not checked, since the bars are not given.", on=_ALL_LOADS),
    proviso(
        "cantilever-steel",
        f"{spans.IS_CANTILEVER} and A_s_prime > 0",
        "The tension steel, {A_s}, is taken to be at the top of the cantilever. The compression steel, {A_s_prime}, is "
        "taken to be at the bottom.",
        footnote="A cantilever has its tension steel at the top, and its compression steel at the bottom.",
    ),
    *capacity.CAUTIONS,
    *q.short_span("max(h, d)"),
    spans.DIVISOR_TOO_LARGE,
    warning(
        "no-stem",
        _NO_STEM,
        "The shear is not checked, and may govern. Give the stem’s breadth, $b_prime$.",
        footnote="The shear is not checked, and may govern.",
    ),
    warning(
        "no-shear-limit",
        "v_max == 0",
        "No limit is set on the shear that web steel may take. Give one, as $v_max$.",
        footnote="No limit is set on the shear that web steel may take.",
    ),
    *spans.too_heavy(
        _WEIGHT.format(h="max(h, d)"),  # A beam of unknown depth is at least as deep as its steel.
        "The beam cannot safely carry its own weight, which is at least {w}.",
        "The beam cannot safely bear its own weight.",
    ),
)

BEAM_RATING = replace(
    BEAM_CAPACITY,
    name="beam-rating",
    title="Safe uniform load on a beam of known bars",
    source=f"{BEAM_CAPACITY.source}, as in Chapter XXI, Examples 7 and 13",
    inputs=(
        *capacity.INPUTS,
        q.beam_span,
        spans.support,
        spans.allowed_shear,
        *section.PARTS,
        q.absent_unless_given(q.h),
        q.density,
        bars.perimeter,
        spans.stirrups,
    ),
    steps=_STEPS,
    assumptions=(*section.ASSUMPTIONS, spans.MOMENT_BY_DIVISOR, "The load $w$ includes the beam’s own weight."),
    conditions=_CONDITIONS,
    uses=dict.fromkeys(spans.SAFE_LOADS, spans.USE_OF_SAFE_LOADS),
    example={**BEAM_CAPACITY.example, "span": "192"},
    answers=("live_safe", "w_safe", "M_r"),
    raised_to=spans.RAISED_TO,
    # In a cantilever the compression steel is at the bottom, so no steel is named for its face.
    rewording={
        "top steel": "compression steel",
        "Top steel": "Compression steel",
        "top bar": "compression bar",
        "Top bar": "Compression bar",
        "lie above the bottom steel": "be nearer the compressed face than the tension steel is",
        "from the top to": "from the compressed face to",
    },
    alternatives=tuple(bars.inside_the_depth(bars.with_perimeter(way)) for way in section.ALTERNATIVES),
    optional=("n_prime", "divisor", "v_max", "u"),
    unchecked=(spans.UNCHECKED,),
    added=(
        *BEAM_CAPACITY.added,
        *("support", "h", "density", "perimeter", "w_m", "share", "v_max", "w_max", "shear_governs"),
        *("V", "v_actual", "u", "u_actual", "dead", "live", "stirrups", "w_u", *spans.SAFE_LOADS),
        *(one.name for one in _STEM_AT_THE_SUPPORT),
    ),
)
