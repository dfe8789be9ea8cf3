"""The one error that users see, and the phrases its messages share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches


class InputError(ValueError):
    """Bad input. The message names the place, the value and the remedy."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put `place` before the message of any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def counted(count: int, noun: str) -> str:
    """Such as '1 figure' or '1,200 figures'."""
    return f"{count:,} {noun}" if count == 1 else f"{count:,} {noun}s"


def quoted(value: object) -> str:
    """A user's value in quotes, shortened if it would swamp the message."""
    text = str(value)
    return f"'{text[:57]}...'" if len(text) > 60 else f"'{text}'"


def listing(words: Iterable[str], joiner: str = "and") -> str:
    """Words as a phrase: 'a, b and c'."""
    *most, last = list(words) or ["none"]
    return f"{', '.join(most)} {joiner} {last}" if most else last


def some_of(words: list[str], most: int = 12) -> str:
    """Like `listing`, but a long list ends in a count: 'a, b and 40 more'."""
    return listing(words if len(words) <= most else [*words[:most], f"{len(words) - most:,} more"])


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """The error for a name that is not among `known`, suggesting the nearest."""
    choices = list(known)
    by_lower = {choice.lower(): choice for choice in choices}
    near = get_close_matches(str(name).lower()[:100], by_lower, n=1)
    message = f"unknown {kind} {quoted(name)}."
    if near:
        message += f" Did you mean '{by_lower[near[0]]}'?"
    if choices:
        message += f" Choose from {listing(choices, 'or')}."
    return InputError(message)
