"""Life data."""

from xlreliab.functions.life import (
    bounds,
    difference,
    empirical,
    fitting,
    goodness,
    models,
    paper,
    tolerance,
)

__all__ = [
    "bounds",
    "difference",
    "empirical",
    "fitting",
    "goodness",
    "models",
    "paper",
    "tolerance",
]
