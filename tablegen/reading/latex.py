"""The tables of a LaTeX document, with the words between them. No macro is expanded, and no file included."""

import re
from collections.abc import Iterable, Iterator

from tablegen.basics.richtext import GREEK
from tablegen.reading.rows import Row, tidy
from tablegen.reading.spans import SpannedRows

_CASES = re.compile(r"\\left\\\{\\begin\{array\}.{0,2000}\\end\{array\}\\right\.")  # a formula's, on one line
_LATER_HEADS = re.compile(
    r"\\endfirsthead(?:(?!\\end\{).){0,200000}?\\endhead", re.S
)  # repeated on a longtable's later pages
_TABLE = re.compile(r"\\begin\{(tabular[x*y]?|longtable\*?|array|tblr|supertabular)\}")
# The opening of a table whose first cell is another table of several columns. It only draws a frame round that.
_FRAME = re.compile(
    rf"{_TABLE.pattern}\{{[|clr ]*\}}(?:\s|\\hline)*(?={_TABLE.pattern}(?:(?!\\end\{{)[^&]){{0,2000}}&)"
)
_TOKEN = re.compile(r"\\[A-Za-z]+\*?|\\.|[{}&]|[^\\{}&]+", re.S)
_DEEPEST = 40  # Groups in braces. Real tables have a handful, and the limit bounds the recursion.
_CHARACTERS_SAMPLED = 20_000  # Rows of a table with no opening command show themselves long before this.
# Commands, and how many of their arguments show nothing.
_HIDDEN_ARGUMENTS = {
    **dict.fromkeys(["phantom", "hphantom", "vphantom", "hspace", "vspace", "label", "cline", "cmidrule"], 1),
    **dict.fromkeys(["begin", "end", "footnote", "rowcolor", "cellcolor", "color", "textcolor", "parbox"], 1),
    **dict.fromkeys(["noalign", "rotatebox", "raisebox", "ref", "cite", "fontspec"], 1),
    **dict.fromkeys(["hhline", "cdashline", "Xhline", "arrayrulecolor", "cmidrulekern", "tabucline"], 1),
    "Xcline": 2,
    "specialrule": 3,
    **dict.fromkeys(["padto", "rule", "setlength", "multirow", "multicolumn", "resizebox", "renewcommand"], 2),
}
_LETTERS = {
    **GREEK, "cdot": "·", "textperiodcentered": "·", "times": "×", "pm": "±",
    "prime": "′", "dag": "†", "dagger": "†", "ddag": "‡",
    "ddagger": "‡", "S": "§", "P": "¶", "|": "‖", "ast": "*", "surd": "√", "sqrt": "√", "dots": "…", "ldots": "…",
    "dotfill": "", "textsubscript": "_", "textsuperscript": "^", "tnote": "^", "textonehalf": "½", "textminus": "−",
    "textonequarter": "¼", "textthreequarters": "¾", "textquotedbl": '"', "textemdash": "—", "textendash": "–",
    "textbackslash": "\\", "textasciitilde": "~", "textasciicircum": "^", "textasciigrave": "`", "le": "≤", "ge": "≥",
    "\\": "\n", "newline": "\n", "par": "\n", "quad": " ", "qquad": " ", ",": " ", ";": " ", " ": " ", "!": "",
    "(": "", ")": "", "-": "",
}  # fmt: skip
_FRACTIONS = {"frac", "tfrac", "dfrac", "sfrac", "nicefrac"}


def is_latex(text: str) -> bool:
    return (
        bool(_TABLE.search(text))
        or len(re.findall(r"&.*\\\\\s*(?:\\hline\s*)?$", text[:_CHARACTERS_SAMPLED], re.M)) > 1
    )


def latex_rows(text: str) -> list[Row]:
    text = re.sub(r"(?<!\\)((?:\\\\)*)%.*", r"\1", text)
    text = _CASES.sub("", text)
    text = _LATER_HEADS.sub(lambda heads: "\n" * heads[0].count("\n"), text)
    text = _FRAME.sub(lambda frame: "\n" * frame[0].count("\n"), text)
    start = max(text.find(r"\begin{document}"), 0)
    if not _TABLE.search(text, start):
        text = text[:start] + r"\begin{tabular}{}" + text[start:]
    grid, line = SpannedRows(), 1 + text.count("\n", 0, start)
    while start < len(text):
        table = _TABLE.search(text, start)
        for words in text[start : table.start() if table else None].split("\n"):
            grid.add_words(line, tidy(without_tex(words)))
            line += 1
        if not table:
            break
        start, line = _read_table(text, table, line - 1, grid)
    return grid.rows


