"""Specs: reading them, validating them, and changing their inputs."""
