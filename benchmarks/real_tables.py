"""Check real tables as they were found, with no flag, and count those that come out as they should.

    python benchmarks/real_tables.py FOLDER

The folder holds the tables and their specs, and a README.md with a row for each table:

    | File | From | Spec | Figures | Those that differ, by independent recomputation |
    | bar-weights.txt, .html | Gillette and Hill, p. 664 | bars | 38 | 2.608, 10.404, 4.178 |

The last column lists the figures, or else begins with their count and a comma: "13, of which ...".
"""

import logging
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import tablegen

PICTURES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".pdf")


class Expected(NamedTuple):
    path: Path
    spec: Path
    figures: int
    differing: list[str] | int


def listed(folder: Path) -> Iterator[Expected]:
    for line in (folder / "README.md").read_text("utf-8").splitlines():
        cells = [cell.strip() for cell in line.strip("|").split("|")]
        if len(cells) != 5 or not cells[3].isdigit():
            continue
        first, *others = cells[0].split(", ")
        count = re.match(r"([0-9]+), of which", cells[4])
        differing = int(count[1]) if count else re.findall(r"[0-9.]*[0-9]", cells[4])
        for path in [folder / first, *((folder / first).with_suffix(suffix) for suffix in others)]:
            yield Expected(path, folder / f"{cells[2]}.toml", int(cells[3]), differing)


def is_right(expected: Expected) -> bool:
    try:
        result = tablegen.check(expected.spec, expected.path)
    except tablegen.InputError as error:
        print(f"| {expected.path.name} | refused: {error} | | | no |")
        return False
    failing = result.frame[~result.frame.verdict.isin(["agrees", "close"])]
    found = len(failing) if isinstance(expected.differing, int) else list(failing.printed)
    right = (len(result.frame), found) == (expected.figures, expected.differing)
    counts = f"{len(result.frame)} of {expected.figures} | {len(failing)} | {len(result.not_compared)}"
    print(f"| {expected.path.name} | {counts} | {'yes' if right else 'no'} |")
    return right


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    logging.disable(logging.WARNING)
    print("| Table | Compared | Differ | Other figures, not compared | As expected |\n|---|---|---|---|---|")
    results = [is_right(one) for one in listed(Path(sys.argv[1])) if one.path.suffix not in PICTURES]
    print(f"\n{sum(results)} of {len(results)} tables are checked rightly with no flag.")
    return int(not all(results))


if __name__ == "__main__":
    sys.exit(main())
