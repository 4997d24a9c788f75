"""Dropping the parts of a structure that cannot set the zero-failure bound.

Of the parts in one series block whose types stand nowhere else, only one is imperfect in the worst
case. Each such part has a curve: its worst odds of failure for each share of the hazard −ln β.
A part whose curve lies under its neighbours' for every share is never the one.
"""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np
from scipy import special

from xlreliab.core.arrays import Floats
from xlreliab.core.system.chance import Chance
from xlreliab.core.system.limits import Budget
from xlreliab.core.system.structure.blocks import Block, Node, Part, Unit, join, places

_LOG_SHARES = -20 * np.linspace(1, 0, 40) ** 2.2
_SPLITS = np.sinh(np.linspace(-3.4, 3.4, 41))  # log-odds of the split between two branches
_LEFT = _LOG_SHARES[:, None] + special.log_expit(_SPLITS)
_RIGHT = _LEFT[:, ::-1]
_MARGIN = 0.03  # of ln Q, absolute and relative: room for the error of the grids


class _Pruned(NamedTuple):
    node: Node
    curve: Chance | None  # None if the part has a type that also stands elsewhere
    exact: bool  # no grid of splits went into the curve


def without_dominated_parts(
    node: Node, tests: Mapping[str, float], total_hazard: float, budget: Budget
) -> Node:
    """The structure without the parts that cannot hold the worst case."""
    written = Counter(unit.name for unit, _ in places(node))
    hazard_grid = total_hazard * np.exp(_LOG_SHARES)

    def prune(part: Node, whole_hazard: bool = False) -> _Pruned:
        if isinstance(part, Unit):
            if part.tag or written[part.name] > 1:
                return _Pruned(part, None, False)
            budget.spend(20_000)
            return _Pruned(part, Chance.of_log_p(-hazard_grid / tests[part.name]), True)
        inner = [(prune(child), copies) for child, copies in part.parts]
        budget.spend(100_000 * sum(child.curve is not None for child, _ in inner))
        if part.kind == "series":
            return _series(inner, whole_hazard)
        return _redundant(part, inner)

    return prune(node, whole_hazard=True).node


def _series(inner: list[tuple[_Pruned, int]], whole_hazard: bool) -> _Pruned:
    kept: list[Part] = [(child.node, n) for child, n in inner if child.curve is None]
    rivals = [(child, n, child.curve.in_series(n)) for child, n in inner if child.curve is not None]
    if not rivals:
        return _Pruned(join("series", kept), None, False)
    log_odds = np.array([curve.log_odds for _, _, curve in rivals])
    log_q = special.log_expit(log_odds[:, -1:] if whole_hazard else log_odds)
    top = log_q.max(axis=0)
    close = (log_q >= top - _MARGIN * (1 - top)).any(axis=1)
    alone = len(kept) == 0
    chosen: list[int] = []
    for index in sorted(np.flatnonzero(close).tolist(), key=lambda i: -log_odds[i, -1]):
        exact = rivals[index][0].exact
        if not any(
            np.array_equal(log_odds[index], log_odds[other])
            or (exact and rivals[other][0].exact and (log_odds[index] <= log_odds[other]).all())
            for other in chosen[:4] + chosen[4:][-1:]
        ):
            chosen.append(index)
    kept += [(rivals[index][0].node, rivals[index][1]) for index in chosen]
    curve = Chance.of_log_odds(log_odds.max(axis=0)) if alone else None
    return _Pruned(join("series", kept), curve, all(rivals[index][0].exact for index in chosen))


def _redundant(block: Block, inner: list[tuple[_Pruned, int]]) -> _Pruned:
    node = join(block.kind, [(child.node, n) for child, n in inner], block.need)
    curves = [(child.curve, n) for child, n in inner if child.curve is not None]
    exact = len(inner) == 1 and inner[0][0].exact
    if len(curves) < len(inner) or (block.kind == "kofn" and not exact):
        return _Pruned(node, None, False)
    if block.kind == "kofn":
        return _Pruned(node, curves[0][0].k_of_n(block.need, block.size), True)
    merged = [curve.in_parallel(n) for curve, n in curves]
    while len(merged) > 1:  # in pairs, so that the grid's error adds up over few merges
        pairs = zip(merged[::2], merged[1::2], strict=False)
        merged = [_in_parallel(*pair) for pair in pairs] + merged[len(merged) // 2 * 2 :]
    return _Pruned(node, merged[0], exact)


def _in_parallel(left: Chance, right: Chance) -> Chance:
    return Chance.of_log_q((_log_q_at(left, _LEFT) + _log_q_at(right, _RIGHT)).max(axis=1))


def _log_q_at(curve: Chance, log_shares: Floats) -> Floats:
    log_odds = np.minimum(curve.log_odds, 700.0)
    # Under the grid, Q is a power of the share.
    slope = (log_odds[1] - log_odds[0]) / (_LOG_SHARES[1] - _LOG_SHARES[0])
    grid, values = [-40.0, *_LOG_SHARES], [log_odds[0] - 20 * slope, *log_odds]
    log_q: Floats = special.log_expit(np.interp(log_shares, grid, values))
    return log_q
