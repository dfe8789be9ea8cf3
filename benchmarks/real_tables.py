"""Check tables and scans as they were found, with no flag, and say of each whether it is right, incomplete or wrong.

    python benchmarks/real_tables.py FOLDER

The folder holds the files, their specs and a truth.json. For each file that gives the spec it is checked `against`, and
the true values of its figures, worked out independently, in three lists: those printed `right`, those `misprinted`,
and those so near the margin that they are `doubtful`. Values that it may fairly be taken to hold are `optional`.

A check is wrong if it accuses a right figure or label, passes a misprint, passes a cell at inputs that the page does
not have, or passes with figures left out. It is incomplete if it is not wrong but leaves a figure unjudged. Labels that
really are misprinted may be listed under `wrong_labels`.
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

from tablegen import InputError
from tablegen.checker.check import run_check
from tablegen.checker.options import Options
from tablegen.checker.reporting.records import to_record
from tablegen.reading.files import read_sheets
from tablegen.spec.catalogue import open_either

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
    counts["misprints"] = len(truth["misprinted"])
    try:
        sheets = read_sheets(Path(name).read_bytes(), name)
        report = to_record(run_check(sheets, name, open_either(truth["against"]), {}, Options()))
    except InputError:
        return counts
    for cell in report["cells"]:
        differs, computed = cell["verdict"] == "differs", cell["computed"]
        if cell["verdict"] in ("unreadable", "undefined", "unconfirmed"):
            counts["unreadable"] += 1
        elif take(left["misprinted" if differs else "right"], computed):
            counts.update(judged=1, found=differs)
        elif take(left["doubtful"], computed):
            counts["judged"] += 1
        elif differs or not take(left["optional"], computed):
            counts["false"] += 1
    counts["false"] += sum(label["printed"] not in truth.get("wrong_labels", []) for label in report["labels"])
    if report["passed"]:
        counts["false"] += counts["figures"] - counts["judged"]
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
        judged, found = f"{total['judged']} of {total['figures']}", f"{total['found']} of {total['misprints']}"
        print(f"{kind}: {outcomes}; {judged} figures judged; {found} misprints found.")
    return int(any(total["wrong"] for total in totals.values()))


if __name__ == "__main__":
    sys.exit(main())
