"""A verdict on each figure."""
