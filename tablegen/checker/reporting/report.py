"""The outcome of a check in words."""

import math
from collections.abc import Iterator
from decimal import ROUND_UP, Decimal

from tablegen.basics.decimals import plain_text, rounded_text
from tablegen.checker.confirming.regions import Region
from tablegen.checker.explaining.patterns import Pattern
from tablegen.checker.judging.findings import Finding
from tablegen.checker.labels.alternatives import Alternative
from tablegen.checker.laws.wording import law_sentence
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.notes import BINDING_HEADERS, binding_rows, fitted_sentence, lines_text, reading_notes
from tablegen.checker.transcribing.restyling import parts_of, written_like
from tablegen.errors import counted, listing, quoted, some_of

_LIKELY = 0.6  # A cause that is less probable than this is only called possible.
_MAX_FINDINGS_SHOWN = 30  # About a screenful.
_MAX_PATTERNS_SHOWN = 12
_MAX_DIGITS_SHOWN = 8  # A longer figure is a program's output, and two more digits would tell the reader nothing.
_MAX_LABELS_SHOWN = 4  # Those nearest to the figure. The line's number has already placed it.
_LONGEST_CELL = 60  # Characters.
_LARGEST_SHOWN_IN_FULL = 1e12  # Units of the last place. A greater distance is given with an exponent.
_LARGEST_SHARE_SHOWN = 1e4  # Beyond a million per cent, the share says nothing more.
_PHRASES = {
    "agrees": ("agrees", "agree"),
    "close": ("is close", "are close"),
    "differs": ("differs", "differ"),
    "unreadable": ("is unreadable", "are unreadable"),
    "undefined": ("is undefined", "are undefined"),
    "unconfirmed": ("is unconfirmed", "are unconfirmed"),
    "smooth": ("is smooth", "are smooth"),
    "suspect": ("is suspect", "are suspect"),
    "untested": ("is untested", "are untested"),
}


def method_text(outcome: Outcome) -> str:
    if outcome.against:
        return f"against {outcome.spec.name}"
    if outcome.laws:
        return "against laws taken from its own figures, which cannot show the whole table to be wrong"
    has_totals = any(finding.is_judged for finding in outcome.findings)
    return "by its totals and differences, with no formula" if has_totals else "by differences, with no formula"


def law_sentences(outcome: Outcome) -> list[str]:
    """Each law, and then the fields that have none."""
    if outcome.laws is None:
        return []
    called, with_laws = outcome.transcript.called, {law.name for law in outcome.laws}
    sentences = [law_sentence(law, called, *outcome.fit_of(law)) for law in outcome.laws]
    names = dict.fromkeys(one.figure.name for one in outcome.findings if not one.figure.is_a_label)
    lawless = [called(name) for name in names if name not in with_laws]
    return sentences + [f"No law was found for {some_of(lawless)}, so differences were used."] * bool(lawless)


def tally(outcome: Outcome) -> str:
    return tally_of(outcome.summary, sum(finding.is_unsafe for finding in outcome.findings))


def tally_of(summary: dict[str, int], unsafe: int = 0) -> str:
    """Such as 'Of 18 figures, 17 agree and 1 differs.'"""
    total = sum(summary.values())
    counts = [f"{count:,} {_PHRASES[verdict][count > 1]}" for verdict, count in summary.items() if count]
    warning = f"; {unsafe:,} {'errs' if unsafe == 1 else 'err'} on the unsafe side" if unsafe else ""
    return f"Of {counted(total, 'figure')}, {listing(counts)}{warning}." if counts else "It has no figures."


def fit_sentence(outcome: Outcome) -> str:
    fits = "; ".join(map(str, outcome.fits))
    return f"The table may have been calculated for other inputs: {fits}." if fits else ""


def verdict_sentences(outcome: Outcome) -> str:
    """What a page opens with: the headline, what was not compared, and any input that was fitted."""
    omitted = omitted_text(outcome)
    return " ".join(filter(None, [headline(outcome), omitted and f"{omitted}.", fitted_sentence(outcome)]))


def headline(outcome: Outcome) -> str:
    """The tally, with every other reason for which the check fails."""
    sentences = [tally(outcome)]
    for region in (region for region in outcome.regions if region.extent == "table"):
        sentences.insert(0, f"It could not be read as this table, because {region.why}.")
    if count := len(outcome.wrong_labels):
        sentences.append(
            f"{counted(count, 'label')} {'does not fit its' if count == 1 else 'do not fit their'} figures."
        )
    if count := len(outcome.left_out):
        sentences.append(f"The check is incomplete, because it left out {counted(count, 'figure')} of the table.")
    return " ".join(sentences)


