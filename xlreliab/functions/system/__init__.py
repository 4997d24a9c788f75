"""A system from tests of its components (RD 50-476-84)."""

from xlreliab.functions.system import (
    bounds,
    cheapest,
    conversions,
    drawing,
    indicator,
    planning,
    series,
)

__all__ = ["bounds", "cheapest", "conversions", "drawing", "indicator", "planning", "series"]
