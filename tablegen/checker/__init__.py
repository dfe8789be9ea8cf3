"""Checking printed figures: read them, judge them, explain them and report."""
