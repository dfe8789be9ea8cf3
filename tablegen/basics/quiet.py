"""Silencing a library's warnings for a while, from any thread."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

# catch_warnings saves and restores one global list. Two threads that overlap in it would each restore the other's list,
# and leave the caller's warnings switched off.
_ONE_AT_A_TIME = threading.RLock()


@contextmanager
def warnings_ignored(module: str = "", category: type[Warning] = Warning) -> Iterator[None]:
    """Ignore the warnings of one library, or of one kind. Other warnings still reach the caller."""
    with _ONE_AT_A_TIME, warnings.catch_warnings():
        warnings.filterwarnings("ignore", category=category, module=module)
        yield
