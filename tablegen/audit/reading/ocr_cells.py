"""What a cell of a scan carries besides its text: where it stands, and what else it might say."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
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

    It `is_clear` if the picture shows the first well enough to accuse it. One that is not `is_whole` may have lost a
    digit, and so cannot be passed either.
    """

    readings: dict[str, float]
    is_clear: bool
    is_whole: bool = True

    @property
    def equal(self) -> list[str]:
        """The readings that the picture supports about as well as any."""
        return [text for text, behind in self.readings.items() if behind < ABOUT_EQUAL]

    @property
    def fair(self) -> list[str]:
        """Those that it does not plainly rule out."""
        return [text for text, behind in self.readings.items() if behind < PLAIN]

    @property
    def is_doubtful(self) -> bool:
        return len(self.equal) != 1

    def with_readings(self, more: Mapping[str, float]) -> "Look":
        readings = self.readings | {text: min(one, self.readings.get(text, one)) for text, one in more.items()}
        least = min(readings.values(), default=0)
        return self._replace(
            readings={text: readings[text] - least for text in sorted(readings, key=readings.__getitem__)}
        )


@dataclass(eq=False)
class Sight:
    """`cutting` is the cell and a little round it, as a PNG file. A `closer` look takes longer.

    `suggested` are readings that the cell's neighbours point to. There is no `picture` if the scan came as a CSV file.
    """

    picture: Picture | None
    box: Box
    cutting: bytes
    first: Look
    look_again: Callable[[], Look] | None = None
    suggested: dict[str, float] = field(default_factory=dict)

    @cached_property
    def closer(self) -> Look:
        if not self.look_again:
            return self.first
        look = self.look_again().with_readings(self.suggested)
        is_clear = look.is_clear and all(behind < 0 for behind in self.suggested.values())
        return look._replace(is_clear=is_clear, is_whole=self.first.is_whole)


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
