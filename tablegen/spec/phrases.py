"""The fixed phrases of a page, apart from a solver's own. A spec's [wording] names each by this very text.

So a phrase that has been released is changed only with a migration. {this} is filled in, and $k$ is a symbol.
"""

from tablegen.engine import calculation
from tablegen.formula.typeset import WORDS
from tablegen.solvers.model import Solver

TREATISE = "Taylor and Thompson’s Treatise on Concrete, Plain and Reinforced"

# A table
TABLE = "Table {table}"
PART = "Part {part}"
ADAPTED = "adapted"
IN_SI = "in SI units"
IN_KGF = "in kilogram and centimetre units"
IN_UNITS = {"si": IN_SI, "kgf": IN_KGF}
FROM_TO = "{first} to {last}"
CONTINUED = "continued"
ITEM = "Item"
CONDITIONS = "Conditions"
BARS = "Bars"
TOP_BARS = "Top bars"
CALLOUTS = {"bars": BARS, "bars_prime": TOP_BARS}
MORE_COLUMNS = "Scroll sideways for all {count} columns"
NO_REAL_VALUE = calculation.NO_REAL_VALUE
UNUSUAL_VALUE = "{symbol} is outside the usual range, {range}."
UNUSUAL_RESULT = "A result is outside the usual range, so an input may be in the wrong unit."
THROUGHOUT = "Throughout"
SUCH_THAT = "such that"

# Its notes
NOTATION = "Notation"
USE = "Use"
ASSUMPTIONS = "Assumptions"
NOTE = "Note"
BETWEEN_ROWS = "Reading between rows"
ALONG = "along {input}"
INTERPOLATION_ERROR = "Interpolation error {along}"
ERRORS = (
    "The figures marked ± at the foot of each column are the largest errors found in straight-line interpolation, "
    "which must not be carried beyond the table."
)
SOURCE = "Source"
OURS = f"Computed by tablegen. This is not a table of {TREATISE}."
OWN_FORMULAS = "Computed by tablegen, from the formulas above."
THE_TREATISES = f"Table {{table}}, p. {{page}}, of {TREATISE}."
ADAPTED_FROM = f"Adapted from Table {{table}}, p. {{page}}, of {TREATISE}; it is no longer the treatise’s table."
CHANGED = "Inputs changed: {inputs}."
METHOD = "Method: {method}."
RECONSTRUCTED = (
    "The grid is reconstructed, and every figure is recomputed from the formulas; "
    "none is copied from the printed table."
)
EXAMPLE = "Example"
GIVEN = "Given: {inputs}."
ENTER = "Enter the table at {inputs}, and read {values}."

# Its chart and drawing
CHART = "Chart for {table}"
DRAWN_FOR = "Drawn for {inputs}."
NOT_CHARTED = "There is no room for {values}."
TO_SCALE = "Drawn to scale for {inputs}."
SECTION = "Section"
PLAN = "Plan"
STRAINS = "Strains"
STRESSES = "Stresses and forces"
MOMENTS = "Radial moments"
COMPRESSION = "Compression"
TENSION = "Tension"
AXIS = "Neutral axis"

# A book
CONTENTS = "Contents"
COVER = "Computed by tablegen. The notes under each table give its formulas and their source."
CITATIONS = "Equations are cited by appendix or chapter and number, so that II.6 is equation 6 of Appendix II."
ROUNDING = (
    "A symbol with no unit is a ratio. Figures are correctly rounded, halves away from zero. "
    "A dash stands where a formula has no value."
)
SYMBOL = "Symbol"
MEANING = "Meaning"
UNIT = "Unit"
TABLES = "Tables"

# A calculation sheet
JOB = "Job"
AUTHOR = "Author"
DATE = "Date"
VALUE = "Value"
WORKING = "Working"
EQUATION = "Equation"
RESULT = "Result"
WARNING = "Warning"
RAISED = "It would be {amount} with {remedies} ({symbol})."
AND = "and"
ASSUMED = "Assumed by default: {inputs}."
UNUSED = "Given, but not used in any result: {inputs}."
SINCE = "since {condition}"
UNDEFINED = "undefined"

NAMED = {name: text for name, text in list(globals().items()) if name.isupper() and isinstance(text, str)}


def phrases_of(solver: Solver) -> list[str]:
    """All that the pages of a table by this solver may say."""
    conditions = [*solver.conditions, *(condition for step in solver.steps for condition in step.undefined)]
    quantities = solver.quantities.values()
    found = [
        *(text for quantity in quantities for text in (quantity.meaning, *quantity.choices)),
        *solver.statements,
        *solver.uses.values(),
        *(text for one in conditions if not one.is_verbatim for text in (one.note, one.footnote, one.remedy)),
        *(step.equation for step in solver.steps if step.equation.isalpha()),
        solver.source,
        *(text for text in NAMED.values() if text != TREATISE),
        *WORDS,
    ]
    return list(dict.fromkeys(filter(None, found)))
