"""The structure of a printed table: its blocks, its fields, and the address of every figure. It knows no formulas."""
