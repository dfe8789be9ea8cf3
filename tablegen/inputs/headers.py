"""Which column of a schedule or a frame gives which input. No header is guessed at in the unsafe direction."""

import logging
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from tablegen.basics.richtext import one_line
from tablegen.basics.spelling import loose_spelling, one_spelling
from tablegen.errors import InputError, listing, quoted, unknown
from tablegen.inputs.method import Method
from tablegen.reading.headers import symbol_and_unit
from tablegen.solvers.model import Quantity

log = logging.getLogger(__name__)

_LONGEST_HEADER = 200  # Characters. The rest of a longer one is prose.

# Words that say which steel a column is about. They may stand in the header, or in a spanner over it.
_TOP = r"top|compression|comp\.?"
_BOTTOM = r"bottom|bot\.?|btm\.?|tension|main"
_STEEL = r"steel|bars|reinforcement|reinf\.?|reinforcing|rebars?|rods"
FACE_OF_STEEL = re.compile(rf"(?i)(?:(?P<top>{_TOP})|(?P<bottom>{_BOTTOM}))(?: (?:{_STEEL}))?")

_CALLOUT_HEADER = re.compile(rf"(?i)(?:{_STEEL}|bar callout|callout)")
_SIZE_HEADER = re.compile(r"(?i)(?:(?:beam|column|overall) )?(?:size|section|dimensions)")
_PRODUCT = re.compile(r"(.+?) ?(?:×| [xX] |(?<=^.)[xX](?=.$)) ?(.+)")
_STRENGTHS = {
    loose_spelling(text) for text in ("f'c", "fck", "fcu", "fy", "fyk", "fsy", "concrete strength", "yield strength")
}
_MARK = re.compile(
    r"(?i)(?:(?:beam|slab|column|member) )?(?:mark|id|ref|reference|name|label|tag)\.?|member|beam|slab|column"
)
# An allowed stress is headed in many ways: Allowable concrete stress, Permissible stress in steel, fc (allow.).
_ALLOWED = re.compile(r"(?i)(?<![a-z])(?:allow(?:able|ed)?|permissible|perm|working|safe)(?![a-z])")
_FILLERS = re.compile(r"(?i)\b(?:unit|stress(?:es)?|in|of|on|for|the|compressive|tensile|bending)\b|[().,]")
_ALLOWED_IN = {"concrete": "f_c", "conc": "f_c", "fc": "f_c", "steel": "f_s", "fs": "f_s", "shear": "v", "v": "v"}
_ALLOWED_IN |= {"bond": "u", "u": "u"}
_ANY_DEPTH = {"depth", "beamdepth", "slabdepth"}
# Under a spanner such as "Top steel", these short headers are clear.
_UNDER_STEEL = {"size": "bar", "dia": "bar", "diameter": "bar", "no": "count", "number": "count", "qty": "count"}
_UNDER_STEEL |= {"area": "A_s"}


class InputColumn(NamedTuple):
    """A column gives one input, or a callout of bars, or two inputs as in 12x24. An empty name is an unused part.

    It `names_a_face` if its header says that its steel is at the top or the bottom. It `bears_its_name` if its
    header is the input's own name, symbol or meaning, and not merely a usual header for it.
    """

    position: int
    names: tuple[str, ...]
    unit: str = ""
    names_a_face: bool = False
    bears_its_name: bool = False

    def turned_over(self) -> "InputColumn":
        """The column as it applies to a cantilever, whose tension steel is at the top."""
        if not self.names_a_face or self.names[0] in ("d", "d_prime", "shape"):
            return self
        name = self.names[0]
        return self._replace(names=(name.removesuffix("_prime") if name.endswith("_prime") else f"{name}_prime",))


