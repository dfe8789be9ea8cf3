"""Cutting a panel that is too wide into panels that repeat its stub."""

from collections.abc import Callable
from itertools import groupby

from tablegen.layout.model import Column, Panel


def split_to_fit(panel: Panel, fits: Callable[[Panel], bool]) -> list[Panel]:
    """As few and as even parts as will fit, cut between spanners where that is possible."""
    return [panel.with_body(body) for body in _split(panel.body, 0, lambda body: fits(panel.with_body(body)))]


def _split(columns: list[Column], level: int, fits: Callable[[list[Column]], bool]) -> list[list[Column]]:
    if len(columns) == 1 or fits(columns):
        return [columns]
    if level < len(columns[0].heads) - 1:
        runs = [list(run) for _, run in groupby(columns, key=lambda column: column.heads[level])]
    else:
        runs = [[column] for column in columns]
    if not all(len(run) == 1 or fits(run) for run in runs):
        return [part for run in runs for part in _split(run, level + 1, fits)]

    def packed(most_runs: int) -> list[list[Column]]:
        parts, count = [runs[0]], 1
        for run in runs[1:]:
            if count < most_runs and fits(parts[-1] + run):
                parts[-1], count = parts[-1] + run, count + 1
            else:
                parts, count = [*parts, run], 1
        return parts

    fewest = packed(len(runs))
    even = packed(-(-len(runs) // len(fewest)))
    return even if len(even) == len(fewest) else fewest
