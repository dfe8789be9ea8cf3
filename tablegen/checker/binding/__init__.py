"""Binding: which field of a printed table gives each input and holds each value, and in what unit.

    naming.py    what flags and headers say about each field
    choices.py   what each field could be, and the cost of each choice
    search.py    the combination of choices that fits the figures best
    interpretation.py, decision.py   the best description of a whole file, or a refusal

A binding's score is its evidence less its cost, both in bits. Evidence is the digits that agree, beyond what chance
would give. Cost is the freedom that was used to get them: a choice with one chance in eight of being right costs 3.
"""
