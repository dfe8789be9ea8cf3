"""Making an edition from a survey, and renewing it from a later one with every decision kept."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from difflib import SequenceMatcher
from pathlib import PurePath

import tomlkit
from tomlkit import TOMLDocument

from tablegen.checker.describing.description import Description, Place, runs_text
from tablegen.checker.outcome import Outcome
from tablegen.checker.settling import settled_sheet
from tablegen.checker.survey.summary import size_of
from tablegen.checker.survey.tables import Found
from tablegen.edition import editing
from tablegen.edition.cells import Cells, files_for, of_a_text
from tablegen.edition.edition import Edition
from tablegen.edition.schema import FORMAT, CheckKeys, TableFile
from tablegen.edition.store import INDEX, Store
from tablegen.errors import InputError
from tablegen.reading.extents import Extent, extents_in
from tablegen.reading.files import cut_afresh
from tablegen.reading.rows import Row, Sheet

MethodFor = Callable[[Found], CheckKeys]

_LINES_AROUND = 12  # On each side of a table, so that an editor can take in a line that we left out.
_MIN_SHARE_ALIKE = 0.5  # Of two tables' cells, if one is to be taken for the other in a changed source.


def require_room(store: Store) -> None:
    if store.read(INDEX) is None and store.names():
        raise InputError(
            f"{store.name}: it is not an edition, and has files such as {store.names()[0]} that one would replace. "
            "Choose another folder."
        )


def make(
    store: Store, source: str, data: bytes, found: Iterable[Found], method_for: MethodFor, specs: Mapping[str, bytes]
) -> Edition:
    """`specs` are the user's spec files, by their names in the edition. Nothing is saved until all is ready."""
    require_room(store)
    edition, digest = Edition(store), hashlib.sha256(data).hexdigest()
    is_new = store.read(INDEX) is None
    maker = _Maker(edition, method_for, specs, has_changed=not is_new and edition.index.source_sha256 != digest)
    for table in found:
        maker.take(table)
    index = tomlkit.parse((store.read(INDEX) or b"").decode("utf-8-sig"))
    if is_new:
        index.add(tomlkit.comment("An edition of a book's tables, made by tablegen. Each table has a file in tables/."))
        editing.set_keys(index, {"format": FORMAT, "title": maker.title or PurePath(source).stem})
    editing.set_keys(index, {"source": source, "source_sha256": digest, "notes": list(maker.notes) or None})
    maker.save({INDEX: tomlkit.dumps(index).encode()})
    return edition


class _Maker:
    def __init__(self, edition: Edition, method_for: MethodFor, specs: Mapping[str, bytes], has_changed: bool) -> None:
        self._edition, self._method_for, self._has_changed = edition, method_for, has_changed
        self._lost = {name for name in edition.names if edition.store.read(f"cells/{name}.toml") is None}
        self._old = {
            name: (edition.file(name), Cells([]) if name in self._lost else edition.cells(name))
            for name in edition.names
        }
        self._unmatched = dict(self._old)
        self._last_number = max((int(name) for name in self._old if name.isdecimal()), default=0)
        self._files = dict(specs)
        for name in self._lost:  # These stay empty unless the source still has the table in its old place.
            self._files |= files_for(Cells([]), name)
        self._renewals: dict[str, tuple[Found, Cells]] = {}
        self.title, self.notes = "", dict[str, None]()

    def take(self, found: Found) -> None:
        self.title, self.notes = self.title or found.sheet.title, self.notes | dict.fromkeys(found.sheet.notes)
        cells = _cells_of(found)
        if (name := self._earlier_name(found, cells)) is None:
            self._last_number += 1
            name, document = f"{self._last_number:03}", editing.new_document()
            self._describe(document, found)
            self._files |= {f"tables/{name}.toml": editing.saved(document)} | files_for(cells, name)
            return
        file, _ = self._unmatched.pop(name)
        if name in self._lost:
            own_cells = cells.cut_for(file.description.place)[0] if file.place.confirmed else cells
            self._old[name] = file, own_cells
            self._files |= files_for(own_cells, name)
        has_a_new_method = bool(found.outcome and found.outcome.against) and not file.check.confirmed
        if self._has_changed or not file.in_source or has_a_new_method:
            self._renewals[name] = found, cells

    def _earlier_name(self, found: Found, cells: Cells) -> str | None:
        """In the same source a table is known by its place, and in a changed one by its cells."""
        place = found.description.place
        if not self._has_changed:
            same = [
                name
                for name, (file, _) in self._old.items()
                if file.in_source and _overlap(file.description.place, place)
            ]
            self._unmatched |= {name: self._old[name] for name in same[:1]}
            if same:
                return same[0]
        texts = _texts(cells.within(place))
        shares = {
            name: (texts & (old := _texts(old_cells.within(file.description.place)))).total()
            / max((texts | old).total(), 1)
            for name, (file, old_cells) in self._unmatched.items()
            if self._has_changed or not file.in_source
        }
        best = max(shares, key=shares.__getitem__, default=None)
        return best if best and shares[best] >= _MIN_SHARE_ALIKE else None

    def _describe(self, document: TOMLDocument, found: Found) -> None:
        description = found.description
        editing.set_keys(document, {"caption": description.caption, "size": list(size_of(found))})
        editing.set_keys(document, {"failure": "" if found.extent.rows else found.failure})
        if found.outcome:  # These keys come before the sections, where TOML needs them.
            editing.set_keys(document, {"cut": description.cut, "decimal_mark": description.decimal_mark, "layout": []})
        editing.set_place(document, description.place)
        editing.set_method(document, self._method_for(found))
        for field in description.confirmed:
            editing.add_field(document, field)
        if found.outcome:
            editing.set_proposals(document, found.outcome)

    def save(self, more: Mapping[str, bytes]) -> None:
        """The tables that were there are changed last, as their files then stand, since a survey may take minutes."""
        store = self._edition.store
        draft = Edition(Store(store.name, {name: store.read(name) or b"" for name in store.names()} | self._files))
        changed = set(self._files)
        for name, (found, cells) in self._renewals.items():
            changed |= self._renew(draft, name, found, cells)
        for name in self._unmatched if self._has_changed else ():
            draft.edit(name, lambda document, _: document.update({"in_source": False}))
            changed.add(f"tables/{name}.toml")
        store.write({name: draft.store.read(name) or b"" for name in changed} | dict(more))

    def _renew(self, draft: Edition, name: str, found: Found, cells: Cells) -> set[str]:
        """Change the table in the draft, and return the names of the files that this touches."""
        old_file, old_cells = self._old[name]
        has_moved = self._has_changed or not old_file.in_source
        moved = _moved_lines(old_cells.rows, cells.rows) if has_moved else {}
        place, cut = found.description.place, found.description.cut
        if old_file.place.confirmed:
            first, last = (moved.get(line, line) for line in (old_file.place.first_line, old_file.place.last_line))
            cells, cut = cells.cut_for(place := replace(place, first_line=first, last_line=last))
        files = files_for(cells, name) if has_moved else {}

        def change(document: TOMLDocument, file: TableFile) -> None:
            if has_moved:
                editing.set_keys(document, {"in_source": None, "size": list(size_of(found)), "cut": cut})
                editing.set_place(document, place)
                _move_lines(document, file, moved)
            if found.outcome and found.outcome.against and not file.check.confirmed:
                editing.set_method(document, self._method_for(found))
            draft.store.write(self._files | files)
            draft.propose(name, document, cells if has_moved else old_cells)

        draft.edit(name, change)
        return {f"tables/{name}.toml", *files, *self._files}


