"""Accelerated tests."""

from xlreliab.functions.accelerated import bounds, fitting, models, paper

__all__ = ["bounds", "fitting", "models", "paper"]
