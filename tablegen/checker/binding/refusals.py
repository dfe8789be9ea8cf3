"""What to say when a file cannot be checked, and why."""

from collections.abc import Iterator, Mapping

from tablegen.basics.decimals import plain_text
from tablegen.checker.binding.flags import flags_for
from tablegen.checker.binding.interpretation import Interpretation, largest_tables
from tablegen.checker.binding.model import Binding
from tablegen.checker.binding.naming import Flag, names_in
from tablegen.checker.binding.sample import samples_of
from tablegen.checker.describing.proposals import require_stated_places
from tablegen.checker.describing.roles import where
from tablegen.checker.options import Options
from tablegen.checker.structure.cells import Cell
from tablegen.checker.structure.model import Structure, Table
from tablegen.errors import InputError, listing, quoted, some_of, unknown
from tablegen.reading.text import COMMAS
from tablegen.spec.model import Spec

_MAX_NAMED = 4  # A longer list would swamp the message.


def require_flags_used(interpretation: Interpretation, options: Options) -> None:
    """Refuse a flag that names a header, a column or a line in which no field was found."""
    _require_mapped_headers(interpretation, options)
    if not interpretation.structure.tables:
        return
    require_stated_places(options.description, interpretation.structure.sheet)
    _require_places_used("column", options.columns, interpretation.flags)
    _require_places_used("line", options.lines, interpretation.flags)


def _require_mapped_headers(interpretation: Interpretation, options: Options) -> None:
    unused = [header for header in options.mapping if ("map", header) not in interpretation.flags]
    fields = (field for table in interpretation.structure.tables for field in [*table.figures, *table.word_columns])
    headers = dict.fromkeys(" ".join(header.split()) for field in fields for header in field.headers)
    if unused and unused[0] not in headers:
        raise InputError(f"--map: {unknown('header', unused[0], headers)}")


def _require_places_used(kind: str, targets: Mapping[int, str], used: set[Flag]) -> None:
    """A flag for a range of columns or lines is used if any one of them is."""
    for target in filter(None, dict.fromkeys(targets.values())):
        numbers = [number for number in targets if targets[number] == target]
        if not any((kind, number) in used for number in numbers):
            raise InputError(
                f"--{kind} {numbers[0]}={target}: no numbers of the table stand there on their own. "
                "`tablegen read` numbers the lines and columns."
            )


def require_a_header_for_each_cell(interpretation: Interpretation) -> None:
    """Refuse a CSV file in which unquoted decimal commas give every row more cells than there are headers."""
    structure = interpretation.structure
    lines = [line for line in structure.lines if any(cell.text for cell in line)]
    something_fits = any(binding.passing_share for binding in interpretation.bindings)
    if structure.sheet.cut != COMMAS or len(lines) < 2 or something_fits:
        return
    headers, *rows = lines
    has_headers = len(headers) > 1 and all(cell.is_words for cell in headers)
    if has_headers and all(any(cell.is_numeric for cell in row[len(headers) :]) for row in rows):
        row = structure.sheet.rows[rows[0][0].index]
        raise InputError(
            f"line {row.line}: {quoted(','.join(row.cells))} has more cells than there are headers, so it is "
            "ambiguous which is which. Put quotes around a figure with a comma in it, or add a header."
        )


def require_unambiguous(binding: Binding, interpretation: Interpretation, options: Options) -> None:
    """Refuse a table whose figures cannot decide between two values, or between two decimal marks."""
    if binding.tied:
        raise _tie(binding, interpretation.spec)
    if not binding.passing_share and len(samples_of(binding.table, options)) > 1:
        for cell in (cell for field in [*binding.input_fields, *binding.value_fields] for cell in field.distinct):
            if cell.content.mark == "," and cell.content.if_thousands is not None:
                raise InputError(
                    f"figures such as {cell.text} are ambiguous, and fit neither way. "
                    "Give --decimal point or --decimal comma."
                )


def _tie(binding: Binding, spec: Spec) -> InputError:
    first, second = binding.tied
    fit = binding.assignments[first]
    ways = [flags_for(Binding(binding.table, ".", assignments={choice: fit}), spec) for choice in binding.tied]
    return InputError(
        f"{where(first.field, binding.table)} fits {first.name} and {second.name} equally well. "
        f"Say which it is, with {listing(ways, 'or')}."
    )


