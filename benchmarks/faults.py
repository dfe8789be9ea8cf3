"""Plant faults of each kind in correct tables, and count how many the checker finds and explains.

    python benchmarks/faults.py [SEED]

Faults are made here from the kinds' plain definitions, with none of the checker's code. A planted fault that
another kind could equally have made is kept, and counts against us if we name the other. A slip falls on one row; a
habit, on a whole column. Last, tables with slide-rule scatter and no misprint should be given no misprint's cause.
"""

import csv
import logging
import random
import sys
import tempfile
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_DOWN, ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import Any

import tablegen

TABLES = {
    "table-1": "chimney",
    "table-2": "balanced",
    "table-8": "doubly",
    "table-9": "flat-slab",
    "table-11": "balanced",
    "table-11b": "given-steel",
    "table-12": "rectangular",
}
COPIES = 30
SHARE_OF_ROWS = 0.04

# How a hand computer would get a value from k, or from another step rounded beforehand.
FROM_ROUNDED: dict[str, tuple[str, dict[str, Callable[..., float]]]] = {
    "table-8": (
        "k",
        {
            "C_c": lambda k, n, p_prime, d_ratio, **_: (
                k / 2 * (1 - k / 3) + n * p_prime * (k - d_ratio) * (1 - d_ratio) / k
            ),
            "C_s": lambda k, n, p, d_ratio, **_: p * (1 - d_ratio) - k**2 * (k / 3 - d_ratio) / (2 * n * (1 - k)),
        },
    ),
    "table-9": ("C_2", {"C_4": lambda C_2, g, r_ratio, **_: C_2 + (1 - g) * r_ratio**2 / 4}),
    "table-11": (
        "k",
        {
            "j": lambda k, **_: 1 - k / 3,
            "p": lambda k, f_c, f_s, **_: f_c * k / (2 * f_s),
            "C": lambda k, f_c, **_: (f_c * k * (1 - k / 3) / 2) ** -0.5,
        },
    ),
    "table-11b": ("k", {"f_s": lambda f_c, p, k, **_: f_c * k / (2 * p)}),
}


@dataclass
class Sample:
    """A correct table: its rows as printed and unrounded, and the names of its swept inputs and its values."""

    name: str
    printed: list[dict[str, str]]
    true: list[dict[str, float]]
    inputs: list[str]
    values: list[str]

    def unit(self, row: int, value: str) -> Decimal:
        figure = Decimal(self.printed[row][value])
        exponent = figure.adjusted() - 2 if value == "f_s" else int(figure.as_tuple().exponent)
        return Decimal(1).scaleb(exponent)

    def units_out(self, row: int, value: str, text: str) -> float:
        return abs(float(text) - self.true[row][value]) / float(self.unit(row, value))


def sample_of(name: str, folder: Path) -> Sample:
    table = tablegen.load(name)
    table.save(folder / "correct.csv")
    printed = list(csv.DictReader((folder / "correct.csv").read_text().splitlines()))
    values = list(dict.fromkeys(tablegen.check(name, folder / "correct.csv").frame["name"]))
    frame = table.frame.copy()
    inputs = [head for head in frame if head not in (*values, "p_ratio") and frame[head].nunique() > 1]
    if name == "table-11b":
        frame["k"] = tablegen.solve("rectangular", p=frame.p, n=frame.n).k
    return Sample(name, printed, frame.to_dict("records"), inputs, values)


def with_wrong_digit(text: str, chance: random.Random, digits: int = 99) -> str:
    position = chance.choice([index for index, letter in enumerate(text) if letter.isdigit()][:digits])
    return text[:position] + chance.choice("0123456789".replace(text[position], "")) + text[position + 1 :]


