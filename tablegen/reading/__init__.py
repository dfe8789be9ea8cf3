"""From a file to rows of cells. A reader knows its kind of file, and nothing of solvers."""
