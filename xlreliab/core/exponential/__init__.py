"""A constant failure rate: estimates and intervals (GOST R 50779.26-2007)."""
