"""A system from tests of its components (RD 50-476-84)."""

from xlreliab.functions.system import series

__all__ = ["series"]
