"""What the rows above a block suggest of its columns. It is a first guess, which the numbers may overrule."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tablegen.audit.meaning.blocks import Block, own_rows_above
from tablegen.audit.meaning.vocabulary import Match, Meaning, Setting, Vocabulary
from tablegen.audit.reading.cells import is_numeric, is_unit, read_cell
from tablegen.audit.reading.rows import Row
from tablegen.audit.reading.sight import Seen
from tablegen.basics import limits
from tablegen.errors import located

_MOST_HEAD_ROWS = 24
_MOST_LABELS = 12
_NUMBER_IN_WORDS = re.compile(
    r"(?<![0-9.,/])(?:[0-9]+[ -])?(?:[0-9]+/[0-9]+|[¼-¾⅐-⅞])|[0-9]+[¼-¾⅐-⅞]"
    r"|(?<![0-9_^/])(?:[0-9]{1,3}(?:[ ,][0-9]{3})+(?![0-9])|[0-9]+|(?<![^\W\d])(?=[.·]))(?:[.,·][0-9]+)?"
)
_NUMBERED_THING = re.compile(r"\b(?:tab\w*|tafel|page|pp?|pg|fig\w*|no|part|chapter|plate)\.? ?[0-9]+", re.I)


class Label(NamedTuple):
    """A number in a head or a title. Labels in one `slot`, over different columns, are values of one input.

    `name` is the input that the words say it is, if they do. `is_reached` marks a spanner that may be another's.
    Where `text` is only a likely reading, `garbled` is what stands there.
    """

    text: str
    unit: str
    slot: object
    row: int
    name: str | None = None
    is_reached: bool = False
    garbled: str = ""


@dataclass(eq=False)
class Head:
    """All that stands over one column. `words` leave out its numbers, and `levels` has them by row."""

    text: str = ""
    words: str = ""
    name: str | None = None
    match: Match = Match.EXACT
    unit: str = ""
    labels: list[Label] = field(default_factory=list)
    is_left_out: bool = False
    levels: list[tuple[int, str]] = field(default_factory=list)


@dataclass
class Header:
    """`rows` are those taken for heads. `value` is the one that a title says the table holds."""

    heads: list[Head]
    rows: list[int]
    titles: list[Label]
    value: str | None = None

    def head(self, position: int) -> Head:
        return self.heads[position] if position < len(self.heads) else Head()

    @property
    def recognised(self) -> int:
        labels = [*self.titles, *(label for head in self.heads for label in head.labels)]
        return len({head.name for head in self.heads} - {None}) + sum(bool(label.name) for label in labels)


def read_header(block: Block, vocabulary: Vocabulary, earlier: Header | None) -> Header:
    """Inputs that `earlier` titles set stay set, until these set them anew."""
    rows, above = block.rows, own_rows_above(block)
    captions = [index for index in above if _is_caption(rows[index], vocabulary, is_last=index == above[-1])]
    distinct = {tuple(rows[index].cells): index for index in sorted(set(above) - set(captions))}
    head_rows = sorted(distinct.values())[-_MOST_HEAD_ROWS:]
    phrases = [index for index in above if index in captions or _is_lone_phrase(rows[index], block.width)]
    header = Header(
        [], head_rows, _title_labels(rows, phrases, vocabulary, earlier), earlier.value if earlier else None
    )
    for index in phrases:
        header.value = vocabulary.value_in(" ".join(rows[index].cells)) or header.value
    if earlier and set(head_rows) <= set(phrases):
        header.rows = []
    width = max([block.width, *(len(rows[index].cells) for index in header.rows)])
    with located(f"line {rows[block.body[0]].line}"):
        limits.COLUMNS.enforce(width // 2)
    header.heads = [Head() for _ in range(width)]
    for level, index in enumerate(header.rows):
        lower = [rows[below] for below in header.rows[level + 1 :]]
        _read_level(header.heads, rows[index], index, lower, vocabulary)
    _name_numbers_across(header, rows, vocabulary)
    for position, meaning in vocabulary.placed.items():
        if position < width:
            _take_name(header.heads[position], meaning)
    return header


def _is_lone_phrase(row: Row, width: int) -> bool:
    texts = set(row.cells) - {""}
    return len(texts) == 1 and (width > 2 or "=" in "".join(texts) or " " in "".join(texts))


def _is_caption(row: Row, vocabulary: Vocabulary, is_last: bool) -> bool:
    """Words that begin at the margin, and name no column."""
    texts = [text for text in row.cells if text]
    meanings = [vocabulary.meaning(text) for text in texts]
    if len(texts) == 1 and row.cell(0):
        is_phrase_above_heads = " " in texts[0] and not is_last
        return not meanings[0].name or bool(meanings[0].settings) or is_phrase_above_heads
    if not is_last and _listed_setting(texts, vocabulary):
        return True
    if not row.cell(0) or any(meaning.name for meaning in meanings):
        return False
    set_inputs = [name for meaning in meanings for name in meaning.settings]
    runs_on_in_numbers = any(read_cell(text).kind == "figure" for text in texts)  # n = 10, 15
    return bool(set_inputs) and len(set(set_inputs)) == len(set_inputs) and not runs_on_in_numbers and not is_last


def _listed_setting(texts: list[str], vocabulary: Vocabulary) -> Mapping[str, Setting]:
    """From a row such as 'f_c, 650, psi', as spreadsheets have above a table."""
    if len(texts) not in (2, 3) or read_cell(texts[1]).kind != "figure" or not all(map(is_unit, texts[2:])):
        return {}
    meaning = vocabulary.meaning(texts[0])
    unit = read_cell(texts[1]).unit or "".join(texts[2:]) or meaning.unit
    return {meaning.name: Setting(texts[1], unit)} if meaning.name and meaning.name in vocabulary.inputs else {}


def _title_labels(rows: list[Row], phrases: list[int], vocabulary: Vocabulary, earlier: Header | None) -> list[Label]:
    inherited = [label._replace(is_reached=True) for label in (earlier.titles if earlier else [])]
    named = {label.name: label for label in inherited if label.name}
    bare = [label for label in inherited if not label.name]
    for index in phrases[-_MOST_HEAD_ROWS * 4 :]:
        texts = list(dict.fromkeys(filter(None, rows[index].cells)))
        settings = _listed_setting(texts, vocabulary) or vocabulary.settings_in(", ".join(texts))
        named |= {name: Label(one.text, one.unit, name, index, name) for name, one in settings.items()}
        if not settings:
            bare += [Label(text, "", "title", index) for text in numbers_in(_NUMBERED_THING.sub("", " ".join(texts)))]
    return [*named.values(), *bare[-_MOST_LABELS:]]


def numbers_in(text: str) -> list[str]:
    if is_numeric(text) and (read_cell(text).kind == "figure" or not re.search(r"[^\W\d]{2}|^[A-Z][0-9]", text)):
        return [text]
    return [number for number in _NUMBER_IN_WORDS.findall(text[:2000]) if number][:_MOST_LABELS]


def _read_level(heads: list[Head], row: Row, index: int, lower: list[Row], vocabulary: Vocabulary) -> None:
    """In a scan, whatever cannot be made out among numbers across the top is one more of them."""
    numbers = [position for position, text in enumerate(row.cells) if read_cell(text).kind == "figure"]
    is_across, first = len(numbers) > 1, max(min(numbers, default=0) - 2, 0)
    for position, head in enumerate(heads):
        text = row.cell(position)
        if (
            is_across
            and isinstance(text, Seen)
            and not text.sight.first.is_clear
            and len(text) < 6
            and position > first
        ):
            head.text = f"{head.text} {text}".strip()
            head.labels.append(Label(text, "", (index, 0), index))
        elif text and not head.text.endswith(text):  # a head that spans several levels is read once
            _read_own(head, text, index, vocabulary)
    if not lower:
        return
    for position, starts in _spanners_over(row, lower, len(heads)).items():
        head = heads[position]
        for rank, start in enumerate(starts):
            text = row.cell(start)
            meaning = vocabulary.meaning(text)
            head.labels += [label._replace(is_reached=bool(rank)) for label in _labels(text, meaning, index)]
            if not rank and meaning.name and meaning.name not in vocabulary.inputs and not head.name:
                head.name, head.match, head.unit = meaning.name, Match.BY_SPANNER, meaning.unit
            elif not rank and is_unit(text):
                _take_unit(head, text.strip("()[] "))


def _read_own(head: Head, text: str, index: int, vocabulary: Vocabulary) -> None:
    had_words = head.words
    head.text = " ".join(f"{head.text} {text}".split())
    meaning = vocabulary.meaning(text)
    if not is_numeric(text) and not meaning.settings:
        head.words = " ".join(f"{head.words} {text}".split())
        head.levels.append((index, text))
    if is_unit(text) and (not meaning.name or ((head.name or head.labels) and text.startswith("("))):
        _take_unit(head, text.strip("()[] "))
        return
    if (
        had_words
        and not is_numeric(text)
        and (whole := vocabulary.meaning(head.words)).match <= Match.BY_MEANING
        and whole.name
    ):
        meaning = replace(whole, settings=meaning.settings)  # a head that runs over several lines
    if text in vocabulary.mapping or meaning.name:
        _take_name(head, meaning)
    elif meaning.unit:
        _take_unit(head, meaning.unit)
    elif head.name and not meaning and read_cell(text).kind == "words" and not is_numeric(text):
        head.match = max(head.match, Match.AMONG_WORDS)  # as with 'measured' under 'k'
    if text not in vocabulary.mapping:
        head.labels += _labels(text, meaning, index)


def _take_name(head: Head, meaning: Meaning) -> None:
    if head.match != Match.MAPPED or meaning.match == Match.MAPPED:
        head.name, head.match, head.unit = meaning.name, meaning.match, meaning.unit
        head.is_left_out = not meaning.name


def _take_unit(head: Head, unit: str) -> None:
    """A unit on a line of its own belongs to whatever stands just above it."""
    last = head.labels[-1] if head.labels else None
    if (
        last
        and last.name
        and not last.unit
        and (not head.name or head.text.rpartition(unit)[0].rstrip("([ ").endswith(last.text))
    ):
        head.labels[-1] = last._replace(unit=unit)
    else:
        head.unit = unit


def _labels(text: str, meaning: Meaning, index: int) -> list[Label]:
    if meaning.settings:
        return [Label(one.text, one.unit, name, index, name) for name, one in meaning.settings.items()]
    if meaning.name and meaning.match <= Match.BY_MEANING:  # the 1 of C_1
        return []
    return [Label(number, read_cell(number).unit, (index, nth), index) for nth, number in enumerate(numbers_in(text))]


def _spanners_over(row: Row, lower: list[Row], width: int) -> dict[int, list[int]]:
    """For each gap in a row of heads, the spanners that may reach over it, likeliest first.

    Centred spanners share the columns equally. Others reach rightward from where they stand.
    """
    under = [at for at in range(width) if any(below.cell(at) for below in lower)]
    starts = [at for at in under if row.cell(at)]
    if len(starts) > 1 and starts[0] == 0:
        starts.pop(0)  # the stub's own head
    if not starts:
        return {}
    each = max(starts[1] - starts[0] if len(starts) > 1 else width, 1)
    first = max(under[-1] + 1 - each * len(starts), 0)
    is_centred = all((start - first) // each == nth for nth, start in enumerate(starts))
    reach = {}
    for position in (at for at in under if not row.cell(at)):
        around = [start for start in starts if start < position][-1:] + [s for s in starts if s > position][:1]
        reach[position] = sorted(around, key=lambda s: is_centred and (s - first) // each != (position - first) // each)
    return reach


def _name_numbers_across(header: Header, rows: list[Row], vocabulary: Vocabulary) -> None:
    """Bare numbers are values of an input that is named over them, in the corner, or as in 'n = 10, 12, 15'."""
    for index in header.rows:
        heads = [head for at, head in enumerate(header.heads) if read_cell(rows[index].cell(at)).kind == "figure"]
        over = [head for head in heads if head.name in vocabulary.inputs and head.match != Match.MAPPED]
        meanings = [vocabulary.meaning(text) for upper in header.rows for text in rows[upper].cells]
        beside = [name for text in rows[index].cells for name in vocabulary.meaning(text).settings]
        name = next(filter(None, [*(head.name for head in over), *(one.across for one in meanings), *beside]), None)
        unit = over[0].unit if over else ""
        for head in heads if name else []:
            head.labels = [
                label._replace(name=name, slot=name, unit=label.unit or unit) if label.slot == (index, 0) else label
                for label in head.labels
            ]
        for head in over:
            head.name, head.unit = None, ""
