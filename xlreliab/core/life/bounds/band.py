"""A pointwise band of P(t) over many times, as `auto` bounds each of them."""

import numpy as np

from xlreliab.core.arrays import Floats, Ints
from xlreliab.core.laws import Law
from xlreliab.core.laws.frame import out_of_scale
from xlreliab.core.life.bounds.methods import Method, check_confidence, choose_method
from xlreliab.core.life.bounds.ratio import ratio_band
from xlreliab.core.life.bounds.target import Target
from xlreliab.core.life.fitting.fit import fit_law
from xlreliab.core.life.likelihood import likelihood
from xlreliab.core.life.sample import Sample

# With more times than this, or more rows times times, the band is interpolated between some.
_MOST_TIMES, _MOST_TERMS = 100, 50_000
_NODES, _FEW_NODES, _ORDER = 40, 10, 4


@np.errstate(all="ignore")
def p_band(sample: Sample, law: Law, times: Floats, confidence: float) -> tuple[Floats, Floats]:
    """The lower and upper ends of a two-sided interval at each time, which is more than 0."""
    check_confidence(confidence)
    name = choose_method(sample, law, Target("p"), "auto")
    method, risk = Method(name, fit_law(sample, law)), (1 - confidence) / 2
    distinct, places = np.unique(times, return_inverse=True)
    if method.name == "lr":
        band = ratio_band(method.fit, distinct, risk)
    elif method.has_gauge:
        band = _by_gauge(method, distinct, risk)
    else:
        each = (method.bounds(Target("p", time)) for time in distinct.tolist())
        band = np.array([[bound(side, risk).value for side in (-1, 1)] for bound in each]).T
    if np.isnan(band).any():
        raise out_of_scale()
    lower, upper = band.reshape(2, -1)[:, places]
    return lower, upper


def _by_gauge(method: Method, times: Floats, risk: float) -> Floats:
    frame, rows = likelihood(method.fit.sample, method.fit.law).frame, method.fit.sample.rows
    place, targets = frame.place(method.fit.model), [Target("p", time) for time in times.tolist()]
    middle = np.array([target.score(frame, *place) for target in targets])
    scores, inner = np.array([middle, middle]), np.flatnonzero(np.isfinite(middle))
    count = _NODES if rows * _NODES <= _MOST_TERMS else _FEW_NODES
    chosen = inner
    if len(inner) > count and (len(inner) > _MOST_TIMES or len(inner) * rows > _MOST_TERMS):
        chosen = inner[_spread_over(-middle[inner], count)]
    if len(chosen):
        gauge = method.gauge([targets[i] for i in chosen])
        for row, side in zip(scores, (-1, 1), strict=True):
            ends = gauge.scores(side, risk)
            row[inner] = (
                _between(-middle[chosen], ends, -middle[inner])
                if len(chosen) < len(inner)
                else ends
            )
    return np.array([[frame.p_of(score) for score in row] for row in scores])


def _spread_over(rising: Floats, count: int) -> Ints:
    """The places of values that are about evenly spaced, with both ends."""
    wanted = np.linspace(rising[0], rising[-1], count)
    return np.unique(np.searchsorted(rising, wanted).clip(0, len(rising) - 1))


def _between(nodes: Floats, values: Floats, x: Floats) -> Floats:
    """By the cubic through the four nearest nodes; by a line where that is not a number."""
    order = min(_ORDER, len(nodes))
    first = (np.searchsorted(nodes, x) - order // 2).clip(0, len(nodes) - order)
    near = first + np.arange(order)[:, None]
    total = np.zeros(len(x))
    for i, own in enumerate(near):
        others = nodes[np.delete(near, i, axis=0)]
        total += values[own] * ((x - others) / (nodes[own] - others)).prod(axis=0)
    return np.where(np.isfinite(total), total, np.interp(x, nodes, values))
