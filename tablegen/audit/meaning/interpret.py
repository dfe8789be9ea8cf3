"""From the bytes of a user's file to its figures."""

from collections.abc import Iterable

from tablegen.audit.meaning.blocks import Scan
from tablegen.audit.meaning.header import Clues
from tablegen.audit.meaning.transcript import Transcript, transcribe
from tablegen.audit.meaning.vocabulary import Match, Vocabulary
from tablegen.audit.options import Options
from tablegen.audit.reading.cells import read_cell
from tablegen.audit.reading.delimited import candidate_rows
from tablegen.audit.reading.rows import Row
from tablegen.audit.reading.workbook import is_workbook, read_sheets
from tablegen.basics import limits
from tablegen.basics.textfile import decode
from tablegen.errors import InputError, listing, quoted, unknown
from tablegen.spec.model import Spec

_MOST_LISTED = 12


def read_figures(data: bytes, name: str, spec: Spec, options: Options) -> tuple[Transcript, list[str]]:
    """The figures, and notes on how the file was read."""
    clues = Clues(spec, Vocabulary(spec, options.mapping), options.value)
    if is_workbook(data):
        separator, (scan, notes) = "", _scan_workbook(data, clues, options.sheet)
    else:
        (separator, scan), notes = _scan_text(decode(data, name, options.encoding), clues), []
    if idle := [head for head in clues.vocabulary.mapping if head not in clues.vocabulary.mapped_heads]:
        raise InputError(f"--map: {unknown('head', idle[0], _heads_seen(scan))}")
    limits.PRINTED_FIGURES.enforce(sum(len(block.rows) * len(block.header.values) for block in scan.blocks))
    transcript = transcribe(scan.blocks, spec, separator, options.decimal_mark)
    if not transcript.figures:
        raise _nothing_to_compare(scan, spec)
    return transcript, notes + _notes(scan, transcript)


def _scan(rows: Iterable[Row], clues: Clues) -> Scan:
    scan = Scan(clues)
    for row in rows:
        scan.feed(row)
    return scan


def _has_values(scan: Scan) -> bool:
    return any(block.header.values and block.rows for block in scan.blocks)


def _scan_text(text: str, clues: Clues) -> tuple[str, Scan]:
    """The first way of cutting the text that finds values; failing all, the likeliest."""
    attempts = []
    for separator, rows in candidate_rows(text):
        attempts.append((separator, _scan(rows, clues)))
        if _has_values(attempts[-1][1]):
            return attempts[-1]
    return attempts[0]


def _scan_workbook(data: bytes, clues: Clues, wanted: str | None) -> tuple[Scan, list[str]]:
    sheets = read_sheets(data)
    if wanted is not None and wanted not in sheets:
        raise unknown("sheet", wanted, sheets)
    scans = {name: _scan(rows, clues) for name, rows in sheets.items() if wanted in (None, name)}
    useful = [name for name, scan in scans.items() if _has_values(scan)]
    if len(useful) > 1:
        raise InputError(f"the sheets {listing(map(quoted, useful))} all hold figures. Choose one with --sheet.")
    chosen = next(iter(useful or scans), "")
    others = [quoted(name) for name in sheets if name != chosen and sheets[name]]
    return scans.get(chosen, Scan(clues)), [f"Sheets not read: {listing(others)}."] * bool(others)


def _heads_seen(scan: Scan) -> list[str]:
    worded = [row for row in scan.words_seen if any(map(str.isalpha, "".join(row.cells)))]
    widest = max(worded, key=lambda row: sum(map(bool, row.cells)), default=Row(0, []))
    return [" ".join(text.split())[:60] for text in widest.cells if text][:_MOST_LISTED]


def _nothing_to_compare(scan: Scan, spec: Spec) -> InputError:
    if not scan.words_seen and not scan.passed_over:
        return InputError("nothing could be compared, for the file is empty. Give a table with heads and figures.")
    beside_figures = [row.cell(0) for row in scan.words_seen if read_cell(row.cell(1)).kind == "figure"]
    if sideways := [text for text in beside_figures if scan.clues.vocabulary.meaning(text).name in spec.values]:
        return InputError(
            f"nothing could be compared, for {quoted(sideways[0])} heads a row. "
            "Transpose the table, so that each value heads a column."
        )
    heads = _heads_seen(scan)
    found = f"Its heads seem to be {listing(map(quoted, heads))}" if heads else "It has no heads"
    return InputError(
        f"nothing could be compared: no figures stand under a head that names a value of {spec.name} "
        f"({listing(spec.values, 'or')}). {found}. Head each column with its symbol, or use --map HEAD=SYMBOL."
    )


def _notes(scan: Scan, transcript: Transcript) -> list[str]:
    unused: dict[str, None] = {}
    respelt: dict[str, None] = {}
    for block in scan.blocks:
        header = block.header
        filled = {position for row in block.rows for position, text in enumerate(row.cells) if text}
        heads = {column.position: column.head for column in header.unused}
        used = {column.position for column in header.inputs + header.values}
        for position in sorted((filled | {position for position, head in heads.items() if head}) - used):
            unused[heads.get(position) or f"column {position + 1} (no head)"] = None
        for column in header.inputs + header.values:
            if column.match in (Match.OTHER_CASE, Match.BY_MEANING):
                respelt[f"{quoted(column.head)} as {column.name}"] = None
    transcript.unused = list(unused)
    lines = [str(line) for line in scan.passed_over[:_MOST_LISTED]]
    if len(scan.passed_over) > _MOST_LISTED:
        lines.append("others")
    notes = [
        respelt and f"Heads read: {listing(respelt)}.",
        unused and f"Unused columns: {listing(unused)}.",
        lines and f"Lines passed over as no part of the table: {listing(lines)}.",
        transcript.dashes and f"Dashes, taken as no value: {transcript.dashes}.",
    ]
    return [note for note in notes if isinstance(note, str)]
