"""NAME=VALUE, as it is typed on a command line or into the page."""

from collections.abc import Iterable

from tablegen.errors import InputError, quoted


def pairs(texts: Iterable[str] | None, at_last: bool = False) -> dict[str, str]:
    """A head may hold an equals sign of its own, so --map is cut `at_last` one."""
    found: dict[str, str] = {}
    for text in texts or []:
        name, equals, value = (part.strip() for part in (text.rpartition if at_last else text.partition)("="))
        if not name or not equals:
            raise InputError(f"{quoted(text)} is not NAME=VALUE. Write it as n=12, in quotes if it has a space.")
        if name in found:
            raise InputError(f"{quoted(name)} is given twice. Give it once; for several values, write n=8,10,12.")
        found[name] = value
    return found
