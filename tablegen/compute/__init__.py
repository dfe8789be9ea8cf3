"""Running a spec or a solver: over a grid, over arrays, or at one point."""
