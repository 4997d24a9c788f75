"""Warranty returns, and forecasts of failures in the field."""

from xlreliab.functions.warranty import forecasts, lives

__all__ = ["forecasts", "lives"]
