"""Bounds on the work that one request may ask for. docs/limits.md lists them for users."""

from dataclasses import dataclass

from tablegen.errors import InputError


@dataclass(frozen=True)
class Limit:
    most: int
    counted: str
    remedy: str

    def enforce(self, amount: int) -> None:
        if amount > self.most:
            shown = f"{amount:,}" if amount < 10**18 else "more than 10^18"
            raise InputError(f"{shown} {self.counted} is over the limit of {self.most:,}. {self.remedy}")


_COARSER = "Use a larger step or fewer values."
_SPLIT_FORMULA = "Split it into several formulas."

GRID_POINTS = Limit(20_000_000, "grid points", _COARSER)
FRAME_CELLS = Limit(400_000_000, "numbers in a frame or CSV file", _COARSER)
DOUBTFUL_POINTS = Limit(1_000_000, "points in doubt, which floats cannot settle,", _COARSER)
TYPESET_FIGURES = Limit(500_000, "typeset figures", "Use a coarser grid, or ask for --format csv.")
PANELS = Limit(1_000, "panels", "Name more of the swept inputs in [layout] rows.")
COLUMNS = Limit(1_000, "columns", "Move the long axis from [layout] columns to rows.")

SPEC_BYTES = Limit(1_000_000, "bytes in a spec", "Give long lists as ranges.")
PRINTED_BYTES = Limit(20_000_000, "bytes of printed figures", "Check the file in parts.")
PRINTED_FIGURES = Limit(1_000_000, "figures to check", "Check the file in parts.")
UNPACKED_BYTES = Limit(100_000_000, "bytes in the unpacked workbook", "Save the sheet as CSV.")
SHEET_CELLS = Limit(5_000_000, "cells in a sheet", "Delete stray far-off cells, or check it in parts.")
SCAN_BYTES = Limit(500_000_000, "bytes in a scan or PDF", "Save the pages that you want as a file of their own.")
PIXELS = Limit(80_000_000, "pixels in a page", "Scale it down: 300 dots an inch is plenty.")
SCANNED_PAGES = Limit(50, "scanned pages", "Choose some with --pages, as in --pages 519-520.")
PDF_PAGES = Limit(500, "pages of a PDF", SCANNED_PAGES.remedy)
SURVEYED_PAGES = Limit(1_000, "pages in a survey", "Choose some with --pages, as in --pages 1-500.")
SURVEYED_TABLES = Limit(2_000, "tables in a typed book", "Survey it in parts.")
DIFFERENCED_CELLS = Limit(
    200_000, "cells to check by differences", "Choose some with --rows, or use `tablegen survey`."
)
MARKS = Limit(60_000, "marks of ink on a page", "Crop the page to its table, or scan it more cleanly.")
WORDS = Limit(5_000, "words and figures on a page", "Crop the page to its table.")

SYMBOLS = Limit(100, "inputs and formulas", "Split the table in two.")
FORMULA_LENGTH = Limit(1_000, "characters in a formula", _SPLIT_FORMULA)
FORMULA_DEPTH = Limit(60, "levels of nesting in a formula", _SPLIT_FORMULA)
POWER = Limit(100, "as a power", "Use a smaller exponent.")
NUMBER_LENGTH = Limit(60, "characters in a number", "Give fewer digits.")
NUMBER_EXPONENT = Limit(300, "as a number's power of ten", "Give a number nearer to 1, in another unit.")
DIGITS = Limit(15, "places or significant figures", "Ask for fewer.")
