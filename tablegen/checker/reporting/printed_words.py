"""The words of a printed page that are fit to be printed again: its title, and the heads of its columns."""

import re
from contextlib import suppress

from tablegen.checker.transcribing.transcript import Transcript
from tablegen.errors import InputError
from tablegen.formula.parse import require_symbol
from tablegen.reading.extents import TITLE
from tablegen.reading.ocr_cells import ScannedText
from tablegen.spec.term import Term

_LONGEST_TITLE, _LONGEST_LABEL = 300, 200  # A spec allows no more.
_MIN_WORDS_OF_PROSE = 9  # Titles and headers are seldom so long.
_LONGEST_MINOR_WORD = 3  # Letters. Words such as "the" and "for" have no capital even in a title.
_UNIT_OR_SYMBOL_AT_END = re.compile(r",? (?:(?:lbs?|ft|kg|psi|in\.)(?!\w).*|\w{1,2}\.?)$")
_UNFINISHED = re.compile(r"(?i)(?:[,;-]|\b(?:and|at|by|for|from|in|of|on|or|per|the|to|with))$")


class PrintedWords:
    """Typed words are taken as they stand, and scanned ones only if plainly read. The rest are kept in `doubtful`."""

    def __init__(self, transcript: Transcript) -> None:
        self._titles = transcript.titles
        self._is_scanned = any(figure.is_scanned for figure in transcript.figures)
        cells = [cell for row in transcript.sheet.rows for cell in row.cells if isinstance(cell, ScannedText)]
        self._plain = {word for cell in cells if cell.is_settled or cell.ocr.first.is_clear for word in _words(cell)}
        self.doubtful: dict[str, None] = {}

    def title(self) -> str:
        """The page's title, with any lines that it runs on to. It is empty if none can be trusted."""
        lines = [line for line in self._titles if re.search(r"[^\W\d]{3}", line)]
        start = next((index for index, line in enumerate(lines) if TITLE.match(line)), None)
        if start is None:
            start = next((index for index, line in enumerate(lines) if not _is_prose(line)), len(lines))
        title, *rest = lines[start:] or [""]
        for line in rest:
            if _is_prose(line) or not (TITLE.fullmatch(title.rstrip(".")) or _UNFINISHED.search(title)):
                break
            title = title.removesuffix("-") + line if title.endswith("-") else f"{title} {line}"
        return title[:_LONGEST_TITLE] if self._is_plain(title) else ""

    def header(self, words: str, term: Term) -> dict[str, str]:
        """The keys that give a column its printed head: words become the label, and a short one the symbol."""
        if not words or words.casefold() == term.meaning.casefold() or _is_prose(words):
            return {}
        if self._is_scanned:
            return self._scanned_header(_UNIT_OR_SYMBOL_AT_END.sub("", words), term)
        with suppress(InputError):
            if re.fullmatch(r"[^\W\d]{1,2}(?:_\w+)?|[α-ω]\w{1,3}", words):
                symbol = re.sub(r"^([α-ω])_?(\w+)", r"\1_\2", words)
                require_symbol(symbol)
                return {"symbol": symbol}
        return {"label": words[:_LONGEST_LABEL]}

    def _scanned_header(self, words: str, term: Term) -> dict[str, str]:
        """A scan's heads come in pieces and mixed with their neighbours, so one must be whole and to the point."""
        is_whole = len(words.split()) > 1 and not _UNFINISHED.search(words)
        shared = set(_words(words.casefold())) & set(_words(term.meaning.casefold()))
        is_to_the_point = any(not _UNFINISHED.fullmatch(word) for word in shared)
        return {"label": words[:_LONGEST_LABEL]} if is_whole and is_to_the_point and self._is_plain(words) else {}

    def _is_plain(self, text: str) -> bool:
        if self._is_scanned and not self._plain.issuperset(_words(text)):
            self.doubtful[text] = None
            return False
        return True


def _words(text: str) -> list[str]:
    return re.findall(r"\w+", text)


def _is_prose(text: str) -> bool:
    """A sentence is long and mostly in small letters, where a title or a head is short or has capitals."""
    words = [word for word in _words(text) if len(word) > _LONGEST_MINOR_WORD and word.isalpha()]
    is_long = len(text.split()) >= _MIN_WORDS_OF_PROSE
    has_a_verb = re.search(r"\b(?:is|are|was|were|be|has|have|may|will|gives?|shows?)\b", text) is not None
    return text.startswith("(prose") or (is_long and has_a_verb and 2 * sum(map(str.islower, words)) > len(words))
