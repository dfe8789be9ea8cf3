"""The expression language: parsed once, then evaluated in three arithmetics and typeset."""
