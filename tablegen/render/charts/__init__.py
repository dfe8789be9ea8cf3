"""Design charts and the errata plot, drawn by matplotlib.

`sizes` needs no matplotlib. The other modules import it, which is slow, so they are imported only where they are used.
They use no pyplot, and draw inside `library.default_style`, so the caller's style has no effect and is left as it was.
"""
