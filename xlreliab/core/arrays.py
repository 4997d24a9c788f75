"""Array types shared by the core."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Numbers = float | Floats


def weighted_sum(values: Floats, counts: Floats) -> Floats:
    """Along the last axis. einsum, unlike `@`, starts no threads for a long column."""
    return np.asarray(np.einsum("...i,...i->...", values, counts))
