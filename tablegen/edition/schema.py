"""The keys of an edition's files, format 1, and the line at which a file departs from them."""

import hashlib
import re
from collections.abc import Sequence
from typing import Annotated, Any, Literal, TypeVar

from pydantic import AfterValidator, Field, ValidationError, model_validator

from tablegen.basics.textfile import decode
from tablegen.checker.describing.description import ROLES, Description, FieldDescription, Place
from tablegen.checker.laws.model import Law
from tablegen.checker.options import places_in
from tablegen.checker.structure.notations.choice import NOTATIONS
from tablegen.edition.store import Store
from tablegen.errors import InputError, listing, located, quoted
from tablegen.formula.parse import parse
from tablegen.spec.schema import Section, first_error
from tablegen.spec.toml import parse_toml

FORMAT = 1

Kind = Literal["misread", "misprint", "stands"]
Count = Annotated[int, Field(ge=0, le=10**9)]
S = TypeVar("S", bound=Section)


def _one_of(words: tuple[str, ...]) -> AfterValidator:
    def checked(word: str) -> str:
        if word and word not in words:
            raise ValueError(f"Give {listing(map(quoted, words), 'or')}")
        return word

    return AfterValidator(checked)


def _numbers(text: str) -> tuple[int, ...]:
    try:
        return tuple(number for run in text.split(",") if text for number in places_in(run.strip(), "column"))
    except InputError:
        raise ValueError('Count from 1, as in "3" or "1, 3-9"') from None


def _as_numbers(text: str) -> str:
    _numbers(text)
    return text


def _as_a_formula(text: str) -> str:
    try:
        parse(text.partition("=")[2])
    except InputError:
        raise ValueError('Write a formula such as "Area = 0.7854 * Diameter**2"') from None
    return text


Numbers = Annotated[str, AfterValidator(_as_numbers)]
Formula = Annotated[str, AfterValidator(_as_a_formula)]


class Index(Section):
    """edition.toml."""

    format: int
    title: str = ""
    source: str = ""
    source_sha256: str = ""
    notes: list[str] = []


class PlaceKeys(Section):
    first_line: Count = 0
    last_line: Count = 0
    page: Count = 0
    sheet: str = ""
    printed_page: str = ""
    confirmed: bool = False


class FieldKeys(Section):
    columns: Numbers = ""
    lines: Numbers = ""
    role: Annotated[str, _one_of(ROLES)] = ""
    name: str = ""
    notation: Annotated[str, _one_of(tuple(NOTATIONS))] = ""
    head: str = ""
    confirmed: bool = False

    @property
    def described(self) -> FieldDescription:
        numbers, aspects = _numbers(self.columns or self.lines), (self.role, self.name, self.notation, self.head)
        return FieldDescription("column" if self.columns else "line", numbers, *aspects, self.confirmed)


class LawKeys(Section):
    formula: Formula
    well_confirmed: bool = True

    @property
    def law(self) -> Law:
        name, _, expression = self.formula.partition("=")
        return Law(name.strip(), expression.strip(), self.well_confirmed)


class CheckKeys(Section):
    """How a table is checked. With none of `against`, `formulas` and `differences`, it is by its own `laws`."""

    against: str = ""
    formulas: list[str] = []
    differences: bool = False
    set: dict[str, str] = {}
    units: str = ""
    tolerance: str = ""
    laws: list[LawKeys] | None = None
    confirmed: bool = False


class Decision(Section):
    """`nth` tells apart rows that share a line. A figure that is set in two columns has a bar between its parts."""

    line: Count
    column: Annotated[int, Field(ge=1, le=10**6)]
    nth: Annotated[int, Field(ge=1)] = 1
    printed: str
    kind: Kind
    right: str = ""
    note: str = ""
    evidence: str = ""

    @property
    def digest(self) -> str:
        """A short name by which a page can ask for it to be undone."""
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()[:12]

    @model_validator(mode="after")
    def _has_its_right_text(self) -> "Decision":
        if self.kind == "misprint" and "right" not in self.model_fields_set:
            raise ValueError('Say what is right, as in right = "3.873"')
        return self


