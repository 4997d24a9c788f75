"""Bounds on the life and the mean rate of a system of exponential elements.

With redundancy the system's own life is not exponential, so App. 8 cannot turn a bound on P into
one on the life. Each method here names the worst rates, and the indicator is taken at them.
Times are in mission times.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.system.bounds.combined import CombinedBound, combined_bound
from xlreliab.core.system.bounds.exact.bound import ExactBound, exact_bound
from xlreliab.core.system.bounds.exact.targets import GammaLife, MeanLife, Reliability, Target
from xlreliab.core.system.bounds.methods import Assessment, Bound, Method, not_applicable
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.prediction.reliability import Known, Prediction, mean_life
from xlreliab.core.system.prediction.spares import Reserve
from xlreliab.core.system.structure import shapes
from xlreliab.core.system.structure.blocks import Node, has_standby, without_failed
from xlreliab.core.text import Text

_ONLY_P = Text(
    "it bounds only P, and only without standby; use auto or exact",
    "он оценивает лишь ВБР и лишь без замещения; выберите «авто» или «точный»",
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


def _advised(case: Assessment) -> Method:
    """App. 9 for a series; otherwise §4.3, with the structural elements of App. 10."""
    if case.scheme in shapes.SERIES:
        return case.chosen("auto")
    method: Method = "substitution" if case.evidence.untested.all() else "combined"
    if obstacle := case.obstacle(method):
        raise InputError(
            f"with redundancy, auto {obstacle.en}; the method exact takes any",
            f"при резервировании для «авто» {obstacle.ru}; точный метод допускает любую",
            "confidence",
        )
    return method


@np.errstate(all="ignore")
def indicator_bound(
    case: Assessment, target: Target, asked: Method | Literal["auto"], spares: Mapping[str, Reserve]
) -> IndicatorBound:
    """`spares` are the types that age in standby, or whose switching can fail."""
    method = _advised(case) if asked == "auto" else asked
    is_rate = isinstance(target, Reliability)
    if case.scheme in shapes.SERIES or (is_rate and not has_standby(case.node)):
        bound = case.bound(method)
        return IndicatorBound(method, _exponential(-bound.lower.log_p[0], target), bound)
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
    return IndicatorBound(method, _value_at(node, rates, target, spares), detail)


@np.errstate(all="ignore")
def estimate(case: Assessment, target: Target, spares: Mapping[str, Reserve]) -> float:
    """The indicator at the elements' point estimates; NaN if some have none."""
    if case.evidence.untested.any():
        return math.nan
    hazards = np.abs(case.evidence.estimates().log_p[:, 0])
    return _value_at(case.node, dict(zip(case.names, hazards, strict=True)), target, spares)


def _exponential(hazard: np.float64, target: Target) -> float:
    """App. 8, from −ln P, which keeps its digits where P would not."""
    if isinstance(target, Reliability):
        return float(hazard)
    return float((-math.log(target.gamma) if isinstance(target, GammaLife) else 1) / hazard)


def _value_at(
    node: Node, rates: Mapping[str, float], target: Target, spares: Mapping[str, Reserve]
) -> float:
    """The indicator of a system whose types have these rates, of which some may be infinite."""
    working = without_failed(node, lambda unit: rates[unit.name] == math.inf)
    if working is None:
        return math.inf if isinstance(target, Reliability) else 0.0
    types = {
        name: Known(rate=min(float(rate), 1e100), reserve=spares.get(name, Reserve()))
        for name, rate in rates.items()
    }
    node = node if spares else working  # a dead spare must still be switched past
    if isinstance(target, MeanLife):
        return mean_life(node, types, Budget())
    prediction = Prediction(node, types, Budget())
    if isinstance(target, GammaLife):
        return prediction.time_at(target.gamma)
    return -float(prediction.chance(np.ones(1)).log_p[0])
