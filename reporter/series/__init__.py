"""One study over many areas: split it, run the areas anywhere, and gather them in a volume."""
