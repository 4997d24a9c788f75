"""Single plans (GOST R 27.403-2009, Б.1; lectures, 4.1-4.8)."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from scipy import special

from xlreliab.core.compliance import limits
from xlreliab.core.compliance.boundaries import Boundaries
from xlreliab.core.compliance.laws import ConstantRate, Law, LotShare, Memoryless, PassFail
from xlreliab.core.compliance.plan import Plan
from xlreliab.core.compliance.requirement import SLACK, Requirement
from xlreliab.core.errors import InputError
from xlreliab.core.numerics.roots import first_whole, last_whole

LOT_MODELS = ("hypergeometric", "small_lot")

# The chance of at most c failures in n observations.
_AtMost = Callable[[int, int], float]


@dataclass(frozen=True)
class SingleSize:
    """A single plan's size, and the risks by the model that chose it."""

    length: float
    accept_at_most: int
    alpha: float
    beta: float


def single_plan(law: Law, need: Requirement, length: float, accept_at_most: int) -> Plan:
    """The plan of one length and one acceptance number."""
    boundaries = Boundaries.closed(np.full(accept_at_most + 1, float(length)))
    return Plan(law, boundaries, need.accept, need.reject)


def sampling_law(need: Requirement, lot_size: int | None) -> Law:
    """Independent observations, or draws from a lot if its size is given."""
    return PassFail() if lot_size is None else LotShare(lot_size, need.accept, need.reject)


def single_size(law: Memoryless, need: Requirement) -> SingleSize:
    """The shortest single plan that keeps both risks."""
    return _total_time(need) if isinstance(law, ConstantRate) else sample_size(need)


def may_fit(law: Memoryless, need: Requirement, longest: float, reject_at: int) -> bool:
    """False if no plan of any kind keeps both risks within these ceilings.

    By Neyman and Pearson none beats a single plan that draws lots at its borderline count. A
    sequential plan can come near that, and so be a little shorter than the plain single plan.
    """
    single = single_size(law, need)
    if reject_at <= single.accept_at_most:
        if not law.whole:
            return False
        keeps_beta = partial(_keeps_beta, partial(_binomial, need.reject), need.beta, reject_at - 1)
        longest = min(longest, first_whole(keeps_beta, reject_at) or longest)
    if longest >= single.length:
        return True
    chances, _ = law.counts(
        np.array([need.accept, need.reject]), longest, single.accept_at_most + 1
    )
    good, bad = np.pad(chances.cumsum(axis=1), ((0, 0), (1, 0)))
    return bool(np.interp(1 - need.alpha, good, bad) <= need.beta * SLACK)


def sample_size(
    need: Requirement, model: str = "binomial", lot_size: int | None = None
) -> SingleSize:
    """The smallest sample that keeps both risks, as `model` reckons them."""
    good, bad = _models(need, model, lot_size)
    most = lot_size or limits.MAX_UNITS
    n = c = rise = 0
    per_failure = 1 / (1 - need.reject)
    # β asks a larger n for each c, and α a larger c for each n. Taking turns skips no plan.
    while True:
        guess = n + max(rise, 1) * per_failure
        found = first_whole(partial(_keeps_beta, bad, need.beta, c), c + 1, most, guess)
        if found is None:
            raise _lot_too_small(lot_size) if lot_size else limits.too_many_units()
        if rise:
            per_failure = (found - n) / rise
        n = found
        keeps_alpha = partial(_keeps_alpha, good, need.alpha, n)
        enough = first_whole(keeps_alpha, c, limits.MAX_SINGLE_FAILURES - 1, c + rise)
        if enough is None:
            raise limits.too_many_failures(limits.MAX_SINGLE_FAILURES)
        if enough == c:
            return SingleSize(n, c, max(1 - good(c, n), 0), bad(c, n))
        c, rise = enough, enough - c


