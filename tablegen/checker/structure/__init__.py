"""The structure of a printed table: its blocks, its fields, and the labels of every figure. No formula is used here.

    lines of cells → blocks (blocks.py) → panels side by side undone (unfolding.py) → fields (tables.py)

candidates.py offers several such structures for one sheet, and the binding chooses among them. The tables that are
drawn with bars in this package's docstrings are also its tests, in tests/checker/structure/test_drawn_rules.py.
"""
