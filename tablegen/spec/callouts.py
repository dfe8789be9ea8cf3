"""Bars as a drawing calls them out, such as 3-#6, 4T16, 2-3/4 sq, 2-#7 + 1-#6 or #4 @ 8."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.errors import InputError, located, quoted
from tablegen.solvers.model import BAR_NUMBERS, Solver

# The name by which each callout is given, and the suffix of the inputs that it stands for.
CALLOUTS = {"bars": "", "bars_prime": "_prime"}

_EXAMPLES = "Write it as 3-#6, 4T16, 2-3/4 sq, 2-#7 + 1-#6 or #4 @ 8."
_MAX_SIZES = 2  # The solvers have inputs for no more.
_SMALLEST_METRIC_BAR = 12  # Millimetres. A smaller bare number could also be an American bar number.

_DIAMETER_SIGN = r"[Øø⌀Φφϕ∅]|dia\.?"
_SIZE = (
    r"(?:#|no\.?) ?(?P<number>[0-9]{1,2})"
    rf"|(?:[TYHRN]|{_DIAMETER_SIGN}) ?(?P<metric>[1-9][0-9]|[68])(?: ?mm)?"
    r"|(?P<size>(?:[0-9][ -])?[0-9]{1,2}/[0-9]{1,2}|[0-9]? ?[¼-¾⅛-⅞]|[0-9]*\.?[0-9]+) ?(?P<unit>mm|cm|in\.?|[\"″”])?"
)
_SHAPE = rf"(?: ?(?:(?P<square>sq\.?|square|[□▢])|rd\.?|round|{_DIAMETER_SIGN}))?(?: bars?)?"
_COUNTED = re.compile(
    rf"(?i)(?P<count>[1-9][0-9]{{0,2}})(?: ?[-–—x×] ?| nos?\.? (?=.*mm)| |(?![0-9./]))(?:{_SIZE}){_SHAPE}"
)
_SPACED = re.compile(rf"(?i)(?:{_SIZE}){_SHAPE} ?(?:@|at) ?(?P<spacing>.+?)(?: ?(?:c/c|o\.?c\.?|crs|ctrs)\.?)?")


class Callout(NamedTuple):
    """One callout or a list of them, as typed, and the inputs that they give. The first of those is the bars' size."""

    texts: tuple[str, ...]
    parts: Mapping[str, str | list[str]]

    @property
    def lead(self) -> str:
        """The input that stands for the whole callout in a table's layout."""
        return next(iter(self.parts))

    @property
    def swept(self) -> list[str]:
        return [part for part, value in self.parts.items() if isinstance(value, list)]


class _Group(NamedTuple):
    how_many: str
    size: str
    is_square: bool


def callouts_of(solver: Solver) -> list[str]:
    """The callouts that a solver can take."""
    return [
        name
        for name, suffix in CALLOUTS.items()
        if solver.name and f"bar{suffix}" in solver.possible_inputs and name not in solver.quantities
    ]


def callouts_among(settings: Mapping[str, object], solver: Solver) -> dict[str, Callout]:
    """Each of the settings that is a callout, or a list of them."""
    return {name: _callout(name, settings[name], solver) for name in callouts_of(solver) if name in settings}


def with_callouts_expanded(settings: Mapping[str, object], solver: Solver) -> dict[str, object]:
    """The settings, with each callout replaced by the inputs that it gives. A list of callouts gives lists."""
    callouts = callouts_among(settings, solver)
    expanded = {name: raw for name, raw in settings.items() if name not in callouts}
    for name, callout in callouts.items():
        with located(f"{name}={', '.join(callout.texts):.60}"):
            for part, value in callout.parts.items():
                _add(expanded, part, value)
    return expanded


