"""Checking a table without its formula. A table of a smooth function is smooth, and a misprint breaks the run.

    x        5      6      7      8      9     10
    y     2.236  2.449  2.464  2.828  3.000  3.162      <- its neighbours suggest 2.646

runs (figures along one label) → prediction (of each from its neighbours) → scatter → suspects
"""
