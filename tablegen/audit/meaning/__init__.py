"""From rows of cells to figures and their inputs: the numbers say what each column is."""
