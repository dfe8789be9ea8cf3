"""The repository's own rules."""

import ast

import pytest
from helpers import ROOT, TREATISE, saved

import tablegen

# Each may import only those before it.
LAYERS = [
    *("errors", "basics", "formula", "solvers", "engine", "spec", "reading", "inputs", "compute", "layout"),
    *("render", "checker", "edition", "schedule", "publishing", "web", "api", "__init__", "cli", "__main__"),
]


@pytest.mark.parametrize("name", TREATISE)
def test_the_committed_csv_files_are_not_stale(name):
    fresh = saved(tablegen.load(name), "csv").read_text()
    assert (ROOT / "output" / f"{name}.csv").read_text() == fresh, "run `tablegen build`, and commit output/"


def test_imports_point_one_way():
    for path in (ROOT / "tablegen").rglob("*.py"):
        layer = path.relative_to(ROOT / "tablegen").parts[0].removesuffix(".py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("tablegen"):
                for name in node.module.split(".")[1:2] or [alias.name for alias in node.names]:
                    assert LAYERS.index(name) <= LAYERS.index(layer), f"{path.name} imports {name}"
