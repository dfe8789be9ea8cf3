"""A formula's tree as TeX for the page, or as a line of text."""

from collections.abc import Mapping

from tablegen.basics.decimals import plain_text, to_figures
from tablegen.basics.richtext import GREEK, Rich, symbol
from tablegen.formula.tree import COMPARISONS, Call, Name, Node, Number

_OR, _AND, _COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(7)
_BINDING = {
    "or": _OR, "and": _AND, **dict.fromkeys(COMPARISONS, _COMPARISON),
    "add": _SUM, "sub": _SUM, "neg": _SUM, "mul": _PRODUCT, "div": _PRODUCT, "pow": _POWER,
}  # fmt: skip
# Each infix operation: as it is typed, and in TeX.
_INFIX = {
    "or": (" or ", r"\ \mathrm{or}\ "), "and": (" and ", r"\ \mathrm{and}\ "),
    "lt": (" < ", " < "), "le": (" <= ", r" \le "), "gt": (" > ", " > "), "ge": (" >= ", r" \ge "),
    "eq": (" == ", " = "), "ne": (" != ", r" \ne "), "add": (" + ", " + "), "sub": (" - ", " - "),
    "mul": (" * ", r"\,"), "div": (" / ", "/"), "pow": ("**", "^"),
}  # fmt: skip
_TEX_FUNCTIONS = {"acos": r"\arccos", "asin": r"\arcsin", "atan": r"\arctan", "log10": r"\log_{10}"}
_TEX_GREEK = {letter: rf"\{name}" for name, letter in GREEK.items()}


def _binding(node: Node) -> int:
    return _BINDING.get(node.operation, _ATOM) if isinstance(node, Call) else _ATOM


def _needs_brackets(parent: Call, position: int) -> bool:
    """Whether the operand at `position` would be misread without brackets."""
    inner, outer = _binding(parent.operands[position]), _binding(parent)
    if parent.operation in ("pow", "neg") or outer == _COMPARISON:
        return inner <= outer
    return inner < outer or (inner == outer and position == 1)


def _number(node: Number) -> str:
    return plain_text(to_figures(node.value, 60))


def as_text(node: Node, shown: Mapping[str, str] | None = None) -> str:
    """The formula as it would be typed, with the symbols in `shown` replaced by their text."""
    if isinstance(node, Number):
        return _number(node)
    if isinstance(node, Name):
        return (shown or {}).get(node.name, node.name)
    parts = [as_text(operand, shown) for operand in node.operands]
    if _binding(node) == _ATOM:
        return f"{node.operation}({', '.join(parts)})" if parts else node.operation
    if node.operation == "neg":
        return f"-({parts[0]})" if _binding(node.operands[0]) < _POWER else f"-{parts[0]}"
    parts = [f"({part})" if _needs_brackets(node, position) else part for position, part in enumerate(parts)]
    return _INFIX[node.operation][0].join(parts)


def rich_tex(spans: Rich) -> str:
    """A symbol in TeX. Symbols are spelt in letters and digits, so none needs escaping."""
    tex = ""
    for text, style in spans:
        if style == "subscript":
            tex += rf"_{{\mathrm{{{text}}}}}"
        elif style == "italic" or text == "/":
            tex += _TEX_GREEK.get(text, text)
        else:
            tex += r"^{\prime}" if text == "′" else r"\mathrm{" + text.replace(" ", r"\ ") + "}"
    return tex


def as_tex(node: Node) -> str:
    if isinstance(node, Number):
        digits, _, power = _number(node).partition("e")
        return rf"\left({digits} \times 10^{{{int(power)}}}\right)" if power else digits
    if isinstance(node, Name):
        return rich_tex(symbol(node.name))
    parts = [as_tex(operand) for operand in node.operands]
    match node.operation:
        case "pi":
            return r"\pi"
        case "div":
            return rf"\frac{{{parts[0]}}}{{{parts[1]}}}"
        case "sqrt":
            return rf"\sqrt{{{parts[0]}}}"
        case "abs":
            return rf"\left|{parts[0]}\right|"
        case "where":
            cases = rf"{parts[1]} & \mathrm{{if}}\ {parts[0]} \\ {parts[2]} & \mathrm{{otherwise}}"
            return rf"\left\{{\begin{{array}}{{ll}}{cases}\end{{array}}\right."
        case "pow":
            base = parts[0] if isinstance(node.operands[0], Name | Number) else _bracketed(parts[0])
            return f"{_bracketed(base) if base.endswith('prime}') else base}^{{{parts[1]}}}"
        case name if name not in _BINDING:
            return _TEX_FUNCTIONS.get(name, "\\" + name) + _bracketed(r",\ ".join(parts))
    for position, operand in enumerate(node.operands):
        is_fraction = isinstance(operand, Call) and operand.operation == "div"
        if _needs_brackets(node, position) and not is_fraction:
            parts[position] = _bracketed(parts[position])
    if node.operation == "neg":
        return f"-{parts[0]}"
    # Side by side, 2 and 3 would read as 23, and 2 and a fraction as a mixed number.
    if node.operation == "mul" and (
        parts[1][0].isdigit() or (parts[0][-1].isdigit() and parts[1].startswith(r"\frac"))
    ):
        return r" \times ".join(parts)
    return _INFIX[node.operation][1].join(parts)


def _bracketed(tex: str) -> str:
    return rf"\left({tex}\right)"