def lacks_an_input(freed: Binding, spec: Spec) -> InputError:
    """`freed` is a binding that fits once inputs that the file does not give are found by trial."""
    name = next(iter(freed.fitted))
    would_fit = " ".join(f"--set {key}={plain_text(value)}" for key, value in freed.fitted.items())
    if len(spec.axes.get(name, "")) == 1:
        return InputError(f"its figures do not fit {spec.name} as it stands, but they fit {would_fit}.")
    return InputError(f"{_no_column_gives(name, spec)} The figures fit {would_fit}.")


def _no_column_gives(name: str, spec: Spec) -> str:
    known = f"{spec.name} has several values of it" if name in spec.axes else f"{spec.name} needs it"
    return f"no column gives {name}, and {known}."


def nothing_to_compare(interpretation: Interpretation, options: Options, flags: str) -> InputError:
    """`flags`, if there are any, have been tried and make most figures agree."""
    spec = interpretation.spec
    if not any(any(row.cells) for row in interpretation.structure.sheet.rows):
        return InputError(
            "nothing could be compared, because the file is empty. Give a table with headers and figures."
        )
    missing = next(_missing_inputs(interpretation, options), None)
    values = some_of(list(spec.values), _MAX_NAMED)
    problem = (
        _no_column_gives(missing, spec)
        if missing
        else f"nothing could be compared: no column fits {spec.name} ({values})."
    )
    if flags:
        return InputError(f"{problem} Most figures agree if you give: {flags}")
    advice = f" If the file does not give {missing}, add --set {missing}=VALUE." if missing else ""
    return InputError(f"{problem} {_obstacle(interpretation.structure)}{advice}")


def _obstacle(structure: Structure) -> str:
    """The cell that stopped us and how to correct it, if one did. A cell that may be right is never named."""
    is_paged = any(row.page for row in structure.sheet.rows)
    remedy = "correct it in the file from `tablegen read -o`" if is_paged else "correct it in the file"
    tables = largest_tables(structure, 1)
    if not tables:
        return "No rows of figures were found. `tablegen read` shows how the file was cut into cells."
    if cell := _unreadable_label(tables[0]):
        return f"{_quoted_cell(cell)} seems to be a label, but is not a number. If it is misread, {remedy}."
    columns = [where(field, tables[0]) for field in tables[0].figures]
    words = [where(field, tables[0]) for field in tables[0].word_columns if field.distinct]
    only_words = f", and only words in {some_of(words, _MAX_NAMED)}" if words else ""
    return (
        f"Numbers were found in {some_of(columns, _MAX_NAMED)}{only_words}. It may follow another formula, "
        "or have other inputs or units. --explain shows how it was read."
    )


def _unreadable_label(table: Table) -> Cell | None:
    """The first label that has no number that we can read, in a header level or a stub where most have one."""
    stubs = [field for field in [*table.word_columns, *table.figures] if field.positions[:1] == [0]]
    for field in [*table.levels, *stubs]:
        unread = [cell for cell in field.distinct if not cell.numbers and cell.content.kind != "ditto"]
        if 2 * len(unread) <= len(field.distinct) and (named := [cell for cell in unread if cell.text != "?"]):
            return named[0]
    return None


def _quoted_cell(cell: Cell) -> str:
    return f"In {cell.row.place}, column {cell.position + 1}, {quoted(' '.join(cell.printed.text.split()))}"


def _missing_inputs(interpretation: Interpretation, options: Options) -> Iterator[str]:
    """The inputs that nothing gives, although a header names a value that needs them."""
    spec = interpretation.spec
    for table in largest_tables(interpretation.structure, 1):
        names = names_in(table, spec, interpretation.vocabulary, options, obeys_headers=True)
        named = {name for field in names.of for name in names.mentioned(field)}
        solver = spec.solver.given(name for name in spec.derived if name in named and name not in spec.values)
        for quantity in solver.leading_to(named & solver.steps_by_name.keys()).inputs:
            if quantity.name not in named and len(spec.axes.get(quantity.name, "")) != 1:
                yield quantity.name
