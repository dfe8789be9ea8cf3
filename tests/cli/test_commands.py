"""The commands, and what they leave on disk."""

import json
import os
import signal
import subprocess
import sys
import time
from importlib.metadata import version
from pathlib import Path

import pytest
from helpers import OURS, TREATISE

from tablegen.solvers import SOLVERS

COMMAND = [sys.executable, "-m", "tablegen"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


def contents(folder="output"):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_list(run):
    assert all(f"  {name} " in run("list").out for name in [*TREATISE, *OURS, *SOLVERS])
    assert "II.6  k = sqrt(2 * n * p + (n * p)**2) - n * p" in run("list", "rectangular").out
    assert run("list", "table-13").refused("Did you mean")


def test_calc_shows_formula_figures_and_result(run):
    text = run("calc", "balanced", "f_c=650", "f_s=16 ksi", "n=15").out
    assert "(II.2)\n  k = 1 / (1 + f_s / (n * f_c))\n    = 1 / (1 + 16000 / (15 * 650))\n    = 0.378641\n" in text
    assert "= 107.527 psi" in text


def test_calc_where_a_result_is_undefined(run):
    arguments = ["calc", "doubly", "p=.001", "p_prime=0", "d_ratio=.3", "n=15"]
    record = json.loads(run(*arguments, "--json").out)
    assert (record["k"], record["C_s_prime"]) == (pytest.approx(0.030225**0.5 - 0.015), None)
    assert "is undefined. The top steel is not in compression" in run(*arguments).out


def test_calc_says_which_material_governs(run):
    arguments = ["calc", "safe-load", "d=4", "span=10 ft", "f_c=650", "f_s=16000", "n=15"]
    assert ["The concrete governs." in run(*arguments, f"p={p}").out for p in (0.004, 0.012)] == [False, True]


def test_calc_needs_one_value_of_each_input(run):
    assert run("calc", "rectangular", "p=.01").refused("no value for n")
    assert run("calc", "rectangular", "p=.01", "n=12,15").refused("one value of each")


def test_a_setting_goes_to_the_tables_that_have_the_input(run):
    assert run("build", "1", "12", "--format", "md", "--set", "n=12").code == 0
    assert {name: b"adapted" in text for name, text in contents().items()} == {"table-1.md": False, "table-12.md": True}
    assert run("build", "1", "9", "--set", "n=12").refused("none of the tables")


@pytest.mark.parametrize(
    "arguments",
    [
        ["12", "absent.toml"],
        ["12", "--format", "csv,doc"],
        ["12", "--paper", "a5"],
        ["12", "--set", "n=12", "--set", "p=.01", "--format", "csv,svg"],  # fails after the CSV file is made
    ],
)
def test_a_failed_build_leaves_earlier_outputs_whole(run, arguments):
    run("build", "12", "--format", "csv", "--set", "n=9")
    before = contents()
    assert run("build", *arguments).refused()
    assert contents() == before


def test_a_file_held_open_changes_nothing(run, monkeypatch):
    run("build", "12", "--format", "csv,md,json")
    before, replace = contents(), Path.replace

    def as_on_windows(source, target):
        if "table-12.md" in (source.name, Path(target).name):
            raise PermissionError(13, "Permission denied")
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    assert run("build", "12", "--format", "csv,md,json", "--set", "n=9").refused("table-12.md", "holds it open")
    assert contents() == before


def test_a_folder_that_cannot_be_written(run, write):
    assert run("build", "12", "--format", "csv", "-o", write("a file") / "inside").refused("cannot be written")


def test_without_pango_plutoprint_makes_the_pdf():
    pytest.importorskip("plutoprint")
    Path("weasyprint.py").write_text("print('noise'); raise OSError('cannot load library libpango-1.0-0')")
    result = subprocess.run([*COMMAND, "build", "12", "--format", "pdf"], capture_output=True, text=True)
    assert (result.returncode, result.stderr, result.stdout.count("\n"), list(contents())) == (
        0,
        "",
        1,
        ["table-12.pdf"],
    )


def test_with_neither_engine_the_other_formats_are_written():
    Path("weasyprint.py").write_text("print('noise'); raise OSError('cannot load library libpango-1.0-0')")
    Path("plutoprint.py").write_text("import its_missing_part")
    result = subprocess.run([*COMMAND, "build", "12"], capture_output=True, text=True)
    assert (result.returncode, sorted(contents())) == (2, ["table-12.csv", "table-12.html"])
    assert "Pango" in result.stderr and "its_missing_part" in result.stderr and "noise" not in result.stdout


@pytest.mark.parametrize(("figure", "code"), [(".418", 0), (".481", 1)])
def test_a_closed_pipe_leaves_the_verdict_as_it_is(write, figure, code):
    command = [*COMMAND, "check", "12", write(f"p,n,k\n.01,15,{figure}")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", code)


def test_a_read_only_file_is_left_as_it_is(run):
    Path("table-1.csv").write_text("mine")
    Path("table-1.csv").chmod(0o444)
    assert run("build", "1", "--format", "md,csv", "-o", ".").refused("table-1.csv", "read-only")
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("table-1.csv", "mine")]


def test_version_and_names_in_any_case(run):
    assert run("--version").out == f"tablegen {version('tablegen')}\n"
    assert run("list", "T-Beam").out == run("list", "t-beam").out
    assert run("show", "Slab-Loads").out == run("show", "slab-loads").out


def test_help_imports_nothing_heavy():
    result = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("| ")[2].strip() for line in result.stderr.splitlines()}
    assert "build" in result.stdout and "typer" in imported
    assert not imported & {
        "numpy",
        "pandas",
        "scipy",
        "matplotlib",
        "weasyprint",
        "pint",
        "pydantic",
        "gmpy2",
        "jinja2",
    }


LONG_BUILD = [*COMMAND, "build", "12", "--format", "csv", "--set", "p=1e-7:0.19:1e-7"]


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_an_interrupt_leaves_no_half_written_file(run, name):
    run("build", "12", "--format", "csv")
    before = contents()
    process = subprocess.Popen(
        LONG_BUILD, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    )
    while not list(Path("output").glob(".*.tmp")):
        assert process.poll() is None
        time.sleep(0.02)
    process.send_signal(getattr(signal, name))
    assert b"Traceback" not in process.communicate()[1]
    assert (process.returncode, contents()) == (130, before)


@posix_only
def test_long_work_shows_progress_on_a_terminal():
    ours, theirs = os.openpty()
    with subprocess.Popen(LONG_BUILD, stderr=theirs, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(theirs)
        seen = b""
        while b"Sweeping table-12" not in seen:
            seen += os.read(ours, 1000)  # raises if the command ends first
        process.terminate()
    os.close(ours)
    assert process.returncode == 130


def test_building_twice_gives_the_same_bytes(pango):
    for seed in "12":
        arguments = ["build", "11b", "--book", "Twice", "--format", "pdf,html,csv,xlsx,json,md,tex,svg,png", "-o", seed]
        subprocess.run([*COMMAND, *arguments], check=True, env=os.environ | {"PYTHONHASHSEED": seed})
    first, second = contents("1"), contents("2")
    assert len(first) == 11 and [name for name in first if first[name] != second[name]] == []
