"""Planning observations (GOST 17510-79)."""
