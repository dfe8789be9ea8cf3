"""One description of a table, from which every check works.

    description.py   the description as plain data, which flags state and an edition saves
    roles.py         a description laid over the cells of a sheet: the part that each field plays
    proposals.py     the descriptions that the rules offer, best first
    labels_by_look.py   which columns hold the labels, where no formula can tell

A formula's fit (binding/) or a table's own smoothness (unaided.py) chooses among the proposals. Nothing later guesses.
"""
