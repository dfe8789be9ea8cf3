"""Pages for print: measured, planned, and then set as PDF."""
