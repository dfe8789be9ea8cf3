"""Each layout rule is tried on the table that is drawn in its own docstring. No formula is involved."""

import inspect

import pytest

from tablegen.checker.structure import (
    blocks,
    captions,
    damaged_rows,
    header_rows,
    last_digits,
    levels,
    line_kinds,
    panels,
    second_halves,
    split_labels,
    stacked_values,
    stubs,
    tidying,
    unfolding,
)
from tablegen.checker.structure.candidates import structures
from tablegen.reading.rows import Row, Sheet

MODULES = [blocks, captions, damaged_rows, header_rows, levels, line_kinds, panels, split_labels, stacked_values]
MODULES += [last_digits, second_halves, stubs, tidying, unfolding]


def drawing(rule):
    lines = [line.strip() for line in (rule.__doc__ or "").splitlines() if line.strip().startswith("|")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines]


def layouts(rule):
    return list(structures(Sheet([Row(number, cells) for number, cells in enumerate(drawing(rule), start=1)])))


def texts(line):
    return [cell.text for cell in line]


# What the plainest layout makes of each line: a caption, a header, a row, or nothing.
ROLES = {
    line_kinds.is_closing_row: "rr-",
    line_kinds._gives_interpolation_errors: "rr-",
    line_kinds._has_bracketed_column_numbers: "h-r",
    line_kinds._is_default_pandas_header: "-r",
    line_kinds._numbers_the_columns: "h-r",
    line_kinds.is_row_of_figures: "hr",
    header_rows._is_a_level_without_a_stub: "hrr",
    header_rows._is_a_level_with_a_corner: "hr",
    header_rows._is_a_row_with_a_name: "hrr",
    header_rows._shares_a_corner: "hhr",
    header_rows.repeats_a_level: "hrhr",
    header_rows.start_of_next_headers: "r-hhr",
    header_rows.stands_among_headers: "hhr",
    header_rows.headers_start_again: "hrhrr",
    damaged_rows.could_be_a_row: "rr",
    damaged_rows.is_damaged_row: "rrr",
    tidying._without_differences: "hr-r",
    captions._is_a_setting: "chr",
    captions._is_a_caption: "chr",
    captions._are_all_subheadings: "hrcr",
    blocks._has_bare_subheadings: "crrcrr",
}


@pytest.mark.parametrize("rule", ROLES, ids=lambda rule: rule.__name__)
def test_the_role_of_each_line(rule):
    roles = ["-"] * len(drawing(rule))
    for block in layouts(rule)[0].blocks:
        for role, lines in {"c": [[cell] for cell in block.captions], "h": block.headers, "r": block.rows}.items():
            for line in lines:
                roles[line[0].index] = role
    assert "".join(roles) == ROLES[rule]


# The texts of one field of labels, record by record.
LABELS = {
    split_labels.with_split_labels_joined: ["1", "1 1/4", "1 1/2", "2"],
    split_labels.with_split_figures_joined: ["2", "2 1/4", "2 1/2"],
    second_halves.with_stub_repeated: ["2"] * 3 + ["3"] * 3 + ["4"] * 3 + ["2"] * 3 + ["3"] * 3 + ["4"] * 3,
    captions.with_captions_from_below: ["10", "15"],
    stubs.as_ratios: ["1/250", "1/125"],
    levels._first_heads_the_stub: ["2", "3"] * 2,
    levels.spanning_captions: ["15"],
    levels._garbled_labels: ["10", "n - lS"],
    levels._first_names_another_input: ["10", "15"],
    levels._first_is_a_stray_number: ["10", "12", "15"],
    levels._take_in_smudged_ends: ["10", "12", "IS"],
    panels._with_repeated_labels_apart: ["10", "12", "12", "20"],
    stubs.filled: ["12", "12", "12"],
    stubs._are_centred_in_groups: ["12", "12", "12"],
    stubs.with_whole_numbers: ["1", "1 1/4", "1 1/2"],
    stubs.feet_and_inches: ["1 ft 6 in", "1 ft 9 in", "2 ft 0 in"],
    stubs.parts_of: ["4"],
    tidying._with_stub_rejoined: ["3.2", "3.5"],
}


