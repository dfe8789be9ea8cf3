"""Working a schedule of members: a table with a row for each, and a column for each input."""
