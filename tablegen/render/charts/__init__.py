"""Design charts and the errata plot, drawn by matplotlib.

`sizes` needs no matplotlib. The other modules import it, which is slow, so they are imported only where they are used.
They use no pyplot and never write to rcParams. They state every part of the look, so the caller's style has no effect.
"""
