"""Messages in the page's own terms. They are written for the command, whose flags and names mean nothing here."""

import re
from collections.abc import Mapping

from tablegen.basics.richtext import Rich, plain, roman, symbol
from tablegen.solvers.model import Quantity

# What the page offers in place of each flag or command. A sentence that names any other is left out.
_REMEDIES = {
    r"--(?:map|column|line)\b": "Say below what each column holds.",
    r"--set\b|\w+=VALUE": "Give the missing input in its field.",
    r"--decimal\b": "Choose the decimal mark below.",
    r"--pages\b": "Give the pages that you want below.",
    r"--rows\b": "Give the lines that you want below.",
    r"--sheet\b": "Name the sheet below.",
    r"--format csv": "Use a coarser grid, or download it as CSV.",
    r"--values\b|\[layout\]": "You can change that under “Title, layout and values”.",
    r"`tablegen check|--formula|--differences|--infer": "Choose a method below, or give a formula.",
}
_FOR_THE_COMMAND = re.compile("|".join([r"`tablegen|tablegen new|(?<![^\s`])--[a-z]", *_REMEDIES]))
_FLAG_AS_A_PLACE = re.compile(r"(?:^|(?<=: ))--[a-z]+(?: [^:.]+)?: ")
_OPENING_WORD = re.compile(r"^(?:the|this|these|there|no|it|lines?|unknown)(?= )")  # A symbol must keep its case.
_NAME = re.compile(r"(?<![\w.'/=-])([^\W\d]\w*)(?![\w'/=(-]|\.\w)")


def in_page_terms(message: str, quantities: Mapping[str, Quantity] | None = None) -> Rich:
    """The message with the page's own remedies, and with each of these quantities shown by its symbol."""
    first, *others = re.split(r"(?<=[.?]) (?=[A-Z`-])", _FLAG_AS_A_PLACE.sub("", message))
    first = first.replace("--formula", "a formula").replace("--differences", "a check by differences")
    kept = [_without_flags(first), *(sentence for sentence in others if not _FOR_THE_COMMAND.search(sentence))]
    remedies = [remedy for pattern, remedy in _REMEDIES.items() if any(re.search(pattern, one) for one in others)]
    text = " ".join([*kept, *remedies]).replace(", or put it in [formulas], with ** for a power", "")
    text = _OPENING_WORD.sub(lambda word: word[0].capitalize(), text)
    spans: Rich = ()
    for place, piece in enumerate(_NAME.split(text)):
        quantity = (quantities or {}).get(piece) if place % 2 and "_" in piece else None
        spans += symbol(quantity.spelling) if quantity else roman(piece)
    return spans


def as_text(message: str) -> str:
    return plain(in_page_terms(message))


def _without_flags(sentence: str) -> str:
    return re.sub(r"(?<!\S)--([a-z]+)", r"“\1”", sentence)


def at_its_field(message: str, name: str) -> str:
    """Beside its field, a message need not repeat the field's name or what was typed there."""
    message = re.sub(rf"^(?:{re.escape(name)}|\S+)=.{{0,60}}?: ", "", message)
    message = re.sub(rf"^{re.escape(name)} = ", "", message)
    return message if "_" in message.split(" ")[0] else message[:1].upper() + message[1:]
