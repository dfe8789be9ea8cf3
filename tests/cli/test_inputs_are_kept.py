"""No command writes over a file that it read, whatever the file is called."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import tablegen

SQUARES = "x,y\n" + "".join(f"{x},{x * x}\n" for x in range(1, 13))
SPEC = 'format = 1\ntitle = "Squares"\n[inputs]\nx = 3\n[formulas]\ny = "x**2"\n'
SCHEDULE = "b,d,A_s\n12,22,2\n"

# The file's name and content, and a command that reads IN and writes OUT.
COMMANDS = [
    ("t.html", SQUARES, "check IN --differences --report OUT"),
    ("t.html", SQUARES, "check IN --formula y=x**2 --report OUT"),
    ("t.html", SQUARES, "survey IN --report OUT"),
    ("t.csv", SQUARES, "read IN -o OUT"),
    ("t.csv", SCHEDULE, "calc beam-capacity f_c=650 f_s=16000 n=15 --from IN -o OUT"),
    ("t.html", SPEC, "calc IN --report OUT"),
    ("t.toml", SQUARES, "new --formula y=x**2 OUT --like IN"),
]


def other_name(name, how):
    path = Path(name)
    other = path.with_stem("other")
    if how in ("link", "hard link"):
        (os.symlink if how == "link" else os.link)(path, other)
        return other
    Path("folder").mkdir()
    return {"same": path, "absolute": path.absolute(), "roundabout": Path("folder/..", path)}[how]


@pytest.mark.parametrize("how", ["same", "absolute", "roundabout", "link", "hard link"])
@pytest.mark.parametrize(("name", "content", "command"), COMMANDS, ids=[command for *_, command in COMMANDS])
def test_a_command_refuses_to_write_over_its_input(run, name, content, command, how):
    Path(name).write_text(content)
    result = run(*command.replace("IN", name).replace("OUT", str(other_name(name, how))).split())
    assert result.refused("left as it is") and Path(name).read_text() == content


def test_a_file_that_is_read_through_a_link(run):
    Path("t.html").write_text(SQUARES)
    assert run("check", other_name("t.html", "link"), "--differences", "--report", "t.html").refused("left as it is")


def test_a_build_keeps_its_spec_and_its_templates(run):
    Path("mine.csv").write_text(SPEC)
    assert run("build", "mine.csv", "--format", "md,csv", "-o", ".").refused("mine.csv", "left as it is")
    Path("screen.toml").write_text(SPEC)
    Path("screen.html").write_text("{{ document.title }}")
    assert run("build", "screen.toml", "--format", "html", "--templates", ".", "-o", ".").refused("screen.html")
    assert sorted(path.name for path in Path().iterdir()) == ["mine.csv", "screen.html", "screen.toml"]


def test_a_file_on_standard_input():
    Path("t.csv").write_text(SQUARES)
    with Path("t.csv").open() as stream:
        done = subprocess.run([sys.executable, "-m", "tablegen", "read", "-", "-o", "t.csv"], stdin=stream)
    assert done.returncode == 2


def test_python_keeps_the_file_that_was_checked():
    Path("t.html").write_text(SQUARES)
    with Path("t.html").open() as stream, pytest.raises(tablegen.InputError, match="left as it is"):
        tablegen.check(stream, differences=True).save("t.html")
    assert Path("t.html").read_text() == SQUARES
