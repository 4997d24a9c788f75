"""Exact bounds on reliability from a pass/fail test. The counts may be fractional."""

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats, Numbers
from xlreliab.core.errors import InputError
from xlreliab.core.numerics.quantiles import beta_quantile
from xlreliab.core.text import figure


def lower_p(tested: Numbers, failed: Numbers, confidence: Numbers) -> Floats:
    """Exact lower bound on reliability (RD 50-476-84, App. 11)."""
    survived = tested - failed
    return np.where(survived > 0, beta_quantile(survived, failed + 1, 1 - confidence), 0.0)


def upper_p(tested: Numbers, failed: Numbers, confidence: Numbers) -> Floats:
    """Exact upper bound on reliability."""
    return np.where(failed > 0, beta_quantile(tested - failed + 1, failed, confidence), 1.0)


def confidence_in_p(tested: Numbers, failed: Numbers, p: Numbers) -> Floats:
    """The confidence at which the lower bound is `p`; NaN for more failures than tests."""
    survived = tested - failed
    confidence = special.betaincc(np.where(survived > 0, survived, np.nan), failed + 1, p)
    return np.where(survived == 0, 0.0, confidence)


def check_failures(tested: Numbers, failed: Numbers) -> None:
    """Refuse more failures than tests, naming the first such row."""
    excess = np.greater(failed, tested)
    if not excess.any():
        return
    first = int(excess.argmax())
    d, n = (figure(np.broadcast_to(x, excess.shape).flat[first]) for x in (failed, tested))
    raise InputError(
        f"{d} is more than the {n} tested",
        f"{d} больше числа испытаний ({n})",
        "failed",
        first if excess.ndim else None,
    )
