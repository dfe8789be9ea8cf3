"""A whole edition. Its files are read afresh each time, and a table is checked again only if its own have changed."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path, PurePosixPath

import tomlkit
from tomlkit import TOMLDocument

from tablegen.basics import progress
from tablegen.basics.richtext import one_line
from tablegen.checker.describing.description import FieldDescription
from tablegen.checker.reporting.corrections import Correction
from tablegen.checker.survey.summary import Survey
from tablegen.edition import editing
from tablegen.edition.cells import Cells, files_for, read_cells
from tablegen.edition.checking import Checked, checked
from tablegen.edition.decisions import BETWEEN_CELLS, addresses, decided, text_at
from tablegen.edition.errata import errata_of
from tablegen.edition.schema import CheckKeys, Decision, Index, Kind, TableFile, read_file
from tablegen.edition.setting import errata_article
from tablegen.edition.store import INDEX, Folder, Store, is_an_edition
from tablegen.errors import InputError, quoted
from tablegen.reading.rows import Sheet

_MAX_ROUNDS_OF_ACCEPTING = 5  # Putting a gross error right may uncover a smaller one. Later rounds seldom find any.


class Edition:
    def __init__(self, store: Store) -> None:
        self.store = store
        self._checked: dict[str, tuple[object, Checked]] = {}

    @property
    def index(self) -> Index:
        return read_file(Index, self.store, INDEX, self.store.read(INDEX))

    @property
    def names(self) -> list[str]:
        return [PurePosixPath(name).stem for name in self.store.names() if name.startswith("tables/")]

    def file(self, name: str, data: bytes | None = None) -> TableFile:
        return read_file(TableFile, self.store, f"tables/{name}.toml", data or self.store.read(f"tables/{name}.toml"))

    def cells(self, name: str) -> Cells:
        return read_cells(self.store, name, self.store.read(f"cells/{name}.toml"))

    def table(self, name: str) -> Checked:
        files = [self.store.read(f"{folder}/{name}.toml") for folder in ("tables", "cells")]
        state, table = self._checked.get(name, (None, None))
        if table is None or state != (*files, self.store.read(table.file.check.against)):
            file = self.file(name, files[0])
            table = checked(name, file, read_cells(self.store, name, files[1]), self.store)
            self._checked[name] = (*files, self.store.read(file.check.against)), table
        return table

    def tables(self, every: bool = False) -> list[Checked]:
        """In the order of the book. `every` adds those that are omitted, and those that a changed source has lost."""
        names, tables = self.names if self.index else [], []
        for done, name in enumerate(names):
            progress.count(f"Table {done + 1} of {len(names)}", done, len(names))
            tables.append(self.table(name))
        sheets = list(dict.fromkeys(table.file.place.sheet for table in tables))
        tables.sort(
            key=lambda one: (sheets.index(one.file.place.sheet), one.file.place.page, one.file.place.first_line)
        )
        return [table for table in tables if table.file.is_kept or every]

    def survey(self) -> Survey:
        every = self.tables(every=True)
        notes = [*self.index.notes, *(note for table in every for note in self._notes_on(table))]
        kept = [table for table in every if table.file.is_kept]
        made = [one for table in kept if table.file.decisions for one in errata_of(table) if not one.is_open]
        corrections = errata_article(made, "Corrections") if made else None
        return Survey(self.store.name, [table.surveyed for table in kept], [], notes, True, corrections)

    def _notes_on(self, table: Checked) -> Iterable[str]:
        def named(decision: Decision) -> str:
            file, place = f"tables/{table.name}.toml", f"line {decision.line}, column {decision.column}"
            return f"{self.store.place(file)}: the decision on {quoted(decision.printed)} in {place}"

        if table.file.omit:
            yield f"{self.store.place(f'tables/{table.name}.toml')} is omitted, so it was not checked."
            return
        why = "that cell no longer holds it" if table.file.in_source else "the source no longer has its table"
        for decision in table.decided.stale if table.file.in_source else table.file.decisions:
            yield f"{named(decision)} no longer applies, because {why}. It has been kept."
        for decision in table.disputed:
            yield f"{named(decision)} makes it {quoted(decision.right)}, which does not fit the check either."

    def edit(self, name: str, change: Callable[[TOMLDocument, TableFile], None]) -> None:
        """Change a table's file as it now stands. Nothing is saved unless the result can be read again."""

        def changed(data: bytes) -> bytes:
            file, document = self.file(name, data), tomlkit.parse(data.decode("utf-8-sig"))
            change(document, file)
            self.file(name, new := editing.with_comments_of(data, editing.saved(document)))
            return new

        self.store.change(f"tables/{name}.toml", changed)

    def decide(self, name: str, decisions: list[Decision]) -> None:
        """Refuse a decision on a cell that has changed since the editor saw it, as it may have in another tab."""
        cells = self.cells(name)

        def change(document: TOMLDocument, file: TableFile) -> None:
            new = [decision for decision in decisions if decision not in file.decisions]
            stale = decided(Sheet(cells.within(file.description.place)), [*file.decisions, *new]).stale
            if late := next((decision for decision in new if decision in stale), None):
                raise InputError(
                    f"line {late.line}, column {late.column} no longer holds {quoted(late.printed)}, "
                    "so nothing was changed. Look at it again."
                )
            editing.add_decisions(document, new)

        self.edit(name, change)

    def undo(self, name: str, is_meant: Callable[[Decision], bool]) -> None:
        def change(document: TOMLDocument, file: TableFile) -> None:
            places = [place for place, decision in enumerate(file.decisions) if is_meant(decision)]
            editing.remove_where(document, "decisions", places[-1:])

        self.edit(name, change)

    def accept(self) -> int:
        """Take the right value for every error, and return how many there were."""
        count = 0
        for name in [table.name for table in self.tables()]:
            for _ in range(_MAX_ROUNDS_OF_ACCEPTING):
                table = self.table(name)
                errors = {one.cells[0].place: one for one in table.open if one.grade == "error" and one.right}
                if errors:
                    self.decide(name, [decision_on(table, one, "misprint") for one in errors.values()])
                count += len(errors)
        return count

    def mend(
        self,
        name: str,
        fields: Iterable[FieldDescription] = (),
        lines: tuple[int | None, int | None] = (None, None),
        check: CheckKeys | None = None,
        keys: Mapping[str, object] | None = None,
    ) -> None:
        """Confirm parts of a table's description, its first or last line, or its method. The rest is proposed again.

        A field with nothing said of it takes back what was said before. `keys` are other keys, such as the caption.
        """
        cells, cut = self.cells(name), ""
        place = self.file(name).description.place
        if any(lines):
            place = replace(place, first_line=lines[0] or place.first_line, last_line=lines[1] or place.last_line)
            if place.first_line > place.last_line:
                raise InputError(f"a table cannot begin at line {place.first_line} and end at line {place.last_line}.")
            cells, cut = cells.cut_for(place)

        def change(document: TOMLDocument, file: TableFile) -> None:
            editing.set_keys(document, keys or {})
            if any(lines):
                editing.set_place(document, place)
                editing.set_keys(document["place"], {"confirmed": True})
                editing.set_keys(document, {"cut": cut or file.cut, "size": cells.size_within(place)})
            if check:
                editing.set_method(document, check)
            for field in fields:
                _confirm(document, self.file(name, editing.saved(document)), field)
            self.propose(name, document, cells)

        self.edit(name, change)
        self.store.write(files_for(cells, name) if cut else {})

    def propose(self, name: str, document: TOMLDocument, cells: Cells) -> None:
        """Replace what the rules proposed for a table with what they propose now."""
        editing.drop_proposals(document)
        if outcome := checked(name, self.file(name, editing.saved(document)), cells, self.store).outcome:
            editing.set_proposals(document, outcome)


