"""The flags that several commands share."""

from typing import Annotated

from typer import Option

Texts = list[str] | None
Settings = Annotated[
    Texts,
    Option(
        "--set",
        metavar="NAME=VALUE",
        help="Replace an input: n=12, n=8,10,12, f_c=400:900:50, 'f_c=4.5 MPa' or 'n=280/(3*f_c)'.",
    ),
]
Units = Annotated[
    str | None, Option(help="The system of units: us, si or kgf. A table takes its grid for that system.")
]
Values = Annotated[Texts, Option(metavar="NAMES", help="The values to show, in order, as in live,dead or 'P (kip)'.")]
Rows = Annotated[Texts, Option(metavar="NAMES", help="The swept inputs that run down the side.")]
Across = Annotated[Texts, Option("--columns", metavar="NAMES", help="The swept inputs that run across the top.")]
Title = Annotated[str | None, Option(metavar="TEXT", help="The table's title.")]
Formulas = Annotated[
    Texts, Option("--formula", metavar="'NAME = ...'", help="In place of a table, as in 'A = pi * d**2 / 4'.")
]
RowsWanted = Annotated[str | None, Option("--rows", metavar="FIRST-LAST", help="Read only these lines, as in 120-145.")]
Paper = Annotated[str, Option(help="letter or a4.")]
Font = Annotated[str | None, Option(help="An installed font for PDF, such as 'Old Standard'. The default is STIX.")]
Engine = Annotated[str | None, Option(help="weasyprint or plutoprint. The default is the first that loads.")]
Templates = Annotated[str | None, Option(metavar="DIR", help="A folder of templates or CSS to use before ours.")]
Mapping = Annotated[Texts, Option("--map", metavar="HEAD=SYMBOL", help="Say what a column holds.")]
Columns = Annotated[Texts, Option("--column", metavar="PLACE=SYMBOL", help="Or say it by place: 3=k, or 3-9=k.")]
Lines = Annotated[Texts, Option("--line", metavar="LINE=SYMBOL", help="Say what the numbers of a line are: 6=g.")]
DecimalMark = Annotated[str | None, Option(help="The file's decimal mark, point or comma, if ambiguous.")]
Encoding = Annotated[str | None, Option(help="The file's encoding, if it is guessed wrongly.")]
SheetName = Annotated[str | None, Option(help="The sheet of a workbook to read.")]
PagesWanted = Annotated[str | None, Option(help="The pages of a PDF or TIFF file to read, as in 519-520.")]
PRINTED = "Text, a workbook, HTML, LaTeX, a PDF or a scan; - is standard input."
AsJson = Annotated[bool, Option("--json", help="Print JSON.")]