def plant(kind: str, sample: Sample, row: int, chance: random.Random) -> dict[str, str]:
    """The cells of the row that the fault changes."""
    value = chance.choice(sample.values)
    text, unit = sample.printed[row][value], sample.unit(row, value)
    digits = 3 if value == "f_s" else 99
    match kind:
        case "truncated":
            return {value: f"{Decimal(sample.true[row][value]).quantize(unit, ROUND_DOWN):f}"}
        case "transposed":
            at = chance.choice(
                [index for index in range(len(text) - 1) if text[index : index + 2].isdigit()][: digits - 1]
            )
            return {value: text[:at] + text[at + 1] + text[at] + text[at + 2 :]}
        case "digit":
            return {value: with_wrong_digit(text, chance, digits)}
        case "decimal-point":
            return {value: f"{Decimal(text).scaleb(chance.choice([-1, 1])):f}"}
        case "neighbour":
            other = row + chance.choice([-1, 1])
            return {value: sample.printed[other][value]} if 0 <= other < len(sample.printed) else {}
        case "rounded-step" if sample.name in FROM_ROUNDED:
            step, formulas = FROM_ROUNDED[sample.name]
            known = sample.true[row] | {step: round(sample.true[row][step], 2)}
            return {
                name: f"{Decimal(formula(**known)).quantize(sample.unit(row, name), ROUND_HALF_UP):f}"
                for name, formula in formulas.items()
            }
        case "input-misread":
            name = chance.choice(sample.inputs)
            return {name: with_wrong_digit(sample.printed[row][name], chance)}
    return {}


SLIPS = ["transposed", "digit", "decimal-point", "neighbour", "input-misread"]
HABITS = ["truncated", "rounded-step"]
KINDS = [*SLIPS, *HABITS]
SCATTERS = (0.0005, 0.001, 0.002, 0.004)


