"""Templates for compliance tests (GOST R 27.403-2009)."""
