"""What the workbench changes in an edition. Each change is saved at once, to the files as they then stand."""

import json
import re
from collections.abc import Iterator, Mapping
from typing import get_args

from flask import abort, redirect, request, url_for
from werkzeug.wrappers import Response as Redirection

from tablegen.basics.richtext import one_line
from tablegen.checker.describing.description import Axis, FieldDescription
from tablegen.checker.options import options_for, stated_fields
from tablegen.edition.checking import own_spec_file
from tablegen.edition.decisions import BETWEEN_CELLS
from tablegen.edition.edition import decision_at
from tablegen.edition.schema import CheckKeys, Kind
from tablegen.edition.store import Store
from tablegen.web.checks import edition_of, pages, place_asked, table_asked, workbench
from tablegen.web.methods import LEFT_OUT, FieldError, blaming, fields_of, method_in
from tablegen.web.uploads import uploaded
from tablegen.web.workbench import form_of, neighbours, spot_of

_ENDS = ("first line", "last line")
_LONGEST_TEXT = 2_000  # Letters in a cell, a note or a caption.


def _to(key: str, **query: str | None) -> Redirection:
    return redirect(url_for("checks.shown", key=key, **{name: text for name, text in query.items() if text}), 303)  # type: ignore[arg-type]


@pages.errorhandler(FieldError)
def refused(error: FieldError) -> tuple[str, int]:
    return workbench((request.view_args or {})["key"], error, request.form)


@pages.post("/<key>/decide")
def decide(key: str) -> Redirection:
    """Settle the chosen cell. If it was an open finding and is so no longer, go on to the next."""
    table = table_asked(edition := edition_of(key))
    place = place_asked(table) or abort(404, "The table has no such cell.")
    printed, right, note = (
        one_line(request.form.get(name, ""))[:_LONGEST_TEXT] for name in ("printed", "right", "note")
    )
    kind = next((kind for kind in get_args(Kind) if kind == request.form.get("kind")), None) or abort(400)
    if kind == "misprint" and right == printed.replace(BETWEEN_CELLS, " "):
        raise FieldError("right", "That is what is printed. Type what it should read, or let it stand.")
    decision = decision_at(table, place[0], [place[1]], kind, right, note).model_copy(update={"printed": printed})
    with blaming("right"):
        edition.decide(table.name, [decision])
    was_open, is_open = (place in [one.cells[0].place for one in at.open] for at in (table, edition.table(table.name)))
    following = neighbours(edition.tables(), table, place)[1] if was_open and not is_open else None
    return _to(key, **(following or spot_of(table, place))._asdict(), decided=f"{table.name}:{decision.digest}")


@pages.post("/<key>/undo")
def undo(key: str) -> Redirection:
    table, digest = table_asked(edition := edition_of(key)), request.form.get("decision")
    edition.undo(table.name, lambda decision: decision.digest == digest)
    spots = [spot_of(table, one.places[0]) for one in table.decided.applied if one.decision.digest == digest]
    return _to(key, table=table.name, cell=spots[-1].cell if spots else None)


@pages.post("/<key>/mend")
def mend(key: str) -> Redirection:
    """Only the fields that differ from those that were `shown` are saved, so a change in another tab is not undone."""
    table = table_asked(edition := edition_of(key))
    shown = _shown()
    changed = {name: text for name, text in request.form.items() if text != shown.get(name, "") and name != "shown"}
    specs = {own_spec_file(spec.name): spec.data} if (spec := uploaded("spec")) else {}
    changed |= {"against": next(iter(specs))} if specs else {}
    check = None
    if changed.keys() & fields_of(CheckKeys()).keys():
        check = _method(form_of(table), changed, edition.store, specs)
        edition.store.write(specs)
    keys: dict[str, object] = {"omit": changed["omit"] == "yes"} if "omit" in changed else {}
    keys |= {"caption": one_line(changed["caption"])[:_LONGEST_TEXT]} if "caption" in changed else {}
    with blaming("mend"):
        keys |= (
            {"decimal_mark": options_for(decimal=changed["decimal"] or None).decimal_mark}
            if "decimal" in changed
            else {}
        )
        first, last = (_line_marked(changed, end) for end in _ENDS)
        edition.mend(table.name, list(_fields(form_of(table), changed)), (first, last), check, keys)
    return _to(key, tables="all") if keys.get("omit") else _to(key, table=table.name)


def _shown() -> dict[str, str]:
    try:
        return dict(json.loads(request.form.get("shown", "{}")))
    except (ValueError, TypeError):
        abort(400, "The form is damaged. Load the page again.")


def _method(saved: Mapping[str, str], changed: Mapping[str, str], store: Store, specs: dict[str, bytes]) -> CheckKeys:
    """A new method takes the place of the old formula, and a new formula that of the old method."""
    replaced = {"formula": ""} if changed.get("against") else {"against": ""} if changed.get("formula") else {}
    form = {name: (replaced | dict(changed)).get(name, saved[name]) for name in fields_of(CheckKeys())}
    keys, _ = method_in(form, Store(store.name, specs) if specs else store)
    if keys.set and not keys.confirmed:
        raise FieldError("set", "These inputs are for a method or a formula. Choose one, or remove them.")
    return keys


def _line_marked(changed: Mapping[str, str], word: str) -> int | None:
    marked = (re.fullmatch("line-([0-9]{1,9})", name) for name, text in changed.items() if text == word)
    return next((int(found[1]) for found in marked if found), None)


def _fields(saved: Mapping[str, str], changed: Mapping[str, str]) -> Iterator[FieldDescription]:
    """All that is now said of each line or column whose menus were changed."""
    form = {**saved, **changed}
    for name in (name for name, word in changed.items() if word not in _ENDS):
        if found := re.fullmatch("(column|line|notation)-([0-9]{1,6})", name):
            axis: Axis = "line" if found[1] == "line" else "column"
            holds = form.get(f"{axis}-{found[2]}", "")
            notation = form.get(f"notation-{found[2]}", "") if axis == "column" else ""
            words = ",".join(filter(None, [holds, notation]))
            (field,) = stated_fields({found[2]: "" if holds == LEFT_OUT else words}, axis)
            yield field if words else FieldDescription(axis, field.numbers)
