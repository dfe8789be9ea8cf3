"""The pieces of work that speed.py times. Each prepares its input and returns the call to be measured.

`python workloads.py NAME SIZE REPEATS` runs one in a process of its own, and prints its time and memory as JSON.
"""

import contextlib
import io
import itertools
import json
import resource
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import tablegen

Work = Callable[[], Any]
RATIOS = list(range(6, 26, 2))
_RATING = ("calc", "beam-rating", "f_c=650", "f_s=16000", "n=15", "support=simple")
_WARM_UP = 100


def _doubly_inputs(size: int) -> dict[str, Any]:
    uniform = np.random.default_rng(1909).uniform
    ranges = {"p": (0.002, 0.03), "p_prime": (0, 0.03), "d_ratio": (0.05, 0.25), "n": (6, 20)}
    return {name: uniform(*ends, size) for name, ends in ranges.items()}


def doubly_solve(size: int, folder: Path) -> Work:
    inputs, solve = _doubly_inputs(size), tablegen.solve
    return lambda: solve("doubly", **inputs)


def doubly_numpy(size: int, folder: Path) -> Work:
    p, top, a, n = _doubly_inputs(size).values()

    def work() -> Any:
        k = np.sqrt(2 * n * (p + top * a) + n**2 * (p + top) ** 2) - n * (p + top)
        c_c = k / 2 * (1 - k / 3) + n * top * (k - a) * (1 - a) / k
        c_s = p * (1 - a) - k**2 * (k / 3 - a) / (2 * n * (1 - k))
        return k, c_c, c_s, np.where(k > a, p * (1 - k) * (1 - k / 3) / (k - a) + top * (k / 3 - a), np.nan)

    return work


def cracked_by_concreteproperties() -> Callable[[], float]:
    """k of a beam with p .015, p′ .01, d′/d .1 and n 15. The section is built once, outside the timing."""
    from concreteproperties import Concrete, ConcreteSection, SteelBar, add_bar
    from concreteproperties import stress_strain_profile as profiles
    from sectionproperties.pre.library import rectangular_section

    block = profiles.RectangularStressBlock(20, 0.85, 0.85, 0.003)
    concrete = Concrete("concrete", 0, profiles.ConcreteLinear(14_000), "grey", block, 2)
    steel = SteelBar("steel", 0, profiles.SteelElasticPlastic(400, 15 * 14_000, 0.05), "black")
    b, d, cover = 300, 500, 60
    geometry = rectangular_section(d + cover, b, concrete)
    geometry = add_bar(geometry, 0.015 * b * d, steel, b / 2, cover)
    geometry = add_bar(geometry, 0.01 * b * d, steel, b / 2, cover + 0.9 * d)
    section = ConcreteSection(geometry)
    return lambda: section.calculate_cracked_properties().d_nc / d


def cracked_section(size: int, folder: Path) -> Work:
    return cracked_by_concreteproperties()


def _table(figures: int) -> tablegen.Table:
    """Table 12's method, ten columns wide."""
    return tablegen.load("table-12", p=f"1e-5:{figures // len(RATIOS)}e-5:1e-5", n=RATIOS)


def _wide_frame(figures: int) -> Any:
    return _table(figures).frame.pivot(index="p", columns="n", values="k")


def sweep(size: int, folder: Path) -> Work:
    return lambda: tablegen.load("table-12", p=f"1e-7:{size // len(RATIOS)}e-7:1e-7", n=RATIOS).frame


def pdf_weasyprint(size: int, folder: Path) -> Work:
    return lambda: _table(size).save(folder / "table.pdf", engine="weasyprint")


def pdf_plutoprint(size: int, folder: Path) -> Work:
    return lambda: _table(size).save(folder / "table.pdf", engine="plutoprint")


def pdf_to_html(size: int, folder: Path) -> Work:
    import weasyprint

    frame = _wide_frame(size)
    return lambda: weasyprint.HTML(string=frame.to_html(float_format="{:.3f}".format)).write_pdf(folder / "table.pdf")


def html_tablegen(size: int, folder: Path) -> Work:
    return lambda: _table(size).save(folder / "table.html")


def html_styler(size: int, folder: Path) -> Work:
    frame = _wide_frame(size)
    return lambda: (folder / "table.html").write_text(frame.style.format(precision=3).to_html())


def check(size: int, folder: Path) -> Work:
    path = _misprinted_file(size, folder)
    return lambda: tablegen.check("table-12", path)


def check_command(size: int, folder: Path) -> Work:
    """The same check through the command's own entry point, which may tune the garbage collector."""
    return _command("check", "table-12", str(_misprinted_file(size, folder)))


def _roots(rows: int, columns: int, folder: Path) -> Path:
    lines = [["x", *range(10, 10 + columns)]]
    lines += [[x, *(f"{(x * z) ** 0.5:.3f}" for z in lines[0][1:])] for x in range(11, 11 + rows)]
    (path := folder / "roots.csv").write_text("\n".join(",".join(map(str, line)) for line in lines))
    return path


