"""Accelerated tests."""

from xlreliab.functions.accelerated import fitting, models

__all__ = ["fitting", "models"]
