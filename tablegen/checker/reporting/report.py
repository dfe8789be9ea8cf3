"""The outcome of a check in words."""

import math

from tablegen.basics.decimals import plain_text, rounded_text
from tablegen.checker.explaining.patterns import Pattern
from tablegen.checker.judging.findings import Finding
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.notes import BINDING_HEADS, binding_rows, fitted_sentence, lines_text, reading_notes
from tablegen.errors import counted, listing

_LIKELY = 0.6
_MOST_SHOWN = 30
_MOST_PATTERNS = 12
_AS_GRAVE_AS = 0.05  # the error that an unreadable figure ranks with
_PHRASES = {
    "agrees": ("agrees", "agree"),
    "close": ("is close", "are close"),
    "differs": ("differs", "differ"),
    "unreadable": ("is unreadable", "are unreadable"),
    "undefined": ("is undefined", "are undefined"),
}


def tally(outcome: Outcome) -> str:
    return tally_of(outcome.summary, sum(finding.is_unsafe for finding in outcome.findings))


def tally_of(summary: dict[str, int], unsafe: int = 0) -> str:
    """Such as 'Of 18 figures, 17 agree and 1 differs.'"""
    total = sum(summary.values())
    counts = [f"{count:,} {_PHRASES[verdict][count > 1]}" for verdict, count in summary.items() if count]
    warning = f"; {unsafe:,} {'errs' if unsafe == 1 else 'err'} on the unsafe side" if unsafe else ""
    return f"Of {counted(total, 'figure')}, {listing(counts)}{warning}."


def fit_sentence(outcome: Outcome) -> str:
    fits = "; ".join(map(str, outcome.fits))
    return f"The table may have been worked for other inputs: {fits}." if fits else ""


def verdict_sentences(outcome: Outcome) -> str:
    """The tally, what was not compared and any input that was fitted, as a page opens with them."""
    omitted = omitted_text(outcome)
    return " ".join(filter(None, [tally(outcome), omitted and f"{omitted}.", fitted_sentence(outcome)]))


def omitted_text(outcome: Outcome) -> str:
    count = len(outcome.transcript.omissions)
    return f"{counted(count, 'other figure')} not compared" if count else ""


def pattern_sentence(pattern: Pattern) -> str:
    figures = [finding.figure for finding in pattern.findings]
    names, columns = dict.fromkeys(one.name for one in figures), {one.column.position + 1 for one in figures}
    column = f" in column {min(columns)}" if len(columns) == 1 else ""
    lines = lines_text([one.line for one in figures])
    return f"{len(figures):,} figures of {listing(names)}{column}, {lines}: {pattern.text}."


def single_findings(outcome: Outcome) -> list[Finding]:
    """Those that do not agree, and are no part of a fault that runs through many."""
    in_patterns = {finding for pattern in outcome.patterns for finding in pattern.findings}
    return [finding for finding in outcome.disagreements if finding not in in_patterns]


def worst(findings: list[Finding], count: int) -> list[Finding]:
    """The gravest of the findings, in the order of the file, but with those that are only close last."""

    def gravity(finding: Finding) -> tuple[bool, float]:
        return finding.verdict != "close", finding.error if finding.error >= 0 else _AS_GRAVE_AS

    chosen = set(sorted(findings, key=gravity, reverse=True)[:count])
    return sorted((finding for finding in findings if finding in chosen), key=lambda one: one.verdict == "close")


def inputs_text(outcome: Outcome, finding: Finding) -> str:
    """The inputs that the file gives beside or above the figure, as it gives them."""
    entries = outcome.transcript.points[finding.figure.point].in_table
    return ", ".join(f"{name} = {entry.text or '?'}" for name, entry in entries.items())


def computed_text(finding: Finding) -> str:
    """Two digits further than the figure was printed."""
    if finding.correct is None or math.isnan(finding.computed):
        return "no value"
    digits = len(finding.correct.as_tuple().digits) + 2
    return rounded_text(finding.computed, digits) if digits <= 8 else plain_text(finding.correct)


def verdict_text(finding: Finding) -> str:
    if math.isnan(finding.distance) or finding.verdict == "unreadable":
        return finding.verdict
    size = abs(finding.distance)
    units = f"{size:,.0f}" if 10 <= size < 1e12 else f"{size:.2g}"
    share = finding.error
    per_cent = f" ({rounded_text(100 * share, 2)}%)" if share < 1e4 else ""
    side = ", on the unsafe side" if finding.is_unsafe else ""
    direction = "high" if finding.distance > 0 else "low"
    return f"{finding.verdict}, {units} {'unit' if units == '1' else 'units'}{per_cent} {direction}{side}"


def explanations(finding: Finding, *, with_kinds: bool = False) -> list[str]:
    causes = [
        ("Likely" if cause.likelihood >= _LIKELY else "Possibly")
        + (f" ({cause.kind})" if with_kinds else "")
        + f": {cause.text}."
        for cause in finding.causes
    ]
    return [*filter(None, [finding.remark]), *causes]


def to_text(outcome: Outcome, title: str = "", *, shows_all: bool = False) -> str:
    omitted = f" ({omitted_text(outcome)})".removesuffix(" ()")
    lines = [
        f"{title or outcome.source}, against {outcome.spec.name}{omitted}: {tally(outcome)}",
        fitted_sentence(outcome),
        fit_sentence(outcome),
    ]
    for pattern in outcome.patterns[: None if shows_all else _MOST_PATTERNS]:
        lines.append(f"  {pattern_sentence(pattern)}")
        lines += [f"      The worst is {_finding_text(outcome, one)}" for one in worst(pattern.findings, not shows_all)]
    shown = (
        worst(outcome.disagreements, len(outcome.findings))
        if shows_all
        else worst(single_findings(outcome), _MOST_SHOWN)
    )
    for finding in shown:
        lines.append(f"  {_finding_text(outcome, finding)}")
        lines += [f"      {text}" for text in explanations(finding, with_kinds=True)]
    if rest := len(outcome.disagreements) - len(shown):
        lines.append(f"Not listed singly: {rest:,}. To see every figure, add --all, --json or --report FILE.")
    return "\n".join(filter(None, lines + _binding_lines(outcome) + reading_notes(outcome)))


def _binding_lines(outcome: Outcome) -> list[str]:
    rows = [BINDING_HEADS, *binding_rows(outcome)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _finding_text(outcome: Outcome, finding: Finding) -> str:
    figure, inputs = finding.figure, inputs_text(outcome, finding)
    printed = " ".join(figure.entry.text.split())[:60]
    return (
        f"{figure.place}: {figure.name}{f' at {inputs}' if inputs else ''}: printed {printed}, "
        f"computed {computed_text(finding)}: {verdict_text(finding)}"
    )
