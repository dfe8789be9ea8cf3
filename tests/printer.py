"""A printer of old handbooks: any spec, set in a layout chosen by a seed, with misprints that it tells us of.

The checker's tests and benchmarks use it. It shares no code with the checker.
"""

import csv
import io
import math
import random
from collections import Counter
from dataclasses import dataclass
from itertools import groupby, product

from printing import to

import tablegen
from tablegen.spec.catalogue import open_table

FEWEST_TO_KNOW_BY = 4
NEIGHBOUR = [
    ["Size", "Cost", "Load"],
    ["1", "3.5", "70"],
    ["2", "4.1", "95"],
    ["3", "9.7", "140"],
    ["4", "11.2", "150"],
]
DAMAGES = ["dropped digit", "swapped digits", "old header", "garbled", "page number", "stray column"]
WORDS = ["Alpha", "Bravo", "Canal", "Delta", "Ember", "Flint", "Grove", "Hatch"]


@dataclass(frozen=True)
class Figure:
    text: str
    true: float
    is_misprint: bool


@dataclass(frozen=True)
class Page:
    text: str
    figures: list[Figure]
    layout: dict
    figures_per_damaged_label: float = 0

    @property
    def is_tidy(self):
        """Whether it has one named column for each quantity. The checker then takes its labels as they are printed."""
        places = self.layout["place"]
        inputs_are_plain = all(place in ("stub", "title") for name, place in places.items() if name)
        return self.layout["heads"] == "symbols" and inputs_are_plain and self.layout["fold"] in ("", "below")

    @property
    def is_ambiguous(self):
        """Whether a reader could fairly give up: nothing is named by its symbol, and there is little else to go by."""
        if self.layout["heads"] == "symbols":
            return False
        if any(
            sum(figure.is_misprint for figure in self.figures[start : start + 4]) >= 3
            for start in range(len(self.figures))
        ):
            return True  # So many misprints together look like a misread label.
        has_values_in_the_stub = self.layout["place"][""] == "stub" and self.layout["fold"] == "transposed"
        return has_values_in_the_stub or len({one.text for one in self.figures}) <= FEWEST_TO_KNOW_BY


def printed(table, seed, damage=None, roughness=0):
    """`table` is a ready table's name or a spec's path. One of the DAMAGES may be done to it, but never to a figure.

    As on a slide rule, each column is out by a share of its own, and each figure by a little more. Together these come
    to no more than `roughness`.
    """
    return _Printer(table, seed, damage, roughness).page()


def damaged_label(text, damage, chance, earlier):
    """The label after an accident. `earlier` is the label before it, which a compositor may set again."""
    digits = [at for at, letter in enumerate(text) if letter.isdigit()]
    swappable = [at for at in digits if at + 1 in digits and text[at] != text[at + 1]]
    at = chance.choice(digits)
    if damage == "dropped digit" and len(digits) > 1:
        return text[:at] + text[at + 1 :]
    if damage == "swapped digits" and swappable:
        at = chance.choice(swappable)
        return text[:at] + text[at + 1] + text[at] + text[at + 2 :]
    if damage == "old header":
        return earlier
    if damage == "page number":
        return chance.choice([f"[Pg 57] {text}", f"57 {text}", f"{text} 57"])
    return (text[:at] + chance.choice("lOS?") + text[at + 1 :]).replace("=", chance.choice("=-"))


def faults(page, result):
    """What is wrong with the check of a damaged page. A refusal, which is None, has nothing wrong."""
    if result is None:
        return []
    frame, found = result.frame, []
    right = {figure.text for figure in page.figures if not figure.is_misprint}
    misprints = {figure.text for figure in page.figures if figure.is_misprint}
    accused = set(frame.printed[frame.verdict.isin(["differs", "undefined"])]) & right - misprints
    if accused and not page.is_tidy and not 0 < page.figures_per_damaged_label <= 2:
        found.append(f"accused {accused}")
    if passed := set(frame.printed[frame.verdict.isin(["agrees", "close"])]) & misprints - right:
        found.append(f"passed {passed}")
    if result.passed and (misprints or len(frame) < len(page.figures)):
        found.append(f"passed the page, with {len(frame)} of {len(page.figures)} figures compared")
    return found


def outcome(page, result):
    """How many figures were judged rightly, and the cells whose verdicts are false."""
    left = Counter((one.text, f"{one.true:.7g}", one.is_misprint) for one in page.figures)
    judged, false = 0, []
    for cell in result.frame.itertuples() if result else ():
        if cell.verdict not in ("unreadable", "unconfirmed"):
            keys = [
                (cell.printed, f"{cell.computed * nudge:.7g}", cell.verdict == "differs")
                for nudge in (1, 1 + 1e-9, 1 - 1e-9)
            ]
            if key := next((key for key in keys if left[key]), None):
                left[key] -= 1
                judged += 1
            else:
                false.append((cell.row, cell.printed, cell.verdict))
    return judged, false


