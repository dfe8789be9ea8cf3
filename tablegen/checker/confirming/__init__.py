"""Confirmation: the only stage that decides whether a mismatch is held against the page."""
