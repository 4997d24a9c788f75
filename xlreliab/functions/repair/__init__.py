"""Units that are repaired or replaced: work orders, growth, fleets, spares and replacement."""

from xlreliab.functions.repair import forecast, growth, log, mean, replacement, spares

__all__ = ["forecast", "growth", "log", "mean", "replacement", "spares"]
