"""What to say when a file cannot be checked: what was found in it, and flags that would have it checked."""

from collections.abc import Iterator

import numpy as np

from tablegen.basics.decimals import plain_text, to_figures
from tablegen.checker.binding.evidence import Fit
from tablegen.checker.binding.flags import flags_for, where
from tablegen.checker.binding.interpretation import Reading, largest_tables, samples_of
from tablegen.checker.binding.model import Binding, Holding, Source
from tablegen.checker.binding.naming import names_in
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Structure, Table
from tablegen.errors import InputError, listing, quoted, some_of, unknown

_MAX_NAMED = 4  # A longer list would swamp the message.


def require_flags_used(reading: Reading, options: Options) -> None:
    tables = reading.structure.tables
    if idle := [head for head in options.mapping if ("map", head) not in reading.flags]:
        heads = [head for table in tables for field in [*table.figures, *table.word_columns] for head in field.heads]
        if not any(" ".join(head.split()) == idle[0] for head in heads):
            raise InputError(
                f"--map: {unknown('head', idle[0], dict.fromkeys(' '.join(one.split()) for one in heads))}"
            )
    width = max(map(len, reading.structure.lines), default=0)
    if tables and (beyond := [place for place in options.columns if place > width]):
        raise InputError(f"--column {beyond[0]}: the table has only {width} columns. `tablegen read` numbers them.")
    for kind, places in [("column", options.columns), ("line", options.lines)]:
        for target in filter(None, dict.fromkeys(places.values())):
            own = [place for place in places if places[place] == target]
            if tables and not any((kind, place) in reading.flags for place in own):
                raise InputError(
                    f"--{kind} {own[0]}={target}: no numbers of the table stand there on their own. "
                    "`tablegen read` numbers the lines and columns."
                )


def require_cut_rightly(reading: Reading) -> None:
    """Decimal commas, unquoted in a CSV file, give every row more cells than there are heads."""
    rows = [row for row in reading.structure.sheet.rows if any(row.cells)]
    lines = [line for line in reading.structure.lines if any(cell.text for cell in line)]
    if reading.structure.sheet.separator != "," or len(rows) < 2 or any(one.close for one in reading.bindings):
        return
    heads = len(lines[0]) if all(cell.is_words for cell in lines[0]) else 0
    if heads > 1 and all(any(cell.is_numeric for cell in line[heads:]) for line in lines[1:]):
        raise InputError(
            f"line {rows[1].line}: {quoted(','.join(rows[1].cells))} has more cells than there are heads, so it is "
            "ambiguous which is which. Put quotes round a figure with a comma in it, or head the extra column."
        )


def require_settled(binding: Binding, reading: Reading, options: Options) -> None:
    """Refuse where the figures cannot decide between two values, or between two decimal marks."""
    if binding.twins:
        first, second = binding.twins
        ways = [
            flags_for(Binding(binding.table, ".", holdings={one: binding.holdings[first]}), reading.spec)
            for one in binding.twins
        ]
        raise InputError(
            f"{where(first.field, binding.table)} fits {first.name} and {second.name} equally well. "
            f"Say which it is, with {listing(ways, 'or')}."
        )
    if not binding.close and len(samples_of(binding.table, options)) > 1:
        fields = [one.field for one in binding.sources.values() if one.field] + [one.field for one in binding.holdings]
        for cell in (cell for field in fields for cell in field.distinct if cell.reading.if_thousands is not None):
            if cell.reading.mark == ",":
                raise InputError(
                    f"figures such as {cell.text} are ambiguous, and fit neither way. "
                    "Give --decimal point or --decimal comma."
                )


def lacks_an_input(freed: Binding, reading: Reading) -> InputError:
    """`freed` is a binding that fits once inputs that the file does not give are found by trial."""
    spec, name = reading.spec, next(iter(freed.fitted))
    would_fit = " ".join(f"--set {key}={plain_text(value)}" for key, value in freed.fitted.items())
    if len(spec.axes.get(name, "")) == 1:
        return InputError(f"its figures do not fit {spec.name} as it stands, but they fit {would_fit}.")
    return InputError(f"{_no_column_gives(name, reading)} The figures fit {would_fit}.")


def _no_column_gives(name: str, reading: Reading) -> str:
    spec = reading.spec
    known = f"{spec.name} has several values of it" if name in spec.axes else f"{spec.name} needs it"
    return f"no column gives {name}, and {known}."


