"""Constant failure rate (GOST R 50779.26-2007)."""
