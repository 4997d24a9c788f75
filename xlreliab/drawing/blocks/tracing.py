"""Strokes as one line that never leaves the paper: Excel joins a chart's line across any gap."""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from itertools import pairwise

Point = tuple[float, float]
_Neighbours = dict[Point, list[Point]]


def one_line(strokes: Sequence[Sequence[Point]]) -> list[Point]:
    """Covers strokes that touch, going back over what is drawn to reach the rest."""
    joined: _Neighbours = defaultdict(list)
    for a, b in dict.fromkeys((min(pair), max(pair)) for pair in _pieces(strokes)):
        joined[a].append(b)
        joined[b].append(a)
    undrawn = {point: list(others) for point, others in joined.items()}
    line = [strokes[0][0]]
    while True:
        here = line[-1]
        if undrawn[here]:
            line.append(undrawn[here].pop(0))
            undrawn[line[-1]].remove(here)
        elif way := _way_to_undrawn(here, joined, undrawn):
            line += way
        else:
            return _corners(line)


def _pieces(strokes: Sequence[Sequence[Point]]) -> Iterator[tuple[Point, Point]]:
    """The segments, cut wherever a stroke ends or turns on one."""
    columns: dict[float, list[Point]] = defaultdict(list)
    rows: dict[float, list[Point]] = defaultdict(list)
    for point in sorted({point for stroke in strokes for point in stroke}):
        columns[point[0]].append(point)
        rows[point[1]].append(point)
    for stroke in strokes:
        for a, b in map(sorted, pairwise(stroke)):
            along = columns[a[0]] if a[0] == b[0] else rows[a[1]] if a[1] == b[1] else [a, b]
            yield from pairwise(point for point in along if a <= point <= b)


def _way_to_undrawn(start: Point, joined: _Neighbours, undrawn: _Neighbours) -> list[Point]:
    ways: dict[Point, list[Point]] = {start: []}
    waiting = deque([start])
    while waiting:
        point = waiting.popleft()
        if undrawn[point]:
            return ways[point]
        for other in joined[point]:
            if other not in ways:
                ways[other] = [*ways[point], other]
                waiting.append(other)
    return []


def _corners(line: list[Point]) -> list[Point]:
    """The line without the points that lie on a straight run."""
    kept = line[:1]
    for point in line[1:]:
        if len(kept) > 1:
            (ax, ay), (bx, by), (cx, cy) = kept[-2], kept[-1], point
            between = (bx - ax) * (cx - bx) >= 0 and (by - ay) * (cy - by) >= 0
            if between and (ax == bx == cx or ay == by == cy):
                kept.pop()
        kept.append(point)
    return kept