def nothing_to_compare(reading: Reading, options: Options, flags: str) -> InputError:
    """`flags`, if there are any, have been tried and make most figures agree."""
    spec = reading.spec
    if not any(any(row.cells) for row in reading.structure.sheet.rows):
        return InputError(
            "nothing could be compared, because the file is empty. Give a table with headers and figures."
        )
    missing = next(_missing_inputs(reading, options), None)
    values = some_of(list(spec.values), _MAX_NAMED)
    problem = (
        _no_column_gives(missing, reading)
        if missing
        else f"nothing could be compared: no column fits {spec.name} ({values})."
    )
    if flags:
        return InputError(f"{problem} Most figures agree if you give: {flags}")
    advice = f" If the file does not give {missing}, add --set {missing}=VALUE." if missing else ""
    return InputError(f"{problem} {_obstacle(reading.structure)}{advice}")


def _obstacle(structure: Structure) -> str:
    """The cell that stopped us, and how to correct it."""
    is_paged = any(row.page for row in structure.sheet.rows)
    remedy = "correct it in the file from `tablegen read -o`" if is_paged else "correct it in the file"
    tables = largest_tables(structure, 1)
    if not tables:
        return "No rows of figures were found. `tablegen read` shows how the file was cut into cells."
    if cell := _unreadable_label(tables[0]):
        return f"{_quoted_cell(cell)} seems to be a label, but is not a number. If it is misread, {remedy}."
    first = max(tables[0].figures, key=lambda field: (len(field.distinct), field.positions)).distinct[0]
    labels = [cell for label in tables[0].labels if label.place == "level" and (cell := label.cells[0])]
    under = f", under {some_of([quoted(label.printed.text) for label in labels], _MAX_NAMED)}," if labels else ""
    return f"For example, {_quoted_cell(first, 'in')}{under} fits nothing. If it or a label is misread, {remedy}."


def _unreadable_label(table: Table) -> Cell | None:
    """The first cell of a header level, or else of the stub, that has no number that we can read."""
    levels = [label for label in table.labels if label.place == "level"]
    stubs = [field for field in [*table.word_columns, *table.figures] if field.positions[:1] == [0]]
    cells = (cell for field in [*levels, *stubs] for cell in field.distinct)
    return next(
        (cell for cell in cells if not cell.numbers and cell.reading.kind != "ditto" and cell.text != "?"), None
    )


def _quoted_cell(cell: Cell, opening: str = "In") -> str:
    return f"{opening} {cell.row.place}, column {cell.position + 1}, {quoted(' '.join(cell.printed.text.split()))}"


def _missing_inputs(reading: Reading, options: Options) -> Iterator[str]:
    """Inputs that nothing gives, of values that heads name."""
    spec = reading.spec
    for table in largest_tables(reading.structure, 1):
        names = names_in(table, spec, reading.vocabulary, options, obeys_heads=True)
        named = {naming.name for namings in names.of.values() for naming in namings}
        solver = spec.solver.given(name for name in spec.derived if name in named and name not in spec.values)
        for quantity in solver.leading_to(named & solver.steps_by_name.keys()).inputs:
            if quantity.name not in named and len(spec.axes.get(quantity.name, "")) != 1:
                yield quantity.name


def in_the_usual_order(reading: Reading, options: Options) -> Binding | None:
    """A binding that asks nothing of the figures: the inputs as heads name them or else in turn, and then a value."""
    spec, tables = reading.spec, largest_tables(reading.structure, 1)
    if not tables:
        return None
    table: Table = tables[0]
    names, sample = names_in(table, spec, reading.vocabulary, options, obeys_heads=True), samples_of(table, options)[0]
    named = {naming.name: field for field, namings in reversed(names.of.items()) for naming in namings}
    value = next((name for name in spec.values if name in named), next(iter(spec.values)))
    held = next(
        (
            field
            for field in table.figures
            if field in names.of and named.get(value) in (field, *table.labels) and names.of[field][0].name == value
        ),
        None,
    )
    held = held or next((field for field in table.figures if field.place == "under"), table.figures[-1])
    free = [
        one for one in table.labels if one.place in ("beside", "level") and held not in one.columns and one.distinct
    ]
    sources = {}
    for quantity in spec.solver.leading_to([value]).inputs:
        name, unit = quantity.name, spec.terms[quantity.name].unit
        if name not in named and len(spec.axes.get(name, "")) == 1:
            continue
        suitable = [one for one in free if np.mean(quantity.admits(sample.numbers(one) * float(unit.size))) > 1 / 2]
        suitable.sort(key=lambda one: [naming.name for naming in names.of.get(one, [])] not in ([name],))
        suitable = [one for one in suitable if {naming.name for naming in names.of.get(one, [])} <= {"", name}]
        likely = to_figures((spec.likely_ends(name) or (unit.size,))[0] / unit.size, 3)
        sources[name] = (
            Source(suitable[0], unit, 0, np.zeros(0)) if suitable else Source(None, unit, 0, np.zeros(0), fitted=likely)
        )
        free = [one for one in free if one not in suitable[:1]]
    return Binding(table, ".", sources, {Holding(held, value, spec.terms[value].unit, 0): Fit(0, 0, 0, 0)})
