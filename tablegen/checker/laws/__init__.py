"""Finding a table's formula from its own figures, and adding up its totals.

forms (what a law may look like) → fitting → constants → belief → search (over a table's fields) → wording

A law from the labels is then checked as any formula is. pairs.py judges a law between two fields of figures.
"""
