"""A survey from any way in: of a book alone, of a book into its edition, or of an edition as it is saved."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from tablegen.basics import limits
from tablegen.basics.textfile import read_bytes
from tablegen.checker.options import Options
from tablegen.checker.survey import whole_book
from tablegen.checker.survey.summary import Survey
from tablegen.edition.checking import own_spec_file
from tablegen.edition.making import make, method_of, require_room
from tablegen.edition.schema import CheckKeys
from tablegen.edition.store import Folder
from tablegen.errors import InputError
from tablegen.solvers import SOLVERS
from tablegen.spec.catalogue import Target, built_in, open_either


def survey(
    data: bytes | str, source: str, targets: Sequence[Target], options: Options, edition: Path | None, **how: Any
) -> Survey:
    """`how` says how to read the book: its encoding, sheet and pages."""
    specs = [open_either(target) for target in targets]
    if edition is None:
        return whole_book.survey(data, source, specs, options, **how)
    if edition.exists() and not edition.is_dir():
        raise InputError(f"{edition}: it is a file, and an edition is a folder. Choose another name.")
    require_room(store := Folder(edition))
    files = {
        spec.name: read_bytes(Path(str(target)), limits.SPEC_BYTES)
        for target, spec in zip(targets, specs, strict=True)
        if Path(str(target)).is_file() and (str(target).endswith(".toml") or spec.name not in (*built_in(), *SOLVERS))
    }
    made = make(
        store,
        Path(source).name,
        data.encode() if isinstance(data, str) else data,
        whole_book.checked_tables(data, source, specs, options, **how),
        partial(method_of, given={name: CheckKeys(against=own_spec_file(name)) for name in files}),
        {own_spec_file(name): content for name, content in files.items()},
    ).survey()
    used = {table.against for table in made.tables}
    return replace(made, unused_specs=[spec.name for spec in specs if spec.name not in used])
