"""Damage the labels of real typed tables, plant a misprint elsewhere, and count the checks that go wrong.

    python benchmarks/damage.py FOLDER

The folder is as for real_tables.py. Each table is damaged once in each way that tests/printer.py knows, in its cells as
they were read. Only a label over three or more figures is damaged, because fewer cannot identify it. A check goes wrong
if a figure that passed before now differs, if the misprint passes, or if the page passes.

Then each table that passes is given a gross misprint, in turn at its corners and at some other figures, and must fail.
"""

import json
import logging
import os
import random
import re
import sys
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from real_tables import PICTURES

from tablegen import InputError
from tablegen.checker.check import run_check
from tablegen.checker.labels.model import labels_of
from tablegen.checker.options import Options
from tablegen.checker.outcome import Outcome
from tablegen.reading.corrections import Place, with_corrections
from tablegen.reading.files import read_sheets
from tablegen.reading.rows import Sheet
from tablegen.spec.catalogue import open_either

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from printer import DAMAGES, damaged_label


def verdicts(outcome: Outcome, stray_column: int | None = None) -> dict[Place, str]:
    """Each figure's verdict, by its place in the undamaged sheet."""
    found = {}
    for finding in outcome.findings:
        cell = finding.figure.entry.cell
        if cell.position != stray_column:
            is_shifted = stray_column is not None and cell.position > stray_column
            found[cell.index, cell.position - is_shifted] = finding.verdict
    return found


def with_stray_column(sheet: Sheet, position: int, body: set[int], chance: random.Random) -> Sheet:
    rows = []
    for index, row in enumerate(sheet.rows):
        stray = [str(chance.randint(11, 99)) if index in body else ""] if row.cells[position:] else []
        rows.append(row._replace(cells=[*row.cells[:position], *stray, *row.cells[position:]]))
    return replace(sheet, rows=rows)


def trial(clean: Outcome, damage: str, chance: random.Random) -> Counter[str]:
    sheet, before = clean.transcript.sheet, verdicts(clean)
    labels = [label for label in labels_of(clean.findings, clean.transcript) if not label.entry.is_carried]
    labels = [label for label in labels if len(label.findings) >= 3 and label.siblings.positions[label.entry.cell] > 0]
    labels = [label for label in labels if any(map(str.isdigit, label.entry.cell.text))]
    if not labels:
        return Counter()
    label = chance.choice(labels)
    elsewhere = [
        finding.figure.entry
        for finding in clean.findings
        if finding.verdict == "agrees" and finding not in label.findings
    ]
    candidates = [entry for entry in elsewhere if re.search(r"[0-9]{2}$", entry.text)]
    if not candidates:
        return Counter()
    entry = chance.choice(candidates)
    misprint = entry.cell.index, entry.cell.position
    changes = {misprint: entry.text[:-2] + str((int(entry.text[-2]) + 5) % 10) + entry.text[-1]}
    stray_column = chance.choice([position for _, position in before]) if damage == "stray column" else None
    if stray_column is None:
        cell, earlier = label.entry.cell, label.siblings.labels[label.siblings.positions[label.entry.cell] - 1]
        changes[cell.index, cell.position] = damaged_label(cell.text, damage, chance, earlier.entry.cell.text)
    sheet = with_corrections(sheet, changes)
    if stray_column is not None:
        sheet = with_stray_column(sheet, stray_column, {index for index, _ in before}, chance)
    counts = Counter(checks=1, figures=len(before))
    try:
        outcome = run_check([sheet], "damaged", clean.spec, {}, Options())
    except InputError:
        return counts + Counter(refused=1)
    after = verdicts(outcome, stray_column)
    right = [place for place, verdict in before.items() if verdict in ("agrees", "close") and place != misprint]
    counts["judged"] = sum(after.get(place) in ("agrees", "close", "differs") for place in before)
    counts["accused"] = sum(after.get(place) == "differs" for place in right)
    counts["passed"] = int(after.get(misprint) in ("agrees", "close") or outcome.passed)
    return counts


def gross_misprints(clean: Outcome, chance: random.Random) -> Counter[str]:
    """A figure's first digit is changed. Refusing the file counts as failing it."""
    entries = [one.figure.entry for one in clean.findings if one.verdict == "agrees" and one.figure.entry.number]
    counts = Counter[str]()
    for entry in [*entries[:1], *entries[-1:], *chance.sample(entries, min(len(entries), 3))] if clean.passed else []:
        text = re.sub("[1-9]", lambda digit: str((int(digit[0]) + 3) % 9 + 1), entry.cell.text, count=1)
        if text != entry.cell.text:
            sheet = with_corrections(clean.transcript.sheet, {(entry.cell.index, entry.cell.position): text})
            counts["planted"] += 1
            with suppress(InputError):
                counts["passed"] += run_check([sheet], "misprinted", clean.spec, {}, Options()).passed
    return counts


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    logging.disable(logging.WARNING)
    os.chdir(sys.argv[1])
    totals = {damage: Counter[str]() for damage in DAMAGES}
    gross = Counter[str]()
    for name, truth in json.loads(Path("truth.json").read_text("utf-8")).items():
        if name.endswith(PICTURES):
            continue
        spec = open_either(truth["against"], None, {})
        clean = run_check(read_sheets(Path(name).read_bytes(), name), name, spec, {}, Options())
        gross += gross_misprints(clean, random.Random(name))
        for damage in DAMAGES:
            counts = trial(clean, damage, random.Random(f"{name} {damage}"))
            totals[damage] += counts
            if counts["accused"] or counts["passed"]:
                print(f"{name}, {damage}: {counts['accused']} accused, {counts['passed']} passed", file=sys.stderr)
    print("| Damage | Checks | Refused | Figures judged | Right figures accused | Misprints passed |")
    print("|---|---|---|---|---|---|")
    for damage, total in totals.items():
        judged = f"{total['judged'] / total['figures']:.0%}"
        print(
            f"| {damage} | {total['checks']} | {total['refused']} | {judged} | {total['accused']} | {total['passed']} |"
        )
    print(f"\nGross misprints planted: {gross['planted']}. Checks that still passed: {gross['passed']}.")
    return int(bool(gross["passed"]) or any(total["accused"] or total["passed"] for total in totals.values()))


if __name__ == "__main__":
    sys.exit(main())
