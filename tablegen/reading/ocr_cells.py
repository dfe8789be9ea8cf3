"""What a cell of a scan carries besides its text: where it stands, and what else it might say."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple, Self

# By how much one reading leads another, in natural logarithms of the odds.
ABOUT_EQUAL = 1.5  # Odds of less than about 4 to 1 do not choose between two readings.
PLAIN = 5.0  # Odds of 150 to 1 rule a reading out.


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

    @property
    def centre(self) -> float:
        """The x of its middle."""
        return (self.left + self.right) / 2

    def joined(self, *others: "Box") -> "Box":
        left, top, right, bottom = zip(self, *others, strict=True)
        return Box(min(left), min(top), max(right), max(bottom))


@dataclass(eq=False)
class Picture:
    """A page, straightened, as a JPEG file. Boxes are measured in `size`, which may be finer than the file."""

    number: int
    size: tuple[int, int]
    jpeg: bytes


class Readings(NamedTuple):
    """What a scanned cell may say. `readings` gives each text's log odds behind the likeliest, which comes first.

    `is_clear` means that the picture shows the first well enough to accuse it. A cell that is not `is_whole` may have
    lost a digit, and so cannot be passed either.
    """

    readings: dict[str, float]
    is_clear: bool
    is_whole: bool = True

    @property
    def likeliest(self) -> list[str]:
        """The readings that the picture supports about as well as any."""
        return [text for text, behind in self.readings.items() if behind < ABOUT_EQUAL]

    @property
    def plausible(self) -> list[str]:
        """Those that it does not plainly rule out."""
        return [text for text, behind in self.readings.items() if behind < PLAIN]

    @property
    def is_doubtful(self) -> bool:
        return len(self.likeliest) != 1

    def with_readings(self, more: Mapping[str, float]) -> "Readings":
        readings = self.readings | {text: min(odds, self.readings.get(text, odds)) for text, odds in more.items()}
        least = min(readings.values(), default=0)
        return self._replace(
            readings={text: readings[text] - least for text in sorted(readings, key=readings.__getitem__)}
        )


@dataclass(eq=False)
class OcrCell:
    """A cell of a scan: where it stands, and how it was read.

    `cutting` is the cell and a little around it, as a PNG file, or is empty if it is to be cut from the `picture`.
    `first` are its quick readings, and `reread` gives
    slower and better ones. `suggested` are those that its neighbours point to. There is no `picture` if the scan came
    as a CSV file.
    """

    picture: Picture | None
    box: Box
    cutting: bytes
    first: Readings
    look_again: Callable[[], Readings] | None = None
    suggested: dict[str, float] = field(default_factory=dict)

    @cached_property
    def reread(self) -> Readings:
        if not self.look_again:
            return self.first
        look = self.look_again().with_readings(self.suggested)
        is_clear = look.is_clear and all(behind < 0 for behind in self.suggested.values())
        return look._replace(is_clear=is_clear, is_whole=self.first.is_whole)


class ScannedText(str):
    """The text of a cell as it was read from a picture. It `is_settled` once a person has confirmed or corrected it."""

    ocr: OcrCell
    is_settled: bool

    def __new__(cls, text: str, ocr: OcrCell, is_settled: bool = False) -> Self:
        seen = super().__new__(cls, text)
        seen.ocr, seen.is_settled = ocr, is_settled
        return seen

    def __getnewargs__(self) -> tuple[str, OcrCell, bool]:  # type: ignore[override]
        return str(self), self.ocr, self.is_settled
