"""Regenerate, extend and check the design tables of Taylor and Thompson's Treatise on Concrete.

Only the names in `__all__` are public. The modules beneath may change in any release.
"""

from typing import TYPE_CHECKING, Any

from tablegen.errors import InputError

if TYPE_CHECKING:
    from tablegen.api import Book, Check, Survey, Table, book, calc, check, load, solve, survey

__all__ = ["Book", "Check", "InputError", "Survey", "Table", "book", "calc", "check", "load", "solve", "survey"]


def __getattr__(name: str) -> Any:
    """Import the interface on first use, so that the command starts without pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'tablegen' has no attribute '{name}'")
    from tablegen import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
