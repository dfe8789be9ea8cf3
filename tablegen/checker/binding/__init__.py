"""Binding: which field of a printed table gives each input and holds each value, and in what unit."""
