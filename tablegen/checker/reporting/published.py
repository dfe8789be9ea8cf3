"""Checking the figures that we have from the printed treatise."""

from dataclasses import dataclass
from typing import Any

from tablegen.basics.resources import PUBLISHED
from tablegen.basics.richtext import roman
from tablegen.checker.check import run_check
from tablegen.checker.judging.findings import VERDICTS
from tablegen.checker.options import options_for
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import records, report
from tablegen.checker.reporting.errata import findings_blocks
from tablegen.layout.document import Article, Listing
from tablegen.layout.model import Paragraph
from tablegen.reading.files import read_sheets
from tablegen.spec.catalogue import open_solver
from tablegen.spec.toml import read_toml


@dataclass(frozen=True)
class Published:
    title: str
    remark: str
    outcome: Outcome


def check_published() -> list[Published]:
    checks = []
    for entry in read_toml(PUBLISHED / "index.toml")["check"]:
        spec = open_solver(entry["solver"])
        options = options_for(mapping=entry.get("map"), tolerance=entry.get("tolerance"))
        data = (PUBLISHED / entry["file"]).read_bytes()
        outcome = run_check(read_sheets(data, entry["file"]), entry["file"], spec, entry.get("inputs", {}), options)
        checks.append(Published(entry["title"], entry.get("remark", ""), outcome))
    return checks


def published_text(checks: list[Published], shows_all: bool) -> str:
    counts = _summary(checks)
    verdict = f"The treatise's printed figures: {report.tally_of(counts)}"
    parts = [
        report.to_text(check.outcome, f"{check.title} ({check.outcome.source})", shows_all=shows_all)
        + f"\n{check.remark}"
        for check in checks
    ]
    return "\n\n".join([verdict, *(part.strip() for part in parts)])


def published_record(checks: list[Published]) -> dict[str, Any]:
    """Shaped like one check's record, with each entry saying which set it is from."""

    def tagged(check: Published, entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [{"check": check.title, "file": check.outcome.source, **record} for record in entries]

    return {
        "summary": _summary(checks),
        "cells": [cell for check in checks for cell in tagged(check, records.cell_records(check.outcome))],
        "better_fit": [fit for check in checks for fit in tagged(check, records.fit_records(check.outcome))],
    }


def published_article(checks: list[Published]) -> Article:
    preface = (
        "We have few of the treatise’s printed figures: those that its examples quote, and its tables of tests. "
        "A model copied them from a scan, misreadings included, and each is here set against its recomputed value. "
        "A figure agrees within half a unit of its last place. It is close within one and a half, or within the "
        "per cent stated. The figures are quoted in the treatise’s own units. "
        "Lines are those of the files that come with tablegen."
    )
    blocks: list[Paragraph | Listing] = [Paragraph("", roman(preface))]
    for check in checks:
        fraction = check.outcome.options.tolerance.fraction
        allowance = f"Close is within {float(100 * fraction):g}%." if fraction else ""
        sentences = [report.tally(check.outcome), allowance, check.remark]
        blocks += [
            Paragraph(check.title, roman(" ".join(filter(None, sentences)))),
            *findings_blocks(check.outcome, lists_close=True),
        ]
    return Article("Appendix B. The Treatise’s Printed Figures, Checked", blocks)


def _summary(checks: list[Published]) -> dict[str, int]:
    return {verdict: sum(check.outcome.summary[verdict] for check in checks) for verdict in VERDICTS}
