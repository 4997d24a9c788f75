"""Array types shared by the core."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Numbers = float | Floats

UNTHREADED = 8192  # BLAS starts threads for a longer column, which costs more than it saves


def weighted_sum(values: Floats, counts: Floats) -> Floats:
    """Along the last axis. einsum, unlike `@`, starts no threads for a long column."""
    if values.ndim == counts.ndim == 1 and len(values) <= UNTHREADED:
        return np.asarray(values.dot(counts))
    return np.asarray(np.einsum("...i,...i->...", values, counts))


def evenly_spread(count: int, most: int) -> Ints:
    """Up to `most` evenly spread indices, with the first and the last."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)
