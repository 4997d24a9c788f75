"""A plan typed in as a table, such as double sampling or a plan of MIL-HDBK-781."""

import numpy as np

from xlreliab.core.arrays import Floats
from xlreliab.core.compliance import limits
from xlreliab.core.compliance.boundaries import Boundaries
from xlreliab.core.errors import InputError
from xlreliab.core.text import figure

_ACCEPT, _REJECT = "accept_from", "reject_until"


def typed_boundaries(accept_from: Floats, reject_until: Floats, whole: bool) -> Boundaries:
    """Rows for 0, 1, ... failures, of which the last always rejects. NaN is never."""
    if len(accept_from) < 2:
        raise InputError(
            "a plan needs a row for no failures, and a last row that rejects",
            "в плане нужны строка для нуля отказов и последняя, браковочная строка",
            _ACCEPT,
        )
    accept, reject = np.nan_to_num(accept_from, nan=np.inf), np.nan_to_num(reject_until)
    for name, values in ((_ACCEPT, accept_from), (_REJECT, reject_until)):
        _check_column(name, values, whole)
    _check_ends(accept, reject)
    for row in range(1, len(accept) - 1):
        if np.isinf(accept[row - 1]) and np.isfinite(accept[row]):
            raise InputError(
                "is blank, though a row with more failures accepts",
                "пусто, хотя при большем числе отказов приёмка возможна",
                _ACCEPT,
                row - 1,
            )
        if reject[row] >= accept[row]:
            until, start = figure(reject[row]), figure(accept[row])
            raise InputError(
                f"{until} must be less than the row's {_ACCEPT} of {start}",
                f"{until} должно быть меньше, чем {_ACCEPT} этой строки ({start})",
                _REJECT,
                row,
            )
    return Boundaries.closed(accept[:-1], reject[:-1])


def check_fits_lot(boundaries: Boundaries, lot_size: int) -> None:
    """Refuse a plan whose test could use up the lot with no decision."""
    beyond = boundaries.accept_from > lot_size
    if beyond.any():
        row = int(beyond.argmax())
        if np.isinf(length := boundaries.accept_from[row]):
            raise InputError(
                "is blank, so the lot could run out with no decision; say when this row accepts",
                "пусто, и партия может закончиться без решения; укажите границу приёмки",
                _ACCEPT,
                row,
            )
        raise InputError(
            f"{figure(length)} is more than the lot of {lot_size}",
            f"{figure(length)} больше объёма партии ({lot_size})",
            _ACCEPT,
            row,
        )
    if boundaries.widest > limits.MAX_LOT_GAP:
        raise InputError(
            f"a plan for a lot may have at most {limits.MAX_LOT_GAP} failures between its "
            "boundaries; omit lot_size for the risks of a large lot",
            f"в плане для партии между границами может быть не больше {limits.MAX_LOT_GAP} "
            "отказов; без lot_size получатся риски для большой партии",
            "lot_size",
        )


def _check_column(name: str, values: Floats, whole: bool) -> None:
    previous = 0.0
    for row, value in enumerate(values.tolist()):
        if np.isnan(value) or value == 0:
            continue
        shown, before = figure(value), figure(previous)
        if whole and value != round(value):
            raise InputError(
                f"{shown} is not a whole number of observations",
                f"{shown} — не целое число наблюдений",
                name,
                row,
            )
        if value < previous:
            raise InputError(
                f"{shown} is less than the {before} above it, but a boundary cannot go back",
                f"{shown} меньше, чем {before} выше, а граница не может убывать",
                name,
                row,
            )
        previous = value


def _check_ends(accept: Floats, reject: Floats) -> None:
    if np.isinf(accept[0]):
        raise InputError(
            "the first row is for no failures, and must say when to accept",
            "первая строка относится к нулю отказов, и в ней нужна граница приёмки",
            _ACCEPT,
            0,
        )
    if reject[0] > 0:
        raise InputError(
            "the first row is for no failures, so it cannot reject",
            "первая строка относится к нулю отказов и не может браковать",
            _REJECT,
            0,
        )
    if np.isfinite(accept[-1]) and reject[-1] < accept[-1]:
        raise InputError(
            f"the last row always rejects, so it cannot accept; add a row with {_REJECT} only",
            f"последняя строка всегда бракует; добавьте после неё строку с одним {_REJECT}",
            _ACCEPT,
            len(accept) - 1,
        )
