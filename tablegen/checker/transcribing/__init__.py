"""Writing out a described table: every figure with its labels, and every other number with the reason it is unused."""
