"""The sizes by which ink is told apart, in heights of the type. Every page is scaled to make that TYPE_HEIGHT pixels.

They come from the proportions of printing types, and were checked on worn pages.
"""

# Letters and figures
DIGIT_WIDTH = 0.6
SHORTEST_LETTER, TALLEST_LETTER = 0.5, 1.7  # an x, and a bracket or a stacked fraction
SMALLEST_TYPE, LARGEST_TYPE = 0.8, 1.6  # on one page, from its notes to its title
WIDEST_FIGURE = 12  # anything longer is words
WIDEST_GARBLE = 6  # anything longer that is no figure was never one
TALL_FIGURE, WIDEST_TALL_FIGURE = 1.25, 2.4  # as a stacked fraction is
SHORTEST_FRACTION, WIDEST_FRACTION = 0.95, 2.8  # with its whole number
SHORTEST_FIGURE = 0.7
SHORTEST_BAR, SHORTEST_SOLIDUS = 0.5, 0.85  # of a fraction
BREAK_IN_A_LETTER = 0.4  # between the upper and lower pieces of a worn one
SHORTEST_PIECE = 0.6  # of a blot that crosses several lines
TALLEST_MARK, WIDEST_MARK = 14, 40  # larger blots are pictures or borders

# Points, dashes and specks
POINT, ROOM_FOR_A_POINT = 0.14, 0.75  # the side of a full point, and how far before a figure it is sought
TALLEST_POINT, WIDEST_POINT = 0.42, 0.36
THICKEST_DASH, THICKEST_BLANK = 0.24, 0.3  # one stroke, and a run of them in a cell
SHORTEST_DASH, LONGEST_DASH = 0.5, 4  # that stands in a cell for no value
LONG_DASH = 1.2  # which must be level with its line, or else is a piece of a rule
SMALLEST_NOTE_MARK = 0.2
POINT_BEFORE_FIGURE = 0.3  # the widest gap between them
MARK_AFTER_FIGURE, SPECK_AFTER_FIGURE = 0.35, 0.08  # likewise
SPECK_BEFORE_FIGURE = 0.1
OVERHANG, HIGHEST_MARK = 0.3, 0.35  # by which a point may stand below its figure, and a note mark above

# Leaders
WIDEST_LEADER_DOT = 0.45
LEADERS_LEVEL = 0.15  # the most that one dot stands above the next
LEAST_LEADER_GAP, WIDEST_LEADER_GAP = 0.15, 1.5
LONGEST_DOTS_IN_A_CELL = 3.5

# Rules
THICKEST_RULE = 0.45
SHORTEST_UPRIGHT_RULE, SHORTEST_LEVEL_RULE = 2.6, 4.5  # longer than any stroke of a letter, or any dash
TOUCHING_A_RULE = 0.25  # A digit with a piece of rule stuck to it reaches no further than this beyond the rule.
SLENDER = 1.8  # A piece of a rule is at least this many times as tall as it is wide.
WIDEST_SLIVER = 0.22  # A piece of a broken rule is thinner than a 1.
SLIVER_OVERHANG, SLIVER_APART = 0.45, 0.6  # from the letter beside it

# Lines
SAME_LINE, SAME_LINE_AT_MOST = 0.55, 0.7  # between the middles of two letters, and of two runs of them
HALF_A_LINE = 0.75
MARK_FROM_LINE, DASH_FROM_LINE = 0.8, 0.4
REACH_OF_A_LINE = 1.5
SHORTEST_PROSE = 30  # the ink in a line of it

# Gaps
BETWEEN_LETTERS = 0.2
NARROWEST_GUTTER, WIDEST_GUTTER = 0.42, 2  # that runs down a closely set table
MOST_CROSSING_A_GUTTER = 0.15  # This share of the lines may have ink in a gutter, as a spanner does.
BETWEEN_CELLS, BETWEEN_PHRASES = 0.55, 1.1
BETWEEN_THOUSANDS = 0.85
BREAK_IN_A_MINUS = 0.5
