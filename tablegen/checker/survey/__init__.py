"""Surveying a whole book: finding each of its tables, and checking it by whatever fits."""
