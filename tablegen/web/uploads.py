"""Files that the user gives. They are held in memory, and never written to disk."""

import secrets
import threading
from io import BytesIO
from typing import IO, Any, NamedTuple

from flask import Request, request

from tablegen.basics import limits
from tablegen.basics.richtext import one_line
from tablegen.basics.textfile import decode
from tablegen.spec.toml import parse_toml

_MOST_SPECS = 100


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


class HeldSpecs:
    """The specs that have been uploaded or made by reprinting. The oldest are forgotten."""

    def __init__(self) -> None:
        self._specs: dict[str, HeldSpec] = {}
        self._lock = threading.Lock()

    def hold(self, name: str, keys: dict[str, Any]) -> str:
        with self._lock:
            self._specs[key := secrets.token_urlsafe(12)] = HeldSpec(name, keys)
            if len(self._specs) > _MOST_SPECS:
                del self._specs[next(iter(self._specs))]
        return key

    def get(self, key: str) -> HeldSpec | None:
        return self._specs.get(key)
