"""What the words over a field say that it holds."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

from tablegen.basics.richtext import plain, symbol
from tablegen.checker.options import symbol_and_unit
from tablegen.reading.cells import is_unit
from tablegen.spec.model import Spec

_LONGEST_HEAD = 400
_MIN_WORD_LENGTH = 3  # A shorter name, such as k or fc, is never a word of a phrase.
# What parts a head: punctuation, a joining word, or the brackets of "(n = 12)".
_PARTING = re.compile(r"[\n;:]| for | at |[()](?=[^()\n;:]*=)|(?<=[0-9])\)$|(?<![0-9]),|,(?![0-9])|\. ")
# A footnote mark, a column's number, or words that add nothing.
_TRIMMINGS = re.compile(r"\s*(?:[*†‡§]+|\([0-9]+\))$|^\([0-9]+\)\s*|^(?i:values? of )")


class Match(IntEnum):
    """How surely a head names a symbol. As far as RESPELT it is obeyed, and the rest are hints."""

    FLAG = 0
    EXACT = 1
    RESPELT = 2
    OTHER_CASE = 3
    BY_MEANING = 4
    AMONG_WORDS = 5
    NONE = 6


class Naming(NamedTuple):
    name: str = ""
    match: Match = Match.NONE
    unit: str = ""


def _respelt(text: str) -> str:
    """One spelling for f_c, fc, f c, f꜀ and $f_{c}$, and for C_s_prime, Cs' and C's."""
    text = unicodedata.normalize("NFKC", re.sub(r"_?prime|[′’ʹ´`]", "'", text)).replace("÷", "/")
    parts = re.sub(r"[\s_${}\\*^,]", "", text).split("/")
    return "/".join(part.replace("'", "") + "'" * part.count("'") for part in parts)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s,;()]", "", text)


@lru_cache(maxsize=4096)
def words_of(text: str) -> frozenset[str]:
    """The stems by which a head and a meaning are compared."""
    return frozenset(word[:5] for word in re.findall(r"[^\W\d_]{3,}", text.casefold())) - {"the", "per", "for", "and"}


def vocabularies(spec: Spec) -> "list[Vocabulary]":
    """The spec's own symbols. If one of those is the name of something else, the names too, as CSV files use them."""
    clashes = any(term.quantity.shown_as in set(spec.terms) - {name} for name, term in spec.terms.items())
    return [Vocabulary(spec), *([Vocabulary(spec, by_names=True)] if clashes else [])]


