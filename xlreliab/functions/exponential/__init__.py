"""Constant failure rate (GOST R 50779.26-2007)."""

from xlreliab.functions.exponential import bounds, demonstration, estimates, future, log

__all__ = ["bounds", "demonstration", "estimates", "future", "log"]
