"""Places for the names of a chart's three zones, clear of its lines."""

import numpy as np

from xlreliab.core.arrays import Bools, Floats

_FRAME = 1.25  # a zone may have no room but beyond the truncation
_GRID = 50
_SAMPLES = 150  # points along each line
_LABEL_SHAPE = np.array([0.45, 1.0])  # a word needs more room across than up
_ENOUGH = 0.09  # clearance, as a share of the chart's height, beyond which nothing is gained


def zone_labels(accept: Floats, reject: Floats, path: Floats, closed: bool) -> Floats:
    """A point in each of the accept, continue and reject zones. All three lines rise."""
    size = np.maximum(accept[-1], reject[-1])
    accept, reject, path = accept / size, reject / size, path / size
    frame = _FRAME if closed else 1.0
    x, y = (a.ravel() for a in np.meshgrid(*[(np.arange(_GRID) + 0.5) / _GRID] * 2))
    x, y = x * frame, y * _FRAME
    accept_y = np.interp(x, accept[:, 0], accept[:, 1], left=0)
    reject_y = np.interp(x, reject[:, 0], reject[:, 1])
    # Points midway between the lines stand in where the zone is narrower than the grid.
    x, y = np.append(x, x[:_GRID]), np.append(y, (accept_y + reject_y)[:_GRID] / 2)
    x, y = np.append(x, x[:_GRID]), np.append(y, accept_y[:_GRID] / 2)
    accept_y, reject_y = np.resize(accept_y, len(x)), np.resize(reject_y, len(x))
    zones = y < accept_y, (accept_y < y) & (y < reject_y) & (x < 1), (y > reject_y) & (x < 1)

    points = np.column_stack([x, y])
    lines = np.vstack([_along(line) for line in (accept, reject, path)])
    to_lines = _distances(points * _LABEL_SHAPE, lines * _LABEL_SHAPE)
    to_frame = (np.minimum(points, (frame, _FRAME) - points) * _LABEL_SHAPE).min(axis=1)
    clearance = np.minimum(to_lines, to_frame)
    # Stretching the axes for a label squeezes the chart, so it must be worth it.
    clearance[(points > 1).any(axis=1)] /= 2
    fallback = (accept[-1, 0] + 0.1, accept[-1, 1] / 2), (accept[0, 0] / 2, reject[0, 1] / 2)
    places = [
        _best(points, zone, clearance) if zone.any() else fallback[i]
        for i, zone in enumerate(zones)
    ]
    return np.asarray(np.array(places) * size)


def _distances(points: Floats, others: Floats) -> Floats:
    """From each point to the nearest of the others."""
    squares = points @ (-2 * others.T)
    squares += (others**2).sum(axis=1)
    nearest = squares.min(axis=1) + (points**2).sum(axis=1)
    return np.asarray(np.sqrt(nearest.clip(0)))


def _best(points: Floats, zone: Bools, clearance: Floats) -> Floats:
    """Of the zone's places with room enough, the most central."""
    roomy = points[zone & (clearance >= min(0.9 * clearance[zone].max(), _ENOUGH))]
    best: Floats = roomy[np.hypot(*(roomy - roomy.mean(axis=0)).T).argmin()]
    return best


def _along(line: Floats) -> Floats:
    run = np.append(0, np.hypot(*np.diff(line, axis=0).T).cumsum())
    places = np.linspace(0, run[-1], _SAMPLES)
    return np.column_stack([np.interp(places, run, column) for column in line.T])
