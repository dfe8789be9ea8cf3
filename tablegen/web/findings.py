"""What the page shows of a check: its columns, and each finding with the cells that a person may correct."""

from dataclasses import dataclass, field

from tablegen.audit.binding.transcript import Entry
from tablegen.audit.judging.findings import Finding
from tablegen.audit.outcome import Outcome
from tablegen.audit.reading.cells import is_numeric
from tablegen.audit.reading.sight import Seen
from tablegen.audit.reporting import report
from tablegen.audit.reporting.notes import distinct_columns, reading_notes
from tablegen.audit.reporting.pictures import cutting_url, marked_pages
from tablegen.web.jobs import Job

_MOST_FINDINGS = 200
_MOST_COLUMNS = 60
_LONGEST_HEAD = 40


@dataclass(frozen=True)
class Field:
    """`place` is empty if the cell cannot be corrected here, or has a field higher up."""

    name: str
    text: str
    place: str
    cutting: str


@dataclass(frozen=True)
class Item:
    finding: Finding
    at: str
    figure: Field
    inputs: list[Field]
    computed: str
    verdict: str
    remarks: list[str]


@dataclass(frozen=True)
class FileColumn:
    number: int
    head: str
    sample: str
    taken_for: str


@dataclass
class View:
    columns: list[FileColumn] = field(default_factory=list)
    names: list[str] = field(default_factory=list)
    verdict: str = ""
    faults: list[str] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    unlisted: int = 0
    notes: list[str] = field(default_factory=list)
    plates: dict[int, str] = field(default_factory=dict)


def view_of(job: Job) -> View:
    """A check that was refused still shows its columns, since naming them is the usual mend."""
    outcome, view = job.outcome, View()
    if spec := outcome.spec if outcome else job.spec:
        view.names, view.columns = [*spec.input_names, *spec.solver.results], _columns(job)
    if outcome:
        omitted = report.omitted_text(outcome)
        view.verdict = report.tally(outcome) + f" {omitted}." * bool(omitted)
        view.faults = [
            *filter(None, [report.fit_sentence(outcome)]),
            *map(report.pattern_sentence, outcome.patterns[:20]),
        ]
        offered = set[object]()
        worst = sorted(report.worst(outcome.disagreements, _MOST_FINDINGS), key=lambda one: one.verdict == "close")
        view.items = [_item(finding, outcome, offered) for finding in worst]
        view.unlisted = len(outcome.disagreements) - len(worst)
        view.notes, view.plates = reading_notes(outcome), marked_pages(outcome.findings)
    return view


def _columns(job: Job) -> list[FileColumn]:
    rows = job.sheets[0].rows if job.sheets else []
    if job.outcome:
        lines = {(finding.figure.page, finding.figure.line) for finding in job.outcome.findings[:2000]}
        rows = [
            row for row in job.outcome.transcript.sheet.rows if any((row.page, line) in lines for line in [row.line])
        ]
    fullest = sorted(rows[:200], key=lambda row: -sum(map(is_numeric, row.cells)))
    cells = fullest[len(fullest) > 2].cells[:_MOST_COLUMNS] if fullest else []
    taken = {column.position: column for column in reversed(distinct_columns(job.outcome))} if job.outcome else {}
    heads = {at: one.head for one in job.outcome.transcript.unused for at in one.field.positions} if job.outcome else {}
    columns = []
    for position, text in enumerate(cells):
        column = taken.get(position)
        across = "".join(f", {name} = {entry.text}" for name, entry in column.in_heads.items()) if column else ""
        taken_for = f"{column.name}{across} (by {column.by})" if column else "nothing"
        columns.append(
            FileColumn(position + 1, _ending(column.head if column else heads.get(position, "")), text[:30], taken_for)
        )
    return columns


def _ending(head: str) -> str:
    """A head read from a scan may begin with part of the title."""
    return head if len(head) <= _LONGEST_HEAD else "… " + head[-_LONGEST_HEAD:].split(" ", 1)[-1]


def _item(finding: Finding, outcome: Outcome, offered: set[object]) -> Item:
    figure = finding.figure

    def field_for(name: str, entry: Entry) -> Field:
        text, place = entry.cell.text, (entry.cell.index, entry.cell.position)
        key = f"{place[0]}-{place[1]}" if place not in offered else ""
        offered.add(place)
        return Field(
            name,
            " ".join(text.split()),
            key,
            cutting_url(text.sight) if isinstance(text, Seen) and text.sight.picture else "",
        )

    in_row = outcome.transcript.points[figure.point].in_row if finding.verdict != "close" else {}
    inputs = [field_for(name, entry) for name, entry in in_row.items()]
    return Item(
        finding,
        report.inputs_text(outcome, finding),
        field_for(figure.name, figure.entry),
        [one for one in inputs if one.place],
        report.computed_text(finding),
        report.verdict_text(finding),
        report.explanations(finding),
    )