@dataclass(frozen=True)
class HeaderMatcher:
    """`mapping` has the user's own answers, by header. An empty answer leaves the column out.

    One that `is_lenient` serves `solve`, whose frames may hold anything beside the inputs. It takes D for d, with a
    warning, where nothing else gives d. And of two columns for one input, it takes the one that bears the input's own
    name. `elsewhere` are the inputs that keywords give.
    """

    method: Method
    mapping: Mapping[str, str] = field(default_factory=dict)
    is_lenient: bool = False
    elsewhere: Collection[str] = ()

    def columns(self, headers: list[str]) -> list[InputColumn]:
        """The columns that give inputs. No input may have two."""
        self._require_mapped_headers(headers)
        columns = [column for position, header in enumerate(headers) if (column := self.column(header, position))]
        columns = _preferring(columns, lambda column: self.is_answered(headers[column.position]))
        columns = self._with_sizes_yielding(columns)
        if self.is_lenient:
            columns = self._with_letters_in_either_case(columns, headers)
            columns = _preferring(columns, lambda column: column.bears_its_name)
        for name in dict.fromkeys(name for column in columns for name in column.names if name):
            if len(rivals := [quoted(headers[column.position]) for column in columns if name in column.names]) > 1:
                remedy = (
                    "Rename one, or leave it out"
                    if self.is_lenient
                    else f"Say what each holds, as in --map HEADER={name}"
                )
                raise InputError(f"the columns {listing(rivals)} both give {name}. {remedy}.")
        return columns

    def column(self, header: str, position: int = 0) -> InputColumn | None:
        text = one_line(header)[:_LONGEST_HEADER]
        bare, unit = self._split(text)
        if (answer := self._answer(header)) is not None:
            target, own_unit = symbol_and_unit(answer)
            names = tuple(self._known(name.strip(), header) for name in target.split(",")) if answer else ()
            return InputColumn(position, names, own_unit or (unit if self._is_unit(unit) else "")) if names else None
        for words, its_unit in [(text, ""), (bare, unit)]:
            if words not in self.method.base.solver.results or words in self.method.inputs:
                if names := self._names(words):
                    return InputColumn(position, names, its_unit, bears_its_name=self._is_name_of(words, names[0]))
                if names := self._names_of_steel(words):
                    return InputColumn(position, names, its_unit, bool(re.search(r"(?i)\b(?:top|bot|btm)", words)))
        return None

    def with_unit(self, header: str, unit: str) -> str:
        """The header with a unit that is stated apart from it, unless it has one of its own."""
        return f"{header} ({unit})" if unit and not self._split(header)[1] else header

    def is_answered(self, header: str) -> bool:
        """Whether the user has said what the column holds, or that it is to be left out."""
        return self._answer(header) is not None

    def _split(self, text: str) -> tuple[str, str]:
        """The words of a header and its unit. After a comma, that may be any unit that we know, as in 'span, yd'."""
        words, _, last = text.rpartition(",")
        bare, unit = symbol_and_unit(text)
        return (words, last.strip()) if words and not unit and self._is_unit(last.strip()) else (bare, unit)

    def _is_name_of(self, words: str, name: str) -> bool:
        quantity = self.method.inputs.get(name)
        if quantity is None or len(name) == len(words) == 1:
            return words == name
        return loose_spelling(words) in map(loose_spelling, (name, quantity.shown_as, quantity.meaning))

    def _with_letters_in_either_case(self, columns: list[InputColumn], headers: list[str]) -> list[InputColumn]:
        """An input that the solver gained after its release is left alone, so that an older frame's T is not t."""
        solver = self.method.base.solver
        for position, header in enumerate(headers):
            words, unit = self._split(one_line(header)[:_LONGEST_HEADER])
            name = next((name for name in self.method.inputs if _differs_only_in_case(words, name)), "")
            if not name or name in (*solver.added, *self.elsewhere) or words in (*self.method.inputs, *solver.results):
                continue
            is_taken = not any(name in column.names and column.position != position for column in columns)
            if is_taken:
                columns = [column for column in columns if column.position != position]
                columns.append(InputColumn(position, (name,), unit))
            how, meaning = "taken as" if is_taken else "not taken as", self.method.inputs[name].meaning.lower()
            log.warning(
                "the column %s was %s %s (%s). If that is wrong, rename it.", quoted(header), how, name, meaning
            )
        return columns

    def _answer(self, header: str) -> str | None:
        """A header may be quoted with or without its unit."""
        answers = {one_line(key): target.strip() for key, target in self.mapping.items()}
        return answers.get(one_line(header), answers.get(symbol_and_unit(one_line(header))[0]))

    def _require_mapped_headers(self, headers: list[str]) -> None:
        quotable = {text for header in headers for text in (one_line(header), symbol_and_unit(one_line(header))[0])}
        for key in self.mapping:
            if one_line(key) not in quotable:
                raise InputError(f"--map: {unknown('header', key, filter(None, headers))}")

    def _known(self, name: str, header: str) -> str:
        (name,) = self.method.base.by_name({name: ""})
        if name not in (known := [*self.method.inputs, *self.method.callouts]):
            raise InputError(f"--map {header}: {unknown('input', name, known)}")
        return name

    def _is_unit(self, text: str) -> bool:
        try:
            return bool(text and self.method.base.system.unit(text))
        except InputError:
            return False

    def _names(self, words: str) -> tuple[str, ...]:
        if name := self._input_named(words):
            return (name,)
        subject = loose_spelling(_FILLERS.sub("", _ALLOWED.sub("", words))) if _ALLOWED.search(words) else ""
        if _ALLOWED_IN.get(subject) in self.method.inputs:
            return (_ALLOWED_IN[subject],)
        if "bars" in self.method.callouts and _CALLOUT_HEADER.fullmatch(words):
            return ("bars",)
        if _SIZE_HEADER.fullmatch(words) and "b" in self.method.inputs:
            return "b", "h" if "h" in self.method.inputs else ""
        if (product := _PRODUCT.fullmatch(words)) and self._input_named(product[1]):
            return self._input_named(product[1]), self._input_named(product[2])
        return ()

    def _input_named(self, words: str) -> str:
        """In a symbol of one letter the case matters, since D is not d, and N is not n."""
        inputs = self.method.inputs
        if words in inputs or words in self.method.callouts:
            return words
        is_one_letter = len(loose_spelling(words).rstrip("'")) == 1
        spell = one_spelling if is_one_letter else loose_spelling
        for spellings_of in (_symbols, _usual_headers):
            for name, quantity in inputs.items():
                if words and spell(words) in map(spell, filter(None, spellings_of(quantity))):
                    return name
        return ""

    def _names_of_steel(self, words: str) -> tuple[str, ...]:
        """The input for a header such as 'Top steel count' or 'Bottom bars'."""
        face = FACE_OF_STEEL.match(words)
        if not face or words[face.end() : face.end() + 1].strip():
            return ()
        rest = words[face.end() :].strip()
        name = _UNDER_STEEL.get(loose_spelling(rest)) or self._input_named(rest) if rest else "bars"
        name = "bars" if _CALLOUT_HEADER.fullmatch(rest) else name
        if face["top"] and name in ("bar", "count", "A_s", "bars", "d", "spacing", "shape"):
            name = f"{name}_prime"
        return (name,) if name in self.method.inputs or name in self.method.callouts else ()

    def _with_sizes_yielding(self, columns: list[InputColumn]) -> list[InputColumn]:
        """Beside a column for the flange's breadth, a size such as 12x24 is that of the stem."""
        has_own_breadth = any(column.names == ("b",) for column in columns)
        has_flange = any(column.names == ("t",) for column in columns) and "b_prime" in self.method.inputs
        if not (has_own_breadth and has_flange):
            return columns
        return [
            column._replace(names=("b_prime", column.names[1])) if column.names[:-1] == ("b",) else column
            for column in columns
        ]


def _preferring(columns: list[InputColumn], is_preferred: Callable[[InputColumn], bool]) -> list[InputColumn]:
    """The columns, less any that gives an input which a preferred column gives too."""
    claimed = {name for column in columns if is_preferred(column) for name in column.names if name}
    return [column for column in columns if is_preferred(column) or claimed.isdisjoint(column.names)]


def _differs_only_in_case(words: str, name: str) -> bool:
    spelt, own = one_spelling(words), one_spelling(name)
    return len(own.rstrip("'")) == 1 and spelt != own and spelt.casefold() == own.casefold()


def _symbols(quantity: Quantity) -> tuple[str, ...]:
    return quantity.name, quantity.shown_as, *quantity.aliases


def _usual_headers(quantity: Quantity) -> tuple[str, ...]:
    return quantity.meaning, *quantity.headers


def is_a_mark(header: str) -> bool:
    """Whether a column names the members, which is use enough for it."""
    return bool(_MARK.fullmatch(header))


def is_a_strength(header: str) -> bool:
    return loose_spelling(symbol_and_unit(header)[0]) in _STRENGTHS


def is_an_unspecified_depth(header: str) -> bool:
    return loose_spelling(symbol_and_unit(header)[0]) in _ANY_DEPTH
