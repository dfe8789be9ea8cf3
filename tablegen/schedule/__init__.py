"""Calculating a schedule of members, which is a table with a row for each member and a column for each input."""