def checked(sample: Sample, rows: list[dict[str, str]], folder: Path) -> list[dict[str, Any]]:
    with (folder / "faulty.csv").open("w", newline="") as stream:
        writer = csv.DictWriter(stream, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return tablegen.check(sample.name, folder / "faulty.csv").frame.to_dict("records")


def habit_trial(
    sample: Sample, kind: str, chance: random.Random, folder: Path, counts: Counter[tuple[str, str]]
) -> None:
    seed = chance.random()  # so that every row has the habit in the same column
    rows = [row | plant(kind, sample, at, random.Random(seed)) for at, row in enumerate(sample.printed)]
    for cell in checked(sample, rows, folder):
        row, name = cell["row"] - 2, cell["name"]
        is_longer = len(cell["printed"]) > len(sample.printed[row][name])  # 10 000 for 9970 has a coarser last place
        if not is_longer and sample.units_out(row, name, cell["printed"]) > 1.5 + 1e-6:
            counts[kind, "beyond"] += 1
            counts[kind, "found"] += cell["verdict"] == "differs"
        if cell["verdict"] != "agrees":
            counts[kind, "seen"] += 1
            counts[kind, "named"] += bool(cell["causes"]) and cell["causes"][0]["kind"] == kind


def scatter_trial(sample: Sample, scatter: float, chance: random.Random, folder: Path) -> list[bool]:
    """For each figure, whether it was given a cause of a misprint's kind."""

    def scattered(at: int, name: str) -> str:
        value = sample.true[at][name] * chance.gauss(1, scatter)
        return f"{Decimal(value).quantize(sample.unit(at, name), ROUND_HALF_UP):f}"

    rows = [
        row | {name: scattered(at, name) for name in sample.values if row[name]}
        for at, row in enumerate(sample.printed)
    ]
    kinds = {*SLIPS, "slipped"}
    return [any(cause["kind"] in kinds for cause in cell["causes"]) for cell in checked(sample, rows, folder)]


def trial(sample: Sample, chance: random.Random, folder: Path, counts: Counter[tuple[str, str]]) -> None:
    rows, planted = [dict(row) for row in sample.printed], {}
    for row in chance.sample(range(len(rows)), max(1, round(SHARE_OF_ROWS * len(rows)))):
        kind = chance.choice(SLIPS)
        for _ in range(20):  # until the fault changes something
            changes = {name: text for name, text in plant(kind, sample, row, chance).items() if text != rows[row][name]}
            if changes:
                rows[row] |= changes
                planted[row] = kind, changes
                break

    flagged: dict[int, list[dict[str, object]]] = {}
    for cell in checked(sample, rows, folder):
        row = cell["row"] - 2
        kind, changes = planted.get(row, ("", {}))
        if kind != "input-misread" and cell["name"] not in changes:
            counts["correct", "figures"] += 1
            counts["correct", "flagged"] += cell["verdict"] != "agrees"
            continue
        if kind != "input-misread" and sample.units_out(row, cell["name"], changes[cell["name"]]) > 1.5 + 1e-6:
            counts[kind, "beyond"] += 1
            counts[kind, "found"] += cell["verdict"] == "differs"
        if cell["verdict"] != "agrees":
            flagged.setdefault(row, []).append(cell)
    for row, (kind, changes) in planted.items():
        if kind == "input-misread" and is_beyond(sample, row, changes):
            counts[kind, "beyond"] += 1
            counts[kind, "found"] += any(cell["verdict"] in ("differs", "undefined") for cell in flagged.get(row, []))
        far_out = [cell for cell in flagged.get(row, []) if cell["verdict"] != "close"]
        if far_out:  # one fault, one vote, cast by the first figure that shows it
            causes = far_out[0]["causes"]
            counts[kind, "seen"] += 1
            counts[kind, "named"] += bool(causes) and causes[0]["kind"] == kind


def is_beyond(sample: Sample, row: int, changes: dict[str, str]) -> bool:
    """Whether a misread input puts any figure of its row beyond the tolerance."""
    inputs = {
        name: text for name, text in (sample.printed[row] | changes).items() if name not in (*sample.values, "p_ratio")
    }
    try:
        results = tablegen.solve(TABLES[sample.name], **inputs).iloc[0]
    except tablegen.InputError:
        return True
    outs = [
        abs(float(sample.printed[row][name]) - results[name]) / float(sample.unit(row, name)) for name in sample.values
    ]
    return not all(out <= 1.5 + 1e-6 for out in outs)


def main() -> int:
    logging.disable(logging.WARNING)
    chance, counts = random.Random(int(sys.argv[1]) if len(sys.argv) > 1 else 1909), Counter[tuple[str, str]]()
    accused: dict[float, list[bool]] = {scatter: [] for scatter in SCATTERS}
    with tempfile.TemporaryDirectory() as name:
        for sample in [sample_of(table, Path(name)) for table in TABLES]:
            for _ in range(COPIES):
                trial(sample, chance, Path(name), counts)
            for kind in HABITS * 3:
                habit_trial(sample, kind, chance, Path(name), counts)
            for scatter in SCATTERS * 3:
                accused[scatter] += scatter_trial(sample, scatter, chance, Path(name))
    for what in ("beyond", "found", "seen", "named"):
        counts["all slips", what] = sum(counts[kind, what] for kind in SLIPS)
    print("| Fault | Found, of those beyond the tolerance | First cause right |\n|---|---|---|")
    for kind in [*SLIPS, "all slips", *HABITS]:
        named, seen = counts[kind, "named"], counts[kind, "seen"]
        print(
            f"| {kind} | {counts[kind, 'found']} of {counts[kind, 'beyond']} | {named} of {seen} ({named / seen:.0%}) |"
        )
    print(f"\nCorrect figures flagged: {counts['correct', 'flagged']} of {counts['correct', 'figures']:,}.")
    print("\n| Scatter | Figures given a misprint's cause |\n|---|---|")
    for scatter, figures in accused.items():
        print(f"| {scatter:.2%} | {sum(figures)} of {len(figures):,} ({sum(figures) / len(figures):.2%}) |")
    all_found = all(counts[kind, "found"] == counts[kind, "beyond"] for kind in KINDS)
    is_fair = not counts["correct", "flagged"] and all(sum(one) < 0.02 * len(one) for one in accused.values())
    return int(not (all_found and is_fair and counts["all slips", "named"] >= 0.9 * counts["all slips", "seen"]))


if __name__ == "__main__":
    sys.exit(main())
