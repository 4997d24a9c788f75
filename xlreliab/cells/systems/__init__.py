"""Reading a system: its structure text or scheme code, and the rows of its components."""
