"""The formats, a module to each. `formats.FORMATS` lists them."""
