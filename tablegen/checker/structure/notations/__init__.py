"""Ways of writing numbers that belong to a whole field, and that no single cell shows. choice.py lists them."""
