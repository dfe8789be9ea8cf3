"""Check tables and scans as they were found, with no flag, and say of each whether it is right, incomplete or wrong.

    python benchmarks/real_tables.py FOLDER

The folder holds the files, their specs and a truth.json. For each file that gives the spec it is checked `against`, and
the true values of its figures, worked out independently, in three lists: those printed `right`, those `misprinted`,
and those so near the margin that they are `doubtful`. Values that it may fairly be taken to hold are `optional`.

A check is wrong if it accuses a right figure, passes a misprint, or passes a cell at inputs that the page does not
have. It is incomplete if it is not wrong but leaves a figure unjudged.
"""

import json
import logging
import math
import os
import sys
import time
from collections import Counter
from pathlib import Path
from typing import Any

import tablegen

PICTURES = (".png", ".jpg", ".jpeg", ".tif", ".tiff", ".pdf")
SCALES = (1, 0.01, 1000)  # a column may be in per cent or in thousands


def take(values: list[float], computed: float) -> bool:
    """Strikes out the true value that a figure was compared with, if it is among these."""
    for scale in SCALES:
        for value in values:
            if math.isclose(value, computed * scale, rel_tol=1e-6):
                values.remove(value)
                return True
    return False


def tally(name: str, truth: dict[str, Any]) -> Counter[str]:
    left = {kind: list(truth.get(kind, [])) for kind in ("right", "misprinted", "doubtful", "optional")}
    counts = Counter(figures=sum(len(truth[kind]) for kind in ("right", "misprinted", "doubtful")))
    try:
        frame = tablegen.check(truth["against"], name).frame
    except tablegen.InputError:
        return counts
    for verdict, computed in zip(frame.verdict, frame.computed, strict=True):
        if verdict in ("unreadable", "undefined", "unconfirmed"):
            counts["unreadable"] += 1
        elif take(left["misprinted" if verdict == "differs" else "right"], computed) or take(
            left["doubtful"], computed
        ):
            counts["judged"] += 1
        elif verdict == "differs" or not take(left["optional"], computed):
            counts["false"] += 1
    return counts


def outcome(counts: Counter[str]) -> str:
    if counts["false"]:
        return "wrong"
    return "right" if counts["judged"] == counts["figures"] and not counts["unreadable"] else "incomplete"


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    logging.disable(logging.WARNING)
    os.chdir(sys.argv[1])
    totals: dict[str, Counter[str]] = {"Typed": Counter(), "Scans": Counter()}
    print("| File | Outcome | Figures judged | False verdicts | Seconds |\n|---|---|---|---|---|")
    for name, truth in json.loads(Path("truth.json").read_text("utf-8")).items():
        start = time.perf_counter()
        counts = tally(name, truth)
        judged = f"{counts['judged']} of {counts['figures']}"
        print(f"| {name} | {outcome(counts)} | {judged} | {counts['false']} | {time.perf_counter() - start:.1f} |")
        totals["Scans" if name.endswith(PICTURES) else "Typed"] += counts + Counter([outcome(counts)])
    for kind, total in totals.items():
        outcomes = ", ".join(f"{total[one]} {one}" for one in ("right", "incomplete", "wrong"))
        print(f"{kind}: {outcomes}; {total['judged']} of {total['figures']} figures judged.")
    return int(any(total["wrong"] for total in totals.values()))


if __name__ == "__main__":
    sys.exit(main())
