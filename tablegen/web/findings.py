"""What the page shows of a check: its grid, and each finding with the cells that a person may correct."""

from dataclasses import dataclass, field

from tablegen.checker.judging.findings import Finding
from tablegen.checker.outcome import Outcome
from tablegen.checker.reporting import report
from tablegen.checker.reporting.notes import reading_notes
from tablegen.checker.reporting.pictures import cutting_url, marked_pages, ocr_of
from tablegen.checker.transcribing.transcript import Entry
from tablegen.web.grid import Grid, grid_of
from tablegen.web.jobs import Job

_MOST_FINDINGS = 200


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


@dataclass
class View:
    grid: Grid | None = None
    names: list[str] = field(default_factory=list)
    verdict: str = ""
    faults: list[str] = field(default_factory=list)
    items: list[Item] = field(default_factory=list)
    unlisted: int = 0
    notes: list[str] = field(default_factory=list)
    plates: dict[int, str] = field(default_factory=dict)


def view_of(job: Job) -> View:
    """A check that was refused still shows its cells, since correcting or labelling them is the usual way on."""
    outcome, view = job.outcome, View()
    if job.sheet:
        view.grid = grid_of(job.sheet, outcome)
    if spec := outcome.against if outcome else job.spec:
        view.names = [*spec.input_names, *spec.solver.results]
    if outcome:
        view.verdict = report.verdict_sentences(outcome)
        view.faults = [
            *filter(None, [report.fit_sentence(outcome)]),
            *report.group_sentences(outcome)[:20],
            *(report.pattern_sentence(outcome, fault) for fault in report.faults_in_order(outcome)[:20]),
            *filter(None, [report.rough_sentence(outcome, offers_a_flag=False)]),
        ]
        offered = set[object]()
        listed = [finding for finding in outcome.disagreements if finding.verdict != "unconfirmed"]
        worst = report.worst(listed, _MOST_FINDINGS)
        view.items = [_item(finding, outcome, offered) for finding in worst]
        view.unlisted = len(listed) - len(worst)
        view.notes, view.plates = reading_notes(outcome), marked_pages(outcome)
    return view


def _item(finding: Finding, outcome: Outcome, offered: set[object]) -> Item:
    figure = finding.figure

    def field_for(name: str, entry: Entry) -> Field:
        text, place = entry.cell.text, (entry.cell.index, entry.cell.position)
        key = f"{place[0]}-{place[1]}" if place not in offered else ""
        offered.add(place)
        ocr = ocr_of(entry.cell)
        return Field(name, " ".join(text.split()), key, cutting_url(ocr) if ocr else "")

    in_row = outcome.transcript.points[figure.point].in_row if finding.verdict != "close" else {}
    inputs = [field_for(name, entry) for name, entry in in_row.items()]
    return Item(
        finding,
        report.inputs_text(outcome, finding),
        field_for(figure.name, figure.entry),
        [quantity for quantity in inputs if quantity.place],
        report.computed_text(finding),
        report.verdict_text(finding),
        report.explanations(finding),
    )
