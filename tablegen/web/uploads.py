"""Files that the user gives. They are held in memory, and never written to disk."""

import secrets
import threading
from io import BytesIO
from typing import IO, Any, Generic, NamedTuple, TypeVar

from flask import Request, request

from tablegen.basics import limits
from tablegen.basics.richtext import one_line
from tablegen.basics.textfile import decode
from tablegen.spec.toml import parse_toml

PASTED = "pasted text"
_Thing = TypeVar("_Thing")


class InMemoryRequest(Request):
    """Werkzeug would otherwise spool an upload of over 500 kB to a temporary file."""

    def _get_file_stream(self, *arguments: Any, **keywords: Any) -> IO[bytes]:
        return BytesIO()


class Upload(NamedTuple):
    name: str
    data: bytes


def uploaded(field: str) -> Upload | None:
    file = request.files.get(field)
    return Upload(one_line(file.filename)[-200:], file.read()) if file and file.filename else None


def keys_in(spec: Upload) -> dict[str, Any]:
    limits.SPEC_BYTES.enforce(len(spec.data))
    return parse_toml(decode(spec.data, spec.name))


class HeldSpec(NamedTuple):
    name: str
    keys: dict[str, Any]


class Held(Generic[_Thing]):
    """Uploads and reprints, each under a key that cannot be guessed. The oldest are forgotten."""

    def __init__(self, most: int) -> None:
        self._most = most
        self._things: dict[str, _Thing] = {}
        self._lock = threading.Lock()

    def hold(self, thing: _Thing) -> str:
        with self._lock:
            self._things[key := secrets.token_urlsafe(12)] = thing
            if len(self._things) > self._most:
                del self._things[next(iter(self._things))]
        return key

    def get(self, key: str) -> _Thing | None:
        return self._things.get(key)
