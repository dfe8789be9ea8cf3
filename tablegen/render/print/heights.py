"""How much of a page the text around a table will take. Lengths are in points, and follow print.css."""

from dataclasses import dataclass

from tablegen.basics.richtext import Displayed, Rich, plain
from tablegen.layout.document import Section
from tablegen.layout.model import LaidOut, Paragraph
from tablegen.render.equations import Equation, displayed_size, row_height
from tablegen.render.print.fonts import Font
from tablegen.spec import phrases

# The size and the line height of each kind of text.
Setting = tuple[float, float]
TITLE, CAPTION, NOTE, EXAMPLE = (13.0, 16.0), (9.5, 12.0), (9.0, 11.6), (9.5, 13.0)

FRAME_GAP = 10.0
_TITLE_GAP, _NOTES_GAP, _PARAGRAPH_GAP, _EQUATION_GAP, _CHART_GAPS, _STEP_GAP = 4.0, 12.0, 4.0, 6.0, 20.0, 3.0
_EXAMPLE_FRAME, _EXAMPLE_INSET = 35.0, 20.0  # The box of an example adds this height, and takes this width.
_MEANING_SHARE = 0.25  # The meanings of an example's steps take this share of its width.
_LIST_COLUMN = 0.47  # A column of conditions takes this share of the measure, as in conditions.html.
_FEW_ROWS = 2  # So few rows of formulas look lost at the top of a page.
_MOST_ROWS_UNBROKEN = 4  # More rows of formulas may run on to the next page, as in parts.html.


def stay_with_the_drawing(equations: list[list[Equation]]) -> bool:
    return len(equations) <= _FEW_ROWS


@dataclass(frozen=True)
class Heights:
    font: Font
    measure: float

    def of_text(self, text: str, setting: Setting, widening: float = 1.02, width: float | None = None) -> float:
        """`widening` allows for bold or italic letters, which are not measured."""
        size, line_height = setting
        return len(self.font.wrap(text, (width or self.measure) / size / widening)) * line_height

    def of_title(self, table: LaidOut) -> float:
        return self.of_text(f"{table.full_title} (continued)", TITLE, 1.1) + _TITLE_GAP

    def of_conditions(self, table: LaidOut) -> float:
        listed = [
            max(self.of_text(plain(condition), CAPTION, width=_LIST_COLUMN * self.measure) for condition in row)
            for row in table.condition_rows
        ]
        return sum(listed) or self.of_text(plain(table.conditions), CAPTION)

    def of_footnotes(self, table: LaidOut) -> float:
        return sum(self.of_text(f"{note.mark} {plain(note.text)}", NOTE) + _PARAGRAPH_GAP for note in table.footnotes)

    def of_notes(self, section: Section, equations: list[list[Equation]], conditions: float) -> list[float]:
        """The height of each block that follows the table and cannot be broken."""
        drawing = section.drawing
        picture = drawing.sketch.height + self.of_text(plain(drawing.text), NOTE) + FRAME_GAP if drawing else 0
        rows = [row_height(row) + _EQUATION_GAP for row in equations]
        formulas = rows if len(rows) > _MOST_ROWS_UNBROKEN else [sum(rows)]
        blocks = [
            *([picture + sum(rows)] if stay_with_the_drawing(equations) else [picture, *formulas]),
            conditions,
            *map(self._of_paragraph, section.table.paragraphs),
        ]
        first, *rest = [*filter(None, blocks)] or [0]
        return [first + _NOTES_GAP, *rest]

    def of_chart_caption(self, section: Section) -> float:
        if not section.chart:
            return 0
        table = section.table
        name = table.language.say(phrases.CHART, table=table.heading or table.title)
        return _CHART_GAPS + self.of_text(f"{name}. {plain(section.chart.caption)}", CAPTION, 1.08)

    def _of_paragraph(self, paragraph: Paragraph) -> float:
        if not paragraph.is_example:
            return sum(self.of_text(line, NOTE) for line in paragraph.lines) + _PARAGRAPH_GAP
        width = self.measure - _EXAMPLE_INSET
        opening = Paragraph("", paragraph.opening or paragraph.text).lines
        steps = (
            max(
                self.of_text(plain(meaning), EXAMPLE, width=_MEANING_SHARE * width),
                self._of_working(working, (1 - _MEANING_SHARE) * width),
            )
            for meaning, working in paragraph.steps
        )
        text = sum(self.of_text(line, EXAMPLE, width=width) for line in opening)
        return _EXAMPLE_FRAME + text + sum(step + _STEP_GAP for step in steps)

    def _of_working(self, working: Rich, width: float) -> float:
        """Formulas run on in lines, each of which is as high as its highest."""
        size, line_height = EXAMPLE
        lines, used = [line_height], 0.0
        for text, _ in working:
            across, down = displayed_size(text) if isinstance(text, Displayed) else (size * self.font.width(text), 0)
            if used + across > width:
                lines, used = [*lines, line_height], 0
            lines[-1], used = max(lines[-1], down), used + across
        return sum(lines)
