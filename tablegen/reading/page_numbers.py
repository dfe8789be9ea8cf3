"""Which pages of a file to read."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from tablegen.errors import InputError, quoted

Pages = str | int | Iterable[int]


@dataclass(frozen=True)
class PageNumbers:
    """Pages are counted from the first in the file, whatever is printed on them. No `ranges` means all of them."""

    ranges: tuple[range, ...] = ()

    @classmethod
    def of(cls, pages: Pages) -> "PageNumbers":
        text = str(pages) if isinstance(pages, str) or not isinstance(pages, Iterable) else ",".join(map(str, pages))
        parts = [re.fullmatch(r"\s*([0-9]{1,7})(?:\s*[-–]\s*([0-9]{1,7}))?\s*", part) for part in text.split(",")]
        ranges = tuple(range(int(part[1]), int(part[2] or part[1]) + 1) for part in parts if part)
        if len(ranges) < len(parts) or not all(span and span.start for span in ranges):
            raise InputError(f"--pages: {quoted(text)} is not valid. Count from 1, as in 519, 519-520 or 3,7-9.")
        return cls(ranges)

    def among(self, count: int) -> list[int]:
        if beyond := [span[-1] for span in self.ranges if span[-1] > count]:
            raise InputError(
                f"--pages: there is no page {beyond[0]}, because the file has only {count}. Count from its first "
                "page, whatever number is printed there."
            )
        return sorted({number for span in self.ranges for number in span}) or list(range(1, count + 1))
