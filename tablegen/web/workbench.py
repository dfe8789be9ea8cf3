"""What the workbench shows of one table: its cells, the menus that describe it, and the cell that is chosen."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.checker.describing.description import LEFT_OUT as LEFT_OUT_ROLE
from tablegen.checker.describing.description import Axis
from tablegen.checker.reporting import report
from tablegen.checker.reporting.corrections import Correction, correction_for
from tablegen.checker.reporting.notes import reading_notes
from tablegen.checker.reporting.pictures import cutting_url, marked_pages
from tablegen.edition.checking import Checked
from tablegen.edition.decisions import spanned_by, text_at
from tablegen.edition.schema import Decision
from tablegen.reading.cells import is_numeric
from tablegen.reading.corrections import Place
from tablegen.reading.ocr_cells import Box, ScannedText
from tablegen.reading.rows import Row
from tablegen.web.methods import LEFT_OUT, fields_of

_MOST_CELLS, _MOST_COLUMNS = 3_000, 60  # A browser is slow with more.
_LINES_OF_THE_SOURCE = 2  # On each side of the chosen cell.
_MOST_FAULTS = 20


class Spot(NamedTuple):
    """A cell of an edition, as an address names it."""

    table: str
    cell: str = ""


def spot_of(table: Checked, place: Place) -> Spot:
    return Spot(table.name, "{}-{}".format(*place))


def neighbours(tables: list[Checked], table: Checked | None, place: Place | None) -> tuple[Spot | None, Spot | None]:
    """The open findings before and after a place, across the whole book. After the last comes the first."""
    spots = {(at, one.cells[0].place): other for at, other in enumerate(tables) for one in other.open}
    order, names = sorted(spots), [other.name for other in tables]
    here = (names.index(table.name) if table and table.name in names else -1, place or (-1, -1))
    if not order or order == [here]:
        return None, None
    before, after = order[bisect_left(order, here) - 1], order[bisect_right(order, here) % len(order)]
    return spot_of(spots[before], before[1]), spot_of(spots[after], after[1])


class GridCell(NamedTuple):
    """A cell that lies outside the table has no `place`. A head may `span` several columns."""

    place: str
    text: str
    span: int
    state: str


class GridRow(NamedTuple):
    """A menu goes by the number of a line, so only the first row with each number `has_a_menu`."""

    line: int
    cells: list[GridCell]
    has_a_menu: bool
    is_outside: bool


@dataclass(frozen=True)
class Chosen:
    """`printed` covers both cells of a figure that is set in two columns. `source` has the lines around it."""

    place: str
    where: str
    printed: str
    finding: Correction | None
    is_open: bool
    cuttings: dict[str, str]
    source: list[tuple[int, str, bool]]
    decisions: list[Decision]


@dataclass
class View:
    """`fields` has the value of each field of the form, and `proposed` what the rules took each line or column for."""

    fields: dict[str, str]
    proposed: dict[str, str]
    width: int
    rows: list[GridRow]
    earlier: str
    later: str
    chosen: Chosen | None
    symbols: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    plates: dict[int, str] = field(default_factory=dict)


def view_of(table: Checked, place: Place | None) -> View:
    rows, outcome = table.decided.corrected.rows, table.outcome
    width = min(max((len(row.cells) for row in rows), default=1), _MOST_COLUMNS)
    depth = _MOST_CELLS // width
    start = max(min((place[0] if place else 0) - depth // 2, len(rows) - depth), 0)
    shown = range(len(rows))[start : start + depth]
    earlier, later = f"{start - 1}-0" * (start > 0), f"{shown.stop}-0" * (shown.stop < len(rows))
    chosen = _chosen(table, place) if place else None
    view = View(form_of(table), _proposed(table), width, _grid(table, shown, width), earlier, later, chosen)
    if outcome:
        view.faults = [
            *filter(None, [report.fit_sentence(outcome)]),
            *report.group_sentences(outcome)[:_MOST_FAULTS],
            *(report.pattern_sentence(outcome, fault) for fault in report.faults_in_order(outcome)[:_MOST_FAULTS]),
            *filter(None, [report.rough_sentence(outcome, offers_a_flag=False)]),
        ]
        view.notes, view.plates = [*report.law_sentences(outcome), *reading_notes(outcome)], marked_pages(outcome)
    return view


def form_of(table: Checked) -> dict[str, str]:
    """The fields that describe the table, as its file now has them."""
    file, axes = table.file, list[Axis](["column", "line"])
    fields = fields_of(file.check) | {"caption": file.caption}
    fields["decimal"] = {".": "point", ",": "comma"}.get(file.decimal_mark, "")
    for axis in axes:
        said = file.description.stated(axis, "role") | file.description.stated(axis, "name")
        fields |= {f"{axis}-{number}": LEFT_OUT if word == LEFT_OUT_ROLE else word for number, word in said.items()}
    notations = file.description.stated("column", "notation")
    return fields | {f"notation-{number}": name for number, name in notations.items()}


def _proposed(table: Checked) -> dict[str, str]:
    described = table.outcome.description if table.outcome else table.file.description
    has_symbols, proposed = bool(table.outcome and table.outcome.against), {}
    for one in reversed(described.fields):  # Where blocks differ, the first is shown.
        for number in one.numbers:
            proposed[f"{one.axis}-{number}"] = one.name if has_symbols and one.name else one.role
            proposed |= {f"notation-{number}": one.notation} if one.axis == "column" else {}
    return proposed


def _states(table: Checked) -> dict[Place, str]:
    """What to show each cell as. A number that the check did not judge, or take for a label, is untested."""
    rows, outcome = table.decided.corrected.rows, table.outcome
    states: dict[Place, str] = {
        (index, position): "untested"
        for index, row in enumerate(rows)
        for position, cell in enumerate(row.cells)
        if is_numeric(cell)
    }
    if outcome:
        labels = (entry for point in outcome.transcript.points for entry in point.in_table.values())
        states |= {entry.cell.place: "label" for entry in labels}
        for finding in (one for one in outcome.findings if not one.figure.is_a_label):
            entry, verdict = finding.figure.entry, "close" if finding.is_rough else finding.verdict
            cells = [entry.cell, *([entry.read.rest] if entry.read and entry.read.rest else [])]
            states |= {
                cell.place: verdict if verdict in ("agrees", "smooth", "close") else "untested" for cell in cells
            }
    states |= {place: decision.kind for place, decision in table.decided.at("misprint", "misread", "stands").items()}
    return states | {cell.place: one.grade or "doubt" for one in table.open for cell in one.cells}


def _grid(table: Checked, shown: range, width: int) -> list[GridRow]:
    """The rows of the table, and the lines on each side of it, which the editor may take in."""
    rows, states, place = table.decided.corrected.rows, _states(table), table.file.description.place
    above = [(None, row) for row in table.cells.rows if row.line < place.first_line and shown.start == 0]
    below = [(None, row) for row in table.cells.rows if row.line > place.last_line and shown.stop == len(rows)]
    grid, seen = [], set()
    for index, row in [*above, *((index, rows[index]) for index in shown), *below]:
        cells = [
            GridCell(
                "" if index is None else f"{index}-{run.start}",
                one_line(row.cell(run.start)),
                len(run),
                "" if index is None else states.get((index, run.start), ""),
            )
            for run in _runs_in(row, width)
        ]
        grid.append(GridRow(row.line, cells, row.line not in seen, index is None))
        seen.add(row.line)
    return grid


def _runs_in(row: Row, width: int) -> list[range]:
    """The columns that each cell of the row covers. A line of words covers them all."""
    if len(row.cells) == 1:
        return [range(width)]
    return list(dict.fromkeys(spanned_by(row, position) for position in range(width)))


def _chosen(table: Checked, place: Place) -> Chosen:
    (index, position), outcome = place, table.outcome
    row, as_saved = table.decided.corrected.rows[index], table.cells.within(table.file.description.place)
    open_one = finding = next((one for one in table.open if place in [cell.place for cell in one.cells]), None)
    if outcome and not finding:
        judged = (one for one in outcome.findings if one.figure.entry.cell.place == place)
        finding = next((correction_for(one, outcome) for one in judged), None)
    positions = [cell.position for cell in finding.cells] if finding else [position]
    line, text = row.line_of(position), table.cells.text
    if line in text:
        around = range(line - _LINES_OF_THE_SOURCE, line + _LINES_OF_THE_SOURCE + 1)
        source = [(number, text[number], number == line) for number in around if number in text]
    else:
        around = range(len(as_saved))[max(index - _LINES_OF_THE_SOURCE, 0) : index + _LINES_OF_THE_SOURCE + 1]
        source = [(as_saved[at].line, " | ".join(map(one_line, as_saved[at].cells)), at == index) for at in around]
    cuttings = _cuttings(as_saved[index], positions)
    return Chosen(
        f"{index}-{positions[0]}",
        f"Line {line}, column {positions[0] + 1}",
        text_at(table.decided.corrected, index, positions),
        finding,
        bool(open_one),
        cuttings,
        [] if cuttings else source,
        [one.decision for one in table.decided.applied if place in one.places],
    )


def _cuttings(row: Row, positions: list[int]) -> dict[str, str]:
    """Pictures from the scan, by what they show. A cell whose own place was lost is shown between its neighbours."""
    seen = {at: cell.ocr for at, cell in enumerate(row.cells) if isinstance(cell, ScannedText) and cell.ocr.picture}
    before, after = [at for at in seen if at <= positions[0]], [at for at in seen if at >= positions[-1]]
    ends, start = [seen[at] for at in before[-1:] + after[:1]], [seen[at] for at in before[:-1][:1]]
    whole = [replace(ocr, box=Box.joined(*(end.box for end in ends))) for ocr in ends[:1]]
    name = "The cell" if seen.keys() >= set(positions) else "The cells on each side"
    return {what: cutting_url(ocr) for what, ocrs in [("Its line", start), (name, whole)] for ocr in ocrs}
