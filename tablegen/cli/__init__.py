"""The command line."""

from tablegen.cli.program import app, main

__all__ = ["app", "main"]
