"""From text to a tree, through a whitelist over Python's own parser. Nothing is ever executed."""

import ast
import keyword
import math
import re
import unicodedata
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from tablegen.basics import limits
from tablegen.basics.decimals import exact
from tablegen.basics.quiet import warnings_ignored
from tablegen.errors import InputError, quoted, unknown
from tablegen.formula.tree import Call, Name, Node, Number

FUNCTIONS = {
    **dict.fromkeys(["sqrt", "ln", "log10", "exp", "sin", "cos", "tan", "acos", "asin", "atan", "abs"], 1),
    "min": 2,
    "max": 2,
    "where": 3,
}
_OPERATORS: dict[type[ast.AST], str] = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "div", ast.Pow: "pow",
    ast.Lt: "lt", ast.LtE: "le", ast.Gt: "gt", ast.GtE: "ge", ast.Eq: "eq", ast.NotEq: "ne",
    ast.And: "and", ast.Or: "or",
}  # fmt: skip
_SLIPS = {
    r"\^": "Write ** for a power, as in d**2.",
    r"[²³]": "Write ** for a power, as in d**2.",
    r"[×·]": "Write * to multiply.",
    r"÷": "Write / to divide.",
    r"[–—]": "Write - to subtract.",
    r"√": "Write sqrt(...) for a root.",
    r"[“”‘’′'\"]": "Leave out quotes, and spell a prime as in p_prime.",
    r"%": "Write a percentage as a fraction, such as 0.008.",
    r"[^\w.,+\-*/()<>=! ]": "Use symbols, numbers, + - * / **, comparisons and round brackets.",
}


def parse(text: str) -> Node:
    limits.FORMULA_LENGTH.enforce(len(text))
    source = " ".join(text.replace("−", "-").split())
    for pattern, remedy in _SLIPS.items():
        if slip := re.search(pattern, source):
            raise InputError(f"{quoted(slip[0])} cannot stand in the formula {quoted(source)}. {remedy}")
    try:
        with warnings_ignored(module="<unknown>"):
            tree = ast.parse(source, mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        limits.FORMULA_DEPTH.enforce(source.count("("))
        raise InputError(
            f"cannot read the formula {quoted(source)}. Check its brackets, and write every product with *."
        ) from None
    return _convert(tree, source, 1)


def require_symbol(name: str) -> None:
    is_stable = unicodedata.normalize("NFKC", name) == name  # or Python's parser would read it as another
    if not (re.fullmatch(r"[^\W\d_]\w{0,39}", name) and name.isidentifier() and is_stable):
        raise InputError(
            f"{quoted(name)} cannot be a symbol. Use up to 40 letters, digits and underscores, as in f_c or p_prime."
        )
    if name == "pi" or name in FUNCTIONS or keyword.iskeyword(name):
        raise InputError(f"{quoted(name)} is a word of the formula language. Choose another, such as {name}_1.")


def require_spelling(spelling: str) -> None:
    """The symbol on a page may be a compound, which no formula could use as a name."""
    if not re.fullmatch(r"(?=.*[^\W\d_])(?!_)[\w/'′()·√ ]{1,81}", spelling) or re.search(r"\b[0-9]*_", spelling):
        raise InputError(
            f"{quoted(spelling)} cannot be a symbol. Use letters, digits, _ for a subscript, primes, brackets and /, "
            "as in σ_cbc or 2/kj. Put other words in a label."
        )


def _convert(node: ast.expr, source: str, depth: int) -> Node:
    limits.FORMULA_DEPTH.enforce(depth)
    text = source.encode()[node.col_offset : node.end_col_offset].decode()

    def operands(*children: ast.expr) -> list[Node]:
        return [_convert(child, source, depth + 1) for child in children]

    def chain(operation: str, nodes: list[Node]) -> Node:
        limits.FORMULA_DEPTH.enforce(depth + len(nodes) - 1)
        return reduce(lambda left, right: Call(operation, (left, right)), nodes)

    match node:
        case ast.Constant():
            return Number(exact(text.replace("_", "")))
        case ast.Name(id=name):
            return Call("pi") if name == "pi" else Name(name)
        case ast.UnaryOp(op=ast.UAdd()):
            return operands(node.operand)[0]
        case ast.UnaryOp(op=ast.USub()):
            return Call("neg", tuple(operands(node.operand)))
        case ast.BinOp() if type(node.op) in _OPERATORS:
            left, right = operands(node.left, node.right)
            if isinstance(node.op, ast.Pow):
                _limit_power(right)
            return Call(_OPERATORS[type(node.op)], (left, right))
        case ast.BoolOp():
            return chain(_OPERATORS[type(node.op)], operands(*node.values))
        case ast.Compare() if all(type(op) in _OPERATORS for op in node.ops):
            pairs = zip(node.ops, pairwise(operands(node.left, *node.comparators)), strict=True)
            if len(node.ops) <= 2:
                return chain("and", [Call(_OPERATORS[type(op)], pair) for op, pair in pairs])
        case ast.Call(func=ast.Name(id=name), keywords=[]):
            _require_function(name, len(node.args))
            arguments = operands(*node.args)
            return chain(name, arguments) if name in ("min", "max") else Call(name, tuple(arguments))
        case ast.Tuple():
            raise InputError(f"{quoted(text)} has a stray comma. Write numbers without one, as in 16000 or 0.5.")
    raise InputError(
        f"{quoted(text)} cannot stand in a formula. Use symbols, numbers, + - * / **, comparisons and functions."
    )


def _require_function(name: str, count: int) -> None:
    if name == "log":
        raise InputError("'log' is ambiguous. Write ln for the natural logarithm or log10 for the common one.")
    if name not in FUNCTIONS:
        raise InputError(f"{unknown('function', name, FUNCTIONS)} For a product, write {name} * (...).")
    if count != FUNCTIONS[name] and not (name in ("min", "max") and count > 2):
        raise InputError(f"{name}() takes {FUNCTIONS[name]} argument(s), not {count}. Check its commas.")


def _limit_power(exponent: Node) -> None:
    """Refuse written powers that are too high. One that varies overflows to 'undefined' instead."""
    match exponent:
        case Number(value):
            limits.POWER.enforce(math.ceil(value))
        case Call("neg", (operand,)):
            _limit_power(operand)
        case Call("pow", (Number(base), Number(power))) if base > 1:  # a tower, such as 9**9**9
            limits.POWER.enforce(math.ceil(min(base, Fraction(10**19)) ** math.floor(power)))
