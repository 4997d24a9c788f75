"""Compliance test plans with their true risks (GOST R 27.403-2009; lectures, section 4)."""
