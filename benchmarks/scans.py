"""Check scanned pages, and count the figures read rightly, the misprints missed and the right figures accused.

    python benchmarks/scans.py

Pages are simulated in whichever period faces are installed. Besides its misprints, each has figures whose leading
point has not printed, and misprints in a tail that is nearly worn away. real_tables.py scores real pages.
"""

import logging
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from itertools import product
from pathlib import Path

import tablegen

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from scanning import STIX, TIGHT, constants, drawn, misprinted, with_gutter_shadow, with_margin_specks, worn

FACES = ["Old Standard TT", "C059", "Nimbus Roman", "EB Garamond", "Linux Libertine O"]
OLD_STYLE = {"EB Garamond", "Linux Libertine O"}
FAULTS = ["Tight rules", "Margin specks", "Gutter shadow"]
MISPRINTS, LOST_POINTS, WORN_TAILS = 6, 2, 1  # on each page


def installed() -> dict[str, Path]:
    faces = {"STIX": STIX}
    for name in FACES if shutil.which("fc-match") else []:
        found = subprocess.run(["fc-match", "-f", "%{family}|%{file}", name], capture_output=True, text=True).stdout
        if found.startswith(name):
            faces[name] = Path(found.split("|")[1])
    return faces


def simulated_page(path: Path, face: str, font: Path, dots: int, seed: int, fault: str = "") -> Counter[str]:
    chance = random.Random(seed)
    n, first = chance.choice([10, 12, 15, 18]), chance.randrange(10, 30)
    rows = constants(n, [(first + 5 * step) / 10_000 for step in range(36)])
    cells = list(product(range(len(rows)), (1, 2)))
    chosen = chance.sample(cells, MISPRINTS + WORN_TAILS + LOST_POINTS)
    planted, tails, points = chosen[: MISPRINTS + WORN_TAILS], chosen[:WORN_TAILS], chosen[-LOST_POINTS:]
    for row, column in planted:
        text = rows[row][column]
        is_in_the_tail = (row, column) in tails
        rows[row][column] = text[:-1] + str((int(text[-1]) + 5) % 10) if is_in_the_tail else misprinted(text, chance)
    shown = [["p", "k", "j"], *(row[:3] for row in rows)]
    for row, column in points:
        shown[row + 1][column] = rows[row][column].removeprefix(".")
    faint = {(row + 1, column) for row, column in tails}
    is_tight = fault == "Tight rules"
    is_ruled = chance.random() < 0.6 or is_tight
    page = drawn(shown, "TABLE 12", font, dots, is_ruled, face in OLD_STYLE, faint, TIGHT if is_tight else 0.9)
    page = with_margin_specks(page, seed) if fault == "Margin specks" else page
    page = worn(page, seed, chance.uniform(-2, 2), dots)
    (with_gutter_shadow(page) if fault == "Gutter shadow" else page).save(path)
    frame = tablegen.check("rectangular", path, n=n).frame
    tally = Counter(figures=len(cells), misprints=len(planted))
    if len(frame) != len(cells):
        return tally + Counter(lost_pages=1)
    for cell, verdict in zip(cells, frame.verdict, strict=True):
        tally["judged"] += verdict not in ("unreadable", "unconfirmed")
        tally["missed"] += cell in planted and verdict in ("agrees", "close")
        tally["named"] += cell in planted and verdict == "differs"
        tally["accused"] += cell not in planted and verdict == "differs"
    return tally


def simulated(folder: Path) -> None:
    print("| Face or fault | Figures | Judged | Misprints | Called `differs` | Passed | Right figures accused |")
    print("|---|---|---|---|---|---|---|")
    rows: dict[str, Counter[str]] = {}
    for seed, ((face, font), dots) in enumerate(product(installed().items(), (150, 200, 300))):
        rows[face] = rows.get(face, Counter()) + simulated_page(folder / f"{seed}.png", face, font, dots, seed)
    for seed, (fault, (face, font)) in enumerate(product(FAULTS, installed().items()), start=100):
        rows[fault] = rows.get(fault, Counter()) + simulated_page(folder / f"{seed}.png", face, font, 200, seed, fault)
    for name, tally in {**rows, "All": sum(rows.values(), Counter())}.items():
        counts = (tally[key] for key in ("figures", "judged", "misprints", "named", "missed", "accused"))
        lost = f" ({tally['lost_pages']} pages cut wrongly)" if tally["lost_pages"] else ""
        print(f"| {name}{lost} | {' | '.join(map(str, counts))} |")


def command(*arguments: object) -> tuple[float, float]:
    """Seconds, and the most megabytes that any command so far has taken."""
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "tablegen", *map(str, arguments)], capture_output=True)
    return time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024


def many_pages(folder: Path) -> None:
    rows = constants(15, [step / 2000 for step in range(2, 42)])
    pages = [worn(drawn([["p", "k", "j", "kj/2"], *rows], dots=300), seed, dots=300) for seed in range(10)]
    for count in (1, 10):
        pages[0].save(folder / "pages.tif", save_all=True, append_images=pages[1:count])
        seconds, megabytes = command("check", "rectangular", folder / "pages.tif", "--set", "n=15")
        print(f"{count} page(s) of 160 figures: {seconds:.1f} s, {megabytes:.0f} MB")


def main() -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        many_pages(Path(scratch))
        simulated(Path(scratch))


if __name__ == "__main__":
    main()
