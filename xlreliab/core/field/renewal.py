"""How many times units fail, when each failed one is replaced by a new one."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.errors import InputError
from xlreliab.core.laws import Law, LifeModel
from xlreliab.core.numerics.quadrature import gauss_legendre, integral
from xlreliab.core.numerics.roots import first_whole
from xlreliab.core.text import figure

MOST_UNITS, MOST_LIVES, HIGHEST_P = 1_000_000, 1_000, 0.999_999
MOST_CELLS = 2**18
_MOST_EXPECTED = 1e12
_FEWEST_CELLS, _CELLS_IN_SPREAD, _FEWEST_IN_SPREAD = 2**13, 64, 8
_PADDING, _DAMPING = 4, 7.0  # what wraps round the transform is e^−28, and rounding grows by e^7
_NOISE = 2e-12
_MOST_TERMS, _MOST_COUNTS = 60_000_000, 30_000


class Spares(NamedTuple):
    """`enough` is the chance that the spares last, and `one_fewer` that one fewer would."""

    spares: int
    enough: float
    one_fewer: float
    expected: float
    deviation: float


@dataclass(frozen=True)
class Counts:
    """The chance of each number of failures, from `least` on."""

    least: int
    chances: Floats

    def moments(self) -> tuple[float, float]:
        """The mean and the variance."""
        places = np.arange(len(self.chances))
        mean = float((places * self.chances).sum())
        return self.least + mean, float(((places - mean) ** 2 * self.chances).sum())


def constant_rate(model: LifeModel) -> float | None:
    """The failure rate, if it is the same at every age."""
    form = Law(type(model), model.parameters).weibull_form
    return 1 / form.scale if form and form.scale and form.shape == 1 and not form.shift else None


def fewest_spares(model: LifeModel, time: float, p: float, units: int) -> Spares:
    """For `units` positions that all start with new units, and share the spares."""
    if (rate := constant_rate(model)) is not None:
        return _poisson_spares(rate * time * units, p)
    for name, value, limit in (("units", units, MOST_UNITS), ("p", p, HIGHEST_P)):
        if value > limit:
            raise InputError(
                f"must be at most {figure(limit)} unless the failure rate is constant",
                f"должно быть не больше {figure(limit)}, если интенсивность отказов непостоянна",
                name,
            )
    one = failures_of_position(model, time)
    total, (mean, variance) = _summed(one, units), one.moments()
    enough = np.minimum(np.cumsum(total.chances), 1)
    at = int((enough >= p).argmax())
    fewer = float(enough[at - 1]) if at else 0.0
    return Spares(
        total.least + at, float(enough[at]), fewer, units * mean, math.sqrt(units * variance)
    )


@lru_cache(maxsize=32)
def failures_of_position(model: LifeModel, time: float) -> Counts:
    """It has k failures or more if k lives add up to `time` or less. A life below 0 counts as 0."""
    failed = float(model.q(time))
    at_least = np.array([1.0, failed])
    if failed > _NOISE:
        at_least = np.append(at_least, _sums_within(_lattice(model, time))[1:])
    at_least[at_least > 1 - _NOISE * len(at_least)] = 1
    chances = -np.diff(np.minimum.accumulate(at_least), append=0)
    possible = np.flatnonzero(chances)
    return Counts(int(possible[0]), chances[possible[0] : possible[-1] + 1])


def _poisson_spares(mean: float, p: float) -> Spares:
    def enough(spares: int) -> float:
        return float(special.gammaincc(spares + 1, mean)) if spares >= 0 else 0.0

    if mean > _MOST_EXPECTED:
        raise InputError(
            f"more than {figure(_MOST_EXPECTED, '.0e')} failures are expected; check the units",
            f"ожидается больше {figure(_MOST_EXPECTED, '.0e')} отказов; проверьте единицы",
            "time",
        )
    guess = mean + math.sqrt(mean) * float(special.ndtri(p))
    spares = first_whole(lambda count: enough(count) >= p, guess=guess)
    assert spares is not None
    return Spares(spares, enough(spares), enough(spares - 1), mean, math.sqrt(mean))


def _lattice(model: LifeModel, time: float) -> Floats:
    """The chances of lives of 0, 1, 2… steps, up to `time`.

    Each life is shared between its two nearest steps so that its mean stays, or the error would
    grow with every renewal.
    """
    early, late, last = np.maximum(model.time(np.array([0.84, 0.16, 1e-17])), 0).tolist()
    spread = (late - early) / 2
    cells = _FEWEST_CELLS
    while cells < MOST_CELLS and cells * spread < _CELLS_IN_SPREAD * time and early < time:
        cells *= 2
    step = time / (cells - 0.5)  # the last step's share then ends at `time`
    used = math.ceil(min(cells, last / step + 1)) if step else 0
    if not used or (early < time / 2 and spread < _FEWEST_IN_SPREAD * step):
        raise _too_long()
    nodes, weights = gauss_legendre(2)
    below = np.ones(cells)
    below[:used] = (model.q((np.arange(used)[:, None] + nodes) * step) * weights).sum(axis=1)
    below[0] = integral(lambda u: 4 * u**3 * model.q(step * u**4), 0, 1)  # Q may be steep at 0
    if (1 - below).sum() * MOST_LIVES * 1.001 < cells:
        raise _too_long()
    return np.diff(below, prepend=0)


def _sums_within(chances: Floats) -> Floats:
    """For k = 1, 2…, the chance that k lives stay on the lattice, by powers of its transform."""
    cells, share = len(chances), float(chances.sum())
    if share <= _NOISE:
        return np.zeros(1)
    damping = np.exp(-_DAMPING * np.arange(cells) / cells)
    life = np.fft.rfft(chances / share * damping, _PADDING * cells)
    terms = np.conj(np.fft.rfft(2 / (_PADDING * cells * damping), _PADDING * cells))
    terms[[0, -1]] /= 2
    # High frequencies die out in a few powers, so each is carried only while it matters.
    decay = np.maximum(-np.log(np.abs(life) * share), 1e-9)
    powers = np.log(np.abs(terms) * (len(terms) / _NOISE) + 1) / decay
    order = np.argsort(-powers)
    life, terms, powers = life[order], terms[order], powers[order]
    if powers[0] > _MOST_COUNTS or powers.sum() > _MOST_TERMS:
        raise _too_long()
    sums = []
    for k, alive in enumerate(np.searchsorted(-powers, -np.arange(powers[0] + 1)).tolist(), 1):
        terms = terms[:alive] * life[:alive]
        if (within := float(terms.real.sum())) < _NOISE:
            break
        sums.append(within * share**k)
    return np.array(sums or [0.0])


def _summed(one: Counts, units: int) -> Counts:
    """The transform is only as long as the sum can stray from its mean, by Bernstein's bound."""
    width = len(one.chances) - 1
    if units == 1 or not width:
        return Counts(units * one.least, one.chances)
    mean, variance = one.moments()
    reach = math.sqrt(60 * units * variance) + 20 * width
    first = max(0, math.floor(units * (mean - one.least) - reach))
    size = 2 ** math.ceil(math.log2(min(units * width - first, 2 * reach + 1) + width + 1))
    wrapped = np.fft.irfft(np.fft.rfft(one.chances, size) ** units, size)
    chances = np.roll(wrapped, -first).clip(min=0)
    return Counts(units * one.least + first, chances / chances.sum())


def _too_long() -> InputError:
    return InputError(
        f"is too long for this law: the limit is {MOST_LIVES} mean lives, and less where lives "
        "scatter extremely little or widely; check that it is in the model's unit",
        f"слишком велика для этого закона: предел — {MOST_LIVES} средних наработок, а при крайне "
        "малом или большом разбросе меньше; проверьте, совпадают ли единицы с моделью",
        "time",
    )
