"""What each stage of a check decided, as `check --explain` prints it. Each heading names the package that decides."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from tablegen.basics.decimals import brief, plain_text
from tablegen.checker.binding.interpretation import Interpretation
from tablegen.checker.binding.model import Binding, InputSource
from tablegen.checker.describing.roles import Described, where
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting.notes import lines_text
from tablegen.checker.reporting.report import label_sentence, law_sentences, pattern_sentence, tally_of
from tablegen.checker.structure.cells import Cell, Line
from tablegen.checker.structure.model import Block, Field, Structure, Table
from tablegen.checker.trace import Trace
from tablegen.errors import counted, listing, quoted, some_of
from tablegen.reading.rows import Sheet

# These limits keep the explanation of a large file to a screen or two.
_MAX_LISTED = 12
_MAX_INTERPRETATIONS = 3
_CELLS_QUOTED = 3
_POINTS_SAMPLED = 2_000


def explanation(trace: Trace, outcome: Outcome | None) -> str:
    """There is no `outcome` if the file was refused. The explanation then ends with the last stage that ran."""
    stages: dict[str, Iterator[str]] = {}
    if trace.methods:
        stages["Method (binding/identify.py)"] = (f"{name} scores {score:.1f}" for name, score in trace.methods)
    for structure in [
        *(one.structure for one in trace.interpretations),
        *(one.structure for one, _ in trace.proposals),
    ][:1]:
        stages["Cells (reading/)"] = _cells(structure.sheet)
        stages["Blocks (structure/)"] = _blocks(structure)
        stages["Fields (structure/)"] = _fields(structure)
    if trace.interpretations:
        stages["Binding (binding/)"] = _bindings(trace.interpretations)
    if trace.proposals:
        stages["Description (describing/)"] = _proposals(trace.proposals)
    if outcome and outcome.laws is not None:
        stages["Laws (laws/)"] = iter(law_sentences(outcome))
    if outcome and not outcome.against:
        stages["Runs (differences/)"] = _runs(outcome)
    if outcome and outcome.calculation:
        stages["Comparison (judging/)"] = _comparison(trace, outcome)
        stages["Labels (labels/)"] = _labels(outcome)
        stages["Confirmation (confirming/)"] = _confirmation(trace, outcome)
        stages["Causes (explaining/)"] = _causes(outcome)
    return "\n".join(line for stage, lines in stages.items() for line in (stage, *(f"  {text}" for text in lines)))


def _cells(sheet: Sheet) -> Iterator[str]:
    widths = Counter(len(row.cells) for row in sheet.rows if any(row.cells))
    shapes = [f"{counted(count, 'line')} of {counted(width, 'cell')}" for width, count in widths.most_common()]
    cut = f", cut at {sheet.cut}" if sheet.cut else ""
    yield f"{some_of(shapes) or 'No lines'}{cut}. `tablegen read` shows them."
    if doubted := [row.line for row in sheet.rows if row.doubt]:
        yield f"The columns are uncertain in {lines_text(doubted)}."


def _blocks(structure: Structure) -> Iterator[str]:
    yield f"Layout: {_layout(structure)}."
    if structure.non_data_rows:
        yield f"Not data: {_lines([structure.lines[index] for index in structure.non_data_rows])}."
    for number, block in enumerate(structure.blocks[:_MAX_LISTED], start=1):
        yield f"Block {number}: {_block(block)}."
    if (unlisted := len(structure.blocks) - _MAX_LISTED) > 0:
        yield f"There are {unlisted:,} more blocks."


def _layout(structure: Structure) -> str:
    departures = [f"{departure.description} (costs {departure.penalty:g})" for departure in structure.departures]
    return listing(departures) if departures else "the plainest"


def _lines(lines: list[Line]) -> str:
    return lines_text([cell.row.line for line in lines for cell in (line[0], line[-1])])


def _block(block: Block) -> str:
    parts = [f"captions in {_lines([[cell] for cell in block.captions])}"] if block.captions else []
    parts += [f"headers in {_lines(block.headers)}"] if block.headers else ["no headers"]
    return "; ".join([*parts, f"{counted(len(block.rows), 'row')} of {block.width} in {_lines(block.rows)}"])


def _fields(structure: Structure) -> Iterator[str]:
    for number, table in enumerate(structure.tables[:_MAX_LISTED], start=1):
        yield f"Table {number} has {counted(len(table.records), 'record')}."
        yield from (f"  {text}" for text in _fields_of(table))


def _fields_of(table: Table) -> Iterator[str]:
    """A column of numbers beside the levels could be either labels or figures, so it is listed once, as numbers."""
    labels = [label for label in table.labels if (label.place != "under" or label.parents[1:]) and label.distinct]
    for label in labels[:_MAX_LISTED]:
        kind = "Numbers" if _could_be_figures(label, table) else "Labels"
        yield f"{kind} in {_field(label, table)}{_gaps(label)}"
    yield from (_spanners(label, table) for label in labels[:_MAX_LISTED] if label.place == "level")
    listed = {label.columns[0] for label in labels}
    yield from (f"Figures in {_field(field, table)}" for field in table.figures[:_MAX_LISTED] if field not in listed)


def _could_be_figures(label: Field, table: Table) -> bool:
    """The first column is the stub."""
    return label.columns[0] in table.figures and label.place == "beside" and label.positions[:1] != [0]


def _field(field: Field, table: Table) -> str:
    texts = list(dict.fromkeys(map(_as_read, field.distinct[: _MAX_LISTED * _CELLS_QUOTED])))
    header = f", headed {quoted(field.headers[0])}" if field.headers else ""
    more = ", …" if len(texts) > _CELLS_QUOTED else ""
    header += f", in the notation {field.notation}" if field.notation else ""
    return f"{where(field, table)} ({field.place}){header}: {', '.join(texts[:_CELLS_QUOTED])}{more}"


def _as_read(cell: Cell) -> str:
    """The cell as it is printed, and the number that it was taken for if that is not plain to see."""
    printed, number = " ".join(cell.printed.text.split()), cell.content.number if cell.is_figure else None
    if number is None:
        return f"{printed} (no number)"
    if re.fullmatch(r"-?[0-9]*\.?[0-9]+", printed) and Decimal(printed) == number:
        return printed
    readings = dict.fromkeys(cell.content.number_under(mark) for mark in ".,")  # The decimal mark is chosen later.
    values = (plain_text(brief(Fraction(reading))) for reading in readings if reading is not None)
    return f"{printed} (read as {listing(values, 'or')})"


def _gaps(label: Field) -> str:
    """Labels that were not carried down leave records without one."""
    missing = sum(not (cell and cell.text) for cell in label.cells)
    return f"; missing from {counted(missing, 'record')}" if missing else ""


def _spanners(level: Field, table: Table) -> str:
    """Which columns of figures each label of a level stands over."""
    covered: dict[str, set[int]] = {}
    for field in (field for field in table.figures if field.place == "under"):
        for label, figure in zip(level.cells, field.cells, strict=True):
            if label and figure:
                covered.setdefault(label.text, set()).add(figure.position + 1)
    spans = [f"{text} over {listing(map(str, sorted(columns)))}" for text, columns in covered.items()]
    return f"Spanners, with their columns: {'; '.join(spans[:_MAX_LISTED])}."


def _proposals(proposals: list[tuple[Described, float]]) -> Iterator[str]:
    for rank, (described, merit) in enumerate(proposals[:_MAX_INTERPRETATIONS]):
        yield f"{'Other' if rank else 'Best'} description, layout {_layout(described.structure)}: merit {merit:.1f}."
        for table in described.tables[:_MAX_LISTED]:
            for part, roles in (("Labels", table.inputs), ("Figures", table.values)):
                places = [f"{where(role.field, table.table)} (known by {role.known_by})" for role in roles]
                yield f"  {part} in {some_of(places) or 'no column'}."


def _runs(outcome: Outcome) -> Iterator[str]:
    verdicts: dict[str, Counter[str]] = {}
    for finding in outcome.findings:
        verdicts.setdefault(outcome.transcript.called(finding.figure.name), Counter())[finding.verdict] += 1
    yield from [f"{name}: {tally_of(counts)}" for name, counts in verdicts.items()][:_MAX_LISTED]


def _bindings(interpretations: list[Interpretation]) -> Iterator[str]:
    for rank, interpretation in enumerate(interpretations[:_MAX_INTERPRETATIONS]):
        lead = "Best layout" if rank == 0 else "Other layout"
        stated = ", since flags or symbols state it" if interpretation.merit != interpretation.score else ""
        yield f"{lead}, {_layout(interpretation.structure)}: merit {interpretation.merit:.1f}{stated}."
        if rank == 1:  # The fields of the best layout are listed above.
            tables = interpretation.structure.tables[:_MAX_LISTED]
            yield from (f"  {text}" for table in tables for text in _fields_of(table))
        for binding in interpretation.tried[:_MAX_LISTED]:
            yield from _binding(binding, "Accepted" if binding in interpretation.bindings else "Rejected")
            for runner_up in binding.runners_up if rank == 0 else ():
                yield from _binding(runner_up, "Runner-up") if runner_up.assignments else ()


def _binding(binding: Binding, status: str) -> Iterator[str]:
    yield f"  {status}, score {binding.score:.1f}" + ("." if binding.assignments else ": no field fits any value.")
    for name, source in binding.sources.items():
        yield f"    {name} from {_source(source, binding.table)}: cost {source.cost:.1f}"
    for assignment, fit in binding.assignments.items():
        place = _place(assignment.field, binding.table, assignment.unit.label, assignment.known_by)
        evidence = f"evidence {fit.bits:.1f}, {fit.passing:.0%} of the sample passes"
        yield f"    {assignment.name} in {place}: cost {assignment.cost:.1f}, {evidence}"


def _source(source: InputSource, table: Table) -> str:
    if source.field:
        return _place(source.field, table, source.unit.label, source.known_by)
    return "--set or the spec" if source.fitted is None else f"trial, as {source.fitted:f}"


def _place(field: Field, table: Table, unit: str, known_by: str) -> str:
    return ", ".join(filter(None, [where(field, table), unit and f"in {unit}", f"known by {known_by}"]))


def _comparison(trace: Trace, outcome: Outcome) -> Iterator[str]:
    yield tally_of({verdict: trace.compared[verdict] for verdict in outcome.summary})
    yield from (
        f"{name} is judged to {precision.removeprefix('to ')}." for name, precision in outcome.precisions.items()
    )


def _labels(outcome: Outcome) -> Iterator[str]:
    values: dict[str, dict[str, None]] = {}
    for point in outcome.transcript.points[:_POINTS_SAMPLED]:
        for name, entry in point.entries.items():
            value = (
                "no number" if entry.exact is None else f"{plain_text(brief(entry.exact))} {entry.unit.label}".strip()
            )
            values.setdefault(name, {})[f"{quoted(' '.join(entry.cell.text.split()))} as {value}"] = None
    yield from (f"For {name}, it read {some_of(list(texts), _MAX_LISTED)}." for name, texts in values.items())
    yield from [label_sentence(outcome, choice) for choice in outcome.wrong_labels[:_MAX_LISTED]] or [
        "No label is contradicted."
    ]


def _confirmation(trace: Trace, outcome: Outcome) -> Iterator[str]:
    for region in outcome.regions[:_MAX_LISTED]:
        lines = lines_text([finding.figure.line for finding in region.findings])
        yield f"A {region.extent} in {lines} is unconfirmed: {region.why}."
    if doubted := outcome.summary["unreadable"] - trace.compared["unreadable"]:
        yield f"The reading of {counted(doubted, 'figure')} is in doubt."
    mismatches = [finding for finding in outcome.findings if finding.is_mismatch]
    nothing_guessed = bool(mismatches) and all(finding.figure.is_tidy for finding in mismatches)
    reason = ", because nothing was guessed" if nothing_guessed else ""
    yield f"Mismatches held against the page: {len(mismatches):,}{reason}."
    if rough := sum(finding.is_rough for finding in mismatches):
        yield f"Of those, {rough:,} are marked as rough (judging/roughness.py)."


def _causes(outcome: Outcome) -> Iterator[str]:
    yield from (pattern_sentence(outcome, pattern) for pattern in outcome.patterns[:_MAX_LISTED])
    kinds = Counter(finding.causes[0].kind for finding in outcome.findings if finding.causes)
    yield f"Likeliest causes: {listing(f'{kind} ({count:,})' for kind, count in kinds.most_common()) or 'none'}."
