"""From a sweep to a laid-out table that every format can set. It knows nothing of formats."""