class Vocabulary:
    """The symbols of one spec under all their spellings."""

    def __init__(self, spec: Spec, by_names: bool = False) -> None:
        self._spellings: dict[Match, dict[str, set[str]]] = {match: {} for match in Match}
        self._written: dict[str, Naming] = {}  # a head as tablegen writes it is known whole, whatever its label says
        self._meanings = {name: f"{name} {term.meaning} {term.unit.label}" for name, term in spec.terms.items()}
        self.labels = [term.label for term in spec.terms.values() if term.label]
        for name, term in spec.terms.items():
            quantity, step = term.quantity, spec.solver.steps_by_name.get(name)
            self._learn(Match.EXACT, name, name)
            if step and step.minor and name not in spec.values:
                continue  # a file's N or S is seldom the solver's scratch variable in another case
            shown = plain(symbol(quantity.spelling))
            for spelling in (name, quantity.spelling, shown, *quantity.aliases):
                self._learn(Match.RESPELT, _respelt(spelling), name)
                self._learn(Match.OTHER_CASE, _respelt(spelling).casefold(), name)
            if term.meaning:
                self._learn(Match.BY_MEANING, _respelt(term.meaning).casefold(), name)
            for unit in ("", term.unit.label) if term.meaning and not by_names else ():
                self._written[_squeezed(f"{term.meaning}{shown}{unit}")] = Naming(name, Match.EXACT, unit)
        own = {name: term.quantity.shown_as for name, term in spec.terms.items() if term.quantity.shown_as}
        for spelling in () if by_names else own.values():
            names = {name for name in own if own[name] == spelling}
            self._spellings[Match.EXACT] |= dict.fromkeys([spelling, plain(symbol(spelling))], names)

    def _learn(self, match: Match, spelling: str, name: str) -> None:
        self._spellings[match].setdefault(spelling, set()).add(name)

    def of_symbol(self, text: str) -> Naming:
        respelt = _respelt(text)
        spellings = {Match.EXACT: text, Match.RESPELT: respelt}
        for match in (Match.EXACT, Match.RESPELT, Match.OTHER_CASE, Match.BY_MEANING):
            names = self._spellings[match].get(spellings.get(match, respelt.casefold()), set())
            if len(names) == 1:
                return Naming(next(iter(names)), match)
        return Naming()

    def of_heads(self, heads: Sequence[str], among: Collection[str]) -> Naming:
        """What the heads over a field name, of the symbols that it could hold. The nearest head comes first."""
        heads = [part for head in heads for part in reversed(head[:_LONGEST_HEAD].split("; "))]
        for start in range(len(heads)):
            for stop in range(len(heads), start, -1):
                written = self._written.get(_squeezed("".join(reversed(heads[start:stop]))))
                if written and written.name in among:
                    return written._replace(unit=written.unit or _unit_in(heads[:start]))
        namings = [self._of_line(heads, index) for index in range(len(heads))]
        if heads[1:]:  # The words may be one phrase, wrapped over several lines.
            heads.append(" ".join(reversed(heads)))
            namings.append(self._of_head(heads[-1]))
        named = [(at, one) for at, one in enumerate(namings) if one.name in among]
        # A symbol such as m, under another symbol, is its unit.
        named = [pair for pair in named if not is_unit(heads[pair[0]])] or named
        at, best = min(named, key=lambda pair: max(pair[1].match, Match.RESPELT), default=(len(heads), Naming()))
        return best._replace(
            unit=best.unit
            or next((one.unit for one in namings[:at] if one.unit and not one.name), "")
            or _unit_in(heads[:at])
        )

    def _of_line(self, heads: Sequence[str], index: int) -> Naming:
        """What one line of a header names. A symbol that is also a word may only be part of a wrapped phrase.

        Mean output,
            tons          <- this is not the input `tons`
          an hour
        """
        naming = self._of_head(heads[index])
        is_also_a_word = heads[index].isalpha() and len(heads[index]) >= _MIN_WORD_LENGTH
        if not naming.name or not is_also_a_word:
            return naming
        others = [
            head for other, head in enumerate(heads) if other != index and not self._is_understood(head, naming.name)
        ]
        return naming._replace(match=Match.AMONG_WORDS) if others else naming

    def _is_understood(self, head: str, name: str) -> bool:
        """Whether a line beside a symbol is its unit, its meaning, a remark in brackets or a label with a number."""
        is_its_meaning = words_of(head) <= words_of(self._meanings[name])
        return is_its_meaning or bool(_unit_in([head])) or any(map(str.isdigit, head))

    def _of_head(self, text: str) -> Naming:
        """A head that may be in several pieces, such as 'Stress in steel, f_s (psi)' or 'k (n = 12)'."""
        if (whole := self._of_piece(" ".join(text.split()))).name:
            return whole
        found, has_other_words = Naming(), False
        for piece in (piece.strip() for piece in _PARTING.split(text) if piece.strip() and "=" not in piece):
            naming = self._of_piece(piece)
            if (is_unit(piece) and (found.match <= Match.RESPELT or not naming.name)) or piece.startswith("("):
                found = found._replace(unit=piece.strip("()[] "))
            elif naming.name:
                found = naming
            else:
                has_other_words = True
                found = found._replace(unit=found.unit or _unit_in([symbol_and_unit(piece)[1]]))
        return found._replace(match=Match.AMONG_WORDS) if found.name and has_other_words else found

    def _of_piece(self, text: str) -> Naming:
        """A symbol, with or without its unit."""
        text = _TRIMMINGS.sub("", text)
        if (naming := self.of_symbol(text.rstrip(" =.:"))).name:
            return naming
        bare, unit = symbol_and_unit(text)
        naming = self.of_symbol(bare) if unit and "=" not in unit else Naming()
        return naming._replace(unit=unit) if naming.name else naming

    def words_besides(self, heads: Sequence[str], name: str) -> str:
        """The heads as one phrase, less the symbol of `name`, any unit that ends them, and any label of a level."""

        def is_spare(text: str) -> bool:
            naming = self._of_piece(text.strip())
            return (naming.name == name and naming.match <= Match.RESPELT) or "=" in text

        parts = [part for head in reversed(heads) for part in re.split("; |\n", head)]
        parts = parts[:-1] if len(parts) > 1 and is_unit(parts[-1]) else parts
        phrase = re.sub(r"(?<=[a-z])- (?=[a-z])", "", " ".join(part for part in parts if not is_spare(part)))
        words, comma, last = phrase.rpartition(", ")
        return words if comma and is_spare(last) else phrase


def _unit_in(heads: Sequence[str]) -> str:
    return next((head.strip("()[] ") for head in heads if is_unit(head) or re.fullmatch(r"\([^()=]+\)", head)), "")
