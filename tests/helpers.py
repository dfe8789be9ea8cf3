import csv
import os
import re
from decimal import Decimal
from itertools import cycle, product
from pathlib import Path

import tablegen

ROOT = Path(__file__).parent.parent
TREATISE = ["table-1", "table-2", "table-8", "table-9", "table-11", "table-11b", "table-12"]
OURS = sorted({path.stem for path in (ROOT / "table_specs").glob("*.toml")} - set(TREATISE))


def usually(few, many):
    """The suite tries a few seeded variants of each rule. benchmarks/seeded.py has it try many."""
    return many if os.environ.get("TABLEGEN_EVERY_SEED") else few


def point(solver, **inputs):
    return tablegen.solve(solver, **inputs).iloc[0]


def saved(table, extension, **style):
    path = Path(f"saved.{extension}")
    table.save(path, **style)
    return path


def csv_rows(table):
    return list(csv.DictReader(saved(table, "csv").read_text().splitlines()))


def numbers_in(text):
    """Every number in a text that is set as the book sets them, as a program would write it."""
    text = re.sub(r"(?<=\d)\u00a0(?=\d{3})", "", text).replace("−", "-")
    return re.findall(r"-?\d+(?:\.\d+)?", text)


def half_away(fraction, places):
    """An exact fraction, rounded in whole-number arithmetic."""
    units = (2 * abs(fraction) * 10**places + 1) // 2
    return f"{Decimal(units if fraction >= 0 else -units).scaleb(-places):f}"


def crossed(cases, variants):
    """Each case with one of the variants in turn, or with every one of them for benchmarks/seeded.py."""
    return list(usually(zip(cases, cycle(variants)), product(cases, variants)))
