"""What a cell of a scan carries besides its text: where it stands, and what else it might say."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

# By how much one reading leads another, in natural logarithms of the odds.
ABOUT_EQUAL = 1.5
PLAIN = 5.0


class Box(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    def joined(self, *others: "Box") -> "Box":
        left, top, right, bottom = zip(self, *others, strict=True)
        return Box(min(left), min(top), max(right), max(bottom))


@dataclass(eq=False)
class Picture:
    """A page, straightened, as a JPEG file. Boxes are measured in `size`, which may be finer than the file."""

    number: int
    size: tuple[int, int]
    jpeg: bytes


class Look(NamedTuple):
    """`readings` say how far each is behind the likeliest, which comes first.

    It `is_clear` if the picture shows the first well enough to accuse it.
    """

    readings: dict[str, float]
    is_clear: bool

    @property
    def is_doubtful(self) -> bool:
        return not self.readings or any(behind < ABOUT_EQUAL for behind in list(self.readings.values())[1:])


@dataclass(eq=False)
class Sight:
    """`cutting` is the cell and a little round it, as a PNG file. A `closer` look takes longer."""

    picture: Picture
    box: Box
    cutting: bytes
    first: Look
    look_again: Callable[[], Look] | None = None

    @cached_property
    def closer(self) -> Look:
        return self.look_again() if self.look_again else self.first


class Seen(str):
    """The text of a cell as it was read from a picture. One that `is_settled` is as a person or its row has it."""

    sight: Sight
    is_settled: bool

    def __new__(cls, text: str, sight: Sight, is_settled: bool = False) -> Self:
        seen = super().__new__(cls, text)
        seen.sight, seen.is_settled = sight, is_settled
        return seen

    def __getnewargs__(self) -> tuple[str, Sight, bool]:  # type: ignore[override]
        return str(self), self.sight, self.is_settled
