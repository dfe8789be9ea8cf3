"""Where an edition's files are kept. Each change is saved whole or not at all."""

import io
import os
import re
import secrets
import threading
import zipfile
import zlib
from collections.abc import Callable, Mapping
from pathlib import Path

from tablegen.basics import limits
from tablegen.basics.output import Outputs
from tablegen.errors import InputError

INDEX = "edition.toml"

# Nothing else is read or written, so a name in a file or an archive cannot lead outside the edition.
_OWN_FILE = re.compile(r"edition\.toml|(?:tables|cells|specs)/[^/\\:]+\.toml|pages/[0-9]+\.jpg")


class Store:
    """The files of an edition in memory, as the browser holds one that was dropped on it."""

    def __init__(self, name: str, files: Mapping[str, bytes] | None = None) -> None:
        self.name, self._files, self._lock = name, dict(files or {}), threading.RLock()

    def names(self) -> list[str]:
        return sorted(self._files)

    def read(self, name: str) -> bytes | None:
        return self._files.get(name)

    def write(self, files: Mapping[str, bytes]) -> None:
        self._files |= files

    def change(self, name: str, changed: Callable[[bytes], bytes]) -> None:
        """Change a file as it stands now, so that no edit is lost which was made since it was last read."""
        with self._lock:
            while (old := self.read(name)) is not None:
                new = changed(old)
                if self.read(name) == old:
                    self.write({name: new})
                    return
        raise InputError(f"{self.place(name)}: it is no longer there. Put it back, or survey the book again.")

    def place(self, name: str) -> str:
        """What to call a file in a message."""
        return name

    def copy(self) -> "Store":
        return Store(self.name, {name: data for name in self.names() if (data := self.read(name)) is not None})

    def zipped(self) -> bytes:
        stream = io.BytesIO()
        with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in self.copy()._files.items():
                archive.writestr(f"edition/{name}", data)
        return stream.getvalue()


class Folder(Store):
    """The files of an edition on disk."""

    def __init__(self, path: Path) -> None:
        super().__init__(str(path))
        self._path = path

    def names(self) -> list[str]:
        paths = [*self._path.glob(INDEX), *self._path.glob("*/*")]
        return sorted(name for path in paths if _OWN_FILE.fullmatch(name := path.relative_to(self._path).as_posix()))

    def read(self, name: str) -> bytes | None:
        try:
            return (self._path / name).read_bytes() if _OWN_FILE.fullmatch(name) else None
        except (FileNotFoundError, NotADirectoryError):
            return None
        except OSError as error:
            raise InputError(f"{self.place(name)}: cannot be read ({error.strerror}). Check its permissions.") from None

    def write(self, files: Mapping[str, bytes]) -> None:
        changed = {name: data for name, data in files.items() if self.read(name) != data}
        if len(changed) == 1 and self.read(*changed) is not None:
            self._replace(*changed.popitem())
            return
        with Outputs() as outputs:
            for name, data in changed.items():
                outputs.add(self._path / name, [data])

    def _replace(self, name: str, data: bytes) -> None:
        """One file is replaced in a single step, so that it is never missing to a reader or after a power cut."""
        staged = (self._path / name).with_name(f".tablegen-{secrets.token_hex(6)}.tmp")
        try:
            with staged.open("xb") as stream:
                stream.write(data)
                stream.flush()
                os.fsync(stream.fileno())
            staged.replace(self._path / name)
        except OSError as error:
            staged.unlink(missing_ok=True)
            raise InputError(f"{self.place(name)}: cannot be saved ({error.strerror}). It is as it was.") from None

    def place(self, name: str) -> str:
        return str(self._path / name)


def is_an_edition(path: str | os.PathLike[str]) -> bool:
    return os.path.isfile(Path(path) / INDEX)  # noqa: PTH113 (unlike Path.is_file, it takes a name of any length)


def is_a_zipped_edition(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04") and INDEX.encode() in data


def unzipped(name: str, data: bytes) -> Store:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.SCAN_BYTES.enforce(sum(member.file_size for member in archive.infolist()))
        root = min((member for member in archive.namelist() if member.endswith(INDEX)), key=len).removesuffix(INDEX)
        members = {member.removeprefix(root): member for member in archive.namelist() if member.startswith(root)}
        return Store(name, {own: archive.read(member) for own, member in members.items() if _OWN_FILE.fullmatch(own)})
    except (zipfile.BadZipFile, zlib.error, ValueError, RuntimeError, EOFError):
        raise InputError(f"{name}: it is a damaged archive of an edition. Download or zip the edition again.") from None
