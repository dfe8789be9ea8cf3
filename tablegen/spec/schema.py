"""The keys of a spec file, format 1."""

from typing import Annotated, Any, Literal, TypeVar, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from tablegen.basics.richtext import one_line
from tablegen.engine.rounding import Rounding
from tablegen.errors import InputError, quoted, unknown
from tablegen.solvers.model import Member

FORMAT = 1
MOST_PLOTS = 12
MOST_INPUT_PLACES = 9

Label = Annotated[str, Field(max_length=200), AfterValidator(one_line)]
Title = Annotated[str, Field(min_length=1, max_length=300), AfterValidator(one_line)]
Note = Annotated[str, Field(max_length=5000), AfterValidator(one_line)]


class Section(BaseModel):
    model_config = ConfigDict(strict=True, extra="forbid", frozen=True, defer_build=True)


class Presentation(Section):
    label: Label = ""
    symbol: Label = ""
    unit: Label = ""


class Input(Presentation):
    """The keys of an input that say how it is shown, as against those that give its values."""

    names: list[Label] = []
    places: Annotated[int, Field(ge=0, le=MOST_INPUT_PLACES)] = 0


class Mark(Section):
    when: str
    note: Note
    code: Annotated[str, Field(pattern=r"^([a-z][a-z0-9-]{0,39})?$")] = ""


class Value(Presentation):
    places: int | None = None
    figures: int | None = None
    round: Rounding = "nearest"
    unsafe: Literal["low", "high"] | None = None
    mark: Mark | None = None


class Layout(Section):
    rows: list[str] = []
    columns: list[str] = []
    together: list[list[str]] = []
    numbered: bool = False
    group: Annotated[int, Field(ge=1, le=1000)] | None = None
    repeat: bool = False
    interpolation: bool = True
    blank: dict[str, list[dict[str, Any]]] = {}


class Chart(Section):
    x: str | None = None
    y: Annotated[list[str | list[str]], Field(max_length=MOST_PLOTS)] = []
    curves: str | None = None
    at: dict[str, Any] = {}


class Source(Section):
    table: Annotated[int, Field(ge=1, le=9999)]
    page: Annotated[int, Field(ge=1, le=9999)]
    part: Annotated[int, Field(ge=1, le=99)] | None = None


class Example(Section):
    at: dict[str, Any] = {}
    inputs: dict[str, Any] = {}
    formulas: dict[str, str] = {}
    values: dict[str, Value] = {}


class InOtherUnits(Section):
    """The keys that differ in another system of units. Each entry is laid over the one that is converted."""

    title: Title | None = None
    notes: Annotated[list[Note], Field(max_length=50)] | None = None
    inputs: dict[str, Any] = {}
    formulas: dict[str, str] = {}
    values: dict[str, Value] = {}
    chart: Chart = Field(default_factory=Chart)
    example: Example | None = None


class SpecFile(Section):
    format: int
    title: Title
    solver: str | None = None
    units: str = "us"
    notes: Annotated[list[Note], Field(max_length=50)] = []
    source: Source | None = None
    inputs: dict[str, Any] = {}
    formulas: dict[str, str] = {}
    layout: Layout = Field(default_factory=Layout)
    values: dict[str, Value] = {}
    chart: Chart = Field(default_factory=Chart)
    example: Example | None = None
    drawing: Member | None = None
    language: Annotated[str, Field(pattern=r"^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,4}$")] = "en"
    decimal: Literal["point", "comma"] = "point"
    wording: dict[str, Note] = {}
    us: InOtherUnits | None = None
    si: InOtherUnits | None = None
    kgf: InOtherUnits | None = None


S = TypeVar("S", bound=Section)

_EXAMPLES = {"format": f"format = {FORMAT}", "title": 'title = "My Table"'}
_REMEDIES = {
    "string_type": "Give text in quotes.",
    "int_type": "Give a whole number, without quotes.",
    "list_type": 'Give a list in square brackets, as in ["a", "b"].',
    "dict_type": "Give a section of its own, with one key to a line.",
    "model_type": "Give keys and values in braces, as in { places = 3 }.",
    "language": 'Give a language tag, such as "de" or "pt-BR".',
    "code": 'Give small letters and hyphens, as in "high-stress".',
    "bool_type": "Write true or false.",
}


def first_error(failure: ValidationError) -> Any:
    """A misspelt key is also a missing one, and the misspelling is more useful to report."""
    return min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")


def validated(section: type[S], data: dict[str, Any]) -> S:
    try:
        return section.model_validate(data)
    except ValidationError as failure:
        error = first_error(failure)
    path = [str(key) for key in error["loc"] if key not in ("str", "list[str]")]
    if error["type"] == "extra_forbidden":
        problem = unknown("key", path[-1], _section_at(section, path[:-1]).model_fields)
        raise InputError(f"{'.'.join(path[:-1])}: {problem}".removeprefix(": "))
    if error["type"] == "missing":
        raise InputError(f"'{'.'.join(path)}' is missing. Add {_EXAMPLES.get(path[-1], 'it')}.")
    try:
        value = quoted(error["input"])
    except (ValueError, RecursionError):  # too long or too deep even to print
        value = "its value"
    fault = path[-1] if error["type"] == "string_pattern_mismatch" else error["type"]
    raise InputError(f"{'.'.join(path)}: {value} is not valid. {_REMEDIES.get(fault, error['msg'] + '.')}")


def _section_at(section: type[Section], path: list[str]) -> type[Section]:
    if not path:
        return section
    annotation = section.model_fields[path[0]].annotation
    inner: Any = next(kind for kind in (*get_args(annotation), annotation) if hasattr(kind, "model_fields"))
    is_keyed_by_symbol = str in get_args(annotation)
    return _section_at(inner, path[2:] if is_keyed_by_symbol else path[1:])
