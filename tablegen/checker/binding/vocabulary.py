"""What the words over a field say that it holds."""

import re
from collections.abc import Collection, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from tablegen.basics.richtext import plain, symbol
from tablegen.basics.spelling import one_spelling
from tablegen.reading.cells import is_unit
from tablegen.reading.headers import symbol_and_unit
from tablegen.spec.model import Spec
from tablegen.spec.term import Term

_MAX_HEADER_LINES = 12  # Lines further above a column are the notes of the table before.
_LONGEST_HEADER = 400  # Characters. The rest of a longer header is prose.
_STEM_LENGTH = 5  # Letters. This matches "compression" with "compressive".
_MIN_WORD_LENGTH = 3  # A shorter name, such as k or fc, is never a word of a phrase.
# What separates the pieces of a header: punctuation, a joining word, or the brackets of "(n = 12)".
_SEPARATORS = re.compile(r"[\n;:]| for | at |[()](?=[^()\n;:]*=)|(?<=[0-9])\)$|(?<![0-9]),|,(?![0-9])|\. ")
# A footnote mark, a column's number, or words that add nothing.
_TRIMMINGS = re.compile(r"\s*(?:[*†‡§]+|\([0-9]+\))$|^\([0-9]+\)\s*|^(?i:values? of )")


class Certainty(IntEnum):
    """How surely a header names a symbol. The first three are obeyed, and the rest are only hints."""

    FLAG = 0
    EXACT = 1
    RESPELT = 2
    OTHER_CASE = 3
    BY_MEANING = 4
    AMONG_WORDS = 5
    NONE = 6


class Naming(NamedTuple):
    """What some words say that a field holds. They may give only a unit."""

    name: str = ""
    certainty: Certainty = Certainty.NONE
    unit: str = ""

    @property
    def is_stated(self) -> bool:
        return bool(self.name) and self.certainty <= Certainty.RESPELT

    def as_a_hint(self) -> "Naming":
        return self._replace(certainty=max(self.certainty, Certainty.OTHER_CASE))


def _squeezed(text: str) -> str:
    return re.sub(r"[\s,;()]", "", text)


@lru_cache(maxsize=4096)
def words_of(text: str) -> frozenset[str]:
    """The stems by which a header and a meaning are compared."""
    return frozenset(word[:_STEM_LENGTH] for word in re.findall(r"[^\W\d_]{3,}", text.casefold())) - {
        "the",
        "per",
        "for",
        "and",
    }


def vocabularies(spec: Spec) -> "list[Vocabulary]":
    """The spec's own symbols. If one of those is the name of something else, the names too, as CSV files use them."""
    clashes = any(term.quantity.shown_as in set(spec.terms) - {name} for name, term in spec.terms.items())
    return [Vocabulary(spec), *([Vocabulary(spec, by_names=True)] if clashes else [])]


