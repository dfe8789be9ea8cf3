"""Why figures do not agree."""
