"""Planning observations (GOST 17510-79)."""

from xlreliab.functions.planning import demonstration, duration, failures, reliability, units

__all__ = ["demonstration", "duration", "failures", "reliability", "units"]
