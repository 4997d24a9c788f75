"""A system's reliability from the known reliability of its components."""
