"""How a spec's pages speak: their language, decimal mark, fixed phrases and symbols."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import get_close_matches
from fractions import Fraction

from tablegen.basics.decimals import MINUS, book_text, fraction_text
from tablegen.basics.fractions import as_set
from tablegen.basics.richtext import Rich, one_line, plain, prose, roman
from tablegen.errors import InputError, listing, quoted
from tablegen.formula.typeset import Idiom

_FIELD = re.compile(r"\{(\w+)\}")


@dataclass(frozen=True)
class Language:
    """`wording` has the spec's own text for a fixed phrase, and `spellings` the symbol shown for each name.

    `rewording` has the words that the solver changes in any phrase that the spec does not. A page
    `sets_fractions` as a printer does, where plain text has them as they are typed.
    """

    tag: str = "en"
    mark: str = "."
    wording: Mapping[str, str] = field(default_factory=dict)
    spellings: Mapping[str, str] = field(default_factory=dict)
    rewording: Mapping[str, str] = field(default_factory=dict)
    sets_fractions: bool = False

    def prose(self, phrase: str, **fields: Rich | str | int) -> Rich:
        text = self.wording.get(phrase, phrase)
        if text == phrase:
            text = re.sub(r"(?<![\w.])([0-9]+)\.(?=[0-9])", rf"\1{self.mark}", text)
            for words, others in self.rewording.items():
                text = text.replace(words, others)
        spans: Rich = ()
        for index, piece in enumerate(_FIELD.split(re.sub(r"\bp\. ", "p.\u00a0", text))):
            filling = fields.get(piece, f"{{{piece}}}") if index % 2 else prose(piece, self.spellings)
            spans += filling if isinstance(filling, tuple) else roman(str(filling))
        return spans

    def say(self, phrase: str, **fields: Rich | str | int) -> str:
        return plain(self.prose(phrase, **fields))

    def number(self, number: Decimal) -> str:
        return book_text(number, self.mark)

    def fraction(self, number: Fraction) -> str:
        text = fraction_text(number).replace(" ", "\u00a0").replace("-", MINUS)
        return as_set(text) if self.sets_fractions else text

    @property
    def idiom(self) -> Idiom:
        return Idiom(self.mark, self.say)


def wording_among(
    phrases: list[str], given: Mapping[str, str], retired: Iterable[str], reworded: Mapping[str, str]
) -> dict[str, str]:
    """A key may differ from its phrase in spacing, in its apostrophes and in a closing full stop.

    A key may also be a `retired` phrase, which no page prints any longer, or the old text of a `reworded` one.
    """

    def loosely(text: str) -> str:
        return one_line(text).replace("’", "'").removesuffix(".")

    known, wording = {loosely(phrase): phrase for phrase in (*retired, *reworded, *phrases)}, {}
    for key, text in given.items():
        if (phrase := known.get(loosely(key))) is None:
            near = "".join(f" Did you mean {quoted(phrase)}?" for phrase in get_close_matches(key[:300], phrases, n=1))
            raise InputError(
                f"{quoted(key)} is not a phrase of this table.{near}"
                " To list them all, run `tablegen new SPEC FILE --wording`."
            )
        if strangers := set(_FIELD.findall(text)) - set(fields := _FIELD.findall(phrase)):
            allowed = listing(f"{{{name}}}" for name in fields)
            raise InputError(f"{quoted(key)}: nothing can be put in for {{{min(strangers)}}}. It may use: {allowed}.")
        wording[phrase] = text
    return {reworded[phrase]: text for phrase, text in wording.items() if phrase in reworded} | wording
