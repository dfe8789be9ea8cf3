"""The command line."""

from tablegen.cli.commands import app, main

__all__ = ["app", "main"]
