"""What the words in a head or a title mean."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import lru_cache

from tablegen.audit.options import Options, symbol_and_unit
from tablegen.audit.reading.cells import is_numeric, is_unit, read_cell
from tablegen.basics.richtext import one_line, plain, symbol
from tablegen.spec.model import Spec

_LONGEST_HEAD = 400
# What parts a head: punctuation, a joining word, or the brackets of "(n = 12)".
_PARTING = re.compile(r"[\n;:]| for | at |[()](?=[^()\n;:]*=)|(?<=[0-9])\)$")
# A footnote mark, a column's number, or words that add nothing.
_TRIMMINGS = re.compile(r"\s*(?:[*†‡§]+|\([0-9]+\))$|^\([0-9]+\)\s*|^[Vv]alues? of ")


class Match(IntEnum):
    """How surely a head names a symbol. As far as RESPELT it is obeyed; the rest are guesses."""

    MAPPED = 0
    EXACT = 1
    RESPELT = 2
    OTHER_CASE = 3
    BY_MEANING = 4
    AMONG_WORDS = 5
    BY_SPANNER = 6


@dataclass(frozen=True)
class Setting:
    """An input's value given in a head or a title, as in 'n = 12'."""

    text: str
    unit: str = ""


@dataclass(frozen=True)
class Meaning:
    """`across` is the input that a corner such as 'p \\ n' says runs along the top."""

    name: str | None = None
    match: Match = Match.EXACT
    unit: str = ""
    settings: Mapping[str, Setting] = field(default_factory=dict)
    across: str | None = None

    def __bool__(self) -> bool:
        return bool(self.name or self.settings)


def _respelt(text: str) -> str:
    """One spelling for f_c, fc, f c, f꜀ and $f_{c}$, and for C_s_prime, Cs' and C's."""
    text = unicodedata.normalize("NFKC", re.sub(r"_?prime|[′’ʹ´`]", "'", text))
    parts = re.sub(r"[\s_${}\\*^,]", "", text).split("/")
    return "/".join(part.replace("'", "") + "'" * part.count("'") for part in parts)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s,()]", "", text)


def vocabularies(spec: Spec, options: Options) -> "list[Vocabulary]":
    """The spec's own symbols. If one of those is the name of something else, the names too: CSV files use them."""
    clashes = any(term.quantity.shown_as in set(spec.terms) - {name} for name, term in spec.terms.items())
    return [Vocabulary(spec, options, by_names) for by_names in (False, True)[: 1 + clashes]]


