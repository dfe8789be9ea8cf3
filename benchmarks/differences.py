"""How many misprints a check with no formula finds, and how many right figures it suspects.

    python benchmarks/differences.py [FOLDER]

Slips are planted one at a time in the treatise's tables. A FOLDER, as for real_tables.py, adds real tables and scans.
Their figures are told right from misprinted by checking them against their specs, and by the folder's true values.
"""

import json
import logging
import os
import random
import sys
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

from real_tables import PICTURES, take

import tablegen
from tablegen.checker.check import run_check
from tablegen.checker.options import Options
from tablegen.checker.unaided import check_unaided
from tablegen.reading.corrections import with_corrections
from tablegen.reading.files import read_sheets
from tablegen.spec.catalogue import open_either, treatise_names

SLIPS_IN_A_TABLE, LEAST_UNITS = 40, 20
# Significant digits. The zeros after them only fill out a figure: the last place of 12 100 is its hundreds.
SHORTEST = 3


def slipped(text: str, chance: random.Random) -> str:
    """One digit is changed, by enough to put the figure at least LEAST_UNITS out."""
    places = [place for place, letter in enumerate(text) if letter.isdigit()]
    while "." not in text and len(places) > SHORTEST and text[places[-1]] == "0":
        places.pop()
    while True:
        rank, digit = chance.randrange(len(places) - 1), chance.randrange(10)
        if abs(digit - int(text[places[rank]])) * 10 ** (len(places) - 1 - rank) >= LEAST_UNITS:
            return f"{text[: places[rank]]}{digit}{text[places[rank] + 1 :]}"


def planted(name: str) -> Counter[str]:
    with TemporaryDirectory() as folder:
        tablegen.load(name).save(path := Path(folder, "table.md"))
        clean = check_unaided(read_sheets(path.read_bytes(), name), name, Options())
    chance, counts = random.Random(name), Counter(suspected=clean.summary["suspect"])
    cells = [finding.figure.entry.cell for finding in clean.findings if finding.figure.entry.number is not None]
    cells = [cell for cell in cells if len(cell.text) >= SHORTEST]  # Shorter numbers only count the items.
    for cell in chance.choices(cells, k=SLIPS_IN_A_TABLE):
        sheet = with_corrections(clean.transcript.sheet, {(cell.index, cell.position): slipped(cell.text, chance)})
        findings = check_unaided([sheet], name, Options()).findings
        suspects = [one.figure.entry.cell.place for one in findings if one.verdict == "suspect"]
        is_found = (cell.index, cell.position) in suspects
        counts.update(misprints=1, found=is_found, right=len(cells) - 1, suspected=len(suspects) - is_found)
    return counts


def real(name: str, against: str, misprinted: list[float], laws: bool) -> Counter[str]:
    """A misprint that either check leaves unjudged counts as not found."""
    sheets, counts = list(read_sheets(Path(name).read_bytes(), name)), Counter(misprints=len(misprinted))
    findings = check_unaided(sheets, name, Options(), laws=laws).findings
    suspects = {one.figure.entry.cell.place for one in findings if one.grade}
    for finding in run_check(sheets, name, open_either(against), {}, Options()).findings:
        is_suspect = finding.figure.entry.cell.place in suspects
        if finding.passes:
            counts.update(right=1, suspected=is_suspect)
        elif finding.verdict == "differs" and take(misprinted, finding.computed):
            counts.update(found=is_suspect)
    return counts


def main() -> None:
    logging.disable(logging.WARNING)
    totals = {"Planted slips": sum(map(planted, treatise_names()), Counter[str]())}
    if sys.argv[1:]:
        os.chdir(sys.argv[1])
        for name, truth in json.loads(Path("truth.json").read_text("utf-8")).items():
            for laws in (False, True):
                source = "scanned" if name.endswith(PICTURES) else "typed"
                kind = f"Real, {source}, {'--infer' if laws else '--differences'}"
                totals[kind] = totals.get(kind, Counter()) + real(
                    name, truth["against"], list(truth["misprinted"]), laws
                )
    print("| Tables | Misprints found | Right figures suspected |\n|---|---|---|")
    for kind, total in totals.items():
        found = f"{total['found']} of {total['misprints']} ({total['found'] / total['misprints']:.0%})"
        print(f"| {kind} | {found} | {total['suspected']} of {total['right']:,} |")


if __name__ == "__main__":
    main()
