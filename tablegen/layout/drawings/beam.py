"""A beam's section, with its strains, stresses and forces: plain, doubly reinforced, or a T."""

from dataclasses import dataclass

from tablegen.basics.richtext import roman
from tablegen.layout.drawings.member import COMPRESSED, FORCE, WIDTH, Drawn, Member
from tablegen.layout.drawings.steel import Layer, draw_steel
from tablegen.layout.sketch import CENTRE_LINE, THIN, Pen, Sketch
from tablegen.solvers.spans import support
from tablegen.spec import phrases

_TOP, _DEEPEST, _BROADEST = 22.0, 80.0, 124.0
_SECTION, _STRAINS, _STRESSES = 106.0, 250.0, 388.0  # across the sketch
_BLOCK = 44.0  # the length that stands for f_c
_ACROSS = Pen(0.3, (1, 2))


@dataclass(frozen=True)
class _Shape:
    """Depths are measured down the sketch. `flange` and `top_steel` are None in a beam that has none."""

    breadth: float
    stem: float
    axis: float
    steel: float
    bottom: float
    flange: float | None
    top_steel: float | None


def drawn(member: Member) -> Drawn | None:
    k, d = member.value("k"), member.value("d", 1)
    h = member.value("h_ratio") or member.value("h") / d or 1.12
    b = member.value("b", (2 if member.has("h") and not member.has("h_ratio") else 0.62) * d) / d
    scale = min(_DEEPEST / max(h / 1.12, 1), _BROADEST / max(b, 0.01))
    if not 0.005 < k < h or scale < 12:  # nothing could be made out
        return None
    is_cantilever = member.value("support") == support.choices.index("cantilever") or 0 < member.value("divisor") <= 2
    is_t = bool(member.value("t")) and not is_cantilever
    flange_in_tension = member.value("t") / d if is_cantilever else 0
    top_steel = member.value("d_ratio") or member.value("d_prime") / d
    shape = _Shape(
        breadth=b * scale,
        stem=((member.value("b_prime") / d or 0.35 * b) if member.value("t") else b) * scale,
        axis=_TOP + k * scale,
        steel=_TOP + scale,
        bottom=_TOP + h * scale,
        flange=_TOP + min(member.value("t") / d, h) * scale if is_t else None,
        top_steel=_TOP + top_steel * scale if member.value("p_prime") or member.value("A_s_prime") else None,
    )
    sketch = Sketch(WIDTH, shape.bottom + (36 if is_t or is_cantilever else 20))
    _stresses(sketch, shape, member)
    if flange_in_tension:
        _section_with_flange_in_tension(sketch, shape, member, min(flange_in_tension, h) * scale)
    else:
        _section(sketch, shape, member)
    _strains(sketch, shape, member)
    sketch.line((_SECTION - shape.breadth / 2 - 4, shape.axis), (_STRESSES + 10, shape.axis), pen=CENTRE_LINE)
    for level in (_TOP, shape.steel):
        sketch.line((_SECTION + shape.stem / 2, level), (_STRESSES, level), pen=_ACROSS)
    if is_cantilever:  # It is drawn as a beam is, and then turned over, so that its steel is at the top.
        sketch.turn_over((_TOP + shape.bottom) / 2)
    for x, phrase in [(_SECTION, phrases.SECTION), (_STRAINS, phrases.STRAINS), (_STRESSES + 10, phrases.STRESSES)]:
        sketch.label(x, sketch.height - 3, member.words(phrase))
    return sketch, ["k"]


def _section(sketch: Sketch, shape: _Shape, member: Member) -> None:
    left, right = _SECTION - shape.breadth / 2, _SECTION + shape.breadth / 2
    stem_left, stem_right = _SECTION - shape.stem / 2, _SECTION + shape.stem / 2
    under = shape.flange or shape.bottom
    sketch.box(left, _TOP, right, min(under, shape.axis), COMPRESSED)
    if member.value("b_prime"):
        sketch.box(stem_left, _TOP, stem_right, shape.axis, COMPRESSED)
    down = [(right, _TOP), (right, under), (stem_right, under), (stem_right, shape.bottom)]
    sketch.shape(*down, *((2 * _SECTION - x, y) for x, y in reversed(down)))
    scale = (shape.steel - _TOP) / member.value("d", 1)
    draw_steel(sketch, member, Layer(_SECTION, shape.steel, shape.stem, scale))
    if shape.top_steel:
        room = shape.breadth if shape.top_steel < under else shape.stem
        draw_steel(sketch, member, Layer(_SECTION, shape.top_steel, room, scale), "_prime")
    sketch.breadth(_TOP - 8, left, right, member.symbols("b"))
    sketch.depth(left - 30, _TOP, shape.steel, member.symbols("d"))
    sketch.depth(left - 9, _TOP, shape.axis, member.symbols("x") if shape.flange else member.symbols("k", "d"))
    sketch.line((left - 30, shape.steel), (stem_left, shape.steel), pen=_ACROSS)
    if shape.flange:
        sketch.depth(right + 8, _TOP, shape.flange, member.symbols("t"), "start")
        sketch.breadth(shape.bottom + 15, stem_left, stem_right, member.symbols("b_prime"))
    elif shape.top_steel:
        sketch.depth(right + 8, _TOP, shape.top_steel, member.symbols("d_prime"), "start")
    if not shape.flange and shape.breadth < 80:
        sketch.label(right + 8, shape.axis + 10, member.words(phrases.AXIS), "start", 8)


