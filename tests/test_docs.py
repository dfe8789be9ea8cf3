"""The manual's examples run, and what it copies from the code is up to date."""

import doctest
import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest
import typer
from helpers import OURS, ROOT, TREATISE

from tablegen.basics import limits
from tablegen.cli import app
from tablegen.solvers import SOLVERS
from tablegen.spec import schema

PAGES = {path.name: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


@pytest.mark.parametrize("page", [name for name, text in PAGES.items() if "```console" in text])
def test_commands(page, run):
    shutil.copytree(ROOT / "docs", "docs")
    for language, file, body in re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```", PAGES[page], re.M | re.S):
        if file:
            Path(file).parent.mkdir(exist_ok=True)
            Path(file).write_text(body, "utf-8")
        for example in re.split(r"^\$ ", body, flags=re.M)[1:] if language == "console" else []:
            command, *shown = example.splitlines()
            result = run(*shlex.split(command)[1:])
            printed = [line.split() for line in (result.err + result.out).replace("\\", "/").splitlines()]
            assert [line for line in result.err.splitlines() if line not in shown] == []
            assert [line for line in shown if line.split() not in printed] == [], result.out


def test_python():
    outcome = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False, optionflags=doctest.ELLIPSIS)
    assert outcome.attempted and not outcome.failed


def test_the_methods_page_is_not_stale():
    methods = runpy.run_path(str(ROOT / "docs" / "write_methods.py"))["methods"]()
    assert PAGES["methods.md"] == methods, "run docs/write_methods.py"
    assert methods.count("Evidence:\n\n- ") == len(SOLVERS)


def test_every_limit_flag_and_key_is_described():
    for limit in (value for value in vars(limits).values() if isinstance(value, limits.Limit)):
        assert f"| {limit.most:,} | {limit.counted}" in PAGES["limits.md"]
    for command in typer.main.get_command(app).commands.values():
        for flag in (flag for parameter in command.params for flag in parameter.opts if flag.startswith("-")):
            assert f"`{flag}" in PAGES["commands.md"] + PAGES["checking.md"]
    for section in (schema.SpecFile, schema.Layout, schema.Value, schema.Chart, schema.Example):
        assert [key for key in section.model_fields if not re.search(rf"[`\[]{key}[`\]]", PAGES["specs.md"])] == []
    assert f"the {len(TREATISE + OURS)} ready tables and the {len(SOLVERS)} solvers" in PAGES["README.md"]


def test_links_lead_somewhere():
    for name, text in PAGES.items():
        folder = ROOT if name == "README.md" else ROOT / "docs"
        assert [
            link
            for link in re.findall(r'(?:\]\(|src=")([^)#"]+)', text)
            if not (link.startswith("https:") or (folder / link).exists())
        ] == []
