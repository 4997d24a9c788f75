"""Bounds on the life and the mean rate of a system of exponential elements.

With redundancy the system's own life is not exponential, so App. 8 cannot turn a bound on P into
one on the life. Each method here names the worst rates, and the indicator is taken at them.
Times are in mission times.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.system.bounds.combined import CombinedBound, combined_bound
from xlreliab.core.system.bounds.exact.bound import ExactBound, exact_bound
from xlreliab.core.system.bounds.exact.targets import GammaLife, MeanLife, Reliability, Target
from xlreliab.core.system.bounds.methods import Assessment, Bound, Method, not_applicable
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.prediction.reliability import Known, Prediction, mean_life
from xlreliab.core.system.structure import shapes
from xlreliab.core.system.structure.blocks import Node, Unit, has_standby, without_failed
from xlreliab.core.text import Text

_ONLY_P = Text(
    "it bounds only P, and only without standby; use auto or exact",
    "он даёт границу лишь для ВБР и лишь без замещения; выберите «авто» или «точный»",
)
_WARM = Text(
    "it takes only cold spares with perfect switching; use auto",
    "он допускает лишь ненагруженный резерв с идеальным переключателем; выберите «авто»",
)


@dataclass(frozen=True)
class IndicatorBound:
    """`value` is a time, or for `Reliability` the system's hazard −ln P."""

    method: Method
    value: float
    detail: Bound | CombinedBound | ExactBound | None  # a Bound on P, if the value comes from one


def advised_method(case: Assessment) -> Method:
    """App. 9 for a series; otherwise §4.3, with App. 10's structural elements if there are tests."""
    if case.scheme in shapes.SERIES:
        return case.recommended()[0]
    return "substitution" if case.evidence.untested.all() else "combined"


@np.errstate(all="ignore")
def indicator_bound(
    case: Assessment, target: Target, method: Method, spares: Mapping[str, Known]
) -> IndicatorBound:
    """`spares` tells how some types wait and are switched in; their rates are not read."""
    is_rate = isinstance(target, Reliability)
    if case.scheme in shapes.SERIES or (is_rate and not has_standby(case.node)):
        bound = case.bound(method)
        hazard = -bound.lower.log_p
        return IndicatorBound(method, value_at(Unit(""), {"": hazard[0]}, target, {}), bound)
    if method not in ("substitution", "combined", "zero_failure", "exact"):
        raise not_applicable(method, _ONLY_P)
    if obstacle := case.obstacle(method):
        raise not_applicable(method, obstacle)
    node, names = case.node, case.names
    detail: CombinedBound | ExactBound | None = None
    hazards: Floats
    if method == "combined" and not spares:
        detail = combined_bound(node, names, case.evidence, case.confidence)
        hazards = -detail.bounds.log_p[:, 0]
        node, names = detail.node, list(map(str, range(len(hazards))))
    elif method in ("combined", "substitution"):
        # A chain's bound is on the sum of its rates, but each spare waits in its own way.
        method, hazards = "substitution", -case.evidence.bounds(case.confidence).log_p[:, 0]
    elif spares:
        raise not_applicable(method, _WARM)
    else:
        detail = exact_bound(node, case.evidence.trials(), case.confidence, target)
        hazards = detail.hazards
    rates = dict(zip(names, hazards.tolist(), strict=True))
    return IndicatorBound(method, value_at(node, rates, target, spares), detail)


@np.errstate(all="ignore")
def value_at(
    node: Node, rates: Mapping[str, float], target: Target, spares: Mapping[str, Known]
) -> float:
    """The indicator of a system whose types have these rates, of which some may be infinite."""
    working = without_failed(node, lambda unit: rates[unit.name] == math.inf)
    if working is None:
        return math.inf if isinstance(target, Reliability) else 0.0
    types = {
        name: replace(spares.get(name, Known()), rate=min(float(rate), 1e100))
        for name, rate in rates.items()
    }
    node = node if spares else working  # a dead spare must still be switched past
    if isinstance(target, MeanLife):
        return mean_life(node, types, Budget())
    prediction = Prediction(node, types, Budget())
    if isinstance(target, GammaLife):
        return prediction.time_at(target.gamma)
    return -float(prediction.chance(np.ones(1)).log_p[0])