class _Printer:
    def __init__(self, table, seed, damage, roughness):
        self.seed, self.roughness = seed, roughness
        self.chance = chance = random.Random(seed)
        self.spec, self.figures = open_table(table), []
        frame = tablegen.load(table).frame
        swept = [name for name, axis in self.spec.axes.items() if len(axis) > 1]
        self.points = frame.set_index(swept, drop=False).to_dict("index")
        chance.shuffle(swept)
        self.values = chance.sample(list(self.spec.values), chance.randint(1, min(4, len(self.spec.values))))
        # The choice of value is placed like an input, under the name "".
        self.place = {name: chance.choice(["stub", "level", "level", "cut-in", "title"]) for name in swept[1:]}
        self.place |= {swept[0]: "stub"}
        self.place[""] = chance.choice(["level", "level", "stub", "cut-in"] if self.values[1:] else ["level", "title"])
        self.items = {"": self.values}
        for name in swept:
            every = list(dict.fromkeys(frame[name]))
            count = 8 if name == swept[0] else 1 if self.place[name] == "title" else chance.randint(2, 3)
            self.items[name] = [every[at] for at in sorted(chance.sample(range(len(every)), min(count, len(every))))]
        self.inner, self.order = swept[0], frame.columns
        self.heads = chance.choice(["symbols", "symbols", "words", "nothing"])
        self.repeats = chance.choice(["printed", "blank", "ditto"])
        self.fold = chance.choice(["", "", "halves", "below", "transposed"])
        self.form = chance.choice(["text", "csv", "html"])
        self.has_foreign_column, self.has_neighbour = chance.random() < 0.25, chance.random() < 0.25
        self.damage, self.victim, self.damaged_figures = damage, {}, 0
        if damage and damage != "stray column":
            name = chance.choice([name for name in swept if self.items[name][1:]])
            at = chance.randrange(1, len(self.items[name]))
            earlier, item = self.items[name][at - 1 : at + 1]
            is_alone = self.place[name] == "cut-in"
            text = damaged_label(self.label(name, item, is_alone), damage, chance, self.label(name, earlier, is_alone))
            self.victim = {(name, item): text}

    def placed(self, where):
        return [name for name in self.items if self.place[name] == where]

    def name(self, name):
        return {"symbols": name, "words": WORDS[list(self.order).index(name) % len(WORDS)], "nothing": ""}[self.heads]

    def label(self, name, item, is_alone=False):
        """A label that stands alone, in a title or a cut-in head, must say something."""
        if (name, item) in self.victim:
            return self.victim[name, item]
        if not name:
            return f"Values of {self.name(item) or WORDS[self.values.index(item)]}" if is_alone else self.name(item)
        if is_alone or (self.place[name] == "level" and self.heads == "symbols"):
            return f"{name} = {item:g}" if self.heads == "symbols" else f"For {self.name(name) or 'size'} {item:g}"
        return f"{item:g}"

    def figure(self, at):
        key = tuple(at[name] for name in self.spec.axes if name in at)
        true, precision = self.points[key if key[1:] else key[0]][at[""]], self.spec.values[at[""]]
        if math.isnan(true):
            return "—"
        places = max(precision.places_at(math.floor(math.log10(abs(true) or 1))), 0)
        text = to(true * (1 + self.share_out(at)) if self.roughness else true, places)
        is_damaged = any(at[name] == item for name, item in self.victim)
        self.damaged_figures += is_damaged
        is_first = bool(self.damage) and not any(figure.is_misprint for figure in self.figures)
        is_chosen = (self.chance.random() < 0.03 or is_first) and not is_damaged
        is_misprint = is_chosen and len(text.lstrip("-0.")) > 2 and text[-2].isdigit()
        if is_misprint:
            text = text[:-2] + str((int(text[-2]) + 5) % 10) + text[-1]
        self.figures.append(Figure(text, true, is_misprint))
        return text

    def share_out(self, at):
        column = [item for name, item in at.items() if name != self.inner]
        of_column, of_figure = (random.Random(f"{self.seed} {key}").uniform(-1, 1) for key in (column, at))
        return self.roughness * (0.8 * of_column + 0.2 * of_figure)

    def each(self, names):
        return [dict(zip(names, items, strict=True)) for items in product(*(self.items[name] for name in names))]

    def block(self, fixed):
        """The heads and the rows of one panel."""
        stubs = sorted(self.placed("stub"), key=lambda name: (name == "", name == self.inner))
        levels = sorted(self.placed("level"), key=lambda name: name == "")
        columns, width = self.each(levels), len(stubs)
        heads = [[""] * width + [self.label(name, one[name]) for one in columns] for name in levels]
        heads = [row for row in heads if any(row)]
        if self.heads != "nothing":
            heads = heads or [[""] * width + ["Value"]]
            heads[-1][:width] = [name and self.name(name) for name in stubs]
        rows = []
        for at in self.each(stubs):
            labels = [
                self.label(name, at[name]) if name else self.name(at[""]) or WORDS[self.values.index(at[""])]
                for name in stubs
            ]
            rows.append((labels, [self.figure(fixed | at | one) for one in columns]))
        if self.has_foreign_column and self.fold != "transposed":
            heads = [[*row, "Price" if row is heads[-1] and self.heads != "nothing" else ""] for row in heads]
            rows = [(labels, [*figures, str(self.chance.randint(11, 99))]) for labels, figures in rows]
        if self.damage == "stray column":
            at = self.chance.randrange(len(columns))
            heads = [[*row[: width + at], "", *row[width + at :]] for row in heads]
            rows = [(labels, [*own[:at], str(self.chance.randint(11, 99)), *own[at:]]) for labels, own in rows]
        run = len(rows) // len(self.items[stubs[0]])
        half = run * -(-len(self.items[stubs[0]]) // 2)
        parts = [rows[:half], rows[half:]] if self.fold in ("halves", "below") else [rows]
        return [(heads, self.with_repeats(part)) for part in parts]

    def with_repeats(self, rows):
        lines, above = [], []
        for labels, figures in rows:
            same = next((at for at, pair in enumerate(zip(labels, above, strict=False)) if pair[0] != pair[1]), 0)
            shown = {"printed": labels[:same], "blank": [""] * same, "ditto": ["do."] * same}[self.repeats]
            lines.append([*shown, *labels[same:], *figures])
            above = labels
        return lines

    def printings(self, lines):
        """How often the damaged label is printed. Each printing is a label of its own to a reader."""
        texts = set(self.victim.values())
        count = sum(cell in texts for line in lines for cell, _ in groupby(line))
        return count / 2 if self.damage == "old header" and count > 1 else count

    def page(self):
        (title,) = self.each(self.placed("title"))
        said = [self.label(name, item, is_alone=True) for name, item in title.items()]
        lines = [["; ".join(["TABLE 4. Constants", *said])]]
        for number, cut_in in enumerate(self.each(self.placed("cut-in"))):
            caption = [["; ".join(self.label(*pair, is_alone=True) for pair in cut_in.items())]] if cut_in else []
            parts = self.block(title | cut_in)
            if self.fold == "halves":
                (heads, left), (_, right) = parts
                right += [[""] * len(left[0])] * (len(left) - len(right))
                parts = [([row * 2 for row in heads], [one + other for one, other in zip(left, right, strict=True)])]
            for heads, rows in parts:
                if self.fold == "transposed":
                    lines += [*caption, *map(list, zip(*heads, *rows, strict=True)), []]
                elif self.fold == "below":
                    lines += [*caption, *heads, *rows, []]
                else:
                    lines += [*([] if number else heads), *caption, *rows]
        if self.has_neighbour:
            lines += [[], ["TABLE 5. Prices"], *NEIGHBOUR]
        layout = {key: getattr(self, key) for key in ("place", "heads", "repeats", "fold", "form")}
        text = {"text": _as_text, "csv": _as_csv, "html": _as_html}[self.form](lines)
        return Page(text, self.figures, layout, self.damaged_figures / max(self.printings(lines), 1))


def _as_csv(lines):
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(lines)
    return stream.getvalue()


def _as_text(lines):
    rows = [line for line in lines if line[1:]]
    widths = [max(len(row[at]) for row in rows if row[at:]) for at in range(max(map(len, rows)))]
    return "\n".join("   ".join(map(str.rjust, line, widths)) if line[1:] else "".join(line) for line in lines)


def _as_html(lines):
    width, rows = max(map(len, lines)), []
    for line in lines:
        is_head = any("=" in cell for cell in line)
        runs = [(cell, len(list(run))) for cell, run in groupby(line)] if is_head else [(cell, 1) for cell in line]
        cells = runs if line[1:] else [(cell, width) for cell in line]
        rows.append("<tr>" + "".join(f"<td colspan={span}>{cell}" for cell, span in cells))
    return "\n".join(["<table>", *rows, "</table>"])
