"""Writing tables, books and reports to files."""
