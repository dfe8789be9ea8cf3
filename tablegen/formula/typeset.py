"""A formula's tree as TeX for the page, as it would be typed, or as it would be written in a sentence."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from tablegen.basics.decimals import plain_text, to_figures
from tablegen.basics.richtext import GREEK, Rich, joined, roman, symbol
from tablegen.formula.tree import COMPARISONS, Call, Name, Node, Number

_OR, _AND, _COMPARISON, _SUM, _PRODUCT, _POWER, _ATOM = range(7)
_BINDING = {
    "or": _OR, "and": _AND, **dict.fromkeys(COMPARISONS, _COMPARISON),
    "add": _SUM, "sub": _SUM, "neg": _SUM, "mul": _PRODUCT, "div": _PRODUCT, "pow": _POWER,
}  # fmt: skip
# Each infix operation: as it is typed, in TeX, and in a sentence.
_INFIX = {
    "or": (" or ", "", ""), "and": (" and ", "", ""),
    "lt": (" < ", " < ", " < "), "le": (" <= ", r" \le ", " ≤ "), "gt": (" > ", " > ", " > "),
    "ge": (" >= ", r" \ge ", " ≥ "), "eq": (" == ", " = ", " = "), "ne": (" != ", r" \ne ", " ≠ "),
    "add": (" + ", " + ", " + "), "sub": (" - ", " - ", " − "),
    "mul": (" * ", r"\,", " × "), "div": (" / ", "/", " / "), "pow": ("**", "^", "^"),
}  # fmt: skip
_TEX_FUNCTIONS = {"acos": r"\arccos", "asin": r"\arcsin", "atan": r"\arctan", "log10": r"\log_{10}"}
_TEX_LETTERS = {
    **{letter: rf"\{name} " for name, letter in GREEK.items()},
    **{capital: rf"\{name.title()} " for name, letter in GREEK.items() if (capital := letter.upper()) in "ΓΔΘΞΠΣΦΨΩ"},
    "λ": r"\lambda ", " ": r"\ ", "′": r"^{\prime}", "²": "^{2}", "³": "^{3}", "·": r"\cdot ", "√": r"\surd ",
}  # fmt: skip
_RAISED = {2: "²", 3: "³"}
WORDS = ("if", "otherwise", "and", "or")

_UNIT_SIGNS = {"²": "^2", "³": "^3", "⁴": "^4", "%": r"\%", "·": r"\text{·}", "-": r"\text{-}", " ": r"\ "}


@dataclass(frozen=True)
class Idiom:
    """The decimal mark of a page, and what it says for each of WORDS."""

    mark: str = "."
    say: Callable[[str], str] = str

    @property
    def comma(self) -> str:
        return ";" if self.mark == "," else ","

    def tex(self, word: str) -> str:
        letters = re.sub(r"[\W_]+", " ", self.say(word)).strip()
        return rf"\ \mathrm{{{_tex_letters(letters)}}}\ " if letters else r"\ "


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
    parts = [as_text(operand, shown) for operand in _operands(node)]
    if _binding(node) == _ATOM:
        return f"{node.operation}({', '.join(parts)})" if parts else node.operation
    if node.operation == "neg":
        return f"-({parts[0]})" if _binding(node.operands[0]) < _POWER else f"-{parts[0]}"
    parts = [f"({part})" if _needs_brackets(node, position) else part for position, part in enumerate(parts)]
    return _INFIX[node.operation][0].join(parts)


def _tex_letters(text: str) -> str:
    """Symbols hold no sign that TeX would obey."""
    return "".join(_TEX_LETTERS.get(span, span if span.isascii() else rf"\text{{{span}}}") for span in text)


def _rich_tex(spans: Rich) -> str:
    tex = ""
    for text, style in spans:
        letters = _tex_letters(text)
        if style == "subscript":
            tex += rf"_{{\mathrm{{{letters}}}}}"
        elif style == "italic" or not any(map(str.isalpha, text)):
            tex += ("{}" if letters.startswith("^") and "^" in tex else "") + letters.replace("}^{", "}{}^{")
        else:
            tex += rf"\mathrm{{{letters}}}"
    return tex


def _figure_tex(figure: str) -> str:
    tex = figure.replace("−", "-").replace(",", "{,}").replace("\u00a0", r"\,")
    return tex if re.fullmatch(r"[0-9][^e]*", figure) else _bracketed(rf"\mathrm{{{tex}}}")


def amount_tex(figure: str, unit: str) -> str:
    """A figure with its unit, such as 1 250 lb/ft². Nothing but a unit's usual signs can reach TeX."""
    number = figure.replace("−", "-").replace(",", "{,}").replace("\u00a0", r"\,")
    words = re.findall(r"√?[^\W\d_²³⁴]+|.", unit)
    signs = "".join(_UNIT_SIGNS.get(word) or _unit_word_tex(word) for word in words)
    return rf"\mathrm{{{number}}}" + (r"\ " if unit not in ("", "%", "°") else "") + signs


def _unit_word_tex(word: str) -> str:
    letters = re.sub(r"[^\w/()°]|_", " ", word.removeprefix("√"))
    return rf"\sqrt{{\text{{{letters}}}}}" if word.startswith("√") else rf"\text{{{letters}}}"


