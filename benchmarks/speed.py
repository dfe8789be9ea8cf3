"""Measure tablegen beside its rivals and beside itself, as ratios in one run. Exits 1 if a target is missed.

pip install ".[benchmark]"
python benchmarks/speed.py
"""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from typing import NamedTuple

import workloads

import tablegen

MILLION = 1_000_000


class Result(NamedTuple):
    work: str
    ratio: float
    bound: str
    target: float
    detail: str

    @property
    def is_met(self) -> bool:
        return self.ratio <= self.target if self.bound == "at most" else self.ratio >= self.target


Measure = Callable[[], dict[str, float]]


def workload(name: str, size: int, repeats: int = 1) -> Measure:
    command = [sys.executable, workloads.__file__, name, str(size), str(repeats)]
    return lambda: json.loads(subprocess.run(command, capture_output=True, check=True).stdout)


def process(*arguments: str) -> Measure:
    def measure() -> dict[str, float]:
        start = time.perf_counter()
        subprocess.run([sys.executable, *arguments], capture_output=True, check=True)
        return {"seconds": time.perf_counter() - start}

    return measure


def best(*measures: Measure, rounds: int = 3) -> list[dict[str, float]]:
    """The least of each figure over fresh processes. The sides take turns, so that a slow spell falls on both."""
    by_round = [[measure() for measure in measures] for _ in range(rounds)]
    return [{key: min(run[key] for run in runs) for key in runs[0]} for runs in zip(*by_round, strict=True)]


def times(work: str, above: float, below: float, bound: str, target: float) -> Result:
    return Result(work, above / below, bound, target, f"{above:.3g} s / {below:.3g} s")


def memory(work: str, above: float, below: float, target: float) -> Result:
    return Result(work, above / below, "at most", target, f"{above / 1e6:.0f} MB / {below / 1e6:.0f} MB")


def results() -> Iterator[Result]:
    ours, bare = best(workload("doubly_solve", MILLION, 7), workload("doubly_numpy", MILLION, 7), rounds=7)
    yield times("solve, a million points: time over bare numpy's", ours["seconds"], bare["seconds"], "at most", 1.5)
    yield memory("solve, a million points: memory over the frame's", ours["allocated"], ours["frame"], 2)

    if find_spec("concreteproperties"):
        theirs, each = workload("cracked_section", 1, 7)()["seconds"], ours["seconds"] / MILLION
        yield times("one cracked section: concreteproperties' time over ours", theirs, each, "at least", 50_000)
        # It takes the top bar's area out of the concrete, so that this steel counts n − 1 times.
        k = tablegen.solve("doubly", p=0.015, p_prime=0.01 * 14 / 15, d_ratio=0.1, n=15).k[0]
        their_k = workloads.cracked_by_concreteproperties()()
        yield Result(
            "one cracked section: difference in k", abs(k - their_k), "at most", 1e-4, f"{k:.5f}, {their_k:.5f}"
        )
    else:
        print('concreteproperties is left out; install it with: pip install ".[benchmark]"', file=sys.stderr)

    pdf, pluto, rival = best(*(workload(f"pdf_{way}", 10_000) for way in ("weasyprint", "plutoprint", "to_html")))
    yield times(
        "PDF of 10,000 figures, by PlutoPrint: to_html's time over ours",
        rival["seconds"],
        pluto["seconds"],
        "at least",
        20,
    )
    yield times("PDF of 10,000 figures: to_html's time over ours", rival["seconds"], pdf["seconds"], "at least", 4)
    yield memory("PDF of 10,000 figures: our memory over to_html's", pdf["peak"], rival["peak"], 0.5)

    html, rival = best(workload("html_tablegen", 100_000), workload("html_styler", 100_000))
    yield times("HTML of 100,000 figures: Styler's time over ours", rival["seconds"], html["seconds"], "at least", 4)

    show, pandas = best(process("-m", "tablegen", "show", "12"), process("-c", "import pandas"), rounds=7)
    yield times("show 12: time over that of importing pandas", show["seconds"], pandas["seconds"], "at most", 2.5)

    with tempfile.TemporaryDirectory() as folder:
        builds = [
            process("-m", "tablegen", "build", "-o", folder, "--engine", one) for one in ("weasyprint", "plutoprint")
        ]
        builds += [process("-m", "tablegen", "build", "-o", folder, "--units", units) for units in ("si", "kgf")]
        weasy, pluto, *metric, imports = best(
            *builds, process("-c", "import weasyprint, matplotlib.figure, pandas, jinja2")
        )
    for units, book in zip(("si", "kgf"), metric, strict=True):
        yield times(
            f"build --units {units}: time over the default's", book["seconds"], weasy["seconds"], "at most", 1.05
        )
    yield times("build: time over that of importing four libraries", weasy["seconds"], imports["seconds"], "at most", 5)
    yield times("build by PlutoPrint: the same", pluto["seconds"], imports["seconds"], "at most", 4.5)

    yield times(
        "finding the method of 500 figures: time over 3 s", workload("unnamed", 500, 3)()["seconds"], 3, "at most", 1
    )
    yield times(
        "finding the law of 500 figures: time over 1 s", workload("inferred", 500, 3)()["seconds"], 1, "at most", 1
    )
    for work, name, size, seconds in [
        ("refusing a million figures by differences", "too_many_differences", MILLION, 5),
        ("opening an edition of 100 tables", "edition_opened", 100, 3),
        ("a decision in it", "edition_decided", 100, 0.5),
    ]:
        yield times(f"{work}: time over {seconds} s", workload(name, size, 3)()["seconds"], seconds, "at most", 1)
    with tempfile.TemporaryDirectory() as folder:
        files = "--from", workloads.schedule(folder, 10_000), "-o", f"{folder}/rated.csv"
        (rated,) = best(process("-m", "tablegen", "calc", "beam-rating", "f_c=650", "f_s=16000", "n=15", *files))
    yield times("a schedule of 10,000 beams: time over 5 s", rated["seconds"], 5, "at most", 1)
    slowest = max(workload("redraw", place, 5)()["seconds"] for place in range(7))
    yield times("redrawing the slowest table in the browser: time over 0.3 s", slowest, 0.3, "at most", 1)

    scaled = [
        ("sweep", "sweep", MILLION, 7),
        ("PDF", "pdf_weasyprint", 10_000, 2),
        ("check, from Python", "check", 10_000, 5),
        ("check, as a command", "check_command", 10_000, 5),
        ("differences, of ten rows", "wide_differences", 1_000, 5),
        ("a schedule, printed", "schedule_printed", 2_000, 3),
        ("a schedule, written", "schedule_written", 2_000, 3),
    ]
    for label, name, size, rounds in scaled:
        small, large = best(workload(name, size), workload(name, 10 * size), rounds=rounds)
        work = f"{label}, {10 * size:,} over {size:,}"
        yield times(f"{work}: time", large["seconds"], small["seconds"], "at most", 12)
        yield memory(f"{work}: memory", large["peak"], small["peak"], 12)


def main() -> int:
    print("| Work | Ratio | Target | Measured |\n|---|---|---|---|")
    missed = 0
    for result in results():
        ratio = f"{result.ratio:,.0f}" if result.ratio > 100 else f"{result.ratio:.3g}"
        verdict = "" if result.is_met else " (missed)"
        print(f"| {result.work} | {ratio}{verdict} | {result.bound} {result.target:,g} | {result.detail} |", flush=True)
        missed += not result.is_met
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main())
