"""Past a limit the refusal comes at once. Each case runs under a cap on memory and processor time."""

import io
import os
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pytest

import tablegen

resource = pytest.importorskip("resource")


def capped(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_DATA, (400 * 2**20,) * 2)

    command, environment = [sys.executable, "-m", "tablegen", *arguments], os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    return subprocess.run(command, capture_output=True, text=True, preexec_fn=cap, env=environment)


def assert_refused(result, phrase):
    assert result.returncode == 2 and "limit of" in result.stderr and phrase in result.stderr, result.stderr[-500:]


def formula(text):
    return f'[inputs]\nx = 2\n[formulas]\ny = "{text}"'


def grid(x, y, layout=""):
    axes = [f"inputs.{name} = {{ from = 1, to = {end}, step = 1 }}" for name, end in [("x", x), ("y", y)]]
    return "\n".join([*axes, 'formulas.z = "x * y"', layout])


SPECS = {
    "grid points": grid(10**6, 10**6),
    "10^18 grid points": grid("1e200", 2),
    "numbers in a frame": grid(4000, 5000, "\n".join(f'formulas.z{i} = "x"' for i in range(30))),
    "typeset figures": grid(4000, 4000),
    "panels": grid(2, 5000, 'layout.rows = ["x"]'),
    "columns": grid(2, 5000, 'layout.columns = ["y"]'),
    "bytes in a spec": "#" * 1_000_001,
    "inputs and formulas": "\n".join(f'formulas.z{i} = "1"' for i in range(101)),
    "characters in a formula": formula("x+" * 600 + "x"),
    "levels of nesting": formula("(" * 250 + "x" + ")" * 250),
    "as a power": formula("9**9**9**9"),
    "characters in a number": formula("1" * 61),
    "power of ten": formula("1e999999999"),
    "places": formula("x") + "\n[values]\ny = { places = 1000000000 }",
}


@pytest.mark.parametrize("limit", SPECS)
def test_a_spec_past_a_limit(spec, limit):
    assert_refused(capped("build", spec(SPECS[limit])), limit)


def test_a_power_that_only_grows_when_it_is_worked_is_undefined(spec):
    result = capped("show", spec(formula("(x * 9)**(x * 9)**(x * 9)**(x * 9)")))
    assert result.returncode == 0 and "no finite, real value" in result.stdout


def test_a_huge_file_of_figures(write):
    assert_refused(capped("check", "12", write(b"1" * 20_000_001)), "bytes of printed figures")
    assert_refused(capped("check", "12", write(b"p,n,k\n" + b"," * 10_000_000)), "cells")


def test_too_many_figures_to_check(write):
    heads = ",".join(f"n={n}" for n in range(1, 1000))
    assert_refused(capped("check", "12", write(f"p,{heads}\n" + ".01,.4\n" * 1002)), "figures to check")


def test_a_small_workbook_that_unpacks_to_a_huge_one(write):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive, archive.open("xl/workbook.xml", "w") as member:
        member.writelines([b" " * 10**6] * 101)
    assert_refused(capped("check", "12", write(stream.getvalue(), ".xlsx")), "unpacked")


def test_a_workbook_with_one_far_off_cell():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "p", 1
    book.save("far.xlsx")
    assert_refused(capped("check", "12", "far.xlsx"), "cells in a sheet")


def test_a_grid_that_is_all_in_doubt_is_refused_at_once():
    radii = np.linspace(30, 90, 1_100_000)
    with pytest.raises(tablegen.InputError, match="points in doubt"):
        tablegen.solve("flat-slab-moments", r_0=24, r_1=radii, r=radii, w=2, q=200, g=0.1)