def _confirm(document: TOMLDocument, file: TableFile, field: FieldDescription) -> None:
    """What is said of a line or a column replaces what was said of it before."""
    olds = enumerate(keys.described for keys in file.fields)
    same = [at for at, old in olds if old.is_confirmed and (old.axis, old.numbers) == (field.axis, field.numbers)]
    editing.remove_where(document, "fields", same)
    if field.role or field.name or field.notation:
        editing.add_field(document, field)


def decision_at(
    table: Checked, index: int, positions: list[int], kind: Kind, right: str = "", note: str = ""
) -> Decision:
    """A decision on the cells at these places in a table, as they now stand."""
    sheet = table.decided.corrected
    line, nth = addresses(sheet.rows)[index]
    evidence = next((one.evidence for one in table.open if one.cells[0].place == (index, positions[0])), "")
    return Decision(
        line=line,
        column=positions[0] + 1,
        nth=nth,
        printed=text_at(sheet, index, positions),
        kind=kind,
        right="" if kind == "stands" else one_line(right),
        note=one_line(note),
        evidence=evidence if kind == "misprint" else "",
    )


def decision_on(table: Checked, finding: Correction, kind: Kind) -> Decision:
    positions = [cell.position for cell in finding.cells]
    return decision_at(table, finding.cells[0].index, positions, kind, BETWEEN_CELLS.join(finding.right))


def open_edition(folder: str | os.PathLike[str]) -> Edition:
    if not is_an_edition(folder):
        raise InputError(
            f"{folder}: it has no {INDEX}, so it is not an edition. Make one: tablegen survey BOOK --edition DIR"
        )
    return Edition(Folder(Path(folder)))