def wide_differences(size: int, folder: Path) -> Work:
    return _command("check", str(_roots(10, size // 10 - 1, folder)), "--differences")


def inferred(size: int, folder: Path) -> Work:
    path = _roots(size // 10, 10, folder)
    return lambda: tablegen.check(path, infer=True)


def too_many_differences(size: int, folder: Path) -> Work:
    return _command("check", str(_roots(size // 1000 + 5, 999, folder)), "--differences")


def _edition(size: int, folder: Path) -> Path:
    """An edition of so many tables. Each has 60 figures, of which the square of its tenth number is misprinted."""
    tables = []
    for table in range(1, size + 1):
        numbers = range(table + 10, table + 30)
        rows = (f"{x:6} {x * x + 70 * (x == numbers[9]):8} {x**3:10} {x**0.5:9.4f}" for x in numbers)
        tables.append("\n".join([f"TABLE {table}. Powers.", "", "Number   Square       Cube      Root", *rows]))
    (book := folder / "book.txt").write_text("\n\n\n".join(tables))
    tablegen.survey(book, edition=(edition := Path(tempfile.mkdtemp(dir=folder))))
    return edition


def edition_opened(size: int, folder: Path) -> Work:
    path = _edition(size, folder)
    return lambda: tablegen.survey(path)


def edition_decided(size: int, folder: Path) -> Work:
    """A decision is saved, and every table is then looked at for the next finding, as the workbench does."""
    from tablegen.edition.edition import decision_on, open_edition

    edition = open_edition(_edition(size, folder))
    waiting = iter(edition.tables())

    def work() -> None:
        table = next(waiting)
        edition.decide(table.name, [decision_on(table, table.open[0], "misprint")])
        edition.tables()

    return work


def schedule_printed(size: int, folder: Path) -> Work:
    return _command(*_RATING, "--from", schedule(str(folder), size))


def schedule_written(size: int, folder: Path) -> Work:
    return _command(*_RATING, "--from", schedule(str(folder), size), "-o", str(folder / "rated.xlsx"))


def _command(*arguments: str) -> Work:
    from tablegen.cli import main

    sys.argv[1:] = arguments

    def work() -> None:
        with contextlib.suppress(SystemExit), contextlib.redirect_stdout(io.StringIO()):
            main()

    return work


def _misprinted_file(size: int, folder: Path) -> Path:
    """A tidy file in which one figure in a hundred has a wrong digit."""
    path = folder / "printed.csv"
    _table(size).save(path)
    lines = path.read_text().splitlines()
    for index in range(50, len(lines), 100):
        lines[index] = lines[index][:-2] + str((int(lines[index][-2]) + 5) % 10) + lines[index][-1]
    path.write_text("\n".join(lines))
    return path


def unnamed(size: int, folder: Path) -> Work:
    """Five constants of balanced beams, with no heads, and with neither the method nor its fixed inputs named."""
    frame = tablegen.solve("balanced", f_c=400 + 5 * np.arange(size // 5), f_s=14_000, n=12).drop(columns=["f_s", "n"])
    frame.round({"k": 3, "j": 3, "p": 4, "R": 1, "C": 3}).to_csv(path := folder / "bare.csv", header=False, index=False)
    return lambda: tablegen.check(path)


def schedule(folder: str, size: int) -> str:
    """A file of beams of many sizes, a third of them with a flange."""
    chance, lines = np.random.default_rng(1909), ["mark,b,d,bar,count,span,t,b_prime"]
    for index in range(size):
        d, bar, count, feet, inches = chance.integers([14, 5, 2, 10, 0], [36, 9, 5, 26, 12])
        b, flange = (48, "4,12") if index % 3 == 0 else (12, ",")
        lines.append(f"B{index},{b},{d},#{bar},{count},{feet} ft {inches} in,{flange}")
    Path(folder, "beams.csv").write_text("\n".join(lines))
    return f"{folder}/beams.csv"


def redraw(size: int, folder: Path) -> Work:
    """The table of the treatise that is this far down their list, with an input changed at each asking."""
    from tablegen.spec.catalogue import treatise_names
    from tablegen.web.server import create_app

    client, name, counts = create_app().test_client(), treatise_names()[size % 7], itertools.count(11)
    query = {
        "table-1": "k=0.0{}:0.6:0.05",
        "table-2": "n=7, 9, {}",
        "table-9": "g=0.05, 0.1, 0.{}, 0.3",
        "table-11": "n=7, {}",
        "table-12": "n=4:7.5:0.5&p=0.00{}:0.03:0.001",
    }.get(name, "n=6.{}")

    def work() -> None:
        assert client.get(f"/tables/{name}?{query.format(next(counts))}").status_code == 200

    work()
    return work


def peak_memory() -> float:
    """Bytes resident at most. Linux's getrusage would report the parent's peak if that were higher."""
    if sys.platform == "linux":
        return 1024 * float(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def measure(name: str, size: int, repeats: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        globals()[name](_WARM_UP, Path(folder))()  # so that neither side's imports are timed
        work, seconds = globals()[name](size, Path(folder)), []
        for _ in range(repeats):
            start = time.perf_counter()
            work()
            seconds.append(time.perf_counter() - start)
        found = {"seconds": min(seconds), "peak": peak_memory()}
        if name == "doubly_solve":
            tracemalloc.start()
            found["frame"] = float(work().memory_usage().sum())
            found["allocated"] = tracemalloc.get_traced_memory()[1]
    return found


if __name__ == "__main__":
    print(json.dumps(measure(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))))