def group_sentences(outcome: Outcome) -> list[str]:
    """One sentence for each wrong label and each unconfirmed region."""
    labels = [label_sentence(outcome, choice) for choice in outcome.wrong_labels]
    return labels + [_region_sentence(outcome, region) for region in outcome.regions]


def label_sentence(outcome: Outcome, choice: Alternative) -> str:
    entry, name = choice.label.entry, outcome.transcript.called(choice.label.name)
    if entry.is_carried:
        printed = f"In {choice.label.findings[0].figure.place}, the label for {name} is blank"
    else:
        printed = f"In {entry.cell.row.place}, the label for {name} reads {quoted(' '.join(entry.cell.text.split()))}"
    return f"{printed}, but its figures fit {name} = {choice.text}. They are judged at that value."


def _region_sentence(outcome: Outcome, region: Region) -> str:
    if region.extent == "table":
        return "No figure is blamed. Either the table follows another formula, or its parts are not as listed below."
    return f"Unconfirmed, {_figures_text(outcome, region.findings)}: {region.why}."


def omitted_text(outcome: Outcome) -> str:
    count = len(outcome.transcript.omissions)
    return f"{counted(count, 'other figure')} not compared" if count else ""


def pattern_sentence(outcome: Outcome, pattern: Pattern) -> str:
    return f"{_figures_text(outcome, pattern.findings)}: {pattern.text}."


def _figures_text(outcome: Outcome, findings: list[Finding]) -> str:
    """Such as '8 figures of k in column 3, lines 2 to 9'."""
    figures = [finding.figure for finding in findings]
    names = dict.fromkeys(outcome.transcript.called(figure.name) for figure in figures)
    columns = {figure.column.position + 1 for figure in figures}
    column = f" in column {min(columns)}" if len(columns) == 1 else ""
    lines = lines_text([figure.line for figure in figures])
    return f"{counted(len(figures), 'figure')} of {listing(names)}{column}, {lines}"


def single_findings(outcome: Outcome, *, with_close: bool = False) -> list[Finding]:
    """The failing figures that are not rough, and are not reported as part of a pattern or a region."""
    grouped = {finding for pattern in outcome.patterns for finding in pattern.findings}
    grouped.update(finding for region in outcome.regions for finding in region.findings)
    singles = [finding for finding in outcome.disagreements if finding not in grouped]
    return singles if with_close else [finding for finding in singles if not (finding.passes or finding.is_rough)]


def rough_sentence(outcome: Outcome, *, offers_a_flag: bool = True) -> str:
    """Sums up the rough figures. A tolerance is offered only if it would pass them all and no other that differs."""
    rough = [finding.error for finding in outcome.findings if finding.is_rough]
    if not rough:
        return ""
    per_cent = float(Decimal(100 * max(rough)).quantize(Decimal("0.1" if max(rough) > 0.001 else "0.01"), ROUND_UP))
    others = [finding.error for finding in outcome.findings if finding.verdict == "differs" and not finding.is_rough]
    subject = counted(len(rough), "other") if others else f"{len(rough):,} that {'differ' if rough[1:] else 'differs'}"
    sentence = f"{subject} {'are' if rough[1:] else 'is'} within {per_cent:g}%, as slide-rule work is."
    takes_a_tolerance = offers_a_flag and outcome.against
    is_safe = takes_a_tolerance and all(100 * error > per_cent for error in others)
    return f"{sentence} --tolerance {per_cent:g}% would count only those as close." if is_safe else sentence


def worst(findings: list[Finding], count: int) -> list[Finding]:
    """The most serious of the findings: errors, suspects and doubts, and then those that are rough or close."""

    def seriousness(finding: Finding) -> tuple[bool, ...]:
        return (
            finding.grade == "error",
            bool(finding.grade),
            not finding.passes,
            not finding.is_rough,
            finding.is_judged,
        )

    return sorted(findings, key=lambda finding: (seriousness(finding), share_out(finding)), reverse=True)[:count]


def faults_in_order(outcome: Outcome) -> list[Pattern]:
    """The faults that run through many figures, worst first."""
    return sorted(outcome.patterns, key=lambda pattern: -worst(pattern.findings, 1)[0].error)


def inputs_text(outcome: Outcome, finding: Finding) -> str:
    """The inputs that the file gives beside or above the figure, as it gives them."""
    entries = outcome.transcript.points[finding.figure.point].in_table
    labels = [f"{outcome.transcript.called(name)} = {_short(entry.text) or '?'}" for name, entry in entries.items()]
    return ", ".join(labels if outcome.against else labels[-_MAX_LABELS_SHOWN:])


def what_text(outcome: Outcome, finding: Finding) -> str:
    """Such as 'Area at Diameter = 7'."""
    name = outcome.transcript.called(finding.figure.name)
    if finding.figure.is_a_label:
        return f"the label of {name}"
    return " at ".join(filter(None, [name, inputs_text(outcome, finding)]))