class TableFile(Section):
    """tables/NAME.toml. `omit` leaves out something that was taken for a table and is not one."""

    caption: str = ""
    omit: bool = False
    in_source: bool = True
    failure: str = ""
    size: Annotated[list[Count], Field(min_length=2, max_length=2)] = [0, 0]
    cut: str = ""
    decimal_mark: Literal["", ".", ","] = ""
    layout: list[str] | None = None
    place: PlaceKeys = Field(default_factory=PlaceKeys)
    check: CheckKeys = Field(default_factory=CheckKeys)
    fields: list[FieldKeys] = []
    decisions: list[Decision] = []

    @property
    def is_kept(self) -> bool:
        return self.in_source and not self.omit

    @property
    def description(self) -> Description:
        at = self.place
        place = Place(at.first_line, at.last_line, at.page, at.sheet, at.printed_page)
        layout = None if self.layout is None else tuple(self.layout)
        fields = tuple(field.described for field in self.fields)
        return Description(place, self.cut, self.caption, layout, self.decimal_mark, fields)


class RowKeys(Section):
    line: Count
    cells: list[str]
    page: Count = 0
    doubt: str = ""
    cell_lines: list[list[Count]] = []
    boxes: list[Annotated[list[int], Field(max_length=4)]] = []


class CellsFile(Section):
    """cells/NAME.toml. `text` has the lines of a plain text from `text_from` on, so that they can be cut again."""

    scanned: bool = False
    page_sizes: dict[str, Annotated[list[Annotated[int, Field(ge=1)]], Field(min_length=2, max_length=2)]] = {}
    rows: list[RowKeys] = []
    text_from: Count = 0
    text: list[str] = []


def read_file(section: type[S], store: Store, name: str, data: bytes | None) -> S:
    with located(store.place(name)):
        if data is None:
            raise InputError("it is missing. Put it back, or survey the book again with this edition.")
        text = decode(data, store.place(name), "utf-8")
        keys = parse_toml(text)
        if isinstance(version := keys.get("format"), int) and version > FORMAT:
            raise InputError(
                f"line {_line_of(['format'], text)}: format {version} is newer than this tablegen reads. Upgrade it."
            )
        try:
            return section.model_validate(keys)
        except ValidationError as failure:
            error = first_error(failure)
        key = next((part for part in reversed(error["loc"]) if isinstance(part, str)), "")
        raise InputError(f"line {_line_of(error['loc'], text)}: {_complaint(key, error)}")


def _complaint(key: str, error: Any) -> str:
    if error["type"] == "extra_forbidden":
        return f"{quoted(key)} is not a key of an edition. Correct its spelling, or remove it."
    if error["type"] == "missing":
        return f"{quoted(key)} is missing. Add it."
    value = "" if isinstance(error["input"], dict) else f" = {quoted(error['input'])}"
    return f"{key}{value} is not valid. {error['msg'].removeprefix('Value error, ')}."


def _line_of(path: Sequence[int | str], text: str) -> int:
    """Follow the path down the text as far as it can be found. TOML parsers do not say where a value stood."""
    lines, found, name = text.split("\n"), 0, ""
    for part in path:
        if isinstance(part, str):
            name, pattern, skipped = (
                part,
                rf"\s*\[*(?:[\w.]*\.)?{re.escape(part)}\s*[]=]|.*[{{,] *{re.escape(part)} *=",
                0,
            )
        else:
            pattern, skipped = rf"\s*(?:\[\[(?:[\w.]*\.)?{re.escape(name)}\]\]|\{{)", part
        matches = [number for number in range(found, len(lines)) if re.match(pattern, lines[number])]
        found = matches[skipped] if skipped < len(matches) else found
    return found + 1
