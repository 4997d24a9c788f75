"""Constant failure rate (GOST R 50779.26-2007)."""

from xlreliab.functions.exponential import bounds, estimates, future, log

__all__ = ["bounds", "estimates", "future", "log"]
