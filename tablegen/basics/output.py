"""Writing a set of files whole or not at all, and never over a file that was read."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from types import TracebackType
from typing import IO, Any, Self

from tablegen.errors import InputError

# Files are known by their device and number, which no spelling of a path and no link can change.
FilesRead = set[tuple[int, int]]
_files_read: ContextVar[FilesRead | None] = ContextVar("files_read", default=None)


@contextmanager
def protecting(files: FilesRead) -> Iterator[FilesRead]:
    """Add each file that is read inside the block to `files`, and refuse to write over any of them."""
    token = _files_read.set(files)
    try:
        yield files
    finally:
        _files_read.reset(token)


def note_as_read(stream: IO[Any]) -> None:
    if (files := _files_read.get()) is not None:
        with suppress(OSError, AttributeError, ValueError):  # A stream in memory is no file.
            status = os.fstat(stream.fileno())
            files.add((status.st_dev, status.st_ino))


def require_unread(path: Path) -> None:
    with suppress(OSError):
        status = path.stat()
        if (status.st_dev, status.st_ino) in (_files_read.get() or ()):
            raise InputError(f"{path}: it is the file being read, and is left as it is. Choose another name.")


class Outputs:
    """Files staged beside their targets, and moved into place together when the block ends well."""

    def __init__(self) -> None:
        self._staged: dict[Path, Path] = {}

    @property
    def paths(self) -> list[Path]:
        return list(self._staged)

    def add(self, path: Path, chunks: Iterable[bytes]) -> None:
        staged = self._staged[path] = path.parent / f".tablegen-{secrets.token_hex(6)}.tmp"
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            if path.is_dir():
                raise InputError(f"{path}: a folder has this name. Move it, or write elsewhere.")
            if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
                raise InputError(
                    f"{path}: it is read-only, and is left as it is. Make it writable, or write elsewhere."
                )
            with staged.open("xb") as stream:
                stream.writelines(chunks)
        except OSError as error:
            raise InputError(
                f"{path}: cannot be written ({error.strerror}). Choose a folder that you may write to."
            ) from None

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        try:
            if error is None:
                self._commit()
        finally:
            for staged in self._staged.values():
                with suppress(OSError):
                    staged.unlink()

    def _commit(self) -> None:
        """Old files are set aside until every new one is in place, so that a failure can bring them back."""
        for path in self._staged:  # This comes last, since a template is read only while its page is being made.
            require_unread(path)
        try:
            for path, staged in self._staged.items():
                _replace(path, staged)
        except BaseException:
            for path, staged in self._staged.items():
                if _aside(staged).exists():
                    _aside(staged).replace(path)
                elif not staged.exists():
                    path.unlink()
            raise
        for staged in self._staged.values():
            _aside(staged).unlink(missing_ok=True)


def _aside(staged: Path) -> Path:
    return staged.with_suffix(".old")


def _replace(path: Path, staged: Path) -> None:
    try:
        if os.path.lexists(path):
            path.replace(_aside(staged))
        staged.replace(path)
    except OSError as error:
        raise InputError(
            f"{path}: cannot be replaced ({error.strerror}). If another program holds it open, "
            "close it and try again. No file was changed."
        ) from None
