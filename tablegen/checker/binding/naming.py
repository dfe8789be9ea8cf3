"""What the user's flags and the table's own words say of each field. Flags and exact symbols constrain the search."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from tablegen.basics.richtext import one_line
from tablegen.checker.binding.vocabulary import Match, Naming, Vocabulary
from tablegen.checker.options import Options, named_in
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Field, Table
from tablegen.reading.cells import is_unit, read_cell
from tablegen.spec.model import Spec

Flag = tuple[str, int | str]  # such as ("column", 3) or ("map", "Load")


@dataclass
class Names:
    """`of` has the namings of each field that has any. `flags` are those of the user's that some field answered to."""

    of: dict[Field, list[Naming]]
    left_out: set[Field]
    flags: set[Flag]

    def stated(self, field: Field) -> list[Naming]:
        return [naming for naming in self.of.get(field, []) if naming.name and naming.match <= Match.RESPELT]

    def unit(self, field: Field, name: str) -> str:
        namings = self.of.get(field, [])
        return next((one.unit for one in namings if one.unit and one.name in (name, "")), "")


def runs_down(field: Field, table: Table) -> bool:
    """Whether --column is the flag for the field, and not --line."""
    is_one_kind_of_line = field in table.figures and bool(field.parents)
    return field.place in ("beside", "under") and not table.is_turned and not is_one_kind_of_line


def names_in(table: Table, spec: Spec, vocabulary: Vocabulary, options: Options, obeys_heads: bool) -> Names:
    names = Names({}, set(), set())
    inputs = {*spec.input_names, *spec.derived}
    for field in [*table.labels, *table.figures]:
        naming = _by_words(field, table, spec, vocabulary, inputs)
        is_scanned = any(cell.row.is_scanned for cell in field.distinct[:1])
        if naming.name and (is_scanned or not obeys_heads):
            naming = naming._replace(match=max(naming.match, Match.OTHER_CASE))
        flagged = dict(_flags_of(field, table, options))
        names.flags |= flagged.keys()
        targets = list(dict.fromkeys(filter(None, flagged.values())))
        if len(targets) > 1 and len(field.parents) < 2:  # the user says that this is not one field
            names.flags -= flagged.keys()
        elif targets:
            names.of[field] = [Naming(name, Match.FLAG, unit or naming.unit) for name, unit in named_in(targets[0])]
        elif flagged and len(flagged) >= len(field.positions if runs_down(field, table) else [field]):
            names.left_out.add(field)
        else:
            names.of[field] = [naming]
    _doubt_shared_lines(names, table)
    _keep_the_surest(names)
    if options.value:
        _name_the_value(names, table, options.value)
    return names


def _flags_of(field: Field, table: Table, options: Options) -> Iterator[tuple[Flag, str]]:
    if runs_down(field, table):
        if options.columns:
            places = {position + 1 for column in field.columns for position in column.positions}
            yield from ((("column", place), options.columns[place]) for place in places & options.columns.keys())
    elif options.lines:
        lines = {line for column in (field.columns if field in table.labels else [field]) for line in column.lines}
        yield from ((("line", line), options.lines[line]) for line in lines & options.lines.keys())
    heads = field.heads or field.columns[0].heads
    texts = {one_line(text) for head in heads for text in (head, *re.split("[\n;]", head))}
    texts.add(one_line(" ".join(reversed(heads))))
    yield from ((("map", head), target.strip()) for head, target in options.mapping.items() if one_line(head) in texts)


