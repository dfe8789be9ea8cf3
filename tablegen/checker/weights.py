"""Every weight and threshold by which the checker chooses among readings of a table.

A binding's score is evidence less cost, both in bits. Evidence is the digits that agree, beyond what chance would give.
Cost is the freedom used to get them: a choice that has one chance in eight of being right costs 3.
"""

# Layouts, beside the plainest
OTHER_HEADS = 2.0  # for each row of numbers moved between the heads and the body
UNFOLDED = 1.0
TURNED = 4.0
LINES_SPLIT = 4.0
LEVELS_IGNORED = 1.0
LEVEL_SUPPLIED = 6.0  # the spec's own values, set over columns that have no heads
OTHER_CUT = 1.0  # of a text into cells, after the likeliest
LUCK_OF_THE_SAMPLE = 0.015  # the share of its score that a layout also forfeits, for each bit of these
OTHER_DECIMAL_MARK = 0.5

# Inputs
NAMED_INPUT = -1.0
UNNAMED_FIELD = 2.5
USUAL_FIELDS = 6  # among more, each choice of a field costs a bit for every doubling
HEAD_HINTS = -2.0  # a head has the symbol among other words, or gives its meaning
SHARED_WORD = -0.5  # for each of up to two words that a head shares with the name or meaning
HEAD_HINTS_OTHERWISE = 2.0
UNNAMED_IN_A_TITLE = 2.5  # titles are full of numbers that are no inputs
AMONG_THE_FIGURES = 3.0  # an input in a column under the header levels
OVERRULES_A_SETTING = 4.0  # an unnamed field, for an input that --set or a title gives
PER_DIGIT_OF_A_LABEL = 0.7  # beyond two, since labels are round and results are not
PER_COLUMN_FROM_THE_LEFT = 0.1
UNLIKE_THE_SPEC = 1.5  # values that are far from the spec's own
UNLIKE_BY_A_FACTOR = 4
UNUSUAL = 6.0  # values outside the quantity's usual range
FITTED, PER_FITTED_DIGIT = 3.0, 1.5

# Values
UNNAMED_VALUE = 1.5
NOT_IN_THE_SPEC = 2.0  # a result of the solver that the spec does not show
NAMED_VALUE = -6.0  # a flag or an exact symbol is evidence in itself

# Units
TYPED_UNIT, STEEL_IN_PER_CENT, OTHER_UNIT, OTHER_POWER_OF_TEN = 0.5, 1.5, 3.0, 4.0
UNIT_IS_ONLY_A_LABEL = 0.25  # as over a spec's own input, which has no dimension

# Evidence, for each figure
MOST_BITS = 14.0
MOST_BITS_IF_NEAR = 2.0  # so that agreeing outranks being near
MISS, NO_VALUE = -1.5, -0.75
DOUBTFUL_MISS = 0.3  # of a figure, in the shares below, where a scan leaves it or its label in doubt
NEAR = 0.02  # wide enough for a slide rule or a rounded constant
NEAR_IN_RANGE = 1 / 16  # and within this share of the range of its field
VERY_NEAR = 0.003

# What is enough
FIRM = 0.4  # the share of a field's figures that must agree or be close
MOST_FIGURES = 0.5  # Flags are offered only if more than this share of the figures pass under them.
ROUGH = 0.7  # or else the share that must be near
ENOUGH = 3.0  # the score of a binding that no flag or symbol vouches for
ENOUGH_FOR_A_PART = 12.0  # and that of a further table on the page, or of a SMALL_PART of one
SMALL_PART = 0.25
ENOUGH_TO_NAME_A_METHOD = 8.0
CLOSE_TO_NAME_A_METHOD = 0.6
ROUND_LABEL_DIGITS = 2.8  # labels with more may be another table's results, and must then fit almost exactly
EXACT = 0.9
TOLD = 20.0  # by which a guess must beat what the file states
FAR_BETTER = 10.0
TIE = 0.01

# Methods, where none is named
PER_INPUT_OF_A_METHOD, PER_PLACE_IN_THE_LIST, MOST_FOR_PLACE = 0.5, 0.3, 3.0
OTHER_SYSTEM_OF_UNITS, READY_TABLE = 1.5, 10.0
SPARE_VALUES = 2  # beyond the constants fitted: so many laws, however plain, do not share them by chance

# Support before blame
MOST_UNDER_A_LABEL = 0.75  # the share of figures that must fail for their label to be the finding
FEWEST_UNDER_A_LABEL, FEWEST_LEANING, FEWEST_ROWS_IN_A_STRANGE_BLOCK = 2, 4, 3
STRANGE = 0.05  # figures further out than this are of some other table

# The size of the search
SAMPLED_FIGURES, PROBES = 40, 4
MOST_COMBINATIONS, COMBINATIONS_FOR_A_GLANCE = 8_000, 1_500
ROOT_IS_SLOWER_BY = 8
WEIGHED_COMBINATIONS, SEEDS, GROWN = 150, 16, 3
MOST_FIELDS, MOST_TABLES, MOST_ROWS_SPLIT = 40, 40, 2_000
MOST_INPUTS_UNNAMED = 5  # a method with more could fit anything, and is tried only if a head names one of its symbols
FIELDS_GLANCED_AT = 16  # over all layouts, since every method is tried on each; the plainest is always tried
METHODS_SEARCHED_FULLY, LAYOUTS_GLANCED_AT = 6, 4
