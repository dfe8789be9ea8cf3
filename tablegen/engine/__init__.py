"""Running a solver over many points, and rounding what it gives. It knows nothing of tables."""
