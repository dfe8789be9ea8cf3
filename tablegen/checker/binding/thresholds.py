"""The thresholds that several modules of the binding share. Any other stands beside the one rule that uses it."""

# Shares of a field's figures
FIRM_SHARE = 0.4  # So many must agree or be close. Chance seldom does this, and a badly printed table still does.
ROUGH_SHARE = 0.7  # Failing that, so many must be near. Being near is weaker evidence, so more is needed.
EXACT_SHARE = 0.9  # If so many agree or are close, no other binding is worth seeking.

# Scores, in bits
MIN_SCORE = 3.0  # A binding that no flag or symbol supports must be eight times as likely as chance.
FAR_BETTER = 10.0  # This is a thousand to one, which is enough to contradict the user or the spec.

MAX_FIELDS = 40  # The widest tables of the period have about 30 columns.
