"""Finding a name from the symbol that a spec shows for it."""

from collections.abc import Iterable, Mapping

from tablegen.basics.richtext import plain, symbol


def _loosely(spelling: str) -> str:
    return plain(symbol(spelling)).replace("_", "")


def name_for(text: str, names: Iterable[str], symbols: Mapping[str, str]) -> str:
    """A name outranks a symbol. The text comes back as it is if it is no symbol, or is that of several names."""
    found = [name for name, spelling in symbols.items() if spelling and _loosely(spelling) == _loosely(text[:100])]
    return found[0] if len(found) == 1 and text not in names else text