def _callout(name: str, raw: object, solver: Solver) -> Callout:
    texts, each = _texts(raw), []
    for text in texts:
        with located(f"{name}={text:.60}"):
            each.append(callout_inputs(name, text, solver))
    size, other_size, other_count = (f"{part}{CALLOUTS[name]}" for part in ("bar", "bar_2", "count_2"))
    if other_size in solver.quantities or any(other_size in inputs for inputs in each):
        each = [{other_size: inputs[size], other_count: "0"} | inputs for inputs in each]
    if any("shape" in inputs for inputs in each):
        each = [{"shape": "round"} | inputs for inputs in each]
    if len(set(map(frozenset, each))) != 1:
        raise InputError(f"{name}: give one callout or more, either all with a count or all with a spacing.")
    lists = {part: [inputs[part] for inputs in each] for part in (size, *each[0])}
    is_one_shape = len(set(lists.get("shape", []))) == 1
    parts = {
        part: values[0] if len(texts) == 1 or (part == "shape" and is_one_shape) else values
        for part, values in lists.items()
    }
    return Callout(tuple(texts), parts)


def _texts(raw: object) -> list[str]:
    """Commas separate a list. But drawings write two sizes as '2-#7, 1-#6', so that is one callout."""
    if isinstance(raw, list | tuple):
        return [one_line(str(item)) for item in raw]
    text = one_line(str(raw))
    return [text] if has_two_sizes_parted_by_a_comma(text) else [part.strip() for part in text.split(",")]


def has_two_sizes_parted_by_a_comma(text: str) -> bool:
    return text.count(",") == text.count(", ") == 1 and not re.search(r"[@+&]|\bat\b", text)


def _add(settings: dict[str, object], name: str, value: object) -> None:
    if name == "shape" and str(settings.setdefault(name, value)).lower() != str(value):
        raise InputError("all the bars must be of one shape. For a mixture, give the area of steel.")
    if name != "shape" and name in settings:
        raise InputError(f"the callout gives {name}, which is also given by itself. Keep one.")
    settings[name] = value


def callout_inputs(name: str, text: str, solver: Solver) -> dict[str, str]:
    """The inputs that one callout gives, as they would be typed. Its shape is left out if it is the usual one."""
    suffix = CALLOUTS[name]
    if spaced := _SPACED.fullmatch(text):
        spacing = re.sub('["″”]$', " in", spaced["spacing"])
        inputs = {f"bar{suffix}": _size(spaced), f"spacing{suffix}": spacing}
        is_square = bool(spaced["square"])
    else:
        groups = _groups(text)
        inputs = {}
        for rank, group in zip(("", "_2"), groups, strict=False):
            inputs |= {f"count{rank}{suffix}": group.how_many, f"bar{rank}{suffix}": group.size}
        is_square = groups[0].is_square
    if not inputs.keys() <= solver.possible_inputs.keys():
        wanted = "a count, as in 3-#6" if spaced else "a spacing, as in #4 @ 8"
        raise InputError(f"{solver.name} cannot take bars in that form. Give {wanted}.")
    return inputs | ({"shape": "square"} if is_square else {})


def _groups(text: str) -> list[_Group]:
    groups = []
    for part in re.split(r" ?(?:[+&;]|, |\band\b) ?", text):
        if not (found := _COUNTED.fullmatch(part)):
            raise InputError(f"{quoted(part)} is not a callout of bars. {_EXAMPLES}")
        groups.append(_Group(found["count"], _size(found), bool(found["square"])))
    if len(groups) > _MAX_SIZES or len({group.is_square for group in groups}) > 1:
        raise InputError("a callout may have two sizes of bar, both of one shape. For more, give the area of steel.")
    return groups


def _size(found: re.Match[str]) -> str:
    """The size with its unit. A bare fraction is in inches, and a bare number of 12 or more is in millimetres."""
    if found["number"]:
        return f"#{found['number']}"
    if found["metric"]:
        return f"{found['metric']} mm"
    size, unit = found["size"], found["unit"]
    if unit:
        return f"{size} {unit.lower() if unit.lower() in ('mm', 'cm') else 'in'}"
    if size.isdigit() and int(size) in BAR_NUMBERS:
        raise InputError(f"the size {size} may be a bar number or millimetres. Write #{size} or {size} mm.")
    return f"{size} mm" if size.isdigit() and int(size) >= _SMALLEST_METRIC_BAR else f"{size} in"
