"""A system's lower confidence bound from tests of its components (RD 50-476-84)."""
