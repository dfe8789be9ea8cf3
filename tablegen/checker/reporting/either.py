"""The reports of a check, whether it used a formula or differences."""

from collections.abc import Callable
from typing import Any, NamedTuple

from tablegen.checker.differences import report as differences
from tablegen.checker.differences.outcome import Smoothness
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import errata, records, report
from tablegen.layout.document import Document


class Reports(NamedTuple):
    """Each is made only when it is called for."""

    passed: bool
    text: Callable[[], str]
    record: Callable[[], dict[str, Any]]
    errata: Callable[[], Document]


def reports_on(outcome: Outcome | Smoothness, shows_all: bool = False) -> Reports:
    if isinstance(outcome, Smoothness):
        return Reports(
            outcome.passed,
            lambda: differences.to_text(outcome, shows_all=shows_all),
            lambda: differences.to_record(outcome),
            lambda: differences.errata_document(outcome),
        )
    return Reports(
        outcome.passed,
        lambda: report.to_text(outcome, shows_all=shows_all),
        lambda: records.to_record(outcome),
        lambda: errata.errata_document({outcome.source: outcome}, lists_close=shows_all),
    )