def as_tex(node: Node, idiom: Idiom, figures: Mapping[str, str] | None = None) -> str:
    """In symbols, or with `figures` put in for them."""
    if isinstance(node, Number):
        digits, _, power = _number(node).replace(".", "{,}" if idiom.mark == "," else ".").partition("e")
        return rf"\left({digits} \times 10^{{{int(power)}}}\right)" if power else digits
    if isinstance(node, Name):
        return _rich_tex(symbol(node.name)) if figures is None else _figure_tex(figures[node.name])
    parts = [as_tex(operand, idiom, figures) for operand in _operands(node)]
    if node.operation in _BINDING and node.operation not in ("div", "pow"):
        return _operator_tex(node, parts, idiom, has_figures=figures is not None)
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
            cases = rf"{parts[1]} & {idiom.tex('if')} {parts[0]} \\ {parts[2]} & {idiom.tex('otherwise')}"
            return rf"\left\{{\begin{{array}}{{ll}}{cases}\end{{array}}\right."
        case "pow":
            is_bare = _takes_a_power(node.operands[0]) or (figures is not None and isinstance(node.operands[0], Name))
            return f"{parts[0] if is_bare else _bracketed(parts[0])}^{{{parts[1]}}}"
    return _TEX_FUNCTIONS.get(node.operation, "\\" + node.operation) + _bracketed(rf"{idiom.comma}\ ".join(parts))


def _operands(node: Call) -> tuple[Node, ...]:
    """The parser nests min and max where three or more values are compared. They are shown as one list."""
    first = node.operands[0] if node.operands else None
    is_nested = node.operation in ("min", "max") and isinstance(first, Call) and first.operation == node.operation
    return (*_operands(first), *node.operands[1:]) if is_nested and isinstance(first, Call) else node.operands


def _operator_tex(node: Call, parts: list[str], idiom: Idiom, has_figures: bool) -> str:
    for position, operand in enumerate(node.operands):
        is_fraction = isinstance(operand, Call) and operand.operation == "div"
        if _needs_brackets(node, position) and not is_fraction:
            parts[position] = _bracketed(parts[position])
    if node.operation == "neg":
        return f"-{parts[0]}"
    if node.operation == "mul" and (has_figures or _would_run_together(node, *parts)):
        return r" \times ".join(parts)
    return (_INFIX[node.operation][1] or idiom.tex(node.operation)).join(parts)


def _would_run_together(product: Call, left: str, right: str) -> bool:
    """Side by side, 2 and 3 would read as 23, 2 and a fraction as a mixed number, and a word as part of a name."""
    first = product.operands[0]
    is_word = isinstance(first, Name) and len(symbol(first.name)[0].text) > 2
    return is_word or right[0].isdigit() or (left[-1].isdigit() and right.startswith(r"\frac"))


def _takes_a_power(base: Node) -> bool:
    """Without brackets, that is. A primed symbol does not, nor does one such as np or 2/kj."""
    if not isinstance(base, Name):
        return isinstance(base, Number)
    first, *others = symbol(base.name)
    is_single = len(first.text) != 2 and all(span.style == "subscript" for span in others)
    return is_single and first.text[0].isalpha()


def _bracketed(tex: str) -> str:
    return rf"\left({tex}\right)"


def as_rich(node: Node, idiom: Idiom, figures: Mapping[str, str] | None = None) -> Rich:
    """On one line, in symbols or with `figures` put in for them."""
    if isinstance(node, Number):
        return roman(_number(node).replace(".", idiom.mark))
    if isinstance(node, Name):
        if figures is None:
            return symbol(node.name)
        return roman(figures[node.name] if figures[node.name][0].isdigit() else f"({figures[node.name]})")
    parts = [as_rich(operand, idiom, figures) for operand in _operands(node)]
    match node:
        case Call("pi"):
            return roman("π")
        case Call("sqrt", (operand,)):
            return (*roman("√"), *(_within(parts[0]) if isinstance(operand, Call) else parts[0]))
        case Call("where"):
            condition, chosen, otherwise = parts
            words = roman(f" {idiom.say('if')} "), roman(f"{idiom.comma} {idiom.say('otherwise')} ")
            return _within((*chosen, *words[0], *condition, *words[1], *otherwise))
        case Call("pow", (base, power)):
            is_bare = _takes_a_power(base) or (figures is not None and isinstance(base, Name))
            return (*(parts[0] if is_bare else _within(parts[0])), *_exponent(power, parts[1]))
        case Call(name) if name not in _BINDING:
            return (*roman(name), *_within(joined(f"{idiom.comma} ", parts)))
    return _operator_rich(node, parts, idiom, has_figures=figures is not None)


def _exponent(power: Node, text: Rich) -> Rich:
    raised = _RAISED.get(int(power.value)) if isinstance(power, Number) and power.value % 1 == 0 else None
    return roman(raised) if raised else (*roman("^"), *_within(text))


def _operator_rich(node: Call, parts: list[Rich], idiom: Idiom, has_figures: bool) -> Rich:
    parts = [_within(part) if _needs_brackets(node, position) else part for position, part in enumerate(parts)]
    if node.operation == "neg":
        return (*roman("−"), *parts[0])
    after_division = isinstance(node.operands[0], Call) and node.operands[0].operation == "div"
    if node.operation == "mul" and not has_figures and not after_division and not parts[1][0].text[0].isdigit():
        return joined("\u00a0", parts)
    return joined(_INFIX[node.operation][2] or f" {idiom.say(node.operation)} ", parts)


def _within(text: Rich) -> Rich:
    return (*roman("("), *text, *roman(")"))
