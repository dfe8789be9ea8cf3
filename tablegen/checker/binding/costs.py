"""What each choice costs, in bits. A negative cost means that the page itself speaks for the choice.

The order of these costs matters more than their exact sizes, which were set on tables typed from old books.
"""

# Taking a field for an input
NAMED_INPUT = -1.0  # A flag or an exact symbol is evidence in itself.
UNNAMED_INPUT = 2.5  # It is one field among about six.
UNNAMED_IN_A_TITLE = 2.5  # This is added, because titles are full of numbers that are not inputs.
UNDER_THE_LEVELS = 3.0  # This is added, because the columns under a header level nearly always hold values.
OVERRULING_A_SETTING = 4.0  # This is added if --set or a title already gives the input.
PER_COLUMN_FROM_THE_LEFT = 0.1  # Inputs usually come first, so this settles ties.
PER_DIGIT_OF_A_LABEL = 0.7  # Labels are round and results are not, so each digit beyond ROUND_DIGITS costs this.
ROUND_DIGITS = 2
UNUSUAL_VALUES = 6.0  # Values outside the quantity's usual range are hardly ever right.
UNLIKE_THE_SPEC = 1.5  # Another book may well cover another range, so this costs little.
LIKE_THE_SPEC_FACTOR = 4  # Values within this factor of the spec's own range are like it.

# Finding an input by trial
FITTED_INPUT = 3.0  # A free constant can make many wrong formulas fit.
PER_FITTED_DIGIT = 1.5  # Real constants are round, so a digit costs about half of the 3.3 bits that it holds.

# Taking a field for a value
NAMED_VALUE = -6.0  # It must outweigh any rival value that happens to fit a few figures.
UNNAMED_VALUE = 1.5  # It is one value among about three.
NOT_IN_THE_SPEC = 2.0  # This is added for a result of the solver that the spec does not show.
USUAL_FIELDS = 6  # Among more fields than this, every unnamed choice costs a further bit for each doubling.

# What a header says, for an input or a value
HEADER_HINT = -2.0  # The header has the symbol among other words, or gives its meaning.
HEADER_HINTS_AT_ANOTHER = 2.0  # The header hints at some other quantity.
HEADER_IS_ANOTHERS_LABEL = 20.0  # It is the very label that the spec gives some other quantity.
SHARED_WORD = -0.5  # The header shares a word with the quantity's name or meaning.
MAX_SHARED_WORDS = 2  # Shared words together must count for less than a hint.

# Units
UNIT_IS_ONLY_A_LABEL = 0.25  # The unit is named, but the formula may already give it. This only settles ties.
TYPED_UNIT = 0.5  # The spec's values were typed in this unit.
STEEL_IN_PER_CENT = 1.5  # Many books print the ratio of steel so.
OTHER_UNIT = 3.0  # It is a common unit for the quantity, but nothing on the page names it.
OTHER_POWER_OF_TEN = 4.0  # Per cent or thousands, unnamed, is rarer still.
