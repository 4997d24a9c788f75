"""Field data: repaired systems, warranty returns, spares and replacement."""
