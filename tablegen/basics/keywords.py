"""Messages are written with the command's flags. In Python, they name its keywords instead."""

import json
import re
import shlex
from collections.abc import Iterator
from contextlib import contextmanager

from tablegen.errors import InputError

_FLAG = re.compile(
    r"--(?P<pairing>map|column|line|set) (?P<pair>'[^'=]*=[^']*'|[^\s'=]+=\S*?(?=[.,;:]?(?:\s|$)))"
    r"|--decimal (?P<mark>point|comma)"
    r"|--(?P<bare>map|column|line|units|decimal|sheet|pages|encoding|font|values|rows|columns|title|formula|differences|infer|edition)\b"
)


def with_keywords(message: str) -> str:
    """Such as map={"Depth": "d"} for --map Depth=d, n=12 for --set n=12, and `units` for --units."""
    return _FLAG.sub(_keyword, message)


def _keyword(flag: re.Match[str]) -> str:
    if flag["bare"]:
        return f"`{flag['bare']}`"
    if flag["mark"]:
        return f'decimal="{flag["mark"]}"'
    key, _, value = (shlex.split(flag["pair"])[0] if flag["pair"][0] == "'" else flag["pair"]).rpartition("=")
    return (
        f"{key}={value}"
        if flag["pairing"] == "set"
        else f"{flag['pairing']}={json.dumps({key: value}, ensure_ascii=False)}"
    )


@contextmanager
def naming_keywords() -> Iterator[None]:
    """Reword any InputError that is raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(with_keywords(str(error))) from None