class Vocabulary:
    """The symbols of one spec under all their spellings."""

    def __init__(self, spec: Spec, by_names: bool = False) -> None:
        """Unless it goes `by_names`, a symbol that the spec chose for the page outranks another quantity's name."""
        self._spellings: dict[Certainty, dict[str, set[str]]] = {certainty: {} for certainty in Certainty}
        self._as_we_write_them: dict[str, Naming] = {}
        self._named: dict[tuple[tuple[str, ...], frozenset[str]], Naming] = {}
        self._meanings = {name: f"{name} {term.meaning} {term.unit.label}" for name, term in spec.terms.items()}
        self.labels = [term.label for term in spec.terms.values() if term.label]
        for name, term in spec.terms.items():
            self._learn(Certainty.EXACT, name, name)
            step = spec.solver.steps_by_name.get(name)
            if step and step.minor and name not in spec.values:
                continue  # A file's N or S is seldom one of the solver's minor steps in another case.
            self._learn_spellings(term)
            if term.meaning and not by_names:
                self._learn_our_own_header(term)
        if not by_names:
            self._prefer_the_symbols_shown(spec)

    def _learn_spellings(self, term: Term) -> None:
        quantity = term.quantity
        for spelling in (term.name, quantity.spelling, plain(symbol(quantity.spelling)), *quantity.aliases):
            self._learn(Certainty.RESPELT, one_spelling(spelling), term.name)
            self._learn(Certainty.OTHER_CASE, one_spelling(spelling).casefold(), term.name)
        if term.meaning:
            self._learn(Certainty.BY_MEANING, one_spelling(term.meaning).casefold(), term.name)

    def _learn_our_own_header(self, term: Term) -> None:
        """A header that tablegen wrote is known as a whole, whatever its label happens to say."""
        shown = plain(symbol(term.quantity.spelling))
        for unit in ("", term.unit.label):
            self._as_we_write_them[_squeezed(f"{term.meaning}{shown}{unit}")] = Naming(term.name, Certainty.EXACT, unit)

    def _prefer_the_symbols_shown(self, spec: Spec) -> None:
        shown = {name: term.quantity.shown_as for name, term in spec.terms.items() if term.quantity.shown_as}
        for spelling in shown.values():
            names = {name for name in shown if shown[name] == spelling}
            self._spellings[Certainty.EXACT] |= dict.fromkeys([spelling, plain(symbol(spelling))], names)

    def _learn(self, certainty: Certainty, spelling: str, name: str) -> None:
        self._spellings[certainty].setdefault(spelling, set()).add(name)

    def of_symbol(self, text: str) -> Naming:
        respelt = one_spelling(text)
        spellings = {Certainty.EXACT: text, Certainty.RESPELT: respelt}
        for certainty in (Certainty.EXACT, Certainty.RESPELT, Certainty.OTHER_CASE, Certainty.BY_MEANING):
            names = self._spellings[certainty].get(spellings.get(certainty, respelt.casefold()), set())
            if len(names) == 1:
                return Naming(next(iter(names)), certainty)
        return Naming()

    def of_headers(self, headers: Sequence[str], among: Collection[str]) -> Naming:
        """Which of the symbols that a field could hold is named by its headers. The nearest header comes first."""
        key = tuple(headers[:_MAX_HEADER_LINES]), frozenset(among)
        if key not in self._named:  # Every layout of a file asks about the same headers.
            self._named[key] = self._of_headers(*key)
        return self._named[key]

    def _of_headers(self, headers: Sequence[str], among: Collection[str]) -> Naming:
        headers = [piece for header in headers for piece in reversed(header[:_LONGEST_HEADER].split("; "))]
        if ours := self._of_our_own_header(headers, among):
            return ours
        namings = [self._of_line(headers, index) for index in range(len(headers))]
        if len(headers) > 1:  # The words may be one phrase, wrapped over several lines.
            headers.append(" ".join(reversed(headers)))
            namings.append(self._of_header(headers[-1]))
        named = [index for index, naming in enumerate(namings) if naming.name in among]
        named = [index for index in named if not is_unit(headers[index])] or named  # An m under a symbol is its unit.
        surest = min(named, key=lambda index: max(namings[index].certainty, Certainty.RESPELT), default=None)
        best = Naming() if surest is None else namings[surest]
        units_below = (naming.unit for naming in namings[:surest] if naming.unit and not naming.name)
        return best._replace(unit=best.unit or next(units_below, "") or _unit_in(headers[:surest]))

    def _of_our_own_header(self, headers: Sequence[str], among: Collection[str]) -> Naming | None:
        squeezed = list(map(_squeezed, headers))
        for start in range(len(headers)):
            for stop in range(len(headers), start, -1):
                naming = self._as_we_write_them.get("".join(reversed(squeezed[start:stop])))
                if naming and naming.name in among:
                    return naming._replace(unit=naming.unit or _unit_in(headers[:start]))
        return None

    def _of_line(self, headers: Sequence[str], index: int) -> Naming:
        """What one line of a header names. A symbol that is also a word may only be part of a wrapped phrase.

        Mean output,
            tons          <- this is not the input `tons`
          an hour
        """
        naming = self._of_header(headers[index])
        is_also_a_word = headers[index].isalpha() and len(headers[index]) >= _MIN_WORD_LENGTH
        if not naming.name or not is_also_a_word:
            return naming
        others = [
            header
            for other, header in enumerate(headers)
            if other != index and not self._is_understood(header, naming.name)
        ]
        return naming._replace(certainty=Certainty.AMONG_WORDS) if others else naming

    def _is_understood(self, header: str, name: str) -> bool:
        """Whether a line beside a symbol is its unit, its meaning, a remark in brackets or a label with a number."""
        is_its_meaning = words_of(header) <= words_of(self._meanings[name])
        return is_its_meaning or bool(_unit_in([header])) or any(map(str.isdigit, header))

    def _of_header(self, text: str) -> Naming:
        """A header that may be in several pieces, such as 'Stress in steel, f_s (psi)' or 'k (n = 12)'."""
        if (whole := self._of_piece(" ".join(text.split()))).name:
            return whole
        found, has_other_words = Naming(), False
        for piece in (piece.strip() for piece in _SEPARATORS.split(text) if piece.strip() and "=" not in piece):
            naming = self._of_piece(piece)
            if (is_unit(piece) and (found.is_stated or not naming.name)) or piece.startswith("("):
                found = found._replace(unit=piece.strip("()[] "))
            elif naming.name:
                found = naming
            else:
                has_other_words = True
                found = found._replace(unit=found.unit or _unit_in([symbol_and_unit(piece)[1]]))
        return found._replace(certainty=Certainty.AMONG_WORDS) if found.name and has_other_words else found

    def _of_piece(self, text: str) -> Naming:
        """A symbol, with or without its unit."""
        text = _TRIMMINGS.sub("", text)
        if (naming := self.of_symbol(text.rstrip(" =.:"))).name:
            return naming
        bare, unit = symbol_and_unit(text)
        naming = self.of_symbol(bare) if unit and "=" not in unit else Naming()
        return naming._replace(unit=unit) if naming.name else naming

    def words_besides(self, headers: Sequence[str], name: str) -> str:
        """The headers as one phrase, less the symbol of `name`, any unit that ends them, and any label of a level."""

        def is_spare(text: str) -> bool:
            naming = self._of_piece(text.strip())
            return (naming.name == name and naming.is_stated) or "=" in text

        parts = [part for header in reversed(headers) for part in re.split("; |\n", header)]
        parts = parts[:-1] if len(parts) > 1 and is_unit(parts[-1]) else parts
        phrase = re.sub(r"(?<=[a-z])- (?=[a-z])", "", " ".join(part for part in parts if not is_spare(part)))
        words, comma, last = phrase.rpartition(", ")
        return words if comma and is_spare(last) else phrase


def _unit_in(headers: Sequence[str]) -> str:
    return next(
        (header.strip("()[] ") for header in headers if is_unit(header) or re.fullmatch(r"\([^()=]+\)", header)), ""
    )
