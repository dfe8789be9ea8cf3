"""What the early stages of a check decided, for `check --explain`. It outlives a refusal, which an Outcome does not."""

from collections import Counter
from dataclasses import dataclass, field

from tablegen.checker.binding.interpretation import Interpretation
from tablegen.checker.describing.roles import Described


@dataclass
class Trace:
    """`methods` has the score of each method that was searched in full, if the user named none.

    `interpretations` are all that were tried, with the chosen one first. `compared` counts the verdicts as they stood
    before confirmation. Without a formula, `proposals` has each description that was tried with its merit, best first.
    """

    methods: list[tuple[str, float]] = field(default_factory=list)
    interpretations: list[Interpretation] = field(default_factory=list)
    proposals: list[tuple[Described, float]] = field(default_factory=list)
    compared: Counter[str] = field(default_factory=Counter)
