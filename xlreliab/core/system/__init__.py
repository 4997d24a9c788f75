"""A system's reliability from its structure and its components."""
