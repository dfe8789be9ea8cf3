"""What the user's flags and the table's own words say about each field. Flags and exact symbols bind the search."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from tablegen.basics.richtext import one_line
from tablegen.checker.binding.vocabulary import Certainty, Naming, Vocabulary
from tablegen.checker.describing.roles import runs_down
from tablegen.checker.options import Options, named_in
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Field, Table
from tablegen.reading.cells import is_unit, read_cell
from tablegen.spec.model import Spec

# One of the user's flags, such as ("column", 3) or ("map", "Load").
Flag = tuple[str, int | str]


@dataclass
class FieldNames:
    """`of` has the namings of each field that is not `left_out`. `flags` are those of the user's that found a field."""

    of: dict[Field, list[Naming]]
    left_out: set[Field]
    flags: set[Flag]

    def stated(self, field: Field) -> list[str]:
        """The quantities that a flag or a symbol says the field holds. The search must obey these."""
        return [naming.name for naming in self.of.get(field, []) if naming.is_stated]

    def mentioned(self, field: Field) -> list[str]:
        """The quantities that are stated for the field, or only hinted at."""
        return [naming.name for naming in self.of.get(field, []) if naming.name]

    def is_flagged(self, field: Field) -> bool:
        return any(naming.certainty == Certainty.FLAG for naming in self.of.get(field, []))

    def unit(self, field: Field, name: str) -> str:
        return next((naming.unit for naming in self.of.get(field, []) if naming.unit and naming.name in (name, "")), "")


def names_in(table: Table, spec: Spec, vocabulary: Vocabulary, options: Options, obeys_headers: bool) -> FieldNames:
    """A symbol in a scan may be misread, so it is only a hint. So is any symbol, unless it `obeys_headers`."""
    names, namer = FieldNames({}, set(), set()), _Namer(table, spec, vocabulary)
    for field in [*table.labels, *table.figures]:
        naming = namer.naming_of(field)
        is_scanned = any(cell.row.is_scanned for cell in field.distinct[:1])
        _apply_flags(
            names, field, table, spec, options, naming.as_a_hint() if is_scanned or not obeys_headers else naming
        )
    _doubt_names_of_lines(names, table)
    _keep_the_surest(names)
    if options.value:
        _name_the_value(names, table, options.value)
    return names


def _apply_flags(names: FieldNames, field: Field, table: Table, spec: Spec, options: Options, by_words: Naming) -> None:
    flags = dict(_flags_of(field, table, options))
    targets = list(dict.fromkeys(filter(None, flags.values())))
    flags_say_it_is_several_fields = len(targets) > 1 and len(field.parents) < 2
    if flags_say_it_is_several_fields:  # This structure then fails to use those flags, and another is preferred.
        names.flags -= flags.keys()
        return
    names.flags |= flags.keys()
    if targets:
        names.of[field] = [
            Naming(name, Certainty.FLAG, unit or by_words.unit) for name, unit in named_in(targets[0], spec)
        ]
    elif flags:
        names.left_out.add(field)
    else:
        names.of[field] = [by_words]


def _flags_of(field: Field, table: Table, options: Options) -> Iterator[tuple[Flag, str]]:
    """Each flag that touches the field, with what it says the field holds. That is empty to leave the field out."""
    is_columns = runs_down(field, table)
    if is_columns and options.columns:
        numbers = {position + 1 for column in field.columns for position in column.positions}
        yield from ((("column", number), options.columns[number]) for number in numbers & options.columns.keys())
    if not is_columns and options.lines:
        lines = {line for column in (field.columns if field in table.labels else [field]) for line in column.lines}
        yield from ((("line", line), options.lines[line]) for line in lines & options.lines.keys())
    texts = _ways_to_quote(field.headers or field.columns[0].headers)
    yield from ((("map", text), target.strip()) for text, target in options.mapping.items() if one_line(text) in texts)


def _ways_to_quote(headers: list[str]) -> set[str]:
    """With --map, a user may quote one line of a header, one piece of a line, or the whole."""
    pieces = (text for header in headers for text in (header, *re.split("[\n;]", header)))
    return {*map(one_line, pieces), one_line(" ".join(reversed(headers)))}


