"""A whole survey, from the bytes of a book to its summary."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from tablegen.checker.options import Options
from tablegen.checker.survey.any_method import check_by_what_fits
from tablegen.checker.survey.summary import Survey, summarised
from tablegen.checker.survey.tables import Found, tables_in
from tablegen.errors import InputError
from tablegen.spec.model import Spec


def checked_tables(
    data: bytes | str, source: str, specs: Sequence[Spec], options: Options, **how: Any
) -> Iterator[Found]:
    """`how` says how to read the book: its encoding, sheet and pages."""
    if len({spec.name for spec in specs}) < len(specs):
        raise InputError("two of the specs have the same name, so the list could not tell them apart. Rename one.")
    return tables_in(data, source, partial(check_by_what_fits, specs=specs, options=options), **how)


def survey(data: bytes | str, source: str, specs: Sequence[Spec], options: Options, **how: Any) -> Survey:
    return summarised(source, checked_tables(data, source, specs, options, **how), [spec.name for spec in specs])
