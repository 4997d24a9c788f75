"""The figures of a block diagram, and ways to put them together."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from xlreliab.drawing.blocks.tracing import Point, one_line

_SMALLEST_CANVAS = (5.0, 4.0)  # in cells, so that a small system does not get huge boxes
_MARGIN = 0.02
_BOX = (0.42, 0.32)  # half its width and height; a cell is 1 × 1
_BUS = 0.14


class Drawing(NamedTuple):
    """Scaled to 0..1."""

    line: list[Point]
    labels: list[tuple[float, float, str]]


@dataclass
class Figure:
    """Entered at (0, 0) and left at (width, 0); it reaches `up` above and `down` below."""

    width: float
    up: float
    down: float
    strokes: list[list[Point]] = field(default_factory=list)
    labels: list[tuple[float, float, str]] = field(default_factory=list)

    @property
    def height(self) -> float:
        return self.up + self.down

    def line(self, *points: Point) -> None:
        if self.strokes and math.dist(self.strokes[-1][-1], points[0]) < 1e-9:
            self.strokes[-1].extend(points[1:])
        elif len(set(points)) > 1:
            self.strokes.append(list(points))

    def put(self, other: "Figure", x: float, y: float) -> None:
        for stroke in other.strokes:
            self.line(*[(a + x, b + y) for a, b in stroke])
        self.labels += [(a + x, b + y, text) for a, b, text in other.labels]


def box(name: str, suffix: str = "", letters: int = 18) -> Figure:
    """A name of more than `letters` is cut."""
    name = " ".join(name.split())
    label = (name if len(name) <= letters else name[: letters - 1] + "…") + suffix
    width = max(1.0, 0.3 + 0.085 * len(label))
    left, right, h = 0.5 - _BOX[0], width - 0.5 + _BOX[0], _BOX[1]
    outline = [(left, 0.0), (left, h), (right, h), (right, -h), (left, -h), (left, 0.0)]
    strokes = [[(0.0, 0.0), *outline], [(right, 0.0), (width, 0.0)]]
    return Figure(width, 0.5, 0.5, strokes, [(width / 2, 0, label)])


def voter(label: str) -> Figure:
    width = 0.35 + 0.085 * len(label)
    top, bottom = [(0.1, 0.3), (width - 0.1, 0.3)], [(width - 0.1, -0.3), (0.1, -0.3)]
    stroke = [(0.0, 0.0), *top, (width, 0.0), *bottom, (0.0, 0.0)]
    strokes = [stroke, [(width, 0.0), (width + 0.05, 0.0)]]
    return Figure(width + 0.05, 0.5, 0.5, strokes, [(width / 2, 0, label)])


def switched(figure: Figure, closed: bool) -> Figure:
    switch = Figure(0.35, 0.5, 0.5)
    switch.line((0, 0), (0.08, 0), (0.28, 0.0 if closed else 0.25))
    switch.line((0.28, 0), (0.35, 0))
    return in_a_row([switch, figure])


def bracketed(figure: Figure, label: str) -> Figure:
    """Square brackets across the wire, with the label over the closing one."""
    whole = Figure(figure.width + 0.4, figure.up + 0.45, figure.down)
    whole.line((0, 0), (0.2, 0))
    whole.put(figure, 0.2, 0)
    whole.line((whole.width - 0.2, 0), (whole.width, 0))
    top, bottom = figure.up - 0.05, 0.05 - figure.down
    for back, tip in ((0.08, 0.16), (whole.width - 0.08, whole.width - 0.16)):
        whole.line((tip, top), (back, top), (back, 0), (back, bottom), (tip, bottom))
    whole.labels.append((whole.width - 0.1 - 0.04 * len(label), top + 0.25, label))
    return whole


def with_empty_branch(figure: Figure, label: str) -> Figure:
    """One branch, with stubs under it that stand for its copies."""
    whole = Figure(figure.width, figure.up, figure.down + 0.5)
    whole.put(figure, 0, 0)
    y = -figure.down - 0.2
    whole.line((whole.width, 0), (whole.width, y), (whole.width - 0.15, y))
    whole.line((0, 0), (0, y), (0.15, y))
    whole.labels.append((whole.width / 2, y, label))
    return whole


def in_a_row(figures: Sequence[Figure]) -> Figure:
    row = Figure(0.0, max(f.up for f in figures), max(f.down for f in figures))
    for figure in figures:
        row.put(figure, row.width, 0)
        row.width += figure.width
    return row


def folded(lines: Sequence[Figure]) -> Figure:
    """Rows in series, one under another."""
    whole = Figure(max(line.width for line in lines) + 3 * _BUS, lines[0].up, 0.0)
    whole.line((0, 0), (_BUS, 0))
    y = 0.0
    for line, following in zip(lines, [*lines[1:], None], strict=True):
        whole.put(line, _BUS, y)
        end, edge, whole.down = _BUS + line.width, y - line.down - 0.1, line.down - y
        if following is None:
            whole.line((end, y), (whole.width - _BUS, y), (whole.width - _BUS, 0), (whole.width, 0))
        else:
            below = edge - 0.1 - following.up
            whole.line((end, y), (end, edge), (_BUS, edge), (_BUS, below))
            y = below
    return whole


def stacked(figures: Sequence[Figure]) -> Figure:
    levels = [0.0]
    for above, below in pairwise(figures):
        levels.append(levels[-1] - above.down - below.up)
    half = -levels[-1] / 2
    inner = max(f.width for f in figures)
    bank = Figure(inner + 2 * _BUS, half + figures[0].up, half + figures[-1].down)
    right, last = _BUS + inner, 0.0
    bank.line((0, 0), (_BUS, 0), (_BUS, -half), (_BUS, half))
    for figure, level in zip(figures, levels, strict=True):
        x, last = _BUS + (inner - figure.width) / 2, level + half
        bank.line((_BUS, last), (x, last))
        bank.put(figure, x, last)
        bank.line((x + figure.width, last), (right, last))
    bank.line((right, last), (right, half), (right, 0), (bank.width, 0))
    return bank


def side_by_side(banks: Sequence[Figure]) -> Figure:
    top, bottom = max(b.up for b in banks) + 0.1, -max(b.down for b in banks) - 0.1
    whole = Figure(_BUS, top + 0.2, 0.2 - bottom)
    whole.line((0, 0), (_BUS, 0))
    first_exit = _BUS + banks[0].width
    for bank in banks:
        whole.line((_BUS, top), (whole.width, top), (whole.width, 0))
        whole.put(bank, whole.width, 0)
        end = whole.width + bank.width
        whole.line((end, 0), (end, bottom), (first_exit, bottom))
        whole.width = end + _BUS
    whole.line((whole.width - _BUS, 0), (whole.width, 0))
    return whole


def scaled(figure: Figure) -> Drawing:
    width = max(figure.width + 0.3, _SMALLEST_CANVAS[0])
    height = max(figure.height, _SMALLEST_CANVAS[1])
    lead = min(0.4, (width - figure.width) / 2)
    framed = Figure(1, 1, 0)
    framed.line((-lead, 0), (0, 0))
    framed.put(figure, 0, 0)
    framed.line((figure.width, 0), (figure.width + lead, 0))

    def place(x: float, y: float) -> Point:
        # Points that meet must stay one point, whatever sums led to them.
        x, y = round(x, 7), round(y, 7)
        across, up = (x - figure.width / 2) / width, (y - (figure.up - figure.down) / 2) / height
        return round(0.5 + across * (1 - 2 * _MARGIN), 5), round(0.5 + up * (1 - 2 * _MARGIN), 5)

    line = one_line([[place(*point) for point in stroke] for stroke in framed.strokes])
    return Drawing(line, [(*place(x, y), text) for x, y, text in framed.labels])