def size_for_sample(need: Requirement, n: int, model: str, lot_size: int | None) -> SingleSize:
    """For a given sample, the largest acceptance number that keeps β, as `model` reckons it."""
    good, bad = _models(need, model, lot_size)
    if lot_size is not None and n > lot_size:
        raise InputError(
            f"{n} is more than the lot of {lot_size}", f"{n} больше объёма партии ({lot_size})", "n"
        )
    most = min(n - 1, limits.MAX_SINGLE_FAILURES)
    c = last_whole(lambda c: _keeps_beta(bad, need.beta, c, n), 0, most, n * (1 - need.reject))
    if c is None:
        least = first_whole(
            partial(_keeps_beta, bad, need.beta, 0), n, lot_size or limits.MAX_UNITS
        )
        if least is None:
            raise _lot_too_small(lot_size) if lot_size else limits.too_many_units()
        raise InputError(
            f"{n} cannot keep the consumer's risk even with no failures allowed; at least {least} "
            "are needed",
            f"при n = {n} риск потребителя не обеспечивается даже с приёмочным числом 0; нужно не "
            f"меньше {least}",
            "n",
        )
    if c == limits.MAX_SINGLE_FAILURES:
        raise InputError(
            f"so large a sample passes the limit of {c} failures; omit n for the smallest plan",
            f"при такой выборке план выходит за предел в {c} отказов; не указывайте n, чтобы "
            "получить наименьший план",
            "n",
        )
    return SingleSize(n, c, max(1 - good(c, n), 0), bad(c, n))


def least_for_alpha(need: Requirement, n: int, model: str, lot_size: int | None) -> int:
    """For a given sample, the smallest acceptance number that keeps α; n accepts any sample."""
    good, _ = _models(need, model, lot_size)
    c = first_whole(partial(_keeps_alpha, good, need.alpha, n), 0, n, n * (1 - need.accept))
    return n if c is None else c


def _keeps_beta(bad: _AtMost, beta: float, c: int, n: int) -> bool:
    return bad(c, n) <= beta * SLACK


def _keeps_alpha(good: _AtMost, alpha: float, n: int, c: int) -> bool:
    return 1 - good(c, n) <= alpha * SLACK


def _total_time(need: Requirement) -> SingleSize:
    def size(c: int) -> SingleSize:
        time = need.reject * float(special.gammainccinv(c + 1, need.beta))
        return SingleSize(time, c, float(special.gammainc(c + 1, time / need.accept)), need.beta)

    c = first_whole(lambda c: size(c).alpha <= need.alpha, 0, limits.MAX_SINGLE_FAILURES - 1)
    if c is None:
        raise limits.too_many_failures(limits.MAX_SINGLE_FAILURES)
    return size(c)


def _models(need: Requirement, model: str, lot_size: int | None) -> list[_AtMost]:
    levels = [need.accept, need.reject]
    if model not in LOT_MODELS:
        at_most = {"binomial": _binomial, "poisson": _poisson, "normal": _normal}[model]
        return [partial(at_most, p) for p in levels]
    if lot_size is None:
        raise InputError(
            f"the {model} model needs the size of the lot",
            "для этой модели нужен объём партии",
            "lot_size",
        )
    lot = LotShare(lot_size, need.accept, need.reject)
    if model == "small_lot":
        return [partial(_small_lot, lot_size, d) for d in lot.defects(np.array(levels)).tolist()]
    return [partial(lot.at_most, d) for d in lot.defects(np.array(levels)).tolist()]


def _binomial(p: float, c: int, n: int) -> float:
    return float(special.betainc(n - c, c + 1, p)) if c < n else 1.0


def _poisson(p: float, c: int, n: int) -> float:
    return float(special.gammaincc(c + 1, n * (1 - p)))


def _normal(p: float, c: int, n: int) -> float:
    return float(special.ndtr((c + 0.5 - n * (1 - p)) / math.sqrt(n * p * (1 - p))))


def _small_lot(lot_size: int, defects: int, c: int, n: int) -> float:
    """(4.1) and (4.2): each defective unit gets into the sample with the chance n/N."""
    return _binomial(1 - n / lot_size, c, defects)


def _lot_too_small(lot_size: int) -> InputError:
    return InputError(
        f"by this model the sample is larger than the lot of {lot_size}; "
        "use the hypergeometric model",
        f"по этой модели выборка больше партии ({lot_size}); выберите гипергеометрическую модель",
        "lot_size",
    )
