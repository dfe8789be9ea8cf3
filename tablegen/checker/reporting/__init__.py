"""The outcome of a check in words, as JSON and as an errata sheet."""
