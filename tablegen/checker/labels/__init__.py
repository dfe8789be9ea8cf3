"""Labels, and the values that the figures under them fit. Typed files and scans share this one mechanism."""
