"""The one way in for a member: its names, units, callouts and defaults, however they were given."""