def _section_with_flange_in_tension(sketch: Sketch, shape: _Shape, member: Member, thickness: float) -> None:
    left, right = _SECTION - shape.breadth / 2, _SECTION + shape.breadth / 2
    stem_left, stem_right, over = _SECTION - shape.stem / 2, _SECTION + shape.stem / 2, shape.bottom - thickness
    sketch.box(stem_left, _TOP, stem_right, shape.axis, COMPRESSED)
    down = [(stem_right, _TOP), (stem_right, over), (right, over), (right, shape.bottom)]
    sketch.shape(*down, *((2 * _SECTION - x, y) for x, y in reversed(down)))
    scale = (shape.steel - _TOP) / member.value("d", 1)
    draw_steel(sketch, member, Layer(_SECTION, shape.steel, shape.stem, scale))
    if shape.top_steel:
        draw_steel(sketch, member, Layer(_SECTION, shape.top_steel, shape.stem, scale), "_prime")
    sketch.breadth(_TOP - 8, stem_left, stem_right, member.symbols("b_prime"))
    sketch.breadth(shape.bottom + 15, left, right, member.symbols("b"))
    sketch.depth(left - 30, _TOP, shape.steel, member.symbols("d"))
    sketch.depth(left - 9, _TOP, shape.axis, member.symbols("x"))
    sketch.depth(right + 8, over, shape.bottom, member.symbols("t"), "start")
    sketch.line((left - 30, shape.steel), (stem_left, shape.steel), pen=_ACROSS)


def _strains(sketch: Sketch, shape: _Shape, member: Member) -> None:
    above, below = shape.axis - _TOP, shape.steel - shape.axis
    slope = 34 / max(above, abs(below))
    top, foot = (_STRAINS + above * slope, _TOP), (_STRAINS - below * slope, shape.steel)
    sketch.shape((_STRAINS, _TOP), top, foot, (_STRAINS, shape.steel))
    sketch.label((_STRAINS + top[0]) / 2, _TOP - 5, (*member.symbols("f_c"), *roman("/"), *member.symbols("E_c")))
    sketch.label((_STRAINS + foot[0]) / 2, foot[1] + 11, (*member.symbols("f_s"), *roman("/"), *member.symbols("E_s")))


def _stresses(sketch: Sketch, shape: _Shape, member: Member) -> None:
    """The block stands to the left of the section's face, and the forces to its right."""
    depth, is_parabola = shape.axis - _TOP, member.kind == "parabola"

    def edge(y: float) -> float:
        down = (y - _TOP) / depth
        return _STRESSES - _BLOCK * (1 - down ** (2 if is_parabola else 1))

    end = min(shape.flange, shape.axis) if shape.flange and not member.value("b_prime") else shape.axis
    levels = [_TOP + (end - _TOP) * step / 12 for step in range(13)]
    block = [(_STRESSES, _TOP), *((edge(y), y) for y in levels), (_STRESSES, end)]
    sketch.shape(*block, pen=COMPRESSED)
    sketch.shape(*block)
    for y in range(round(_TOP) + 5, round(end) - 2, 6):
        sketch.arrow((_STRESSES, y), (edge(y), y))
    if member.has("e_ratio"):  # the concrete bears tension too
        reach = min(_BLOCK * member.value("e_ratio") * (shape.bottom - shape.axis) / depth, 60)
        sketch.shape((_STRESSES, shape.axis), (_STRESSES + reach, shape.bottom), (_STRESSES, shape.bottom), pen=THIN)
    sketch.line((_STRESSES, _TOP), (_STRESSES, shape.bottom))
    sketch.label(_STRESSES - _BLOCK / 2, _TOP - 5, member.symbols("f_c"))
    sketch.label(_STRESSES - 4, shape.steel - 3, member.symbols("f_s"), "end")

    arm = member.value("j") * (shape.steel - _TOP)
    centre, tail = shape.steel - arm if arm else _TOP + depth / 3, _STRESSES + 44
    sketch.arrow((tail, centre), (_STRESSES, centre), FORCE)
    sketch.arrow((_STRESSES, shape.steel), (tail, shape.steel), FORCE)
    sketch.label(_STRESSES + 4, shape.steel - 5, member.words(phrases.TENSION), "start", 8)
    sketch.label(_STRESSES + 4, max(centre, shape.top_steel or 0) + 10, member.words(phrases.COMPRESSION), "start", 8)
    if shape.top_steel:
        pushes = (tail - 14, shape.top_steel), (_STRESSES, shape.top_steel)
        sketch.arrow(*(pushes if shape.top_steel < shape.axis else pushes[::-1]), Pen(1.0))
        sketch.label(_STRESSES + 18, min(shape.top_steel, centre) - 5, member.symbols("f_s_prime"))
    if arm:
        sketch.depth(tail + 14, centre, shape.steel, member.symbols("j", "d"), "start")
    if shape.flange:
        sketch.depth(tail + 14, _TOP, centre, member.symbols("z"), "start")
