"""How much to observe for an estimate of a given accuracy (GOST 17510-79)."""
