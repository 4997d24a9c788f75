"""Round values to mark the axes of probability paper."""

import math
from collections.abc import Callable, Iterable
from itertools import chain, pairwise

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.laws.paper import Paper

_TIME_GAPS, _PROBABILITY_GAPS = 11, 14  # so at most 12 and 15 marks
_Scale = Callable[[Floats], Floats]


def time_ticks(paper: Paper, first: float, last: float, from_zero: bool) -> Floats:
    """They enclose the times from `first` to `last`."""
    shift = paper.shift
    if from_zero:
        first = 0.0
    elif last <= first * (1 + 1e-9):
        first, last = shift + (first - shift) * 0.8, shift + (last - shift) * 1.25
    if not paper.logarithmic:
        return _even(first, last)
    if not shift and last > 5 * first:
        return _logarithmic(first, last)
    margin = ((last - shift) / (first - shift)) ** 0.15
    low = _roundest(shift + (first - shift) / margin, first)
    high = _roundest(last, shift + (last - shift) * margin)
    fences = shift + np.geomspace(low - shift, high - shift, 17)
    inner = [_roundest(a, b) for a, b in pairwise(fences[1:-1])]
    return _spaced(
        paper.x,
        low,
        high,
        sorted(inner, key=lambda t: len(f"{t:.12e}".split("e")[0].rstrip("0"))),
        8,
    )


def probability_ticks(paper: Paper, first: float, last: float, from_zero: bool) -> Floats:
    """They enclose the probabilities of failure from `first` to `last`."""
    if from_zero and last < 0.3:
        return _even(0.0, last)
    small = [[_round(digit, -power) for power in range(2, 14)] for digit in (1, 5, 2, 3)]
    nines = [1 - q for q in small[0]]
    by_merit = [
        *(0.5, 0.1, 0.9, *small[0], *nines, 0.2, 0.05, 0.3, 0.7, 0.95, *small[1], *small[2]),
        *(0.8, 0.4, 0.6, 0.98, *small[3]),
    ]
    ends = [*by_merit, 0.995]
    low = 0.0 if from_zero else max(q for q in ends if q < first * 0.98)
    odds = 1.02 * last / (1 - last)
    high = min(q for q in ends if q > odds * (1 - q) or q == nines[-1])
    return _spaced(paper.y, low, high, by_merit, _PROBABILITY_GAPS)


def _round(digits: float, power: int) -> float:
    return float(f"{digits}e{power}")


def _steps(above: float) -> Iterable[tuple[int, int]]:
    """1, 2 and 5 times the powers of ten, from just under `above`."""
    power = math.floor(math.log10(above))
    return ((digit, power + more) for more in range(3) for digit in (1, 2, 5))


def _even(first: float, last: float) -> Floats:
    for digit, power in _steps((last - first) / 10):
        step = _round(digit, power)
        low, high = math.ceil(first / step - 1e-9) - 1, math.floor(last / step + 1e-9) + 1
        low = max(low, 0)
        if high - low <= 9:
            break
    return np.array([_round(digit * k, power) for k in range(low, high + 1)])


def _logarithmic(first: float, last: float) -> Floats:
    low, high = math.floor(math.log10(first)) - 1, math.ceil(math.log10(last)) + 1
    for digits in ((1, 2, 5), (1, 3), (1,)):
        marks = np.array([_round(d, power) for power in range(low, high + 1) for d in digits])
        marks = marks[np.searchsorted(marks, first) - 1 : np.searchsorted(marks, last, "right") + 1]
        if len(marks) <= _TIME_GAPS:
            return marks
    stride = math.ceil((high - low) / (_TIME_GAPS - 2))
    return np.array([_round(1, power) for power in range(low, high + stride, stride)])


def _roundest(low: float, high: float) -> float:
    """The number with the fewest digits from `low` to `high`."""
    top = math.ceil(math.log10(high))
    steps = chain.from_iterable(((5, p), (2, p), (1, p)) for p in range(top, top - 16, -1))
    marks = (_round(math.ceil(low / _round(digit, p)) * digit, p) for digit, p in steps)
    return next((mark for mark in marks if low <= mark <= high), low)


def _spaced(scale: _Scale, low: float, high: float, by_merit: list[float], gaps: int) -> Floats:
    """The two ends, and each value in turn that leaves room for its label."""
    values = np.array([low, high, *(value for value in by_merit if low < value < high)])
    places = scale(values)
    room, kept = (places[1] - places[0]) / gaps, [0, 1]
    for i in range(2, len(values)):
        if np.abs(places[kept] - places[i]).min() > room:
            kept.append(i)
    return np.sort(values[kept])
