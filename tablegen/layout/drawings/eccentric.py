"""A section under a thrust and a moment, with its stresses and the line of the thrust."""

from tablegen.layout.drawings.member import COMPRESSED, FORCE, WIDTH, Drawn, Member
from tablegen.layout.drawings.steel import Layer, draw_steel
from tablegen.layout.sketch import CENTRE_LINE, Pen, Sketch
from tablegen.spec import phrases

_TOP, _DEEPEST, _BROADEST = 22.0, 118.0, 124.0
_SECTION, _STRESSES = 150.0, 330.0  # These are distances across the sketch.
_BLOCK = 56.0  # This length stands for f_c.
_MIN_DEPTH = 12.0  # Nothing could be made out in a shallower section.
_ACROSS = Pen(0.3, (1, 2))


def drawn(member: Member) -> Drawn | None:
    if not member.value("f_c"):
        return None
    scale = min(_DEEPEST / member.value("h"), _BROADEST / member.value("b"))
    if scale * member.value("h") < _MIN_DEPTH:
        return None
    levels = {name: _TOP + scale * member.value(name, member.value("h")) for name in ("h", "d", "d_prime", "x")}
    sketch = Sketch(WIDTH, levels["h"] + 24)
    _section(sketch, member, levels, scale)
    _stresses(sketch, member, levels)
    _thrust_and_moment(sketch, member, (_TOP + levels["h"]) / 2)
    for x, phrase in [(_SECTION, phrases.SECTION), (_STRESSES, phrases.STRESSES)]:
        sketch.label(x, sketch.height - 3, member.words(phrase))
    return sketch, ["f_c"]


def _section(sketch: Sketch, member: Member, levels: dict[str, float], scale: float) -> None:
    breadth = member.value("b") * scale
    left, right = _SECTION - breadth / 2, _SECTION + breadth / 2
    sketch.box(left, _TOP, right, levels["x"], COMPRESSED)
    sketch.box(left, _TOP, right, levels["h"])
    draw_steel(sketch, member, Layer(_SECTION, levels["d"], breadth, scale))
    sketch.breadth(_TOP - 8, left, right, member.symbols("b"))
    sketch.depth(left - 49, _TOP, levels["h"], member.symbols("h"))
    sketch.depth(left - 29, _TOP, levels["d"], member.symbols("d"))
    sketch.line((left - 29, levels["d"]), (_STRESSES, levels["d"]), pen=_ACROSS)
    sketch.line((right, _TOP), (_STRESSES, _TOP), pen=_ACROSS)
    if member.value("A_s_prime"):
        draw_steel(sketch, member, Layer(_SECTION, levels["d_prime"], breadth, scale), "_prime")
        sketch.depth(right + 8, _TOP, levels["d_prime"], member.symbols("d_prime"), "start")
    if member.has("x"):
        sketch.depth(left - 9, _TOP, levels["x"], member.symbols("x"))
        sketch.line((left - 4, levels["x"]), (_STRESSES + 6, levels["x"]), pen=CENTRE_LINE)


def _stresses(sketch: Sketch, member: Member, levels: dict[str, float]) -> None:
    """The block is a triangle if the section is cracked, and otherwise a trapezium."""
    f_c, f_b = member.value("f_c"), max(member.value("f_b"), 0)
    # With heavy top steel and a small moment, the bottom is the face that is more compressed.
    at_top = f_c if member.has("x") else _uncracked_stress_at_top(member)
    top, foot = (_STRESSES - _BLOCK * stress / f_c for stress in (at_top, f_b))
    block = [(_STRESSES, _TOP), (top, _TOP), (foot, levels["x"]), (_STRESSES, levels["x"])]
    sketch.shape(*block, pen=COMPRESSED)
    sketch.shape(*block)
    sketch.line((_STRESSES, _TOP), (_STRESSES, levels["h"]))
    sketch.label(_STRESSES - _BLOCK / 2, _TOP - 5 if at_top >= f_b else levels["h"] + 10, member.symbols("f_c"))
    _steel_force(sketch, member, "f_s", levels["d"], is_tension=member.value("f_s") > 0)
    if member.has("f_s_prime"):
        _steel_force(sketch, member, "f_s_prime", levels["d_prime"], is_tension=member.value("f_s_prime") < 0)


def _uncracked_stress_at_top(member: Member) -> float:
    N, A, M_0, y, inertia = map(member.value, ("N", "A", "M_0", "y", "I"))
    return N / A + M_0 * y / inertia


def _steel_force(sketch: Sketch, member: Member, name: str, level: float, is_tension: bool) -> None:
    face, end = (_STRESSES, level), (_STRESSES + 28, level)
    sketch.arrow(*((face, end) if is_tension else (end, face)), Pen(1.0))
    sketch.label(_STRESSES + 32, level + 3, member.symbols(name), "start")


def _thrust_and_moment(sketch: Sketch, member: Member, middle: float) -> None:
    """The moment is drawn as a pair of forces that turn the top towards the section."""
    near, far = _STRESSES + 62, _STRESSES + 106
    if member.value("N"):
        sketch.arrow((far, middle), (near, middle), FORCE)
        sketch.label(far + 4, middle + 3, member.symbols("N"), "start")
    if member.value("M"):
        upright = (near + far) / 2 + 6
        sketch.line((upright, middle - 18), (upright, middle + 18))
        sketch.arrow((upright, middle - 18), (upright - 18, middle - 18), Pen(1.0))
        sketch.arrow((upright, middle + 18), (upright + 18, middle + 18), Pen(1.0))
        sketch.label(upright, middle - 23, member.symbols("M"))
