"""A small linear programme that is solved again and again, with more rows or other limits.

A library's solver starts afresh each time, which costs twenty times as much here.
"""

import numpy as np

from xlreliab.core.arrays import Floats, Ints

TOLERANCE = 1e-10
_SMALLEST_PIVOT = 1e-9
_PIVOTS_PER_VARIABLE = 50


def cheapest_point(
    costs: Floats, rows: Floats, least: Floats, basis: Ints
) -> tuple[Floats | None, Ints, int]:
    """The least costs·x with rows·x ≥ least, by the dual simplex method.

    `basis` names rows of which `costs` is a sum with no negative weight, such as the basis of an
    earlier answer. Gives x (None if none was found), its basis, and the number of pivots.
    """
    basis = basis.copy()
    for pivots in range(1, _PIVOTS_PER_VARIABLE * len(costs)):
        try:
            inverse = np.linalg.inv(rows[basis])
        except np.linalg.LinAlgError:
            break
        point = inverse @ least[basis]
        shortfall = least - rows @ point
        shortfall[basis] = 0.0
        entering = int(shortfall.argmax())
        if shortfall[entering] <= TOLERANCE:
            return point, basis, pivots
        weights, prices = rows[entering] @ inverse, np.maximum(costs @ inverse, 0.0)
        usable = np.flatnonzero(weights > _SMALLEST_PIVOT * np.abs(weights).max())
        if not len(usable):
            break
        basis[usable[(prices[usable] / weights[usable]).argmin()]] = entering
    return None, basis, pivots
