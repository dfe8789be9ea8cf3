"""TOML as people type it, with a remedy for each of the usual slips."""

import re
import tomllib
from decimal import Decimal
from pathlib import Path
from typing import Any

from tablegen.basics import limits
from tablegen.basics.textfile import decode, read_bytes
from tablegen.errors import InputError, quoted
from tablegen.spec.amounts import comma_message

_SLIPS = {
    r"[“”„‘’]": 'It has curly quotes. Type straight ones (") instead.',
    r"[\u00a0\u2000-\u200b\u202f]": "It has an invisible special space. Retype its spaces.",
    r"[−–]\s*[0-9]": "Type - for a minus sign.",
    r"=[^\"']*(?<![0-9])\.[0-9]": "Put a 0 before the decimal point, as in 0.005.",
    r"=[^\"']*\^": 'Write ** for a power, in quotes under [formulas], as in "d**2".',
    r"=\s*[0-9]+ [0-9]{3}\b": "Write the number without a space, as in 16000.",
    r"=\s*[0-9.]+\s*[A-Za-z%]": 'Put a value with a unit in quotes, as in "4.5 MPa" or "0.8%".',
    r"=\s*[0-9.]+\s*,\s+[0-9]": "Put a list in square brackets, as in [8, 10, 12].",
    r"=\s*[0-9.]+:": "Write a range as { from = 500, to = 900, step = 50 }.",
    r"^\s*\w+'": "Spell a prime as in p_prime.",
    r"^[^=\"'#]*[^\x00-\x7f]": 'Put a key that has other than English letters in quotes, as in "σ_cbc" = 7.',
    r"=\s*\".*\\": "For a backslash in text, use 'single quotes' or write it twice.",
    r"=\s*[A-Za-z(]": 'Put text and formulas in straight quotes (").',
}

# The standard parser's time and memory grow as the square of the parts in a dotted key.
_ENDLESS_KEY = re.compile(r"""^[ \t\[]*+(?:[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+\.){40}""", re.M)


def read_toml(path: Path) -> dict[str, Any]:
    return parse_toml(decode(read_bytes(path, limits.SPEC_BYTES), str(path)))


def parse_toml(text: str) -> dict[str, Any]:
    try:
        if _ENDLESS_KEY.search(text):
            raise RecursionError
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_explain(str(error), text)) from None
    except RecursionError:
        raise InputError("it is nested too deeply to be a spec. Start from `tablegen new`.") from None
    except (ValueError, ArithmeticError):
        raise InputError("a number in it is too long. Give fewer digits.") from None


def _explain(complaint: str, text: str) -> str:
    lines = text.rstrip().split("\n")
    found = re.search(r"at line ([0-9]+)", complaint)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1].strip(" \t")[:300]
    if comma := re.search(r"=\s*([0-9]+(?:,[0-9]+)+)\s*(?:#|$)|(?<![0-9.])([0-9]+,0[0-9]+)", line):
        number_text = comma[1] or comma[2]
        return f"line {number}: in {quoted(line)}, {comma_message(number_text)} A list needs square brackets."
    general = f"{complaint.partition(' (at ')[0]}. Check its quotes, brackets and commas, and that no key is repeated."
    remedy = next((remedy for slip, remedy in _SLIPS.items() if re.search(slip, line)), general)
    return f"line {number}: {quoted(line)} is not valid TOML. {remedy}"