def _read_table(text: str, table: re.Match[str], line: int, grid: SpannedRows) -> tuple[int, int]:
    """Add one table's rows to the grid. Return the place in the text, and the line, at which the table ends."""
    grid.begin_table()
    start = _after_arguments(text, table.end(), 2 if table[1] in ("tabularx", "tabular*", "tabulary") else 1)
    line += text.count("\n", table.start(), start)
    points = _columns_before_a_point(text[table.end() : start])
    cells: list[str] = [""]
    depth, end = 0, len(text)
    for match in _TOKEN.finditer(text, start):
        token = match[0]
        if token in ("{", r"\begin"):
            depth += 1
        elif token in ("}", r"\end"):
            depth -= 1
        if depth < 0:
            end = _after_arguments(text, match.end(), 1)
            break
        line += token.count("\n")
        if depth == 0 and token in ("\\\\", r"\tabularnewline"):
            grid.add_row(line, _joined_at(points, map(_cell, cells)))
            cells = [""]
        elif depth == 0 and token == "&":
            cells.append("")
        else:
            cells[-1] += token
    grid.add_row(line, _joined_at(points, map(_cell, cells)))
    return end, line


def _columns_before_a_point(preamble: str) -> set[int]:
    """The columns, counted from 0, after which the preamble prints a decimal mark, as r@{.}l does."""
    preamble = re.sub(r"\*\{([0-9]{1,2})\}\{((?:[^{}]|\{[^{}]*\})*)\}", lambda run: run[2] * int(run[1]), preamble)
    marked = re.sub(r"@\{\$?(?:[.,·]|\\cdot)\$?\}", "\0", preamble[preamble.find("{") + 1 : -1])
    letters = re.sub(r"\{[^{}]*\}|\[[^][]*\]|[^A-Za-z\0]", "", marked)
    return {len(letters[: point.start()].replace("\0", "")) - 1 for point in re.finditer("\0", letters)}


def _joined_at(points: set[int], cells: Iterable[tuple[str, int, int]]) -> list[tuple[str, int, int]]:
    """Make one column of each two that a decimal mark stands between."""
    joined: list[tuple[str, int, int]] = []
    column = 0
    for text, down, across in cells:
        if column - 1 in points and joined:
            whole, *spans = joined.pop()
            joined.append((f"{whole}.{text}" if text else whole, spans[0], spans[1]))
        else:
            joined.append((text, down, across - len(points.intersection(range(column, column + across - 1)))))
        column += across
    return joined


def _after_arguments(text: str, start: int, count: int) -> int:
    """The place in the text after so many arguments in braces, and any optional ones."""
    depth = 0
    for brace in re.compile(r"(?<!\\)[{}]").finditer(text, start):
        depth += 1 if brace[0] == "{" else -1
        count -= depth == 0
        if count == 0:
            return brace.end()
    return len(text)


def _cell(tex: str) -> tuple[str, int, int]:
    """A row that \\multirow covers has an empty cell there, which is read as 'as above'."""
    tex = re.sub(r"^\*?(?:\[[-0-9. ]+[a-z]{2}\])?", "", tex)
    across = re.search(r"\\multicolumn\s*\{\s*([0-9]{1,4})\s*\}", tex)
    return tidy(without_tex(tex)), 1, max(int(across[1]), 1) if across else 1


def without_tex(tex: str) -> str:
    """The text that a piece of TeX would show."""
    tex = re.sub(
        r"(\\[A-Za-z]+\*?(?:\{tabular\})?)(?:\((?:[lr](?:\{[^{}]*\})?)+\)|\[[^\[\]]{0,30}\])+",
        r"\1",
        " ".join(tex.split()),
    )
    tex = re.sub(
        r"\\begin\{tabular\}|\\(?:fitted|ensuremath)(?![a-z])",
        lambda found: r"\label" if "begin" in found[0] else "",
        tex,
    )
    tex = re.sub(r"\\[tdsn]?frac ?([0-9]) ?([0-9])", r"\\frac{\1}{\2}", tex)
    shown = _shown(iter(_TOKEN.findall(tex)), 0)
    shown = re.sub(r"\^(?=[′'*†‡§‖¶])", "", shown)
    return re.sub(r"\^([23])\b", lambda power: "²³"[int(power[1]) - 2], shown)


def _shown(tokens: Iterator[str], depth: int) -> str:
    """The text of the tokens, as far as the brace that closes their group."""

    def argument() -> str:
        token = next((token for token in tokens if token.strip()), "")
        return _shown(tokens, depth + 1) if token == "{" and depth < _DEEPEST else token

    parts = []
    for token in tokens:
        name = token[1:].rstrip("*") if token.startswith("\\") else None
        if token == "}" and depth:
            break
        if token == "{" and depth < _DEEPEST:
            parts.append(_shown(tokens, depth + 1))
        elif name is None:
            parts.append(token.strip("{}").replace("$", "").replace("~", " ").replace("---", "—").replace("--", "–"))
        elif name in _FRACTIONS:
            parts.append(f" {argument()}/{argument()}")
        elif name in _HIDDEN_ARGUMENTS:
            for _ in range(_HIDDEN_ARGUMENTS[name]):
                argument()
        else:
            parts.append(_LETTERS.get(name, "" if name.isalpha() else name))
    return "".join(parts)
