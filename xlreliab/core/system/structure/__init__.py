"""A system's structure, and the exact chance that it works."""