def _short(text: str) -> str:
    return " ".join(text.split())[:_LONGEST_CELL]


def evidence_text(outcome: Outcome, finding: Finding) -> str:
    """A sentence that says what the figure was set against."""
    if finding.correct is None or math.isnan(finding.computed):
        return ""
    if finding.standard_error:
        return f"Its neighbours suggest {computed_text(finding)}."
    law = next((law for law in outcome.laws or [] if law.name == finding.figure.name), None)
    source = "The formula" if outcome.against else "The table’s own law" if law else "Addition"
    return f"{source} gives {computed_text(finding)}."


def computed_text(finding: Finding) -> str:
    """The true value, to two digits more than the figure was printed.

    A suggestion is no finer than the figure. Nor is a value in two parts, since 4.13 degrees would be read as 4° 13′.
    """
    entry = finding.figure.entry
    if (finding.standard_error or parts_of(entry)) and finding.correct is not None:
        return written_like(entry, finding.correct)
    if finding.correct is None or math.isnan(finding.computed):
        return "no value"
    if finding.computed == float(finding.correct) and finding.correct == int(finding.correct):
        return plain_text(finding.correct)
    digits = len(finding.correct.as_tuple().digits) + 2
    return rounded_text(finding.computed, digits) if digits <= _MAX_DIGITS_SHOWN else plain_text(finding.correct)


def verdict_text(finding: Finding) -> str:
    if math.isnan(finding.distance) or not finding.is_judged:
        return finding.verdict
    size = abs(finding.distance)
    units = f"{size:,.0f}" if 10 <= size < _LARGEST_SHOWN_IN_FULL else f"{size:.2g}"
    share = finding.error
    per_cent = f" ({rounded_text(100 * share, 2)}%)" if share < _LARGEST_SHARE_SHOWN else ""
    side = ", on the unsafe side" if finding.is_unsafe else ""
    direction = "high" if finding.distance > 0 else "low"
    qualifier = " (rough)" if finding.is_rough else " (suspect)" if finding.grade == "suspect" else ""
    verdict = finding.verdict + qualifier
    return f"{verdict}, {units} {'unit' if units == '1' else 'units'}{per_cent} {direction}{side}"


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
        f"{title or outcome.source}, {method_text(outcome)}{omitted}: {headline(outcome)}",
        *law_sentences(outcome),
        fitted_sentence(outcome),
        fit_sentence(outcome),
    ]
    shown = (
        worst([finding for finding in outcome.disagreements if finding.verdict != "unconfirmed"], len(outcome.findings))
        if shows_all
        else worst(single_findings(outcome), _MAX_FINDINGS_SHOWN)
    )
    standing_out = [finding for finding in shown if finding.grade]
    lines += findings_lines(outcome, standing_out)
    lines += [f"  {sentence}" for sentence in group_sentences(outcome)[: None if shows_all else _MAX_FINDINGS_SHOWN]]
    for pattern in faults_in_order(outcome)[: None if shows_all else _MAX_PATTERNS_SHOWN]:
        lines.append(f"  {pattern_sentence(outcome, pattern)}")
        if not shows_all:
            lines.append(f"      The worst is {_finding_text(outcome, worst(pattern.findings, 1)[0])}")
    lines += [*findings_lines(outcome, shown[len(standing_out) :]), rough_sentence(outcome)]
    if rest := len(outcome.disagreements) - outcome.summary.get("unconfirmed", 0) - len(shown):
        lines.append(f"Not listed singly: {rest:,}. To see every figure, add --all, --json or --report FILE.")
    return "\n".join(filter(None, lines + _binding_lines(outcome) + reading_notes(outcome)))


def share_out(finding: Finding) -> float:
    has_a_value = finding.is_judged or finding.verdict == "suspect"
    return finding.error if has_a_value and finding.error >= 0 else math.inf


def findings_lines(outcome: Outcome, findings: list[Finding]) -> Iterator[str]:
    for finding in findings:
        yield f"  {_finding_text(outcome, finding)}"
        yield from (f"      {text}" for text in explanations(finding, with_kinds=True))


def _binding_lines(outcome: Outcome) -> list[str]:
    if not outcome.transcript.fields:
        return []
    rows = [BINDING_HEADERS, *binding_rows(outcome)]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


def _finding_text(outcome: Outcome, finding: Finding) -> str:
    entry = finding.figure.entry
    text = f"{finding.figure.place}: {what_text(outcome, finding)}: printed {_short(entry.text)}"
    if finding.standard_error and finding.correct is not None:
        text += f", its neighbours suggest {computed_text(finding)}"
    elif outcome.against or finding.is_judged:
        text += f", computed {computed_text(finding)}"
    return f"{text}: {verdict_text(finding)}"
