"""The equivalent binomial plan of a series system (RD 50-476-84, §3)."""

from dataclasses import dataclass

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.binomial import check_failures, lower_p


@dataclass(frozen=True)
class SeriesBound:
    lower: float
    estimate: float
    tested: float  # N of §3.3
    failed: float  # D of §3.3
    limiting: int  # the element type that sets N
    element_bounds: Floats


def series_bound(tested: Floats, failed: Floats, counts: Floats, confidence: float) -> SeriesBound:
    """Lower bound for `counts[i]` units of each type in series."""
    check_failures(tested, failed)
    per_unit = tested / counts
    limiting = int(per_unit.argmin())
    with np.errstate(divide="ignore"):
        log_estimate = float(counts @ np.log1p(-failed / tested))
    n = float(per_unit[limiting])
    d = abs(n * float(np.expm1(log_estimate)))
    return SeriesBound(
        lower=float(lower_p(n, d, confidence)),
        estimate=float(np.exp(log_estimate)),
        tested=n,
        failed=d,
        limiting=limiting,
        element_bounds=lower_p(tested, failed, confidence),
    )
