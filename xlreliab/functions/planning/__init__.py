"""Planning observations (GOST 17510-79)."""

from xlreliab.functions.planning import duration, failures, reliability, units

__all__ = ["duration", "failures", "reliability", "units"]