def method_of(found: Found, given: Mapping[str, CheckKeys]) -> CheckKeys:
    """The keys that repeat a check, without the search that found its method. `given` has those of the user's specs."""
    if not (found.outcome and (spec := found.outcome.against)):
        return CheckKeys()
    ours = CheckKeys(against=spec.name, units="" if spec.system.name == "us" else spec.system.name)
    keys, entries = given.get(spec.name, ours), found.outcome.transcript.fitted.items()
    fitted = {name: f"{entry.text} {entry.unit.label}".strip() for name, entry in entries}
    return keys.model_copy(update={"set": keys.set | fitted})


def whole_sheet(sheet: Sheet, description: Description, outcome: Outcome | None) -> Found:
    """A file that was given as one table."""
    lines, extents = [row.line for row in sheet.rows], extents_in(sheet)
    place = Place(min(lines), max(lines), sheet=sheet.name)
    depth, size = Cells(sheet.rows).size_within(place)
    extent = Extent(min(lines), max(lines), "", depth, depth * size, range(len(sheet.rows)))
    caption = extents[0].caption if extents else ""
    return Found(replace(description, place=place, caption=caption), sheet, extent, outcome)


def _cells_of(found: Found) -> Cells:
    """A scan's figures that the check bore out are saved as plain, and the rest with their doubts."""
    sheet, span, place = found.sheet, found.extent.rows, found.description.place
    own = sheet.rows[span.start : span.stop]
    if not own:
        return Cells([])
    rows = (settled_sheet(found.outcome) if found.outcome else next(cut_afresh(sheet, own))).rows
    if sheet.lines and not any(row.table for row in own):
        lines = range(
            max(place.first_line - _LINES_AROUND, 1), min(place.last_line + _LINES_AROUND, len(sheet.lines)) + 1
        )
        place = replace(place, first_line=min(place.first_line, rows[0].line))
        return of_a_text(rows, {line: sheet.lines[line - 1].rstrip() for line in lines}, place)
    before, after = sheet.rows[max(span.start - _LINES_AROUND, 0) : span.start], sheet.rows[span.stop :][:_LINES_AROUND]
    around = ([row for row in side if not place.first_line <= row.line <= place.last_line] for side in (before, after))
    return Cells([*next(around), *rows, *next(around)])


def _overlap(first: Place, second: Place) -> bool:
    are_on_one_page = (first.page, first.sheet) == (second.page, second.sheet)
    return are_on_one_page and first.first_line <= second.last_line and second.first_line <= first.last_line


def _texts(rows: list[Row]) -> Counter[str]:
    return Counter(str(cell) for row in rows for cell in row.cells if cell)


def _moved_lines(old: list[Row], new: list[Row]) -> dict[int, int]:
    """Where each line has gone. A row that was changed is matched by its place between those that were not."""
    old, new = ([row for row in rows if any(row.cells)] for rows in (old, new))
    old_texts, new_texts = ([" ".join(row.cells) for row in rows] for rows in (old, new))
    matcher = SequenceMatcher(None, old_texts, new_texts, autojunk=False)
    pairs = (pair for _, a, b, c, d in matcher.get_opcodes() for pair in zip(old[a:b], new[c:d], strict=False))
    return {before.line: after.line for before, after in pairs}


def _move_lines(document: TOMLDocument, file: TableFile, moved: Mapping[int, int]) -> None:
    """A decision on a line that has gone is given line 0, where it can never fall on another figure."""
    for keys, decision in zip(document.get("decisions", []), file.decisions, strict=True):
        if (line := moved.get(decision.line, 0)) != decision.line:
            keys["line"] = line
    for keys, field in zip(document.get("fields", []), file.fields, strict=True):
        if field.lines and (lines := [moved[line] for line in field.described.numbers if line in moved]):
            editing.set_keys(keys, {"lines": ", ".join(runs_text(lines))})
        elif field.lines:
            keys["confirmed"] = False
