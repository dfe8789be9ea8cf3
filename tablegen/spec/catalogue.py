"""Finding a spec from what the user calls it: a built-in name, a path or a solver."""

import os
import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from tablegen.basics.resources import TABLE_SPECS
from tablegen.basics.units import SYSTEMS, system_named
from tablegen.errors import InputError, located, unknown
from tablegen.solvers import SOLVERS, solver_named
from tablegen.spec.model import Spec
from tablegen.spec.other_units import keys_in
from tablegen.spec.resolve import resolve
from tablegen.spec.schema import FORMAT
from tablegen.spec.toml import read_toml

Target = str | int | os.PathLike[str]

_BESIDE_THE_TABLE = ("chart", "example", "drawing", "language", "decimal", "wording", *SYSTEMS)
# Tables that were once specs of their own, with the table and the units that each name now stands for.
FORMER_NAMES = {"table-11-si": ("table-11", "si")}


@cache
def built_in() -> dict[str, dict[str, Any]]:
    """The contents of each shipped spec: the treatise's in their order, then ours."""
    found = {path.stem: read_toml(path) for path in sorted(TABLE_SPECS.glob("*.toml"))}

    def order(name: str) -> tuple[float, int]:
        source = found[name].get("source", {})
        return source.get("table", float("inf")), source.get("part", 0)

    return {name: found[name] for name in sorted(found, key=order)}


def treatise_names() -> list[str]:
    return [name for name, data in built_in().items() if "source" in data]


def spec_path(target: Target) -> Path:
    """The file behind a built-in name such as 'table-12' or '12', or the path itself."""
    if not isinstance(target, str | int | os.PathLike):
        raise InputError(f"a {type(target).__name__} is not a table. Give a name such as 'table-12', or a spec's path.")
    if not isinstance(target, os.PathLike):
        target = str(target)
        for name in (target.lower(), f"table-{target.lower()}"):
            if name in built_in() or name in FORMER_NAMES:
                return TABLE_SPECS / f"{name}.toml"
        if target.lower() in SOLVERS and not Path(target).is_file():
            raise InputError(f"'{target}' is a solver, not a table. Start a spec with: tablegen new {target} my.toml")
        if not re.search(r"[./\\]", target) and not os.path.isfile(target):  # noqa: PTH113 (Path raises on long names)
            raise InputError(f"{unknown('table', target, built_in())} Or give the path of a spec file.")
    return Path(target)


def keys_of(target: Target, units: str | None = None) -> dict[str, Any]:
    """The keys of a built-in table or a spec file, in these units or else in its own."""
    path = spec_path(target)
    with located(_name_of(path)):
        if path.parent != TABLE_SPECS:
            return in_units(path.stem, read_toml(path), units)
        name, usual_units = FORMER_NAMES.get(path.stem, (path.stem, None))
        return in_units(name, built_in()[name], units or usual_units)


def in_units(name: str, keys: dict[str, Any], units: str | None) -> dict[str, Any]:
    return keys_in(system_named(units), resolve(name, keys), keys) if units else keys


def open_table(target: Target, units: str | None = None) -> Spec:
    path, keys = spec_path(target), keys_of(target, units)
    with located(_name_of(path)):
        return spec_of(path.stem, keys)


def _name_of(path: Path) -> str | Path:
    return path.stem if path.parent == TABLE_SPECS else path


def spec_of(name: str, data: dict[str, Any]) -> Spec:
    """A copy of a treatise's spec is that table only for as long as nobody edits the table itself."""

    def table_in(keys: dict[str, Any]) -> dict[str, Any]:
        return {key: value for key, value in keys.items() if key not in beside and value}

    spec = resolve(name, data)
    has_units = any(term.unit.label for term in spec.terms.values())  # A table of ratios is the same in every system.
    beside = _BESIDE_THE_TABLE if has_units else (*_BESIDE_THE_TABLE, "units")
    return replace(spec, is_treatise="source" in data and table_in(data) in map(table_in, built_in().values()))


def open_solver(name: str, units: str | None = None, given: Iterable[str] = ()) -> Spec:
    """A solver as a spec with no values yet for its inputs. Those to be `given` may choose among its alternatives."""
    solver = solver_named(name)
    keys = {"format": FORMAT, "title": solver.title, "solver": solver.name, "units": units or "us"}
    return replace(resolve(solver.name, keys, given), is_bare_solver=True)


def is_solver(target: Target) -> bool:
    """Whether a name is that of a solver. A file of that name outranks it."""
    return isinstance(target, str) and target.lower() in SOLVERS and not Path(target).is_file()


def open_either(target: Target, units: str | None = None, given: Iterable[str] = ()) -> Spec:
    """A table or a solver. Without `units`, a table has its own."""
    if isinstance(target, str):
        if target.lower() in SOLVERS:
            return open_solver(target, units, given)
        try:
            spec_path(target)
        except InputError:
            raise unknown("table or solver", target, [*built_in(), *SOLVERS]) from None
    return open_table(target, units)