def _by_words(field: Field, table: Table, spec: Spec, vocabulary: Vocabulary, inputs: set[str]) -> Naming:
    first = field.distinct[0] if field.distinct else None
    if first and first.symbol:
        is_a_label = any(f"{first.symbol} = {first.text}" in label for label in vocabulary.labels)
        naming = Naming() if is_a_label else vocabulary.of_symbol(first.symbol)
        if naming.name and _goes_on_as_a_formula(first, vocabulary):
            return Naming()
        if naming.name in inputs or field.place == "caption":
            return naming if naming.name in inputs else Naming()
    among = {"level": inputs, "under": spec.solver.steps_by_name.keys()}.get(field.place, spec.terms.keys())
    if field.place == "beside" and field.heads and read_cell(field.heads[0]).kind == "figure":
        among = spec.solver.steps_by_name.keys()  # an input over a lone number names the number
    naming = vocabulary.of_heads(field.heads, among)
    if naming.name:
        return naming
    # A corner such as 'p \ n' names the stub and then the level.
    corner = re.split(r"[\\/]", "".join((field.hints if field.place == "level" else field.heads)[:1]))
    sides = [vocabulary.of_symbol(side.strip(" =")) for side in corner]
    if len(sides) == 2 and all(side.name in inputs for side in sides):
        return sides[field.place == "level"]
    candidates = [one for one in table.figures if one.place == "under"] or table.figures
    is_the_value = [field] == candidates  # so a title may speak of it
    spanner = vocabulary.of_heads(table.titles[-1:], spec.values) if is_the_value else Naming()
    if spanner.match <= Match.RESPELT:
        return spanner
    titled = re.findall(r"\b[Vv]alues? of ([^\s,.;:]+)", " ".join(table.titles)) if is_the_value else []
    hinted = vocabulary.of_heads([*titled, *field.hints], among)
    return Naming(hinted.name, Match.AMONG_WORDS, naming.unit) if hinted.name else naming


def _goes_on_as_a_formula(label: Cell, vocabulary: Vocabulary) -> bool:
    """Whether the number is only a factor, as in p′ = 0.5 p. Such a label does not give the symbol's value."""
    following = label.printed.text.partition(label.text)[2].strip()
    first_word = label.after.split()[0] if label.after else ""
    is_another_label = bool(re.match(rf"{re.escape(first_word)} ?=", following))
    names_a_factor = not is_unit(label.after) and vocabulary.of_symbol(first_word).match <= Match.RESPELT
    return following.startswith(("×", "* ", "/", "√")) or (names_a_factor and not is_another_label)


def _doubt_shared_lines(names: Names, table: Table) -> None:
    """The words that begin a line name its figures, but not surely those of a column that may be something else."""
    columns = {field.parents for field in table.figures if field.parents}
    columns -= {label.parents for label in table.labels if names.stated(label) or label in names.left_out}
    under_levels = {one for one in columns if one[0].place == "under"}
    surely = under_levels or columns
    for field in (one for one in table.figures if one.parents and one in names.of):
        if len(surely) > 1 or field.parents not in surely:
            is_flagged = [one for one in names.of[field] if one.match == Match.FLAG and field.parents in surely]
            names.of[field] = is_flagged or [
                one._replace(match=max(one.match, Match.OTHER_CASE)) for one in names.of[field]
            ]


def _keep_the_surest(names: Names) -> None:
    """Where several fields claim one symbol, as K and k may, the less sure claims lapse. A title yields to a field."""

    def rank(field: Field, naming: Naming) -> tuple[Match, bool]:
        return (
            naming.match
            if naming.match == Match.FLAG or field.place != "caption"
            else max(naming.match, Match.RESPELT),
            field.place == "caption",
        )

    surest: dict[str, tuple[Match, bool]] = {}
    for field, namings in names.of.items():
        for naming in namings:
            surest[naming.name] = min(rank(field, naming), surest.get(naming.name, (Match.NONE, True)))
    for field, namings in names.of.items():
        names.of[field] = [
            one
            if rank(field, one) == surest[one.name] or surest[one.name][0] > Match.RESPELT
            else Naming(unit=one.unit)
            for one in namings
        ]


def _name_the_value(names: Names, table: Table, value: str) -> None:
    """--value speaks for the figures under the header levels, or else for the last column."""
    unnamed = [field for field in table.figures if field in names.of and not names.stated(field)]
    for field in [one for one in unnamed if one.place == "under"][:1] or unnamed[-1:]:
        names.of[field] = [Naming(value, Match.FLAG, names.unit(field, value))]
