"""Reading the words and figures of a scanned page or a PDF. It needs the `scan` extra."""
