"""Compliance tests (GOST R 27.403-2009)."""