@pytest.mark.parametrize("rule", LABELS, ids=lambda rule: rule.__name__)
def test_the_labels_that_result(rule):
    (table,) = layouts(rule)[0].tables
    assert LABELS[rule] in [texts(label.cells) for label in table.labels]


# The texts of one field of figures, in some layout.
FIGURES = {
    levels._spread: [".911", ".903"],
    panels._ranks_in_groups: [".911", ".903"],
    stacked_values.by_their_names: [".903", ".872"],
    stacked_values.by_their_order: [".903", ".872"],
    stacked_values.by_their_subheadings: [".903"],
    unfolding.unfolded: [".785", "3.14", "7.07", "12.6"],
    unfolding.without_headless_columns: [".785", "3.14", "7.07", "12.6"],
    unfolding.with_stub_first: [".246", ".266", ".292"],
    unfolding.turned: [".292", ".384", ".446"],
}


@pytest.mark.parametrize("rule", FIGURES, ids=lambda rule: rule.__name__)
def test_the_figures_that_belong_together(rule):
    fields = [field for layout in layouts(rule) for table in layout.tables for field in table.figures]
    assert FIGURES[rule] in [texts(field.distinct) for field in fields]


# The headers and rows of the last block, in some layout.
LAST_BLOCKS = {
    damaged_rows.unless_a_cell_is_lost: [
        [".004", ".292", "85.3", "1320"],
        [".008 109 1480?"] * 4,
        [".012", ".446", "123", "1590"],
    ],
    captions._only_levels_are_new: [["", "Depth", "Depth"], ["p", "n = 15", "n = 20"], [".004", ".292", ".328"]],
    tidying._with_headers_completed: [
        ["p", "n = 12", "n = 12", "Depth", "Depth"],
        [".004", ".266", ".911", "4.25", "5.50"],
    ],
    unfolding.cut_at_stubs: [["p", "k"], [".008", ".384"]],
    unfolding.joined_sideways: [
        ["p", "k", "", ""],
        ["", "", "p", "j"],
        [".004", ".292", ".004", ".903"],
        [".008", ".384", ".008", ".872"],
        [".012", ".446", ".012", ".851"],
    ],
}


@pytest.mark.parametrize("rule", LAST_BLOCKS, ids=lambda rule: rule.__name__)
def test_the_block_that_results(rule):
    last_blocks = [layout.blocks[-1] for layout in layouts(rule)]
    assert LAST_BLOCKS[rule] in [list(map(texts, [*block.headers, *block.rows])) for block in last_blocks]


def test_the_level_without_a_stub_is_found_by_its_own_rule(monkeypatch):
    rule = header_rows._is_a_level_without_a_stub
    monkeypatch.setattr(header_rows, "_is_a_level_with_a_corner", lambda *_: False)
    assert len(layouts(rule)[0].blocks[0].headers) == 1
    monkeypatch.setattr(header_rows, rule.__name__, lambda *_, **__: False)
    assert layouts(rule)[0].blocks[0].headers == []


def test_the_headers_may_continue_the_stub():
    labels = [label for layout in layouts(last_digits.with_last_digits_across) for label in layout.tables[0].labels]
    assert ["0.005", "0.006", "0.007", "0.010", "0.011", "0.012"] in [texts(label.cells) for label in labels]


def test_an_overfull_row_is_doubted():
    (block,) = layouts(damaged_rows.doubt_overfull_rows)[0].blocks
    assert [bool(row[0].row.doubt) for row in block.rows] == [False, True, False]


def test_a_block_with_other_headers_is_another_table():
    assert len(layouts(panels._continues)[0].tables) == 2


def test_every_drawing_is_tried():
    drawn = {rule for module in MODULES for _, rule in inspect.getmembers(module, inspect.isfunction) if drawing(rule)}
    tried_alone = damaged_rows.doubt_overfull_rows, panels._continues, last_digits.with_last_digits_across
    assert drawn == {*ROLES, *LABELS, *FIGURES, *LAST_BLOCKS, *tried_alone}