class Vocabulary:
    """The symbols of one spec under all their spellings, and what the user's flags say."""

    def __init__(self, spec: Spec, options: Options, by_names: bool) -> None:
        self.inputs = [*spec.input_names, *(name for name in spec.derived if name not in spec.values)]
        self.mapping = {one_line(head): target.strip() for head, target in options.mapping.items()}
        self.mapped_heads: set[str] = set()
        self.placed = {place - 1: _flagged(target) for place, target in options.columns.items()}
        self._spellings: dict[Match, dict[str, set[str]]] = {match: {} for match in Match}
        for name, term in spec.terms.items():
            quantity, step = term.quantity, spec.solver.steps_by_name.get(name)
            self._learn(Match.EXACT, name, name)
            if step and step.minor and name not in spec.values:
                continue  # a file's N or S is seldom the solver's scratch variable in another case
            for spelling in (name, quantity.spelling, plain(symbol(quantity.spelling)), *quantity.aliases):
                self._learn(Match.RESPELT, _respelt(spelling), name)
                self._learn(Match.OTHER_CASE, _respelt(spelling).casefold(), name)
            if term.meaning:
                self._learn(Match.BY_MEANING, _respelt(term.meaning).casefold(), name)
        shown = {name: term.quantity.shown_as for name, term in spec.terms.items() if term.quantity.shown_as}
        for spelling in () if by_names else shown.values():
            names = {name for name in shown if shown[name] == spelling}
            self._spellings[Match.EXACT] |= dict.fromkeys([spelling, plain(symbol(spelling))], names)
        # A head as we write it is known whole, whatever its label may look like.
        self._written = {
            _squeezed(f"{term.meaning}{spelling}{unit}"): Meaning(name, Match.EXACT, unit)
            for name, term in spec.terms.items()
            for spelling in [plain(symbol(term.quantity.spelling))]
            for unit in ("", term.unit.label)
            if term.meaning and not by_names
        }
        self._labels = [f"{term.label}, " for term in spec.terms.values() if "=" in term.label]
        self.meaning = lru_cache(maxsize=4096)(self._meaning)

    def _learn(self, match: Match, spelling: str, name: str) -> None:
        self._spellings[match].setdefault(spelling, set()).add(name)

    def _symbol(self, text: str) -> Meaning:
        if text in self.mapping:
            self.mapped_heads.add(text)
            return _flagged(self.mapping[text])
        respelt = _respelt(text)
        spellings = {Match.EXACT: text, Match.RESPELT: respelt}
        for match in (Match.EXACT, Match.RESPELT, Match.OTHER_CASE, Match.BY_MEANING):
            names = self._spellings[match].get(spellings.get(match, respelt.casefold()), set())
            if len(names) == 1:
                return Meaning(next(iter(names)), match)
        return Meaning()

    def _meaning(self, text: str) -> Meaning:
        if len(text) > _LONGEST_HEAD or (not re.search(r"[^\W\d]", text) and text not in self.mapping):
            return Meaning()
        whole = " ".join(text.split())
        parts = whole.split("; ")
        written = [self._written.get(_squeezed(part)) for part in parts]
        if whole not in self.mapping and (own := next(filter(None, written), None)):
            rest = "; ".join(part for part, known in zip(parts, written, strict=True) if not known)
            return replace(own, settings=self._meaning(rest).settings)
        if (meaning := self._piece(whole)) or whole in self.mapping:
            return meaning
        corner = [self._symbol(side.strip(" =")).name for side in re.split(r"[\\/]", whole)]
        if len(corner) == 2 and all(name in self.inputs for name in corner):
            return Meaning(corner[0], across=corner[1])
        return self._of_pieces(text)

    def _of_pieces(self, text: str) -> Meaning:
        """A head in several parts, such as 'Stress in steel, f_s (psi)' or 'k (n = 12)'."""
        found, has_other_words = Meaning(), False
        for part in filter(None, map(str.strip, _PARTING.split(text))):
            pieces = [part] if self._piece(part) else re.split(r"(?<![0-9]),|,(?![0-9])", part)
            for piece in filter(None, map(str.strip, pieces)):
                meaning = self._piece(piece)
                if is_unit(piece) and (found or not meaning) and not self._is_last_symbol(piece, found):
                    meaning = Meaning(unit=piece.strip("()[] "))
                elif not meaning and found.name and piece.startswith("("):
                    meaning = Meaning(unit=piece.strip("() "))
                has_other_words |= not meaning and not meaning.unit
                found = _merged(found, meaning)
        if has_other_words and found.match != Match.MAPPED:
            return replace(found, match=Match.AMONG_WORDS)
        return found

    def _is_last_symbol(self, piece: str, found: Meaning) -> bool:
        """In 'f_s = 140; m' and 'Modular ratio, m' the m is a symbol of the spec's, and no unit."""
        meaning = self._symbol(piece)
        return (
            meaning.match == Match.EXACT
            and meaning.name is not None
            and not (found.name and found.match <= Match.RESPELT)
        )

    def _piece(self, text: str) -> Meaning:
        """A symbol with or without its unit, or an input and its value."""
        if text not in self.mapping:
            text = _TRIMMINGS.sub("", text)
        if meaning := self._symbol(text.rstrip(" =.:")):
            return meaning
        left, equals, right = text.partition("=")
        if equals:
            name, (number, unit) = self._symbol(left.strip()).name, symbol_and_unit(right.strip())
            is_damaged = is_numeric(number) and not re.search(r"[\s;:,]", number)
            if name in self.inputs and (read_cell(number).kind == "figure" or is_damaged):
                return Meaning(settings={name: Setting(number, read_cell(number).unit or unit)})
            return Meaning()
        bare, unit = symbol_and_unit(text)
        meaning = self._symbol(bare) if unit and "=" not in unit else Meaning()
        return replace(meaning, unit=meaning.unit or unit) if meaning else meaning

    def words_besides(self, parts: list[str], name: str) -> str:
        """The parts of a head as one phrase, less the symbol of `name` and any unit that ends it."""

        def is_spare(text: str) -> bool:
            meaning = self._piece(text.strip())
            return (meaning.name == name and meaning.match <= Match.RESPELT) or bool(meaning.settings)

        parts = parts[:-1] if len(parts) > 1 and is_unit(parts[-1]) and len(parts[-1].split()) == 1 else parts
        kept = [part for whole in parts for part in whole.split("; ") if not is_spare(part)]
        phrase = re.sub(r"(?<=[a-z])- (?=[a-z])", "", " ".join(kept))
        words, comma, last = phrase.rpartition(", ")
        return words if comma and is_spare(last) else phrase

    def settings_in(self, title: str) -> dict[str, Setting]:
        """The inputs that a line of words gives values to, as in 'Beams for n = 15 and f_s = 16,000 psi'."""
        found: dict[str, Setting] = {}
        for label in self._labels:
            title = title.replace(label, "")
        for clause in re.split(r";|,\s|\.\s|\band\b", title[:30_000]):
            left, equals, right = clause.partition("=")
            words = re.sub(r"[(\[]", " ", left).split() if equals and len(clause) < _LONGEST_HEAD else []
            right = right.strip().rstrip(".,]" if "[" not in right else ".,")
            for name in (" ".join(words[-2:]), *words[-1:]) if words else ():
                meaning = self._piece(f"{name}={right}") or self._piece(f"{name}={right.removesuffix(')')}")
                if meaning.settings and self._symbol(name).match <= Match.RESPELT:
                    found |= meaning.settings
                    break
        return found

    def value_in(self, title: str) -> str | None:
        """The value that a title such as 'Values of k' says the table holds."""
        found = re.search(r"\b[Vv]alues? of ([^\s,.;:]+)", title)
        name = self._symbol(found[1]).name if found else None
        return None if name in self.inputs else name


def _flagged(target: str) -> Meaning:
    name, unit = symbol_and_unit(target)
    return Meaning(name or None, Match.MAPPED, unit)


def _merged(earlier: Meaning, later: Meaning) -> Meaning:
    """A later symbol stands over an earlier label, and a unit belongs to whatever came last."""
    settings = {**earlier.settings, **later.settings}
    if later.name:
        return replace(later, settings=settings)
    if later.unit and settings and not earlier.name:
        name = list(settings)[-1]
        return replace(earlier, settings=settings | {name: replace(settings[name], unit=later.unit)})
    return replace(earlier, unit=later.unit or earlier.unit, settings=settings)
