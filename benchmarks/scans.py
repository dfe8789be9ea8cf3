"""Check scanned pages, and count the figures read rightly, the misprints missed and the right figures accused.

    python benchmarks/scans.py [FOLDER]

Pages are simulated in whichever period faces are installed. FOLDER may hold real pages, each with a transcription of
the same name that ends in .txt. Where Tesseract is installed, its reading of each page is scored too.
"""

import logging
import random
import re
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
from scanning import STIX, constants, drawn, misprinted, worn

FACES = ["Old Standard TT", "C059", "Nimbus Roman", "EB Garamond", "Linux Libertine O"]
OLD_STYLE = {"EB Garamond", "Linux Libertine O"}
MISPRINTS = 6  # on each page


def installed() -> dict[str, Path]:
    faces = {"STIX": STIX}
    for name in FACES if shutil.which("fc-match") else []:
        found = subprocess.run(["fc-match", "-f", "%{family}|%{file}", name], capture_output=True, text=True).stdout
        if found.startswith(name):
            faces[name] = Path(found.split("|")[1])
    return faces


def found_anywhere(wanted: list[str], text: str) -> int:
    return (Counter(wanted) & Counter(figures_in(text))).total()


def figures_in(text: str) -> list[str]:
    """Those of two digits or more that are no part of a fraction, without a leading zero."""
    found = re.findall(r"(?<![\d./-])\d*\.?\d+(?![\d/]|-\d)", text)
    return [re.sub(r"^0\.", ".", one) for one in found if len(one) > 1]


def by_tesseract(path: Path) -> str:
    if not shutil.which("tesseract"):
        return ""
    return subprocess.run(["tesseract", path, "-", "--psm", "6"], capture_output=True, text=True).stdout


def simulated_page(path: Path, face: str, font: Path, dots: int, seed: int) -> Counter[str]:
    chance = random.Random(seed)
    n, first = chance.choice([10, 12, 15, 18]), chance.randrange(10, 30)
    rows = constants(n, [(first + 5 * step) / 10_000 for step in range(36)])
    planted = chance.sample(list(product(range(len(rows)), (1, 2))), MISPRINTS)
    for row, column in planted:
        rows[row][column] = misprinted(rows[row][column], chance)
    rows = [row[:3] for row in rows]
    page = drawn([["p", "k", "j"], *rows], "TABLE 12", font, dots, chance.random() < 0.6, face in OLD_STYLE)
    worn(page, seed, chance.uniform(-2, 2), dots).save(path)
    frame = tablegen.check("rectangular", path, n=n).frame
    cells = list(product(range(len(rows)), (1, 2)))
    printed = [rows[row][column] for row, column in cells]
    tally = Counter(figures=len(cells), misprints=MISPRINTS, tesseract=found_anywhere(printed, by_tesseract(path)))
    if len(frame) != len(cells):
        return tally + Counter(lost_pages=1)
    for cell, text, read, verdict in zip(cells, printed, frame.printed, frame.verdict, strict=True):
        tally["read"] += read == text
        tally["missed"] += cell in planted and verdict in ("agrees", "close")
        tally["named"] += cell in planted and verdict == "differs"
        tally["accused"] += cell not in planted and verdict == "differs"
    return tally


def simulated(folder: Path) -> None:
    print("| Face | Figures | Read rightly | By Tesseract | Misprints | Called `differs` | Read as right | Accused |")
    print("|---|---|---|---|---|---|---|---|")
    rows: dict[str, Counter[str]] = {}
    for seed, ((face, font), dots) in enumerate(product(installed().items(), (150, 200, 300))):
        rows[face] = rows.get(face, Counter()) + simulated_page(folder / f"{seed}.png", face, font, dots, seed)
    for name, tally in {**rows, "All": sum(rows.values(), Counter())}.items():
        counts = (tally[key] for key in ("figures", "read", "tesseract", "misprints", "named", "missed", "accused"))
        lost = f" ({tally['lost_pages']} pages cut wrongly)" * bool(tally["lost_pages"])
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


def real(folder: Path, scratch: Path) -> None:
    print("| Page | Figures | Read rightly | By Tesseract | Seconds |\n|---|---|---|---|---|")
    for page in sorted(one for one in folder.glob("*.png") if one.with_suffix(".txt").exists()):
        wanted = figures_in(page.with_suffix(".txt").read_text("utf-8", "replace"))
        seconds, _ = command("read", page, "-o", scratch / "grid.csv")
        ours = (scratch / "grid.csv").read_text("utf-8")
        counts = f"{len(wanted)} | {found_anywhere(wanted, ours)} | {found_anywhere(wanted, by_tesseract(page))}"
        print(f"| {page.name} | {counts} | {seconds:.1f} |")


def main() -> None:
    logging.disable(logging.WARNING)
    with tempfile.TemporaryDirectory() as scratch:
        many_pages(Path(scratch))
        simulated(Path(scratch))
        for folder in sys.argv[1:]:
            real(Path(folder), Path(scratch))


if __name__ == "__main__":
    main()
