"""Knowing our own results when a schedule is run again, so that they are replaced and not taken for inputs."""

from itertools import takewhile

from tablegen.inputs.headers import HeaderMatcher
from tablegen.reading.headers import symbol_and_unit
from tablegen.solvers.conditions import CONDITIONS

REMARKS, BASIS = "remarks", "basis"
# This ends the header of a column of ours if the user has one with the same header.
TOLD_APART = ", worked"
# An engineer's own last columns may well be a load and some remarks, but not so many of our results in a row.
_MIN_RESULTS_IN_A_ROW = 3


def earlier_results(headers: list[str], matcher: HeaderMatcher) -> list[int]:
    """The positions of the columns that an earlier run added.

    Mark  b   d   Bars  |  A_s (in²)  k  j  M_r (lb·in)  remarks  conditions  basis

    A result that is also an input, as A_s is, counts as ours only if the other columns still give what it came from.
    """
    plain = [header.removesuffix(TOLD_APART) for header in headers]
    if REMARKS not in plain:
        return []
    method, remarks = matcher.method, len(plain) - 1 - plain[::-1].index(REMARKS)
    named = {name for header in headers if (column := matcher.column(header)) for name in column.names}
    follows = method.follows_from({*method.given_by(named), *method.shared})
    results = {*method.base.values, *follows}
    found: dict[str, int] = {}
    for position in reversed(range(remarks)):
        name = plain[position] if plain[position] in results else symbol_and_unit(plain[position])[0]
        if name in found or (name not in results and plain[position] == headers[position]):
            break
        found[name] = position
    after = list(takewhile(lambda position: plain[position] in (CONDITIONS, BASIS), range(remarks + 1, len(plain))))
    is_ours = any(plain[position] == BASIS for position in after) or len(found) >= min(
        _MIN_RESULTS_IN_A_ROW, len(method.base.values)
    )
    return [*sorted(found.values()), remarks, *after] if is_ours else []
