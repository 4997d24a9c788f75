"""Life data."""

from xlreliab.functions.life import bounds, empirical, fitting, goodness, models, paper, tolerance

__all__ = ["bounds", "empirical", "fitting", "goodness", "models", "paper", "tolerance"]
