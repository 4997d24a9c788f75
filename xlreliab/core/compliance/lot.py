"""The sequential plan for a small lot (lectures, 4.11-4.14)."""

import numpy as np

from xlreliab.core.compliance import limits
from xlreliab.core.compliance.boundaries import Boundaries
from xlreliab.core.compliance.laws import Lot, whole_above
from xlreliab.core.compliance.plan import Plan
from xlreliab.core.compliance.requirement import Requirement
from xlreliab.core.compliance.sequential import RISK_FACTORS
from xlreliab.core.compliance.single import sample_size
from xlreliab.core.errors import InputError


def lot_plan(size: int, need: Requirement, risk_factor: float = 1.0) -> Plan:
    """The levels of `need` are numbers of defective units."""
    good, bad = int(need.accept), int(need.reject)
    if bad > size:
        raise InputError(
            f"{bad} is more than the lot of {size}",
            f"{bad} больше объёма партии ({size})",
            "defects_reject",
        )
    found = np.arange(good + 1.0)
    log_ratio = np.append(0, np.log((bad - found[:-1]) / (good - found[:-1])).cumsum())  # c / c_m
    to_accept, to_reject = need.log_thresholds(risk_factor)
    accept_from = whole_above(-size * np.expm1((-to_accept - log_ratio) / (bad - good)))
    reject_until = -whole_above(size * np.expm1((to_reject - log_ratio) / (bad - good)))
    reject_until[reject_until < found] = 0
    boundaries = Boundaries.closed(accept_from.clip(1, size), reject_until)
    if boundaries.widest > limits.MAX_LOT_GAP:
        raise limits.too_wide(limits.MAX_LOT_GAP)
    return Plan(Lot(size), boundaries, good, bad)


def lot_sample_size(size: int, need: Requirement) -> float:
    """The units that a single plan needs."""
    shares = Requirement(1 - need.accept / size, 1 - need.reject / size, need.alpha, need.beta)
    return sample_size(shares, "hypergeometric", size).length


def keeping_factor(size: int, need: Requirement) -> float | None:
    """The K of the narrowest boundaries that keep both true risks, if any do."""
    for factor in RISK_FACTORS:
        true = lot_plan(size, need, factor).performance
        if need.is_met(true.alpha, true.beta):
            return factor
    return None
