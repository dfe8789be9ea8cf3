"""One table of an edition, checked again from what is saved, and what is still open in it."""

import logging
import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from tablegen.basics import limits
from tablegen.basics.textfile import decode
from tablegen.checker.judging.findings import Finding
from tablegen.checker.options import options_for
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.corrections import Correction, corrections_of, doubts_of
from tablegen.checker.request import Request
from tablegen.checker.survey.summary import Surveyed
from tablegen.checker.unaided import check_unaided
from tablegen.edition.cells import Cells
from tablegen.edition.decisions import BETWEEN_CELLS, Decided, decided
from tablegen.edition.schema import CheckKeys, Decision, TableFile
from tablegen.edition.store import Store
from tablegen.errors import InputError, located, unknown
from tablegen.reading.corrections import Place
from tablegen.reading.rows import Sheet
from tablegen.solvers import SOLVERS
from tablegen.spec.catalogue import built_in, open_either, spec_of
from tablegen.spec.model import Spec
from tablegen.spec.toml import parse_toml

log = logging.getLogger(__name__)

OWN_SPECS = "specs/"


@dataclass(frozen=True)
class Checked:
    """A table of an edition, known by the `name` of its files. A `failure` says why it has no outcome."""

    name: str
    file: TableFile
    cells: Cells
    decided: Decided
    outcome: Outcome | None = None
    failure: str = ""

    @cached_property
    def open(self) -> list[Correction]:
        """The findings that are not settled, and the figures that a scan or a failing region puts in doubt."""
        if not (outcome := self.outcome):
            return []
        every = corrections_of(outcome) + doubts_of(outcome)
        unsettled = (one for one in every if one.cells[0].place not in self._settled)
        return sorted(unsettled, key=lambda one: one.cells[0].place)

    @cached_property
    def surveyed(self) -> Surveyed:
        """As a survey lists it. A figure that has been corrected is still given as it was printed."""
        description, size = self.file.description, (self.file.size[0], self.file.size[1])
        if not self.outcome:
            return Surveyed(description, size, self.failure, name=self.name)
        table = Surveyed.of(self.outcome, description, size, self.open)
        cells = list(map(self._with_decision, table.record["cells"], self.outcome.findings))
        record = table.record | {"cells": cells, "passed": table.is_tested and not self.open}
        return replace(table, record=record, name=self.name)

    def _with_decision(self, record: dict[str, Any], finding: Finding) -> dict[str, Any]:
        if not (decision := self._settled.get(finding.figure.entry.cell.place)):
            return record if finding in self._open_findings else record | {"finding": None}
        made = {"kind": decision.kind, "right": decision.right or None, "note": decision.note}
        return record | {"printed": decision.printed.replace(BETWEEN_CELLS, " "), "finding": None, "decision": made}

    @cached_property
    def _open_findings(self) -> set[Finding]:
        return {finding for one in self.open for finding in one.findings}

    @cached_property
    def _settled(self) -> dict[Place, Decision]:
        return self.decided.at("misprint", "stands")

    @property
    def is_scanned(self) -> bool:
        return any(row.is_scanned for row in self.cells.rows)

    @property
    def disputed(self) -> list[Decision]:
        """The editor's corrections that the check would fault in their turn."""
        corrected = self.decided.at("misprint")
        faulted = (one.figure.entry.cell.place for one in self.outcome.findings if one.grade) if self.outcome else ()
        return [corrected[place] for place in faulted if place in corrected]


def checked(name: str, file: TableFile, cells: Cells, store: Store) -> Checked:
    table = Checked(
        name, file, cells, decided(Sheet(cells.within(file.description.place), cut=file.cut), file.decisions)
    )
    if not table.decided.corrected.rows:
        return replace(table, failure=file.failure or "its lines hold no cells.")
    try:
        return replace(table, outcome=_outcome(table.decided.corrected, file, store))
    except InputError as error:
        return replace(table, failure=str(error).removeprefix(": "))
    except Exception:  # One strange table must not close the whole edition to its editor.
        log.exception("Table %s could not be checked.", name)
        return replace(table, failure="tablegen failed on it.")


def _outcome(sheet: Sheet, file: TableFile, store: Store) -> Outcome:
    check = file.check
    options = options_for(
        tolerance=check.tolerance or None, units=check.units or None, decimal=file.decimal_mark or None
    )
    options = replace(options, description=file.description)
    if check.against or check.formulas:
        return Request.of(spec_for(check, store), check.formulas, False, check.set, options).run([sheet], "")
    if check.differences or check.laws is None:
        return check_unaided([sheet], "", options, laws=not check.differences)
    outcome = check_unaided([sheet], "", options, laws=[keys.law for keys in check.laws])
    has_lost_a_law = len(outcome.laws or ()) < len(check.laws)  # A corrected head gives its field another symbol.
    return check_unaided([sheet], "", options, laws=True) if has_lost_a_law else outcome


def spec_for(check: CheckKeys, store: Store) -> Spec | None:
    """One of ours by its name, or one that the edition holds. No other file is ever opened."""
    if check.against.startswith(OWN_SPECS):
        with located(check.against):
            return spec_of(check.against.removeprefix(OWN_SPECS).removesuffix(".toml"), own_spec_keys(check, store))
    if check.against and check.against not in (*built_in(), *SOLVERS):
        raise unknown("table or solver", check.against, [*built_in(), *SOLVERS])
    return open_either(check.against, check.units or None, check.set) if check.against else None


def own_spec_file(name: str) -> str:
    return OWN_SPECS + re.sub(r"[/\\:]", "_", name.removesuffix(".toml")) + ".toml"


def own_spec_keys(check: CheckKeys, store: Store) -> dict[str, Any]:
    if (data := store.read(check.against)) is None:
        raise InputError("the edition does not have this spec. Put it there, or choose another method.")
    limits.SPEC_BYTES.enforce(len(data))
    return parse_toml(decode(data, check.against))
