"""Changing a table's file. tomlkit keeps the editor's comments, and whatever else is not changed, as they were."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit import TOMLDocument
from tomlkit.items import AoT

from tablegen.checker.describing.description import Description, FieldDescription, Place, runs_text
from tablegen.checker.outcome import Outcome
from tablegen.edition.schema import CheckKeys, Decision

_HEADING = (
    "A table of the edition. Anything here may be edited, and comments are kept.",
    "tablegen proposes the fields and the laws again when the table changes, unless they are confirmed.",
)


def new_document() -> TOMLDocument:
    document = tomlkit.document()
    for line in _HEADING:
        document.add(tomlkit.comment(line))
    return document


def saved(document: TOMLDocument) -> bytes:
    """tomlkit leaves no blank line before the first of the fields or the decisions."""
    return re.sub(r"(?m)^([^#\r\n].*\n)(?=\[\[(?:fields|decisions)\]\]$)", "\\1\n", tomlkit.dumps(document)).encode()


def with_comments_of(old: bytes, new: bytes) -> bytes:
    """Put back each comment that went with a removed key, above the next line that is still there.

    tomlkit takes a comment over a section for part of the section before, which may be one that we propose afresh.
    """
    lines = new.decode().split("\n")
    before, after = ([_code_and_comment(line) for line in text.decode().split("\n")] for text in (old, new))
    lost = Counter(comment for _, comment in before if comment) - Counter(comment for _, comment in after)
    codes, new_codes = [code for code, _ in before], [code for code, _ in after]
    blocks = SequenceMatcher(None, codes, new_codes, autojunk=False).get_matching_blocks() if lost else []
    moved = {start + step: to + step for start, to, size in blocks for step in range(size) if codes[start + step]}
    for number, (_, comment) in reversed(list(enumerate(before))):
        if lost[comment] > 0:
            lost[comment] -= 1
            lines.insert(min((to for start, to in moved.items() if start >= number), default=len(after) - 1), comment)
    return "\n".join(lines).encode()


def _code_and_comment(line: str) -> tuple[str, str]:
    found = re.match(r"""((?:[^#"']|"(?:\\.|[^"\\])*"|'[^']*')*)(#.*)?""", line)
    assert found  # Each of its parts may be empty.
    return found[1].strip(), (found[2] or "").strip()


def set_keys(table: Any, keys: Mapping[str, object]) -> None:
    """Keys with empty values are left out. One that has its value already is not touched, so it keeps its comment."""
    for key, value in keys.items():
        if value is None or value in ("", {}, False):
            table.pop(key, None)
        elif table.get(key) != value:
            table[key] = value


def section(document: TOMLDocument, name: str) -> Any:
    return document.setdefault(name, tomlkit.table())


def entries(document: Any, name: str) -> Any:
    """An array of tables, which is begun if the file has none. An editor may have left an empty list there."""
    if not document.get(name) and not isinstance(document.get(name), AoT):
        document.pop(name, None)
        document[name] = tomlkit.aot()
    return document[name]


def set_place(document: TOMLDocument, place: Place) -> None:
    keys = {"first_line": place.first_line, "last_line": place.last_line, "page": place.page, "sheet": place.sheet}
    set_keys(section(document, "place"), keys | {"printed_page": place.folio})


def set_method(document: TOMLDocument, check: CheckKeys) -> None:
    set_keys(section(document, "check"), {key: value or None for key, value in check})


def add_field(document: TOMLDocument, field: FieldDescription) -> None:
    keys: dict[str, object] = {}
    place = {f"{field.axis}s": ", ".join(runs_text(field.numbers))}
    aspects = {"role": field.role, "name": field.name, "notation": field.notation, "head": field.head}
    set_keys(keys, place | aspects | {"confirmed": field.is_confirmed})
    entries(document, "fields").append(keys)


def remove_where(document: Any, name: str, places: Iterable[int]) -> None:
    for place in sorted(places, reverse=True):
        del document[name][place]


def drop_proposals(document: TOMLDocument) -> None:
    """Leave only what the editor has confirmed, so that the rest is proposed afresh."""
    document.pop("layout", None)
    fields = enumerate(document.get("fields", []))
    remove_where(document, "fields", [place for place, field in fields if not field.get("confirmed")])
    if not section(document, "check").get("confirmed"):
        section(document, "check").pop("laws", None)


def set_proposals(document: TOMLDocument, outcome: Outcome) -> None:
    description: Description = outcome.description
    set_keys(
        document,
        {"cut": description.cut, "decimal_mark": description.decimal_mark, "layout": list(description.layout or ())},
    )
    for field in (field for field in description.fields if not field.is_confirmed and field.numbers):
        add_field(document, field)
    if outcome.laws is not None and "laws" not in section(document, "check"):
        laws = tomlkit.array().multiline(True)
        for law in outcome.laws:
            keys = tomlkit.inline_table()
            keys.update({"formula": law.formula} | ({} if law.well_confirmed else {"well_confirmed": False}))
            laws.append(keys)
        section(document, "check")["laws"] = laws


def add_decisions(document: TOMLDocument, decisions: Iterable[Decision]) -> None:
    for decision in decisions:
        keys = decision.model_dump(exclude_defaults=True)
        entries(document, "decisions").append(keys | ({"right": decision.right} if decision.kind != "stands" else {}))