class _Namer:
    """Names a field from the words of the page: its labels, its headers, the corner, or the titles, in that order."""

    def __init__(self, table: Table, spec: Spec, vocabulary: Vocabulary) -> None:
        self._table, self._spec, self._vocabulary = table, spec, vocabulary
        self._inputs = {*spec.input_names, *spec.derived}

    def naming_of(self, field: Field) -> Naming:
        if (by_label := self._by_symbol_in_label(field)) is not None:
            return by_label
        possible = self._possible_names(field)
        by_header = self._vocabulary.of_headers(field.headers, possible)
        if by_header.name:
            return by_header
        if (by_corner := self._by_corner(field)).name:
            return by_corner
        titles = self._table.titles if self._is_the_only_value(field) else []
        if (by_title := self._vocabulary.of_headers(titles[-1:], self._spec.values)).is_stated:
            return by_title
        in_titles = re.findall(r"\b[Vv]alues? of ([^\s,.;:]+)", " ".join(titles))
        hinted = self._vocabulary.of_headers([*in_titles, *field.hints], possible)
        return Naming(hinted.name, Certainty.AMONG_WORDS, by_header.unit) if hinted.name else by_header

    def _by_symbol_in_label(self, field: Field) -> Naming | None:
        """The input that labels such as 'n = 15' name. It is None if they do not settle the matter."""
        if not field.distinct or not (label := field.distinct[0]).symbol:
            return None
        is_the_specs_own_text = any(f"{label.symbol} = {label.text}" in text for text in self._vocabulary.labels)
        naming = Naming() if is_the_specs_own_text else self._vocabulary.of_symbol(label.symbol)
        if naming.name and self._goes_on_as_a_formula(label):
            return Naming()
        if naming.name in self._inputs:
            return naming
        return Naming() if field.place == "caption" else None

    def _goes_on_as_a_formula(self, label: Cell) -> bool:
        """Whether the number is only a factor, as in p′ = 0.5 p. Such a label does not give the symbol's value."""
        following = label.printed.text.partition(label.text)[2].strip()
        first_word = label.after.split()[0] if label.after else ""
        is_another_label = bool(re.match(rf"{re.escape(first_word)} ?=", following))
        names_a_factor = not is_unit(label.after) and self._vocabulary.of_symbol(first_word).is_stated
        return following.startswith(("×", "* ", "/", "√")) or (names_a_factor and not is_another_label)

    def _possible_names(self, field: Field) -> Collection[str]:
        """A level, alone or joined to the stub, can only be an input. A column under a number can only be a value."""
        is_under_a_number = bool(field.headers) and read_cell(field.headers[0]).kind == "figure"
        if field.place == "level" or (field.place == "under" and len(field.parents) > 1):
            return self._inputs
        if field.place == "under" or (field.place == "beside" and is_under_a_number):
            return self._spec.solver.steps_by_name.keys()
        return self._spec.terms.keys()

    def _by_corner(self, field: Field) -> Naming:
        """A corner such as 'p / n' names the stub and then the level."""
        corner = "".join((field.hints if field.place == "level" else field.headers)[:1])
        sides = [self._vocabulary.of_symbol(side.strip(" =")) for side in re.split(r"[\\/]", corner)]
        if len(sides) != 2 or not all(side.name in self._inputs for side in sides):
            return Naming()
        return sides[1] if field.place == "level" else sides[0]

    def _is_the_only_value(self, field: Field) -> bool:
        """Whether the table has no other field that a title could be speaking of."""
        figures = self._table.figures
        return [field] == ([other for other in figures if other.place == "under"] or figures)


def _doubt_names_of_lines(names: FieldNames, table: Table) -> None:
    """The words that begin a line surely name its figures only if there is just one field that they could mean.

    k    15   .292   .384      <- k names the figures, and not the 15
    j    15   .903   .872
    """
    groups_of_lines = [field for field in table.figures if field.parents]
    accounted_for = {label.parents for label in table.labels if names.stated(label) or label in names.left_out}
    columns = {field.parents for field in groups_of_lines} - accounted_for
    likeliest = {parents for parents in columns if parents[0].place == "under"} or columns
    for field in (field for field in groups_of_lines if field in names.of):
        is_sure = field.parents in likeliest and (len(likeliest) == 1 or names.is_flagged(field))
        if not is_sure:
            names.of[field] = [naming.as_a_hint() for naming in names.of[field]]


def _keep_the_surest(names: FieldNames) -> None:
    """Where several fields claim one symbol, as K and k may, the surest claim stands. A title yields to a field."""

    def rank(field: Field, naming: Naming) -> tuple[Certainty, bool]:
        is_title = field.place == "caption"
        is_demoted = is_title and naming.certainty == Certainty.EXACT
        return Certainty.RESPELT if is_demoted else naming.certainty, is_title

    surest: dict[str, tuple[Certainty, bool]] = {}
    for field, namings in names.of.items():
        for naming in namings:
            surest[naming.name] = min(rank(field, naming), surest.get(naming.name, (Certainty.NONE, True)))

    def is_outranked(field: Field, naming: Naming) -> bool:
        return surest[naming.name][0] <= Certainty.RESPELT and rank(field, naming) != surest[naming.name]

    for field, namings in names.of.items():
        names.of[field] = [Naming(unit=naming.unit) if is_outranked(field, naming) else naming for naming in namings]


def _name_the_value(names: FieldNames, table: Table, value: str) -> None:
    """--value names the figures under the header levels, or else the last column."""
    unnamed = [field for field in table.figures if field in names.of and not names.stated(field)]
    for field in [field for field in unnamed if field.place == "under"][:1] or unnamed[-1:]:
        names.of[field] = [Naming(value, Certainty.FLAG, names.unit(field, value))]
